//! The pass down: the true distance between the ends of each link, from the triangles above it. A link is
//! dropped if a *detour*, which starts with another link of its lower end, is shorter.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Tree;
use super::links::HalfOfLinks;
use super::shortcuts::TreeLink;
use super::triangles::{FEWEST_LINKS_IN_LINES, SparseRow, Table};
use crate::methods::Distance;
use crate::methods::line::{Length, Line};
use crate::{Control, Result, memory};

/// The links that shortest paths need, for a run of positions.
pub(super) struct Kept<L> {
    pub sides: Vec<HalfOfLinks<L>>,
    /// By side: which link of the tree each is, if they are to be unpacked.
    pub origins: Vec<Vec<TreeLink>>,
    /// The longest way along them upwards, and downwards.
    pub longest: [f64; 2],
}

impl<L> Kept<L> {
    /// A bound on every finite distance, given the rest of the positions.
    pub fn longest_with(&self, rest: &Self) -> f64 {
        [0, self.sides.len() - 1].into_iter().map(|side| self.longest[side].max(rest.longest[side])).sum()
    }
}

/// One thread's state.
pub(super) struct Pruner<'a, L> {
    tree: &'a Tree,
    /// By side, like the distances among the ancestors.
    lengths: &'a [Vec<L>],
    distances: Vec<Table<L>>,
    /// By depth and side: the longest way along kept links between that ancestor and one above it.
    longest_ways: Vec<[f64; 2]>,
    detours: Detours<L>,
    /// Whether a link is dropped when a detour is only as short.
    drops_ties: bool,
    unpacks: bool,
}

impl<'a, L: Length> Pruner<'a, L> {
    pub fn new(tree: &'a Tree, lengths: &'a [Vec<L>], drops_ties: bool, unpacks: bool) -> Result<Self> {
        let distances = lengths.iter().map(|_| Table::new(tree)).collect::<Result<_>>()?;
        let (longest_ways, detours) = (memory::zeroed(tree.height)?, Detours::new(tree)?);
        Ok(Self { tree, lengths, distances, longest_ways, detours, drops_ties, unpacks })
    }

    /// The kept links of `positions`, the first of which has the ancestors `above`.
    pub fn run(mut self, above: &[usize], positions: Range<usize>, control: &Control) -> Result<Kept<L>> {
        above.iter().try_for_each(|&position| self.keep(position..position + 1, control).map(drop))?;
        self.keep(positions, control)
    }

    fn keep(&mut self, positions: Range<usize>, control: &Control) -> Result<Kept<L>> {
        let (tree, sides) = (self.tree, self.lengths.len());
        let most = (tree.starts[positions.end] - tree.starts[positions.start]) as usize;
        let mut kept = Kept { sides: Vec::new(), origins: Vec::new(), longest: [0.0; 2] };
        for _ in 0..sides {
            kept.sides.push(HalfOfLinks::with_room(positions.len(), most)?);
            kept.origins.push(memory::zeroed(if self.unpacks { most + 1 } else { 0 })?);
        }
        dispatch!(control.simd(), simd => self.pass(simd, positions, &mut kept, control))?;
        for (links, origins) in kept.sides.iter_mut().zip(&mut kept.origins) {
            origins.truncate(links.trim());
        }
        Ok(kept)
    }

    #[inline(always)]
    fn pass<S: Simd>(
        &mut self,
        simd: S,
        positions: Range<usize>,
        kept: &mut Kept<L>,
        control: &Control,
    ) -> Result<()> {
        let (tree, sides) = (self.tree, self.lengths.len());
        for (row, position) in positions.enumerate() {
            control.check()?;
            let (span, depth) = (tree.span(position), tree.depths[position]);
            let links = &tree.links[span.clone()];
            for side in 0..sides {
                let own = &self.lengths[side][span.clone()];
                let detours = self.detours.find(
                    simd,
                    links,
                    own,
                    &self.distances[side],
                    &self.distances[sides - 1 - side],
                );
                let (distances, mut longest_way) = (self.distances[side].row(depth), 0.0);
                let (out, origins) = (&mut kept.sides[side], &mut kept.origins[side][..]);
                let mut end = out.first_of(row as u32) as usize;
                // Every link is written, and the next overwrites it unless it is kept: a branch would mispredict.
                for (((&link, &length), &detour), index) in
                    links.iter().zip(own).zip(detours).zip(span.start as u32..)
                {
                    distances[usize::from(link)] = length.least(detour);
                    let is_kept =
                        (length < detour) | ((length == detour) & !self.drops_ties & (length != L::FAR));
                    out.set(end, link, length);
                    origins.get_mut(end).into_iter().for_each(|origin| *origin = [position as u32, index]);
                    end += usize::from(is_kept);
                    let way = length.into() + self.longest_ways[usize::from(link)][side];
                    longest_way = select_unpredictable(is_kept, way, 0.0).greatest(longest_way);
                }
                out.end_row(row, end);
                self.longest_ways[usize::from(depth)][side] = longest_way;
                kept.longest[side] = longest_way.greatest(kept.longest[side]);
            }
        }
        Ok(())
    }
}

/// Room for finding, for each link of a vertex, the shortest way that starts with another of them.
struct Detours<L> {
    by_link: Vec<L>,
    earlier: SparseRow,
    /// Laid out as `earlier` is, and the lane of each link in them.
    lines: Vec<Line>,
    lanes: Vec<usize>,
}

impl<L: Length> Detours<L> {
    fn new(tree: &Tree) -> Result<Self> {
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
    fn find<S: Simd>(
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
