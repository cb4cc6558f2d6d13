//! Finds the sources of an undirected graph that need no search of their own.
//!
//! Every path out of a pendant tree passes through the vertex that it hangs from. Twins, which have
//! the same neighbours but for each other, have the same number of vertices at each number of hops. So
//! each vertex has an *anchor* whose search will do for it, and a result works out the rest.

mod fold;

pub(crate) use fold::{Branch, Fold};

use crate::{Metric, Result, ShortDigraph, memory};

/// The part of a [`Fold`] that one result can use.
pub(crate) struct Reduction {
    /// Children come before their parents.
    pub branches: Vec<Branch>,
    /// For each vertex: the root of its tree, or a twin, or itself.
    pub anchors: Vec<u32>,
    /// For each vertex: the branches between it and the root of its tree.
    pub depths: Vec<u32>,
}

impl Reduction {
    /// Takes the branches for which `folds` holds. If it holds for one, it must for all below that.
    pub fn new(fold: &Fold, metric: Metric, folds: impl Fn(&Branch) -> bool) -> Result<Self> {
        let branches = memory::gather(fold.branches.iter().copied().filter(folds))?;
        let (mut anchors, mut depths) = (memory::collect(0..fold.order as u32)?, memory::zeroed(fold.order)?);
        if metric == Metric::Hops {
            fold.twins.iter().for_each(|&[v, earlier]| anchors[v as usize] = anchors[earlier as usize]);
        }
        for &Branch { child, parent, .. } in branches.iter().rev() {
            anchors[child as usize] = anchors[parent as usize];
            depths[child as usize] = depths[parent as usize] + 1;
        }
        Ok(Self { branches, anchors, depths })
    }

    /// The distinct anchors of `sources`.
    pub fn anchors_of(&self, sources: &[u32]) -> Result<Vec<u32>> {
        distinct(self.anchors.len(), sources.iter().map(|&v| self.anchors[v as usize]))
    }

    /// The vertex that holds the figures of `v`, once the trees have been worked out: itself, or its twin.
    pub fn holder(&self, v: u32) -> usize {
        (if self.depths[v as usize] > 0 { v } else { self.anchors[v as usize] }) as usize
    }
}

/// `vertices` without repeats.
pub(crate) fn distinct(order: usize, vertices: impl ExactSizeIterator<Item = u32>) -> Result<Vec<u32>> {
    let (mut taken, mut vertices) = (memory::zeroed::<bool>(order)?, memory::collect(vertices)?);
    vertices.retain(|&v| !std::mem::replace(&mut taken[v as usize], true));
    Ok(vertices)
}

impl Branch {
    /// The length of its lightest edge.
    pub fn length(&self, graph: &ShortDigraph, metric: Metric) -> f64 {
        if metric == Metric::Hops { 1.0 } else { graph.forward().lightest(self.child, self.parent) }
    }
}
