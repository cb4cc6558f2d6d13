//! All distances by Floyd and Warshall's algorithm, which allows negative arcs.
//!
//! Intermediate vertices are taken a block at a time. The block's own square is closed first, then
//! its rows, and then every other row takes a min-plus product with those, on all threads. The
//! product keeps a strip of one row in registers while that strip of the block stays in the cache.
//!
//! Negative cycles are looked for beforehand. Rounding could still make a cycle of weight 0 negative, and
//! the error would grow with each pass round it. So rounded negative weights get a *margin* that outweighs
//! all rounding, and the distances are afterwards summed without it, along the paths that were found.
//!
//! O(n³) time; beyond the matrix, one block of rows.

use fearless_simd::dispatch;

use super::matrix::{check_holds_vertices, check_shape, metric_of};
use super::{Cell, Distance, Metric};
use crate::search::{Dijkstra, require_no_negative_cycle};
use crate::{Control, NONE, Result, ShortDigraph, memory};

/// The vertices in a block.
const BLOCK: usize = 64;
/// The rows that a thread takes at a time.
const ROWS: usize = 32;
/// The sources whose predecessors are found side by side.
const LANES: usize = 16;

/// The length of an arc, raised by the share `margin`. Adding 0 turns -0 into 0.
#[inline(always)]
fn length<D: Distance>(weight: f64, margin: f64) -> D {
    match margin {
        _ if D::IS_WHOLE => D::from_whole(1),
        0.0 => D::from_real(weight + 0.0),
        _ if weight != 0.0 && weight.abs() < f64::MIN_POSITIVE => D::from_real(weight.next_up()),
        _ => D::from_real(weight + margin * weight.abs()),
    }
}

/// Refuses a negative cycle, and returns the margin. No weight goes through many more than n additions on its
/// way into a cell, and each errs by at most half of [`f64::EPSILON`].
fn margin_for(graph: &ShortDigraph, control: &Control) -> Result<f64> {
    require_no_negative_cycle(graph, control)?;
    let weights = graph.require_weights()?;
    Ok(if weights.has_negative() && !weights.exact { (graph.order() + 8) as f64 * f64::EPSILON } else { 0.0 })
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
    let margin = if metric_of::<D>() == Metric::Weights { margin_for(graph, control)? } else { 0.0 };
    if order == 0 {
        return Ok(());
    }
    let star = graph.forward();
    control.each(distances.len() as u64, graph.vertices().zip(distances.chunks_mut(order)), |(u, row)| {
        row.fill(D::FAR);
        row[u as usize] = D::zeroed();
        for (arc, &v) in star.arcs(u).zip(star.row(u)) {
            row[v as usize] = D::least(row[v as usize], length::<D>(star.weight(arc), margin));
        }
        Ok(())
    })?;
    // A strip is 256 bytes, or 512 for floats: few enough vectors to stay in registers.
    match size_of::<D>() {
        ..=2 => close::<D, 128>(distances, order, control)?,
        _ => close::<D, 64>(distances, order, control)?,
    }
    match predecessors {
        Some(predecessors) => {
            check_holds_vertices::<T>(graph)?;
            check_shape(graph, &vertices, order, predecessors)?;
            find_paths(graph, margin, distances, Some(predecessors), control)
        }
        None if margin > 0.0 => find_paths::<D, u32>(graph, margin, distances, None, control),
        None => Ok(()),
    }
}

