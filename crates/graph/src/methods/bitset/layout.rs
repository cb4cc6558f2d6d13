//! The graph as the kernels read it: renumbered, and with only the arcs that a search needs.
//!
//! In the kernels a vertex goes by its rank; see [`number_by_depth`].
//!
//! In an undirected graph a vertex is *dominated* by a neighbour that is adjacent to all its other
//! neighbours. Any path through it can go through that one instead, so it need pass on no search
//! but its own. In a social network that holds for half the vertices or more. The others *relay*.

use std::ops::Range;

use crate::connectivity::{Component, Tour};
use crate::runtime::ByteLength;
use crate::{Control, Direction, NONE, Result, ShortDigraph, Star, memory};

pub(crate) struct Layout {
    pub(super) directed: bool,
    /// The vertex of each rank.
    pub(super) vertices: Vec<u32>,
    /// The rank of each vertex.
    pub(super) ranks: Vec<u32>,
    /// By rank: the arcs along which it relays.
    pub(super) relayed: Vec<u32>,
    /// By rank: the relays that a search can come from.
    pub(super) inward: Rows,
}

impl Layout {
    /// Lays `graph` out for searches in `direction`. Each component keeps the span that it has in `tour`.
    pub fn new(
        graph: &ShortDigraph,
        tour: &Tour,
        direction: Direction,
        is_deep: impl Fn(&Component) -> bool,
        control: &Control,
    ) -> Result<Self> {
        let (along, directed) = (graph.star(direction, control)?, graph.is_directed());
        let (vertices, ranks) = number_by_depth(along, tour, &is_deep, control)?;
        let mut relayed = memory::collect(vertices.iter().map(|&v| along.degree(v) as u32))?;
        let mut shallow =
            tour.components.iter().filter(|one| !is_deep(one)).flat_map(Component::span).peekable();
        if !directed && shallow.peek().is_some() {
            silence_dominated(along, shallow, &vertices, &ranks, &mut relayed, control)?;
        }
        let inward = Rows::new(along, &vertices, &ranks, &relayed, control)?;
        Ok(Self { directed, vertices, ranks, relayed, inward })
    }

    pub(super) fn order(&self) -> usize {
        self.vertices.len()
    }

    /// The ranks to which the arcs of `along` lead from `rank`, loops and repeats included.
    #[inline(always)]
    pub(super) fn outward<'a>(&'a self, along: &'a Star, rank: u32) -> impl Iterator<Item = u32> + 'a {
        along.row(self.vertices[rank as usize]).iter().map(|&v| self.ranks[v as usize])
    }
}

impl ByteLength for Layout {
    fn byte_length(&self) -> usize {
        16 * self.vertices.len() + size_of_val(&self.inward.quads[..])
    }
}

/// The vertex of each *rank*, and the rank of each vertex. Each component keeps the span that it has in `tour`.
///
/// A shallow component, such as a social network, is numbered by falling degree. Rows then begin with
/// their hubs, which are reached first and stay in the cache. A deep one, such as a road network, keeps
/// its breadth-first order, so that neighbours lie close together.
fn number_by_depth(
    star: &Star,
    tour: &Tour,
    is_deep: impl Fn(&Component) -> bool,
    control: &Control,
) -> Result<(Vec<u32>, Vec<u32>)> {
    let (mut vertices, mut starts) = (memory::collect(tour.order.iter().copied())?, Vec::new());
    for span in tour.components.iter().filter(|one| !is_deep(one)).map(Component::span) {
        control.check()?;
        sort_by_falling_degree(star, &tour.order[span.clone()], &mut vertices[span], &mut starts);
    }
    let mut ranks = memory::zeroed::<u32>(vertices.len())?;
    (0..).zip(&vertices).for_each(|(rank, &v)| ranks[v as usize] = rank);
    Ok((vertices, ranks))
}

