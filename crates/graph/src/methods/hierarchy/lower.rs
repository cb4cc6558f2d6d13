//! The pass up: each link takes the shortest way between its ends through vertices below them.
//!
//! Once the links of a vertex are final, each pair of them offers a way to the link between their upper
//! ends. An offer is taken only if it is strictly shorter, and a vertex comes after all below it. So of
//! equally short ways, the *middle* that is recorded has no other below it.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Tree;
use super::triangles::{FEWEST_LINKS_IN_LINES, SparseRow, Table};
use crate::methods::line::Length;
use crate::{Control, NONE, Result, memory};

/// The lengths and the middles of some adjacent links, by side. There are no middles unless they are traced.
struct Half<'a, L> {
    first_link: usize,
    lengths: Vec<&'a mut [L]>,
    middles: Vec<&'a mut [u32]>,
}

/// One thread's state.
pub(super) struct Lower<'a, L> {
    tree: &'a Tree,
    /// By side: the best offer for each link among the ancestors, and the position that made it.
    offers: Vec<Table<L>>,
    makers: Vec<Table<L>>,
    earlier: SparseRow,
}

impl<'a, L: Length> Lower<'a, L> {
    /// Lowers `lengths`. If it `traces`, it returns for each side of each link its middle, or [`NONE`].
    /// The vertices `above_cut` have descendants in both halves, and make their offers last.
    pub fn both_halves(
        tree: &'a Tree,
        lengths: &mut [Vec<L>],
        (cut, above_cut): (usize, &[usize]),
        traces: bool,
        work: u64,
        control: &Control,
    ) -> Result<Vec<Vec<u32>>> {
        let (sides, first_link) = (lengths.len(), tree.starts[cut] as usize);
        let traced = if traces { sides } else { 0 };
        let mut middles =
            (0..traced).map(|_| memory::zeroed(tree.links.len())).collect::<Result<Vec<Vec<u32>>>>()?;
        let (lengths, later_lengths) = lengths.iter_mut().map(|side| side.split_at_mut(first_link)).unzip();
        let (own, later_middles) = middles.iter_mut().map(|side| side.split_at_mut(first_link)).unzip();
        let mut first = Half { first_link: 0, lengths, middles: own };
        let mut second = Half { first_link, lengths: later_lengths, middles: later_middles };
        let pass = |half: &mut Half<'_, L>, positions: Range<usize>, waiting: &[usize]| {
            let tables = |count: usize| (0..count).map(|_| Table::new(tree)).collect::<Result<Vec<_>>>();
            let mut lower =
                Self { tree, offers: tables(sides)?, makers: tables(traced)?, earlier: SparseRow::default() };
            half.middles.iter_mut().for_each(|middles| middles.fill(NONE));
            lower.run(half, positions, waiting, control).map(|()| lower)
        };
        let (_, mut lower) = control.join(
            work,
            || pass(&mut first, 0..cut, above_cut),
            || pass(&mut second, cut..tree.order(), &[]),
        )?;
        above_cut
            .iter()
            .rev()
            .try_for_each(|&position| lower.run(&mut first, position..position + 1, &[], control))?;
        Ok(middles)
    }

    /// The ancestors `waiting`, by depth, take their offers but make none.
    fn run(
        &mut self,
        half: &mut Half<'_, L>,
        positions: Range<usize>,
        waiting: &[usize],
        control: &Control,
    ) -> Result<()> {
        match self.makers.is_empty() {
            true => {
                dispatch!(control.simd(), simd => self.pass::<_, false>(simd, half, positions, waiting, control))
            }
            false => {
                dispatch!(control.simd(), simd => self.pass::<_, true>(simd, half, positions, waiting, control))
            }
        }
    }

    #[inline(always)]
    fn pass<S: Simd, const TRACES: bool>(
        &mut self,
        simd: S,
        half: &mut Half<'_, L>,
        positions: Range<usize>,
        waiting: &[usize],
        control: &Control,
    ) -> Result<()> {
        let sides = half.lengths.len();
        for position in positions.rev() {
            control.check()?;
            let (span, depth) = (self.tree.span(position), self.tree.depths[position]);
            let (links, span) =
                (&self.tree.links[span.clone()], span.start - half.first_link..span.end - half.first_link);
            for side in 0..sides {
                let (offers, lengths) = (self.offers[side].row(depth), &mut half.lengths[side][span.clone()]);
                let (makers, middles) = match TRACES {
                    true => (&*self.makers[side].row(depth), &mut half.middles[side][span.clone()]),
                    false => (&[][..], &mut [][..]),
                };
                for (at, (length, link)) in
                    lengths.iter_mut().zip(links.iter().map(|&link| usize::from(link))).enumerate()
                {
                    let offer = std::mem::replace(&mut offers[link], L::FAR);
                    if TRACES {
                        middles[at] =
                            select_unpredictable(offer < *length, makers[link].to_whole(), middles[at]);
                    }
                    *length = offer.least(*length);
                }
            }
            if links.len() > 1 && waiting.get(usize::from(depth)) != Some(&position) {
                for side in 0..sides {
                    let [own, opposite] =
                        [side, sides - 1 - side].map(|side| &half.lengths[side][span.clone()]);
                    self.make_offers::<S, TRACES>(
                        simd,
                        side,
                        L::from_whole(position as u32),
                        links,
                        [opposite, own],
                    );
                }
            }
        }
        Ok(())
    }

    /// Offers each upper link the way along one of `links` from its lower end, and along another to its upper end.
    #[inline(always)]
    fn make_offers<S: Simd, const TRACES: bool>(
        &mut self,
        simd: S,
        side: usize,
        maker: L,
        links: &[u16],
        [from_lower, to_upper]: [&[L]; 2],
    ) {
        self.earlier.clear();
        for at in 1..links.len() {
            let offers = self.offers[side].lines(links[at]);
            let makers = if TRACES { self.makers[side].lines(links[at]) } else { &mut [] };
            if links.len() < FEWEST_LINKS_IN_LINES {
                let (offers, makers) = (L::lanes_mut(offers), L::lanes_mut(makers));
                for (upper, &length) in links[..at].iter().map(|&upper| usize::from(upper)).zip(to_upper) {
                    let (offer, known) = (from_lower[at].plus(length), offers[upper]);
                    offers[upper] = offer.least(known);
                    if TRACES {
                        makers[upper] = select_unpredictable(offer < known, maker, makers[upper]);
                    }
                }
                continue;
            }
            self.earlier.push(links[at - 1], to_upper[at - 1]);
            for (&number, line) in self.earlier.numbers.iter().zip(&self.earlier.lines) {
                let (offer, known) =
                    (L::add(from_lower[at].splat(simd), L::load(simd, line)), L::load(simd, &offers[number]));
                L::store(known.min(offer), &mut offers[number]);
                if TRACES {
                    let made_by =
                        offer.simd_lt(known).select(maker.splat(simd), L::load(simd, &makers[number]));
                    L::store(made_by, &mut makers[number]);
                }
            }
        }
    }
}
