//! The longest path and the generations of an acyclic digraph, each by one pass in topological order
//! (the critical path method; Kelley and Walker, 1959).
//!
//! O(n + m); 16 bytes per vertex.

use super::{Route, VertexLists};
use crate::connectivity::topological_order;
use crate::{Control, Metric, NONE, Result, ShortDigraph, memory};

/// A longest path, which may begin and end anywhere, and has no vertex only if the graph has none. Weights
/// may be negative. It goes on along arcs of weight 0 at both ends, and takes no closed one.
pub fn longest_path(graph: &ShortDigraph, metric: Metric, control: &Control) -> Result<Route> {
    let open = graph.without_closed(metric, control)?;
    let graph = open.as_ref().unwrap_or(graph);
    let (order, star) = (topological_order(graph, control)?, graph.forward());
    let (mut lengths, mut before) = (memory::zeroed::<f64>(order.len())?, memory::filled(order.len(), NONE)?);
    let (mut distance, mut last) = (0.0, None);
    for (step, &u) in order.iter().enumerate() {
        control.check_at(step)?;
        let length = lengths[u as usize];
        if length >= distance {
            (distance, last) = (length, Some(u));
        }
        for (arc, &v) in star.arcs(u).zip(star.row(u)) {
            let offered = length + if metric == Metric::Hops { 1.0 } else { star.weight(arc) };
            let (known, before) = (&mut lengths[v as usize], &mut before[v as usize]);
            if offered > *known || (offered == *known && *before == NONE) {
                (*known, *before) = (offered, u);
            }
        }
    }
    let earlier = |&v: &u32| Some(before[v as usize]).filter(|&u| u != NONE);
    let mut vertices = memory::gather(std::iter::successors(last, earlier))?;
    vertices.reverse();
    Ok(Route { distance, vertices })
}

/// The vertices by the most arcs on a path to them. Each generation is in index order.
pub fn topological_generations(graph: &ShortDigraph, control: &Control) -> Result<VertexLists> {
    let mut vertices = topological_order(graph, control)?;
    let (mut generations, mut lengths) = (memory::zeroed::<u32>(graph.order())?, Vec::new());
    for (step, &u) in vertices.iter().enumerate() {
        control.check_at(step)?;
        let own = generations[u as usize];
        memory::lengthen(&mut lengths, own as usize + 1, 0)?;
        lengths[own as usize] += 1;
        for &v in graph.forward().row(u) {
            generations[v as usize] = generations[v as usize].max(own + 1);
        }
    }
    let mut next_start = 0;
    let mut starts = memory::collect(lengths.iter().map(|length| {
        next_start += length;
        next_start - length
    }))?;
    for (v, generation) in graph.vertices().zip(generations) {
        control.check_at(v as usize)?;
        vertices[starts[generation as usize] as usize] = v;
        starts[generation as usize] += 1;
    }
    Ok(VertexLists { vertices, lengths })
}
