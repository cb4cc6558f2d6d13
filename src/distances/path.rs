//! Searches from one vertex, and between given pairs.

use napi::Either;
use napi_derive::napi;
use short_digraph_core::distances::{self, Route};

use super::metric;
use crate::boundary::{Call, Handle, Indices, IndicesOut, NewArray, NewIndices, Outcome, ValuesOut};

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

/// The length and the vertices of a shortest path. If `room` is given and holds the number of vertices and
/// then those, it gets them, and the result is only the length: a new array takes longer than a short query.
#[napi(catch_unwind)]
pub fn shortest_path(
    mut call: Call,
    graph: Handle,
    source: u32,
    target: u32,
    weighted: bool,
    room: Option<IndicesOut>,
) -> Outcome<Option<Either<f64, (f64, NewIndices)>>> {
    let mut room = room.map(|room| call.fill(room));
    call.run(graph.pair_work(source, metric(weighted)), move |control| {
        let route = distances::shortest_path(&graph, source, target, metric(weighted), control)?;
        Ok(route.map(|Route { distance, vertices }| {
            match room.as_mut().and_then(|room| room.get_mut(..=vertices.len())) {
                Some(room) => {
                    room[0] = vertices.len() as u32;
                    room[1..].copy_from_slice(&vertices);
                    Either::A(distance)
                }
                None => Either::B((distance, NewArray(vertices))),
            }
        }))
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
