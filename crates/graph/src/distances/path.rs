//! Shortest paths and distances between given pairs of vertices.

use super::Route;
use crate::{Control, Graph, Metric, Result, planner, refuse};

fn check(graph: &Graph, ends: [&[u32]; 2], metric: Metric) -> Result<()> {
    ends.into_iter().try_for_each(|vertices| graph.require_vertices(vertices))?;
    if metric == Metric::Weights { graph.require_lengths().map(drop) } else { Ok(()) }
}

/// A shortest path from `source` to `target`, if there is one. It passes no vertex twice.
pub fn shortest_path(
    graph: &Graph,
    source: u32,
    target: u32,
    metric: Metric,
    control: &Control,
) -> Result<Option<Route>> {
    check(graph, [&[source], &[target]], metric)?;
    planner::route(graph, [source, target], metric, control)
}

/// Sets `distances[i]` to the distance from `sources[i]` to `targets[i]`.
pub fn distances_between(
    graph: &Graph,
    sources: &[u32],
    targets: &[u32],
    metric: Metric,
    distances: &mut [f64],
    control: &Control,
) -> Result<()> {
    if sources.len() != targets.len() || sources.len() != distances.len() {
        refuse!(
            InvalidArgument,
            "sources has {} entries, but targets has {}; they are taken in pairs",
            sources.len(),
            targets.len()
        );
    }
    check(graph, [sources, targets], metric)?;
    planner::between(graph, [sources, targets], metric, distances, control)
}
