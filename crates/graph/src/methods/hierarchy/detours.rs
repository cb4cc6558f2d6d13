//! The ways between the ends of a link that pass through a higher vertex.

use fearless_simd::prelude::*;

use super::Tree;
use super::triangles::{FEWEST_LINKS_IN_LINES, SparseRow, Table};
use crate::methods::line::{Length, Line};
use crate::{Result, memory};

/// Room for finding, for each link of a vertex, the shortest way that starts with another of them.
pub(super) struct Detours<L> {
    by_link: Vec<L>,
    earlier: SparseRow,
    /// Laid out as `earlier` is, and the lane of each link in them.
    lines: Vec<Line>,
    lanes: Vec<usize>,
}

impl<L: Length> Detours<L> {
    pub fn new(tree: &Tree) -> Result<Self> {
        let (by_link, lanes) = (memory::zeroed(tree.height)?, memory::zeroed(tree.height)?);
        Ok(Self {
            by_link,
            earlier: SparseRow::default(),
            lines: memory::zeroed(tree.height / L::PER_LINE + 1)?,
            lanes,
        })
    }

    /// `same` holds the distances among the ancestors on the side of the lengths `own`, and `opposite` on the other.
    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        links: &[u16],
        own: &[L],
        same: &Table<L>,
        opposite: &Table<L>,
    ) -> &[L] {
        let detours = &mut self.by_link[..links.len()];
        if links.len() < FEWEST_LINKS_IN_LINES {
            for (at, &lower) in links.iter().enumerate() {
                let (onward, back, mut to_lower) = (same.read(lower), opposite.read(lower), L::FAR);
                for ((&upper, &length), detour) in links[..at].iter().zip(own).zip(&mut *detours) {
                    *detour = own[at].plus(L::lanes(onward)[usize::from(upper)]).least(*detour);
                    to_lower = length.plus(L::lanes(back)[usize::from(upper)]).least(to_lower);
                }
                detours[at] = to_lower;
            }
            return detours;
        }
        self.earlier.clear();
        for (at, &lower) in links.iter().enumerate() {
            let (onward, back) = (same.read(lower), opposite.read(lower));
            let (first, mut to_lower) = (own[at].splat(simd), L::FAR.splat(simd));
            for ((&number, line), detour) in
                self.earlier.numbers.iter().zip(&self.earlier.lines).zip(&mut self.lines)
            {
                L::store(L::load(simd, detour).min(L::add(first, L::load(simd, &onward[number]))), detour);
                to_lower = to_lower.min(L::add(L::load(simd, line), L::load(simd, &back[number])));
            }
            // Until now, this link's lane took offers from a part of the rows that means nothing.
            self.lanes[at] = self.earlier.push(lower, own[at]);
            L::lanes_mut(&mut self.lines)[self.lanes[at]] = to_lower.reduce_min();
        }
        detours.iter_mut().zip(&self.lanes).for_each(|(detour, &lane)| *detour = L::lanes(&self.lines)[lane]);
        detours
    }
}
