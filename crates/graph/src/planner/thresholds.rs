//! Where the planner draws its lines, other than by comparing costs. Times are from `npm run bench -- planner`.

use super::costs::Costs;
use super::{Figure, Output, Request};
use crate::connectivity::{Component, Tour};
use crate::methods::hierarchy::{LANES, Lengths};
use crate::methods::reduce::Fold;
use crate::{Metric, ShortDigraph};

/// The least request that some preparation pays for.
#[derive(Clone, Copy)]
pub(super) struct Worth {
    pub sources: usize,
    /// How many times their plain searches must cover the graph, all together.
    pub whole_graphs: usize,
}

/// The tour takes as long as 1 to 2 plain searches, and no method gains before about 12 sources. With the
/// survey of many small components it takes 4, as two threads search those within their caches.
pub(super) const WORTH_A_TOUR: Worth = Worth { sources: 16, whole_graphs: 12 };

/// The same for a graph whose tour has been made: the cheapest batch takes about 3 searches.
pub(super) const WORTH_A_SURVEY: Worth = Worth { sources: 4, whole_graphs: 1 };

/// A probe stops at one part in 32 of the graph, and one source in 16 is probed, from 2 to 16 of them. Two
/// that are stopped end the probing, so it costs at most half a search, and usually a sixteenth.
pub(super) const PROBE_SHARE: usize = 32;

pub(super) fn probed_sources(count: usize) -> usize {
    (count / 16).clamp(2, 16)
}

/// Folding takes 3 to 6 plain searches. Totals then take one search per tree of a forest; elsewhere it saves
/// up to half the searches, and turns sources on long tails, which batch badly, into central ones.
pub(super) fn worth_folding(graph: &ShortDigraph, output: Output<'_>) -> Worth {
    let may_be_forest = graph.size() < graph.order();
    let searches = if may_be_forest && matches!(output, Output::Tally(Figure::Total)) { 8 } else { 40 };
    Worth { sources: searches, whole_graphs: searches }
}

/// Past the cache, folding takes as long as a batch of bit sets. Sources that are few beside the vertices seldom share an anchor.
pub(super) fn may_skip_folding(graph: &ShortDigraph, request: &Request<'_>) -> bool {
    request.metric == Metric::Hops
        && request.expected_sources() <= most_bare_sources(graph)
        && graph.size() > 2 * graph.order()
}

