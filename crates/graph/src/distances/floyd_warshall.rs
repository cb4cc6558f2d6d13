//! All distances by Floyd and Warshall's algorithm, which allows negative arcs.
//!
//! Intermediate vertices are taken a block at a time. The block's own square is closed first, then
//! its rows, and then every other row takes a min-plus product with those, on all threads. The
//! product keeps a strip of one row in registers while that strip of the block stays in the cache.
//!
//! O(n³) time; beyond the matrix, one block of rows.

use fearless_simd::dispatch;

use super::matrix::{check_holds_vertices, check_shape, metric_of};
use super::{Cell, Distance, Metric};
use crate::search::Dijkstra;
use crate::{Control, Error, ErrorKind, NONE, Result, ShortDigraph, memory};

/// The vertices in a block.
const BLOCK: usize = 64;
/// The rows that a thread takes at a time.
const ROWS: usize = 32;
/// The sources whose predecessors are found side by side.
const LANES: usize = 16;

/// The length of an arc. Adding 0 turns -0 into 0.
#[inline(always)]
fn length<D: Distance>(weight: f64) -> D {
    if D::IS_WHOLE { D::from_whole(1) } else { D::from_real(weight + 0.0) }
}

/// Fills the n by n matrix `distances`, and `predecessors` if given. By hops, a predecessor is the
/// lowest vertex that will do, and `D` must hold every vertex index.
pub fn floyd_warshall<D: Distance, T: Cell>(
    graph: &ShortDigraph,
    distances: &mut [D],
    predecessors: Option<&mut [T]>,
    control: &Control,
) -> Result<()> {
    let (order, vertices) = (graph.order(), memory::collect(graph.vertices())?);
    check_shape(graph, &vertices, order, distances)?;
    if metric_of::<D>() == Metric::Weights {
        graph.require_weights()?;
    }
    if order == 0 {
        return Ok(());
    }
    let star = graph.forward();
    control.each(distances.len() as u64, graph.vertices().zip(distances.chunks_mut(order)), |(u, row)| {
        row.fill(D::FAR);
        row[u as usize] = D::zeroed();
        for (arc, &v) in star.arcs(u).zip(star.row(u)) {
            row[v as usize] = D::least(row[v as usize], length::<D>(star.weight(arc)));
        }
        Ok(())
    })?;
    // A strip is 256 bytes, or 512 for floats: few enough vectors to stay in registers.
    match size_of::<D>() {
        ..=2 => close::<D, 128>(distances, order, control)?,
        _ => close::<D, 64>(distances, order, control)?,
    }
    let Some(predecessors) = predecessors else { return Ok(()) };
    check_holds_vertices::<T>(graph)?;
    check_shape(graph, &vertices, order, predecessors)?;
    find_predecessors(graph, distances, predecessors, control)
}

fn close<D: Distance, const STRIP: usize>(cells: &mut [D], order: usize, control: &Control) -> Result<()> {
    let mut panel = memory::filled(order.div_ceil(STRIP) * BLOCK, [D::FAR; STRIP])?;
    control.plan(order);
    for first in (0..order).step_by(BLOCK) {
        let block = first..order.min(first + BLOCK);
        let (before, rest) = cells.split_at_mut(first * order);
        let (own, after) = rest.split_at_mut(block.len() * order);
        dispatch!(control.simd(), _ => close_square(own, order, block.clone()))?;
        let mut relax_all = |own: &[D], rows: &mut [&mut [D]]| {
            pack(own, order, &mut panel);
            let work = (rows.len() * ROWS * order * BLOCK / 16) as u64;
            control.each(work, rows.iter_mut(), |rows| {
                dispatch!(control.simd(), _ => relax(rows, order, block.clone(), &panel));
                Ok(())
            })
        };
        let before_closing = memory::collect(own.iter().copied())?;
        relax_all(&before_closing, &mut own.chunks_mut(ROWS * order).collect::<Vec<_>>())?;
        let others = before.chunks_mut(ROWS * order).chain(after.chunks_mut(ROWS * order));
        relax_all(own, &mut others.collect::<Vec<_>>())?;
        control.advance(block.len());
    }
    Ok(())
}

/// The plain algorithm, on the square where the block's rows meet its columns. A negative cycle
/// shows here when its highest vertex's turn comes.
#[inline(always)]
fn close_square<D: Distance>(rows: &mut [D], order: usize, block: std::ops::Range<usize>) -> Result<()> {
    let mut through = [D::FAR; BLOCK];
    for (k, vertex) in block.clone().enumerate() {
        through[..block.len()].copy_from_slice(&rows[k * order..][block.clone()]);
        if through[k] < D::zeroed() {
            let message = format!(
                "a cycle through {} has negative weight, so no path by way of it is shortest \
                 (a negative edge of an undirected graph is such a cycle)",
                Error::VERTEX
            );
            return Err(ErrorKind::NegativeCycle.because(message).naming([vertex as u32]));
        }
        for row in rows.chunks_mut(order) {
            let to = row[vertex];
            row[block.clone()]
                .iter_mut()
                .zip(&through)
                .for_each(|(cell, &on)| *cell = D::least(*cell, to.plus(on)));
        }
    }
    Ok(())
}

