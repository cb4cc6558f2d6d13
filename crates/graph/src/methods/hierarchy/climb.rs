//! The first half of a sweep: the ways up from a batch of sources to their ancestors.
//!
//! The sources are sorted by position, so those below any vertex take up adjacent lanes, and only
//! those lanes are worked on and kept. That is at most one lane per source and depth.

use std::ops::Range;

use fearless_simd::Simd;

use super::{Links, Tree};
use crate::methods::line::{Length, Line, relax};
use crate::{Control, NONE, Result, memory};

/// A source or an ancestor of one.
pub(super) struct Ascent {
    position: u32,
    /// The lanes of the sources below it, and of those that it is. Its own come first.
    pub lanes: Range<usize>,
    own_end: usize,
    /// Where the lines that hold those lanes start in [`Climb::lines`].
    start: usize,
}

impl Ascent {
    /// The lines of a vector that hold its lanes.
    #[inline(always)]
    pub fn lines<L: Length>(&self) -> Range<usize> {
        self.lanes.start / L::PER_LINE..self.lanes.end.div_ceil(L::PER_LINE)
    }
}

/// One thread's state.
#[derive(Default)]
pub(super) struct Climb {
    /// By ascending position.
    ascents: Vec<Ascent>,
    lines: Vec<Line>,
    /// By depth: the last ancestor met there, and then where the lanes below it end.
    path: Vec<u32>,
}

/// Finds the ascents of ascending positions.
pub(super) struct Cursor<'a> {
    rest: &'a [Ascent],
    /// The position of the first of the rest, or [`NONE`].
    next: u32,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn at(&mut self, position: u32) -> Option<&'a Ascent> {
        while self.next <= position {
            let passed = self.rest.split_off_first()?;
            self.next = self.rest.first().map_or(NONE, |ascent| ascent.position);
            if passed.position == position {
                return Some(passed);
            }
        }
        None
    }
}

impl Climb {
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { rest: &self.ascents, next: self.ascents.first().map_or(NONE, |ascent| ascent.position) }
    }

    /// The lengths of the ways up to `ascent`, in [`Ascent::lines`]. Other lanes there are far.
    #[inline(always)]
    pub fn lines_of<L: Length>(&self, ascent: &Ascent) -> &[Line] {
        &self.lines[ascent.start..][..ascent.lines::<L>().len()]
    }

    /// Climbs from the ascending positions `sources`. `stack` is spare room: a vector for each depth.
    #[inline(always)]
    pub fn run<S: Simd, L: Length>(
        &mut self,
        simd: S,
        tree: &Tree,
        up: &Links<L>,
        sources: &[u32],
        stack: &mut [Line],
        control: &Control,
    ) -> Result<()> {
        let (width, deepest) = (sources.len().div_ceil(L::PER_LINE), self.list_ancestors(tree, sources)?);
        stack[..width * deepest].fill(L::far_line());
        self.lines.clear();
        self.path.fill(0);
        for ascent in self.ascents.iter_mut().rev() {
            control.check()?;
            let depth = usize::from(tree.depths[ascent.position as usize]);
            ascent.lanes.end = ascent.own_end.max(std::mem::take(&mut self.path[depth]) as usize);
            if let Some(parent) = depth.checked_sub(1) {
                self.path[parent] = self.path[parent].max(ascent.lanes.end as u32);
            }
            let (above, own) = stack.split_at_mut(depth * width);
            L::lanes_mut(own)[ascent.lanes.start..ascent.own_end].fill(L::zeroed());
            let lines = ascent.lines::<L>();
            let own = &mut own[lines.clone()];
            for (other, length) in up.of(ascent.position) {
                relax(simd, &mut above[other * width..][lines.clone()], own, length);
            }
            ascent.start = self.lines.len();
            memory::extend(&mut self.lines, own)?;
            own.fill(L::far_line());
        }
        Ok(())
    }

    /// Returns one more than the greatest depth among them.
    fn list_ancestors(&mut self, tree: &Tree, sources: &[u32]) -> Result<usize> {
        self.ascents.clear();
        memory::refill(&mut self.path, tree.height, NONE)?;
        let mut deepest = 0;
        // In preorder, each source's new ancestors come after all that have been listed so far.
        for (lane, &source) in sources.iter().enumerate() {
            let (start, mut position) = (self.ascents.len(), source);
            let depth = usize::from(tree.depths[source as usize]);
            deepest = deepest.max(depth + 1);
            for known in self.path[..=depth].iter_mut().rev() {
                if std::mem::replace(known, position) == position {
                    break;
                }
                memory::push(
                    &mut self.ascents,
                    Ascent { position, lanes: lane..lane, own_end: lane, start: 0 },
                )?;
                position = tree.parents[position as usize];
            }
            self.ascents[start..].reverse();
            self.ascents.last_mut().expect("the source has been listed").own_end = lane + 1;
        }
        Ok(deepest)
    }
}
