//! The eccentricities of many vertices at once.
//!
//! If the vertex furthest from an anchor lies outside its tree, it is the furthest from all of that
//! tree. The vertices for which that is not sure get searches of their own.

use crate::methods::reduce::{Fold, Reduction};
use crate::methods::{Distance, Reached, Tally, by_vertex};
use crate::planner::{self, Request};
use crate::{Control, Graph, Result, memory};

#[derive(Default)]
struct Furthest {
    order: usize,
    reached: Reached,
    /// By lane, for whole distances and for the rest.
    whole: Vec<u32>,
    real: Vec<f64>,
    found: Vec<(u32, f64)>,
}

impl Tally for Furthest {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        self.reached.begin(sources.len())?;
        memory::refill(&mut self.whole, sources.len(), 0)?;
        memory::refill(&mut self.real, sources.len(), 0.0)
    }

    #[inline(always)]
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()> {
        self.reached.add_levels(counts);
        for (depth, counts) in (depth..).zip(counts.chunks(self.whole.len())) {
            self.whole
                .iter_mut()
                .zip(counts)
                .for_each(|(far, &count)| *far = (u32::from(count > 0) * depth).max(*far));
        }
        Ok(())
    }

    /// What a lane holds does not matter once it has missed a vertex.
    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        self.reached.add_group(pattern, offsets.len());
        let greatest = offsets.iter().fold(D::zeroed(), |greatest, &offset| offset.greatest(greatest));
        let distances = pattern.iter().map(|lane| lane.plus(greatest));
        if D::IS_WHOLE {
            self.whole
                .iter_mut()
                .zip(distances)
                .for_each(|(far, distance)| *far = distance.to_whole().max(*far));
        } else {
            self.real
                .iter_mut()
                .zip(distances)
                .for_each(|(far, distance)| *far = far.greatest(distance.into()));
        }
        Ok(())
    }

    fn end(&mut self, sources: &[u32]) -> Result<()> {
        for (lane, reached) in self.reached.counts().enumerate() {
            let furthest = self.real[lane].max(self.whole[lane].into());
            let eccentricity = if reached as usize == self.order { furthest } else { f64::INFINITY };
            memory::push(&mut self.found, (sources[lane], eccentricity))?;
        }
        Ok(())
    }
}

/// The eccentricities of the sources of `request`, by vertex.
fn search(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<Vec<f64>> {
    let tallies =
        planner::tally(graph, request, control, || Furthest { order: graph.order(), ..Furthest::default() })?;
    by_vertex(graph.order(), tallies.into_iter().flat_map(|tally| tally.found))
}

/// The eccentricity of each source of `request`.
pub(super) fn eccentricities(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<Vec<f64>> {
    if let Some(fold) = planner::fold(graph, request, control)? {
        return through_anchors(graph, request, &fold, control);
    }
    let all = search(graph, request, control)?;
    memory::collect(request.sources.iter().map(|&v| all[v as usize]))
}

fn through_anchors(graph: &Graph, request: &Request<'_>, fold: &Fold, control: &Control) -> Result<Vec<f64>> {
    /// An anchor's eccentricity must pass the height of its tree by more than rounding could.
    const MARGIN: f64 = 1.0 + 1e-10;
    let reduction = Reduction::new(fold, request.metric, |_| true)?;
    let of_anchors = search(graph, &request.with_sources(&reduction.anchors_of(request.sources)?), control)?;
    // How far each vertex lies below its anchor, and how far each anchor's tree goes down.
    let (mut depths, mut heights) =
        (memory::zeroed::<f64>(graph.order())?, memory::zeroed::<f64>(graph.order())?);
    for branch in reduction.branches.iter().rev() {
        let depth = depths[branch.parent as usize] + branch.length(graph, request.metric);
        let height = &mut heights[reduction.anchors[branch.child as usize] as usize];
        (depths[branch.child as usize], *height) = (depth, height.max(depth));
    }
    let through_anchor = |v: u32| {
        let (anchor, depth) = (reduction.anchors[v as usize] as usize, depths[v as usize]);
        (depth == 0.0 || of_anchors[anchor] > heights[anchor] * MARGIN).then(|| of_anchors[anchor] + depth)
    };
    let unsure = memory::gather(request.sources.iter().copied().filter(|&v| through_anchor(v).is_none()))?;
    let own = search(graph, &request.with_sources(&unsure), control)?;
    memory::collect(request.sources.iter().map(|&v| through_anchor(v).unwrap_or_else(|| own[v as usize])))
}
