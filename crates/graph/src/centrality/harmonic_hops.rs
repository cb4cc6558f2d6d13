//! Harmonic centrality by hops, with the same bits from every method.
//!
//! Around a source with at most [`FEW_LEVELS`] levels, count / depth is added up level by level. Groups do
//! not come in that order, so around any other source the terms are added in fixed point, where the order
//! does not matter. Counting every level is slower, and is done only where it is needed: for sources that
//! turn out to have few, and for anchors whose pendant trees are to be worked out.

use super::reciprocals::{FixedPoint, ReciprocalSums};
use super::unfold_levels::PendantTrees;
use crate::distances::Histogram;
use crate::methods::reduce::Reduction;
use crate::methods::{Distance, Tally, by_vertex};
use crate::planner::{self, Request};
use crate::{Control, Graph, Metric, Result, memory};

const FEW_LEVELS: usize = 48;

pub(super) fn harmonic_centrality(
    graph: &Graph,
    request: &Request<'_>,
    control: &Control,
) -> Result<Vec<f64>> {
    let Some(fold) = planner::fold(graph, request, control)? else {
        let all = by_vertex(graph.order(), by_sums(graph, request, control)?.into_iter())?;
        return memory::collect(request.sources.iter().map(|&v| all[v as usize]));
    };
    let levels = planner::levels_worth_keeping(graph, &fold, control)?;
    let reduction = Reduction::new(&fold, Metric::Hops, |_| levels.is_some())?;
    let anchors = reduction.anchors_of(request.sources)?;
    let found = match levels {
        None => by_sums(graph, &request.with_sources(&anchors), control)?,
        Some(levels) => {
            let trees = PendantTrees::new(&reduction, request.sources, levels)?;
            by_counts(graph, &request.with_sources(&anchors), levels, Some(&trees), control)?
        }
    };
    let all = by_vertex(graph.order(), found.into_iter())?;
    memory::collect(request.sources.iter().map(|&v| all[reduction.holder(v)]))
}

/// Each source with its value.
fn by_sums(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<Vec<(u32, f64)>> {
    let new = || Summing {
        sums: ReciprocalSums::new(graph.order()),
        in_order: Vec::new(),
        furthest: Vec::new(),
        had_groups: false,
        found: Vec::new(),
        shallow: Vec::new(),
    };
    let (mut found, mut shallow) = (Vec::new(), Vec::new());
    for tally in planner::tally(graph, request, control, new)? {
        memory::extend(&mut found, &tally.found)?;
        memory::extend(&mut shallow, &tally.shallow)?;
    }
    memory::extend(
        &mut found,
        &by_counts(graph, &request.with_sources(&shallow), FEW_LEVELS, None, control)?,
    )?;
    Ok(found)
}

/// The same for sources that have at most so many `levels`, and for the wanted vertices of their `trees`.
fn by_counts(
    graph: &Graph,
    request: &Request<'_>,
    levels: usize,
    trees: Option<&PendantTrees>,
    control: &Control,
) -> Result<Vec<(u32, f64)>> {
    let scale = FixedPoint::new(graph.order());
    let terms = &memory::collect((0..levels).map(|depth| scale.reciprocal(depth as f64)))?;
    let new = || Counting {
        terms,
        trees,
        control,
        counts: Vec::new(),
        histogram: Histogram::default(),
        found: Vec::new(),
    };
    memory::gather(planner::tally(graph, request, control, new)?.into_iter().flat_map(|tally| tally.found))
}

struct Summing {
    sums: ReciprocalSums,
    /// By lane: the sum in order, over the first levels; and the greatest distance.
    in_order: Vec<f64>,
    furthest: Vec<u32>,
    had_groups: bool,
    found: Vec<(u32, f64)>,
    /// The sources that have few levels, which came as groups.
    shallow: Vec<u32>,
}

impl Tally for Summing {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        self.had_groups = false;
        self.sums.begin(sources.len())?;
        memory::refill(&mut self.in_order, sources.len(), 0.0)?;
        memory::refill(&mut self.furthest, sources.len(), 0)
    }

    #[inline(always)]
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()> {
        let levels = (depth..).zip(counts.chunks(self.furthest.len()));
        for (depth, counts) in
            levels.filter(|level| level.0 > 0).take_while(|level| level.0 as usize <= FEW_LEVELS)
        {
            for ((sum, furthest), &count) in self.in_order.iter_mut().zip(&mut self.furthest).zip(counts) {
                *sum += f64::from(count) / f64::from(depth);
                *furthest = (u32::from(count > 0) * depth).max(*furthest);
            }
        }
        self.sums.add_levels(depth, counts);
        Ok(())
    }

    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        self.had_groups = true;
        let greatest = offsets.iter().fold(0, |greatest, offset| offset.to_whole().max(greatest));
        for (furthest, &lane) in self.furthest.iter_mut().zip(pattern) {
            *furthest = (u32::from(lane != D::FAR) * lane.to_whole().wrapping_add(greatest)).max(*furthest);
        }
        self.sums.add_group(pattern, offsets)
    }

    fn end(&mut self, sources: &[u32]) -> Result<()> {
        sources.iter().enumerate().try_for_each(|(lane, &source)| match self.furthest[lane] as usize {
            FEW_LEVELS.. => memory::push(&mut self.found, (source, self.sums.of(lane))),
            _ if self.had_groups => memory::push(&mut self.shallow, source),
            _ => memory::push(&mut self.found, (source, self.in_order[lane])),
        })
    }
}