fn close<D: Distance, const STRIP: usize>(cells: &mut [D], order: usize, control: &Control) -> Result<()> {
    let mut panel = memory::filled(order.div_ceil(STRIP) * BLOCK, [D::FAR; STRIP])?;
    control.plan(order);
    for first in (0..order).step_by(BLOCK) {
        let block = first..order.min(first + BLOCK);
        let (before, rest) = cells.split_at_mut(first * order);
        let (own, after) = rest.split_at_mut(block.len() * order);
        dispatch!(control.simd(), _ => close_square(own, order, block.clone()));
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

/// The plain algorithm, on the square where the block's rows meet its columns.
#[inline(always)]
fn close_square<D: Distance>(rows: &mut [D], order: usize, block: std::ops::Range<usize>) {
    let mut through = [D::FAR; BLOCK];
    for (k, vertex) in block.clone().enumerate() {
        through[..block.len()].copy_from_slice(&rows[k * order..][block.clone()]);
        for row in rows.chunks_mut(order) {
            let to = row[vertex];
            row[block.clone()]
                .iter_mut()
                .zip(&through)
                .for_each(|(cell, &on)| *cell = D::least(*cell, to.plus(on)));
        }
    }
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

/// Gives each vertex the in-neighbour through which it is nearest, for several sources at a time. Then
/// takes the margin, if there is one, out of the distances.
fn find_paths<D: Distance, T: Cell>(
    graph: &ShortDigraph,
    margin: f64,
    distances: &mut [D],
    predecessors: Option<&mut [T]>,
    control: &Control,
) -> Result<()> {
    let (order, inward) = (graph.order(), graph.reverse(control)?);
    let mut wanted = predecessors.unwrap_or_default().chunks_mut(LANES * order);
    let tasks = distances.chunks_mut(LANES * order).map(|rows| (rows, wanted.next())).enumerate();
    let init = || Ok((memory::filled(order, [D::FAR; LANES])?, Vec::new()));
    control.share(graph.work(order / 4), tasks, init, |(columns, spare), (group, (distances, wanted))| {
        memory::refill(spare, if wanted.is_some() { 0 } else { distances.len() }, T::FAR)?;
        let predecessors = wanted.unwrap_or(spare);
        for (lane, row) in distances.chunks(order).enumerate() {
            columns.iter_mut().zip(row).for_each(|(column, &distance)| column[lane] = distance);
        }
        dispatch!(control.simd(), _ => {
            for v in graph.vertices() {
                let (mut nearest, mut before) = ([D::FAR; LANES], [NONE; LANES]);
                for (arc, &u) in inward.arcs(v).zip(inward.row(v)).filter(|&(_, &u)| u != v) {
                    let (step, column) = (length::<D>(inward.weight(arc), margin), &columns[u as usize]);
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
            (group * LANES..).zip(distances.chunks_mut(order).zip(predecessors.chunks_mut(order)))
        {
            before[source] = T::FAR;
            if metric_of::<D>() == Metric::Weights && has_cycle(before)? {
                untangle(graph, margin, source as u32, distances, before, control)?;
            }
            if margin > 0.0 {
                sum_along(graph, before, distances)?;
            }
        }
        Ok(())
    })?;
    Ok(())
}

/// Sets the distance of each vertex that has a predecessor to the sum of the weights on its path.
fn sum_along<D: Distance, T: Cell>(
    graph: &ShortDigraph,
    predecessors: &[T],
    distances: &mut [D],
) -> Result<()> {
    let mut is_summed = memory::collect(predecessors.iter().map(|&before| before == T::FAR))?;
    let mut way = memory::with_capacity(predecessors.len())?;
    for mut u in graph.vertices() {
        while !std::mem::replace(&mut is_summed[u as usize], true) {
            way.push(u);
            u = predecessors[u as usize].to_whole();
        }
        while let Some(v) = way.pop() {
            distances[v as usize] = distances[u as usize].plus(D::from_real(graph.forward().lightest(u, v)));
            u = v;
        }
    }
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
    margin: f64,
    source: u32,
    distances: &[D],
    predecessors: &mut [T],
    control: &Control,
) -> Result<()> {
    let potential = |v: u32| -> f64 { distances[v as usize].into() };
    let mut search = Dijkstra::new(graph)?;
    let excess = |u, v, weight: f64| {
        if weight.is_finite() {
            (potential(u) + length::<f64>(weight, margin) - potential(v)).max(0.0) + 0.0
        } else {
            weight
        }
    };
    search.run_with(graph.forward(), source, excess, |_| true, control)?;
    search
        .settled
        .iter()
        .for_each(|&v| predecessors[v as usize] = T::from_whole(search.predecessors[v as usize]));
    Ok(())
}
