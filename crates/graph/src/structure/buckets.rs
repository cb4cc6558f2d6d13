//! Sorts a large input a bucket of consecutive sources at a time, within the cache and on all threads.
//!
//! If the input is roughly in order, as a road network's is, each bucket reads its arcs from the few
//! blocks that hold them. Otherwise they are first dealt into the buckets, inside the finished
//! arrays, at 2 spare bytes per arc.

use std::ops::Range;

use bytemuck::Pod;
use fearless_simd::dispatch;

use super::rows::{RowSorter, copy_into};
use super::sort::{Arcs, Rows, counts_to_starts, take_next};
use crate::runtime::Scatter;
use crate::{Control, Result, memory};

/// The arcs that a bucket should hold, to be sorted within the second-level cache.
pub(super) const BUCKET_ARCS: usize = 1 << 15;
/// Dealing into more buckets than this overflows the cache with half-written lines.
const MOST_BUCKETS: usize = 1 << 10;
/// The items that a thread deals at a time.
const SLICE: usize = 1 << 20;
/// The items of a block, and how often an input that is roughly in order reads each, on average.
const BLOCK: usize = 1 << 10;
const MOST_READINGS: usize = 3;
/// Such an input merges up to so many buckets into one, as long as there are still so many.
const MOST_MERGED: usize = 4;
const FEWEST_MERGED: usize = 16;

/// [`super::sort::sort`], by buckets.
pub(super) fn sort_by_buckets<P: Pod + Send>(
    order: usize,
    arcs: &impl Arcs,
    payload: impl Fn(usize) -> P + Sync,
    control: &Control,
) -> Result<Rows<P>> {
    let mut census = Census::take(order, arcs, control)?;
    let mut rows = Rows::zeroed(order, census.starts[census.starts.len() - 1])?;
    if let Some(blocks) = census.merge_if_in_order()? {
        census.each_bucket(&mut rows, control, |_, bucket| {
            let index = bucket.index;
            let own = &blocks[blocks.partition_point(|&(other, _)| other < index)..];
            let own = own.iter().take_while(|&&(other, _)| other == index);
            let blocks = own.map(|&(_, block)| span(block as usize, BLOCK, arcs.items()));
            bucket.read(index << census.shift, blocks, arcs, &payload);
            Ok(())
        })?;
    } else {
        let locals = census.deal(arcs, payload, &mut rows, control)?;
        census.each_bucket(&mut rows, control, |spare, bucket| {
            bucket.sort_dealt(&locals[bucket.start..], spare)
        })?;
    }
    Ok(rows)
}

/// The `index`th run of `len` items, out of `items`.
fn span(index: usize, len: usize, items: usize) -> Range<usize> {
    index * len..items.min((index + 1) * len)
}

/// What one pass over the input shows of the buckets. Bucket `b` has the sources whose high bits are `b`.
struct Census {
    shift: u32,
    work: u64,
    /// The position of each bucket's first arc, and last the number of arcs.
    starts: Vec<usize>,
    /// By slice, then bucket: where its next arc goes.
    cursors: Vec<usize>,
    /// By slice: each `(bucket, block)` that meet, unless there are too many.
    meetings: Vec<Option<Vec<(u32, u32)>>>,
}

