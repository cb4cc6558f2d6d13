//! Gives each vertex the in-neighbour through which it is nearest, for all lanes of its column at once.
//!
//! That makes a tree if every such neighbour is strictly nearer. Where one is not, since its arc weighs
//! nothing or is lost in rounding, the row may hold a cycle, and is made again by a walk from the source.

use std::marker::PhantomData;
use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::{Column, LINES, Transposer};
use crate::methods::line::{Length, Line};
use crate::methods::{Cell, Job};
use crate::search::Dijkstra;
use crate::{Metric, NONE, Result, Star, memory};

const MOST_LANES: usize = LINES * u16::PER_LINE;

/// The relative difference between two rounded sums of one path that a walk puts up with.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

pub(super) struct Predecessors<'a, L> {
    job: &'a Job<'a>,
    inward: &'a Star,
    columns: &'a [Column],
    slots: &'a [u32],
    length: PhantomData<L>,
}

impl<'a, L: Length> Predecessors<'a, L> {
    const LANES: usize = LINES * L::PER_LINE;

    pub fn new(job: &'a Job<'a>, columns: &'a [Column], slots: &'a [u32]) -> Result<Self> {
        let inward = job.graph.star(job.direction.opposite(), job.control)?;
        Ok(Self { job, inward, columns, slots, length: PhantomData })
    }

    #[inline(always)]
    fn column(&self, v: u32) -> &[L] {
        L::lanes(&self.columns[self.slots[v as usize] as usize])
    }

    pub fn write<P: Cell>(
        &self,
        sources: &[u32],
        transposer: &mut Transposer,
        rows: &mut [&mut [P]],
    ) -> Result<()> {
        let Job { graph, metric, control, .. } = *self.job;
        if metric == Metric::Hops && graph.order() <= L::FAR.to_whole() as usize {
            return self.write_by_hops(transposer, rows);
        }
        let weights = (metric == Metric::Weights).then(|| graph.require_lengths()).transpose()?;
        let may_tangle = weights.is_some_and(|weights| weights.can_vanish_beside(weights.longest_path));
        // For each lane, the predecessors that are no nearer than their vertex.
        let mut level_steps = [0; MOST_LANES];
        transposer.write::<u32, P>(rows, Self::LANES / u32::PER_LINE, control, &mut |span, lines| {
            dispatch!(control.simd(), simd => {
                for (v, before) in span.zip(u32::lanes_mut(lines).chunks_exact_mut(Self::LANES)) {
                    self.find(simd, v as u32, before, may_tangle.then_some(&mut level_steps));
                }
            });
        })?;
        for (lane, (&source, row)) in sources.iter().zip(rows).enumerate() {
            let had_one = std::mem::replace(&mut row[source as usize], P::FAR) != P::FAR;
            if level_steps[lane] > u32::from(had_one) {
                self.untangle(source, lane, row, weights.is_some_and(|weights| weights.exact))?;
            }
        }
        Ok(())
    }

    /// By hops any nearer in-neighbour will do. This needs every vertex to fit a lane.
    fn write_by_hops<P: Cell>(&self, transposer: &mut Transposer, rows: &mut [&mut [P]]) -> Result<()> {
        let (control, column_of) =
            (self.job.control, |v: u32| &self.columns[self.slots[v as usize] as usize]);
        let fill = &mut |span: Range<usize>, lines: &mut [Line]| {
            span.clone().for_each(|v| memory::prefetch_all(column_of(v as u32)));
            dispatch!(control.simd(), simd => {
                for (v, before) in span.zip(lines.as_chunks_mut::<LINES>().0) {
                    let (own, mut found) = (column_of(v as u32), [L::FAR.splat(simd); LINES]);
                    // The lowest comes last, and so stays.
                    for &u in self.inward.row(v as u32).iter().rev() {
                        let (other, name) = (column_of(u), L::from_whole(u).splat(simd));
                        for line in 0..LINES {
                            let is_no_nearer = L::load(simd, &other[line]).simd_ge(L::load(simd, &own[line]));
                            found[line] = is_no_nearer.select(found[line], name);
                        }
                    }
                    (0..LINES).for_each(|line| L::store(found[line], &mut before[line]));
                }
            });
        };
        transposer.write::<L, P>(rows, LINES, control, fill).map(drop)
    }

