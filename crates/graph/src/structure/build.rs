//! Builds a graph from columns of edges, in any order.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use fearless_simd::dispatch;

use super::sort::{Arcs, check_arc_count, sort, sort_weighted};
use super::weights::{WeightCheck, check_weights};
use super::{MAX_COUNT, ShortDigraph};
use crate::{Control, Result, refuse};

/// Edges as columns: edge `i` leads from `sources[i]` to `targets[i]`.
#[derive(Clone, Copy, Debug, Default)]
pub struct EdgeList<'a> {
    /// The number of vertices; by default one more than the highest index.
    pub order: Option<usize>,
    pub directed: bool,
    pub sources: &'a [u32],
    pub targets: &'a [u32],
    pub weights: Option<&'a [f64]>,
    /// A claim that `sources` ascends. It is checked. Input in order is quicker to build, claimed or not.
    pub sorted: bool,
}

pub(super) fn check_order(order: usize) -> Result<()> {
    if order > MAX_COUNT {
        refuse!(TooLarge, "the graph would have {order} vertices; the limit is {MAX_COUNT}");
    }
    Ok(())
}

/// Refuses the first entry of the column `name` that is not below `order`.
pub(super) fn check_indices(name: &str, column: &[u32], order: usize) -> Result<()> {
    if let Some(at) = column.iter().position(|&v| v as usize >= order) {
        refuse!(InvalidArgument, "{name}[{at}] is {}, but the graph has {order} vertices", column[at]);
    }
    Ok(())
}

impl EdgeList<'_> {
    /// Checks all but the values of the weights, and returns the order of their graph.
    pub(super) fn check_ends(&self, control: &Control) -> Result<usize> {
        const SLICE: usize = 1 << 18;
        let Self { sources, targets, weights, .. } = *self;
        let count = sources.len();
        if targets.len() != count {
            refuse!(InvalidArgument, "sources has {count} entries, but targets has {}", targets.len());
        }
        if weights.is_some_and(|weights| weights.len() != count) {
            check_weights(weights, count)?;
        }
        check_arc_count(count)?;
        let highest = AtomicU32::new(0);
        control.each(count as u64, (0..count).step_by(SLICE), |start| {
            let slice = start..count.min(start + SLICE);
            let ends = sources[slice.clone()].iter().zip(&targets[slice]);
            highest.fetch_max(
                dispatch!(control.simd(), _ => ends.fold(0, |high, (&u, &v)| high.max(u.max(v)))),
                Relaxed,
            );
            Ok(())
        })?;
        let needed = if count == 0 { 0 } else { highest.into_inner() as usize + 1 };
        let order = self.order.unwrap_or(needed);
        check_order(order)?;
        if needed > order {
            check_indices("sources", sources, order)?;
            check_indices("targets", targets, order)?;
        }
        if self.sorted && !sources.is_sorted() {
            let at = 1 + sources.windows(2).take_while(|pair| pair[0] <= pair[1]).count();
            refuse!(
                InvalidArgument,
                "`sorted` is true, but the source at position {at} comes before the one at {}; \
                 sort the edges by source, or leave `sorted` out",
                at - 1
            );
        }
        Ok(order)
    }

    /// For each edge index of the finished graph, the position of that edge in the columns.
    pub fn origins(&self, control: &Control) -> Result<Vec<u32>> {
        let (order, position) = (self.check_ends(control)?, |item| item as u32);
        let rows = match self.directed {
            true => sort(order, &Once::<true>(self), position, control)?,
            false => sort(order, &Once::<false>(self), position, control)?,
        };
        Ok(rows.payloads)
    }
}

/// One arc per edge; that of an undirected edge leaves its lower end.
struct Once<'a, const DIRECTED: bool>(&'a EdgeList<'a>);

impl<const DIRECTED: bool> Arcs for Once<'_, DIRECTED> {
    fn items(&self) -> usize {
        self.0.sources.len()
    }

    #[inline(always)]
    fn each(&self, items: Range<usize>, mut visit: impl FnMut(u32, u32, usize)) {
        let ends = self.0.sources[items.clone()].iter().zip(&self.0.targets[items.clone()]);
        for (item, (&u, &v)) in items.zip(ends) {
            let (u, v) = if DIRECTED { (u, v) } else { (u.min(v), u.max(v)) };
            visit(u, v, item);
        }
    }

    #[inline(always)]
    fn each_source(&self, items: Range<usize>, mut visit: impl FnMut(u32)) {
        let (sources, targets) = (&self.0.sources[items.clone()], &self.0.targets[items]);
        (0..sources.len())
            .for_each(|at| visit(if DIRECTED { sources[at] } else { sources[at].min(targets[at]) }));
    }
}

/// Two arcs per edge, and one per loop.
struct BothWays<'a>(Once<'a, false>);

impl Arcs for BothWays<'_> {
    fn items(&self) -> usize {
        self.0.items()
    }

    #[inline(always)]
    fn each(&self, items: Range<usize>, mut visit: impl FnMut(u32, u32, usize)) {
        self.0.each(items, |u, v, item| {
            visit(u, v, item);
            if u != v {
                visit(v, u, item);
            }
        });
    }
}

impl ShortDigraph {
    /// Builds a graph by counting sort.
    ///
    /// ```
    /// # use short_digraph_core::{Control, EdgeList, ShortDigraph};
    /// let edges = EdgeList { sources: &[2, 0], targets: &[1, 1], ..EdgeList::default() };
    /// let graph = ShortDigraph::from_edges(&edges, &Control::default()).unwrap();
    /// assert_eq!(graph.forward().row(1), [0, 2]);
    /// ```
    pub fn from_edges(edges: &EdgeList<'_>, control: &Control) -> Result<Self> {
        Self::from_checked_edges(edges, check_weights, control)
    }

    /// `check` has the last word on weights that are not all finite.
    pub(super) fn from_checked_edges(
        edges: &EdgeList<'_>,
        check: WeightCheck,
        control: &Control,
    ) -> Result<Self> {
        let order = edges.check_ends(control)?;
        // Weights are checked as they are moved, which saves reading them twice.
        let finite = &AtomicBool::new(true);
        let weights = edges.weights.map(|weights| {
            move |item: usize| {
                if !weights[item].is_finite() {
                    finite.store(false, Relaxed);
                }
                weights[item]
            }
        });
        let star = match edges.directed {
            true => sort_weighted(order, &Once::<true>(edges), weights, control)?,
            false => sort_weighted(order, &BothWays(Once(edges)), weights, control)?,
        };
        if !finite.load(Relaxed) {
            check(edges.weights, edges.sources.len())?;
        }
        Ok(Self::new(star, edges.directed, edges.sources.len()))
    }
}
