//! Sorts each row by target, keeping parallel arcs in their order.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x16};

use crate::{Control, Result, memory};

/// A row is sorted by insertion up to this length, and then by counting while it fits two vectors.
const TINY_ROW: usize = 4;
const LANES: usize = 16;

/// One thread's spare room for sorting.
pub(super) struct RowSorter<P> {
    payloads: Vec<P>,
    keys: Vec<u64>,
}

impl<P> Default for RowSorter<P> {
    fn default() -> Self {
        Self { payloads: Vec::new(), keys: Vec::new() }
    }
}

pub(super) fn copy_into<T: Copy>(spare: &mut Vec<T>, items: &[T]) -> Result<()> {
    spare.clear();
    memory::reserve(spare, items.len())?;
    spare.extend_from_slice(items);
    Ok(())
}

impl<P: Copy> RowSorter<P> {
    /// Sorts, stably and by target, the consecutive rows that end at `ends`.
    pub fn sort_rows(
        &mut self,
        ends: &[u32],
        targets: &mut [u32],
        payloads: &mut [P],
        control: &Control,
    ) -> Result<()> {
        if are_sorted(ends, targets) {
            return Ok(());
        }
        dispatch!(control.simd(), simd => {
            let mut start = 0;
            for end in ends.iter().map(|&end| end as usize) {
                let (len, has_room) = (end - start, start + 2 * LANES <= targets.len());
                if len <= TINY_ROW || (len <= 2 * LANES && !has_room) {
                    insertion_sort(&mut targets[start..end], &mut payloads[start..end]);
                } else if len <= LANES {
                    sort_by_counting::<_, P, 1>(simd, len, &mut targets[start..], &mut payloads[start..]);
                } else if len <= 2 * LANES {
                    sort_by_counting::<_, P, 2>(simd, len, &mut targets[start..], &mut payloads[start..]);
                } else if size_of::<P>() == 0 {
                    targets[start..end].sort_unstable();
                } else if !targets[start..end].is_sorted() {
                    self.sort_long_row(&mut targets[start..end], &mut payloads[start..end])?;
                }
                start = end;
            }
            Ok(())
        })
    }

    /// Sorts by keys that hold the position, since the standard stable sort aborts when memory is short.
    fn sort_long_row(&mut self, targets: &mut [u32], payloads: &mut [P]) -> Result<()> {
        self.keys.clear();
        memory::reserve(&mut self.keys, targets.len())?;
        self.keys.extend(targets.iter().enumerate().map(|(at, &target)| u64::from(target) << 32 | at as u64));
        self.keys.sort_unstable();
        copy_into(&mut self.payloads, payloads)?;
        for ((target, payload), key) in targets.iter_mut().zip(payloads).zip(&self.keys) {
            (*target, *payload) = ((key >> 32) as u32, self.payloads[*key as u32 as usize]);
        }
        Ok(())
    }
}

#[inline(always)]
fn insertion_sort<P: Copy>(targets: &mut [u32], payloads: &mut [P]) {
    for next in 1..targets.len() {
        let (target, payload, mut at) = (targets[next], payloads[next], next);
        while at > 0 && targets[at - 1] > target {
            (targets[at], payloads[at]) = (targets[at - 1], payloads[at - 1]);
            at -= 1;
        }
        (targets[at], payloads[at]) = (target, payload);
    }
}

/// Sorts the first `len` arcs, which fit `VECTORS` vectors. Each goes to the place that is the number of those that belong
/// before it. No branch depends on a target, where insertion mispredicts once per arc. The arcs after them are only read.
#[inline(always)]
fn sort_by_counting<S: Simd, P: Copy, const VECTORS: usize>(
    simd: S,
    len: usize,
    targets: &mut [u32],
    payloads: &mut [P],
) {
    let old_targets: [[u32; LANES]; VECTORS] = std::array::from_fn(|i| targets.as_chunks().0[i]);
    let old_payloads: [[P; LANES]; VECTORS] = std::array::from_fn(|i| payloads.as_chunks().0[i]);
    let row = &old_targets.as_flattened()[..len];
    let mut places = [[0; LANES]; VECTORS];
    for vector in 0..VECTORS {
        let own = u32x16::from_slice(simd, &old_targets[vector]);
        let positions = u32x16::from_fn(simd, |lane| (vector * LANES + lane) as u32);
        let mut before = u32x16::splat(simd, 0);
        for (position, &other) in (0u32..).zip(row) {
            let (other, position) = (u32x16::splat(simd, other), u32x16::splat(simd, position));
            let is_before = other.simd_lt(own) | (other.simd_eq(own) & position.simd_lt(positions));
            before = is_before.select(before + 1, before);
        }
        before.store_slice(&mut places[vector]);
    }
    for ((&place, &target), &payload) in
        places.as_flattened().iter().zip(row).zip(old_payloads.as_flattened())
    {
        (targets[place as usize], payloads[place as usize]) = (target, payload);
    }
}

/// Whether every step down in `targets` is at the start of a row. Counting them takes no branch,
/// where a look at each short row would mispredict.
fn are_sorted(ends: &[u32], targets: &[u32]) -> bool {
    let Some(later) = targets.get(1..) else { return true };
    let steps_down: u32 = later.iter().zip(targets).map(|(after, before)| u32::from(after < before)).sum();
    if steps_down as usize > ends.len() {
        return false;
    }
    let (mut at_starts, mut start) = (0, 0);
    for &end in ends {
        let at = (end as usize).min(later.len());
        let is_new_start = (end != start) & (end as usize == at);
        at_starts += u32::from(is_new_start & (targets[at] < targets[at.saturating_sub(1)]));
        start = end;
    }
    steps_down == at_starts
}
