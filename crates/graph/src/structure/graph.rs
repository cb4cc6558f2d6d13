//! The immutable graph, and what it works out about itself on first use.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::Star;
use super::sort::{Reversed, sort_weighted};
use super::weights::WeightSummary;
use crate::{Array, Control, Result, refuse};

/// Whether a search follows arcs or goes against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// How a path is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Hops,
    Weights,
}

/// A graph or digraph that does not change. Loops, parallel edges and isolated vertices are kept.
///
/// An undirected edge is two arcs and an undirected loop is one. The graph takes 4 bytes per vertex
/// and 4 per arc, and 8 more per arc if it is weighted.
#[derive(Debug)]
pub struct ShortDigraph {
    forward: Star,
    directed: bool,
    size: usize,
    reverse: OnceLock<Star>,
    /// Held while the reverse star is built, so that concurrent calls build it once.
    reversing: Mutex<()>,
    pub(super) first_edges: OnceLock<Vec<u32>>,
    pub(super) weight_summary: OnceLock<WeightSummary>,
}

impl ShortDigraph {
    pub(super) fn new(forward: Star, directed: bool, size: usize) -> Self {
        Self {
            forward,
            directed,
            size,
            reverse: OnceLock::new(),
            reversing: Mutex::new(()),
            first_edges: OnceLock::new(),
            weight_summary: OnceLock::new(),
        }
    }

    /// The same graph without what it has built on first use, if its arrays lie in a mapped file.
    pub(crate) fn bare_if_mapped(&self) -> Result<Option<Self>> {
        let Star { offsets, targets, weights } = &self.forward;
        if !targets.is_mapped() {
            return Ok(None);
        }
        let weights = weights.as_ref().map(Array::duplicate).transpose()?;
        let forward = Star { offsets: offsets.duplicate()?, targets: targets.duplicate()?, weights };
        Ok(Some(Self {
            weight_summary: self.weight_summary.clone(),
            ..Self::new(forward, self.directed, self.size)
        }))
    }

    /// The number of vertices.
    #[inline(always)]
    pub fn order(&self) -> usize {
        self.forward.order()
    }

    /// The number of edges.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn arc_count(&self) -> usize {
        self.forward.targets.len()
    }

    #[inline(always)]
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    pub fn is_weighted(&self) -> bool {
        self.forward.weights.is_some()
    }

    pub fn vertices(&self) -> Range<u32> {
        0..self.order() as u32
    }

    #[inline(always)]
    pub fn forward(&self) -> &Star {
        &self.forward
    }

    /// The reverse star, built on first use and kept. An undirected graph is its own reverse.
    pub fn reverse(&self, control: &Control) -> Result<&Star> {
        if !self.directed {
            return Ok(&self.forward);
        }
        if let Some(star) = self.reverse.get() {
            return Ok(star);
        }
        let _alone = self.reversing.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(star) = self.reverse.get() {
            return Ok(star);
        }
        let weights = self.forward.weights().map(|weights| |arc: usize| weights[arc]);
        let star = sort_weighted(self.order(), &Reversed(&self.forward), weights, control)?;
        Ok(self.reverse.get_or_init(|| star))
    }

    /// The star that a search in `direction` walks.
    pub fn star(&self, direction: Direction, control: &Control) -> Result<&Star> {
        match direction {
            Direction::Forward => Ok(&self.forward),
            Direction::Backward => self.reverse(control),
        }
    }

    /// The stars that between them list every neighbour, whichever way the arcs go.
    pub(crate) fn both_ways(&self, control: &Control) -> Result<Vec<&Star>> {
        Ok(if self.directed { vec![&self.forward, self.reverse(control)?] } else { vec![&self.forward] })
    }

    /// Whether a search in `direction` would first have to build its star.
    pub(crate) fn lacks_star(&self, direction: Direction) -> bool {
        self.directed && direction == Direction::Backward && self.reverse.get().is_none()
    }

    /// The bytes held now, with whatever has been built on first use.
    pub fn byte_length(&self) -> usize {
        self.forward.byte_length()
            + self.reverse.get().map_or(0, Star::byte_length)
            + self.first_edges.get().map_or(0, |starts| 4 * starts.len())
    }

    /// The arc visits that `searches` plain searches would take: the unit in which work is weighed.
    pub fn work(&self, searches: usize) -> u64 {
        ((self.order() + self.arc_count()) as u64).saturating_mul(searches as u64)
    }

    /// The lowest vertex among those with the most outgoing arcs. Such a vertex tends to be central.
    pub(crate) fn hub(&self) -> Option<u32> {
        self.vertices().rev().max_by_key(|&v| self.forward.degree(v))
    }

    /// Refuses indices that are not vertices.
    pub fn require_vertices(&self, indices: &[u32]) -> Result<()> {
        if let Some(v) = indices.iter().find(|&&v| v as usize >= self.order()) {
            refuse!(InvalidArgument, "{v} is not a vertex index: the graph has {} vertices", self.order());
        }
        Ok(())
    }

    pub(crate) fn require_undirected(&self, subject: &str) -> Result<()> {
        if self.directed {
            refuse!(UnsupportedGraph, "{subject} needs an undirected graph; build it with `directed: false`");
        }
        Ok(())
    }

    pub(crate) fn require_non_empty(&self, subject: &str) -> Result<()> {
        if self.order() == 0 {
            refuse!(UnsupportedGraph, "{subject} needs a graph with at least one vertex");
        }
        Ok(())
    }
}