    #[inline(always)]
    fn find<S: Simd>(
        &self,
        simd: S,
        v: u32,
        before: &mut [u32],
        mut level_steps: Option<&mut [u32; MOST_LANES]>,
    ) {
        let (arcs, far) = (self.inward.arcs(v), L::FAR.splat(simd));
        let weights = self.inward.weights().filter(|_| self.job.metric == Metric::Weights);
        for (line, before) in before.chunks_exact_mut(L::PER_LINE).enumerate() {
            let line_of = |v: u32| &self.columns[self.slots[v as usize] as usize][line];
            let (mut nearest, mut from, (mut low, mut high)) = (far, far, halves::<S, L>(simd, NONE));
            for (arc, &u) in arcs.clone().zip(self.inward.row(v)) {
                if u == v {
                    continue;
                }
                let step = weights.map_or(L::from_whole(1), |weights| L::from_real(weights[arc]));
                let (known, (own_low, own_high)) = (L::load(simd, line_of(u)), halves::<S, L>(simd, u));
                let offered = L::add(known, step.splat(simd));
                let is_better = offered.simd_lt(nearest);
                (low, high) = (is_better.select(own_low, low), is_better.select(own_high, high));
                (nearest, from) = (nearest.min(offered), is_better.select(known, from));
            }
            for ((before, low), high) in before.iter_mut().zip(low.as_slice()).zip(high.as_slice()) {
                *before = low.to_whole() | high.to_whole() << 16;
            }
            if let Some(level_steps) = &mut level_steps {
                let is_level = from.simd_ge(L::load(simd, line_of(v))) & from.simd_lt(far);
                if is_level.any_true() {
                    (0..L::PER_LINE).for_each(|lane| {
                        level_steps[line * L::PER_LINE + lane] += u32::from(is_level.test(lane))
                    });
                }
            }
        }
    }

    /// Walks from `source` along the arcs that lie on shortest paths. If rounding hides some of those,
    /// Dijkstra's algorithm makes the tree.
    fn untangle<P: Cell>(&self, source: u32, lane: usize, row: &mut [P], is_exact: bool) -> Result<()> {
        let Job { graph, direction, control, .. } = *self.job;
        let (star, stretch) = (graph.star(direction, control)?, if is_exact { 1.0 } else { 1.0 + ROUNDING });
        let distances = memory::collect(graph.vertices().map(|v| self.column(v)[lane].convert::<f64>()))?;
        let (mut open, mut reached) = (vec![source], 0);
        row.fill(P::FAR);
        while let Some(u) = open.pop() {
            control.check_at(reached)?;
            reached += 1;
            for (arc, &v) in star.arcs(u).zip(star.row(u)) {
                let (known, offered) = (distances[v as usize], distances[u as usize] + star.weight(arc));
                if offered <= known * stretch
                    && offered.is_finite()
                    && row[v as usize] == P::FAR
                    && v != source
                {
                    row[v as usize] = P::from_whole(u);
                    memory::push(&mut open, v)?;
                }
            }
        }
        if reached < distances.iter().filter(|distance| distance.is_finite()).count() {
            let mut search = Dijkstra::new(graph)?;
            search.run(star, source, control)?;
            search
                .settled
                .iter()
                .for_each(|&v| row[v as usize] = P::from_whole(search.predecessors[v as usize]));
        }
        Ok(())
    }
}

/// A vertex need not fit a lane, so each half of it has its own.
#[inline(always)]
fn halves<S: Simd, L: Length>(simd: S, v: u32) -> (L::Reg<S>, L::Reg<S>) {
    (L::from_whole(v & 0xffff).splat(simd), L::from_whole(v >> 16).splat(simd))
}
