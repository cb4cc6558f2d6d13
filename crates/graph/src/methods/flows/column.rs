//! A number for each lane of a batch, and arithmetic on some of the lanes.
//!
//! Lanes never mix but in a fixed order, so every instruction set gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u64x8};

use super::BATCH;
use crate::methods::line::{Length, Line};

const LINES: usize = BATCH / f64::PER_LINE;
const ALL_LANES: u32 = u32::MAX;

pub(super) type Column = [Line; LINES];

#[repr(align(64))]
struct Masks([[u64; 8]; 256]);

/// For each set of the lanes of a line: all ones in those. Working it out takes twice the instructions on AVX2.
static MASKS: Masks = {
    let (mut masks, mut at) = ([[0; 8]; 256], 0);
    while at < 8 * 256 {
        let (set, lane) = (at / 8, at % 8);
        masks[set][lane] = if set >> lane & 1 == 1 { u64::MAX } else { 0 };
        at += 1;
    }
    Masks(masks)
};

/// `line` of `column`, with 0 in all but `lanes`.
#[inline(always)]
fn masked<S: Simd>(simd: S, values: f64x8<S>, line: usize, lanes: u32) -> u64x8<S> {
    values.bitcast::<u64x8<S>>() & u64x8::from_slice(simd, &MASKS.0[usize::from(lanes.to_le_bytes()[line])])
}

/// A column in registers.
#[derive(Clone, Copy)]
pub(super) struct Numbers<S: Simd> {
    simd: S,
    lines: [f64x8<S>; LINES],
}

impl<S: Simd> Numbers<S> {
    #[inline(always)]
    pub fn zeros(simd: S) -> Self {
        Self { simd, lines: [f64::splat(0.0, simd); LINES] }
    }

    /// `column` in `lanes`, and 0 in the rest.
    #[inline(always)]
    pub fn load(simd: S, column: &Column, lanes: u32) -> Self {
        let mut this = Self::zeros(simd);
        for (line, own) in this.lines.iter_mut().enumerate() {
            *own = masked(simd, f64::load(simd, &column[line]), line, lanes).bitcast();
        }
        this
    }

    /// Writes `lanes` of `column`, and leaves the rest.
    #[inline(always)]
    pub fn store(self, column: &mut Column, lanes: u32) {
        let simd = self.simd;
        for (line, (own, stored)) in self.lines.into_iter().zip(column).enumerate() {
            if lanes == ALL_LANES {
                f64::store(own, stored);
            } else {
                let merged =
                    masked(simd, own, line, lanes) | masked(simd, f64::load(simd, stored), line, !lanes);
                f64::store::<S>(merged.bitcast(), stored);
            }
        }
    }

    #[inline(always)]
    pub fn add(&mut self, other: Self) {
        for (own, other) in self.lines.iter_mut().zip(other.lines) {
            *own += other;
        }
    }

    /// Adds `factor * above / below`.
    #[inline(always)]
    pub fn add_quotients(&mut self, factor: f64, above: &Column, below: &Column) {
        for (line, own) in self.lines.iter_mut().enumerate() {
            *own += f64::load(self.simd, &above[line]) * factor / f64::load(self.simd, &below[line]);
        }
    }

    #[inline(always)]
    pub fn is_finite(self) -> bool {
        let [a, b, c, d] = self.lines;
        a.max(b).max(c.max(d)).simd_lt(f64::INFINITY).all_true()
    }

    /// The sum of the products of all lanes.
    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        let (a, b) = (self.lines, other.lines);
        let sums = ((a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])).to_array();
        ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
    }
}
