//! What a pass over the triangles of a tree works with. A triangle is two links of one vertex, and the
//! link between their other ends.
//!
//! The links among the ancestors of the vertex at hand lie in a table by their two depths, so finding
//! the third link takes no search. High in the tree the links of a vertex come in runs of depths, and
//! are taken a line at a time.

use std::marker::PhantomData;

use super::Tree;
use crate::methods::line::{Length, Line};
use crate::{Result, memory};

/// A vertex with fewer links is done sooner one triangle at a time: up to 3 times on a road network.
pub(super) const FEWEST_LINKS_IN_LINES: usize = 12;

/// A length for each pair of depths.
pub(super) struct Table<L> {
    lines: Vec<Line>,
    /// By depth: where its row starts.
    starts: Vec<usize>,
    length: PhantomData<L>,
}

impl<L: Length> Table<L> {
    /// All far.
    pub fn new(tree: &Tree) -> Result<Self> {
        let mut starts = memory::zeroed(tree.height + 1)?;
        (0..tree.height).for_each(|depth| starts[depth + 1] = starts[depth] + depth.div_ceil(L::PER_LINE));
        Ok(Self { lines: memory::filled(starts[tree.height], L::far_line())?, starts, length: PhantomData })
    }

    /// The lengths of the links between `depth` and those above, by the upper depth. More may follow.
    #[inline(always)]
    pub fn lines(&mut self, depth: u16) -> &mut [Line] {
        &mut self.lines[self.starts[usize::from(depth)]..]
    }

    #[inline(always)]
    pub fn read(&self, depth: u16) -> &[Line] {
        &self.lines[self.starts[usize::from(depth)]..]
    }

    #[inline(always)]
    pub fn row(&mut self, depth: u16) -> &mut [L] {
        L::lanes_mut(self.lines(depth))
    }
}

/// Some links of one vertex, laid out as a row of a [`Table`] is, without the lines that hold none.
#[derive(Default)]
pub(super) struct SparseRow {
    /// Which lines of a row these are.
    pub numbers: Vec<usize>,
    pub lines: Vec<Line>,
}

impl SparseRow {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.numbers.clear();
        self.lines.clear();
    }

    /// Adds a link, deeper than all so far. Returns its lane among those of `lines`.
    #[inline(always)]
    pub fn push<L: Length>(&mut self, depth: u16, length: L) -> usize {
        let (number, lane) = (usize::from(depth) / L::PER_LINE, usize::from(depth) % L::PER_LINE);
        if self.numbers.last() != Some(&number) {
            self.numbers.push(number);
            self.lines.push(L::far_line());
        }
        let lane = (self.lines.len() - 1) * L::PER_LINE + lane;
        L::lanes_mut(&mut self.lines)[lane] = length;
        lane
    }
}
