//! Questions about a graph's own structure. Edges travel as four numbers each: index, source,
//! target and weight.

use napi::Env;
use napi_derive::napi;
use short_digraph_core::{Control, Direction, Edge, Result, Star, memory};

use crate::boundary::{
    Attempt, Call, Handle, IndicesOut, NewArray, NewIndices, NewValues, Outcome, ValuesOut, attempt,
};

pub(crate) fn direction(backward: bool) -> Direction {
    if backward { Direction::Backward } else { Direction::Forward }
}

fn star(graph: &Handle, backward: bool) -> Result<&Star> {
    graph.star(direction(backward), &Control::default())
}

fn pack(edges: impl Iterator<Item = Edge>) -> Result<NewValues> {
    let numbers = |edge: Edge| [edge.index.into(), edge.source.into(), edge.target.into(), edge.weight];
    memory::gather(edges.flat_map(numbers)).map(NewArray)
}

#[napi(catch_unwind)]
pub fn order_of(graph: Handle) -> u32 {
    graph.order() as u32
}

#[napi(catch_unwind)]
pub fn size_of(graph: Handle) -> u32 {
    graph.size() as u32
}

#[napi(catch_unwind)]
pub fn arc_count(graph: Handle) -> u32 {
    graph.arc_count() as u32
}

#[napi(catch_unwind)]
pub fn is_directed(graph: Handle) -> bool {
    graph.is_directed()
}

#[napi(catch_unwind)]
pub fn is_weighted(graph: Handle) -> bool {
    graph.is_weighted()
}

#[napi(catch_unwind)]
pub fn is_prepared(graph: Handle) -> bool {
    graph.is_prepared()
}

/// The ends of the first edge that weighs infinity.
#[napi(catch_unwind)]
pub fn first_closed(graph: Handle) -> Option<(u32, u32)> {
    graph.first_closed().map(Into::into)
}

#[napi(catch_unwind)]
pub fn byte_length(graph: Handle) -> f64 {
    graph.byte_length() as f64
}

#[napi(catch_unwind)]
pub fn dispose(env: Env, graph: Handle) {
    graph.dispose(&env);
}

/// For each edge, where it stood in what the graph was made from. Needs `trace`, and works once.
#[napi(catch_unwind)]
pub fn take_origins(env: Env, graph: Handle) -> NewIndices {
    NewArray(graph.take_origins(&env).unwrap_or_default())
}

#[napi(catch_unwind)]
pub fn degree(graph: Handle, vertex: u32, backward: bool) -> Attempt<u32> {
    attempt(|| Ok(star(&graph, backward)?.degree(vertex) as u32))
}

#[napi(catch_unwind)]
pub fn neighbors(graph: Handle, vertex: u32, backward: bool) -> Attempt<NewIndices> {
    attempt(|| memory::collect(star(&graph, backward)?.row(vertex).iter().copied()).map(NewArray))
}

#[napi(catch_unwind)]
pub fn has_edge(graph: Handle, source: u32, target: u32) -> Attempt<bool> {
    attempt(|| Ok(graph.has_edge(source, target)))
}

#[napi(catch_unwind)]
pub fn find_edge(graph: Handle, source: u32, target: u32) -> Attempt<Option<u32>> {
    attempt(|| graph.find_edge(source, target))
}

/// The edges with the indices `start..end`.
#[napi(catch_unwind)]
pub fn edge_range(graph: Handle, start: u32, end: u32) -> Attempt<NewValues> {
    attempt(|| pack(graph.edges_from(start)?.take((end - start) as usize)))
}

#[napi(catch_unwind)]
pub fn edges_of(graph: Handle, vertex: u32, backward: bool) -> Attempt<NewValues> {
    attempt(|| pack(graph.edges_of(vertex, direction(backward), &Control::default())?.into_iter()))
}

#[napi(catch_unwind)]
pub fn copy_star(
    mut call: Call,
    graph: Handle,
    backward: bool,
    offsets: IndicesOut,
    indices: IndicesOut,
    weights: Option<ValuesOut>,
) -> Outcome<()> {
    let (mut offsets, mut indices) = (call.fill(offsets), call.fill(indices));
    let mut weights = weights.map(|weights| call.fill(weights));
    call.run(graph.work(1), move |control| {
        let star = graph.star(direction(backward), control)?;
        control.copy(star.offsets(), &mut offsets)?;
        control.copy(star.targets(), &mut indices)?;
        star.weights().zip(weights.as_mut()).map_or(Ok(()), |(from, to)| control.copy(from, to))
    })
}