/// Copies `vertices` to `sorted`, stably. The few degrees above 4,096 count as equal.
fn sort_by_falling_degree(star: &Star, vertices: &[u32], sorted: &mut [u32], starts: &mut Vec<u32>) {
    let top = vertices.len().min(1 << 12);
    let class = |v: u32| top.saturating_sub(star.degree(v));
    starts.clear();
    starts.resize(top + 2, 0);
    vertices.iter().for_each(|&v| starts[class(v) + 1] += 1);
    (0..=top).for_each(|class| starts[class + 1] += starts[class]);
    for &v in vertices {
        let start = &mut starts[class(v)];
        sorted[*start as usize] = v;
        *start += 1;
    }
}

/// Ascending rows of distinct ranks. Each is padded, with its own rank, to a whole and positive number
/// of quads. On a road network nearly every row is one quad, so the loop over it never mispredicts.
pub(super) struct Rows {
    starts: Vec<u32>,
    quads: Vec<[u32; 4]>,
}

impl Rows {
    /// Turns the relays' arcs round. Walking them in rank order sorts the rows for free.
    fn new(
        along: &Star,
        vertices: &[u32],
        ranks: &[u32],
        relayed: &[u32],
        control: &Control,
    ) -> Result<Self> {
        let order = vertices.len();
        let relays = || (0..).zip(vertices).filter(|&(rank, _)| relayed[rank as usize] > 0);
        let mut cursors = memory::zeroed::<usize>(order)?;
        for (_, &u) in relays() {
            control.check()?;
            along.each_distinct(u, |v| cursors[v as usize] += 1);
        }
        let mut starts = memory::zeroed::<u32>(order + 1)?;
        for (rank, &v) in vertices.iter().enumerate() {
            starts[rank + 1] = starts[rank] + cursors[v as usize].div_ceil(4).max(1) as u32;
        }
        let mut quads = memory::zeroed::<[u32; 4]>(starts[order] as usize)?;
        for (cursor, &rank) in cursors.iter_mut().zip(ranks) {
            *cursor = 4 * starts[rank as usize] as usize;
            quads[starts[rank as usize + 1] as usize - 1] = [rank; 4];
        }
        let entries = quads.as_flattened_mut();
        for (rank, &u) in relays() {
            control.check()?;
            along.each_distinct(u, |v| {
                let cursor = &mut cursors[v as usize];
                entries[*cursor] = rank;
                *cursor += 1;
            });
        }
        Ok(Self { starts, quads })
    }

    #[inline(always)]
    pub fn quads(&self, rank: u32) -> &[[u32; 4]] {
        let ends = &self.starts[rank as usize..rank as usize + 2];
        &self.quads[ends[0] as usize..ends[1] as usize]
    }

    pub fn quad_count(&self, ranks: &Range<usize>) -> usize {
        (self.starts[ranks.end] - self.starts[ranks.start]) as usize
    }
}

/// Zeroes `relayed` for the vertices `among` these ranks that a relay of lower rank dominates. Each is tried against its
/// first few such neighbours only, which keeps this linear.
fn silence_dominated(
    star: &Star,
    among: impl Iterator<Item = usize>,
    vertices: &[u32],
    ranks: &[u32],
    relayed: &mut [u32],
    control: &Control,
) -> Result<()> {
    const TRIES: u8 = 3;
    let mut last_near = memory::filled(vertices.len(), NONE)?;
    let mut tries_left = memory::filled(vertices.len(), TRIES)?;
    for (rank, hub) in among.map(|rank| (rank, vertices[rank])) {
        control.check()?;
        tries_left[hub as usize] = 0;
        let row = star.row(hub);
        if relayed[rank] == 0 || row.iter().all(|&u| tries_left[u as usize] == 0) {
            continue;
        }
        row.iter().chain([&hub]).for_each(|&u| last_near[u as usize] = hub);
        for &u in row {
            if tries_left[u as usize] > 0 {
                tries_left[u as usize] -= 1;
                if star.row(u).iter().all(|&w| last_near[w as usize] == hub) {
                    (relayed[ranks[u as usize] as usize], tries_left[u as usize]) = (0, 0);
                }
            }
        }
    }
    Ok(())
}
