//! The number of vertices at each level around the vertices of a pendant tree, from that around its root.
//!
//! A step down a branch moves everything a level outwards, but for the subtree below, which moves a
//! level inwards. It takes a pass over the levels and one over that subtree.

use crate::methods::reduce::Reduction;
use crate::{Control, Result, memory};

#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Node {
    vertex: u32,
    depth: u32,
    size: u32,
    /// Whether its subtree holds a vertex that was asked for.
    is_wanted: bool,
}

pub(super) struct PendantTrees {
    /// No vertex has more levels than this around it.
    pub levels: usize,
    /// The trees without their roots, each in preorder.
    nodes: Vec<Node>,
    /// By vertex: where the nodes below it start and end.
    spans: Vec<[u32; 2]>,
}

impl PendantTrees {
    pub fn new(reduction: &Reduction, wanted: &[u32], levels: usize) -> Result<Self> {
        let Reduction { branches, depths, .. } = reduction;
        let (mut is_wanted, mut below) =
            (memory::zeroed::<bool>(depths.len())?, memory::zeroed::<u32>(depths.len())?);
        wanted.iter().for_each(|&v| is_wanted[v as usize] = true);
        for branch in branches {
            is_wanted[branch.parent as usize] |= is_wanted[branch.child as usize];
            below[branch.parent as usize] += branch.size;
        }
        let (mut spans, mut free) = (memory::zeroed::<[u32; 2]>(depths.len())?, 0);
        for root in (0..depths.len()).filter(|&v| depths[v] == 0) {
            spans[root] = [free; 2];
            free += below[root];
        }
        let mut nodes = memory::zeroed::<Node>(branches.len())?;
        for branch in branches.iter().rev() {
            let (child, at) = (branch.child as usize, spans[branch.parent as usize][1]);
            spans[branch.parent as usize][1] += branch.size;
            spans[child] = [at + 1; 2];
            nodes[at as usize] = Node {
                vertex: branch.child,
                depth: depths[child],
                size: branch.size,
                is_wanted: is_wanted[child],
            };
        }
        Ok(Self { levels, nodes, spans })
    }

    /// Calls `visit(vertex, counts)` for the wanted vertices below `root`, around which there are `counts`.
    pub fn unfold(
        &self,
        root: u32,
        counts: &[u32],
        control: &Control,
        mut visit: impl FnMut(u32, &[u32]) -> Result<()>,
    ) -> Result<()> {
        let [mut at, end] = self.spans[root as usize].map(|at| at as usize);
        if at == end {
            return Ok(());
        }
        // The counts around a vertex start one entry earlier than those around its parent.
        let mut window = memory::zeroed::<u32>(2 * self.levels + 2)?;
        window[self.levels..][..self.levels].copy_from_slice(&counts[..self.levels]);
        let mut path = Vec::new();
        while at < end {
            control.check()?;
            let Node { vertex, depth, size, is_wanted } = self.nodes[at];
            if !is_wanted {
                at += size as usize;
                continue;
            }
            for left in path.drain(depth as usize - 1..).rev() {
                self.move_subtree(left, &mut window, [0, 2]);
            }
            self.move_subtree(at, &mut window, [2, 0]);
            memory::push(&mut path, at)?;
            visit(vertex, &window[self.levels - depth as usize..][..self.levels])?;
            at += 1;
        }
        Ok(())
    }

    /// Moves the counts of the subtree at `at` from `from` levels beyond their distance from its top to `to`.
    fn move_subtree(&self, at: usize, window: &mut [u32], [from, to]: [usize; 2]) {
        let top = self.nodes[at];
        let around = &mut window[self.levels - top.depth as usize..];
        for node in &self.nodes[at..][..top.size as usize] {
            around[(node.depth - top.depth) as usize + from] -= 1;
            around[(node.depth - top.depth) as usize + to] += 1;
        }
    }
}
