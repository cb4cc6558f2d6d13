//! Gives the links of a tree their lengths, and finds those that no shortest path needs
//! (Dibbelt, Strasser and Wagner, 2016).
//!
//! Going up, a link takes the shortest way through vertices below its ends: each triangle offers one to
//! its upper link. Going down, the same triangles give the true distance between the ends of each link,
//! and a link that a way through a higher vertex beats is dropped.
//!
//! A link has two *sides*, its lengths upwards and downwards; where those are equal throughout, one
//! serves for both. The time is that of the triangles.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::triangles::{FEWEST_LINKS_IN_LINES, SparseRow, Table};
use super::{Lengths, Links, Tree};
use crate::methods::Distance;
use crate::methods::line::{Length, Line};
use crate::{Control, Metric, NONE, Result, ShortDigraph, memory};

pub(crate) fn customize(
    tree: &Tree,
    graph: &ShortDigraph,
    metric: Metric,
    control: &Control,
) -> Result<Lengths> {
    let weights = (metric == Metric::Weights).then(|| graph.require_lengths()).transpose()?;
    let largest_tree = tree.roots.windows(2).map(|ends| ends[1] - ends[0]).max().unwrap_or(1);
    let longest = weights.map_or(f64::from(largest_tree - 1), |weights| weights.longest_path);
    let are_whole = weights.is_none_or(|weights| weights.whole);
    // Two links can stand in for each other if a step between them can count for nothing.
    let drops_ties = weights.is_none_or(|weights| weights.exact && !weights.has_zero);
    let customizer = Customizer { tree, graph, metric, longest, are_whole, drops_ties, control };
    if are_whole && longest < u32::FAR.into() { customizer.run::<u32>() } else { customizer.run::<f64>() }
}

struct Customizer<'a> {
    tree: &'a Tree,
    graph: &'a ShortDigraph,
    metric: Metric,
    /// No path is longer.
    longest: f64,
    are_whole: bool,
    /// Whether a link is dropped when another way is only as short.
    drops_ties: bool,
    control: &'a Control,
}

impl Customizer<'_> {
    fn run<L: Length>(&self) -> Result<Lengths> {
        let mut sides = self.lengths_of_arcs::<L>()?;
        let mut tables = sides.iter().map(|_| Table::new(self.tree)).collect::<Result<Vec<_>>>()?;
        dispatch!(self.control.simd(), simd => self.go_up(simd, &mut sides, &mut tables))?;
        let (kept, longest) =
            dispatch!(self.control.simd(), simd => self.go_down(simd, &sides, &mut tables))?;
        drop((sides, tables));
        Lengths::narrowest(kept, longest.min(self.longest), self.are_whole)
    }

    /// For each side of each link, the lightest arc between its ends.
    fn lengths_of_arcs<L: Length>(&self) -> Result<Vec<Vec<L>>> {
        let (tree, star) = (self.tree, self.graph.forward());
        let sides =
            (0..1 + usize::from(self.graph.is_directed())).map(|_| memory::filled(tree.links.len(), L::FAR));
        let mut sides = sides.collect::<Result<Vec<_>>>()?;
        for (u, &from) in
            self.graph.vertices().zip(&tree.positions).filter(|&(_, &position)| position != NONE)
        {
            self.control.check_at(u as usize)?;
            for (arc, &v) in star.arcs(u).zip(star.row(u)) {
                let to = tree.positions[v as usize];
                if let Some(lengths) = sides.get_mut(usize::from(to > from)).filter(|_| to != from) {
                    let link = tree.link(from.max(to), tree.depths[from.min(to) as usize]);
                    // Adding 0 turns -0 into 0.
                    let length = if self.metric == Metric::Hops {
                        L::from_whole(1)
                    } else {
                        L::from_real(star.weight(arc) + 0.0)
                    };
                    lengths[link] = length.least(lengths[link]);
                }
            }
        }
        sides.dedup();
        Ok(sides)
    }

    #[inline(always)]
    fn go_up<S: Simd, L: Length>(
        &self,
        simd: S,
        sides: &mut [Vec<L>],
        tables: &mut [Table<L>],
    ) -> Result<()> {
        let (tree, mut earlier) = (self.tree, SparseRow::default());
        for position in (0..tree.order()).rev() {
            self.control.check()?;
            let (span, depth) = (tree.span(position), tree.depths[position]);
            let links = &tree.links[span.clone()];
            for (lengths, table) in sides.iter_mut().zip(&mut *tables) {
                let offers = table.row(depth);
                for (length, &link) in lengths[span.clone()].iter_mut().zip(links) {
                    *length = length.least(std::mem::replace(&mut offers[usize::from(link)], L::FAR));
                }
            }
            // On its upward side, the upper link is offered the way down to this vertex and up again.
            for ((own, opposite), table) in sides.iter().zip(sides.iter().rev()).zip(&mut *tables) {
                let (own, opposite) = (&own[span.clone()], &opposite[span.clone()]);
                if links.len() < FEWEST_LINKS_IN_LINES {
                    for at in 1..links.len() {
                        let row = table.row(links[at]);
                        for (&upper, &length) in links[..at].iter().zip(own) {
                            row[usize::from(upper)] =
                                opposite[at].plus(length).least(row[usize::from(upper)]);
                        }
                    }
                    continue;
                }
                earlier.clear();
                for at in 1..links.len() {
                    earlier.push(links[at - 1], own[at - 1]);
                    let (row, first) = (table.lines(links[at]), opposite[at].splat(simd));
                    for (&number, line) in earlier.numbers.iter().zip(&earlier.lines) {
                        L::store(
                            L::load(simd, &row[number]).min(L::add(first, L::load(simd, line))),
                            &mut row[number],
                        );
                    }
                }
            }
        }
        Ok(())
    }

    /// The links that are kept on each side, and a bound on every finite distance.
    #[inline(always)]
    fn go_down<S: Simd, L: Length>(
        &self,
        simd: S,
        sides: &[Vec<L>],
        tables: &mut [Table<L>],
    ) -> Result<(Vec<Links<L>>, f64)> {
        let (tree, mut detours) = (self.tree, Detours::new(self.tree)?);
        let mut kept = sides.iter().map(|_| Links::new(tree.order())).collect::<Result<Vec<_>>>()?;
        // By side and depth: the longest way along kept links between that ancestor and one above it.
        let (mut longest_ways, mut longest) = (memory::filled(tree.height, [0.0; 2])?, [0.0; 2]);
        for position in 0..tree.order() {
            self.control.check()?;
            let (span, depth) = (tree.span(position), tree.depths[position]);
            let links = &tree.links[span.clone()];
            for (side, (lengths, kept)) in sides.iter().zip(&mut kept).enumerate() {
                let own = &lengths[span.clone()];
                let detours = detours.find(simd, links, own, &tables[side], &tables[sides.len() - 1 - side]);
                let (distances, mut longest_way) = (tables[side].row(depth), 0.0);
                for ((&link, &length), &detour) in links.iter().zip(own).zip(detours) {
                    distances[usize::from(link)] = length.least(detour);
                    if length < detour || (length == detour && !self.drops_ties && length != L::FAR) {
                        kept.push(link, length)?;
                        longest_way =
                            (length.into() + longest_ways[usize::from(link)][side]).greatest(longest_way);
                    }
                }
                kept.end_vertex();
                (longest_ways[usize::from(depth)][side], longest[side]) =
                    (longest_way, longest_way.greatest(longest[side]));
            }
        }
        Ok((kept, longest[0] + longest[sides.len() - 1]))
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
