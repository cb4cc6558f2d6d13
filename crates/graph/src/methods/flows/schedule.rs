//! Orders the vertices so that, in each lane of a batch, all come after the tails of their tight arcs.
//!
//! Near sources mostly agree on that order, so most vertices are visited once, for all lanes together. Vertices
//! are taken by their mean distance. One that waits for another in some lanes has that visited first, in those lanes.

use super::Rows;
use super::tight::{Step, Tight};
use crate::methods::{Length, order_by};
use crate::{Control, Result, memory};

#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub vertex: u32,
    pub lanes: u32,
}

/// A visit that waits for others. Its vertex's steps before `next` have been seen to.
struct Waiting {
    visit: Visit,
    next: usize,
}

#[derive(Default)]
pub(super) struct Schedule {
    /// It starts with each source, in its own lane.
    pub visits: Vec<Visit>,
    /// For each vertex, the lanes in which it is still to be visited.
    pending: Vec<u32>,
    waiting: Vec<Waiting>,
    /// For each vertex, the sum of its distances in some lanes, and the number of those.
    sums: Vec<f64>,
    terms: Vec<f64>,
    keys: Vec<u32>,
}

impl Schedule {
    /// The vertices, by about their mean distance in `rows`.
    #[inline(always)]
    pub fn outwards<L: Length>(&mut self, rows: Rows<'_, L>, control: &Control) -> Result<Vec<u32>> {
        /// One lane in this many tells the mean well enough.
        const STRIDE: usize = 4;
        let order = rows.order;
        memory::refill(&mut self.sums, order, 0.0)?;
        memory::refill(&mut self.terms, order, 0.0)?;
        for row in rows.iter().step_by(STRIDE) {
            control.check()?;
            for ((sum, terms), &distance) in self.sums.iter_mut().zip(&mut self.terms).zip(row) {
                *sum += if distance < L::FAR { distance.into() } else { 0.0 };
                *terms += if distance < L::FAR { 1.0 } else { 0.0 };
            }
        }
        self.sums.iter_mut().zip(&self.terms).for_each(|(sum, terms)| *sum /= terms);
        // Where none of those lanes comes the mean is NaN, which `max` and `min` pass over.
        let (last, furthest) = ((order - 1) as f64, self.sums.iter().copied().fold(0.0, f64::max));
        memory::refill(&mut self.keys, order, 0)?;
        self.keys
            .iter_mut()
            .zip(&self.sums)
            .for_each(|(key, mean)| *key = (mean * (last / furthest)).min(last) as u32);
        order_by(&self.keys, order)
    }

    /// Returns `false` if some lane reaches a vertex by no tight arc, as when an edge is too light to show in a sum.
    #[inline(always)]
    pub fn make(
        &mut self,
        tight: &Tight,
        sources: &[u32],
        outwards: &[u32],
        control: &Control,
    ) -> Result<bool> {
        self.visits.clear();
        self.pending.clear();
        memory::extend(&mut self.pending, &tight.reached[..outwards.len()])?;
        let pending = &mut self.pending[..];
        for (lane, &vertex) in sources.iter().enumerate() {
            pending[vertex as usize] &= !(1 << lane);
            memory::push(&mut self.visits, Visit { vertex, lanes: 1 << lane })?;
        }
        let mut stranded = 0;
        for (turn, &vertex) in outwards.iter().enumerate() {
            outwards.get(turn + 8).inspect(|&&ahead| memory::prefetch(tight.inward.of(ahead), 0));
            if pending[vertex as usize] == 0 {
                continue;
            }
            control.check()?;
            let mut current = Waiting { visit: Visit { vertex, lanes: pending[vertex as usize] }, next: 0 };
            let mut is_new = true;
            loop {
                let Visit { vertex, lanes: wanted } = current.visit;
                let steps = tight.inward.of(vertex);
                let unready = |step: &Step| step.lanes & pending[step.other_end as usize];
                let first_unready =
                    || steps[current.next..].iter().position(|step| unready(step) & wanted != 0);
                let mut obstacle = if is_new { None } else { first_unready() };
                if obstacle.is_none() {
                    let (blocked, entered) = steps.iter().fold((0, 0), |(blocked, entered), step| {
                        (blocked | unready(step), entered | step.lanes)
                    });
                    if blocked & wanted != 0 {
                        obstacle = first_unready();
                    } else {
                        let lanes = pending[vertex as usize] & !blocked;
                        pending[vertex as usize] &= blocked;
                        stranded |= lanes & !entered;
                        memory::push(&mut self.visits, Visit { vertex, lanes })?;
                        let Some(below) = self.waiting.pop() else { break };
                        (current, is_new) = (below, false);
                        continue;
                    }
                }
                let at = current.next + obstacle.expect("some step is not ready");
                let visit = Visit { vertex: steps[at].other_end, lanes: unready(&steps[at]) & wanted };
                memory::push(&mut self.waiting, Waiting { next: at + 1, ..current })?;
                (current, is_new) = (Waiting { visit, next: 0 }, true);
            }
        }
        Ok(stranded == 0)
    }
}
