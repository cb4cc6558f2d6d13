//! Goes on with Dijkstra's algorithm on all threads, once its queue has grown wide, as in a large social graph.
//!
//! Each *round* scans some thousands of the nearest waiting vertices at once (Dong, Gu, Sun and Zhang, SPAA 2021). The
//! threads first collect the offers that could gain, and then each applies those to its own part of the vertices.
//! A vertex that gains after its scan waits for another. If that happens often, or few wait, exact order takes over.
//!
//! The distances are Dijkstra's to the bit, since a rounded sum never falls when a term grows. So are the
//! predecessors, if every weight counts for something: of those that tie, the nearest wins, and then the lowest.

use std::ops::Range;
use std::sync::atomic::{AtomicU16, AtomicU32, AtomicU64, Ordering::Relaxed};

use super::{Queue, members};
use crate::runtime::{shared_bits, shared_indices};
use crate::{Control, Result, Star, memory};

/// The vertices in the queue from which rounds pay. They end when an eighth as many wait.
pub(super) const WIDE_QUEUE: usize = 1 << 13;
/// A round takes this share of the waiting vertices, but no more than have about so many arcs.
const SHARE_PER_ROUND: usize = 24;
const ARCS_PER_ROUND: usize = 1 << 18;
/// The vertices that a thread scans at a time.
const GROUP: usize = 256;
/// Rows, and the distances that offers are for, are fetched this far ahead of their turn.
const LOOKAHEAD: usize = 8;
/// Buckets widen with the distance: there are 256 to each doubling.
const FRACTION_BITS: u32 = 8;
const BUCKETS: usize = 64 << FRACTION_BITS;

/// The *state* of a vertex is its bucket, above these flags.
const WAITING: u16 = 1;
const SCANNED: u16 = 2;
const FLAG_BITS: u32 = 2;

#[derive(Clone, Copy)]
struct Offer {
    distance: u64,
    from: u32,
    to: u32,
}

/// What the threads share. Only the owner of a vertex writes its distance and its predecessor.
struct Labels<'a> {
    distances: &'a [AtomicU64],
    predecessors: Option<&'a [AtomicU32]>,
    /// They fit the cache where the distances do not, and show most offers to be too long.
    states: Vec<AtomicU16>,
    scale: Scale,
}

impl Labels<'_> {
    #[inline(always)]
    fn bits(&self, v: u32) -> u64 {
        self.distances[v as usize].load(Relaxed)
    }

    #[inline(always)]
    fn state(&self, v: u32) -> u16 {
        self.states[v as usize].load(Relaxed)
    }

    #[inline(always)]
    fn set_waiting(&self, v: u32) {
        let bucket = self.scale.bucket_of(f64::from_bits(self.bits(v)));
        self.states[v as usize].store(bucket << FLAG_BITS | self.state(v) & SCANNED | WAITING, Relaxed);
    }

    /// Says whether the offer shortens the distance.
    #[inline(always)]
    fn apply(&self, Offer { distance, from, to }: Offer) -> bool {
        let known = self.bits(to);
        if let Some(predecessor) = self.predecessors.map(|all| &all[to as usize]) {
            let rank = |u: u32| (self.distances.get(u as usize).map_or(0, |bits| bits.load(Relaxed)), u);
            if distance < known || distance == known && rank(from) < rank(predecessor.load(Relaxed)) {
                predecessor.store(from, Relaxed);
            }
        }
        if distance < known {
            self.distances[to as usize].store(distance, Relaxed);
            self.set_waiting(to);
        }
        distance < known
    }

    /// Marks `v` as scanned, and returns the state that it had. Two threads may both find it waiting, which does no harm.
    #[inline(always)]
    fn take(&self, v: u32) -> u16 {
        let state = self.state(v);
        self.states[v as usize].store(state & !WAITING | SCANNED, Relaxed);
        state
    }
}

/// One part's waiting vertices, by their distances. A vertex also stays in the buckets that it has left.
struct Buckets {
    lists: Vec<Vec<u32>>,
    /// None below this has any.
    lowest: usize,
    len: usize,
}

/// Gives each distance its bucket.
#[derive(Clone, Copy)]
struct Scale {
    /// No waiting vertex is nearer.
    base: f64,
    /// The width of the first doubling.
    unit: f64,
}

