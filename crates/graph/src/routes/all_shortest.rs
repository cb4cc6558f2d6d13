//! Every shortest path between two vertices.
//!
//! They are the paths along *tight* arcs, which bring the target nearer by all their length. Those arcs
//! form cycles only of weight 0. The paths are counted before any is kept, so too many are refused in
//! linear time, or with such cycles in the time that it takes to pass the most that are allowed.
//!
//! One search, or with an index only the tight arcs and their neighbours; then the size of the result.

use super::VertexLists;
use super::corridor::{Corridor, Count};
use super::simple_paths::each_simple_path;
use crate::search::{NO_BARRIERS, OpenArcs};
use crate::{Control, Graph, Metric, Result, memory, planner, refuse};

/// Where sums are rounded, an arc is tight if it adds no more than this share of the distance.
const TIE: f64 = 1e-12;
/// The most vertices on all the paths together. JavaScript's heap holds no more.
const MOST_VERTICES: u64 = 1 << 27;

fn require_few(count: Count, most: u64) -> Result<()> {
    if count.paths > most {
        refuse!(
            TooLarge,
            "there are more than {most} shortest paths; raise `max`, or ask kShortestPaths for some"
        );
    }
    if count.paths > 1 && count.vertices > MOST_VERTICES {
        refuse!(
            TooLarge,
            "the shortest paths have over {MOST_VERTICES} vertices in all; ask kShortestPaths for some"
        );
    }
    Ok(())
}

/// The distance between `ends`, and every shortest sequence of vertices without a repeat, in the order of
/// their indices. More than `most` are refused.
pub fn all_shortest_paths(
    graph: &Graph,
    ends: [u32; 2],
    metric: Metric,
    most: u64,
    control: &Control,
) -> Result<Option<(f64, VertexLists)>> {
    graph.require_vertices(&ends)?;
    let [forward, backward] = &OpenArcs::both_ways(graph, metric, &NO_BARRIERS, control)?;
    let Some(distance) = planner::route(graph, ends, metric, control)?.map(|route| route.distance) else {
        return Ok(None);
    };
    let tolerance = if forward.is_exact { 0.0 } else { TIE * distance };
    let corridor = &planner::with_guide(graph, backward, ends[1], distance, control, |guide| {
        let is_tight = |u, v, length| length + guide.bound(v) - guide.bound(u) <= tolerance;
        Corridor::new(graph, forward, ends, is_tight, control)
    })?;
    require_few(corridor.count_some_paths(control)?, most)?;
    if metric == Metric::Weights && graph.require_lengths()?.can_vanish_beside(distance) {
        // Where tight arcs form cycles, the count depends on the order in which they are tried.
        let mut turned = corridor.duplicate()?;
        turned.turn_outwards(control)?;
        require_few(turned.count_some_paths(control)?, most)?;
    }
    let mut count = Count::default();
    each_simple_path(corridor, usize::MAX, control, |path| {
        count = Count { paths: count.paths + 1, vertices: count.vertices + path.len() as u64 };
        require_few(count, most)
    })?;
    let mut paths = VertexLists {
        vertices: memory::with_capacity(count.vertices as usize)?,
        lengths: memory::with_capacity(count.paths as usize)?,
    };
    each_simple_path(corridor, usize::MAX, control, |path| {
        control.check()?;
        paths.push(path.iter().map(|&number| corridor.vertices[number as usize]))
    })?;
    Ok(Some((distance, paths)))
}
