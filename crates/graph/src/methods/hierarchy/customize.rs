//! Gives the links of a tree their lengths, and finds those that no shortest path needs
//! (Dibbelt, Strasser and Wagner, 2016).
//!
//! Going up, a link takes the shortest way through vertices below its ends: each pair of a vertex's
//! links offers one to the link between their other ends. Going down, the same triangles give the true
//! distance between the ends of each link, and a link that a way through a higher vertex beats is dropped.
//!
//! The links among the ancestors of the vertex at hand lie in a table by their two depths, so a
//! triangle takes no search. The time is that of the triangles; 8 bytes per link and direction.

use fearless_simd::dispatch;

use super::{Lengths, Links, Tree};
use crate::methods::Distance;
use crate::{Control, Metric, NONE, Result, ShortDigraph, memory};

/// The lengths of a link: up and down, or one for both.
type Sides<const N: usize> = [f64; N];

#[inline(always)]
fn turned<const N: usize>(sides: Sides<N>) -> Sides<N> {
    std::array::from_fn(|side| sides[N - 1 - side])
}

/// Lowers `known` to `first + second` wherever that is shorter.
#[inline(always)]
fn offer<const N: usize>(known: &mut Sides<N>, first: Sides<N>, second: Sides<N>) {
    *known = std::array::from_fn(|side| (first[side] + second[side]).least(known[side]));
}

/// An entry for each pair of depths.
struct Table<T>(Vec<T>);

impl<T: Copy> Table<T> {
    fn new(tree: &Tree, value: T) -> Result<Self> {
        Ok(Self(memory::filled(tree.height * tree.height.saturating_sub(1) / 2, value)?))
    }

    /// The entries of the links from `depth`, by the depth that they lead to.
    #[inline(always)]
    fn row(&mut self, depth: u16) -> &mut [T] {
        let depth = usize::from(depth);
        &mut self.0[depth * depth.saturating_sub(1) / 2..][..depth]
    }
}

pub(crate) fn customize(
    tree: &Tree,
    graph: &ShortDigraph,
    metric: Metric,
    control: &Control,
) -> Result<Lengths> {
    let weights = (metric == Metric::Weights).then(|| graph.require_lengths()).transpose()?;
    // Two links can stand in for each other if a step between them can count for nothing.
    let drops_ties = weights.is_none_or(|weights| weights.exact && !weights.has_zero);
    let (sides, mut longest) = match graph.is_directed() {
        true => both_passes::<2>(tree, graph, metric, drops_ties, control)?,
        false => both_passes::<1>(tree, graph, metric, drops_ties, control)?,
    };
    let largest_tree = tree.roots.windows(2).map(|ends| ends[1] - ends[0]).max().unwrap_or(1);
    longest = longest.min(weights.map_or(f64::from(largest_tree - 1), |weights| weights.longest_path));
    Lengths::narrowest(sides, longest, weights.is_none_or(|weights| weights.whole))
}

/// The links that are kept on each side, and a bound on every finite distance.
fn both_passes<const N: usize>(
    tree: &Tree,
    graph: &ShortDigraph,
    metric: Metric,
    drops_ties: bool,
    control: &Control,
) -> Result<(Vec<Links<f64>>, f64)> {
    let mut lengths = lengths_of_arcs::<N>(tree, graph, metric, control)?;
    let mut table = Table::new(tree, [f64::FAR; N])?;
    dispatch!(control.simd(), _ => go_up(tree, &mut lengths, &mut table, control))?;
    dispatch!(control.simd(), _ => go_down(tree, &lengths, &mut table, drops_ties, control))
}

