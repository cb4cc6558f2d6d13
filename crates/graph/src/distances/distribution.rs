//! The number of ordered pairs at each hop distance.
//!
//! Write counts by distance as polynomials in x. A source at depth j in a pendant tree sees what
//! its anchor sees, j steps later. So only anchors are searched, and each level of each counts once
//! for every source folded into it, shifted by that source's depth. That misjudges only pairs within
//! one tree, whose paths need not pass through its root; those are put right from the trees alone.

use super::Histogram;
use crate::methods::reduce::{Branch, Reduction, distinct};
use crate::methods::{Distance, Tally};
use crate::planner::{self, Figure, Output, Request};
use crate::{Control, Graph, Metric, Result, memory};

/// Trees are folded up to this height less one, so that a polynomial fits a vector register.
const TERMS: usize = 8;

/// Vertices by their depth below some vertex.
type ByDepth = [u32; TERMS];

/// Counts of the ordered pairs of a source and another vertex.
#[derive(Debug, PartialEq, Eq)]
pub struct Distribution {
    /// `pairs[k]` are at distance `k + 1`. None is 0.
    pub pairs: Vec<u64>,
    pub unreachable: u64,
}

/// Counts the pairs whose first vertex is among `sources`. A source that repeats counts once.
pub fn distances_distribution(graph: &Graph, sources: &[u32], control: &Control) -> Result<Distribution> {
    let request = Request::checked(graph, sources, Metric::Hops, Output::Tally(Figure::Pairs))?;
    let (mut counts, mut folded) = (Vec::new(), Vec::new());
    let searched = match planner::fold(graph, &request, control)? {
        None => distinct(graph.order(), sources.iter().copied())?,
        Some(fold) => {
            let reduction =
                Reduction::new(&fold, Metric::Hops, |branch| (branch.height as usize) < TERMS - 1)?;
            folded = memory::zeroed::<ByDepth>(graph.order())?;
            sources.iter().for_each(|&v| folded[v as usize][0] = 1);
            counts = gather_trees(&reduction, &mut folded, control)?.to_vec();
            reduction.anchors_of(sources)?
        }
    };
    let new = || Pairs { folded: &folded, ..Pairs::default() };
    for mut tally in planner::tally(graph, &request.with_sources(&searched), control, new)? {
        add_at(&mut counts, 0, tally.pairs.iter().copied())?;
        (1..tally.changes.len())
            .for_each(|at| tally.changes[at] = tally.changes[at].wrapping_add(tally.changes[at - 1]));
        add_at(&mut counts, 0, tally.changes.iter().copied())?;
    }
    counts.truncate(counts.iter().take_while(|&&count| count > 0).count());
    let distinct_sources = counts.first().copied().unwrap_or(0);
    let unreachable = distinct_sources * graph.order() as u64 - counts.iter().sum::<u64>();
    counts.drain(..counts.len().min(1));
    Ok(Distribution { pairs: counts, unreachable })
}

/// Adds `terms` to `counts[at..]`. It wraps, since a correction may come before what it corrects.
#[inline(always)]
fn add_at(counts: &mut Vec<u64>, at: usize, terms: impl ExactSizeIterator<Item = u64>) -> Result<()> {
    memory::lengthen(counts, at + terms.len(), 0)?;
    counts[at..].iter_mut().zip(terms).for_each(|(count, term)| *count = count.wrapping_add(term));
    Ok(())
}

/// Pairs by distance. Those of a group are the convolution of its lanes with its offsets.
#[derive(Default)]
struct Pairs<'a> {
    /// By vertex, the sources folded into it; empty if each stands for itself.
    folded: &'a [ByDepth],
    by_lane: Vec<ByDepth>,
    /// The same as *terms*: one for each lane, and then the lane and the depth of each deeper one that is not 0.
    sources: Vec<u32>,
    deeper: Vec<(u32, u32)>,
    /// The count at a distance is that in `pairs`, plus the sum of `changes` up to there.
    pairs: Vec<u64>,
    changes: Vec<u64>,
    histogram: Histogram,
    /// For the pattern at hand: where each term falls, and the sources at each distance. Near ones often
    /// lie at one distance, and four counters keep them from waiting on each other.
    indices: Vec<u32>,
    counters: Vec<[u32; 4]>,
    by_distance: Vec<u32>,
}

