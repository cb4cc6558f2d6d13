//! The priority queue of Dijkstra's algorithm: a calendar of buckets in front of a binary heap.
//!
//! Most of what a search adds lies a few typical weights ahead. That goes, unsorted, into a ring of
//! narrow buckets, each of which is sorted when its turn comes. Whatever falls outside the ring goes
//! to the heap, so the order is exact and the worst case is the heap's, whatever the weights.
//!
//! An improved vertex is added again, and its older entries are skipped when they come up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{ErrorKind, Result, memory};

/// The buckets in the ring, and how many of them span a typical weight.
const RING: usize = 2048;
const PER_WEIGHT: f64 = 128.0;
/// A search that never holds more entries than this is not worth a ring.
const RING_FROM: usize = 48;

/// A distance and a vertex. Distances are not negative, so their bits sort as they do.
type Entry = u128;

fn distance_of(entry: Entry) -> f64 {
    f64::from_bits((entry >> 64) as u64)
}

pub(crate) struct Queue {
    buckets_per_unit: f64,
    /// The number of the bucket in `current`, which is sorted with the least last. The ring holds later ones.
    turn: u64,
    current: Vec<Entry>,
    ring: Vec<Vec<Entry>>,
    occupied: [u64; RING / 64],
    in_ring: usize,
    /// Emptied buckets, whose memory is still in the cache.
    spare: Vec<Vec<Entry>>,
    heap: BinaryHeap<Reverse<Entry>>,
}

impl Queue {
    /// `typical` is the weight of a typical arc.
    pub fn new(typical: f64) -> Self {
        Self {
            buckets_per_unit: PER_WEIGHT / typical,
            turn: 0,
            current: Vec::new(),
            ring: Vec::new(),
            occupied: [0; RING / 64],
            in_ring: 0,
            spare: Vec::new(),
            heap: BinaryHeap::new(),
        }
    }

    #[inline(always)]
    fn bucket_of(&self, distance: f64) -> u64 {
        (distance * self.buckets_per_unit).min(1e18) as i64 as u64
    }

    #[inline(always)]
    pub fn push(&mut self, distance: f64, vertex: u32) -> Result<()> {
        let (entry, bucket) =
            (Entry::from(distance.to_bits()) << 64 | Entry::from(vertex), self.bucket_of(distance));
        if bucket.wrapping_sub(self.turn + 1) >= self.ring.len() as u64 {
            return self.push_outside(entry);
        }
        let slot = bucket as usize % RING;
        let entries = &mut self.ring[slot];
        if entries.capacity() == 0 {
            *entries = self.spare.pop().unwrap_or_default();
        }
        self.occupied[slot / 64] |= 1 << (slot % 64);
        self.in_ring += 1;
        memory::push(entries, entry)
    }

    fn push_outside(&mut self, entry: Entry) -> Result<()> {
        self.heap.try_reserve(1).map_err(|_| ErrorKind::TooLarge.because("the search ran out of memory"))?;
        self.heap.push(Reverse(entry));
        if self.heap.len() > RING_FROM && self.ring.is_empty() {
            self.ring = memory::filled(RING, Vec::new())?;
        }
        Ok(())
    }

    /// The nearest entry. `upcoming` is told of vertices a little before their turn.
    #[inline(always)]
    pub fn pop(&mut self, upcoming: impl Fn(u32)) -> Option<(f64, u32)> {
        if self.current.is_empty() && self.in_ring > 0 {
            self.open_next_bucket();
            self.current.iter().for_each(|&entry| upcoming(entry as u32));
            self.current.sort_unstable_by(|a, b| b.cmp(a));
        }
        let entry = match (self.current.last(), self.heap.peek()) {
            (Some(own), Some(Reverse(other))) if own < other => self.current.pop()?,
            (Some(_), None) => self.current.pop()?,
            _ => {
                let Reverse(entry) = self.heap.pop()?;
                if self.current.is_empty() {
                    self.turn = self.bucket_of(distance_of(entry));
                }
                entry
            }
        };
        Some((distance_of(entry), entry as u32))
    }

    #[inline(always)]
    fn open_next_bucket(&mut self) {
        self.turn += 1;
        let slot = loop {
            let slot = self.turn as usize % RING;
            match self.occupied[slot / 64] >> (slot % 64) {
                0 => self.turn = (self.turn | 63) + 1,
                ahead => {
                    self.turn += u64::from(ahead.trailing_zeros());
                    break self.turn as usize % RING;
                }
            }
        };
        self.occupied[slot / 64] &= !(1 << (slot % 64));
        self.spare.push(std::mem::replace(&mut self.current, std::mem::take(&mut self.ring[slot])));
        self.in_ring -= self.current.len();
    }

    pub fn len(&self) -> usize {
        self.current.len() + self.in_ring + self.heap.len()
    }

    /// Empties the queue, and calls `visit` for each vertex that was in it.
    pub fn drain(&mut self, mut visit: impl FnMut(u32)) {
        loop {
            self.current.drain(..).for_each(|entry| visit(entry as u32));
            if self.in_ring == 0 {
                break;
            }
            self.open_next_bucket();
        }
        self.heap.drain().for_each(|Reverse(entry)| visit(entry as u32));
        self.turn = 0;
    }
}