/// For each link, the lightest arc between its ends.
fn lengths_of_arcs<const N: usize>(
    tree: &Tree,
    graph: &ShortDigraph,
    metric: Metric,
    control: &Control,
) -> Result<Vec<Sides<N>>> {
    let (star, mut lengths) = (graph.forward(), memory::filled(tree.links.len(), [f64::FAR; N])?);
    for (u, &from) in graph.vertices().zip(&tree.positions).filter(|&(_, &position)| position != NONE) {
        control.check_at(u as usize)?;
        for (arc, &v) in star.arcs(u).zip(star.row(u)) {
            let to = tree.positions[v as usize];
            let side = usize::from(to > from);
            if to != from && side < N {
                let span = tree.span(from.max(to) as usize);
                let depth = tree.depths[from.min(to) as usize];
                let link = span.start + tree.links[span].partition_point(|&other| other < depth);
                // Adding 0 turns -0 into 0.
                let length = if metric == Metric::Hops { 1.0 } else { star.weight(arc) + 0.0 };
                lengths[link][side] = length.least(lengths[link][side]);
            }
        }
    }
    Ok(lengths)
}

#[inline(always)]
fn go_up<const N: usize>(
    tree: &Tree,
    lengths: &mut [Sides<N>],
    table: &mut Table<Sides<N>>,
    control: &Control,
) -> Result<()> {
    for position in (0..tree.order()).rev() {
        control.check()?;
        let (links, own) = (&tree.links[tree.span(position)], &mut lengths[tree.span(position)]);
        let offers = table.row(tree.depths[position]);
        for (length, &link) in own.iter_mut().zip(links) {
            offer(length, std::mem::replace(&mut offers[usize::from(link)], [f64::FAR; N]), [0.0; N]);
        }
        for (at, &lower) in links.iter().enumerate().skip(1) {
            let (row, from_lower) = (table.row(lower), turned(own[at]));
            for (&upper, &to_upper) in links[..at].iter().zip(&own[..at]) {
                offer(&mut row[usize::from(upper)], from_lower, to_upper);
            }
        }
    }
    Ok(())
}

#[inline(always)]
fn go_down<const N: usize>(
    tree: &Tree,
    lengths: &[Sides<N>],
    table: &mut Table<Sides<N>>,
    drops_ties: bool,
    control: &Control,
) -> Result<(Vec<Links<f64>>, f64)> {
    let mut kept = (0..N).map(|_| Links::new(tree.order())).collect::<Result<Vec<_>>>()?;
    // By depth: the longest way along kept links from that ancestor upwards, and from above to it.
    let (mut longest_ways, mut longest) = (memory::filled(tree.height, [0.0; N])?, [0.0; N]);
    let mut detours = memory::filled(tree.height, [f64::FAR; N])?;
    for position in 0..tree.order() {
        control.check()?;
        let (links, own) = (&tree.links[tree.span(position)], &lengths[tree.span(position)]);
        for (at, &lower) in links.iter().enumerate() {
            let (row, mut to_lower) = (table.row(lower), [f64::FAR; N]);
            for ((&upper, &to_upper), detour) in links[..at].iter().zip(&own[..at]).zip(&mut detours[..at]) {
                let between = row[usize::from(upper)];
                offer(detour, own[at], between);
                offer(&mut to_lower, to_upper, turned(between));
            }
            detours[at] = to_lower;
        }
        let (depth, mut longest_way) = (tree.depths[position], [0.0; N]);
        let distances = table.row(depth);
        for (side, kept) in kept.iter_mut().enumerate() {
            for ((&link, length), detour) in links.iter().zip(own).zip(&detours) {
                let (length, detour) = (length[side], detour[side]);
                distances[usize::from(link)][side] = length.least(detour);
                if length < detour || (length == detour && !drops_ties && length < f64::FAR) {
                    kept.push(link, length)?;
                    longest_way[side] =
                        (length + longest_ways[usize::from(link)][side]).greatest(longest_way[side]);
                }
            }
            kept.end_vertex();
            longest[side] = longest_way[side].greatest(longest[side]);
        }
        longest_ways[usize::from(depth)] = longest_way;
    }
    Ok((kept, longest[0] + longest[N - 1]))
}
