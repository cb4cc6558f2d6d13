//! Dijkstra's algorithm, and the index. Other functions by weights stand beside their forms by hops.

use napi_derive::napi;
use short_digraph_core::search::{self, Tree};

use crate::boundary::{Built, Call, Handle, Indices, IndicesOut, Outcome, ValuesOut};
use crate::structure::query::direction;

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "three of them are the arrays to fill")]
pub fn dijkstra(
    mut call: Call,
    graph: Handle,
    sources: Indices,
    backward: bool,
    limit: f64,
    distances: ValuesOut,
    predecessors: IndicesOut,
    origins: Option<IndicesOut>,
) -> Outcome<()> {
    let (sources, mut distances, mut predecessors) =
        (call.read(sources), call.fill(distances), call.fill(predecessors));
    let mut origins = origins.map(|origins| call.fill(origins));
    call.run(graph.work(2), move |control| {
        let tree = Tree {
            distances: &mut distances,
            predecessors: Some(&mut predecessors),
            origins: origins.as_deref_mut(),
        };
        search::dijkstra(&graph, &sources, direction(backward), limit, tree, control)
    })
}

#[napi(catch_unwind)]
pub fn prepare(call: Call, graph: Handle) -> Outcome<Built> {
    call.run(graph.work(64), move |control| graph.prepare(control).map(Built::from))
}