impl Scale {
    /// It never falls as the distance grows.
    #[inline(always)]
    fn bucket_of(self, distance: f64) -> u16 {
        let beyond_base = if distance > self.base { distance - self.base } else { 0.0 };
        let above_unit = (beyond_base + self.unit).to_bits() - self.unit.to_bits();
        (above_unit >> (f64::MANTISSA_DIGITS - 1 - FRACTION_BITS)).min(BUCKETS as u64 - 1) as u16
    }
}

impl Buckets {
    #[inline(always)]
    fn push(&mut self, v: u32, labels: &Labels<'_>) -> Result<()> {
        let bucket = usize::from(labels.state(v) >> FLAG_BITS);
        (self.lowest, self.len) = (self.lowest.min(bucket), self.len + 1);
        memory::push(&mut self.lists[bucket], v)
    }
}

/// What one thread has found in a round.
struct Scans {
    /// By the part that they are for.
    offers: Vec<Vec<Offer>>,
    live: Vec<u32>,
    passed: Vec<Offer>,
    /// The work of first scans, and that of repeated ones.
    work: [usize; 2],
}

pub(super) struct Rounds<'a> {
    star: &'a Star,
    labels: Labels<'a>,
    limit: f64,
    parts: Vec<Buckets>,
    control: &'a Control,
}

#[inline(always)]
fn part_of(v: u32, parts: usize) -> usize {
    // Neighbouring vertices share cache lines, so they share an owner too.
    ((u64::from((v >> 6).wrapping_mul(0x9e37_79b9)) * parts as u64) >> 32) as usize
}

impl<'a> Rounds<'a> {
    /// No vertex that will wait is nearer than `base`, and few arcs are lighter than `unit`.
    pub fn new(
        star: &'a Star,
        (distances, predecessors): (&'a mut [f64], Option<&'a mut [u32]>),
        [base, unit, limit]: [f64; 3],
        control: &'a Control,
    ) -> Result<Self> {
        let scale = Scale { base, unit };
        let states = memory::collect(
            distances.iter().map(|&distance| (scale.bucket_of(distance) << FLAG_BITS).into()),
        )?;
        let labels = Labels {
            distances: shared_bits(distances),
            predecessors: predecessors.map(shared_indices),
            states,
            scale,
        };
        let new_part =
            |_| Ok(Buckets { lists: memory::filled(BUCKETS, Vec::new())?, lowest: BUCKETS, len: 0 });
        let parts = (0..control.threads_for(ARCS_PER_ROUND as u64)).map(new_part).collect::<Result<_>>()?;
        // A closed edge offers infinity, which must not tie with a vertex that has not been reached.
        let limit = limit.min(f64::MAX).abs();
        Ok(Self { star, labels, limit, parts, control })
    }

    /// Finishes the search whose waiting vertices are in `queue`.
    pub fn finish(mut self, queue: &mut Queue) -> Result<()> {
        let (mut round, count) = (memory::with_capacity(queue.len())?, self.parts.len());
        queue.drain(|v| round.push(v));
        for &v in &round {
            self.labels.set_waiting(v);
            self.parts[part_of(v, count)].push(v, &self.labels)?;
        }
        let degree = self.star.targets().len().div_ceil(self.star.order());
        let [mut first, mut repeated] = [ARCS_PER_ROUND, 0];
        loop {
            let waiting: usize = self.parts.iter().map(|part| part.len).sum();
            if waiting < WIDE_QUEUE / 8 || repeated > first / 2 {
                return self.finish_in_order(queue);
            }
            self.take_nearest((waiting / SHARE_PER_ROUND).min(ARCS_PER_ROUND.div_ceil(degree)), &mut round)?;
            let scans = self.scan(&round, (round.len() * (4 * degree + 16)) as u64)?;
            scans
                .iter()
                .for_each(|scans| (first, repeated) = (first + scans.work[0], repeated + scans.work[1]));
            self.apply(&scans)?;
        }
    }

    /// Moves `count` vertices into `round`. Some may no longer wait.
    fn take_nearest(&mut self, count: usize, round: &mut Vec<u32>) -> Result<()> {
        round.clear();
        while round.len() < count {
            let part = self.parts.iter_mut().min_by_key(|part| part.lowest).expect("there is a part");
            let Some(list) = part.lists.get_mut(part.lowest) else { break };
            let kept = list.len().saturating_sub(count - round.len());
            memory::extend(round, &list[kept..])?;
            part.len -= list.len() - kept;
            list.truncate(kept);
            if kept == 0 {
                *list = Vec::new();
                part.lowest += 1;
            }
        }
        Ok(())
    }