/// Copies the block's rows so that each strip of them is contiguous.
fn pack<D: Distance, const STRIP: usize>(rows: &[D], order: usize, panel: &mut [[D; STRIP]]) {
    for (k, row) in rows.chunks(order).enumerate() {
        for (strip, cells) in row.chunks(STRIP).enumerate() {
            panel[strip * BLOCK + k][..cells.len()].copy_from_slice(cells);
        }
    }
}

/// Lets each of `rows` go through any one vertex of the block, and on as `panel` says.
#[inline(always)]
fn relax<D: Distance, const STRIP: usize>(
    rows: &mut [D],
    order: usize,
    block: std::ops::Range<usize>,
    panel: &[[D; STRIP]],
) {
    // For each row, the block's vertices that it reaches so far. A sparse graph long has few.
    let (mut ways, mut counts) = ([[(0u8, D::FAR); BLOCK]; ROWS], [0; ROWS]);
    for ((row, ways), count) in rows.chunks(order).zip(&mut ways).zip(&mut counts) {
        for (k, &to) in row[block.clone()].iter().enumerate() {
            ways[*count] = (k as u8, to);
            *count += usize::from(to < D::FAR);
        }
    }
    for (strip, onward) in panel.as_chunks::<BLOCK>().0.iter().enumerate() {
        for ((row, ways), &count) in rows.chunks_mut(order).zip(&ways).zip(&counts) {
            let cells = &mut row[strip * STRIP..];
            if let Some(cells) = cells.first_chunk_mut() {
                *cells = relax_strip(*cells, &ways[..count], onward);
            } else {
                let mut padded = [D::FAR; STRIP];
                padded[..cells.len()].copy_from_slice(cells);
                cells.copy_from_slice(&relax_strip(padded, &ways[..count], onward)[..cells.len()]);
            }
        }
    }
}

#[inline(always)]
fn relax_strip<D: Distance, const STRIP: usize>(
    mut best: [D; STRIP],
    ways: &[(u8, D)],
    onward: &[[D; STRIP]; BLOCK],
) -> [D; STRIP] {
    for &(k, to) in ways {
        let onward = &onward[usize::from(k) % BLOCK];
        for j in 0..STRIP {
            best[j] = D::least(best[j], to.plus(onward[j]));
        }
    }
    best
}

/// Gives each vertex the in-neighbour through which it is nearest, for several sources at a time.
fn find_predecessors<D: Distance, T: Cell>(
    graph: &ShortDigraph,
    distances: &[D],
    predecessors: &mut [T],
    control: &Control,
) -> Result<()> {
    let (order, inward) = (graph.order(), graph.reverse(control)?);
    let tasks = distances.chunks(LANES * order).zip(predecessors.chunks_mut(LANES * order)).enumerate();
    let init = || memory::filled(order, [D::FAR; LANES]);
    control.share(graph.work(order / 4), tasks, init, |columns, (group, (distances, predecessors))| {
        for (lane, row) in distances.chunks(order).enumerate() {
            columns.iter_mut().zip(row).for_each(|(column, &distance)| column[lane] = distance);
        }
        dispatch!(control.simd(), _ => {
            for v in graph.vertices() {
                let (mut nearest, mut before) = ([D::FAR; LANES], [NONE; LANES]);
                for (arc, &u) in inward.arcs(v).zip(inward.row(v)).filter(|&(_, &u)| u != v) {
                    let (step, column) = (length::<D>(inward.weight(arc)), &columns[u as usize]);
                    for lane in 0..LANES {
                        let offered = column[lane].plus(step);
                        before[lane] = if offered < nearest[lane] { u } else { before[lane] };
                        nearest[lane] = D::least(nearest[lane], offered);
                    }
                }
                predecessors.chunks_mut(order).zip(before).for_each(|(row, u)| row[v as usize] = T::from_whole(u));
            }
        });
        for (source, (distances, before)) in
            (group * LANES..).zip(distances.chunks(order).zip(predecessors.chunks_mut(order)))
        {
            before[source] = T::FAR;
            if metric_of::<D>() == Metric::Weights && has_cycle(before)? {
                untangle(graph, source as u32, distances, before, control)?;
            }
        }
        Ok(())
    })?;
    Ok(())
}

fn has_cycle<T: Cell>(predecessors: &[T]) -> Result<bool> {
    let mut first_walk = memory::filled(predecessors.len(), NONE)?;
    Ok((0..predecessors.len() as u32).any(|start| {
        let mut v = start as usize;
        while first_walk[v] == NONE && predecessors[v] != T::FAR {
            first_walk[v] = start;
            v = predecessors[v].to_whole() as usize;
        }
        first_walk[v] == start
    }))
}

/// Ties around a cycle of weight 0 can make the predecessors a cycle too. With the distances as
/// potentials no arc is negative, so Dijkstra's algorithm finds a tree instead.
fn untangle<D: Distance, T: Cell>(
    graph: &ShortDigraph,
    source: u32,
    distances: &[D],
    predecessors: &mut [T],
    control: &Control,
) -> Result<()> {
    let potential = |v: u32| -> f64 { distances[v as usize].into() };
    let mut search = Dijkstra::new(graph)?;
    let excess = |u, v, weight: f64| {
        if weight.is_finite() { (potential(u) + weight - potential(v)).max(0.0) + 0.0 } else { weight }
    };
    search.run_with(graph.forward(), source, excess, |_| true, control)?;
    search
        .settled
        .iter()
        .for_each(|&v| predecessors[v as usize] = T::from_whole(search.predecessors[v as usize]));
    Ok(())
}
