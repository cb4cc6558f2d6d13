//! A graph together with what the planner and the methods keep about it.

use std::ops::Deref;
use std::sync::Arc;

use super::Choice;
use super::index::Index;
use super::thresholds::is_deep;
use crate::connectivity::Tour;
use crate::methods::bitset::Layout;
use crate::methods::reduce::Fold;
use crate::runtime::{Cache, Pool};
use crate::search::PairSearch;
use crate::{Control, Direction, Result, ShortDigraph};

/// Takes the choice from the planner, to compare the methods with each other.
#[derive(Clone, Copy, Debug)]
pub struct Forced {
    /// A request that it cannot serve gets plain searches.
    pub method: Choice,
    /// Whether pendant trees and twins are taken off first.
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
    pub(super) index: Index,
    pub(crate) pair_searches: Pool<PairSearch>,
}

impl From<ShortDigraph> for Graph {
    fn from(structure: ShortDigraph) -> Self {
        Self {
            structure: Arc::new(structure),
            forced: None,
            tour: Cache::default(),
            fold: Cache::default(),
            layouts: Default::default(),
            index: Index::default(),
            pair_searches: Pool::default(),
        }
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

    /// The bytes held now, with whatever has been built on first use.
    pub fn byte_length(&self) -> usize {
        self.structure.byte_length()
            + self.tour.byte_length()
            + self.fold.byte_length()
            + self.layouts.iter().map(Cache::byte_length).sum::<usize>()
            + self.index.byte_length()
            + self.pair_searches.byte_length()
    }

    pub(super) fn tour(&self, control: &Control) -> Result<Arc<Tour>> {
        self.tour.get_or_make(true, || Tour::new(self, control))
    }

    pub(super) fn fold(&self, keep: bool, control: &Control) -> Result<Arc<Fold>> {
        self.fold.get_or_make(keep, || Fold::new(self, control))
    }

    fn layout_cache(&self, direction: Direction) -> &Cache<Layout> {
        &self.layouts[usize::from(self.is_directed() && direction == Direction::Backward)]
    }

    pub(super) fn has_layout(&self, direction: Direction) -> bool {
        self.layout_cache(direction).get().is_some()
    }

    pub(super) fn layout(&self, direction: Direction, keep: bool, control: &Control) -> Result<Arc<Layout>> {
        self.layout_cache(direction).get_or_make(keep, || {
            let tour = &self.tour(control)?;
            Layout::new(self, tour, direction, |component| is_deep(tour, component), control)
        })
    }
}
