//! A part of a graph that is searched alone for betweenness.

use super::split::Mass;
use crate::methods::reduce::Reduction;
use crate::planner::{self, Carrier, Demand, Output, Request};
use crate::structure::Derived;
use crate::{Control, EdgeList, Graph, Metric, Result, ShortDigraph, memory};

pub(super) struct Part {
    graph: Graph,
    sends: Vec<u32>,
    receives: Vec<u32>,
    /// For each vertex, or each arc: its vertex or its edge in the whole graph.
    pub carriers: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Draft {
    vertices: Vec<u32>,
    sends: Vec<u32>,
    receives: Vec<u32>,
    edges: Vec<u32>,
    ends: [Vec<u32>; 2],
    weights: Vec<f64>,
}

impl Draft {
    /// Adds the vertex `v` of the whole graph, and returns its index here.
    pub fn add_vertex(&mut self, v: u32, mass: Mass) -> Result<u32> {
        memory::push(&mut self.sends, mass.sends)?;
        memory::push(&mut self.receives, mass.receives)?;
        memory::push(&mut self.vertices, v).map(|()| self.vertices.len() as u32 - 1)
    }

    pub fn add_edge(&mut self, index: u32, ends: [u32; 2], weight: Option<f64>) -> Result<()> {
        memory::push(&mut self.edges, index)?;
        memory::push(&mut self.ends[0], ends[0])?;
        memory::push(&mut self.ends[1], ends[1])?;
        memory::extend(&mut self.weights, weight.as_slice())
    }

    pub fn finish(self, whole: &Graph, carrier: Carrier, control: &Control) -> Result<Part> {
        let Self { vertices, sends, receives, edges, ends: [sources, targets], weights } = self;
        let list = EdgeList {
            order: Some(vertices.len()),
            directed: whole.is_directed(),
            sources: &sources,
            targets: &targets,
            weights: (!weights.is_empty()).then_some(&weights),
            sorted: false,
        };
        let Derived { graph, origins } =
            Derived::from_edges(&list, carrier == Carrier::Edges, &control.unreported())?;
        let carriers = match origins {
            None => vertices,
            Some(origins) => memory::collect(
                edges_of_arcs(&graph, control)?.iter().map(|&own| edges[origins[own as usize] as usize]),
            )?,
        };
        Ok(Part { graph: whole.adopt(graph), sends, receives, carriers })
    }
}

/// For each arc of the forward star, the index of its edge.
pub(super) fn edges_of_arcs(graph: &ShortDigraph, control: &Control) -> Result<Vec<u32>> {
    if graph.is_directed() {
        return memory::collect(0..graph.size() as u32);
    }
    // Edges come by their lower end, and so in the order in which every row lists them.
    let mut next_arcs = memory::collect(graph.forward().offsets().iter().copied())?;
    let mut edges = memory::zeroed(graph.arc_count())?;
    for edge in graph.edges() {
        control.check_at(edge.index as usize)?;
        for &end in &[edge.source, edge.target][usize::from(edge.source == edge.target)..] {
            edges[next_arcs[end as usize] as usize] = edge.index;
            next_arcs[end as usize] += 1;
        }
    }
    Ok(edges)
}

impl Part {
    pub fn demand(&self) -> Demand<'_> {
        Demand { graph: &self.graph, sends: &self.sends, receives: &self.receives }
    }

    /// Has one of each set of twins send for all. By hops, no shortest path from a vertex passes through its
    /// twin, so two that receive the same put the same load on every vertex; though not on every edge.
    pub fn join_twins(&mut self, control: &Control) -> Result<()> {
        let (graph, sends) = (&self.graph, &mut self.sends);
        let sources = memory::gather(graph.vertices().filter(|&v| sends[v as usize] > 0))?;
        let request = Request::new(graph, &sources, Metric::Hops, Output::Distances(None));
        let Some(fold) = planner::fold(graph, &request, control)? else { return Ok(()) };
        let has_no_parallel_edges = |v: usize| graph.forward().row(v as u32).is_sorted_by(|a, b| a < b);
        for (v, &twin) in Reduction::new(&fold, Metric::Hops, |_| false)?.anchors.iter().enumerate() {
            let twin = twin as usize;
            if twin != v
                && self.receives[v] == self.receives[twin]
                && has_no_parallel_edges(v)
                && has_no_parallel_edges(twin)
            {
                sends[twin] += std::mem::take(&mut sends[v]);
            }
        }
        Ok(())
    }
}
