//! The distances from a wide batch of sources, in one pass up the tree and one down.
//!
//! A *pattern* is a distance for each source. Seen from afar, a batch of near sources looks the same
//! from most neighbouring vertices: their distances differ by a constant. So a vertex is only a
//! pattern and an offset, and takes a pattern of its own only when none of those above it is best for
//! every source. Only its subtree can share that, so there is one pattern per depth at most.
//!
//! A thread takes two vectors for each depth, however many vertices there are.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::climb::{Ascent, Climb};
use super::{Links, Tree};
use crate::methods::line::{Length, Line, relax};
use crate::{Control, Result, memory};

/// The distances of a vertex: the pattern of its ancestor at depth `owner`, plus `offset`.
#[derive(Clone, Copy)]
pub(super) struct Label<L> {
    pub owner: usize,
    /// Far if no source reaches the vertex, and `owner` then means nothing.
    pub offset: L,
}

/// The labels and patterns of the vertex at hand and of its ancestors, by depth.
pub(super) struct Path<L> {
    pub labels: Vec<Label<L>>,
    patterns: Vec<Line>,
    /// The lanes in a pattern, and the lines that they take. Spare lanes are far.
    lanes: usize,
    width: usize,
}

impl<L: Length> Path<L> {
    #[inline(always)]
    pub fn pattern(&self, owner: usize) -> &[L] {
        &L::lanes(&self.patterns[owner * self.width..])[..self.lanes]
    }
}

/// What a sweep reports to.
pub(super) trait Visitor<L> {
    /// The vertex at `position` has `label`.
    fn vertex(&mut self, position: u32, label: Label<L>, path: &Path<L>) -> Result<()>;

    /// No later vertex will have the pattern that is now at depth `owner`, if there is any.
    #[inline(always)]
    fn pattern_ends(&mut self, _owner: usize, _path: &Path<L>) -> Result<()> {
        Ok(())
    }
}

/// The sources of a sweep.
pub(super) struct Sources<'a> {
    /// Ascending.
    pub positions: &'a [u32],
    /// The lane of each, and the number of lanes, unless they simply come in this order.
    pub lanes: Option<(&'a [u32], usize)>,
}

/// One thread's state.
pub(super) struct Sweep<'a, L> {
    tree: &'a Tree,
    links: [&'a Links<L>; 2],
    climb: Climb,
    path: Path<L>,
}

/// How two vectors of distances compare.
enum Winner {
    First,
    Second,
    Neither,
}

impl<'a, L: Length> Sweep<'a, L> {
    pub fn new(tree: &'a Tree, up_and_down: [&'a Links<L>; 2]) -> Result<Self> {
        let labels = memory::filled(tree.height, Label { owner: 0, offset: L::FAR })?;
        let path = Path { labels, patterns: Vec::new(), lanes: 0, width: 0 };
        Ok(Self { tree, links: up_and_down, climb: Climb::default(), path })
    }

    /// Sweeps from `sources` to the ascending runs of positions `visited`, which hold their own ancestors.
    pub fn run(
        &mut self,
        sources: &Sources<'_>,
        visited: &[Range<u32>],
        visitor: &mut impl Visitor<L>,
        control: &Control,
    ) -> Result<()> {
        self.path.lanes = sources.lanes.map_or(sources.positions.len(), |(_, count)| count);
        self.path.width = self.path.lanes.div_ceil(L::PER_LINE);
        memory::lengthen(&mut self.path.patterns, self.tree.height * self.path.width, L::far_line())?;
        let (climb, stack) = (&mut self.climb, &mut self.path.patterns[..]);
        dispatch!(control.simd(), simd => climb.run(simd, self.tree, self.links[0], sources.positions, stack, control))?;
        dispatch!(control.simd(), simd => self.descend(simd, sources, visited, visitor, control))?;
        (0..self.tree.height).try_for_each(|owner| visitor.pattern_ends(owner, &self.path))
    }

    #[inline(always)]
    fn descend<S: Simd>(
        &mut self,
        simd: S,
        sources: &Sources<'_>,
        visited: &[Range<u32>],
        visitor: &mut impl Visitor<L>,
        control: &Control,
    ) -> Result<()> {
        let (down, path, mut ascents) = (self.links[1], &mut self.path, self.climb.cursor());
        for run in visited {
            for position in run.clone() {
                control.check_at(position as usize)?;
                let (mut lowest, mut highest, mut offset) = (usize::MAX, 0, L::FAR);
                for (other, length) in down.of(position) {
                    let above = path.labels[other];
                    (lowest, highest) = (lowest.min(above.owner), highest.max(above.owner));
                    offset = offset.least(above.offset.plus(length));
                }
                let (depth, ascent) =
                    (usize::from(self.tree.depths[position as usize]), ascents.at(position));
                let mut label = Label { owner: highest, offset };
                if ascent.is_some() || (lowest != highest && offset != L::FAR) {
                    visitor.pattern_ends(depth, path)?;
                    if let Some(ascent) = ascent {
                        path.start_pattern(depth, ascent, self.climb.lines_of::<L>(ascent), sources);
                    }
                    label = path.combine(simd, depth, ascent.is_some(), down.of(position));
                }
                path.labels[depth] = label;
                visitor.vertex(position, label, path)?;
            }
        }
        Ok(())
    }
}

