//! A table of distances, searched from its sources or, if that is faster, backwards from its targets.

use super::choose::{choose, hierarchy_part, reach_if_planned};
use super::costs::{REVERSING_IN_SEARCHES, TRANSPOSING_A_CELL};
use super::plan::{Plan, Ready};
use super::survey::Survey;
use super::thresholds::{BLOCK_CELLS, LEAST_BLOCK_ROWS};
use super::{Choice, Graph, Output, Request};
use crate::methods::Distance;
use crate::{Control, NONE, Result, memory};

/// The request for the transpose of a table, if that is the faster way to fill it.
pub(super) fn transposed<'a>(
    graph: &Graph,
    request: &Request<'a>,
    control: &Control,
) -> Result<Option<Request<'a>>> {
    let Some(targets) = request.targets() else { return Ok(None) };
    let (direction, output) = (request.direction.opposite(), Output::Distances(Some(request.sources)));
    let turned = Request { sources: targets, direction, output, keeps_tables: true, ..*request };
    if let Some(forced) = graph.forced {
        return Ok((forced.transposes && forced.method != Choice::Hierarchy).then_some(turned));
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
    let copying =
        TRANSPOSING_A_CELL * (targets.len() * request.sources.len()) as f64 / forward.threads as f64;
    Ok((backward.time() + copying < forward.time()).then_some(turned))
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
    let (targets, rows) = (turned.sources, request.sources.len());
    let block_len = (BLOCK_CELLS / rows).max(LEAST_BLOCK_ROWS).min(targets.len());
    let mut block = Vec::new();
    for (first, own) in (0..).step_by(block_len).zip(targets.chunks(block_len)) {
        let repeats = request.repeats * (targets.len() - first) as f64 / own.len() as f64;
        let plan = choose(graph, &Request { sources: own, repeats, ..turned }, control)?;
        if first == 0
            && let Some(direct) = without_copying(graph, request, &plan, control)?
        {
            return direct.distances(cells);
        }
        if block.is_empty() {
            block = memory::zeroed(block_len * rows)?;
        }
        let block = &mut block[..own.len() * rows];
        plan.distances(block)?;
        copy_turned(block, cells, targets.len(), first, control)?;
    }
    Ok(())
}

/// A hierarchy can search from the targets and still write rows. So if the transpose has earned one
/// that covers the sources, this is the plan that uses it on `request` itself.
fn without_copying<'a>(
    graph: &'a Graph,
    request: &Request<'a>,
    turned: &Plan<'_>,
    control: &'a Control,
) -> Result<Option<Plan<'a>>> {
    let Some((measured, threads)) = turned.only_hierarchy() else { return Ok(None) };
    if request.sources.iter().any(|&v| measured.tree.positions[v as usize] == NONE) {
        return Ok(None);
    }
    let rows = memory::collect(0..request.sources.len() as u32)?;
    let (hierarchy, rows) = hierarchy_part(&measured, request, &rows, threads, true)?;
    let mut plan = Plan::new(graph, request, control);
    plan.add(Ready::Hierarchy(hierarchy), rows)?;
    Ok(Some(plan))
}

/// Copies the rows of `block` into the columns from `first` on of `cells`, which has `width` of them.
fn copy_turned<D: Distance>(
    block: &[D],
    cells: &mut [D],
    width: usize,
    first: usize,
    control: &Control,
) -> Result<()> {
    /// So many rows of `cells` stay in the cache while a column is written.
    const ROWS: usize = 64;
    let height = cells.len() / width;
    control.each(block.len() as u64, cells.chunks_mut(ROWS * width).enumerate(), |(task, cells)| {
        for (column, line) in (first..).zip(block.chunks_exact(height)) {
            cells
                .chunks_exact_mut(width)
                .zip(&line[task * ROWS..])
                .for_each(|(row, &cell)| row[column] = cell);
        }
        Ok(())
    })
}
