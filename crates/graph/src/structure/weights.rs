//! What weighted searches need to know of the weights before they start.

use super::ShortDigraph;
use crate::{Error, ErrorKind, Result, refuse};

#[derive(Clone, Copy, Debug)]
pub(crate) struct WeightSummary {
    first_negative: Option<usize>,
    /// No path weighs more than this, in absolute value.
    pub longest_path: f64,
    /// Whether every sum along a path is free of rounding.
    pub exact: bool,
    /// Whether every weight is a whole number.
    pub whole: bool,
    pub has_zero: bool,
    /// The median of a sample of the positive weights; 1 if there is none.
    pub typical: f64,
}

impl WeightSummary {
    fn of(weights: &[f64], order: usize) -> Self {
        /// Weights count as exact when they are whole multiples of one part in this many.
        const PARTS: f64 = 256.0;
        const SAMPLE: usize = 255;
        let (mut total, mut heaviest, mut in_parts, mut whole, mut has_zero) = (0.0, 0.0, true, true, false);
        for weight in weights.iter().map(|weight| weight.abs()) {
            total += weight;
            heaviest = if weight > heaviest { weight } else { heaviest };
            let parts = (weight * PARTS) as i64;
            in_parts &= parts as f64 == weight * PARTS;
            whole &= parts % PARTS as i64 == 0;
            has_zero |= weight == 0.0;
        }
        let longest_path = f64::min(total, heaviest * order as f64);
        let stride = weights.len().div_ceil(SAMPLE).max(1);
        let mut sample: Vec<f64> = weights.iter().step_by(stride).copied().filter(|&w| w > 0.0).collect();
        sample.sort_unstable_by(f64::total_cmp);
        Self {
            first_negative: weights.iter().position(|&weight| weight < 0.0),
            longest_path,
            exact: in_parts && longest_path * if whole { 1.0 } else { PARTS } < 2f64.powi(51),
            whole: in_parts && whole,
            has_zero,
            typical: sample.get(sample.len() / 2).copied().unwrap_or(1.0),
        }
    }
}

impl ShortDigraph {
    /// Refuses a graph without weights, or with weights so large that a distance could overflow and
    /// pass for "unreachable".
    pub(crate) fn require_weights(&self) -> Result<WeightSummary> {
        let Some(weights) = self.forward().weights() else {
            if self.size() == 0 {
                return Ok(WeightSummary::of(&[], 0));
            }
            refuse!(
                UnsupportedGraph,
                "the graph has no weights; give them when it is built, or add them with `withWeights`"
            );
        };
        let summary = *self.weight_summary.get_or_init(|| WeightSummary::of(weights, self.order()));
        if summary.longest_path > f64::MAX / 4.0 {
            refuse!(TooLarge, "the weights are so large that a distance could overflow; scale them down");
        }
        Ok(summary)
    }

    /// [`Self::require_weights`], and refuses a negative one too.
    pub(crate) fn require_lengths(&self) -> Result<WeightSummary> {
        let summary = self.require_weights()?;
        let Some(arc) = summary.first_negative else { return Ok(summary) };
        let star = self.forward();
        let message = format!(
            "the edge from {v} to {v} has the negative weight {}; only floydWarshall allows that",
            star.weight(arc),
            v = Error::VERTEX,
        );
        Err(ErrorKind::NegativeWeight.because(message).naming([star.owner(arc), star.targets[arc]]))
    }
}

/// Refuses a column that is not one finite number for each of `count` edges.
pub(super) fn check_weights(weights: Option<&[f64]>, count: usize) -> Result<()> {
    let Some(weights) = weights else { return Ok(()) };
    if weights.len() != count {
        refuse!(InvalidArgument, "weights has {} entries, but there are {count} edges", weights.len());
    }
    if !all_finite(weights) {
        let at = weights.iter().take_while(|weight| weight.is_finite()).count();
        refuse!(InvalidArgument, "weights[{at}] is {}; a weight must be a finite number", weights[at]);
    }
    Ok(())
}

/// Has no early exit, so that it is vectorised.
fn all_finite(weights: &[f64]) -> bool {
    weights.iter().fold(true, |all, weight| all & weight.is_finite())
}
