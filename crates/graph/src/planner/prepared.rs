//! The index of a prepared graph: a hierarchy with lengths and shortcuts for both metrics.

use std::ops::Range;
use std::sync::Arc;

use super::Graph;
use super::costs::Costs;
use super::index::{Measured, Wanted};
use super::request::{Figure, Output, Request};
use super::thresholds::{
    SMALLEST_SEARCHED_COMPONENT, is_deep, is_hopeless, pays_for_shallow_pairs, preparing_budget,
};
use crate::methods::hierarchy::{ArcLinks, Customizer, Lengths, Tree, TreeArrays};
use crate::runtime::{ByteLength, Cache};
use crate::{Array, Control, Metric, NONE, Result, memory, refuse};

/// The lengths by one metric, and whether a query on them beats a search from both ends in shallow components too.
#[derive(Clone)]
struct ByMetric {
    lengths: Arc<Lengths>,
    serves_shallow: bool,
}

#[derive(Clone)]
pub(super) struct Prepared {
    /// It lacks the components that have no small hierarchy, which may be all.
    pub tree: Arc<Tree>,
    /// For new weights. A mapped graph makes them on first use.
    arc_links: Arc<Cache<ArcLinks>>,
    /// The positions of the shallow components in which a search from both ends may beat a query, ascending.
    shallow: Arc<[Range<u32>]>,
    /// By hops, and by weights if the graph can be searched by them.
    by_metric: [Option<ByMetric>; 2],
}

impl Prepared {
    pub fn measured(&self, metric: Metric) -> Option<Measured> {
        let lengths = Arc::clone(&self.by_metric[metric as usize].as_ref()?.lengths);
        Some(Measured { tree: Arc::clone(&self.tree), lengths })
    }

    /// What a query from `source` should climb, if anything.
    #[inline]
    pub fn for_pairs(&self, source: u32, metric: Metric) -> Option<(&Tree, &Lengths)> {
        let own = self.by_metric[metric as usize].as_ref()?;
        let position = *self.tree.positions.get(source as usize)?;
        let is_shallow = || {
            let next = self.shallow.partition_point(|span| span.end <= position);
            self.shallow.get(next).is_some_and(|span| span.contains(&position))
        };
        let serves = position != NONE && (own.serves_shallow || !is_shallow());
        serves.then_some((&self.tree, &own.lengths))
    }

    fn lengths(&self) -> impl Iterator<Item = &Lengths> {
        self.by_metric.iter().flatten().map(|own| &*own.lengths)
    }

    pub fn byte_length(&self) -> usize {
        self.tree.byte_length()
            + self.arc_links.byte_length()
            + self.lengths().map(Lengths::byte_length).sum::<usize>()
    }
}

fn measure(
    graph: &Graph,
    tree: &Tree,
    arc_links: &ArcLinks,
    metric: Metric,
    control: &Control,
) -> Result<Option<ByMetric>> {
    if metric == Metric::Weights && !(graph.is_weighted() && graph.require_lengths().is_ok()) {
        return Ok(None);
    }
    let lengths = Arc::new(Customizer { tree, arc_links, graph, metric, unpacks: true, control }.run()?);
    let serves_shallow =
        graph.forced.is_some() || pays_for_shallow_pairs(&*graph.tour(control)?, &lengths, metric);
    control.advance(1);
    Ok(Some(ByMetric { lengths, serves_shallow }))
}

fn index_on(graph: &Graph, tree: Arc<Tree>, control: &Control) -> Result<Prepared> {
    let arc_links = Arc::new(Cache::default());
    let links = &arc_links.get_or_make(true, || ArcLinks::new(&tree, graph, control))?;
    let by = |metric| measure(graph, &tree, links, metric, control);
    let tour = &graph.tour(control)?;
    let (hops, weights) = control.join(graph.work(8), || by(Metric::Hops), || by(Metric::Weights))?;
    let searched = tour
        .components
        .iter()
        .filter(|one| one.order() >= SMALLEST_SEARCHED_COMPONENT && !is_deep(tour, one));
    let positions = searched.map(|one| tree.positions[tour.order[one.span().start] as usize]);
    let mut positions = memory::gather(positions.filter(|&position| position != NONE))?;
    positions.sort_unstable();
    let shallow = tree.trees_of(positions.into_iter()).into();
    Ok(Prepared { tree, arc_links, shallow, by_metric: [hops, weights] })
}

