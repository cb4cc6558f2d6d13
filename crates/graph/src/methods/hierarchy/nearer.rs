//! Weighs the sources of a sweep that are nearer to one end of an edge than to the other.
//!
//! One end of every edge is an ancestor of the other, so both labels are at hand when the lower end is
//! visited. Where they share a pattern, their offsets decide for all sources at once.

use super::Tree;
use super::sweep::{Label, Path, Visitor};
use crate::methods::ByKey;
use crate::methods::line::Length;
use crate::{Control, Result, memory};

/// The edges, by the position of their lower ends.
pub(super) struct EdgesByPosition {
    edges: ByKey,
    /// For each edge, the depth of its upper end, and which of its two ends the lower is.
    ends: Vec<(u16, bool)>,
}

impl EdgesByPosition {
    pub fn new(tree: &Tree, edges: &[[u32; 2]], control: &Control) -> Result<Self> {
        let mut all =
            Self { edges: ByKey::new(tree.order(), edges.len())?, ends: memory::with_capacity(edges.len())? };
        for (index, ends) in (0..).zip(edges) {
            control.check_at(index as usize)?;
            let [first, second] = ends.map(|v| tree.positions[v as usize]);
            all.edges.push(first.max(second), index);
            all.ends.push((tree.depths[first.min(second) as usize], second > first));
        }
        Ok(all)
    }
}

pub(super) struct Nearer<'a> {
    pub edges: &'a EdgesByPosition,
    /// The mass of each lane's source, and their sum.
    pub masses: &'a [u32],
    pub total: u32,
    pub nearer: &'a mut [[u32; 2]],
}

impl<L: Length> Visitor<L> for Nearer<'_> {
    #[inline(always)]
    fn vertex(&mut self, position: u32, lower: Label<L>, path: &Path<L>) -> Result<()> {
        for edge in self.edges.edges.of(position) {
            let (depth, is_second) = self.edges.ends[edge as usize];
            let upper = path.labels[usize::from(depth)];
            let (mut to_lower, mut to_upper) = (0, 0);
            let mut weigh = |a: L, b: L, mass: u32| {
                to_lower += if a < b { mass } else { 0 };
                to_upper += if b < a { mass } else { 0 };
            };
            if lower.owner == upper.owner {
                weigh(lower.offset, upper.offset, self.total);
            } else {
                let lanes = path.pattern(lower.owner).iter().zip(path.pattern(upper.owner)).zip(self.masses);
                for ((a, b), &mass) in lanes {
                    weigh(a.plus(lower.offset), b.plus(upper.offset), mass);
                }
            }
            let counts = &mut self.nearer[edge as usize];
            counts[usize::from(is_second)] += to_lower;
            counts[usize::from(!is_second)] += to_upper;
        }
        Ok(())
    }
}
