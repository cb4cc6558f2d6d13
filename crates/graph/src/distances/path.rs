//! A shortest path between two vertices.

use crate::search::PairSearch;
use crate::{Control, Graph, Metric, Result};

/// A path, from its source to its target, and its length.
#[derive(Debug, PartialEq)]
pub struct Route {
    pub distance: f64,
    pub vertices: Vec<u32>,
}

/// A shortest path from `source` to `target`, if there is one.
pub fn shortest_path(
    graph: &Graph,
    source: u32,
    target: u32,
    metric: Metric,
    control: &Control,
) -> Result<Option<Route>> {
    graph.require_vertices(&[source, target])?;
    if metric == Metric::Weights {
        graph.require_lengths()?;
    }
    let search = |search: &mut PairSearch| search.run(graph, [source, target], metric, control);
    let vertices = graph.pair_searches.with(|| PairSearch::new(graph.order()), search)?;
    // Summed from the source, as a search from there sums it, so that the two round alike.
    let step =
        |ends: &[u32]| if metric == Metric::Hops { 1.0 } else { graph.forward().lightest(ends[0], ends[1]) };
    Ok(vertices.map(|vertices| Route {
        distance: vertices.windows(2).fold(0.0, |sum, ends| sum + step(ends)),
        vertices,
    }))
}
