//! The Szeged index: the sum over edges uv of nᵤ·nᵥ, where nᵤ counts the vertices nearer to u than to v.
//!
//! With low memory, each search adds its source to one of the two counts of every edge: O(n + m) bytes
//! per thread. An edge of a pendant tree splits the vertices in two and needs no search, and the root
//! of the tree then counts for all of it. With high memory, two rows of the distance matrix are compared.

use fearless_simd::dispatch;

use super::{Cell, Table, distance_matrix};
use crate::connectivity::{is_strongly_connected, not_connected};
use crate::methods::reduce::Fold;
use crate::planner::{self, Output, Request};
use crate::{Control, Direction, Graph, Metric, Result, memory, refuse};

/// How the Szeged index is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SzegedMemory {
    Low,
    High,
}

/// The Szeged index of a (strongly) connected graph. Each parallel edge counts. In a digraph,
/// distances are taken from u and v outwards, and only arcs with u < v count unless `all_arcs`.
pub fn szeged_index(graph: &Graph, mode: SzegedMemory, all_arcs: bool, control: &Control) -> Result<u128> {
    let edges = counted_edges(graph, all_arcs && graph.is_directed());
    let refusal = || not_connected(graph, "the Szeged index");
    if graph.order() == 0 {
        return Ok(0);
    }
    if let Some(tiny) = planner::tiny(graph).filter(|tiny| mode == SzegedMemory::Low && tiny.has_few_edges())
    {
        return tiny.szeged_index(edges).ok_or_else(refusal);
    }
    if !is_strongly_connected(graph, control)? {
        return Err(refusal());
    }
    let vertices = &memory::collect(graph.vertices())?;
    if mode == SzegedMemory::High {
        let by_matrix = if graph.order() <= u16::MAX.into() { by_matrix::<u16> } else { by_matrix::<u32> };
        return Ok(sum_of_products(&by_matrix(graph, vertices, &listed(graph, edges, control)?, control)?));
    }
    match planner::fold(graph, &request(graph, vertices), control)? {
        Some(fold) if planner::cuts_trees_off(graph, &fold) => without_trees(graph, &fold, control),
        _ => by_searches(graph, edges, &memory::filled(graph.order(), 1)?, control),
    }
}

fn counted_edges(graph: &Graph, all_arcs: bool) -> impl Iterator<Item = [u32; 2]> {
    let arcs = graph.vertices().flat_map(|u| graph.forward().row(u).iter().map(move |&v| [u, v]));
    arcs.filter(move |&[u, v]| u < v || (all_arcs && u != v))
}

fn listed(graph: &Graph, edges: impl Iterator<Item = [u32; 2]>, control: &Control) -> Result<Vec<[u32; 2]>> {
    let mut list = memory::with_capacity(graph.size())?;
    for edge in edges {
        control.check_at(list.len())?;
        list.push(edge);
    }
    Ok(list)
}

fn sum_of_products(nearer: &[[u32; 2]]) -> u128 {
    nearer.iter().map(|&[to_u, to_v]| u128::from(to_u) * u128::from(to_v)).sum()
}

fn request<'a>(graph: &Graph, vertices: &'a [u32]) -> Request<'a> {
    Request::new(graph, vertices, Metric::Hops, Output::Nearer).in_direction(Direction::Backward)
}

/// Each vertex counts as many times as its entry of `masses` says.
fn by_searches(
    graph: &Graph,
    edges: impl Iterator<Item = [u32; 2]>,
    masses: &[u32],
    control: &Control,
) -> Result<u128> {
    let (vertices, edges) = (&memory::collect(graph.vertices())?, &listed(graph, edges, control)?);
    Ok(sum_of_products(&planner::nearer(graph, &request(graph, vertices), edges, masses, control)?))
}

fn without_trees(graph: &Graph, fold: &Fold, control: &Control) -> Result<u128> {
    let (mut masses, mut index) = (memory::filled(graph.order(), 1)?, 0);
    for branch in &fold.branches {
        masses[branch.parent as usize] += std::mem::take(&mut masses[branch.child as usize]);
        let parallel = graph.forward().row(branch.child).iter().filter(|&&v| v == branch.parent).count();
        index += parallel as u128 * u128::from(branch.size) * (graph.order() - branch.size as usize) as u128;
    }
    let kept = memory::gather(graph.vertices().filter(|&v| masses[v as usize] > 0))?;
    masses.retain(|&mass| mass > 0);
    let core = &graph.adopt(graph.subgraph(&kept, false, control)?.graph);
    Ok(index + by_searches(core, counted_edges(core, false), &masses, control)?)
}

fn by_matrix<T: Cell>(
    graph: &Graph,
    vertices: &[u32],
    arcs: &[[u32; 2]],
    control: &Control,
) -> Result<Vec<[u32; 2]>> {
    const ARCS_PER_TASK: usize = 64;
    let order = graph.order();
    let Ok(mut cells) = memory::zeroed::<T>(order.saturating_mul(order)) else {
        let bytes = (order as u128).pow(2) * size_of::<T>() as u128;
        refuse!(TooLarge, "the algorithm 'high' needs {bytes} bytes for its matrix; 'low' needs no matrix");
    };
    distance_matrix(graph, Table { sources: vertices, ..Table::default() }, &mut cells, control)?;
    let row = |v: u32| &cells[v as usize * order..][..order];
    let mut nearer = memory::zeroed::<[u32; 2]>(arcs.len())?;
    let tasks = arcs.chunks(ARCS_PER_TASK).zip(nearer.chunks_mut(ARCS_PER_TASK));
    control.plan(tasks.len());
    control.each((arcs.len() * order / 16) as u64, tasks, |(arcs, nearer)| {
        dispatch!(control.simd(), _ => {
            for (&[u, v], counts) in arcs.iter().zip(nearer) {
                let (mut to_u, mut to_v) = (0, 0);
                for (a, b) in row(u).iter().zip(row(v)) {
                    (to_u, to_v) = (to_u + u32::from(a < b), to_v + u32::from(b < a));
                }
                *counts = [to_u, to_v];
            }
        });
        control.advance(1);
        Ok(())
    })?;
    Ok(nearer)
}
