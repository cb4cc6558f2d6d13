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
    /// The least weight in absolute value.
    pub lightest: f64,
    /// Whether some edge is *closed*: it weighs infinity, and no search by weights takes it. The other
    /// fields leave those out.
    pub has_closed: bool,
    /// The median of a sample of the positive weights; 1 if there is none.
    pub typical: f64,
}

impl WeightSummary {
    fn of(weights: &[f64], order: usize) -> Self {
        /// Weights count as exact when they are whole multiples of one part in this many.
        const PARTS: f64 = 256.0;
        const SAMPLE: usize = 255;
        /// So many weights are taken side by side, which lets the loop be vectorised.
        const WAYS: usize = 8;
        // Adding 2⁵² rounds a smaller number to a whole one, and all that are larger are whole.
        let is_whole = |value: f64| {
            (value >= 1.0 / f64::EPSILON) | (value + 1.0 / f64::EPSILON - 1.0 / f64::EPSILON == value)
        };
        let (mut totals, mut heaviest, mut lightest) = ([0.0; WAYS], [0.0; WAYS], [f64::INFINITY; WAYS]);
        let (mut in_parts, mut whole, mut has_closed, mut has_negative) = (true, true, false, false);
        for weights in weights.chunks(WAYS) {
            for (way, &weight) in weights.iter().enumerate() {
                let open = if weight == f64::INFINITY { 0.0 } else { weight.abs() };
                totals[way] += open;
                heaviest[way] = if open > heaviest[way] { open } else { heaviest[way] };
                lightest[way] = if weight.abs() < lightest[way] { weight.abs() } else { lightest[way] };
                (in_parts, whole) = (in_parts & is_whole(open * PARTS), whole & is_whole(open));
                (has_closed, has_negative) =
                    (has_closed | (weight == f64::INFINITY), has_negative | (weight < 0.0));
            }
        }
        let (total, heaviest) = (totals.iter().sum(), heaviest.into_iter().fold(0.0, f64::max));
        let longest_path = f64::min(total, heaviest * order as f64);
        let stride = weights.len().div_ceil(SAMPLE).max(1);
        let mut sample: Vec<f64> =
            weights.iter().step_by(stride).copied().filter(|&w| w > 0.0 && w.is_finite()).collect();
        sample.sort_unstable_by(f64::total_cmp);
        Self {
            first_negative: has_negative.then(|| weights.iter().take_while(|&&weight| weight >= 0.0).count()),
            longest_path,
            exact: in_parts && longest_path * if whole { 1.0 } else { PARTS } < 2f64.powi(51),
            whole,
            lightest: lightest.into_iter().fold(f64::INFINITY, f64::min),
            has_closed,
            typical: sample.get(sample.len() / 2).copied().unwrap_or(1.0),
        }
    }

    pub fn has_negative(&self) -> bool {
        self.first_negative.is_some()
    }

    /// Whether a path of `length` can take one more edge, and be no longer for it.
    pub fn can_vanish_beside(&self, length: f64) -> bool {
        self.lightest == 0.0 || (!self.exact && self.lightest <= length * 1e-12)
    }
}

impl ShortDigraph {
    /// The ends of the first edge that weighs infinity, if there is one.
    pub fn first_closed(&self) -> Option<[u32; 2]> {
        let star = self.forward();
        let arc = star.weights()?.iter().position(|&weight| weight == f64::INFINITY)?;
        Some([star.owner(arc), star.targets[arc]])
    }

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
            "the edge from {v} to {v} has the negative weight {}; bellmanFord and floydWarshall allow that",
            star.weight(arc),
            v = Error::VERTEX,
        );
        Err(ErrorKind::NegativeWeight.because(message).naming([star.owner(arc), star.targets[arc]]))
    }
}

pub(super) type WeightCheck = fn(Option<&[f64]>, usize) -> Result<()>;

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

/// [`check_weights`], but it allows infinity, which closes an edge.
pub(super) fn check_weights_or_closed(weights: Option<&[f64]>, count: usize) -> Result<()> {
    let Some(weights) = weights.filter(|weights| weights.len() == count) else {
        return check_weights(weights, count);
    };
    let is_allowed = |weight: &f64| *weight > f64::NEG_INFINITY;
    if !weights.iter().fold(true, |all, weight| all & is_allowed(weight)) {
        let at = weights.iter().take_while(|weight| is_allowed(weight)).count();
        refuse!(
            InvalidArgument,
            "weights[{at}] is {}; a weight must be a finite number, or Infinity to close the edge",
            weights[at]
        );
    }
    Ok(())
}

/// Has no early exit, so that it is vectorised.
fn all_finite(weights: &[f64]) -> bool {
    weights.iter().fold(true, |all, weight| all & weight.is_finite())
}
