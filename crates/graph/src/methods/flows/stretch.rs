//! The steps that some consecutive visits take, in one list.
//!
//! Columns are read at random, and summing one takes so many instructions that the processor cannot look past it to
//! the next. With the steps listed beforehand, each column is fetched some way ahead.

use std::ops::Range;

use bytemuck::Zeroable;

use super::column::Column;
use super::schedule::Visit;
use super::tight::{Step, Steps};
use crate::{Result, memory};

/// The most visits in a stretch.
pub(super) const VISITS: usize = 256;

/// A column is fetched this many steps ahead.
const LOOKAHEAD: usize = 8;

/// The room for a stretch.
#[derive(Default)]
pub(super) struct Stretch {
    steps: Vec<Step>,
    arcs: Vec<u32>,
    /// Where the steps of each visit start, and where the last end.
    starts: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Listed<'a> {
    steps: &'a [Step],
    arcs: &'a [u32],
    starts: &'a [usize],
}

impl Stretch {
    /// Lists the steps of `all` that are tight in the lanes of `visits`, and their `arcs` if given.
    #[inline(always)]
    pub fn of<'a>(
        &mut self,
        visits: impl Iterator<Item = &'a Visit> + Clone,
        all: &Steps,
        arcs: Option<&[u32]>,
    ) -> Result<Listed<'_>> {
        let mut most = LOOKAHEAD;
        for visit in visits.clone() {
            memory::prefetch(all.of(visit.vertex), 0);
            most += all.of(visit.vertex).len();
        }
        memory::lengthen(&mut self.steps, most, Step::zeroed())?;
        memory::lengthen(&mut self.arcs, if arcs.is_some() { most } else { 0 }, 0)?;
        memory::lengthen(&mut self.starts, VISITS + 1, 0)?;
        let (steps, mut count) = (&mut self.steps[..], 0);
        for (visit, end) in visits.zip(&mut self.starts[1..]) {
            for (at, step) in (all.start(visit.vertex)..).zip(all.of(visit.vertex)) {
                steps[count] = Step { lanes: step.lanes & visit.lanes, ..*step };
                arcs.inspect(|arcs| self.arcs[count] = arcs[at]);
                count += usize::from(step.lanes & visit.lanes != 0);
            }
            *end = count;
        }
        Ok(Listed { steps, arcs: &self.arcs, starts: &self.starts })
    }
}

impl Listed<'_> {
    /// Where the steps of each visit lie.
    #[inline(always)]
    pub fn spans(self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// The step at `at`. It starts to fetch a later one's column.
    #[inline(always)]
    pub fn step(self, at: usize, columns: &[Column]) -> Step {
        columns
            .get(self.steps[at + LOOKAHEAD].other_end as usize)
            .inspect(|column| memory::prefetch_all(*column));
        self.steps[at]
    }

    #[inline(always)]
    pub fn arc(self, at: usize) -> u32 {
        self.arcs[at]
    }
}