impl Census {
    fn take(order: usize, arcs: &impl Arcs, control: &Control) -> Result<Self> {
        let (items, slices) = (arcs.items(), arcs.items().div_ceil(SLICE));
        let buckets_wanted = (items / BUCKET_ARCS).clamp(1, MOST_BUCKETS);
        let shift = order.div_ceil(buckets_wanted).next_power_of_two().ilog2().min(u16::BITS);
        let (buckets, work) = (order.div_ceil(1 << shift), (4 * items + order) as u64);
        let (mut cursors, mut meetings) = (memory::zeroed::<usize>(slices * buckets)?, vec![None; slices]);
        let tasks = cursors.chunks_mut(buckets).zip(&mut meetings).enumerate();
        control.each(work, tasks, |(slice, (counts, meetings))| {
            let (slice, mut met) = (span(slice, SLICE, items), Vec::new());
            let most = MOST_READINGS * SLICE / BLOCK;
            let mut last_block = memory::filled(buckets, u32::MAX)?;
            for block in slice.start / BLOCK..slice.end.div_ceil(BLOCK) {
                let (items, block) = (span(block, BLOCK, items), block as u32);
                if met.len() > most {
                    arcs.each_source(items, |source| counts[(source >> shift) as usize] += 1);
                    continue;
                }
                let (common, any, count) = dispatch!(control.simd(), _ => {
                    let (mut common, mut any, mut count) = (u32::MAX, 0, 0u32);
                    arcs.each_source(items.clone(), |source| {
                        (common, any, count) = (common & source, any | source, count + 1)
                    });
                    (common, any, count)
                });
                let mut meet = |bucket: u32, count: u32| {
                    counts[bucket as usize] += count as usize;
                    if std::mem::replace(&mut last_block[bucket as usize], block) != block {
                        met.push((bucket, block));
                    }
                };
                if common >> shift == any >> shift {
                    meet(any >> shift, count);
                } else {
                    arcs.each_source(items, |source| meet(source >> shift, 1));
                }
            }
            *meetings = (met.len() <= MOST_READINGS * slice.len().div_ceil(BLOCK)).then_some(met);
            Ok(())
        })?;
        let mut starts = memory::zeroed::<usize>(buckets + 1)?;
        for bucket in 0..buckets {
            let column = cursors.iter_mut().skip(bucket).step_by(buckets);
            starts[bucket + 1] = column.fold(starts[bucket], |at, cursor| at + std::mem::replace(cursor, at));
        }
        Ok(Self { shift, work, starts, cursors, meetings })
    }

    /// If the input is roughly in order, merges neighbouring buckets, so that fewer blocks are read for two. Returns each
    /// `(bucket, block)` that then meet, ascending.
    fn merge_if_in_order(&mut self) -> Result<Option<Vec<(u32, u32)>>> {
        if self.meetings.contains(&None) {
            return Ok(None);
        }
        let (buckets, arcs) = (self.starts.len() - 1, self.starts[self.starts.len() - 1]);
        let bits = (buckets / FEWEST_MERGED).clamp(1, MOST_MERGED).ilog2();
        self.shift += bits;
        self.starts =
            memory::gather(self.starts[..buckets].iter().copied().step_by(1 << bits).chain([arcs]))?;
        let meetings = self.meetings.iter().flatten().flatten();
        let mut all = memory::gather(meetings.map(|&(bucket, block)| (bucket >> bits, block)))?;
        all.sort_unstable();
        all.dedup();
        Ok(Some(all))
    }

    /// Puts each arc into its bucket's part of `rows`, and returns the low bits of their sources.
    fn deal<P: Pod + Send>(
        &mut self,
        arcs: &impl Arcs,
        payload: impl Fn(usize) -> P + Sync,
        rows: &mut Rows<P>,
        control: &Control,
    ) -> Result<Vec<u16>> {
        let (shift, mut locals) = (self.shift, memory::zeroed::<u16>(rows.targets.len())?);
        let dealt =
            (Scatter::new(&mut locals), Scatter::new(&mut rows.targets), Scatter::new(&mut rows.payloads));
        control.each(
            self.work,
            self.cursors.chunks_mut(self.starts.len() - 1).enumerate(),
            |(slice, cursors)| {
                let slice = span(slice, SLICE, arcs.items());
                for block in slice.start / BLOCK..slice.end.div_ceil(BLOCK) {
                    control.check()?;
                    arcs.each(span(block, BLOCK, slice.end), |source, target, item| {
                        let cursor = &mut cursors[(source >> shift) as usize];
                        let at = std::mem::replace(cursor, *cursor + 1);
                        // SAFETY: each slice was given, in each bucket, a range as long as its count there.
                        unsafe {
                            dealt.0.write(at, (source & ((1 << shift) - 1)) as u16);
                            dealt.1.write(at, target);
                            dealt.2.write(at, payload(item));
                        }
                    });
                }
                Ok(())
            },
        )?;
        Ok(locals)
    }

