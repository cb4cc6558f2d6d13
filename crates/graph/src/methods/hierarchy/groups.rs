//! Tells a tally of a sweep: each pattern once, with the offsets of the vertices that share it.

use super::sweep::{Label, Path, Visitor};
use crate::methods::line::Length;
use crate::{Result, memory};

/// A group is reported once it has this many offsets, which bounds the memory that they take.
const MOST_OFFSETS: usize = 1 << 14;

/// Takes a pattern and its offsets.
type Report<'a, L> = &'a mut dyn FnMut(&[L], &[L]) -> Result<()>;

pub(super) struct Groups<'a, L> {
    /// By the depth of the pattern's owner. All are empty between sweeps.
    pub offsets: &'a mut [Vec<L>],
    pub report: Report<'a, L>,
}

impl<L: Length> Visitor<L> for Groups<'_, L> {
    #[inline(always)]
    fn vertex(&mut self, _: u32, label: Label<L>, path: &Path<L>) -> Result<()> {
        if label.offset != L::FAR {
            let offsets = &mut self.offsets[label.owner];
            memory::push(offsets, label.offset)?;
            if offsets.len() == MOST_OFFSETS {
                self.pattern_ends(label.owner, path)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn pattern_ends(&mut self, owner: usize, path: &Path<L>) -> Result<()> {
        if !self.offsets[owner].is_empty() {
            (self.report)(path.pattern(owner), &self.offsets[owner])?;
            self.offsets[owner].clear();
        }
        Ok(())
    }
}
