//! Harmonic centrality by hops, with the same bits from every method.
//!
//! The first [`NEAR`] levels are counted, and added up as floats in their order. Further levels are
//! added in fixed point, where the order does not matter, and where a table of running sums gives a
//! whole stretch of equal levels at once.

use super::unfold_levels::PendantTrees;
use crate::distances::Histogram;
use crate::methods::reduce::Reduction;
use crate::methods::{Distance, Tally, by_vertex};
use crate::planner::{self, Request};
use crate::{Control, Graph, Metric, Result, memory};

/// The levels 0 to `NEAR - 1`.
const NEAR: usize = 33;

/// 1 in fixed point. It holds the double nearest to each 1 / d exactly, and 2³² of them fit 128 bits.
const ONE: f64 = (1u128 << 90) as f64;

pub(super) fn harmonic_centrality(
    graph: &Graph,
    request: &Request<'_>,
    control: &Control,
) -> Result<Vec<f64>> {
    let Some(fold) = planner::fold(graph, request, control)? else {
        let all = search(graph, request, None, control)?;
        return memory::collect(request.sources.iter().map(|&v| all[v as usize]));
    };
    let levels = planner::levels_worth_keeping(graph, &fold, control)?;
    let reduction = Reduction::new(&fold, Metric::Hops, |_| levels.is_some())?;
    let trees = levels.map(|levels| PendantTrees::new(&reduction, request.sources, levels)).transpose()?;
    let all = search(
        graph,
        &request.with_sources(&reduction.anchors_of(request.sources)?),
        trees.as_ref(),
        control,
    )?;
    memory::collect(request.sources.iter().map(|&v| all[reduction.holder(v)]))
}

/// The values of the sources of `request`, and of the wanted vertices in their `trees`, by vertex.
fn search(
    graph: &Graph,
    request: &Request<'_>,
    trees: Option<&PendantTrees>,
    control: &Control,
) -> Result<Vec<f64>> {
    let counted = trees.map_or(NEAR, |trees| trees.levels.max(NEAR));
    let new = || Harmonic { trees: trees.map(|trees| (trees, control)), counted, ..Harmonic::default() };
    let tallies = planner::tally(graph, request, control, new)?;
    by_vertex(graph.order(), tallies.into_iter().flat_map(|tally| tally.found))
}

/// In fixed point, the sum of 1 / d over the uncounted levels below each index.
#[derive(Default)]
struct RunningSums(Vec<u128>);

#[inline(always)]
fn reciprocal(depth: usize) -> u128 {
    (ONE / depth as f64) as u128
}

impl RunningSums {
    /// The table up to `last`, in which the first `counted` levels add nothing.
    #[inline(always)]
    fn up_to(&mut self, last: usize, counted: usize) -> Result<&[u128]> {
        memory::lengthen(&mut self.0, counted + 1, 0)?;
        while self.0.len() <= last {
            let (depth, sum) = (self.0.len() - 1, self.0[self.0.len() - 1]);
            memory::push(&mut self.0, sum + reciprocal(depth))?;
        }
        Ok(&self.0)
    }
}

/// The value of a source with `counts` vertices at its first levels, and the sum `far` over the rest.
fn value(counts: &[u32], far: u128) -> f64 {
    let levels = || counts.iter().copied().enumerate().filter(|&(_, count)| count > 0);
    let near = levels()
        .take_while(|&(depth, _)| depth < NEAR)
        .skip(1)
        .fold(0.0, |sum, (depth, count)| sum + f64::from(count) / depth as f64);
    let far = levels()
        .skip_while(|&(depth, _)| depth < NEAR)
        .fold(far, |sum, (depth, count)| sum + u128::from(count) * reciprocal(depth));
    if far == 0 { near } else { near + far as f64 / ONE }
}

#[derive(Default)]
struct Harmonic<'a> {
    trees: Option<(&'a PendantTrees, &'a Control)>,
    /// For each lane, the vertices at each of the first `counted` levels, and the sum over the rest.
    counted: usize,
    counts: Vec<u32>,
    far: Vec<u128>,
    running: RunningSums,
    histogram: Histogram,
    /// What the group at hand adds for each distance in its pattern.
    by_distance: Vec<u128>,
    found: Vec<(u32, f64)>,
}

impl Tally for Harmonic<'_> {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        memory::refill(&mut self.counts, sources.len() * self.counted, 0)?;
        memory::refill(&mut self.far, sources.len(), 0)
    }

    #[inline(always)]
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()> {
        let lanes = self.far.len();
        let running = self.running.up_to(depth as usize + counts.len() / lanes, self.counted)?;
        for (depth, counts) in (depth as usize..).zip(counts.chunks(lanes)) {
            if depth < self.counted {
                self.counts.chunks_mut(self.counted).zip(counts).for_each(|(own, &count)| own[depth] = count);
            } else {
                let each = running[depth + 1] - running[depth];
                self.far.iter_mut().zip(counts).for_each(|(far, &count)| *far += u128::from(count) * each);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        let Some([least, greatest]) = Histogram::range_of(pattern) else { return Ok(()) };
        self.histogram.count(offsets)?;
        let Histogram { counts, steps, .. } = &self.histogram;
        if ((least + counts[0].0) as usize) < self.counted {
            for (own, &lane) in
                self.counts.chunks_mut(self.counted).zip(pattern).filter(|lane| *lane.1 != D::FAR)
            {
                for &(offset, count) in counts {
                    let Some(level) = own.get_mut((lane.to_whole() + offset) as usize) else { break };
                    *level += count;
                }
            }
        }
        let beyond = greatest as usize + self.histogram.greatest() as usize + 1;
        if beyond <= self.counted {
            return Ok(());
        }
        let running = self.running.up_to(beyond, self.counted)?;
        // Summation by parts. It wraps on the way, since some steps rise and others fall.
        let added = |distance: u32| {
            let term = |&(offset, change): &(u32, i64)| {
                running[(distance + offset) as usize].wrapping_mul(change as u128)
            };
            steps.iter().map(term).fold(0, u128::wrapping_sub)
        };
        let lanes = self.far.iter_mut().zip(pattern).filter(|lane| *lane.1 != D::FAR);
        if ((greatest - least) as usize) < pattern.len() {
            self.by_distance.clear();
            self.by_distance.extend((least..=greatest).map(added));
            lanes.for_each(|(far, lane)| *far += self.by_distance[(lane.to_whole() - least) as usize]);
        } else {
            lanes.for_each(|(far, lane)| *far += added(lane.to_whole()));
        }
        Ok(())
    }

    fn end(&mut self, sources: &[u32]) -> Result<()> {
        for ((&source, counts), &far) in sources.iter().zip(self.counts.chunks(self.counted)).zip(&self.far) {
            memory::push(&mut self.found, (source, value(counts, far)))?;
            if let Some((trees, control)) = self.trees {
                trees.unfold(source, counts, control, |v, counts| {
                    memory::push(&mut self.found, (v, value(counts, 0)))
                })?;
            }
        }
        Ok(())
    }
}
