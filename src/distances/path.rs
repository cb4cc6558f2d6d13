//! Searches from one vertex, and between given pairs.

use napi_derive::napi;
use short_digraph_core::distances;

use super::metric;
use crate::boundary::{Call, Handle, Indices, NewArray, NewIndices, Outcome, ValuesOut};

#[napi(catch_unwind)]
pub fn distances_from(
    mut call: Call,
    graph: Handle,
    source: u32,
    weighted: bool,
    out: ValuesOut,
) -> Outcome<()> {
    let mut out = call.fill(out);
    call.run(graph.work(1), move |control| {
        distances::distances_from(&graph, source, metric(weighted), &mut out, control)
    })
}

/// The length and the vertices of a shortest path.
#[napi(catch_unwind)]
pub fn shortest_path(
    call: Call,
    graph: Handle,
    source: u32,
    target: u32,
    weighted: bool,
) -> Outcome<Option<(f64, NewIndices)>> {
    call.run(graph.pair_work(source, metric(weighted)), move |control| {
        let route = distances::shortest_path(&graph, source, target, metric(weighted), control)?;
        Ok(route.map(|route| (route.distance, NewArray(route.vertices))))
    })
}

#[napi(catch_unwind)]
pub fn distances_between(
    mut call: Call,
    graph: Handle,
    sources: Indices,
    targets: Indices,
    weighted: bool,
    out: ValuesOut,
) -> Outcome<()> {
    let (sources, targets, mut out) = (call.read(sources), call.read(targets), call.fill(out));
    let work =
        sources.iter().map(|&source| graph.pair_work(source, metric(weighted))).fold(0, u64::saturating_add);
    call.run(work, move |control| {
        distances::distances_between(&graph, &sources, &targets, metric(weighted), &mut out, control)
    })
}
