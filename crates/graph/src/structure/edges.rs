//! Edge indices: `0..size`, by source, then target, then input order.
//!
//! In a digraph an edge's index is the position of its arc. An undirected edge belongs to its
//! lower end, and a table of each vertex's first edge is built on first use.

use std::ops::Range;

use super::{Direction, ShortDigraph};
use crate::{Control, Result, memory, refuse};

/// An edge. In an undirected graph `source <= target`, except as [`ShortDigraph::edges_of`] says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub index: u32,
    pub source: u32,
    pub target: u32,
    /// 1 in an unweighted graph.
    pub weight: f64,
}

impl ShortDigraph {
    /// The positions of the arcs that stand for the edges belonging to `u`.
    #[inline]
    pub(crate) fn own_arcs(&self, u: u32) -> Range<usize> {
        let star = self.forward();
        if self.is_directed() { star.arcs(u) } else { star.seek(u, u)..star.arcs(u).end }
    }

    /// All edges, in index order.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.edges_after(0, 0, 0)
    }

    /// The edges from the index `start` on. Finding the first takes logarithmic time.
    pub fn edges_from(&self, start: u32) -> Result<impl Iterator<Item = Edge> + '_> {
        if start as usize >= self.size() {
            refuse!(InvalidArgument, "there is no edge {start}: the graph has {} edges", self.size());
        }
        let starts = self.first_edges()?;
        let source = starts.partition_point(|&first| first <= start) - 1;
        let arc = self.forward().arcs(source as u32).end - (starts[source + 1] - start) as usize;
        Ok(self.edges_after(source as u32, arc, start))
    }

    fn edges_after(&self, vertex: u32, first_arc: usize, index: u32) -> impl Iterator<Item = Edge> + '_ {
        let star = self.forward();
        let arcs = (vertex..self.order() as u32).flat_map(move |u| {
            let own = self.own_arcs(u);
            (own.start.max(first_arc)..own.end).map(move |arc| (u, arc))
        });
        arcs.zip(index..).map(|((source, arc), index)| Edge {
            index,
            source,
            target: star.targets[arc],
            weight: star.weight(arc),
        })
    }

    /// The edges that belong to `u`, numbered from `first`.
    pub(super) fn own_edges(&self, u: u32, first: u32) -> impl Iterator<Item = Edge> + '_ {
        let star = self.forward();
        let edge = move |(arc, index)| Edge {
            index,
            source: u,
            target: star.targets[arc],
            weight: star.weight(arc),
        };
        self.own_arcs(u).zip(first..).map(edge)
    }

    pub(super) fn first_edges(&self) -> Result<&[u32]> {
        if self.is_directed() {
            return Ok(&self.forward().offsets);
        }
        if let Some(starts) = self.first_edges.get() {
            return Ok(starts);
        }
        let mut starts = memory::zeroed::<u32>(self.order() + 1)?;
        for u in self.vertices() {
            starts[u as usize + 1] = starts[u as usize] + self.own_arcs(u).len() as u32;
        }
        Ok(self.first_edges.get_or_init(|| starts))
    }

    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        self.forward().row(u).binary_search(&v).is_ok()
    }

    /// The index of the first edge from `u` to `v`, in logarithmic time.
    pub fn find_edge(&self, u: u32, v: u32) -> Result<Option<u32>> {
        let (u, v) = if self.is_directed() { (u, v) } else { (u.min(v), u.max(v)) };
        let star = self.forward();
        let (arc, end) = (star.seek(u, v), star.arcs(u).end);
        if arc == end || star.targets[arc] != v {
            return Ok(None);
        }
        Ok(Some(self.first_edges()?[u as usize + 1] - (end - arc) as u32))
    }

    /// The edges that leave `v`, with `v` as their source, or that enter it, with `v` as their target.
    pub fn edges_of(&self, v: u32, direction: Direction, control: &Control) -> Result<Vec<Edge>> {
        let star = self.star(direction, control)?;
        let mut edges = memory::with_capacity::<Edge>(star.degree(v))?;
        for arc in star.arcs(v) {
            let other = star.targets[arc];
            let (source, target) = if direction == Direction::Forward { (v, other) } else { (other, v) };
            let index = match edges.last() {
                Some(last) if (last.source, last.target) == (source, target) => last.index + 1,
                _ => self.find_edge(source, target)?.expect("every arc has its edge"),
            };
            edges.push(Edge { index, source, target, weight: star.weight(arc) });
        }
        Ok(edges)
    }
}
