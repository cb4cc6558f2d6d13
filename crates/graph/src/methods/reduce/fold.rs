//! The pendant trees and the twins of an undirected graph. O(n + m).

use fearless_simd::dispatch;

use crate::runtime::ByteLength;
use crate::{Control, NONE, Result, ShortDigraph, Star, memory};

/// A vertex of a pendant tree, and the one that it hangs from.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub child: u32,
    pub parent: u32,
    /// The vertices of the child's subtree, and the branches on its longest way down.
    pub size: u32,
    pub height: u32,
}

pub(crate) struct Fold {
    pub(super) order: usize,
    /// Children come before their parents.
    pub branches: Vec<Branch>,
    /// Vertices, ascending, each with a lower twin.
    pub(super) twins: Vec<[u32; 2]>,
}

impl ByteLength for Fold {
    fn byte_length(&self) -> usize {
        size_of_val(&self.branches[..]) + size_of_val(&self.twins[..])
    }
}

impl Fold {
    pub fn new(graph: &ShortDigraph, control: &Control) -> Result<Self> {
        debug_assert!(!graph.is_directed());
        let mut fold = Self { order: graph.order(), branches: Vec::new(), twins: Vec::new() };
        let mut degrees = memory::zeroed(graph.order())?;
        dispatch!(control.simd(), _ => fold.pair_twins(graph.forward(), &mut degrees, control))?;
        fold.peel(graph.forward(), degrees, control)?;
        Ok(fold)
    }

    /// Removes leaves, round after round. One vertex of each component always stays.
    fn peel(&mut self, star: &Star, mut degrees: Vec<u32>, control: &Control) -> Result<()> {
        // For each vertex, the size and the height of what hangs from it.
        let mut below = memory::zeroed::<[u32; 2]>(degrees.len())?;
        let mut leaves = memory::with_capacity(degrees.len())?;
        leaves.extend((0..degrees.len() as u32).filter(|&v| degrees[v as usize] == 1));
        for at in 0.. {
            control.check_at(at)?;
            let Some(&child) = leaves.get(at) else { break };
            degrees[child as usize] = 0;
            let Some(&parent) = star.row(child).iter().find(|&&v| degrees[v as usize] > 0) else {
                continue;
            };
            degrees[parent as usize] -= 1;
            if degrees[parent as usize] == 1 {
                leaves.push(parent);
            }
            let ([size, height], above) = (below[child as usize], &mut below[parent as usize]);
            *above = [above[0] + size + 1, above[1].max(height + 1)];
            memory::push(&mut self.branches, Branch { child, parent, size: size + 1, height })?;
        }
        Ok(())
    }

    /// Counts each vertex's distinct neighbours into `degrees`, and looks them up by their hash, with
    /// and without the vertex itself. The table forgets, which can only lose a few twins.
    ///
    /// Twins of degree two or more lie on a cycle and have no leaves, so they are in no tree.
    #[inline(always)]
    fn pair_twins(&mut self, star: &Star, degrees: &mut [u32], control: &Control) -> Result<()> {
        #[inline(always)]
        fn mix(v: u32) -> u32 {
            let spread = (v + 1).wrapping_mul(0x9e37_79b1);
            (spread ^ spread >> 15).wrapping_mul(0x85eb_ca6b)
        }
        let bits = star.order().next_power_of_two().ilog2().min(24) + 2;
        let mut table = memory::filled(1 << bits, (0, NONE))?;
        for (v, degree) in (0..).zip(degrees) {
            control.check()?;
            let Some((&first, rest)) = star.row(v).split_first() else { continue };
            let (mut count, mut open) = if first == v { (0, 0) } else { (1, mix(first)) };
            for (&u, &before) in rest.iter().zip(star.row(v)) {
                let is_new = u32::from(u != before) & u32::from(u != v);
                (count, open) = (count + is_new, open.wrapping_add(mix(u) & is_new.wrapping_neg()));
            }
            *degree = count;
            if count < 2 {
                continue;
            }
            let mut twin = None;
            for hash in [open, open.wrapping_add(mix(v))] {
                let (known, u) = std::mem::replace(&mut table[(hash >> (32 - bits)) as usize], (hash, v));
                if known == hash && u != NONE && are_twins(star, u, v) {
                    twin = Some(u);
                }
            }
            twin.map_or(Ok(()), |u| memory::push(&mut self.twins, [v, u]))?;
        }
        Ok(())
    }
}

fn are_twins(star: &Star, u: u32, v: u32) -> bool {
    let others = |own: u32| star.row(own).chunk_by(u32::eq).map(|run| run[0]).filter(|&w| w != u && w != v);
    others(u).eq(others(v))
}
