//! Keeps the depth of every vertex from every source of a batch, bit-sliced.
//!
//! The *code* of a pair is its distance plus one, and 0 if it is unreachable. Plane `p` holds, for
//! each vertex, the set of sources whose code has bit `p`. So a few vector instructions compare two
//! vertices' distances from the whole batch. A thread takes one set per vertex and plane.

use std::borrow::Cow;

use fearless_simd::{Simd, dispatch};

use super::sink::Sink;
use super::{Layout, Set};
use crate::{Control, Result, memory};

/// How much to record.
#[derive(Clone, Copy)]
pub(super) enum Keep<'a> {
    All,
    /// Only these vertices.
    Vertices(&'a [u32]),
    /// Only codes modulo 4, which is enough to compare the ends of an undirected edge.
    LowBits,
}

/// Where each vertex lies in a plane: its *slot*.
pub(super) struct Slots<'a> {
    by_rank: Cow<'a, [u32]>,
    /// Absent where a vertex is its own slot.
    by_vertex: Option<Vec<u32>>,
    count: usize,
    most_planes: usize,
}

impl<'a> Slots<'a> {
    pub fn new(layout: Option<&'a Layout>, order: usize, keep: Keep<'_>) -> Result<Self> {
        let vertices = match layout {
            Some(layout) => Cow::from(&layout.vertices),
            None => memory::collect(0..order as u32)?.into(),
        };
        let most_planes = if matches!(keep, Keep::LowBits) { 2 } else { 32 };
        let Keep::Vertices(kept) = keep else {
            return Ok(Self { by_rank: vertices, by_vertex: None, count: order, most_planes });
        };
        // Every vertex that is not kept shares slot 0.
        let (mut by_vertex, mut count) = (memory::zeroed::<u32>(order)?, 1);
        for &v in kept {
            if by_vertex[v as usize] == 0 {
                by_vertex[v as usize] = count as u32;
                count += 1;
            }
        }
        let by_rank = memory::collect(vertices.iter().map(|&v| by_vertex[v as usize]))?.into();
        Ok(Self { by_rank, by_vertex: Some(by_vertex), count, most_planes })
    }
}

pub(super) struct Depths<'a, B> {
    control: &'a Control,
    slots: &'a Slots<'a>,
    planes: Vec<Vec<B>>,
    in_use: usize,
}

impl<'a, B: Set> Depths<'a, B> {
    pub fn new(slots: &'a Slots<'a>, control: &'a Control) -> Self {
        Self { control, slots, planes: Vec::new(), in_use: 0 }
    }

    /// The planes, lowest bit first. All higher bits are 0.
    #[inline(always)]
    pub fn planes(&self) -> &[Vec<B>] {
        &self.planes[..self.in_use]
    }

    /// Where `vertex` lies in each plane. Unless only some are kept, that is `vertex`.
    #[inline(always)]
    pub fn slot(&self, vertex: u32) -> usize {
        self.slots.by_vertex.as_ref().map_or(vertex, |slots| slots[vertex as usize]) as usize
    }

    /// The sources at exactly `distance` from `vertex`.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, vertex: u32, distance: u32) -> B {
        let mut sources = B::splat(simd, if u64::from(distance + 1) >> self.in_use == 0 { !0 } else { 0 });
        for (bit, plane) in self.planes().iter().enumerate() {
            let unless = B::splat(simd, u64::from((distance + 1) >> bit & 1).wrapping_sub(1));
            sources = sources & (plane[self.slot(vertex)].load(simd) ^ unless);
        }
        B::store(sources)
    }

    /// The sources that are nearer to `u` than to `v`, and those that are nearer to `v`. Every source
    /// must reach both or neither. With [`Keep::LowBits`], the two must be adjacent.
    #[inline(always)]
    pub fn compare<S: Simd>(&self, simd: S, u: u32, v: u32) -> (B::Reg<S>, B::Reg<S>) {
        let (u, v, nobody) = (self.slot(u), self.slot(v), B::splat(simd, 0));
        let (mut differ, mut borrow, mut top_bit) = (nobody, nobody, nobody);
        for plane in self.planes() {
            let (a, b) = (plane[u].load(simd), plane[v].load(simd));
            top_bit = a ^ b ^ borrow;
            (differ, borrow) = (differ | (a ^ b), (!a & b) | (!(a ^ b) & borrow));
        }
        // Modulo 4 the difference is 0, 1 or 3, and its top bit is the sign.
        let less = if self.slots.most_planes == 2 && self.in_use == 2 { top_bit } else { borrow };
        (less, differ ^ less)
    }

    pub fn clear(&mut self) {
        self.planes[..self.in_use].iter_mut().for_each(|plane| plane.fill(B::zeroed()));
        self.in_use = 0;
    }
}

impl<B: Set> Sink<B> for Depths<'_, B> {
    fn reached(&mut self, depth: u32, ranks: &[u32], fresh: &[B]) -> Result<()> {
        let code = depth + 1;
        let bits = (code.ilog2() as usize + 1).min(self.slots.most_planes);
        while self.planes.len() < bits {
            self.planes.push(self.control.zeroed(self.slots.count)?);
        }
        let slot_of_rank = &self.slots.by_rank[..];
        dispatch!(self.control.simd(), simd => {
            for (bit, plane) in self.planes[..bits].iter_mut().enumerate() {
                if code >> bit & 1 == 1 {
                    ranks.iter().for_each(|&rank| memory::prefetch(plane, slot_of_rank[rank as usize] as usize));
                    for (&rank, fresh) in ranks.iter().zip(fresh) {
                        let set = &mut plane[slot_of_rank[rank as usize] as usize];
                        *set = B::store(set.load(simd) | fresh.load(simd));
                    }
                }
            }
        });
        Ok(())
    }

    fn level_done(&mut self, depth: u32) -> Result<()> {
        self.in_use = ((depth + 1).ilog2() as usize + 1).min(self.slots.most_planes);
        Ok(())
    }
}
