//! A graph together with what the planner and the methods keep about it.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::index::Index;
use super::prepared::Prepared;
use super::scratch::Scratch;
use super::thresholds::is_deep;
use super::{Choice, Request};
use crate::connectivity::Tour;
use crate::methods::bitset::Layout;
use crate::methods::hierarchy::Query;
use crate::methods::lanes::Network;
use crate::methods::reduce::Fold;
use crate::runtime::{Cache, Pool};
use crate::search::PairSearch;
use crate::{Control, Direction, Metric, NONE, Result, ShortDigraph};

/// Takes the choice from the planner, to compare the methods with each other.
#[derive(Clone, Copy, Debug)]
pub struct Forced {
    /// A request that it cannot serve gets plain searches.
    pub method: Choice,
    /// Whether pendant trees and twins are taken off first, and the lanes drop needless arcs.
    pub reduces: bool,
    /// Whether a table is searched from its targets.
    pub transposes: bool,
}

/// A [`ShortDigraph`] and its caches. None of them holds an answer.
pub struct Graph {
    structure: Arc<ShortDigraph>,
    pub(super) forced: Option<Forced>,
    pub(super) tour: Cache<Tour>,
    fold: Cache<Fold>,
    /// For searches forwards, and backwards in a digraph.
    layouts: [Cache<Layout>; 2],
    /// How many sources have been batched without a layout.
    pub(super) bare_sources: AtomicUsize,
    networks: [Cache<Network>; 2],
    pub(super) index: Index,
    pub(super) prepared: Option<Prepared>,
    pub(super) pair_searches: Pool<PairSearch>,
    pub(super) queries: Pool<Query>,
    pub(super) scratch: Scratch,
}

impl From<ShortDigraph> for Graph {
    fn from(structure: ShortDigraph) -> Self {
        Self::around(Arc::new(structure))
    }
}

impl Graph {
    fn around(structure: Arc<ShortDigraph>) -> Self {
        Self {
            structure,
            forced: None,
            tour: Cache::default(),
            fold: Cache::default(),
            layouts: Default::default(),
            bare_sources: AtomicUsize::new(0),
            networks: Default::default(),
            index: Index::default(),
            prepared: None,
            queries: Pool::default(),
            pair_searches: Pool::default(),
            scratch: Scratch::default(),
        }
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.structure.fmt(f)
    }
}

impl Deref for Graph {
    type Target = ShortDigraph;

    #[inline(always)]
    fn deref(&self) -> &ShortDigraph {
        &self.structure
    }
}

impl Graph {
    /// The same graph, on which every request is served as `forced` says; or as the planner likes, given `None`.
    pub fn forcing(self, forced: Option<Forced>) -> Self {
        Self { forced, ..self }
    }

    /// `part`, which a result has cut from this graph, to be planned for in the same way.
    pub(crate) fn adopt(&self, part: ShortDigraph) -> Self {
        Self::from(part).forcing(self.forced)
    }

    /// A graph on the same arrays and tour, with `prepared` as its index.
    pub(super) fn sharing(&self, prepared: Prepared) -> Self {
        let graph = Self {
            prepared: Some(prepared),
            forced: self.forced,
            ..Self::around(Arc::clone(&self.structure))
        };
        self.tour.get().into_iter().for_each(|tour| graph.tour.set(tour));
        graph
    }

    /// Whether `request` is for a table of chosen targets, and the index of a prepared graph has all its sources.
    pub(super) fn is_indexed_for(&self, request: &Request<'_>) -> bool {
        let has_all = |prepared: &Prepared| {
            request.sources.iter().all(|&v| prepared.tree.positions[v as usize] != NONE)
        };
        request.targets().is_some() && self.prepared.as_ref().is_some_and(has_all)
    }

    /// The bytes held now, with whatever has been built on first use.
    pub fn byte_length(&self) -> usize {
        self.structure.byte_length()
            + self.tour.byte_length()
            + self.fold.byte_length()
            + self.layouts.iter().map(Cache::byte_length).sum::<usize>()
            + self.networks.iter().map(Cache::byte_length).sum::<usize>()
            + self.index.byte_length()
            + self.prepared.as_ref().map_or(0, Prepared::byte_length)
            + self.queries.byte_length()
            + self.pair_searches.byte_length()
            + self.scratch.byte_length()
    }

    pub(super) fn tour(&self, control: &Control) -> Result<Arc<Tour>> {
        self.tour.get_or_make(true, || Tour::new(self, control))
    }

    pub(super) fn fold(&self, keep: bool, control: &Control) -> Result<Arc<Fold>> {
        self.fold.get_or_make(keep, || Fold::new(self, control))
    }

    /// Which of two caches serves `direction`.
    fn side(&self, direction: Direction) -> usize {
        usize::from(self.is_directed() && direction == Direction::Backward)
    }

    /// Whether the graph has been laid out for batches.
    pub(super) fn has_layout(&self, direction: Direction, metric: Metric) -> bool {
        match metric {
            Metric::Hops => self.layouts[self.side(direction)].get().is_some(),
            Metric::Weights => self.networks[self.side(direction)].get().is_some(),
        }
    }

    pub(super) fn network(
        &self,
        direction: Direction,
        prunes: bool,
        keep: bool,
        control: &Control,
    ) -> Result<Arc<Network>> {
        let cache = &self.networks[self.side(direction)];
        if prunes && cache.get().is_some_and(|kept| !kept.is_pruned) {
            cache.clear();
        }
        cache.get_or_make(keep, || Network::new(self, self.tour(control)?, direction, prunes, control))
    }

    pub(super) fn layout(&self, direction: Direction, keep: bool, control: &Control) -> Result<Arc<Layout>> {
        self.layouts[self.side(direction)].get_or_make(keep, || {
            let tour = &self.tour(control)?;
            Layout::new(self, tour, direction, |component| is_deep(tour, component), control)
        })
    }
}
