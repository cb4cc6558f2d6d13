//! Negative weights: the same graph in whole numbers, where nothing is rounded, says what is right.

use std::collections::BTreeSet;

use proptest::prelude::*;
use short_digraph_core::distances::floyd_warshall;
use short_digraph_core::routes::bellman_ford;
use short_digraph_core::{Direction, Error, ErrorKind, NONE};

use crate::generate::{Random, Recipe, Sample, Weights, recipes};
use crate::reference::{self, Matrix};
use crate::{seeded, some_control};

/// A digraph in whole numbers with negative arcs and many cycles of weight 0. If `dented`, a few are negative.
fn whole_sample(recipe: Recipe, dented: bool) -> Sample {
    let (random, sample) = (&mut Random(recipe.seed), Recipe { directed: true, ..recipe }.sample());
    let (spread, is_flat) = ([10, 1000, 1_000_000_000][random.below(3)], random.below(2) == 0);
    let heights: Vec<f64> = (0..sample.order).map(|_| random.below(spread) as f64).collect();
    let weights = sample.edges().map(|(u, v, weight)| {
        let dent = if dented && random.below(recipe.order) == 0 { 1.0 } else { 0.0 };
        heights[u] - heights[v] - dent + if is_flat { 0.0 } else { weight }
    });
    Sample { weights: Some(weights.collect()), ..sample }
}

fn divided(sample: &Sample, divisor: f64) -> Sample {
    Sample { weights: Some(sample.edges().map(|edge| edge.2 / divisor).collect()), ..sample.clone() }
}

fn assert_negative_cycle(error: Error, lightest: &Matrix) {
    let cycle = error.vertices;
    assert_eq!(error.kind, ErrorKind::NegativeCycle);
    assert_eq!(cycle.iter().collect::<BTreeSet<_>>().len(), cycle.len());
    let steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
    assert!(steps.map(|(&u, &v)| lightest[u as usize][v as usize]).sum::<f64>() < 0.0);
}

/// Asserts that the paths of a tree are exactly as long as `expected`, and its distances that over `divisor`.
fn assert_tree(
    step: impl Fn(usize, usize) -> f64,
    source: usize,
    expected: &[f64],
    divisor: f64,
    distances: &[f64],
    before: &[u32],
) {
    assert_eq!(distances[source].to_bits(), 0);
    for v in 0..expected.len() {
        let (mut at, mut length, mut size) = (v, 0.0, 0.0);
        for _ in 0..expected.len() {
            if before[at] != NONE {
                let weight = step(before[at] as usize, at);
                (at, length, size) = (before[at] as usize, length + weight, size + weight.abs());
            }
        }
        if expected[v].is_finite() {
            assert_eq!((at, length), (source, expected[v]));
            assert!((distances[v] - length / divisor).abs() <= 1e-13 * size / divisor);
        } else {
            assert_eq!((distances[v], before[v]), (f64::INFINITY, NONE));
        }
    }
}

/// Arcs that skip ahead make a search in rounds find every vertex many times over, so that it sorts some. A few
/// arcs lead back, and close cycles of weight 0, or with a dent one below.
#[test]
fn bellman_ford_is_right_on_schedules() {
    const ORDER: usize = 400;
    for seed in 0..60 {
        let random = &mut Random(seed);
        let mut arcs: Vec<_> = (1..ORDER)
            .flat_map(|v| {
                [1, 30, 30, 30]
                    .map(|reach| (v - 1 - random.below(v.min(reach)), v, 10.0 - random.below(100) as f64))
            })
            .collect();
        let starts = reference::bellman_ford_from(ORDER, &arcs, 0).unwrap();
        for back in 0..seed % 3 * 20 {
            let v = random.below(ORDER - 20);
            let dent = if back == 0 && seed % 4 == 0 { 1.0 } else { 0.0 };
            arcs.push((v + 20, v, starts[v] - starts[v + 20] - dent));
        }
        let ends = arcs.iter().map(|&(u, v, _)| (u as u32, v as u32));
        let whole =
            Sample { weights: Some(arcs.iter().map(|arc| arc.2).collect()), ..Sample::of(ORDER, true, ends) };
        let (divisor, lightest) =
            (DIVISORS[seed as usize % DIVISORS.len()], reference::lightest_arcs(&whole));
        let (graph, mut distances, mut before) = (divided(&whole, divisor).graph(), [0.0; ORDER], [0; ORDER]);
        let outcome =
            bellman_ford(&graph, 0, Direction::Forward, &mut distances, &mut before, &some_control(seed));
        match reference::bellman_ford_from(ORDER, &arcs, 0) {
            Some(expected) => outcome
                .map(|()| assert_tree(|u, v| lightest[u][v], 0, &expected, divisor, &distances, &before))
                .unwrap(),
            None => assert_negative_cycle(outcome.unwrap_err(), &lightest),
        }
    }
}

const DIVISORS: &[f64] = &[1.0, 10.0, 3.0, 1e9, 7e-20];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn bellman_ford_finds_the_negative_cycles_and_invents_none(recipe in recipes(1..140, &[Weights::Whole]), divisor in prop::sample::select(DIVISORS), dented: bool, backward: bool) {
        let (whole, n) = (whole_sample(recipe, dented), recipe.order);
        let (lightest, source) = (reference::lightest_arcs(&whole), Random(recipe.seed).below(n));
        let arcs: Vec<_> = whole.edges().map(|(u, v, weight)| if backward { (v, u, weight) } else { (u, v, weight) }).collect();
        let (mut distances, mut before) = (vec![0.0; n], vec![0; n]);
        let direction = if backward { Direction::Backward } else { Direction::Forward };
        let outcome = bellman_ford(&divided(&whole, divisor).graph(), source as u32, direction, &mut distances, &mut before, &some_control(recipe.seed));
        let Some(expected) = reference::bellman_ford_from(n, &arcs, source) else {
            assert_negative_cycle(outcome.unwrap_err(), &lightest);
            return Ok(());
        };
        outcome.unwrap();
        assert_tree(|u, v| if backward { lightest[v][u] } else { lightest[u][v] }, source, &expected, divisor, &distances, &before);
    }

    #[test]
    fn floyd_warshall_finds_the_negative_cycles_and_invents_none(recipe in recipes(1..140, &[Weights::Whole]), divisor in prop::sample::select(DIVISORS), dented: bool) {
        let (whole, n, control) = (whole_sample(recipe, dented), recipe.order, &some_control(recipe.seed));
        let (graph, lightest) = (divided(&whole, divisor).graph(), reference::lightest_arcs(&whole));
        let (mut cells, mut alone, mut before) = (vec![0.0; n * n], vec![0.0; n * n], vec![0u32; n * n]);
        let outcome = floyd_warshall(&graph, &mut cells, Some(&mut before), control);
        let Some(expected) = reference::bellman_ford(&whole) else {
            assert_negative_cycle(outcome.unwrap_err(), &lightest);
            return Ok(());
        };
        outcome.unwrap();
        floyd_warshall::<f64, u16>(&graph, &mut alone, None, control).unwrap();
        prop_assert!(alone == cells);
        for source in 0..n {
            prop_assert_eq!(cells[source * n + source].to_bits(), 0);
            if source % 8 == 0 {
                assert_tree(|u, v| lightest[u][v], source, &expected[source], divisor, &cells[source * n..], &before[source * n..]);
            }
        }
    }
}
