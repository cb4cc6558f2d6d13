//! The vertices near some sources, by one search that stops at the limit. It costs what it explores.

use crate::search::{NO_BARRIERS, OpenArcs};
use crate::{Control, Direction, Graph, Metric, Result, memory};

/// The vertices at most `limit` from the nearest of `sources`, or to it if `direction` is backward, and
/// their distances. The nearest come first.
pub fn vertices_within(
    graph: &Graph,
    sources: &[u32],
    limit: f64,
    direction: Direction,
    metric: Metric,
    control: &Control,
) -> Result<(Vec<u32>, Vec<f64>)> {
    graph.require_vertices(sources)?;
    let arcs = &OpenArcs::new(graph, direction, metric, &NO_BARRIERS, control)?;
    graph.with_ball(|ball| {
        ball.run(arcs, sources, limit, control)?;
        let vertices = ball.vertices().iter().copied();
        Ok((memory::collect(vertices.clone())?, memory::collect(vertices.map(|v| ball.distance(v)))?))
    })
}
