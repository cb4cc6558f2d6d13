//! An interval that is sure to hold the spectral radius ρ of the adjacency matrix A.
//!
//! For any positive x, ρ lies between the least and the greatest of (Ax)ᵢ / xᵢ (Collatz and
//! Wielandt). So the enclosure holds however x was reached, and only the rounding of one product has
//! to be allowed for. x comes from power iteration on A + sI; the shift makes that converge on
//! bipartite and periodic graphs too.
//!
//! Along a long tail the entries of x fall below the smallest float. Each then gets an exponent of
//! its own.
//!
//! Needs a (strongly) connected graph. O(n + m) per iteration; 16 or 24 bytes per vertex.

use std::sync::Mutex;

use super::{is_strongly_connected, not_connected};
use crate::{Control, Error, ErrorKind, Result, ShortDigraph, memory, refuse};

/// The rounding allowed for on both sides comes to two thirds of this.
const FINEST_PRECISION: f64 = 1e-15;
/// The default limit allows about this many arc visits: a minute or two.
const DEFAULT_WORK: u64 = 1 << 36;
/// The vertices that a thread takes at a time.
const GROUP: usize = 1 << 12;
/// Entries are kept within this factor of 1, by moving the rest into their exponents.
const RANGE: f64 = 1e100;

/// The least and the greatest of some numbers.
#[derive(Clone, Copy)]
struct Span(f64, f64);

impl Span {
    const EMPTY: Self = Self(f64::INFINITY, 0.0);

    #[inline(always)]
    fn join(self, other: Self) -> Self {
        Self(if other.0 < self.0 { other.0 } else { self.0 }, if other.1 > self.1 { other.1 } else { self.1 })
    }
}

struct Iteration<'a> {
    graph: &'a ShortDigraph,
    /// Entry i of x is `values[i]` times 2 to the `exponents[i]`, which are all 0 while that is empty.
    values: Vec<f64>,
    exponents: Vec<i64>,
    next: Vec<f64>,
    compensated: bool,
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

impl Iteration<'_> {
    /// (Ax)ᵢ, in the scale of entry i.
    #[inline(always)]
    fn product(&self, u: u32) -> f64 {
        let row = self.graph.forward().row(u).iter().map(|&v| v as usize);
        if !self.exponents.is_empty() {
            // A neighbour is at most the degree times larger. One that is cut off is far below rounding.
            let power = |v: usize| (self.exponents[v] - self.exponents[u as usize]).clamp(-1023, 1023);
            compensated_sum(row.map(|v| self.values[v] * f64::from_bits(((power(v) + 1023) as u64) << 52)))
        } else if self.compensated {
            compensated_sum(row.map(|v| self.values[v]))
        } else {
            row.map(|v| self.values[v]).sum()
        }
    }

    /// Replaces x by `(Ax + shift x) * scale`, and returns the span of the ratios for the old x.
    fn step(&mut self, shift: f64, scale: f64, control: &Control) -> Result<Span> {
        let mut next = std::mem::take(&mut self.next);
        let spans = Mutex::new([Span::EMPTY; 2]);
        control.each(self.graph.work(1), next.chunks_mut(GROUP).enumerate(), |(group, next)| {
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
        if entries.0 < 1.0 / RANGE || entries.1 > RANGE {
            self.rescale(entries)?;
        }
        Ok(ratios)
    }

    /// Brings every entry near 1: by one factor if that will do, and else by its own exponent.
    fn rescale(&mut self, entries: Span) -> Result<()> {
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

/// `(lower, upper)` with lower ≤ ρ ≤ upper and upper - lower ≤ `precision` · upper. Parallel edges
/// count, a loop counts 1, and weights are ignored.
pub fn spectral_radius(
    graph: &ShortDigraph,
    precision: f64,
    max_iterations: Option<u64>,
    control: &Control,
) -> Result<(f64, f64)> {
    if !(FINEST_PRECISION..=1.0).contains(&precision) {
        refuse!(InvalidArgument, "precision is {precision:?}; it must be from {FINEST_PRECISION:e} to 1");
    }
    graph.require_non_empty("the spectral radius")?;
    if !is_strongly_connected(graph, control)? {
        return Err(not_connected(graph, "the spectral radius"));
    }
    // The ratios for x = 1 are the degrees, which are exact.
    let degrees = graph.vertices().map(|v| graph.forward().degree(v) as f64);
    let Span(mut lower, mut upper) =
        degrees.fold(Span::EMPTY, |span, degree| span.join(Span(degree, degree)));

    // Relative errors, in units of one rounding: the sum, the division, and applying this allowance.
    let (unit, terms) = (f64::EPSILON / 2.0, upper);
    let compensated = 16.0 * (terms + 4.0) * unit > precision;
    let sum_error = if compensated { 1.01 + 1.01 * terms * terms * unit } else { 1.01 * terms };
    let allowance = (sum_error + 2.0) * unit;

    let (values, next) = (memory::filled(graph.order(), 1.0)?, memory::zeroed(graph.order())?);
    let mut iteration = Iteration { graph, values, exponents: Vec::new(), next, compensated };
    let limit = max_iterations.unwrap_or((DEFAULT_WORK / graph.work(1)).clamp(1000, 10_000_000));
    control.plan(limit as usize);
    for done in 0.. {
        if upper - lower <= precision * upper {
            return Ok((lower, upper));
        }
        if done == limit {
            break;
        }
        let shift = (lower * upper).sqrt() / 4.0;
        let ratios = iteration.step(shift, 1.0 / (upper + shift), control)?;
        lower = lower.max(ratios.0 - ratios.0 * allowance);
        upper = upper.min(ratios.1 + ratios.1 * allowance);
        control.advance(1);
    }
    let message = format!(
        "after {limit} iterations the spectral radius is known to lie from {lower} to {upper}; \
         raise `maxIterations` or ask for less `precision`"
    );
    Err(Error { interval: Some((lower, upper)), ..ErrorKind::NoConvergence.because(message) })
}
