//! The graph as the lanes read it: renumbered, with lengths as narrow as its distances allow, and
//! without the arcs that are seen to lie on no shortest path.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Relaxation;
use crate::connectivity::Tour;
use crate::methods::columns::{ColumnSource, LINES};
use crate::methods::line::{ByLength, Length, by_length};
use crate::methods::{Distance, Job};
use crate::runtime::ByteLength;
use crate::search::{Tree, dijkstra};
use crate::{Control, Direction, Metric, Result, ShortDigraph, memory};

/// By rank.
pub(super) struct Arcs<L> {
    /// The arcs along which a search can come: where from, and how long.
    inward_starts: Vec<u32>,
    inward: Vec<(u32, L)>,
    /// Where it can go on to.
    outward_starts: Vec<u32>,
    outward: Vec<u32>,
}

fn span(starts: &[u32], rank: usize) -> Range<usize> {
    starts[rank] as usize..starts[rank + 1] as usize
}

impl<L: Length> Arcs<L> {
    #[inline(always)]
    pub fn inward(&self, rank: usize) -> &[(u32, L)] {
        &self.inward[span(&self.inward_starts, rank)]
    }

    #[inline(always)]
    pub fn outward(&self, rank: usize) -> &[u32] {
        &self.outward[span(&self.outward_starts, rank)]
    }

    /// The arcs into `ranks`.
    pub fn count(&self, ranks: &Range<usize>) -> usize {
        (self.inward_starts[ranks.end] - self.inward_starts[ranks.start]) as usize
    }

    /// Of the arcs that `each_inward(rank, add)` gives for each of `order` ranks.
    fn new(
        order: usize,
        most: usize,
        mut each_inward: impl FnMut(usize, &mut Vec<(u32, L)>) -> Result<()>,
    ) -> Result<Self> {
        let (mut inward_starts, mut inward) = (memory::zeroed(order + 1)?, memory::with_capacity(most)?);
        for rank in 0..order {
            each_inward(rank, &mut inward)?;
            inward_starts[rank + 1] = inward.len() as u32;
        }
        inward.shrink_to_fit();
        // Each start is counted up to the next while its row is filled.
        let (mut starts, mut outward) = (memory::zeroed::<u32>(order + 2)?, memory::zeroed(inward.len())?);
        inward.iter().for_each(|&(from, _)| starts[from as usize + 2] += 1);
        (2..=order).for_each(|rank| starts[rank] += starts[rank - 1]);
        for rank in 0..order {
            for &(from, _) in &inward[span(&inward_starts, rank)] {
                outward[starts[from as usize + 1] as usize] = rank as u32;
                starts[from as usize + 1] += 1;
            }
        }
        Ok(Self { inward_starts, inward, outward_starts: starts, outward })
    }
}

pub(crate) struct Network {
    tour: Arc<Tour>,
    pub(super) vertices: Vec<u32>,
    pub(super) ranks: Vec<u32>,
    pub(super) arcs: ByLength<Arcs<u16>, Arcs<u32>, Arcs<f64>>,
    pub is_pruned: bool,
}

impl Network {
    /// Lays `graph` out for searches in `direction`. Pruning takes about as long as two batches.
    pub fn new(
        graph: &ShortDigraph,
        tour: Arc<Tour>,
        direction: Direction,
        prunes: bool,
        control: &Control,
    ) -> Result<Self> {
        let (vertices, longest) = order_by_distance(graph, &tour, direction, control)?;
        let (mut ranks, no_arcs) = (memory::zeroed(graph.order())?, Arcs::new(0, 0, |_, _| Ok(()))?);
        (0..).zip(&vertices).for_each(|(rank, &v)| ranks[v as usize] = rank);
        let mut network = Self { tour, vertices, ranks, arcs: ByLength::Real(no_arcs), is_pruned: prunes };
        let job = &Job { graph, sources: Vec::new(), direction, metric: Metric::Weights, control };
        network.arcs = match longest {
            _ if longest < u16::FAR.into() => ByLength::Short(network.needed_arcs(job)?),
            _ if longest < u32::FAR.into() => ByLength::Long(network.needed_arcs(job)?),
            _ => ByLength::Real(network.needed_arcs(job)?),
        };
        Ok(network)
    }

    /// The ranks of the components of `sources`, and of any between them.
    pub(super) fn span_of(&self, sources: &[u32]) -> Range<usize> {
        let spans = sources.iter().map(|&v| self.tour.component_of(v).span());
        spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
    }

