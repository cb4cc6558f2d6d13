//! Counts, for each source, the vertices at each depth.
//!
//! That is a column sum over the reported sets. The counters are bit-sliced, and are fed sixteen
//! sets at a time through a tree of carry-save adders (Harley and Seal): about two vector
//! instructions per set.

use fearless_simd::{Level, Simd, dispatch};

use super::sink::Sink;
use super::{Batch, Kernel, Set, WIDE};
use crate::methods::Tally;
use crate::{Control, Result};

const GROUP: usize = 16;

/// Bit `s` of `planes[p]` is bit `p` of the count of source `s`.
struct Counter<B> {
    planes: [B; 32],
    /// The sets added, which bounds every count.
    added: usize,
}

/// The sum and the carry of three bits.
#[inline(always)]
fn add3<S: Simd, B: Set>(a: B::Reg<S>, b: B::Reg<S>, c: B::Reg<S>) -> (B::Reg<S>, B::Reg<S>) {
    (a ^ b ^ c, (a & b) | ((a ^ b) & c))
}

impl<B: Set> Counter<B> {
    fn planes_in_use(&self) -> usize {
        (usize::BITS - self.added.leading_zeros()) as usize
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, sets: &[B]) {
        self.added += sets.len();
        let (groups, rest) = sets.as_chunks::<GROUP>();
        let top = self.planes_in_use().max(4);
        let mut low = [B::splat(simd, 0); 4];
        for (low, plane) in low.iter_mut().zip(&self.planes) {
            *low = plane.load(simd);
        }
        for group in groups {
            let mut carries = [B::splat(simd, 0); GROUP / 2];
            for i in 0..8 {
                (low[0], carries[i]) =
                    add3::<S, B>(low[0], group[2 * i].load(simd), group[2 * i + 1].load(simd));
            }
            for i in 0..4 {
                (low[1], carries[i]) = add3::<S, B>(low[1], carries[2 * i], carries[2 * i + 1]);
            }
            for i in 0..2 {
                (low[2], carries[i]) = add3::<S, B>(low[2], carries[2 * i], carries[2 * i + 1]);
            }
            (low[3], carries[0]) = add3::<S, B>(low[3], carries[0], carries[1]);
            ripple(simd, &mut self.planes[4..top], carries[0]);
        }
        // Fewer than sixteen more can overflow each low counter only once.
        let mut overflow = B::splat(simd, 0);
        for set in rest {
            let mut carry = set.load(simd);
            for low in &mut low {
                (*low, carry) = (*low ^ carry, *low & carry);
            }
            overflow = overflow | carry;
        }
        ripple(simd, &mut self.planes[4..top], overflow);
        for (plane, low) in self.planes.iter_mut().zip(low) {
            *plane = B::store(low);
        }
    }

    /// Writes out the counts, and starts again from zero.
    #[inline(always)]
    fn take(&mut self, counts: &mut [u32]) {
        let planes = &self.planes[..self.planes_in_use()];
        for (half, counts) in counts.as_chunks_mut::<32>().0.iter_mut().enumerate() {
            let mut sums = [0; 32];
            for plane in planes.iter().rev() {
                let bits = (plane.words()[half / 2] >> (32 * (half % 2))) as u32;
                for (bit, sum) in sums.iter_mut().enumerate() {
                    *sum = 2 * *sum + u32::from(bits & (1 << bit) != 0);
                }
            }
            *counts = sums;
        }
        let in_use = self.planes_in_use();
        self.planes[..in_use].fill(B::zeroed());
        self.added = 0;
    }
}

#[inline(always)]
fn ripple<S: Simd, B: Set>(simd: S, planes: &mut [B], mut carry: B::Reg<S>) {
    for plane in planes {
        let old = plane.load(simd);
        (*plane, carry) = (B::store(old ^ carry), old & carry);
    }
}

struct Counting<'a, B> {
    simd: Level,
    counter: Counter<B>,
    counts: &'a mut [u32],
    report: &'a mut (dyn FnMut(u32, &[u32]) -> Result<()> + Send),
}

impl<B: Set> Sink<B> for Counting<'_, B> {
    fn reached(&mut self, _: u32, _: &[u32], fresh: &[B]) -> Result<()> {
        dispatch!(self.simd, simd => self.counter.add(simd, fresh));
        Ok(())
    }

    fn level_done(&mut self, depth: u32) -> Result<()> {
        dispatch!(self.simd, _ => self.counter.take(self.counts));
        (self.report)(depth, self.counts)
    }
}

/// Searches from `sources`, and tells `tally` of each level.
pub(super) fn count_levels<B: Set>(
    kernel: &mut Kernel<'_, B>,
    batch: &Batch,
    sources: &[u32],
    tally: &mut impl Tally,
    control: &Control,
) -> Result<()> {
    let (simd, lanes) = (control.simd(), sources.len());
    let counts = &mut [0; WIDE][..lanes.next_multiple_of(32)];
    let report = &mut |depth, counts: &[u32]| dispatch!(simd, _ => tally.levels(depth, &counts[..lanes]));
    let counter = Counter { planes: [B::zeroed(); 32], added: 0 };
    kernel.run(batch, sources, &mut Counting { simd, counter, counts, report })
}
