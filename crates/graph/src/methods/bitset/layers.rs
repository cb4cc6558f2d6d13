//! Counts the neighbours further and nearer for a whole batch, with bit-sliced counters.

use fearless_simd::Simd;

use super::{Depths, Set};
use crate::methods::Layers;

/// Whether `v` has the proposed numbers of neighbours for every source of the batch.
///
/// No distance beyond the proposal's can go unnoticed: its last entry allows no neighbour further.
#[inline(always)]
pub(super) fn agrees<S: Simd, B: Set>(
    simd: S,
    row: &[u32],
    v: u32,
    depths: &Depths<'_, B>,
    proposal: &Layers,
) -> bool {
    let nobody = B::splat(simd, 0);
    let mut counters = [[nobody; 2]; 32];
    let counters = &mut counters[..row.len().ilog2() as usize + 1];
    for &u in row {
        let mut carries: [B::Reg<S>; 2] = depths.compare(simd, v, u).into();
        for planes in counters.iter_mut() {
            for (plane, carry) in planes.iter_mut().zip(&mut carries) {
                (*plane, *carry) = (*plane ^ *carry, *plane & *carry);
            }
        }
    }
    let mut wrong = nobody;
    for (distance, counts) in (0..).zip(proposal) {
        let sources = depths.at(simd, v, distance).load(simd);
        for (bit, planes) in counters.iter().enumerate() {
            for (&plane, &count) in planes.iter().zip(counts) {
                wrong =
                    wrong | (sources & (plane ^ B::splat(simd, u64::from(count >> bit & 1).wrapping_neg())));
            }
        }
    }
    B::equal(wrong, nobody)
}
