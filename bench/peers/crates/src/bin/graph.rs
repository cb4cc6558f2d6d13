//! The crate graph, on all cores: `graph JOB FOLDER [BUCKET WIDTH]`.

use std::collections::HashSet;
use std::sync::atomic::Ordering::Relaxed;

use graph::prelude::*;
use peers::{Edges, measure_digest};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Edges { is_directed, ends, weights } = Edges::read(&arguments[1]);
    if arguments[0] == "weak_components" {
        let graph: DirectedCsrGraph<u32> = GraphBuilder::new().csr_layout(CsrLayout::Sorted).edges(ends).build();
        let count = |labels: Vec<u32>| labels.into_iter().collect::<HashSet<_>>().len() as f64;
        return measure_digest(1, |_| wcc_afforest(&graph, WccConfig::default()).to_vec(), count);
    }
    // Its one search is delta-stepping on a digraph, in single precision. Without weights, each arc gets 1.
    let start = ends[ends.len() / 2].0 as usize;
    let forward = || ends.iter().enumerate().map(|(at, &(u, v))| (u, v, weights.get(at).map_or(1.0, |&weight| weight as f32)));
    let arcs: Vec<_> = forward().chain(forward().filter(|_| !is_directed).map(|(u, v, weight)| (v, u, weight))).collect();
    let graph: DirectedCsrGraph<u32, (), f32> = GraphBuilder::new().csr_layout(CsrLayout::Sorted).edges_with_values(arcs).build();
    let width = arguments[2].parse().unwrap();
    measure_digest(
        1,
        |_| delta_stepping(&graph, DeltaSteppingConfig::new(start, width)),
        |found| found.iter().map(|distance| f64::from(distance.load(Relaxed))).filter(|&distance| distance < 1e38).sum(),
    );
}