impl<L: Length> Path<L> {
    /// Sets the pattern at `depth` to the ways up to that vertex.
    #[inline(always)]
    fn start_pattern(&mut self, depth: usize, ascent: &Ascent, lines: &[Line], sources: &Sources<'_>) {
        let own = &mut self.patterns[depth * self.width..][..self.width];
        own.fill(L::far_line());
        let Some((lanes, _)) = sources.lanes else { return own[ascent.lines::<L>()].copy_from_slice(lines) };
        let (own, ways) = (L::lanes_mut(own), &L::lanes(lines)[ascent.lanes.start % L::PER_LINE..]);
        lanes[ascent.lanes.clone()].iter().zip(ways).for_each(|(&lane, &way)| own[lane as usize] = way);
    }

    /// The label of the vertex at `depth`, from those that its `links` offer and, if `has_own`, its own pattern.
    #[inline(always)]
    fn combine<S: Simd>(
        &mut self,
        simd: S,
        depth: usize,
        has_own: bool,
        links: impl Iterator<Item = (usize, L)>,
    ) -> Label<L> {
        let (width, (above, own)) = (self.width, self.patterns.split_at_mut(depth * self.width));
        let (own, pattern) = (&mut own[..width], |label: Label<L>| &above[label.owner * width..][..width]);
        let own_label = Label { owner: depth, offset: L::zeroed() };
        let mut best = if has_own { own_label } else { Label { owner: 0, offset: L::FAR } };
        for (other, length) in links {
            let offered = Label { offset: self.labels[other].offset.plus(length), ..self.labels[other] };
            if offered.offset == L::FAR {
                continue;
            }
            if best.offset == L::FAR || best.owner == offered.owner {
                best = Label { offset: best.offset.least(offered.offset), ..offered };
                continue;
            }
            let kept = if best.owner == depth { &*own } else { pattern(best) };
            match compare(simd, (kept, best.offset), (pattern(offered), offered.offset)) {
                Winner::First => {}
                Winner::Second => best = offered,
                Winner::Neither if best.owner == depth => relax(simd, own, pattern(offered), offered.offset),
                Winner::Neither => {
                    let (first, second) = (best.offset.splat(simd), offered.offset.splat(simd));
                    for ((own, a), b) in own.iter_mut().zip(pattern(best)).zip(pattern(offered)) {
                        L::store(L::add(L::load(simd, a), first).min(L::add(L::load(simd, b), second)), own);
                    }
                    best = own_label;
                }
            }
        }
        best
    }
}

/// Which of two patterns, each with an offset, is as short as the other in every lane. In a tie, the second.
#[inline(always)]
fn compare<S: Simd, L: Length>(simd: S, first: (&[Line], L), second: (&[Line], L)) -> Winner {
    /// The lines between looks at whether each has been seen to lead.
    const STRIDE: usize = 4;
    let offsets = [first.1.splat(simd), second.1.splat(simd)];
    let mut leads = [offsets[0].simd_lt(offsets[0]); 2];
    for (first, second) in first.0.chunks(STRIDE).zip(second.0.chunks(STRIDE)) {
        for (a, b) in first.iter().zip(second) {
            let (a, b) = (L::add(L::load(simd, a), offsets[0]), L::add(L::load(simd, b), offsets[1]));
            leads = [leads[0] | a.simd_lt(b), leads[1] | b.simd_lt(a)];
        }
        if leads[0].any_true() && leads[1].any_true() {
            return Winner::Neither;
        }
    }
    if leads[0].any_true() { Winner::First } else { Winner::Second }
}
