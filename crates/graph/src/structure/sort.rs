//! Sorts arcs into rows: a stable counting sort by source, then each row by target.
//!
//! Scattering straight into rows misses the cache once per arc, so a large input goes by buckets.

use std::ops::Range;

use bytemuck::Pod;

use super::buckets::{BUCKET_ARCS, sort_by_buckets};
use super::rows::RowSorter;
use super::{MAX_COUNT, Star};
use crate::{Control, Result, memory, refuse};

/// A list of items, each of which stands for up to two arcs.
///
/// Implementations give the same arcs each time they are asked.
pub(super) trait Arcs: Sync {
    fn items(&self) -> usize;
    /// Calls `visit(source, target, item)` for the arcs of `items`, in order.
    fn each(&self, items: Range<usize>, visit: impl FnMut(u32, u32, usize));

    /// The sources alone, where that is less work.
    #[inline(always)]
    fn each_source(&self, items: Range<usize>, mut visit: impl FnMut(u32)) {
        self.each(items, |source, _, _| visit(source));
    }
}

/// The arcs of a star, turned round.
pub(super) struct Reversed<'a>(pub &'a Star);

impl Arcs for Reversed<'_> {
    fn items(&self) -> usize {
        self.0.targets.len()
    }

    #[inline(always)]
    fn each_source(&self, items: Range<usize>, visit: impl FnMut(u32)) {
        self.0.targets[items].iter().copied().for_each(visit);
    }

    #[inline(always)]
    fn each(&self, items: Range<usize>, mut visit: impl FnMut(u32, u32, usize)) {
        // Owners are found a run at a time, by a running sum over the row starts. A loop over each
        // row would mispredict once per vertex.
        const RUN: usize = 1024;
        if items.is_empty() {
            return;
        }
        let mut owner = self.0.owner(items.start);
        let mut next_row = owner as usize + 1;
        for start in items.clone().step_by(RUN) {
            let end = items.end.min(start + RUN);
            let mut rows_begun = [0u32; RUN];
            while (self.0.offsets[next_row] as usize) < end {
                rows_begun[self.0.offsets[next_row] as usize - start] += 1;
                next_row += 1;
            }
            for ((arc, &target), begun) in (start..end).zip(&self.0.targets[start..end]).zip(&rows_begun) {
                owner += begun;
                visit(target, owner, arc);
            }
        }
    }
}

/// The star of `arcs`, where `weights` gives the weight of an item.
pub(super) fn sort_weighted(
    order: usize,
    arcs: &impl Arcs,
    weights: Option<impl Fn(usize) -> f64 + Sync>,
    control: &Control,
) -> Result<Star> {
    Ok(match weights {
        Some(weights) => {
            let Rows { offsets, targets, payloads } = sort(order, arcs, weights, control)?;
            Star::new(offsets, targets, Some(payloads))
        }
        None => {
            let Rows { offsets, targets, .. } = sort(order, arcs, |_| (), control)?;
            Star::new(offsets, targets, None)
        }
    })
}

pub(super) struct Rows<P> {
    pub offsets: Vec<u32>,
    pub targets: Vec<u32>,
    pub payloads: Vec<P>,
}

pub(super) fn check_arc_count(arcs: usize) -> Result<()> {
    if arcs > MAX_COUNT {
        refuse!(TooLarge, "the graph has {arcs} arcs (an undirected edge is two); the limit is {MAX_COUNT}");
    }
    Ok(())
}

impl<P: Pod> Rows<P> {
    pub fn zeroed(order: usize, arcs: usize) -> Result<Self> {
        check_arc_count(arcs)?;
        memory::require((4 * order + (6 + size_of::<P>()) * arcs) as u64)?;
        Ok(Self {
            offsets: memory::zeroed(order + 1)?,
            targets: memory::zeroed(arcs)?,
            payloads: memory::zeroed(arcs)?,
        })
    }
}

/// Sorts `arcs`, whose ends are below `order`, and carries `payload(item)` along with each.
pub(super) fn sort<P: Pod + Send>(
    order: usize,
    arcs: &impl Arcs,
    payload: impl Fn(usize) -> P + Sync,
    control: &Control,
) -> Result<Rows<P>> {
    if arcs.items() <= BUCKET_ARCS && order <= 1 << 16 {
        let mut offsets = memory::zeroed::<u32>(order + 1)?;
        let ends = &mut offsets[1..];
        arcs.each_source(0..arcs.items(), |source| ends[source as usize] += 1);
        let count = counts_to_starts(ends);
        let (mut targets, mut payloads) = (memory::zeroed(count)?, memory::zeroed(count)?);
        arcs.each(0..arcs.items(), |source, target, item| {
            let at = take_next(&mut ends[source as usize]);
            (targets[at], payloads[at]) = (target, payload(item));
        });
        RowSorter::default().sort_rows(ends, &mut targets, &mut payloads, control)?;
        return Ok(Rows { offsets, targets, payloads });
    }
    sort_by_buckets(order, arcs, payload, control)
}

/// Replaces each count by the sum of those before it, and returns the sum of all.
pub(super) fn counts_to_starts(counts: &mut [u32]) -> usize {
    counts.iter_mut().fold(0, |at, count| at + std::mem::replace(count, at)) as usize
}

#[inline(always)]
pub(super) fn take_next(cursor: &mut u32) -> usize {
    *cursor += 1;
    *cursor as usize - 1
}
