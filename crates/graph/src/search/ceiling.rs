//! Sums of weights that are never too low, for telling a negative cycle from one that rounding made so.
//!
//! A weight such as 0.1 was rounded before we saw it, so it counts as the next double above. Sums are kept
//! in two doubles (Dekker, 1971), and the little that these cannot hold is rounded up.

/// An upper bound on a sum, good to about 30 digits. `high` is the double nearest to it, so they compare in order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Ceiling {
    pub high: f64,
    low: f64,
}

/// The rounded sum, and what rounding took from it.
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let share_of_b = sum - a;
    (sum, (a - (sum - share_of_b)) + (b - share_of_b))
}

impl Ceiling {
    pub const fn exactly(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }

    /// Whether the sum with `weight` may be less than `other`. It is much quicker than that sum.
    #[inline(always)]
    pub fn may_beat(self, weight: f64, other: Self) -> bool {
        self.high + weight - 4.0 * f64::EPSILON * (self.high.abs() + weight.abs()) < other.high
    }

    /// The sum with a finite `weight`.
    #[inline(always)]
    pub fn after(self, weight: f64) -> Self {
        let is_as_meant = weight.abs() <= 2.0 / f64::EPSILON && weight as i64 as f64 == weight;
        let (high, rest) = two_sum(self.high, if is_as_meant { weight } else { weight.next_up() });
        let (low, lost) = two_sum(rest, self.low);
        let (high, low) = two_sum(high, if lost > 0.0 { low.next_up() } else { low });
        Self { high, low }
    }
}