    /// Has `place` put each bucket's arcs into their rows, and then sorts those.
    fn each_bucket<P: Pod + Send>(
        &self,
        rows: &mut Rows<P>,
        control: &Control,
        place: impl Fn(&mut (Vec<u32>, Vec<P>), &mut Bucket<'_, P>) -> Result<()> + Sync,
    ) -> Result<()> {
        let (mut targets, mut payloads) = (&mut rows.targets[..], &mut rows.payloads[..]);
        let buckets = rows.offsets[1..].chunks_mut(1 << self.shift).enumerate().map(|(index, ends)| {
            let (start, len) = (self.starts[index], ..self.starts[index + 1] - self.starts[index]);
            let own = targets.split_off_mut(len).zip(payloads.split_off_mut(len));
            let (targets, payloads) = own.expect("the buckets cover the arcs");
            Bucket { index: index as u32, start, ends, targets, payloads }
        });
        control.plan(buckets.len());
        let init = || Ok((RowSorter::default(), Default::default()));
        control.share(self.work, buckets, init, |(sorter, spare), mut bucket| {
            place(spare, &mut bucket)?;
            sorter.sort_rows(bucket.ends, bucket.targets, bucket.payloads, control)?;
            bucket.ends.iter_mut().for_each(|end| *end += bucket.start as u32);
            control.advance(1);
            Ok(())
        })?;
        Ok(())
    }
}

/// A bucket's part of the finished arrays. Until it is done, `ends` count from its own `start`.
struct Bucket<'a, P> {
    index: u32,
    start: usize,
    ends: &'a mut [u32],
    targets: &'a mut [u32],
    payloads: &'a mut [P],
}

impl<P: Copy> Bucket<'_, P> {
    /// Takes from `blocks` the arcs of its own sources, which begin with `first`.
    fn read(
        &mut self,
        first: u32,
        blocks: impl Iterator<Item = Range<usize>> + Clone,
        arcs: &impl Arcs,
        payload: impl Fn(usize) -> P,
    ) {
        let (ends, targets) = (&mut *self.ends, &mut *self.targets);
        let payloads = &mut self.payloads[..targets.len()];
        for block in blocks.clone() {
            arcs.each_source(block, |source| {
                ends.get_mut(source.wrapping_sub(first) as usize).into_iter().for_each(|end| *end += 1)
            });
        }
        counts_to_starts(ends);
        for block in blocks {
            arcs.each(block, |source, target, item| {
                if let Some(end) = ends.get_mut(source.wrapping_sub(first) as usize) {
                    let at = take_next(end);
                    (targets[at], payloads[at]) = (target, payload(item));
                }
            });
        }
    }

    /// Sorts the arcs that were dealt to it by their sources, whose low bits `locals` begins with.
    fn sort_dealt(&mut self, locals: &[u16], spare: &mut (Vec<u32>, Vec<P>)) -> Result<()> {
        let (ends, targets, payloads) = (&mut *self.ends, &mut *self.targets, &mut *self.payloads);
        locals[..targets.len()].iter().for_each(|&v| ends[v as usize] += 1);
        counts_to_starts(ends);
        copy_into(&mut spare.0, targets)?;
        copy_into(&mut spare.1, payloads)?;
        for ((&v, &target), &payload) in locals.iter().zip(&spare.0).zip(&spare.1) {
            let at = take_next(&mut ends[v as usize]);
            (targets[at], payloads[at]) = (target, payload);
        }
        Ok(())
    }
}
