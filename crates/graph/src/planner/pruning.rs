//! When to stop narrowing bounds by single searches, and search from all vertices that are left in doubt.
//!
//! This is asked after every round of a call that may take only a few searches in all. So it goes by a
//! rule of thumb, in units of one search, and turns to the cost model only when the call drags on.

use super::{Choice, Figure, Graph, Output, Request, explain};
use crate::{Control, Metric, Result};

/// Two searches, and the upkeep of their bounds.
const ROUND: f64 = 3.0;
/// The tour and the layout, with a margin: the first few searches seldom prune much.
const ALLOWANCE: f64 = 12.0;
/// The part of the remaining cost that may be staked on further rounds.
const STAKE: f64 = 1.0 / 12.0;
/// A hierarchy takes some tens of searches to build, so it is tried only after this many rounds, and
/// when this many searches' time is still to come.
const STUBBORN_ROUNDS: u64 = 6;
const STUBBORN_COST: f64 = 500.0;
/// The searches that one sweep of 512 sources takes.
const SWEEP: f64 = 5.0;

/// Decides after each round whether another would pay.
#[derive(Default)]
pub(crate) struct Patience {
    rounds: u64,
    /// What may still be spent without gain, and the cost of the rest at the last look.
    account: Option<(f64, f64)>,
    /// Unknown until it has been tried.
    has_hierarchy: Option<bool>,
}

/// What is left to do after a round.
pub(crate) struct Rest<F> {
    pub count: usize,
    /// Lists those `count` vertices.
    pub vertices: F,
    /// About the radius of the graph.
    pub radius: f64,
}

impl Patience {
    pub fn lasts(
        &mut self,
        graph: &Graph,
        metric: Metric,
        rest: Rest<impl FnOnce() -> Result<Vec<u32>>>,
        control: &Control,
    ) -> Result<bool> {
        self.rounds += 1;
        let (count, batches) = (rest.count as f64, (rest.count as f64 / 512.0).max(1.0));
        let mut cost = match metric {
            // A batch visits a vertex about once per unit of its own width, at half a search's cost each.
            Metric::Hops => count.min(batches * (rest.radius / batches.sqrt() + 4.0) / 2.0),
            Metric::Weights => count,
        };
        if self.rounds >= STUBBORN_ROUNDS && cost > STUBBORN_COST && self.has_hierarchy.is_none() {
            let vertices = &(rest.vertices)()?;
            let request = Request {
                keeps_tables: true,
                ..Request::new(graph, vertices, metric, Output::Tally(Figure::Greatest))
            };
            self.has_hierarchy = Some(explain(graph, &request, control)?[0].0 == Choice::Hierarchy);
        }
        if self.has_hierarchy == Some(true) {
            cost = cost.min(SWEEP * batches);
        }
        let limit = ALLOWANCE + STAKE * cost;
        let credit =
            self.account.map_or(limit, |(credit, before)| limit.min(credit + (before - cost).max(0.0)));
        self.account = Some((credit - ROUND, cost));
        Ok(credit > 0.0)
    }
}
