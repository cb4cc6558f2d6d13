//! Builds hierarchies where they pay, and remembers both them and the tries that failed.

use std::sync::{Arc, Mutex, PoisonError};

use super::costs::Costs;
use super::thresholds::{MOST_GROWTH, MOST_LINKS_PER_VERTEX};
use crate::connectivity::{Component, Tour};
use crate::methods::hierarchy::{Advance, Eliminated, Eliminator, Lengths, Tree, customize};
use crate::runtime::{ByteLength, Cache};
use crate::{Control, Metric, NONE, Result, ShortDigraph, memory};

/// A component that is to get a hierarchy, if that can be built in `budget` nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub number: usize,
    pub costs: Costs<'a>,
    /// `None` builds it whatever it takes.
    pub budget: Option<f64>,
}

/// A tree, and its lengths by one metric.
#[derive(Clone)]
pub(super) struct Measured {
    pub tree: Arc<Tree>,
    pub lengths: Arc<Lengths>,
}

impl ByteLength for Measured {
    fn byte_length(&self) -> usize {
        self.lengths.byte_length()
    }
}

#[derive(Default)]
pub(super) struct Index {
    /// The largest that has been built.
    tree: Cache<Tree>,
    /// By hops, and by weights.
    measured: [Cache<Measured>; 2],
    /// By component: no smaller budget will do. An elimination goes the same way every time, so this
    /// foretells a failure exactly, and a hierarchy that exists can be refused just as a new one would be.
    least_budgets: Mutex<Vec<f64>>,
}

pub(super) fn covers(tree: &Tree, tour: &Tour, number: usize) -> bool {
    tree.positions[tour.order[tour.components[number].span().start] as usize] != NONE
}

/// The budget that lets an elimination go on from `advance`.
fn budget_needed(advance: &Advance, component: &Component, costs: &Costs<'_>) -> f64 {
    let most_growth = MOST_GROWTH[usize::from(advance.vertices_left < component.order() / 2)];
    let fills_in = advance.arcs_left as f64 > most_growth * advance.arcs_at_start as f64
        || advance.links + advance.arcs_left / 2 > MOST_LINKS_PER_VERTEX * component.order();
    if fills_in { f64::INFINITY } else { costs.hierarchy_at(advance) }
}

impl Index {
    pub fn byte_length(&self) -> usize {
        self.tree.byte_length() + self.measured.iter().map(Cache::byte_length).sum::<usize>()
    }

    pub fn tree(&self) -> Option<Arc<Tree>> {
        self.tree.get()
    }

    /// The kept lengths by `metric`, if they are those of `tree`.
    pub fn lengths_of(&self, tree: &Arc<Tree>, metric: Metric) -> Option<Arc<Measured>> {
        self.measured[metric as usize].get().filter(|kept| Arc::ptr_eq(&kept.tree, tree))
    }

    /// Whether `wanted` is not yet known to need more than its budget.
    pub fn may_suffice(&self, wanted: &Wanted<'_>) -> bool {
        let least =
            self.least_budgets.lock().unwrap_or_else(PoisonError::into_inner).get(wanted.number).copied();
        wanted.budget.is_none_or(|budget| least.unwrap_or(0.0) <= budget)
    }

    /// A hierarchy that covers those of `wanted` whose budgets suffice, and perhaps others; `None` if there are none.
    pub fn get_or_build(
        &self,
        graph: &ShortDigraph,
        tour: &Tour,
        wanted: &[Wanted<'_>],
        metric: Metric,
        control: &Control,
    ) -> Result<Option<Measured>> {
        let kept = self.tree().filter(|tree| wanted.iter().all(|wanted| covers(tree, tour, wanted.number)));
        let built = match kept {
            Some(tree) => Some(tree),
            None => self.build(graph, tour, wanted, control)?,
        };
        let Some(tree) = built else { return Ok(None) };
        if let Some(kept) = self.lengths_of(&tree, metric) {
            return Ok(Some(Measured::clone(&kept)));
        }
        let measured = Measured { lengths: Arc::new(customize(&tree, graph, metric, control)?), tree };
        if self.tree().is_some_and(|kept| Arc::ptr_eq(&kept, &measured.tree)) {
            self.measured[metric as usize].set(Arc::new(measured.clone()));
        }
        Ok(Some(measured))
    }

    fn build(
        &self,
        graph: &ShortDigraph,
        tour: &Tour,
        wanted: &[Wanted<'_>],
        control: &Control,
    ) -> Result<Option<Arc<Tree>>> {
        let (stars, mut eliminator, mut eliminated) =
            (graph.both_ways(control)?, Eliminator::default(), Eliminated::default());
        let mut has_any = false;
        for &Wanted { number, costs, budget } in wanted {
            let (component, mut needed) = (&tour.components[number], 0.0);
            let go_on = |advance: &Advance| {
                needed = budget_needed(advance, component, &costs).max(needed);
                budget.is_none_or(|budget| needed <= budget)
            };
            has_any |= eliminator.run(&stars, tour, component, &mut eliminated, go_on, control)?;
            let mut least = self.least_budgets.lock().unwrap_or_else(PoisonError::into_inner);
            memory::lengthen(&mut least, number + 1, 0.0)?;
            least[number] = needed.max(least[number]);
        }
        drop(eliminator);
        if !has_any {
            return Ok(None);
        }
        let tree = Arc::new(Tree::new(&eliminated, tour, control)?);
        if self.tree().is_none_or(|kept| kept.order() < tree.order()) {
            self.tree.set(Arc::clone(&tree));
            self.measured.iter().for_each(Cache::clear);
        }
        Ok(Some(tree))
    }
}
