//! Seeded property tests: every algorithm against a naive reference, by every method and under every [`Control`] variant.

mod all_pairs;
mod betweenness;
mod connectivity;
mod extremes;
mod generate;
mod invariants;
mod kinds;
mod large;
mod negative;
mod planner;
mod prepared;
mod random;
mod reference;
mod rooms;
mod routes;
mod runtime;
mod structure;
mod weighted;

use proptest::test_runner::{Config, RngSeed};
use short_digraph_core::Control;

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2014),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    }
}

/// One variant, for tests that would take too long under all.
fn some_control(seed: u64) -> Control {
    let mut variants = Control::variants();
    variants.swap_remove(seed as usize % variants.len())
}
