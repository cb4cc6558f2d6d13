//! Power iteration on A + sI, and the bounds that each of its vectors gives. The shift makes it converge on
//! bipartite and periodic graphs too.
//!
//! Along a long tail the entries of x fall below the smallest float. Each then gets an exponent of
//! its own.

use std::sync::Mutex;

use super::GROUP;
use crate::{Control, Result, ShortDigraph, memory};

/// Entries are kept within this factor of 1, by moving the rest into their exponents.
const RANGE: f64 = 1e100;

/// The least and the greatest of some numbers.
#[derive(Clone, Copy)]
pub(super) struct Span(pub f64, pub f64);

impl Span {
    pub const EMPTY: Self = Self(f64::INFINITY, 0.0);

    /// It passes over the NaN of 0 / 0.
    #[inline(always)]
    pub fn join(self, other: Self) -> Self {
        Self(if other.0 < self.0 { other.0 } else { self.0 }, if other.1 > self.1 { other.1 } else { self.1 })
    }
}

/// How a ratio (Ax)ᵢ / xᵢ is worked out, and how far from the truth that can leave it.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    is_compensated: bool,
    allowance: f64,
}

impl Rounding {
    /// For sums of up to so many `terms`.
    pub fn new(terms: f64, precision: f64) -> Self {
        // Relative errors, in units of one rounding: the sum, the division, and applying this allowance.
        let unit = f64::EPSILON / 2.0;
        let is_compensated = 16.0 * (terms + 4.0) * unit > precision;
        let sum_error = if is_compensated { 1.01 + 1.01 * terms * terms * unit } else { 1.01 * terms };
        Self { is_compensated, allowance: (sum_error + 2.0) * unit }
    }

    pub fn widen(self, Span(least, greatest): Span) -> Span {
        Span(least - least * self.allowance, greatest + greatest * self.allowance)
    }
}

pub(super) struct Iteration<'a> {
    graph: &'a ShortDigraph,
    /// Entry i of x is `values[i]` times 2 to the `exponents[i]`, which are all 0 while that is empty.
    values: Vec<f64>,
    exponents: Vec<i64>,
    next: Vec<f64>,
    /// The span of `values`.
    entries: Span,
    is_compensated: bool,
}

/// The sum of `terms`, which are not negative, with the error of each addition added back (Knuth's TwoSum).
#[inline(always)]
fn compensated_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let (sum, error) = terms.fold((0.0, 0.0), |(sum, error): (f64, f64), term| {
        let total = sum + term;
        let taken = total - sum;
        (total, error + ((sum - (total - taken)) + (term - taken)))
    });
    sum + error
}

/// The sum of the `values` of `row`. A long one makes four sums, which do not wait for each other.
#[inline(always)]
pub(super) fn row_sum(row: &[u32], values: &[f64]) -> f64 {
    let plain_sum = |row: &[u32]| row.iter().map(|&v| values[v as usize]).sum::<f64>();
    if row.len() < 16 {
        return plain_sum(row);
    }
    let ((quads, rest), mut sums) = (row.as_chunks::<4>(), [0.0; 4]);
    quads.iter().for_each(|quad| (0..4).for_each(|i| sums[i] += values[quad[i] as usize]));
    sums.iter().sum::<f64>() + plain_sum(rest)
}

impl<'a> Iteration<'a> {
    pub fn new(graph: &'a ShortDigraph, values: Vec<f64>, rounding: Rounding) -> Result<Self> {
        let (next, is_compensated) = (memory::zeroed(values.len())?, rounding.is_compensated);
        Ok(Self { graph, values, exponents: Vec::new(), next, entries: Span::EMPTY, is_compensated })
    }

    /// (Ax)ᵢ, in the scale of entry i.
    #[inline(always)]
    fn product(&self, u: u32) -> f64 {
        let row = self.graph.forward().row(u).iter().map(|&v| v as usize);
        if !self.exponents.is_empty() {
            // A neighbour is at most the degree times larger. One that is cut off is far below rounding.
            let power = |v: usize| (self.exponents[v] - self.exponents[u as usize]).clamp(-1023, 1023);
            compensated_sum(row.map(|v| self.values[v] * f64::from_bits(((power(v) + 1023) as u64) << 52)))
        } else if self.is_compensated {
            compensated_sum(row.map(|v| self.values[v]))
        } else {
            row_sum(self.graph.forward().row(u), &self.values)
        }
    }

    /// Replaces x by `(Ax + shift x) * scale`, and returns the span of the ratios for the old x.
    pub fn step(&mut self, shift: f64, scale: f64, control: &Control) -> Result<Span> {
        let mut next = std::mem::take(&mut self.next);
        let spans = Mutex::new([Span::EMPTY; 2]);
        control.each(self.graph.work(2), next.chunks_mut(GROUP).enumerate(), |(group, next)| {
            let (mut ratios, mut entries) = (Span::EMPTY, Span::EMPTY);
            for (u, next) in (group * GROUP..).zip(next) {
                let (own, product) = (self.values[u], self.product(u as u32));
                *next = (product + shift * own) * scale;
                (ratios, entries) =
                    (ratios.join(Span(product / own, product / own)), entries.join(Span(*next, *next)));
            }
            let mut spans = spans.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            *spans = [spans[0].join(ratios), spans[1].join(entries)];
            Ok(())
        })?;
        self.next = std::mem::replace(&mut self.values, next);
        let [ratios, entries] = spans.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
        self.entries = entries;
        Ok(ratios)
    }

    /// If some entry has strayed, brings all near 1: by one factor if that will do, and else each by its own
    /// exponent. None may be 0.
    pub fn keep_in_range(&mut self) -> Result<()> {
        let entries = self.entries;
        if entries.0 >= 1.0 / RANGE && entries.1 <= RANGE {
            return Ok(());
        }
        if self.exponents.is_empty() && entries.1 / entries.0 < RANGE {
            self.values.iter_mut().for_each(|value| *value /= entries.1);
            return Ok(());
        }
        if self.exponents.is_empty() {
            self.exponents = memory::zeroed(self.values.len())?;
        }
        for (value, exponent) in self.values.iter_mut().zip(&mut self.exponents) {
            *exponent += (value.to_bits() >> 52) as i64 - 1023;
            *value = f64::from_bits(value.to_bits() & ((1 << 52) - 1) | 1f64.to_bits());
        }
        Ok(())
    }
}