    fn all_arcs<L: Length>(&self, job: &Job<'_>, direction: Direction) -> Result<Arcs<L>> {
        let star = job.graph.star(direction.opposite(), job.control)?;
        Arcs::new(self.vertices.len(), star.targets().len(), |rank, inward| {
            let v = self.vertices[rank];
            // Adding 0 turns -0 into 0.
            let arcs = star
                .arcs(v)
                .zip(star.row(v))
                .map(|(arc, &u)| (self.ranks[u as usize], L::from_real(star.weight(arc) + 0.0)));
            inward.extend(arcs.filter(|&(from, length)| from as usize != rank && length != L::FAR));
            job.control.check()
        })
    }

    /// An arc is needless if the way through some hub is shorter. With weights drawn evenly, that holds
    /// for half the arcs of a social graph, and for nearly all of a dense one.
    fn needed_arcs<L: Length>(&self, job: &Job<'_>) -> Result<Arcs<L>> {
        let (arcs, control) = (self.all_arcs::<L>(job, job.direction)?, job.control);
        if !self.is_pruned {
            return Ok(arcs);
        }
        let mut hubs = memory::collect(job.graph.vertices())?;
        let count = hubs.len().min(LINES * L::PER_LINE);
        hubs.select_nth_unstable_by_key(count - 1, |&v| {
            (std::cmp::Reverse(job.graph.forward().degree(v)), v)
        });
        let hubs = &hubs[..count];
        let mut along = Relaxation::new(self, &arcs, job)?;
        let from_hubs = along.search(hubs, control)?;
        let back = &Job { sources: Vec::new(), direction: job.direction.opposite(), ..*job };
        let turned = job.graph.is_directed().then(|| self.all_arcs::<L>(job, back.direction)).transpose()?;
        let mut against = turned.as_ref().map(|turned| Relaxation::new(self, turned, back)).transpose()?;
        let to_hubs = against.as_mut().map_or(Ok(from_hubs), |against| against.search(hubs, control))?;
        // With rounded sums, a way must be shorter by more than any later search could be off.
        let weights = job.graph.require_lengths()?;
        let margin = L::from_real(if weights.exact { 0.0 } else { weights.longest_path * 1e-12 });
        Arcs::new(self.vertices.len(), arcs.inward.len(), |rank, inward| {
            dispatch!(control.simd(), simd => {
                for &(from, length) in arcs.inward(rank) {
                    let mut shortest = L::FAR.splat(simd);
                    for (to_hub, onward) in to_hubs[from as usize].iter().zip(&from_hubs[rank]) {
                        shortest = shortest.min(L::add(L::load(simd, to_hub), L::load(simd, onward)));
                    }
                    if !L::add(shortest, margin.splat(simd)).simd_lt(length.splat(simd)).any_true() {
                        inward.push((from, length));
                    }
                }
            });
            control.check()
        })
    }
}

impl ByteLength for Network {
    fn byte_length(&self) -> usize {
        16 * self.ranks.len()
            + by_length!(&self.arcs, arcs => size_of_val(&arcs.inward[..]) + 4 * arcs.outward.len())
    }
}

/// The vertices of each component by their distance from its root, which is a hub in the first. Many
/// shortest paths go towards a hub and away again, and so are found by one pass in each direction.
///
/// It also gives a bound on every finite distance, which is infinite unless the weights are whole. Two
/// vertices that reach a root and are reached from it are within those two ways of each other.
fn order_by_distance(
    graph: &ShortDigraph,
    tour: &Tour,
    direction: Direction,
    control: &Control,
) -> Result<(Vec<u32>, f64)> {
    let roots = memory::collect(tour.components.iter().map(|component| tour.order[component.span().start]))?;
    let from_roots = |direction| {
        let mut distances = memory::zeroed(graph.order())?;
        let tree = Tree { distances: &mut distances, predecessors: None, origins: None };
        dijkstra(graph, &roots, direction, f64::INFINITY, tree, control).map(|()| distances)
    };
    let against = || graph.is_directed().then(|| from_roots(direction.opposite())).transpose();
    let (along, against) = control.join(graph.work(8), || from_roots(direction), against)?;
    let against = against.as_ref().unwrap_or(&along);
    // Distances are not negative, so their bits sort as they do, and the high half is close enough.
    let key = |&v: &u32| {
        (along[v as usize] + against[v as usize]).to_bits() >> 32 << 32 | u64::from(tour.indices[v as usize])
    };
    let mut keys = memory::collect(tour.order.iter().map(key))?;
    tour.components.iter().for_each(|component| keys[component.span()].sort_unstable());
    let (weights, furthest) =
        (graph.require_lengths()?, |distances: &[f64]| distances.iter().copied().fold(0.0, f64::max));
    let longest = if weights.whole {
        weights.longest_path.min(furthest(&along) + furthest(against))
    } else {
        f64::INFINITY
    };
    Ok((memory::collect(keys.iter().map(|&key| tour.order[key as u32 as usize]))?, longest))
}