impl Graph {
    pub fn is_prepared(&self) -> bool {
        self.prepared.is_some()
    }

    /// About the arc visits that a query from `source` takes. Searches from both ends meet long before they
    /// have covered the graph.
    pub fn pair_work(&self, source: u32, metric: Metric) -> u64 {
        let indexed = self.prepared.as_ref().and_then(|prepared| prepared.for_pairs(source, metric));
        indexed.map_or(self.work(1) / 8, |(_, lengths)| lengths.mean_climb)
    }

    /// The same graph with an index. The two share their arrays.
    pub fn prepare(&self, control: &Control) -> Result<Self> {
        if let Some(prepared) = &self.prepared {
            return Ok(self.sharing(prepared.clone()));
        }
        control.plan(2 + usize::from(self.is_weighted()));
        let (tour, request) =
            (&self.tour(control)?, Request::new(self, &[], Metric::Hops, Output::Tally(Figure::Total)));
        let wanted = memory::gather(tour.components.iter().enumerate().filter_map(|(number, component)| {
            let costs = Costs::new(self, tour, component, &request, 1.0);
            let budget = self.forced.is_none().then(|| preparing_budget(component));
            (budget.is_none() || !is_hopeless(&costs)).then_some(Wanted { number, costs, budget })
        }))?;
        let tree = Arc::new(self.index.build_tree(self, tour, &wanted, control)?);
        control.advance(1);
        Ok(self.sharing(index_on(self, tree, control)?))
    }

    /// The graph with these weights, one per edge index. If this one is prepared so is that, on the same tree.
    pub fn with_weights(&self, weights: &[f64], control: &Control) -> Result<Self> {
        let mut graph = self.adopt((**self).with_weights(weights, control)?);
        self.tour.get().into_iter().for_each(|tour| graph.tour.set(tour));
        if let Some(prepared @ Prepared { tree, arc_links, by_metric: [hops, _], .. }) = &self.prepared {
            let arc_links = &arc_links.get_or_make(true, || ArcLinks::new(tree, self, control))?;
            let by_metric = [hops.clone(), measure(&graph, tree, arc_links, Metric::Weights, control)?];
            graph.prepared = Some(Prepared { by_metric, ..prepared.clone() });
        }
        Ok(graph)
    }

    /// The bytes of the index, if there is one: the [`TreeArrays`], and then the arrays that follow from them.
    pub fn index_arrays(&self) -> Option<Vec<&[u8]>> {
        let prepared = self.prepared.as_ref()?;
        Some(prepared.tree.arrays().into_iter().chain(prepared.lengths().flat_map(Lengths::arrays)).collect())
    }

    /// This graph, prepared with a tree from outside. `derived` are the rest of its [`Self::index_arrays`].
    /// Nothing short of working them out again shows that they give right answers, so that is what is done.
    /// Of a mapped file, the result keeps only the file's own arrays, which processes can share.
    pub fn with_index(self, tree: TreeArrays, derived: &[Array<u8>], control: &Control) -> Result<Self> {
        let stored = &mut derived.iter();
        let mut prepared =
            index_on(&self, Arc::new(Tree::from_arrays(tree, stored, &self, control)?), control)?;
        for own in prepared.by_metric.iter_mut().flatten() {
            Arc::get_mut(&mut own.lengths).expect("they are new").check_against(stored)?;
        }
        if stored.next().is_some() {
            refuse!(
                InvalidArgument,
                "in its index, there are lengths by weights that it cannot be searched by"
            );
        }
        let Some(bare) = self.bare_if_mapped()? else { return Ok(self.sharing(prepared)) };
        prepared.arc_links.clear();
        Ok(Self::from(bare).sharing(prepared))
    }
}
