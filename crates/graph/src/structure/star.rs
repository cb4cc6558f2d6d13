//! One side of a graph in compressed sparse row form.

use std::ops::Range;

use crate::{Array, memory};

/// Row `v` is `targets[offsets[v]..offsets[v + 1]]`, sorted; parallel arcs keep their input order.
///
/// In a forward star the row lists where the arcs of `v` lead, in a reverse star where they come from.
#[derive(Debug, PartialEq)]
pub struct Star {
    pub(super) offsets: Array<u32>,
    pub(super) targets: Array<u32>,
    pub(super) weights: Option<Array<f64>>,
}

impl Star {
    pub(super) fn new(offsets: Vec<u32>, targets: Vec<u32>, weights: Option<Vec<f64>>) -> Self {
        Self { offsets: offsets.into(), targets: targets.into(), weights: weights.map(Array::from) }
    }

    #[inline(always)]
    pub fn order(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline(always)]
    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    #[inline(always)]
    pub fn targets(&self) -> &[u32] {
        &self.targets
    }

    /// One weight per entry of [`Self::targets`].
    #[inline(always)]
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// The positions of the arcs of `v`.
    #[inline(always)]
    pub fn arcs(&self, v: u32) -> Range<usize> {
        let ends = &self.offsets[v as usize..v as usize + 2];
        ends[0] as usize..ends[1] as usize
    }

    #[inline(always)]
    pub fn row(&self, v: u32) -> &[u32] {
        &self.targets[self.arcs(v)]
    }

    #[inline(always)]
    pub fn degree(&self, v: u32) -> usize {
        self.arcs(v).len()
    }

    /// The weight of an arc; 1 in an unweighted graph.
    #[inline(always)]
    pub fn weight(&self, arc: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[arc])
    }

    /// Calls `visit` for each neighbour of `v` once, and not for `v` itself.
    #[inline(always)]
    pub(crate) fn each_distinct(&self, v: u32, mut visit: impl FnMut(u32)) {
        let mut before = v;
        for &u in self.row(v) {
            if u != before && u != v {
                visit(u);
            }
            before = u;
        }
    }

    /// Starts loading the row of `v`, and its weights, into the cache.
    #[inline(always)]
    pub(crate) fn prefetch_row(&self, v: u32) {
        let first = self.offsets[v as usize] as usize;
        memory::prefetch(&self.targets, first);
        self.weights().inspect(|weights| memory::prefetch(weights, first));
    }

    /// The least weight of the arcs of `v` whose other end is `end`.
    pub(crate) fn lightest(&self, v: u32, end: u32) -> f64 {
        (self.seek(v, end)..self.seek(v, end + 1)).map(|arc| self.weight(arc)).fold(f64::INFINITY, f64::min)
    }

    /// The vertex in whose row `arc` lies.
    pub fn owner(&self, arc: usize) -> u32 {
        (self.offsets.partition_point(|&start| start as usize <= arc) - 1) as u32
    }

    /// The position of the first arc of `v` whose other end is `end` or above.
    pub(crate) fn seek(&self, v: u32, end: u32) -> usize {
        self.arcs(v).start + self.row(v).partition_point(|&other| other < end)
    }

    pub(super) fn byte_length(&self) -> usize {
        4 * (self.offsets.len() + self.targets.len()) + self.weights().map_or(0, size_of_val)
    }
}