    fn scan(&self, round: &[u32], work: u64) -> Result<Vec<Scans>> {
        let (star, labels, scale, count) = (self.star, &self.labels, self.labels.scale, self.parts.len());
        let (targets, weights, limit) =
            (star.targets(), star.weights().unwrap_or_default(), self.limit.to_bits());
        let new = || {
            Ok(Scans { offers: vec![Vec::new(); count], live: Vec::new(), passed: Vec::new(), work: [0; 2] })
        };
        self.control.share(work, round.chunks(GROUP), new, |Scans { offers, live, passed, work }, group| {
            live.clear();
            memory::reserve(live, GROUP)?;
            for &u in group {
                memory::prefetch(&labels.states, u as usize);
                memory::prefetch(star.offsets(), u as usize);
            }
            for &u in group {
                let state = labels.take(u);
                if state & WAITING != 0 {
                    work[usize::from(state & SCANNED != 0)] += 1 + star.degree(u);
                    memory::prefetch(labels.distances, u as usize);
                    live.push(u);
                }
            }
            for (at, &from) in live.iter().enumerate() {
                if let Some(&later) = live.get(at + LOOKAHEAD) {
                    let Range { start, end } = star.arcs(later);
                    memory::prefetch_all(&targets[start..end.min(start + 64)]);
                    memory::prefetch_all(&weights[start..end.min(start + 64)]);
                }
                if let Some(&soon) = live.get(at + LOOKAHEAD / 4) {
                    star.row(soon)
                        .iter()
                        .take(64)
                        .for_each(|&v| memory::prefetch(&labels.states, v as usize));
                }
                let (arcs, own) = (star.arcs(from), f64::from_bits(labels.bits(from)));
                for (heads, weights) in targets[arcs.clone()].chunks(64).zip(weights[arcs].chunks(64)) {
                    // This loop neither branches nor stores, so that its loads are all under way at once.
                    let may_gain = heads.iter().zip(weights).rev().fold(0, |bits, (&to, &weight)| {
                        bits << 1 | u64::from(scale.bucket_of(own + weight) <= labels.state(to) >> FLAG_BITS)
                    });
                    memory::reserve(passed, 64)?;
                    members(0, std::iter::once(may_gain), |at| {
                        let (to, weight) = (heads[at as usize], weights[at as usize]);
                        passed.push(Offer { distance: (own + weight).to_bits(), from, to });
                    });
                }
            }
            passed
                .drain(..)
                .filter(|offer| offer.distance <= limit)
                .try_for_each(|offer| memory::push(&mut offers[part_of(offer.to, count)], offer))
        })
    }

    fn apply(&mut self, scans: &[Scans]) -> Result<()> {
        let labels = &self.labels;
        let work = 16 * scans.iter().flat_map(|scans| &scans.offers).map(Vec::len).sum::<usize>() as u64;
        self.control.each(work, self.parts.iter_mut().enumerate(), |(part, buckets)| {
            for offers in scans.iter().map(|scans| &scans.offers[part]) {
                for (at, &offer) in offers.iter().enumerate() {
                    if let Some(later) = offers.get(at + 2 * LOOKAHEAD).map(|offer| offer.to as usize) {
                        memory::prefetch(labels.distances, later);
                        memory::prefetch(&labels.states, later);
                        labels.predecessors.inspect(|predecessors| memory::prefetch(predecessors, later));
                    }
                    if labels.apply(offer) {
                        buckets.push(offer.to, labels)?;
                    }
                }
            }
            Ok(())
        })
    }

    fn finish_in_order(self, queue: &mut Queue) -> Result<()> {
        let Self { star, labels, limit, parts, control, .. } = self;
        for list in parts.iter().flat_map(|part| &part.lists[part.lowest..]).filter(|list| !list.is_empty()) {
            control.check()?;
            for &v in list.iter().filter(|&&v| labels.state(v) & WAITING != 0) {
                queue.push(f64::from_bits(labels.bits(v)), v)?;
            }
        }
        for step in 0.. {
            control.check_at(step)?;
            let Some((own, from)) = queue.pop(|v| star.prefetch_row(v)) else { break };
            if labels.take(from) & WAITING == 0 {
                continue;
            }
            for (arc, &to) in star.arcs(from).zip(star.row(from)) {
                let distance = own + star.weight(arc);
                if distance <= limit && labels.apply(Offer { distance: distance.to_bits(), from, to }) {
                    queue.push(distance, to)?;
                }
            }
        }
        Ok(())
    }
}
