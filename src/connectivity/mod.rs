//! What reaches what, and counts.

use napi_derive::napi;
use short_digraph_core::connectivity::{self, connected_components, strongly_connected_components};

use crate::boundary::{Built, Call, Handle, IndicesOut, Outcome, ValuesOut};
use crate::structure::query::direction;

/// Fills a bit set with what `vertex` reaches; with `backward`, what reaches it; with `mutual`, what does both.
#[napi(catch_unwind)]
pub fn reach(
    mut call: Call,
    graph: Handle,
    vertex: u32,
    backward: bool,
    mutual: bool,
    out: IndicesOut,
) -> Outcome<()> {
    let mut out = call.fill(out);
    call.run(graph.work(1), move |control| {
        let set = match mutual {
            true => connectivity::strongly_connected_component_of(&graph, vertex, control)?,
            false => connectivity::reachable_from(&graph, vertex, direction(backward), control)?,
        };
        control.copy(&set, &mut out)
    })
}

/// Fills in each vertex's component, and returns their number.
#[napi(catch_unwind)]
pub fn components(mut call: Call, graph: Handle, strong: bool, out: IndicesOut) -> Outcome<u32> {
    let mut out = call.fill(out);
    let components = if strong { strongly_connected_components } else { connected_components };
    call.run(graph.work(1), move |control| {
        let found = components(&graph, control)?;
        control.copy(&found.labels, &mut out).map(|()| found.count)
    })
}

#[napi(catch_unwind)]
pub fn condensation(mut call: Call, graph: Handle, out: IndicesOut) -> Outcome<Built> {
    let mut out = call.fill(out);
    call.run(graph.work(2), move |control| {
        let (condensed, found) = connectivity::condensation(&graph, control)?;
        control.copy(&found.labels, &mut out).map(|()| condensed.into())
    })
}

#[napi(catch_unwind)]
pub fn topological_order(mut call: Call, graph: Handle, out: IndicesOut) -> Outcome<()> {
    let mut out = call.fill(out);
    call.run(graph.work(1), move |control| {
        control.copy(&connectivity::topological_order(&graph, control)?, &mut out)
    })
}

#[napi(catch_unwind)]
pub fn triangles_count(mut call: Call, graph: Handle, out: ValuesOut) -> Outcome<()> {
    let mut out = call.fill(out);
    call.run(graph.work(1 + graph.arc_count() / graph.order().max(1)), move |control| {
        let counts = connectivity::triangles_count(&graph, control)?;
        out.iter_mut().zip(counts).for_each(|(out, count)| *out = count as f64);
        Ok(())
    })
}

#[napi(catch_unwind)]
pub fn spectral_radius(
    call: Call,
    graph: Handle,
    precision: f64,
    max_iterations: Option<f64>,
) -> Outcome<(f64, f64)> {
    // The iterations that a graph needs grow with its diameter, which is not known yet.
    call.run(graph.work(max_iterations.map_or(100 * graph.order(), |most| most as usize)), move |control| {
        connectivity::spectral_radius(&graph, precision, max_iterations.map(|most| most as u64), control)
    })
}