impl Tally for Pairs<'_> {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        let alone = std::array::from_fn(|shift| u32::from(shift == 0));
        self.by_lane.clear();
        self.by_lane.extend(sources.iter().map(|&v| self.folded.get(v as usize).unwrap_or(&alone)));
        self.sources.clear();
        self.sources.extend(self.by_lane.iter().map(|counts| counts[0]));
        self.deeper.clear();
        for (lane, counts) in (0..).zip(&self.by_lane) {
            for (depth, &count) in (0..).zip(counts).skip(1).filter(|term| *term.1 > 0) {
                self.deeper.push((lane, depth));
                self.sources.push(count);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()> {
        if let [sources] = &self.by_lane[..] {
            return sources.iter().enumerate().filter(|term| *term.1 > 0).try_for_each(|(shift, &count)| {
                let pairs = counts.iter().map(|&reached| u64::from(count) * u64::from(reached));
                add_at(&mut self.pairs, depth as usize + shift, pairs)
            });
        }
        for (depth, counts) in (depth as usize..).zip(counts.chunks(self.by_lane.len())) {
            let mut shifted = [0; TERMS];
            for (sources, &reached) in self.by_lane.iter().zip(counts) {
                for shift in 0..TERMS {
                    shifted[shift] += u64::from(sources[shift]) * u64::from(reached);
                }
            }
            add_at(&mut self.pairs, depth, shifted.into_iter())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        let Some([least, greatest]) = Histogram::range_of(pattern) else { return Ok(()) };
        self.histogram.count(offsets)?;
        let Histogram { counts, steps, .. } = &self.histogram;
        let (span, least) = ((greatest - least) as usize + TERMS, least as usize);
        let len = least + self.histogram.greatest() as usize + span + 1;
        let by_steps = steps.len() < counts.len();
        let sums = if by_steps { &mut self.changes } else { &mut self.pairs };
        memory::lengthen(sums, len, 0)?;
        let factor = |at: usize| if by_steps { steps[at] } else { (counts[at].0, counts[at].1.into()) };
        let factors = (0..if by_steps { steps.len() } else { counts.len() }).map(factor);
        // Each term's distance beyond the least. Those of sources that do not get here are past the span.
        let beyond_least = |lane: D| (lane.convert::<u32>() - least as u32).min(span as u32);
        self.indices.clear();
        self.indices.extend(pattern.iter().map(|&lane| beyond_least(lane)));
        self.indices
            .extend(self.deeper.iter().map(|&(lane, shift)| beyond_least(pattern[lane as usize]) + shift));
        // Scattered sources leave most distances in their span empty.
        if span > self.indices.len() {
            for (offset, vertices) in factors {
                let sums = &mut sums[least + offset as usize..][..span];
                for (&at, &count) in self.indices.iter().zip(&self.sources) {
                    sums.get_mut(at as usize)
                        .into_iter()
                        .for_each(|sum| *sum = sum.wrapping_add_signed(vertices * i64::from(count)));
                }
            }
            return Ok(());
        }
        memory::refill(&mut self.counters, span + TERMS, [0; 4])?;
        let counters = &mut self.counters[..];
        let ((quads, rest), (quad_counts, rest_counts)) =
            (self.indices.as_chunks::<4>(), self.sources.as_chunks::<4>());
        for (quad, counts) in quads.iter().zip(quad_counts) {
            (0..4).for_each(|i| counters[quad[i] as usize][i] += counts[i]);
        }
        rest.iter().zip(rest_counts).for_each(|(&at, count)| counters[at as usize][0] += count);
        self.by_distance.clear();
        self.by_distance.extend(counters[..span].iter().map(|four| four[0] + four[1] + four[2] + four[3]));
        for (offset, vertices) in factors {
            let (sums, size) = (
                sums[least + offset as usize..].iter_mut().zip(&self.by_distance),
                u64::from(vertices.unsigned_abs() as u32),
            );
            match vertices < 0 {
                true => sums.for_each(|(sum, &count)| *sum = sum.wrapping_sub(size * u64::from(count))),
                false => sums.for_each(|(sum, &count)| *sum = sum.wrapping_add(size * u64::from(count))),
            }
        }
        Ok(())
    }

    fn end(&mut self, _: &[u32]) -> Result<()> {
        Ok(())
    }
}

/// Moves each source in `folded` up to its anchor, and returns the correction for pairs within trees:
/// those whose paths turn at depth k are counted as 2k too far apart.
fn gather_trees(
    reduction: &Reduction,
    folded: &mut [ByDepth],
    control: &Control,
) -> Result<[u64; 2 * TERMS]> {
    let mut correction = [0u64; 2 * TERMS];
    let mut correct = |distance: usize, turn: u32, pairs: u64| {
        let counted_at = distance + 2 * reduction.depths[turn as usize] as usize;
        correction[distance] = correction[distance].wrapping_add(pairs);
        correction[counted_at] = correction[counted_at].wrapping_sub(pairs);
    };
    let mut below = memory::zeroed::<ByDepth>(if reduction.branches.is_empty() { 0 } else { folded.len() })?;
    let terms = |below: &ByDepth| below.iter().take_while(|&&count| count > 0).count();
    for (step, &Branch { child, parent, .. }) in reduction.branches.iter().enumerate() {
        control.check_at(step)?;
        let (c, p) = (child as usize, parent as usize);
        (below[c][0], below[p][0]) = (1, 1);
        correct(0, child, folded[c][0].into());
        for i in 0..terms(&below[c]) {
            for j in 0..terms(&below[p]) {
                let down = u64::from(folded[p][j]) * u64::from(below[c][i]);
                correct(i + j + 1, parent, down + u64::from(folded[c][i]) * u64::from(below[p][j]));
            }
        }
        for i in 1..TERMS {
            below[p][i] += below[c][i - 1];
            folded[p][i] += folded[c][i - 1];
        }
    }
    for (v, (&anchor, &depth)) in reduction.anchors.iter().zip(&reduction.depths).enumerate() {
        if depth == 0 && anchor as usize != v {
            folded[anchor as usize][0] += folded[v][0];
        }
    }
    Ok(correction)
}
