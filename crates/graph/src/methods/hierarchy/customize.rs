//! Gives the links of a tree their lengths, and keeps those that shortest paths need (Dibbelt, Strasser
//! and Wagner, 2016). It takes one pass up over the triangles, in `lower.rs`, and one down, in `prune.rs`.
//!
//! A link has two *sides*, its lengths upwards and downwards; where those are equal throughout, one
//! serves for both. Each pass cuts the positions in two halves, for two threads. The cut depends on the
//! tree alone, and so does the result: a snapshot holds it, and any change to it needs a new format version.

use std::hint::select_unpredictable;

use super::lower::Lower;
use super::prune::{Kept, Pruner};
use super::{Lengths, Shortcuts, Tree};
use crate::methods::Distance;
use crate::methods::line::Length;
use crate::runtime::ByteLength;
use crate::{Control, Metric, NONE, Result, ShortDigraph, memory};

/// A smaller tree is not cut.
const FEWEST_TO_CUT: usize = 1024;

/// For each arc of a graph, twice the index of the link between its ends, plus 1 if it leads down. It
/// is [`NONE`] for a loop, and outside the tree.
pub(crate) struct ArcLinks(Vec<u32>);

impl ArcLinks {
    pub fn new(tree: &Tree, graph: &ShortDigraph, control: &Control) -> Result<Self> {
        /// The rows that a thread takes at a time.
        const ROWS: usize = 1 << 12;
        let (star, mut links) = (graph.forward(), memory::zeroed(graph.arc_count())?);
        let mut rest = &mut links[..];
        let tasks = (0..graph.order()).step_by(ROWS).map(|first| {
            let rows = first..graph.order().min(first + ROWS);
            let arcs = (star.offsets()[rows.end] - star.offsets()[first]) as usize;
            (rows, rest.split_off_mut(..arcs).expect("the rows cover the arcs"))
        });
        control.each(graph.work(4), tasks, |(rows, links)| {
            let mut links = links.iter_mut();
            for (u, from) in rows.map(|u| (u as u32, tree.positions[u])) {
                for (to, link) in star.row(u).iter().map(|&v| tree.positions[v as usize]).zip(&mut links) {
                    let between = || tree.link(from.max(to), tree.depths[from.min(to) as usize]) as u32;
                    *link = if to == from { NONE } else { 2 * between() + u32::from(to > from) };
                }
            }
            Ok(())
        })?;
        Ok(Self(links))
    }
}

impl ByteLength for ArcLinks {
    fn byte_length(&self) -> usize {
        4 * self.0.len()
    }
}

/// What the lengths are to be worked out for.
#[derive(Clone, Copy)]
pub(crate) struct Customizer<'a> {
    pub tree: &'a Tree,
    pub arc_links: &'a ArcLinks,
    pub graph: &'a ShortDigraph,
    pub metric: Metric,
    /// Whether to add the shortcuts, which paths need.
    pub unpacks: bool,
    pub control: &'a Control,
}

impl Customizer<'_> {
    pub fn run(&self) -> Result<Lengths> {
        let weights = (self.metric == Metric::Weights).then(|| self.graph.require_lengths()).transpose()?;
        let largest_tree = self.tree.roots.windows(2).map(|ends| ends[1] - ends[0]).max().unwrap_or(1);
        let longest = weights.map_or(f64::from(largest_tree - 1), |weights| weights.longest_path);
        let are_whole = weights.is_none_or(|weights| weights.whole);
        // Two links can stand in for each other if a step between them can count for nothing.
        let drops_ties = weights.is_none_or(|weights| weights.exact && weights.lightest > 0.0);
        let run =
            if are_whole && longest < u32::FAR.into() { Self::run_in::<u32> } else { Self::run_in::<f64> };
        run(self, longest, are_whole, drops_ties)
    }

    fn run_in<L: Length>(&self, longest: f64, are_whole: bool, drops_ties: bool) -> Result<Lengths> {
        let Self { tree, unpacks, control, .. } = *self;
        let (mut lengths, cut) = (self.lengths_of_arcs::<L>()?, self.cut());
        let (above_cut, work) = (&self.ancestors(cut), 16 * (tree.order() + tree.links.len()) as u64);
        let work = if cut < tree.order() { work } else { 0 };
        let middles = Lower::both_halves(tree, &mut lengths, (cut, above_cut), unpacks, work, control)?;
        let half = |above: &[usize], positions| {
            let kept = Pruner::new(tree, &lengths, drops_ties, unpacks)?.run(above, positions, control)?;
            let shortcuts =
                unpacks.then(|| Shortcuts::new(tree, &middles, &kept.origins, control)).transpose()?;
            Ok((Kept { origins: Vec::new(), ..kept }, shortcuts))
        };
        let (first, second) =
            control.join(work, || half(&[], 0..cut), || half(above_cut, cut..tree.order()))?;
        drop((lengths, middles));
        let longest = longest.min(first.0.longest_with(&second.0));
        let links = || Lengths::narrowest(tree, [&first.0.sides, &second.0.sides], longest, are_whole);
        let shortcuts = || {
            first
                .1
                .as_ref()
                .zip(second.1.as_ref())
                .map(|(first, second)| first.followed_by(second))
                .transpose()
        };
        let (lengths, shortcuts) = control.join(work / 8, links, shortcuts)?;
        Ok(Lengths { shortcuts, ..lengths })
    }

    /// The first position of the second half.
    fn cut(&self) -> usize {
        let tree = self.tree;
        let work_before = |position: usize| tree.starts[position] as usize + position;
        let is_cut = |&position: &usize| 2 * work_before(position) >= work_before(tree.order());
        (0..tree.order())
            .step_by(64)
            .find(is_cut)
            .filter(|_| tree.order() >= FEWEST_TO_CUT)
            .unwrap_or(tree.order())
    }

    /// Those of `position`, by depth.
    fn ancestors(&self, position: usize) -> Vec<usize> {
        let parent = |&position: &usize| {
            self.tree.parents.get(position).filter(|&&up| up != NONE).map(|&up| up as usize)
        };
        let mut ancestors: Vec<usize> = std::iter::successors(parent(&position), parent).collect();
        ancestors.reverse();
        ancestors
    }

    /// For each side of each link, the lightest arc between its ends.
    fn lengths_of_arcs<L: Length>(&self) -> Result<Vec<Vec<L>>> {
        let weights = self.graph.forward().weights().filter(|_| self.metric == Metric::Weights);
        let (count, arcs) = (self.tree.links.len(), &self.arc_links.0);
        let side = |side: u32| {
            // Arcs of the other side go to a spare entry at the end.
            let mut lengths = memory::filled(count + 1, L::FAR)?;
            for (arc, &link) in arcs.iter().enumerate() {
                self.control.check_at(arc)?;
                // Adding 0 turns -0 into 0.
                let length = weights.map_or(L::from_whole(1), |weights| L::from_real(weights[arc] + 0.0));
                let known =
                    &mut lengths[select_unpredictable(link % 2 == side, link as usize / 2, count).min(count)];
                *known = length.least(*known);
            }
            lengths.pop();
            Ok(lengths)
        };
        if !self.graph.is_directed() {
            return Ok(vec![side(0)?]);
        }
        let (up, down) = self.control.join(self.graph.work(2), || side(0), || side(1))?;
        Ok(if up == down { vec![up] } else { vec![up, down] })
    }
}