/// To unfold harmonic centrality, each anchor keeps its count at every level, which takes 2 KB per level and
/// thread. That costs the bit sets no time, but makes a sweep 3 to 5 times as slow, so a deep graph must
/// lose most of its sources by it.
pub(super) fn most_levels_kept(tour: &Tour, fold: &Fold) -> usize {
    let order = tour.order.len();
    let deep: usize = tour.components.iter().filter(|one| is_deep(tour, one)).map(Component::order).sum();
    if deep < order / 4 || fold.branches.len() > order / 4 * 3 { (order / 16).max(512) } else { 40 }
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

/// Whether the searches take longer than their reports, which only the thread that has a batch can write.
pub(super) fn has_small_reports(graph: &ShortDigraph, request: &Request<'_>) -> bool {
    matches!(request.output, Output::Tally(_))
        || request.targets().is_some_and(|targets| targets.len() < graph.order() / 16)
}

/// The sources that a shallow graph serves without a layout, before it gets one. On social graphs with many triangles, the
/// layout makes a batch 1.8 to 2.5 times as fast. It has paid for itself after 2 batches at 60,000 vertices, 4 at 150,000 and
/// 10 at 500,000. Without triangles it gains nothing at those sizes. Below them, 50 sources take 0.9 ms without a fold
/// and a layout at 12,000 vertices, and 2.2 ms with both; but on a sparse graph, such as roads with a hub, twice as long.
pub(super) fn most_bare_sources(graph: &ShortDigraph) -> usize {
    match graph.order() {
        order @ 65_536.. => order / 80,
        order @ 4096.. if graph.size() > 3 * order => 64,
        _ => 0,
    }
}

/// Without a layout every thick level passes over the whole graph, so the component should be most of it.
pub(super) fn suits_bare_sets(graph: &ShortDigraph, tour: &Tour, component: &Component) -> bool {
    component.order() > graph.order() / 2
        && component.arcs as usize > graph.arc_count() / 2
        && !is_deep(tour, component)
}

/// The balls that are grown to estimate what all would cost.
pub(super) const SAMPLED_BALLS: usize = 5;

/// A ball sheds its first or last sources if their levels cost this many times their plain searches. A
/// ball's levels overstate its visits by up to 2×, and scattered sources are always sparse near the seed.
pub(super) const SHEDDING_MARGIN: f64 = 4.0;

/// A shallow component with more than 6 arcs per vertex is not tried for a hierarchy. Its batches are
/// the cheapest there are, and the failed try would add 10% on ca-CondMat.
pub(super) fn is_hopeless(costs: &Costs<'_>) -> bool {
    !costs.is_deep && costs.arcs_per_vertex() > 6.0
}

/// The sources in a sweep. Half as many make fewer patterns but twice the passes. That pays where each lane
/// of a pattern takes a division, and the patterns take most of the time: on a cycle of 10,000 vertices, 80%.
pub(super) fn sweep_lanes(output: Output<'_>, sources: usize) -> usize {
    if matches!(output, Output::Tally(Figure::Reciprocals)) && sources < 20_000 { LANES / 2 } else { LANES }
}

/// A hierarchy is begun only if it would save this many times the least that it could cost, and is then
/// carried on until it looks to cost this many times what it saves. Near the line either choice is about
/// as good, but a try that fails there takes 1.6 times as long as plain searches.
pub(super) const BUILDING_MARGIN: f64 = 1.35;

/// An elimination is given up when the arcs left have grown to these multiples of those at the start, before
/// and after half the vertices are gone. At half, roads are at 0.7, a flat grid at 1.0 and solid meshes at
/// 1.4 or more. A flat grid of 200,000 vertices goes on to 4.2, and its hierarchy still pays.
pub(super) const MOST_GROWTH: [f64; 2] = [1.25, 6.0];

/// It is also given up past this many links, which bounds its memory at 16 to 50 bytes each. Roads have
/// 2 to 7 per vertex, and a grid of 500 by 500 has 45.
pub(super) fn most_links(component: &Component) -> usize {
    (64 * component.order()).min(16 * component.order() + (1 << 24))
}

/// The nanoseconds that `prepare` may spend on a component. Roads take up to 2,000 per vertex, and that grid 12,000.
pub(super) fn preparing_budget(component: &Component) -> f64 {
    30_000.0 * component.order() as f64
}

/// In a smaller component a query climbs too little to lose, and a search would need the whole graph's tables.
pub(super) const SMALLEST_SEARCHED_COMPONENT: usize = 256;

/// Whether climbing beats a search from both ends in the shallow components. There that search meets after
/// about √m arcs by hops, and 4 times as many by weights, each as slow as 8 and 30 links. In a deep one it
/// covers much of the component.
pub(super) fn pays_for_shallow_pairs(tour: &Tour, lengths: &Lengths, metric: Metric) -> bool {
    let arcs = tour.components.iter().filter(|one| !is_deep(tour, one)).map(|one| one.arcs).max();
    let links_per_arc = if metric == Metric::Hops { 8.0 } else { 120.0 };
    arcs.is_none_or(|arcs| (2 * lengths.mean_climb) as f64 <= links_per_arc * f64::from(arcs).sqrt())
}

/// The pairs that are searched to learn what the rest would cost. A hierarchy takes 20 to 40 on a road network.
pub(super) const SAMPLED_PAIRS: usize = 4;

/// Pruning the arcs for the lanes takes 2 to 4 batches, and makes each later one 1.5 to 10 times as fast.
pub(super) const SOURCES_WORTH_PRUNING: f64 = 256.0;

/// A table that is searched from its targets is made in blocks of about this many cells, or of
/// [`LEAST_BLOCK_ROWS`], and each is then copied into place.
pub(super) const BLOCK_CELLS: usize = 1 << 22;
pub(super) const LEAST_BLOCK_ROWS: usize = 1024;

/// The threads that are planned for when the choice must not depend on the machine.
pub(super) const ASSUMED_THREADS: usize = 2;

/// Splitting a graph into blocks takes as long as the flows of 2 to 6 single sources. It takes a fifth to a half off
/// real graphs, and all off trees.
pub(super) fn worth_splitting(graph: &ShortDigraph, sources: usize) -> bool {
    graph.order() >= 32 && sources >= 32
}

/// Smaller blocks are searched source by source, sooner than a graph is made and planned for each.
pub(super) const SMALLEST_PLANNED_BLOCK: usize = 64;

/// A batch of flows takes as long as 2 to 4 single sources if its own lie together, and 5 to 16 if they are scattered.
pub(super) const WORTH_BATCHING_FLOWS: Worth = Worth { sources: 16, whole_graphs: 12 };

/// A batch passes over every vertex, which takes about a tenth of what the flows from 32 sources to it would.
pub(super) const LEAST_BATCHED_REACH: f64 = 0.1;

/// Batches take up to 1 KB per vertex and thread, and single sources 60 bytes.
pub(super) const LARGEST_BATCHED_ORDER: usize = 1 << 22;

/// The sources of flows whose distances, of so many `bytes`, are found together. More are faster, but there should be
/// tasks for several threads, and a block should stay within 512 bytes per vertex and 256 MB.
pub(super) fn flow_block(order: usize, sources: usize, bytes: usize) -> usize {
    (512.min((256 << 20) / order) / bytes).min(sources.div_ceil(8)).max(1)
}

/// The rows of distances to find together, of so many `bytes` each: two batches of bit sets, within 512 MB if that holds 16.
pub(crate) fn rows_per_block(bytes: usize) -> usize {
    1 << ((512 << 20) / bytes.max(1)).clamp(16, 1024).ilog2()
}

/// The steps that a guided search around barriers takes alone, for each vertex of the path that they block.
/// Around one edge in Bremen it needs 2.6 on average, and the better of the two ends only an eighth fewer.
pub(super) const HEAD_START_PER_PATH_VERTEX: usize = 8;

/// The steps after which guided searches give way to a plain one from both ends. A guided step takes
/// about three times as long as a plain one, so by then they have cost about as much as that does.
pub(super) fn most_guided_steps(graph: &super::Graph) -> usize {
    graph.order() / 4
}
