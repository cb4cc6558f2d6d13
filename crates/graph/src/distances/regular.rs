//! Distance-regularity, and the intersection array.
//!
//! A graph is distance-regular if, whenever v lies at distance i from a source, it has bᵢ neighbours
//! one further and cᵢ one nearer. One plain search proposes the numbers, and rejects most graphs.
//! They are then checked from every source, up to the first mismatch. O(n + m) memory per thread.

use crate::connectivity::connected_components;
use crate::methods::layers_of;
use crate::planner::{self, Output, Request};
use crate::search::Bfs;
use crate::{Control, Direction, Error, ErrorKind, Graph, Metric, Result, ShortDigraph, memory};

/// `b` is b₀ to b_{d-1} and `c` is c₁ to c_d, where d is the diameter of each component.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct IntersectionArray {
    pub b: Vec<u32>,
    pub c: Vec<u32>,
}

/// The intersection array that all components of a simple undirected graph share, if they do.
pub fn intersection_array(graph: &Graph, control: &Control) -> Result<Option<IntersectionArray>> {
    graph.require_undirected("distance-regularity")?;
    require_simple(graph)?;
    if graph.order() == 0 {
        return Ok(Some(IntersectionArray::default()));
    }
    let (star, degree) = (graph.forward(), graph.forward().degree(0));
    if graph.vertices().any(|v| star.degree(v) != degree) {
        return Ok(None);
    }
    let mut bfs = Bfs::new(graph.order())?;
    bfs.run(graph, Direction::Forward, 0, control)?;
    let Some(proposal) = layers_of(graph, &bfs)? else { return Ok(None) };
    let holds = if degree <= 2 {
        // Cycles are the only deep graphs that get this far, and they need only be equally long.
        components_are_equal(graph, control)?
    } else {
        let vertices = &memory::collect(graph.vertices())?;
        planner::all_have_layers(
            graph,
            &Request::new(graph, vertices, Metric::Hops, Output::Layers),
            &proposal,
            control,
        )?
    };
    let diameter = proposal.len() - 1;
    let b = memory::collect(proposal[..diameter].iter().map(|counts| counts[0]))?;
    let c = memory::collect(proposal[1..].iter().map(|counts| counts[1]))?;
    Ok(holds.then_some(IntersectionArray { b, c }))
}

fn require_simple(graph: &ShortDigraph) -> Result<()> {
    for u in graph.vertices() {
        let row = graph.forward().row(u);
        let repeated = || row.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        if let Some(v) = graph.has_edge(u, u).then_some(u).or_else(repeated) {
            let (fault, vertex) = (if u == v { "a loop" } else { "parallel edges" }, Error::VERTEX);
            let message = format!(
                "distance-regularity needs a simple graph, and this has {fault} from {vertex} to {vertex}; \
                 call `simplify` first"
            );
            return Err(ErrorKind::UnsupportedGraph.because(message).naming([u, v]));
        }
    }
    Ok(())
}

fn components_are_equal(graph: &ShortDigraph, control: &Control) -> Result<bool> {
    let components = connected_components(graph, control)?;
    let mut sizes = memory::zeroed::<u32>(components.count as usize)?;
    components.labels.iter().for_each(|&label| sizes[label as usize] += 1);
    Ok(sizes.iter().all(|&size| size == sizes[0]))
}
