//! Turns the bit-sliced depths of a batch into its rows of distances and of predecessors.
//!
//! The predecessor of `v` is its lowest in-neighbour that is one step nearer. One scan of the row of
//! `v` finds that for the whole batch.

use std::ops::Range;

use fearless_simd::{Simd, dispatch};

use super::{Depths, Set, Tile};
use crate::methods::{Cell, Distance, Job, too_deep};
use crate::{Control, Result, Star};

pub(super) fn write_distances<B: Set, T: Distance>(
    depths: &Depths<'_, B>,
    targets: Option<&[u32]>,
    tile: &mut Tile<B>,
    rows: &mut [&mut [T]],
    control: &Control,
) -> Result<()> {
    let slot = |column: usize| targets.map_or(column, |targets| depths.slot(targets[column]));
    let (planes, beyond) = depths.planes().split_at(depths.planes().len().min(8 * size_of::<T>()));
    let is_used = |plane: &Vec<B>| (0..rows[0].len()).any(|column| !plane[slot(column)].is_empty());
    if beyond.iter().any(is_used) {
        return Err(too_deep::<T>());
    }
    tile.write(rows, planes.len(), control, &mut |columns, codes| {
        let bits = codes.len() / columns.len();
        dispatch!(control.simd(), simd => {
            for (column, code) in columns.zip(codes.chunks_exact_mut(bits)) {
                let slot = slot(column);
                for (bit, set) in code.iter_mut().enumerate() {
                    *set = B::store(if bit < planes.len() { planes[bit][slot].load(simd) } else { B::splat(simd, 0) });
                }
            }
        });
    })
}

pub(super) fn write_predecessors<B: Set, P: Cell>(
    job: &Job<'_>,
    depths: &Depths<'_, B>,
    tile: &mut Tile<B>,
    rows: &mut [&mut [P]],
) -> Result<()> {
    let Job { graph, direction, control, .. } = *job;
    let finder =
        Finder { depths, inward: graph.star(direction.opposite(), control)?, directed: graph.is_directed() };
    let bits = graph.order().ilog2() as usize + 1;
    tile.write(rows, bits, control, &mut |columns, codes| finder.write(columns, codes, control))
}

/// Finds predecessors for a whole batch.
struct Finder<'a, B> {
    depths: &'a Depths<'a, B>,
    inward: &'a Star,
    directed: bool,
}

impl<B: Set> Finder<'_, B> {
    fn write(&self, columns: Range<usize>, codes: &mut [B], control: &Control) {
        let bits = codes.len() / columns.len();
        dispatch!(control.simd(), simd => {
            // Sixteen planes at a time stay in registers.
            for (v, code) in columns.zip(codes.chunks_exact_mut(bits)) {
                for (part, planes) in code.chunks_mut(16).enumerate() {
                    let found = self.find(simd, v, 16 * part);
                    for (plane, found) in planes.iter_mut().zip(found) {
                        *plane = B::store(found);
                    }
                }
            }
        });
    }

    /// Sixteen planes, from `first_bit` up, of one more than the predecessor of `v`.
    #[inline(always)]
    fn find<S: Simd>(&self, simd: S, v: usize, first_bit: usize) -> [B::Reg<S>; 16] {
        let (planes, nobody) = (self.depths.planes(), B::splat(simd, 0));
        let mut found = [nobody; 16];
        // A source needs a predecessor where its code is 2 or more, and that has the code less one.
        let (mut wanted, mut needing, mut borrow) = ([B::zeroed(); 32], nobody, !nobody);
        // In an undirected graph the neighbours' codes are within 1, so two bits tell them apart.
        let compared = if self.directed { planes } else { &planes[..planes.len().min(2)] };
        for (plane, wanted) in compared.iter().zip(&mut wanted) {
            let bit = plane[v].load(simd);
            (*wanted, borrow) = (B::store(bit ^ borrow), !bit & borrow);
        }
        for plane in &planes[1..] {
            needing = needing | plane[v].load(simd);
        }
        for &u in self.inward.row(v as u32) {
            let mut served = needing;
            for (plane, wanted) in compared.iter().zip(&wanted) {
                served = served & !(plane[u as usize].load(simd) ^ wanted.load(simd));
            }
            if B::equal(served, nobody) {
                continue;
            }
            let code = u64::from((u + 1) >> first_bit);
            for (bit, found) in found.iter_mut().enumerate() {
                *found = *found | (served & B::splat(simd, (code >> bit & 1).wrapping_neg()));
            }
            needing = needing ^ served;
            if B::equal(needing, nobody) {
                break;
            }
        }
        found
    }
}
