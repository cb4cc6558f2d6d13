//! A search from one vertex by either metric, for code that does not care which.

use super::{Bfs, Dijkstra, Tree, dijkstra};
use crate::{Control, Direction, Metric, NONE, Result, ShortDigraph};

/// The last search from one vertex, whose room is used again by the next.
pub(crate) enum Search {
    Hops(Bfs),
    Weights(Box<Dijkstra>),
}

#[inline(always)]
fn as_distance(depth: u32) -> f64 {
    if depth == NONE { f64::INFINITY } else { depth.into() }
}

impl Search {
    pub fn new(graph: &ShortDigraph, metric: Metric) -> Result<Self> {
        Ok(match metric {
            Metric::Hops => Self::Hops(Bfs::new(graph.order())?),
            Metric::Weights => Self::Weights(Box::new(Dijkstra::new(graph)?)),
        })
    }

    pub fn run(
        &mut self,
        graph: &ShortDigraph,
        direction: Direction,
        source: u32,
        control: &Control,
    ) -> Result<()> {
        match self {
            Self::Hops(bfs) => bfs.run(graph, direction, source, control),
            Self::Weights(dijkstra) => dijkstra.run(graph.star(direction, control)?, source, control),
        }
    }

    /// The vertices reached, nearest first.
    pub fn visited(&self) -> &[u32] {
        match self {
            Self::Hops(bfs) => bfs.visited(),
            Self::Weights(dijkstra) => &dijkstra.settled,
        }
    }

    #[inline(always)]
    pub fn distance(&self, v: u32) -> f64 {
        match self {
            Self::Hops(bfs) => as_distance(bfs.depths[v as usize]),
            Self::Weights(dijkstra) => dijkstra.distances[v as usize],
        }
    }

    /// Calls `visit(item, distance)` for the item of each vertex.
    #[inline(always)]
    pub fn each<T>(&self, items: impl Iterator<Item = T>, mut visit: impl FnMut(T, f64)) {
        match self {
            Self::Hops(bfs) => {
                items.zip(&bfs.depths).for_each(|(item, &depth)| visit(item, as_distance(depth)))
            }
            Self::Weights(dijkstra) => items.zip(&dijkstra.distances).for_each(|(item, &d)| visit(item, d)),
        }
    }
}

/// Sets `distances[v]` to the distance from `source` to `v`.
pub fn distances_from(
    graph: &ShortDigraph,
    source: u32,
    metric: Metric,
    distances: &mut [f64],
    control: &Control,
) -> Result<()> {
    if metric == Metric::Weights {
        let tree = Tree { distances, predecessors: None, origins: None };
        return dijkstra(graph, &[source], Direction::Forward, f64::INFINITY, tree, control);
    }
    graph.require_vertices(&[source])?;
    const SLICE: usize = 1 << 17;
    let mut search = Bfs::new(graph.order())?;
    search.run(graph, Direction::Forward, source, control)?;
    control.each(
        graph.order() as u64,
        distances.chunks_mut(SLICE).zip(search.depths.chunks(SLICE)),
        |(cells, depths)| {
            cells.iter_mut().zip(depths).for_each(|(cell, &depth)| *cell = as_distance(depth));
            Ok(())
        },
    )
}
