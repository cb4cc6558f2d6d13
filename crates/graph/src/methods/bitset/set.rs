//! Bit sets of sources: one word, or one cache line.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::u64x8;

/// A set of a batch's sources in memory. Source `i` is bit `i % 64` of word `i / 64`.
pub(super) trait Set: Pod + Send + Sync {
    const WORDS: usize = size_of::<Self>() / 8;
    const WIDTH: usize = 64 * Self::WORDS;

    /// The set in registers. Shifts act on each word.
    type Reg<S: Simd>: Copy
        + BitAnd<Output = Self::Reg<S>>
        + BitOr<Output = Self::Reg<S>>
        + BitXor<Output = Self::Reg<S>>
        + Not<Output = Self::Reg<S>>
        + Shl<u32, Output = Self::Reg<S>>
        + Shr<u32, Output = Self::Reg<S>>;

    fn load<S: Simd>(&self, simd: S) -> Self::Reg<S>;
    fn store<S: Simd>(reg: Self::Reg<S>) -> Self;
    /// `word` in every word.
    fn splat<S: Simd>(simd: S, word: u64) -> Self::Reg<S>;
    fn equal<S: Simd>(a: Self::Reg<S>, b: Self::Reg<S>) -> bool;
    fn count<S: Simd>(reg: Self::Reg<S>) -> u32;

    #[inline(always)]
    fn words(&self) -> &[u64] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    fn insert(&mut self, source: usize) {
        bytemuck::cast_slice_mut::<Self, u64>(std::slice::from_mut(self))[source / 64] |= 1 << (source % 64);
    }

    /// The sources `0..count`.
    fn first(count: usize) -> Self {
        let mut set = Self::zeroed();
        for (i, word) in
            bytemuck::cast_slice_mut::<Self, u64>(std::slice::from_mut(&mut set)).iter_mut().enumerate()
        {
            *word = ((1u128 << count.saturating_sub(64 * i).min(64)) - 1) as u64;
        }
        set
    }

    fn is_empty(&self) -> bool {
        self.words().iter().all(|&word| word == 0)
    }
}

impl Set for u64 {
    type Reg<S: Simd> = u64;

    #[inline(always)]
    fn load<S: Simd>(&self, _: S) -> u64 {
        *self
    }

    #[inline(always)]
    fn store<S: Simd>(reg: u64) -> u64 {
        reg
    }

    #[inline(always)]
    fn splat<S: Simd>(_: S, word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn equal<S: Simd>(a: u64, b: u64) -> bool {
        a == b
    }

    #[inline(always)]
    fn count<S: Simd>(reg: u64) -> u32 {
        reg.count_ones()
    }
}

/// 512 sources.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Wide([u64; 8]);

impl Set for Wide {
    type Reg<S: Simd> = u64x8<S>;

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> u64x8<S> {
        u64x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    fn store<S: Simd>(reg: u64x8<S>) -> Self {
        Self(reg.to_array())
    }

    #[inline(always)]
    fn splat<S: Simd>(simd: S, word: u64) -> u64x8<S> {
        u64x8::splat(simd, word)
    }

    #[inline(always)]
    fn equal<S: Simd>(a: u64x8<S>, b: u64x8<S>) -> bool {
        a.simd_eq(b).all_true()
    }

    #[inline(always)]
    fn count<S: Simd>(reg: u64x8<S>) -> u32 {
        reg.count_ones().reduce_sum() as u32
    }
}

/// The union of four of `sets`.
#[inline(always)]
pub(super) fn union_of<S: Simd, B: Set>(simd: S, sets: &[B], &[a, b, c, d]: &[u32; 4]) -> B::Reg<S> {
    (sets[a as usize].load(simd) | sets[b as usize].load(simd))
        | (sets[c as usize].load(simd) | sets[d as usize].load(simd))
}