struct Counting<'a> {
    /// For each level that a source can have, 1 / depth in fixed point.
    terms: &'a [[f64; 2]],
    trees: Option<&'a PendantTrees>,
    control: &'a Control,
    /// For each lane, the vertices at each level.
    counts: Vec<u32>,
    histogram: Histogram,
    found: Vec<(u32, f64)>,
}

/// The value of a source with `counts` vertices at its levels, and none beyond.
fn value(counts: &[u32], terms: &[[f64; 2]]) -> f64 {
    let levels =
        counts.iter().map(|&count| f64::from(count)).zip(terms).skip(1).take_while(|level| level.0 > 0.0);
    if counts.get(FEW_LEVELS).is_none_or(|&count| count == 0) {
        return levels.zip(1u32..).fold(0.0, |sum, ((count, _), depth)| sum + count / f64::from(depth));
    }
    let [high, low] =
        levels.fold([0.0; 2], |sum, (count, term)| [sum[0] + count * term[0], sum[1] + count * term[1]]);
    high + low
}

impl Tally for Counting<'_> {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        memory::refill(&mut self.counts, sources.len() * self.terms.len(), 0)
    }

    #[inline(always)]
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()> {
        let levels = self.terms.len();
        for (depth, counts) in (depth as usize..).zip(counts.chunks(self.counts.len() / levels)) {
            self.counts.chunks_mut(levels).zip(counts).for_each(|(own, &count)| own[depth] = count);
        }
        Ok(())
    }

    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        self.histogram.count(offsets)?;
        for (own, lane) in
            self.counts.chunks_mut(self.terms.len()).zip(pattern).filter(|lane| *lane.1 != D::FAR)
        {
            let own = &mut own[lane.to_whole() as usize..];
            self.histogram.counts.iter().for_each(|&(offset, count)| own[offset as usize] += count);
        }
        Ok(())
    }

    fn end(&mut self, sources: &[u32]) -> Result<()> {
        for (&source, counts) in sources.iter().zip(self.counts.chunks(self.terms.len())) {
            let mut report =
                |v: u32, counts: &[u32]| memory::push(&mut self.found, (v, value(counts, self.terms)));
            report(source, counts)?;
            self.trees.map_or(Ok(()), |trees| trees.unfold(source, counts, self.control, report))?;
        }
        Ok(())
    }
}
