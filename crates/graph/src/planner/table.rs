//! A table of distances, searched from its sources or, if that is faster, backwards from its targets.

use std::sync::Arc;

use super::choose::{choose, hierarchy_part, reach_if_planned};
use super::costs::{CELLS_PER_VERTEX_SEARCHED, REVERSING_IN_SEARCHES};
use super::index::Measured;
use super::plan::{Plan, Ready};
use super::survey::Survey;
use super::thresholds::{BLOCK_CELLS, LEAST_BLOCK_ROWS};
use super::{Choice, Graph, Output, Request};
use crate::methods::hierarchy::Hierarchy;
use crate::methods::{Distance, Length, Plain, copy_turned, too_deep};
use crate::{Control, Result, memory};

/// The request for the transpose of a table, if that is the faster way to fill it.
pub(super) fn transposed<'a>(
    graph: &Graph,
    request: &Request<'a>,
    control: &Control,
) -> Result<Option<Request<'a>>> {
    let Some(targets) = request.targets() else { return Ok(None) };
    let are_all = request.sources.iter().copied().eq(graph.vertices());
    let (direction, output) =
        (request.direction.opposite(), Output::Distances((!are_all).then_some(request.sources)));
    let turned =
        Request { sources: targets, direction, output, keeps_tables: true, is_transposed: true, ..*request };
    if let Some(forced) = graph.forced {
        return Ok((forced.transposes && forced.method != Choice::Hierarchy).then_some(turned));
    }
    if graph.is_indexed_for(request) {
        return Ok(None);
    }
    let lacks_star = if request.is_exact(graph) { graph.lacks_star(direction) } else { graph.is_directed() };
    if targets.len() + usize::from(lacks_star) * REVERSING_IN_SEARCHES >= request.sources.len() {
        return Ok(None);
    }
    let Some(backward_reach) = reach_if_planned(graph, &turned, control)? else { return Ok(Some(turned)) };
    let Some(forward_reach) = reach_if_planned(graph, request, control)? else { return Ok(None) };
    let tour = &graph.tour(control)?;
    let forward = Survey::new(graph, tour, request, forward_reach, control)?;
    let backward = Survey::new(graph, tour, &turned, backward_reach, control)?;
    Ok((backward.time() < forward.time()).then_some(turned))
}

/// Fills `cells`, row by row, with the distance from each source of `request` to each target.
pub(crate) fn distances<D: Distance>(
    graph: &Graph,
    request: &Request<'_>,
    cells: &mut [D],
    control: &Control,
) -> Result<()> {
    if cells.is_empty() {
        return Ok(());
    }
    let Some(turned) = transposed(graph, request, control)? else {
        return choose(graph, request, control)?.distances(cells);
    };
    // A block is turned in lanes, of which the narrowest has 16 bits.
    match size_of::<D>() {
        ..=2 => by_blocks::<u16, D>(graph, request, &turned, cells, control),
        4 => by_blocks::<u32, D>(graph, request, &turned, cells, control),
        _ => by_blocks::<f64, D>(graph, request, &turned, cells, control),
    }
}

fn by_blocks<L: Length, D: Distance>(
    graph: &Graph,
    request: &Request<'_>,
    turned: &Request<'_>,
    cells: &mut [D],
    control: &Control,
) -> Result<()> {
    let (targets, rows) = (turned.sources, request.sources.len());
    let block_len = (BLOCK_CELLS / rows).max(LEAST_BLOCK_ROWS).min(targets.len());
    let mut block = Vec::<L>::new();
    for (first, own) in (0..).step_by(block_len).zip(targets.chunks(block_len)) {
        let repeats = request.repeats * (targets.len() - first) as f64 / own.len() as f64;
        let plan = choose(graph, &Request { sources: own, repeats, ..*turned }, control)?;
        if first == 0 {
            if let Some(direct) = without_copying(graph, request, &plan, control)? {
                return direct.distances(cells);
            }
            block = memory::zeroed(block_len * rows)?;
        }
        let block = &mut block[..own.len() * rows];
        plan.distances(block)
            .map_err(|error| if error == too_deep::<L>() { too_deep::<D>() } else { error })?;
        copy_turned(block, cells, targets.len(), first, control)?;
    }
    Ok(())
}

/// A hierarchy can search from the targets and still write rows. So if the transpose has earned one,
/// and the sources that it does not cover reach little, this is the plan that uses it on `request` itself.
fn without_copying<'a>(
    graph: &'a Graph,
    request: &Request<'a>,
    turned: &Plan<'_>,
    control: &'a Control,
) -> Result<Option<Plan<'a>>> {
    let Some((Hierarchy { tree, lengths, shares, .. }, targets)) = turned.hierarchy() else {
        return Ok(None);
    };
    let (measured, threads) = (Measured { tree: Arc::clone(tree), lengths: Arc::clone(lengths) }, *shares);
    let (tour, rows) = (graph.tour(control)?, 0..request.sources.len() as u32);
    // The tree may have more components, left by earlier calls, which must not sway the plan.
    let mut earned = memory::collect(targets.iter().map(|&v| tour.number_of(v)))?;
    earned.dedup();
    earned.sort_unstable();
    let is_covered =
        |&row: &u32| earned.binary_search(&tour.number_of(request.sources[row as usize])).is_ok();
    let uncovered = memory::gather(rows.clone().filter(|row| !is_covered(row)))?;
    let reached: usize =
        uncovered.iter().map(|&row| tour.component_of(request.sources[row as usize]).order()).sum();
    if reached > rows.len() * request.targets().map_or(0, <[u32]>::len) / CELLS_PER_VERTEX_SEARCHED {
        return Ok(None);
    }
    let (hierarchy, covered) =
        hierarchy_part(&measured, request, &memory::gather(rows.filter(is_covered))?, threads, true)?;
    let mut plan = Plan::new(graph, request, control);
    plan.add(Ready::Hierarchy(hierarchy), covered)?;
    plan.add(Ready::Plain(Plain), uncovered)?;
    Ok(Some(plan))
}
