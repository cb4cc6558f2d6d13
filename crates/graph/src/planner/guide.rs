//! Chooses where a guided search gets its lower bounds: from the index of a prepared graph, or else from a
//! search backwards from the target.

use super::Graph;
use super::thresholds::most_guided_steps;
use crate::methods::hierarchy::{Lengths, Potentials, Tree};
use crate::search::{Ball, OpenArcs, with_slack};
use crate::{Control, Metric, Result};

/// Lower bounds on the distance to a target, which along no arc fall by more than its length.
pub(crate) enum Guide<'a> {
    /// The distances themselves, but that they know of no barriers.
    Index { tree: &'a Tree, lengths: &'a Lengths, potentials: &'a mut Potentials },
    /// The distances within a ball around the target, and one bound for all beyond.
    Ball { ball: &'a mut Ball, backward: &'a OpenArcs<'a>, target: u32 },
}

impl Guide<'_> {
    /// The bound of a vertex in the target's component.
    #[inline(always)]
    pub fn bound(&mut self, v: u32) -> f64 {
        match self {
            Self::Index { tree, lengths, potentials } => potentials.distance(tree, lengths, v),
            Self::Ball { ball, .. } => ball.distance(v),
        }
    }

    /// Says that the bound of `v` will soon be wanted.
    #[inline(always)]
    pub fn expect(&self, v: u32) {
        if let Self::Index { tree, lengths, potentials } = self {
            potentials.expect(tree, lengths, v);
        }
    }

    /// The steps that searches around barriers may take by this guide, before one that knows them would have paid.
    pub fn steps_worth_taking(&self, graph: &Graph) -> usize {
        if matches!(self, Self::Index { .. }) { most_guided_steps(graph) } else { usize::MAX }
    }

    /// Raises the bounds, if they have become too weak for paths of `length`.
    pub fn keep_up_with(&mut self, length: f64, control: &Control) -> Result<()> {
        /// The ball grows by more than this each time, so that all its searches cost about as much as the last.
        const GROWTH: f64 = 1.5;
        match self {
            Self::Ball { ball, backward, target } if length > GROWTH * ball.beyond() => {
                ball.run(backward, &[*target], length, control)
            }
            _ => Ok(()),
        }
    }
}

/// Runs `work` with a guide to `target` that is exact on every shortest path from a source `distance` away.
/// `backward` are the arcs that lead away from the target, against the guided search.
pub(crate) fn with_guide<R>(
    graph: &Graph,
    backward: &OpenArcs<'_>,
    target: u32,
    distance: f64,
    control: &Control,
    work: impl FnOnce(&mut Guide<'_>) -> Result<R>,
) -> Result<R> {
    let metric = backward.metric();
    if let Some((tree, lengths)) = graph.prepared.as_ref().and_then(|index| index.for_pairs(target, metric)) {
        return graph.scratch.potentials.with(
            || Potentials::new(tree),
            |potentials| {
                potentials.aim(tree, lengths, target, backward.direction.opposite());
                work(&mut Guide::Index { tree, lengths, potentials })
            },
        );
    }
    with_ball_guide(graph, backward, target, distance, control, work)
}

/// [`with_guide`] by a search even where there is an index. Its bounds know of the barriers.
pub(crate) fn with_ball_guide<R>(
    graph: &Graph,
    backward: &OpenArcs<'_>,
    target: u32,
    distance: f64,
    control: &Control,
    work: impl FnOnce(&mut Guide<'_>) -> Result<R>,
) -> Result<R> {
    let metric = backward.metric();
    // By hops, the bound beyond the ball is exact for one more level, which is often the largest.
    let radius = if metric == Metric::Hops { distance - 1.0 } else { with_slack(distance) };
    graph.with_ball(|ball| {
        ball.run(backward, &[target], radius, control)?;
        work(&mut Guide::Ball { ball, backward, target })
    })
}
