//! Chooses how to search from many sources, and runs the searches.
//!
//! A result states a [`Request`] and calls [`tally`], [`distances`], [`trees`] or the like. The
//! planner splits the sources by component, estimates what each method would cost there, and gives
//! each source to the cheapest. Every figure that it goes by is in `costs.rs` and `thresholds.rs`.

mod batches;
mod choose;
mod costs;
mod detour;
mod flows;
mod graph;
mod guide;
mod index;
mod pairs;
mod plan;
mod prepared;
mod probe;
mod pruning;
mod request;
mod scratch;
mod shards;
mod survey;
mod table;
mod thresholds;

use std::sync::Arc;

pub(crate) use detour::route_within;
pub(crate) use flows::{Demand, flows};
pub use graph::{Forced, Graph};
pub(crate) use guide::{Guide, with_ball_guide, with_guide};
pub(crate) use pairs::{between, route};
pub use plan::Choice;
pub(crate) use pruning::{Patience, Rest};
pub use request::{Figure, Output, Request};
pub use shards::clustered_order;
pub(crate) use table::distances;
pub(crate) use thresholds::rows_per_block;

pub use crate::methods::flows::Carrier;
pub use crate::methods::hierarchy::TreeArrays;
use crate::methods::reduce::Fold;
use crate::methods::word::Tiny;
use crate::methods::{Cell, Distance, Layers, Tally, TreeRow};
use crate::{Control, Metric, Result};

/// The methods that `request` would get, each with its number of searches. It builds what they need.
pub fn explain(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<Vec<(Choice, usize)>> {
    let transposed = table::transposed(graph, request, control)?;
    Ok(choose::choose(graph, transposed.as_ref().unwrap_or(request), control)?.choices())
}

/// The graph as one whose sets of vertices are single words, if it is so small that any plan would take
/// longer than searching it.
pub(crate) fn tiny(graph: &Graph) -> Option<Tiny<'_>> {
    Tiny::new(graph).filter(|_| graph.forced.is_none())
}

/// A bound on every number of hops, if it is worth keeping that many counts per source to unfold `fold`.
pub(crate) fn levels_worth_keeping(graph: &Graph, fold: &Fold, control: &Control) -> Result<Option<usize>> {
    let tour = &graph.tour(control)?;
    let bound = 2 * tour.height;
    Ok((bound <= thresholds::most_levels_kept(tour, fold) || graph.forced.is_some()).then_some(bound))
}

/// Whether it pays to cut the pendant trees of `fold` off the graph, and give their roots their masses.
pub(crate) fn cuts_trees_off(graph: &Graph, fold: &Fold) -> bool {
    fold.branches.len() > graph.order() / thresholds::VERTICES_PER_BRANCH_WORTH_CUTTING
        || graph.forced.is_some()
}

/// Whether every number of hops is sure to be below 65,535.
pub(crate) fn hops_fit_16_bits(graph: &Graph, control: &Control) -> Result<bool> {
    let limit = usize::from(u16::MAX);
    Ok(graph.order() <= limit || (!graph.is_directed() && 2 * graph.tour(control)?.height <= limit))
}

/// Whether it pays to split `graph` at its cut vertices, for the flows of so many sources.
pub(crate) fn splits_into_blocks(graph: &Graph, sources: usize) -> bool {
    graph.forced.map_or(thresholds::worth_splitting(graph, sources), |forced| forced.reduces)
}

/// Whether a block of `graph` with so many vertices should be a graph of its own.
pub(crate) fn is_block_worth_planning(graph: &Graph, order: usize) -> bool {
    order >= if graph.forced.is_some() { 5 } else { thresholds::SMALLEST_PLANNED_BLOCK }
}

/// Whether the sources make so few and so good batches that no fold could save as much as it takes.
fn are_central_in_a_large_graph(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<bool> {
    if !thresholds::may_skip_folding(graph, request) {
        return Ok(false);
    }
    let tour = &graph.tour(control)?;
    let is_central = |&&v: &&u32| {
        let component = tour.component_of(v);
        let level = tour.level_at(component, tour.indices[v as usize] as usize);
        !thresholds::is_deep(tour, component)
            && level <= tour.median_level(component) + thresholds::OUTLYING_LEVELS
    };
    Ok(request.sources.len() - request.sources.iter().filter(is_central).count()
        < thresholds::WORTH_A_TOUR.sources)
}

/// The pendant trees and twins of `graph`, if taking them off would pay for `request`.
pub(crate) fn fold(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<Option<Arc<Fold>>> {
    let pays = match graph.forced {
        _ if graph.is_directed() => false,
        _ if request.metric == Metric::Weights && graph.require_lengths()?.has_closed => false,
        Some(forced) => forced.reduces,
        None => {
            probe::reach_if_large(graph, request, thresholds::worth_folding(graph, request.output), control)?
                .is_some()
        }
    };
    if !pays || graph.forced.is_none() && are_central_in_a_large_graph(graph, request, control)? {
        return Ok(None);
    }
    let fold = || graph.fold(request.keeps_tables, control);
    // The tour is needed next, and a second thread can make it meanwhile.
    if request.sources.len() >= thresholds::WORTH_A_TOUR.sources && graph.size() >= graph.order() {
        return Ok(Some(control.join(graph.work(8), || graph.tour(control), fold)?.1));
    }
    fold().map(Some)
}

/// Tells tallies made by `new` how far the vertices lie from each source, and returns them.
pub(crate) fn tally<T: Tally>(
    graph: &Graph,
    request: &Request<'_>,
    control: &Control,
    new: impl Fn() -> T + Sync,
) -> Result<Vec<T>> {
    choose::choose(graph, request, control)?.tally(&new)
}

/// Fills one of `rows` for each source with a tree of shortest paths.
pub(crate) fn trees<P: Cell, D: Distance>(
    graph: &Graph,
    request: &Request<'_>,
    rows: Vec<TreeRow<'_, P, D>>,
    control: &Control,
) -> Result<()> {
    choose::choose(graph, request, control)?.trees(rows)
}

/// For each of `edges`, the sum of the `masses` of the sources nearer to its first end, and to its second.
pub(crate) fn nearer(
    graph: &Graph,
    request: &Request<'_>,
    edges: &[[u32; 2]],
    masses: &[u32],
    control: &Control,
) -> Result<Vec<[u32; 2]>> {
    choose::choose(graph, request, control)?.nearer(edges, masses)
}

/// Whether `layers` are those around every source.
pub(crate) fn all_have_layers(
    graph: &Graph,
    request: &Request<'_>,
    layers: &Layers,
    control: &Control,
) -> Result<bool> {
    choose::choose(graph, request, control)?.all_have_layers(layers)
}
