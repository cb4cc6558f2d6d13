//! Splits a graph at its cut vertices, for betweenness (Puzis and others, 2012; Sariyüce and others, 2013).
//!
//! Every path between two sides of a cut vertex passes through it, so those pairs are counted by a formula. Each block
//! is then searched alone, where a cut vertex sends and receives for all that lie beyond it. A pendant tree has only
//! blocks of two vertices, and needs no search.
//!
//! In a digraph this holds for a *branch*, a block with all that hangs from it, if that lies wholly in the largest
//! strong component. What is left of a weak component stays together, as if it were one block.

use std::cmp::Reverse;

use super::part::{Draft, Part};
use crate::connectivity::{BlockForest, strongly_connected_components};
use crate::planner::{self, Carrier};
use crate::{Control, Graph, Metric, NONE, Result, Star, memory};

/// The sources and the targets in some set of vertices.
#[derive(Clone, Copy, Default)]
pub(super) struct Mass {
    pub sends: u32,
    pub receives: u32,
}

impl std::ops::AddAssign for Mass {
    fn add_assign(&mut self, other: Self) {
        (self.sends, self.receives) = (self.sends + other.sends, self.receives + other.receives);
    }
}

/// The forest, and for each turn whether it is in the strong component of its root.
fn forest(graph: &Graph, control: &Control) -> Result<(BlockForest, Vec<bool>)> {
    if !graph.is_directed() {
        let forest = BlockForest::new(graph, graph.hub().into_iter().chain(graph.vertices()), control)?;
        return Ok((forest, memory::filled(graph.order(), true)?));
    }
    let components = strongly_connected_components(graph, control)?;
    // The size of each, and its vertex of the highest degree.
    let mut leaders = memory::filled(components.count as usize, (0u32, NONE))?;
    for (v, &label) in graph.vertices().zip(&components.labels) {
        let (size, leader) = &mut leaders[label as usize];
        *size += 1;
        if *leader == NONE || graph.forward().degree(v) > graph.forward().degree(*leader) {
            *leader = v;
        }
    }
    leaders.sort_unstable_by_key(|&(size, leader)| (Reverse(size), leader));
    let (forest, mut own) = (BlockForest::new(graph, leaders.iter().map(|&(_, leader)| leader), control)?, 0);
    let is_with_root = memory::collect(forest.vertices.iter().zip(&forest.parents).map(|(&v, &parent)| {
        own = if parent == NONE { components.labels[v as usize] } else { own };
        components.labels[v as usize] == own
    }))?;
    Ok((forest, is_with_root))
}

/// For each vertex, whether a root of `forest` reaches it along `star`.
fn reached(forest: &BlockForest, star: &Star, control: &Control) -> Result<Vec<bool>> {
    let (mut is_reached, mut stack) =
        (memory::zeroed::<bool>(star.order())?, memory::with_capacity(star.order())?);
    stack.extend(
        forest.vertices.iter().zip(&forest.parents).filter(|&(_, &parent)| parent == NONE).map(|(&v, _)| v),
    );
    stack.iter().for_each(|&root| is_reached[root as usize] = true);
    while let Some(u) = stack.pop() {
        control.check()?;
        stack.extend(star.row(u).iter().filter(|&&v| !std::mem::replace(&mut is_reached[v as usize], true)));
    }
    Ok(is_reached)
}

/// A block, or what is left of a weak component.
struct Block {
    /// The turn of the cut vertex that it hangs from, and what that stands for in it.
    top: Option<(u32, Mass)>,
    order: usize,
    /// Its number among the parts, and that of its top in that part. [`NONE`] if it is not searched.
    part: u32,
    top_index: u32,
}

/// The blocks of a graph, and what its vertices stand for in them.
pub(super) struct Split {
    forest: BlockForest,
    blocks: Vec<Block>,
    /// By turn: its block, other than those that it is the top of; and its mass there.
    homes: Vec<u32>,
    masses: Vec<Mass>,
    /// By vertex: the ordered pairs, of a source and a target, that it cuts apart.
    pub pairs_cut: Vec<u64>,
}

