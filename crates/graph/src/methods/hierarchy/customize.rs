//! Gives the links of a tree their lengths, and finds those that no shortest path needs
//! (Dibbelt, Strasser and Wagner, 2016).
//!
//! Going up, a link takes the shortest way through vertices below its ends: each triangle offers one to
//! its upper link. Going down, the same triangles give the true distance between the ends of each link,
//! and a link that a way through a higher vertex beats is dropped.
//!
//! A link has two *sides*, its lengths upwards and downwards; where those are equal throughout, one
//! serves for both. The time is that of the triangles.

use std::hint::select_unpredictable;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::detours::Detours;
use super::shortcuts::TreeLink;
use super::triangles::{FEWEST_LINKS_IN_LINES, SparseRow, Table};
use super::{Lengths, Links, Shortcuts, Tree};
use crate::methods::Distance;
use crate::methods::line::Length;
use crate::{Control, Metric, NONE, Result, ShortDigraph, memory};

/// `unpacks` adds the shortcuts, which paths need.
pub(crate) fn customize(
    tree: &Tree,
    graph: &ShortDigraph,
    metric: Metric,
    unpacks: bool,
    control: &Control,
) -> Result<Lengths> {
    let weights = (metric == Metric::Weights).then(|| graph.require_lengths()).transpose()?;
    let largest_tree = tree.roots.windows(2).map(|ends| ends[1] - ends[0]).max().unwrap_or(1);
    let longest = weights.map_or(f64::from(largest_tree - 1), |weights| weights.longest_path);
    let are_whole = weights.is_none_or(|weights| weights.whole);
    // Two links can stand in for each other if a step between them can count for nothing.
    let drops_ties = weights.is_none_or(|weights| weights.exact && weights.lightest > 0.0);
    let customizer = Customizer { tree, graph, metric, longest, are_whole, drops_ties, unpacks, control };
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
    unpacks: bool,
    control: &'a Control,
}

/// The links that shortest paths need.
struct Kept<L> {
    sides: Vec<Links<L>>,
    /// Which link of the tree each is, if they are to be unpacked.
    origins: Vec<Vec<TreeLink>>,
    /// No finite distance is above this.
    longest: f64,
}

