//! How many vertices each source reaches, and at what distance in all.
//!
//! Stepping down from a vertex into a pendant subtree of s vertices, in a component of c, brings s
//! vertices one branch nearer and takes the other c - s one branch further. So only anchors are
//! searched, and a tree takes one search in all.

use bytemuck::Zeroable;

use crate::connectivity::{Components, connected_components};
use crate::methods::reduce::{Branch, Fold, Reduction};
use crate::methods::{Distance, Reached, Tally, Total, by_vertex};
use crate::planner::{self, Figure, Output, Request};
use crate::{Control, Graph, Metric, Result, memory, refuse};

/// What one source reaches: that many vertices, itself included, at this distance in all.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Reach<T> {
    pub vertices: u32,
    pub distance: T,
}

struct Sums<T> {
    reached: Reached,
    /// The sum of the distances is `shared` plus that of the lane.
    shared: T,
    by_lane: Vec<T>,
    found: Vec<(u32, Reach<T>)>,
}

impl<T: Total> Tally for Sums<T> {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        self.reached.begin(sources.len())?;
        self.shared = T::zeroed();
        memory::refill(&mut self.by_lane, sources.len(), T::zeroed())
    }

    #[inline(always)]
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()> {
        self.reached.add_levels(counts);
        for (depth, counts) in (depth..).zip(counts.chunks(self.by_lane.len())) {
            for (sum, &count) in self.by_lane.iter_mut().zip(counts) {
                *sum = *sum + T::of(count) * T::of(depth);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        let count = T::of(offsets.len() as u32);
        let total = offsets.iter().fold(T::zeroed(), |sum, &offset| sum + T::of(offset));
        let lanes = self.by_lane.iter_mut().zip(pattern);
        if self.reached.add_group(pattern, offsets.len()) {
            self.shared = self.shared + total;
            lanes.for_each(|(sum, &lane)| *sum = *sum + count * T::of(lane));
        } else {
            lanes.for_each(|(sum, &lane)| {
                *sum = *sum + if lane == D::FAR { T::zeroed() } else { count * T::of(lane) + total }
            });
        }
        Ok(())
    }

    fn end(&mut self, sources: &[u32]) -> Result<()> {
        memory::reserve(&mut self.found, sources.len())?;
        let reach = |(vertices, &sum)| Reach { vertices, distance: self.shared + sum };
        self.found.extend(sources.iter().copied().zip(self.reached.counts().zip(&self.by_lane).map(reach)));
        Ok(())
    }
}

/// The reaches of the sources of `request`, by vertex.
fn search<T: Total>(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<Vec<Reach<T>>> {
    let new =
        || Sums { reached: Reached::default(), shared: T::zeroed(), by_lane: Vec::new(), found: Vec::new() };
    let tallies = planner::tally(graph, request, control, new)?;
    by_vertex(graph.order(), tallies.into_iter().flat_map(|tally| tally.found))
}

/// What each of `sources` reaches. `T` is `u64` by hops and `f64` by weights.
pub(crate) fn reaches<T: Total>(
    graph: &Graph,
    sources: &[u32],
    metric: Metric,
    control: &Control,
) -> Result<Vec<Reach<T>>> {
    let request = Request::checked(graph, sources, metric, Output::Tally(Figure::Total))?;
    let reaches = match planner::fold(graph, &request, control)? {
        Some(fold) => through_anchors::<T>(graph, &request, &fold, control)?,
        None => {
            let all = search(graph, &request, control)?;
            memory::collect(sources.iter().map(|&v| all[v as usize]))?
        }
    };
    if reaches.iter().any(|reach| !reach.distance.to_real().is_finite()) {
        return overflow();
    }
    Ok(reaches)
}

pub(crate) fn overflow<T>() -> Result<T> {
    refuse!(TooLarge, "the sum of the distances overflows; scale the weights down");
}

fn through_anchors<T: Total>(
    graph: &Graph,
    request: &Request<'_>,
    fold: &Fold,
    control: &Control,
) -> Result<Vec<Reach<T>>> {
    let metric = request.metric;
    let reduction = match metric {
        Metric::Hops => Reduction::new(fold, metric, |_| true)?,
        Metric::Weights => {
            let sizes = component_sizes(graph, control)?;
            Reduction::new(fold, metric, |branch| rounds_well(branch, sizes[branch.child as usize]))?
        }
    };
    let mut all =
        search::<T>(graph, &request.with_sources(&reduction.anchors_of(request.sources)?), control)?;
    for branch in reduction.branches.iter().rev() {
        // A tree that holds no source was not searched.
        let Reach { vertices, distance } = all[branch.parent as usize];
        if vertices > 0 {
            let (length, further) = (T::of(branch.length(graph, metric)), T::of(vertices - branch.size));
            let distance = distance + length * further - length * T::of(branch.size);
            all[branch.child as usize] = Reach { vertices, distance };
        }
    }
    memory::collect(request.sources.iter().map(|&v| all[reduction.holder(v)]))
}

/// Whether a rounded sum can be carried down `branch`, in a component of `vertices`. If nearly
/// all of them lie below it, the sum there can be far smaller than at the anchor, whose error it inherits.
fn rounds_well(branch: &Branch, vertices: u32) -> bool {
    /// The error grows by at most about this factor.
    const MOST_LOSS: u32 = 64;
    vertices - branch.size >= vertices / MOST_LOSS
}

/// For each vertex, the size of its component.
fn component_sizes(graph: &Graph, control: &Control) -> Result<Vec<u32>> {
    let Components { count, mut labels } = connected_components(graph, control)?;
    let mut sizes = memory::zeroed::<u32>(count as usize)?;
    labels.iter().for_each(|&label| sizes[label as usize] += 1);
    labels.iter_mut().for_each(|label| *label = sizes[*label as usize]);
    Ok(labels)
}