impl Split {
    /// `sends` is 1 for each source, and else 0.
    pub fn new(graph: &Graph, sends: &[u32], control: &Control) -> Result<Self> {
        let (forest, mut is_branch) = forest(graph, control)?;
        let BlockForest { vertices, parents, opens_block, .. } = &forest;
        let own = |turn: usize| Mass { sends: sends[vertices[turn] as usize], receives: 1 };
        let mut masses = memory::collect((0..graph.order()).map(own))?;
        let mut subtrees = memory::collect(masses.iter().copied())?;
        let is_reached = |star| graph.is_directed().then(|| reached(&forest, star, control)).transpose();
        let (from_root, to_root) = (is_reached(graph.forward())?, is_reached(graph.reverse(control)?)?);
        // For each tree, last first: the sources that reach its root, and the vertices that the root reaches.
        let (mut wholes, mut whole) = (Vec::new(), Mass::default());
        for (turn, &parent) in parents.iter().enumerate().rev() {
            control.check_at(turn)?;
            let among = |set: &Option<Vec<bool>>| {
                u32::from(set.as_ref().is_none_or(|set| set[vertices[turn] as usize]))
            };
            whole += Mass { sends: own(turn).sends * among(&to_root), receives: among(&from_root) };
            if parent == NONE {
                memory::push(&mut wholes, std::mem::take(&mut whole))?;
                continue;
            }
            let (subtree, parent) = (subtrees[turn], parent as usize);
            subtrees[parent] += subtree;
            is_branch[parent] &= is_branch[turn];
            is_branch[turn] &= opens_block[turn];
            if is_branch[turn] {
                masses[parent] += subtree;
            }
        }
        let (mut blocks, mut homes) = (Vec::<Block>::new(), memory::with_capacity::<u32>(graph.order())?);
        let mut pairs_cut = memory::zeroed::<u64>(graph.order())?;
        for (turn, &parent) in parents.iter().enumerate() {
            control.check_at(turn)?;
            let mut top = None;
            if parent == NONE {
                whole = wholes.pop().expect("each tree has one");
            } else if is_branch[turn] {
                let (inside, cut) = (subtrees[turn], parent as usize);
                let outside =
                    Mass { sends: whole.sends - inside.sends, receives: whole.receives - inside.receives };
                // From the branch to all but the cut vertex; and into it, from all that are in no branch of that.
                pairs_cut[vertices[cut] as usize] += u64::from(inside.sends)
                    * u64::from(outside.receives - 1)
                    + u64::from(whole.sends - masses[cut].sends) * u64::from(inside.receives);
                top = Some((parent, outside));
            }
            if parent == NONE || top.is_some() {
                homes.push(blocks.len() as u32);
                memory::push(
                    &mut blocks,
                    Block { top, order: usize::from(top.is_some()), part: NONE, top_index: NONE },
                )?;
            } else {
                homes.push(homes[parent as usize]);
            }
            blocks[homes[turn] as usize].order += 1;
        }
        Ok(Self { forest, blocks, homes, masses, pairs_cut })
    }

    /// The graphs to search: each large block, and all small ones side by side.
    pub fn parts(
        mut self,
        graph: &Graph,
        metric: Metric,
        carrier: Carrier,
        control: &Control,
    ) -> Result<Vec<Part>> {
        let (mut drafts, fewest) = (vec![Draft::default()], if carrier == Carrier::Vertices { 3 } else { 2 });
        for block in self.blocks.iter_mut().filter(|block| block.order >= fewest) {
            block.part = 0;
            if planner::is_block_worth_planning(graph, block.order) {
                block.part = drafts.len() as u32;
                memory::push(&mut drafts, Draft::default())?;
            }
            if let Some((top, mass)) = block.top {
                block.top_index =
                    drafts[block.part as usize].add_vertex(self.forest.vertices[top as usize], mass)?;
            }
        }
        let mut indices = memory::zeroed::<u32>(graph.order())?;
        for (turn, &home) in self.homes.iter().enumerate() {
            control.check_at(turn)?;
            if let Some(draft) = drafts.get_mut(self.blocks[home as usize].part as usize) {
                indices[turn] = draft.add_vertex(self.forest.vertices[turn], self.masses[turn])?;
            }
        }
        for edge in graph.edges().filter(|edge| edge.source != edge.target) {
            control.check_at(edge.index as usize)?;
            let turns = [edge.source, edge.target].map(|v| self.forest.turns[v as usize] as usize);
            let home = self.homes[turns[0].max(turns[1])];
            let Block { part, top_index, .. } = self.blocks[home as usize];
            if let Some(draft) = drafts.get_mut(part as usize) {
                let ends = turns.map(|turn| if self.homes[turn] == home { indices[turn] } else { top_index });
                draft.add_edge(edge.index, ends, (metric == Metric::Weights).then_some(edge.weight))?;
            }
        }
        let mut parts = memory::with_capacity(drafts.len())?;
        for draft in drafts.into_iter().rev() {
            parts.push(draft.finish(graph, carrier, control)?);
        }
        Ok(parts)
    }
}
