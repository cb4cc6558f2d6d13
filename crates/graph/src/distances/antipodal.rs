//! The antipodal graph, which joins the pairs whose distance is the diameter.
//!
//! Both ends of such a pair are peripheral, so only the periphery is searched from. In a graph that
//! is not connected, the pairs are those in different components.

use super::extremes::periphery_and_diameter;
use super::{Cell, Table, distance_matrix};
use crate::connectivity::{Components, connected_components};
use crate::{Control, EdgeList, Graph, MAX_COUNT, Metric, Result, ShortDigraph, memory, refuse};

/// The antipodal graph of an undirected graph with at least one vertex.
pub fn antipodal_graph(graph: &Graph, control: &Control) -> Result<ShortDigraph> {
    graph.require_undirected("the antipodal graph")?;
    graph.require_non_empty("the antipodal graph")?;
    let components = connected_components(graph, control)?;
    let (sources, targets) = match components.count {
        1 => furthest_pairs(graph, control)?,
        _ => pairs_apart(&components, control)?,
    };
    let edges =
        EdgeList { order: Some(graph.order()), sources: &sources, targets: &targets, ..EdgeList::default() };
    ShortDigraph::from_edges(&edges, control)
}

fn check_size(edges: u64) -> Result<()> {
    if edges > MAX_COUNT as u64 / 2 || !memory::fits(20 * edges) {
        let bytes = 20 * u128::from(edges);
        refuse!(TooLarge, "the antipodal graph has {edges} edges or more, which need {bytes} bytes to build");
    }
    Ok(())
}

fn pairs_apart(components: &Components, control: &Control) -> Result<(Vec<u32>, Vec<u32>)> {
    let mut vertices = memory::collect(0..components.labels.len() as u32)?;
    vertices.sort_unstable_by_key(|&v| components.labels[v as usize]);
    let groups =
        || vertices.chunk_by(|&u, &v| components.labels[u as usize] == components.labels[v as usize]);
    let count = groups().map(|group| (group.len() * (vertices.len() - group.len())) as u64).sum::<u64>() / 2;
    check_size(count)?;
    let (mut sources, mut targets) =
        (memory::with_capacity(count as usize)?, memory::with_capacity(count as usize)?);
    let mut later = &vertices[..];
    for group in groups() {
        later = &later[group.len()..];
        for &u in group {
            control.check()?;
            sources.extend(std::iter::repeat_n(u, later.len()));
            targets.extend_from_slice(later);
        }
    }
    Ok((sources, targets))
}

fn furthest_pairs(graph: &Graph, control: &Control) -> Result<(Vec<u32>, Vec<u32>)> {
    let (periphery, diameter) = periphery_and_diameter(graph, Metric::Hops, control)?;
    // A narrower cell is written and read sooner.
    match diameter as u32 {
        diameter if diameter < u8::MAX.into() => pairs_at(graph, &periphery, diameter as u8, control),
        diameter if diameter < u16::MAX.into() => pairs_at(graph, &periphery, diameter as u16, control),
        diameter => pairs_at(graph, &periphery, diameter, control),
    }
}

/// The pairs of `vertices` at `distance`, from the upper half of their table, a block of rows at a time.
fn pairs_at<T: Cell>(
    graph: &Graph,
    vertices: &[u32],
    distance: T,
    control: &Control,
) -> Result<(Vec<u32>, Vec<u32>)> {
    const BLOCK_ROWS: usize = 1024;
    /// Cells are compared this many at a time, without a branch.
    const RUN: usize = 64;
    let mut block = memory::zeroed::<T>(BLOCK_ROWS.min(vertices.len()) * vertices.len())?;
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for (first, sources) in (0..).step_by(BLOCK_ROWS).zip(vertices.chunks(BLOCK_ROWS)) {
        let targets = &vertices[first..];
        let cells = &mut block[..sources.len() * targets.len()];
        distance_matrix(
            graph,
            Table { sources, targets: Some(targets), rows_in_all: Some(targets.len()) },
            cells,
            control,
        )?;
        for (&u, row) in sources.iter().zip(cells.chunks(targets.len())) {
            control.check()?;
            for (cells, targets) in row.chunks(RUN).zip(targets.chunks(RUN)) {
                if cells.iter().fold(false, |any, &cell| any | (cell == distance)) {
                    for (_, &v) in cells.iter().zip(targets).filter(|&(&cell, &v)| cell == distance && u < v)
                    {
                        memory::push(&mut lower, u)?;
                        memory::push(&mut upper, v)?;
                    }
                }
            }
        }
        check_size(lower.len() as u64)?;
    }
    Ok((lower, upper))
}
