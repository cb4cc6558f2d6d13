//! A shortest path within a limit and around obstacles, and the edges that it takes.

use crate::search::{Avoid, OpenArcs, Route};
use crate::{Control, Direction, Graph, Metric, Result, memory, planner};

/// What a path must keep to.
#[derive(Clone, Copy, Debug)]
pub struct Restrictions<'a> {
    /// The greatest length.
    pub limit: f64,
    pub avoid: Avoid<'a>,
}

/// A shortest path between `ends` among those that keep to `restrictions`. It passes no vertex twice.
pub fn restricted_path(
    graph: &Graph,
    ends: [u32; 2],
    metric: Metric,
    Restrictions { limit, avoid }: Restrictions<'_>,
    control: &Control,
) -> Result<Option<Route>> {
    graph.require_vertices(&ends)?;
    graph.with_barriers(avoid, control, |barriers| {
        let arcs = &OpenArcs::both_ways(graph, metric, barriers, control)?;
        if ends.iter().any(|&end| barriers.bars(end)) {
            return Ok(None);
        }
        planner::route_within(graph, arcs, ends, limit, control)
    })
}

/// The index of the edge for each step of a path that [`restricted_path`] found. Of parallel edges, it is
/// the first of the shortest that are not avoided.
pub fn edges_along(
    graph: &Graph,
    path: &[u32],
    metric: Metric,
    avoid: Avoid<'_>,
    control: &Control,
) -> Result<Vec<u32>> {
    graph.with_barriers(avoid, control, |barriers| {
        let arcs = OpenArcs::new(graph, Direction::Forward, metric, barriers, control)?;
        let mut edges = memory::with_capacity(path.len().saturating_sub(1))?;
        for step in path.windows(2) {
            control.check_at(edges.len())?;
            let first = graph.find_edge(step[0], step[1])?.expect("a path follows edges");
            edges.push(first + arcs.shortest(step[0], step[1]).0);
        }
        Ok(edges)
    })
}
