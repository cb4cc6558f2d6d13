//! Turns the rows of distances of a batch into something by vertex, which tells where an arc is tight.

use bytemuck::Zeroable;
use fearless_simd::prelude::*;

use super::{BATCH, TIE};
use crate::methods::line::{Length, Line, Square};
use crate::{Control, Result, Star, memory};

/// The distances from each source of a batch, one row after another. One more line of any content follows them.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a, L> {
    pub cells: &'a [L],
    pub count: usize,
    pub order: usize,
}

impl<'a, L> Rows<'a, L> {
    #[inline(always)]
    pub(super) fn iter(&self) -> std::slice::ChunksExact<'a, L> {
        self.cells[..self.count * self.order].chunks_exact(self.order)
    }
}

pub(super) trait Comparer: Copy {
    /// What it keeps of one vertex.
    type Vertex: Copy;

    const READS_WEIGHTS: bool;

    fn vertex(self, v: u32) -> Self::Vertex;

    #[inline(always)]
    fn weight(self, star: &Star, arc: usize) -> f64 {
        if Self::READS_WEIGHTS { star.weight(arc) } else { 1.0 }
    }

    /// The lanes in which an arc is tight. That never holds both ways.
    fn tight(self, tail: Self::Vertex, head: Self::Vertex, weight: f64) -> u32;
}

/// By hops in an undirected graph, the ends of an edge lie at most one apart, so the last two bits of their
/// distances tell which is nearer. Each vertex has the set of lanes in which either bit is 1.
#[derive(Clone, Copy)]
pub(super) struct LastBits<'a>(&'a [[u32; 2]]);

impl<'a> LastBits<'a> {
    /// Also sets `reached` to the lanes that reach each vertex.
    #[inline(always)]
    pub fn new<L: Length>(
        rows: Rows<'_, L>,
        room: &'a mut Vec<[u32; 2]>,
        reached: &mut [u32],
        control: &Control,
    ) -> Result<Self> {
        const TILE: usize = 512;
        memory::lengthen(room, rows.order, [0; 2])?;
        for ((first, bits), reached) in
            (0..).step_by(TILE).zip(room.chunks_mut(TILE)).zip(reached.chunks_mut(TILE))
        {
            control.check()?;
            let (mut ones, mut twos) = ([0; TILE], [0; TILE]);
            reached.fill(0);
            // The last row is shifted in first, so that the first ends in the lowest bit.
            for row in rows.iter().rev() {
                for (((one, two), reached), &cell) in
                    ones.iter_mut().zip(&mut twos).zip(&mut *reached).zip(&row[first..])
                {
                    *one = *one << 1 | cell.to_whole() & 1;
                    *two = *two << 1 | cell.to_whole() >> 1 & 1;
                    *reached = *reached << 1 | u32::from(cell != L::FAR);
                }
            }
            bits.iter_mut().zip(ones.iter().zip(&twos)).for_each(|(bits, (&one, &two))| *bits = [one, two]);
        }
        Ok(Self(room))
    }
}

impl Comparer for LastBits<'_> {
    type Vertex = [u32; 2];
    const READS_WEIGHTS: bool = false;

    #[inline(always)]
    fn vertex(self, v: u32) -> [u32; 2] {
        self.0[v as usize]
    }

    /// Adding 1 turns the last bit over, and carries it into the other.
    #[inline(always)]
    fn tight(self, tail: [u32; 2], head: [u32; 2], _: f64) -> u32 {
        (tail[0] ^ head[0]) & !(tail[1] ^ head[1] ^ tail[0])
    }
}

/// Each vertex has its whole distance in each lane.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a, S, L> {
    simd: S,
    lines: &'a [Line],
    length: std::marker::PhantomData<L>,
}

impl<'a, S: Simd, L: Length> Columns<'a, S, L> {
    const HEIGHT: usize = BATCH / L::PER_LINE;

    /// Also sets `reached` to the lanes that reach each vertex.
    #[inline(always)]
    pub fn new(
        simd: S,
        rows: Rows<'_, L>,
        room: &'a mut Vec<Line>,
        reached: &mut [u32],
        control: &Control,
    ) -> Result<Self> {
        let (side, mut square) = (L::PER_LINE, Square::<S, L>::new(simd));
        memory::lengthen(room, rows.order.next_multiple_of(side) * Self::HEIGHT, Line::zeroed())?;
        let tiles = room.chunks_exact_mut(side * Self::HEIGHT).zip(reached.chunks_mut(side));
        for (first, (columns, reached)) in (0..).step_by(side).zip(tiles) {
            control.check()?;
            reached.fill(0);
            for line in 0..Self::HEIGHT {
                for (lane, row) in (line * side..).zip(square.rows()) {
                    *row = L::FAR.splat(simd);
                    if lane < rows.count {
                        memory::prefetch(rows.cells, lane * rows.order + first + 2 * side);
                        *row = L::Reg::from_slice(simd, &rows.cells[lane * rows.order + first..][..side]);
                    }
                }
                let vertices = columns.chunks_exact_mut(Self::HEIGHT).zip(&mut *reached);
                for (&turned, (column, reached)) in square.turned().iter().zip(vertices) {
                    L::store(turned, &mut column[line]);
                    *reached |= (turned.simd_lt(L::FAR.splat(simd)).to_bitmask() as u32) << (line * side);
                }
            }
        }
        Ok(Self { simd, lines: room, length: std::marker::PhantomData })
    }
}

impl<'a, S: Simd, L: Length> Comparer for Columns<'a, S, L> {
    type Vertex = &'a [Line];
    const READS_WEIGHTS: bool = !L::IS_WHOLE;

    #[inline(always)]
    fn vertex(self, v: u32) -> &'a [Line] {
        &self.lines[v as usize * Self::HEIGHT..][..Self::HEIGHT]
    }

    #[inline(always)]
    fn tight(self, tail: &[Line], head: &[Line], weight: f64) -> u32 {
        let (simd, mut lanes) = (self.simd, 0);
        for line in 0..Self::HEIGHT {
            let bits = if L::IS_WHOLE {
                L::load(simd, &tail[line]).simd_lt(L::load(simd, &head[line])).to_bitmask()
            } else {
                let (tail, head) = (f64::load(simd, &tail[line]), f64::load(simd, &head[line]));
                (tail.simd_lt(head) & (tail + weight).simd_le(head * TIE)).to_bitmask()
            };
            lanes |= (bits as u32) << (line * L::PER_LINE);
        }
        lanes
    }
}
