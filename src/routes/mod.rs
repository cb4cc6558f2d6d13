//! Paths and neighbourhoods. Several lists of vertices cross as two arrays: all the vertices, and the length of each list.

use napi_derive::napi;
use short_digraph_core::routes::{self, Avoid, Restrictions, Route, VertexLists};

use crate::boundary::{
    Built, Call, Handle, Indices, IndicesOut, NewArray, NewIndices, NewValues, Outcome, Slice, ValuesOut,
};
use crate::distances::metric;
use crate::structure::query::direction;

/// The lists of an [`Avoid`], either of which may be absent.
struct Avoided([Option<Slice<u32>>; 2]);

impl Avoided {
    fn read(call: &mut Call, vertices: Option<Indices>, edges: Option<Indices>) -> Self {
        Self([vertices, edges].map(|list| call.read_optional(list)))
    }

    fn lists(&self) -> Avoid<'_> {
        let [vertices, edges] = self.0.each_ref().map(|list| list.as_deref().unwrap_or_default());
        Avoid { vertices, edges }
    }
}

fn arrays(lists: VertexLists) -> (NewIndices, NewIndices) {
    (NewArray(lists.vertices), NewArray(lists.lengths))
}

/// The length and the vertices of a shortest path and, if `with_edges`, its edges.
#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "an object would take longer to read than a query")]
pub fn restricted_path(
    mut call: Call,
    graph: Handle,
    source: u32,
    target: u32,
    weighted: bool,
    limit: f64,
    with_edges: bool,
    avoided_vertices: Option<Indices>,
    avoided_edges: Option<Indices>,
) -> Outcome<Option<(f64, NewIndices, Option<NewIndices>)>> {
    let (avoided, metric) = (Avoided::read(&mut call, avoided_vertices, avoided_edges), metric(weighted));
    call.run(graph.pair_work(source, metric), move |control| {
        let avoid = avoided.lists();
        let route = routes::restricted_path(
            &graph,
            [source, target],
            metric,
            Restrictions { limit, avoid },
            control,
        )?;
        let Some(Route { distance, vertices }) = route else { return Ok(None) };
        let edges =
            with_edges.then(|| routes::edges_along(&graph, &vertices, metric, avoid, control)).transpose()?;
        Ok(Some((distance, NewArray(vertices), edges.map(NewArray))))
    })
}

#[napi(catch_unwind)]
pub fn vertices_within(
    mut call: Call,
    graph: Handle,
    sources: Indices,
    limit: f64,
    backward: bool,
    weighted: bool,
) -> Outcome<(NewIndices, NewValues)> {
    let sources = call.read(sources);
    call.run(graph.work(1), move |control| {
        routes::vertices_within(&graph, &sources, limit, direction(backward), metric(weighted), control)
            .map(|(vertices, distances)| (NewArray(vertices), NewArray(distances)))
    })
}

#[napi(catch_unwind)]
pub fn all_shortest_paths(
    call: Call,
    graph: Handle,
    source: u32,
    target: u32,
    weighted: bool,
    most: f64,
) -> Outcome<Option<(f64, (NewIndices, NewIndices))>> {
    call.run(graph.pair_work(source, metric(weighted)), move |control| {
        let found =
            routes::all_shortest_paths(&graph, [source, target], metric(weighted), most as u64, control)?;
        Ok(found.map(|(distance, paths)| (distance, arrays(paths))))
    })
}

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "two of them are what to avoid")]
pub fn k_shortest_paths(
    mut call: Call,
    graph: Handle,
    source: u32,
    target: u32,
    k: f64,
    weighted: bool,
    avoided_vertices: Option<Indices>,
    avoided_edges: Option<Indices>,
) -> Outcome<(NewValues, (NewIndices, NewIndices))> {
    let (avoided, metric) = (Avoided::read(&mut call, avoided_vertices, avoided_edges), metric(weighted));
    call.run(graph.pair_work(source, metric).saturating_mul(k as u64), move |control| {
        routes::k_shortest_paths(&graph, [source, target], k as usize, metric, avoided.lists(), control)
            .map(|(distances, paths)| (NewArray(distances), arrays(paths)))
    })
}

#[napi(catch_unwind)]
pub fn bellman_ford(
    mut call: Call,
    graph: Handle,
    source: u32,
    backward: bool,
    distances: ValuesOut,
    predecessors: IndicesOut,
) -> Outcome<()> {
    let (mut distances, mut predecessors) = (call.fill(distances), call.fill(predecessors));
    call.run(graph.work(16), move |control| {
        routes::bellman_ford(&graph, source, direction(backward), &mut distances, &mut predecessors, control)
    })
}

#[napi(catch_unwind)]
pub fn longest_path(call: Call, graph: Handle, weighted: bool) -> Outcome<(f64, NewIndices)> {
    call.run(graph.work(2), move |control| {
        routes::longest_path(&graph, metric(weighted), control)
            .map(|route| (route.distance, NewArray(route.vertices)))
    })
}

#[napi(catch_unwind)]
pub fn topological_generations(call: Call, graph: Handle) -> Outcome<(NewIndices, NewIndices)> {
    call.run(graph.work(2), move |control| routes::topological_generations(&graph, control).map(arrays))
}

#[napi(catch_unwind)]
pub fn search_order(call: Call, graph: Handle, source: u32, depth_first: bool) -> Outcome<NewIndices> {
    let order = if depth_first { routes::depth_first_order } else { routes::breadth_first_order };
    call.run(graph.work(1), move |control| order(&graph, source, control).map(NewArray))
}

#[napi(catch_unwind)]
pub fn distance_graph(call: Call, graph: Handle, k: u32) -> Outcome<Built> {
    call.run(graph.work(graph.order()), move |control| {
        routes::distance_graph(&graph, k, control).map(Built::from)
    })
}
