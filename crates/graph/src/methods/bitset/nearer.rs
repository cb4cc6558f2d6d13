//! Weighs the sources of a batch that are nearer to one end of an edge than to the other.

use fearless_simd::dispatch;

use super::{Depths, Set};
use crate::{Control, Result};

/// Adds to `nearer`, for each of `edges`, the `masses` of the sources nearer to each end.
pub(super) fn add<B: Set>(
    depths: &Depths<'_, B>,
    masses: impl Iterator<Item = u32>,
    edges: &[[u32; 2]],
    nearer: &mut [[u32; 2]],
    control: &Control,
) -> Result<()> {
    // Plane `p` holds the sources whose mass has bit `p`.
    let mut planes = Vec::<B>::new();
    for (source, mass) in masses.enumerate() {
        planes.resize(planes.len().max(mass.ilog2() as usize + 1), B::zeroed());
        (0..)
            .zip(&mut planes)
            .filter(|(bit, _)| mass >> bit & 1 == 1)
            .for_each(|(_, plane)| plane.insert(source));
    }
    dispatch!(control.simd(), simd => {
        for (step, (&[u, v], counts)) in edges.iter().zip(nearer).enumerate() {
            control.check_at(step)?;
            let (to_u, to_v) = depths.compare(simd, u, v);
            // With one plane, every mass is 1.
            let mut sums = [B::count(to_u), B::count(to_v)];
            if planes.len() > 1 {
                sums = [0; 2];
                for (bit, plane) in planes.iter().enumerate() {
                    sums[0] += B::count(to_u & plane.load(simd)) << bit;
                    sums[1] += B::count(to_v & plane.load(simd)) << bit;
                }
            }
            *counts = [counts[0] + sums[0], counts[1] + sums[1]];
        }
        Ok(())
    })
}
