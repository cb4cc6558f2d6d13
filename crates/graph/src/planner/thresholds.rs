//! Where the planner draws its lines, other than by comparing costs. Times are from `npm run bench -- planner`.

use crate::ShortDigraph;
use crate::connectivity::{Component, Tour};
use crate::methods::reduce::Fold;

/// The tour takes 1 to 3 plain searches, and no method gains before about 12.
pub(super) const SEARCHES_WORTH_A_TOUR: usize = 16;

/// The same for a graph whose tour has been made: the cheapest batch takes about 3 searches.
pub(super) const SEARCHES_WORTH_A_SURVEY: usize = 4;

/// A probe stops at one part in this many of the graph, and up to this many sources are probed. Two
/// that are stopped end the probing, so it costs at most half a search, and usually a sixteenth.
pub(super) const PROBE_SHARE: usize = 32;
pub(super) const PROBED_SOURCES: usize = 16;

/// Folding takes 3 to 6 plain searches. It may leave a forest with one search per tree, and saves up to
/// half of them elsewhere.
pub(super) fn searches_worth_folding(graph: &ShortDigraph) -> usize {
    if graph.size() < graph.order() { 8 } else { 64 }
}

/// To unfold harmonic centrality, each anchor keeps its count at every level. That is free on a shallow
/// graph, but makes a sweep 3 to 5 times as slow, so a deeper graph must lose most of its sources by it.
pub(super) fn most_levels_kept(graph: &ShortDigraph, fold: &Fold) -> usize {
    if fold.branches.len() > graph.order() / 4 * 3 { 512 } else { 40 }
}

/// Masses make counting by bit sets about twice as slow, which is made up for once a sixth of the vertices are gone.
pub(super) const VERTICES_PER_BRANCH_WORTH_CUTTING: usize = 6;

/// A component this small is searched from all its vertices in the time that it takes to weigh the methods.
pub(super) const SMALLEST_PLANNED_COMPONENT: usize = 24;

/// Whether half the vertices of a component lie more than 6 hops from where its tour starts. Social
/// graphs have 2 to 5, and the power grid 13. A deep component gets the band and batches grown as balls.
pub(super) fn is_deep(tour: &Tour, component: &Component) -> bool {
    tour.median_level(component) > 6
}

/// In a shallow component, a source this many levels beyond the median is batched apart. Until all of a
/// batch's sources have reached a vertex, the flood reads its whole row: one such source costs 7×.
pub(super) const OUTLYING_LEVELS: usize = 5;

/// The balls that are grown to estimate what all would cost.
pub(super) const SAMPLED_BALLS: usize = 5;

/// A ball sheds its first or last sources if their levels cost this many times their plain searches. A
/// ball's levels overstate its visits by up to 2×, and scattered sources are always sparse near the seed.
pub(super) const SHEDDING_MARGIN: f64 = 4.0;

/// By hops, a shallow component with more arcs per vertex than this is not tried for a hierarchy. Its
/// batches are the cheapest there are, and the failed try would add 10% on ca-CondMat.
pub(super) const MOST_SHALLOW_DEGREE: usize = 6;

/// An elimination is given up when the arcs left have grown to this multiple of those at the start.
pub(super) const MOST_GROWTH: f64 = 2.0;

/// It is also given up past this many links per vertex, which bounds its memory. Roads have 3 to 7.
pub(super) const MOST_LINKS_PER_VERTEX: usize = 64;

/// A table that is searched from its targets is made in blocks of about this many cells, or of
/// [`LEAST_BLOCK_ROWS`], and each is then copied into place.
pub(super) const BLOCK_CELLS: usize = 1 << 22;
pub(super) const LEAST_BLOCK_ROWS: usize = 1024;

/// The threads that are planned for when the choice must not depend on the machine.
pub(super) const ASSUMED_THREADS: usize = 2;
