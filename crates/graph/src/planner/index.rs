//! Builds hierarchies where they pay, and remembers both them and the tries that failed.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::costs::Costs;
use super::thresholds::{BUILDING_MARGIN, MOST_GROWTH, is_hopeless, most_links};
use super::{Choice, Graph, Request};
use crate::connectivity::{Component, Tour};
use crate::methods::hierarchy::{Advance, ArcLinks, Customizer, Eliminated, Eliminator, Lengths, Tree};
use crate::runtime::{ByteLength, Cache};
use crate::{Control, ErrorKind, Metric, NONE, Result, ShortDigraph, memory};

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

fn covers(tree: &Tree, tour: &Tour, number: usize) -> bool {
    tree.positions[tour.order[tour.components[number].span().start] as usize] != NONE
}

/// The budget that lets an elimination go on from `advance`.
fn budget_needed(advance: &Advance, component: &Component, costs: &Costs<'_>) -> f64 {
    let most_growth = MOST_GROWTH[usize::from(advance.vertices_left < component.order() / 2)];
    let fills_in = advance.arcs_left as f64 > most_growth * advance.arcs_at_start as f64
        || advance.links + advance.arcs_left / 2 > most_links(component);
    if fills_in { f64::INFINITY } else { costs.hierarchy_at(advance) }
}

impl Index {
    pub fn byte_length(&self) -> usize {
        self.tree.byte_length() + self.measured.iter().map(Cache::byte_length).sum::<usize>()
    }

    fn tree(&self) -> Option<Arc<Tree>> {
        self.tree.get()
    }

    /// The kept lengths by `metric`, if they are those of `tree`.
    fn lengths_of(&self, tree: &Arc<Tree>, metric: Metric) -> Option<Arc<Measured>> {
        self.measured[metric as usize].get().filter(|kept| Arc::ptr_eq(&kept.tree, tree))
    }

    fn least_budgets(&self) -> MutexGuard<'_, Vec<f64>> {
        self.least_budgets.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The tree of those of `wanted` whose budgets suffice.
    pub fn build_tree(
        &self,
        graph: &ShortDigraph,
        tour: &Tour,
        wanted: &[Wanted<'_>],
        control: &Control,
    ) -> Result<Tree> {
        let (stars, mut eliminator, mut eliminated) =
            (graph.both_ways(control)?, Eliminator::default(), Eliminated::default());
        for &Wanted { number, costs, budget } in wanted {
            let (component, mut needed) = (&tour.components[number], 0.0);
            let go_on = |advance: &Advance| {
                needed = budget_needed(advance, component, &costs).max(needed);
                budget.is_none_or(|budget| needed <= budget)
            };
            eliminator.run(&stars, tour, component, &mut eliminated, go_on, control)?;
            let mut least = self.least_budgets();
            memory::lengthen(&mut least, number + 1, 0.0)?;
            least[number] = needed.max(least[number]);
        }
        drop(eliminator);
        Tree::new(&eliminated, tour, control)
    }
}

/// Weighs and builds the hierarchy of one request.
pub(super) struct Builder<'a> {
    graph: &'a Graph,
    tour: &'a Tour,
    metric: Metric,
    /// What the request may count on having: that of a prepared graph, and if its sums are exact, what
    /// earlier calls have built. With each, whether it has its lengths.
    at_hand: Vec<(Arc<Tree>, bool)>,
}

impl<'a> Builder<'a> {
    pub fn new(graph: &'a Graph, tour: &'a Tour, request: &Request<'_>) -> Self {
        let prepared = graph.prepared.as_ref().map(|prepared| (Arc::clone(&prepared.tree), true));
        let built = graph.index.tree().filter(|_| request.is_exact(graph));
        let built =
            built.map(|tree| (Arc::clone(&tree), graph.index.lengths_of(&tree, request.metric).is_some()));
        Self { graph, tour, metric: request.metric, at_hand: prepared.into_iter().chain(built).collect() }
    }

    /// Whether the component `number` should get a hierarchy, which would take `saved` less time than it would without.
    pub fn want<'c>(&self, number: usize, costs: Costs<'c>, saved: f64) -> Option<Wanted<'c>> {
        let granted = Wanted { number, costs, budget: None };
        if let Some(forced) = self.graph.forced {
            return (forced.method == Choice::Hierarchy).then_some(granted);
        }
        if let Some(&(_, has_lengths)) = self.at_hand.iter().find(|(tree, _)| covers(tree, self.tour, number))
        {
            return (saved > if has_lengths { 0.0 } else { costs.customization() }).then_some(granted);
        }
        let budget = BUILDING_MARGIN * saved;
        let may_suffice =
            || self.graph.index.least_budgets().get(number).is_none_or(|&least| least <= budget);
        let pays = !is_hopeless(&costs) && saved > BUILDING_MARGIN * costs.hierarchy() && may_suffice();
        pays.then_some(Wanted { budget: Some(budget), ..granted })
    }

    /// The hierarchy, and the components of `wanted` that it serves. Without the memory for it there is
    /// none, since the other methods need less.
    pub fn build(&self, wanted: &[Wanted<'_>], control: &Control) -> Result<Option<(Measured, Vec<usize>)>> {
        let measured = match self.get_or_build(wanted, control) {
            Err(error) if error.kind == ErrorKind::TooLarge => None,
            outcome => outcome?,
        };
        let Some(measured) = measured else { return Ok(None) };
        let served = wanted
            .iter()
            .map(|wanted| wanted.number)
            .filter(|&number| covers(&measured.tree, self.tour, number));
        let served = memory::gather(served)?;
        Ok(Some((measured, served)))
    }

    fn get_or_build(&self, wanted: &[Wanted<'_>], control: &Control) -> Result<Option<Measured>> {
        let Self { graph, tour, metric, .. } = *self;
        let (index, covers_all) =
            (&graph.index, |tree: &Tree| wanted.iter().all(|wanted| covers(tree, tour, wanted.number)));
        if wanted.is_empty() {
            return Ok(None);
        }
        if let Some(prepared) = graph.prepared.as_ref().filter(|prepared| covers_all(&prepared.tree)) {
            return Ok(prepared.measured(metric));
        }
        let tree = match index.tree().filter(|tree| covers_all(tree)) {
            Some(kept) => kept,
            None => Arc::new(index.build_tree(graph, tour, wanted, control)?),
        };
        if tree.order() == 0 {
            return Ok(None);
        }
        if index.tree().is_none_or(|kept| kept.order() < tree.order()) {
            index.tree.set(Arc::clone(&tree));
            index.measured.iter().for_each(Cache::clear);
        }
        if let Some(kept) = index.lengths_of(&tree, metric) {
            return Ok(Some(Measured::clone(&kept)));
        }
        let arc_links = &ArcLinks::new(&tree, graph, control)?;
        let lengths = Customizer { tree: &tree, arc_links, graph, metric, unpacks: false, control }.run()?;
        let measured = Measured { tree, lengths: Arc::new(lengths) };
        if index.tree().is_some_and(|kept| Arc::ptr_eq(&kept, &measured.tree)) {
            index.measured[metric as usize].set(Arc::new(measured.clone()));
        }
        Ok(Some(measured))
    }
}
