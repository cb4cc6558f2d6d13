//! The graph that joins the pairs at exactly k hops.
//!
//! Each vertex gets a search that stops at depth k. Where a sample shows that those cover much of the graph,
//! rows of the distance matrix are cheaper, and are read instead.
//!
//! O(nm) at worst, and O(n) where few vertices lie within k hops of each.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::VertexLists;
use crate::distances::{Cell, Table, distance_matrix};
use crate::search::{Ball, NO_BARRIERS, OpenArcs};
use crate::{Control, Direction, Graph, MAX_COUNT, Metric, Result, ShortDigraph, memory, refuse};

const SAMPLES: usize = 32;

/// The graph on the same vertices that has an edge from u to v ≠ u if v is exactly `k` hops from u.
pub fn distance_graph(graph: &Graph, k: u32, control: &Control) -> Result<ShortDigraph> {
    let order = graph.order();
    if k == 0 || k as usize >= order {
        return ShortDigraph::from_csr(
            memory::zeroed(order + 1)?,
            Vec::new(),
            None,
            graph.is_directed(),
            control,
        );
    }
    let arcs = &OpenArcs::new(graph, Direction::Forward, Metric::Hops, &NO_BARRIERS, control)?;
    let work_each = graph.with_ball(|ball| sample(ball, arcs, k, control))?;
    // A search takes about as long over an arc as the matrix over two cells.
    let parts = match 2 * work_each > order {
        true if order <= u16::MAX.into() => by_matrix(graph, k as u16, control)?,
        true => by_matrix(graph, k, control)?,
        false => by_searches(graph, arcs, k, work_each, control)?,
    };
    let mut targets = memory::with_capacity(parts.iter().map(|part| part.vertices.len()).sum())?;
    let mut offsets = memory::with_capacity(order + 1)?;
    offsets.push(0);
    for part in parts {
        control.check()?;
        part.lengths.iter().for_each(|length| offsets.push(offsets[offsets.len() - 1] + length));
        targets.extend_from_slice(&part.vertices);
    }
    ShortDigraph::from_csr(offsets, targets, None, graph.is_directed(), control)
}

/// The rows are held twice while they are joined.
fn require_room(arcs: usize, already_held: usize) -> Result<()> {
    if arcs > MAX_COUNT || !memory::fits(8 * arcs as u64 - 4 * already_held as u64) {
        refuse!(TooLarge, "the distance graph has about {arcs} arcs or more, which is too many to build");
    }
    Ok(())
}

/// The vertices of `ball` that are nearer than `k`, and those at `k`.
fn split_at_rim(ball: &Ball, k: u32) -> (&[u32], &[u32]) {
    ball.vertices().split_at(ball.vertices().partition_point(|&v| ball.distance(v) < k.into()))
}

/// The mean number of arcs that a search scans. It refuses a result that is plainly too large.
fn sample(ball: &mut Ball, arcs: &OpenArcs<'_>, k: u32, control: &Control) -> Result<usize> {
    /// Steps of this share of the vertices, the golden ratio's, fall in with no pattern in their numbering.
    const STRIDE: f64 = 0.618_033_988_749_895;
    let (order, mut work, mut degrees) = (arcs.star.order(), 0, [0; SAMPLES]);
    for (step, degree) in degrees.iter_mut().enumerate() {
        let source = ((step as f64 * STRIDE).fract() * order as f64) as u32;
        ball.run(arcs, &[source], k.into(), control)?;
        let (inside, rim) = split_at_rim(ball, k);
        work += inside.iter().map(|&v| 1 + arcs.star.degree(v)).sum::<usize>();
        *degree = rim.len();
    }
    // Three quarters of the sample have this degree or more, so all but surely a quarter of all vertices do.
    degrees.sort_unstable();
    require_room(degrees[SAMPLES / 4].saturating_mul(order / 4), 0)?;
    Ok(work / SAMPLES)
}

fn by_searches(
    graph: &Graph,
    arcs: &OpenArcs<'_>,
    k: u32,
    work_each: usize,
    control: &Control,
) -> Result<Vec<VertexLists>> {
    /// The rows that a thread takes at a time.
    const ROWS: usize = 256;
    let (order, arcs_in_all) = (graph.order(), AtomicUsize::new(0));
    let mut parts = memory::collect((0..order.div_ceil(ROWS)).map(|_| VertexLists::default()))?;
    control.plan(order);
    let fill = |ball: &mut Ball, (number, part): (usize, &mut VertexLists)| {
        for source in number * ROWS..order.min((number + 1) * ROWS) {
            control.check()?;
            ball.run(arcs, &[source as u32], k.into(), control)?;
            let start = part.vertices.len();
            part.push(split_at_rim(ball, k).1.iter().copied())?;
            part.vertices[start..].sort_unstable();
        }
        control.advance(part.lengths.len());
        grow(&arcs_in_all, part)
    };
    control.share(
        (work_each as u64).saturating_mul(order as u64),
        parts.iter_mut().enumerate(),
        || Ball::new(order),
        fill,
    )?;
    Ok(parts)
}

/// Counts the arcs of `part`, and refuses too many. Asking the system is slow, so that is done once in a million.
fn grow(arcs_in_all: &AtomicUsize, part: &VertexLists) -> Result<()> {
    let before = arcs_in_all.fetch_add(part.vertices.len(), Relaxed);
    let now = before + part.vertices.len();
    if now > MAX_COUNT || now >> 20 > before >> 20 { require_room(now, now) } else { Ok(()) }
}

fn by_matrix<T: Cell>(graph: &Graph, k: T, control: &Control) -> Result<Vec<VertexLists>> {
    const BLOCK_BYTES: usize = 1 << 28;
    const MOST_BLOCK_ROWS: usize = 1024;
    /// The rows that a thread reads at a time.
    const ROWS: usize = 16;
    /// Cells are compared this many at a time, without a branch.
    const RUN: usize = 64;
    let (order, all, arcs_in_all) = (graph.order(), memory::collect(graph.vertices())?, AtomicUsize::new(0));
    let block_rows = (BLOCK_BYTES / size_of::<T>() / order).clamp(1, MOST_BLOCK_ROWS.min(order));
    let (mut block, mut parts) = (memory::zeroed::<T>(block_rows * order)?, Vec::new());
    for sources in all.chunks(block_rows) {
        let (cells, first) = (&mut block[..sources.len() * order], parts.len());
        distance_matrix(graph, Table { sources, targets: None, rows_in_all: Some(order) }, cells, control)?;
        (0..sources.len().div_ceil(ROWS))
            .try_for_each(|_| memory::push(&mut parts, VertexLists::default()))?;
        control.each(
            cells.len() as u64 / 4,
            cells.chunks(ROWS * order).zip(&mut parts[first..]),
            |(rows, part)| {
                for row in rows.chunks(order) {
                    let start = part.vertices.len();
                    for (cells, vertices) in row.chunks(RUN).zip(all.chunks(RUN)) {
                        if cells.iter().fold(false, |any, &cell| any | (cell == k)) {
                            memory::reserve(&mut part.vertices, RUN)?;
                            part.vertices.extend(
                                vertices.iter().zip(cells).filter(|pair| *pair.1 == k).map(|pair| *pair.0),
                            );
                        }
                    }
                    memory::push(&mut part.lengths, (part.vertices.len() - start) as u32)?;
                }
                grow(&arcs_in_all, part)
            },
        )?;
    }
    Ok(parts)
}