impl Customizer<'_> {
    fn run<L: Length>(&self) -> Result<Lengths> {
        let (tree, simd) = (self.tree, self.control.simd());
        let mut sides = self.lengths_of_arcs::<L>()?;
        let mut tables = sides.iter().map(|_| Table::new(tree)).collect::<Result<Vec<_>>>()?;
        let middles = match self.unpacks {
            true => dispatch!(simd, simd => self.go_up::<_, L, true>(simd, &mut sides, &mut tables))?,
            false => dispatch!(simd, simd => self.go_up::<_, L, false>(simd, &mut sides, &mut tables))?,
        };
        let Kept { sides: kept, origins, longest } =
            dispatch!(simd, simd => self.go_down(simd, &sides, &mut tables))?;
        drop((sides, tables));
        let mut lengths = Lengths::narrowest(tree, kept, longest.min(self.longest), self.are_whole)?;
        lengths.shortcuts =
            self.unpacks.then(|| Shortcuts::new(tree, &middles, &origins, self.control)).transpose()?;
        Ok(lengths)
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

    /// If `TRACES`, it returns for each side of each link the position of its middle, or [`NONE`].
    #[inline(always)]
    fn go_up<S: Simd, L: Length, const TRACES: bool>(
        &self,
        simd: S,
        sides: &mut [Vec<L>],
        tables: &mut [Table<L>],
    ) -> Result<Vec<Vec<u32>>> {
        let (tree, mut earlier, traced) =
            (self.tree, SparseRow::default(), 0..if TRACES { sides.len() } else { 0 });
        let mut middles =
            traced.clone().map(|_| memory::zeroed(tree.links.len())).collect::<Result<Vec<_>>>()?;
        // The position that made each offer in `tables`.
        let mut makers = traced.map(|_| Table::<L>::new(tree)).collect::<Result<Vec<_>>>()?;
        for position in (0..tree.order()).rev() {
            self.control.check()?;
            let (span, depth) = (tree.span(position), tree.depths[position]);
            let (links, maker) = (&tree.links[span.clone()], L::from_whole(position as u32));
            for (side, (lengths, table)) in sides.iter_mut().zip(&mut *tables).enumerate() {
                let offers = table.row(depth);
                if TRACES {
                    let (made_by, own) = (makers[side].row(depth), &lengths[span.clone()]);
                    for ((middle, &link), &length) in
                        middles[side][span.clone()].iter_mut().zip(links).zip(own)
                    {
                        *middle = select_unpredictable(
                            offers[usize::from(link)] < length,
                            made_by[usize::from(link)].to_whole(),
                            NONE,
                        );
                    }
                }
                for (length, &link) in lengths[span.clone()].iter_mut().zip(links) {
                    *length = length.least(std::mem::replace(&mut offers[usize::from(link)], L::FAR));
                }
            }
            // On its upward side, the upper link is offered the way down to this vertex and up again.
            for (side, table) in tables.iter_mut().enumerate() {
                let (own, opposite) =
                    (&sides[side][span.clone()], &sides[sides.len() - 1 - side][span.clone()]);
                earlier.clear();
                for at in 1..links.len() {
                    let (row, made_by) = (
                        table.lines(links[at]),
                        if TRACES { makers[side].lines(links[at]) } else { &mut [] },
                    );
                    if links.len() < FEWEST_LINKS_IN_LINES {
                        let (row, made_by) = (L::lanes_mut(row), L::lanes_mut(made_by));
                        for (upper, &length) in links[..at].iter().map(|&upper| usize::from(upper)).zip(own) {
                            let (offered, known) = (opposite[at].plus(length), row[upper]);
                            row[upper] = offered.least(known);
                            if TRACES {
                                made_by[upper] = select_unpredictable(offered < known, maker, made_by[upper]);
                            }
                        }
                        continue;
                    }
                    earlier.push(links[at - 1], own[at - 1]);
                    for (&number, line) in earlier.numbers.iter().zip(&earlier.lines) {
                        let (offered, known) = (
                            L::add(opposite[at].splat(simd), L::load(simd, line)),
                            L::load(simd, &row[number]),
                        );
                        L::store(known.min(offered), &mut row[number]);
                        if TRACES {
                            L::store(
                                offered
                                    .simd_lt(known)
                                    .select(maker.splat(simd), L::load(simd, &made_by[number])),
                                &mut made_by[number],
                            );
                        }
                    }
                }
            }
        }
        Ok(middles)
    }

    #[inline(always)]
    fn go_down<S: Simd, L: Length>(
        &self,
        simd: S,
        sides: &[Vec<L>],
        tables: &mut [Table<L>],
    ) -> Result<Kept<L>> {
        let (tree, mut detours) = (self.tree, Detours::new(self.tree)?);
        let mut kept = sides.iter().map(|_| Links::new(tree.order())).collect::<Result<Vec<_>>>()?;
        let mut origins = vec![Vec::new(); sides.len()];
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
                for (((&link, &length), &detour), index) in
                    links.iter().zip(own).zip(detours).zip(span.start as u32..)
                {
                    distances[usize::from(link)] = length.least(detour);
                    if length < detour || (length == detour && !self.drops_ties && length != L::FAR) {
                        kept.push(link, length)?;
                        if self.unpacks {
                            memory::push(&mut origins[side], (position as u32, index))?;
                        }
                        longest_way =
                            (length.into() + longest_ways[usize::from(link)][side]).greatest(longest_way);
                    }
                }
                kept.end_vertex();
                (longest_ways[usize::from(depth)][side], longest[side]) =
                    (longest_way, longest_way.greatest(longest[side]));
            }
        }
        Ok(Kept { sides: kept, origins, longest: longest[0] + longest[sides.len() - 1] })
    }
}
