//! The blocks of a graph: its largest parts that no one vertex cuts in two, ignoring direction. They are found
//! by Hopcroft and Tarjan's depth-first search (1973), without recursion.
//!
//! O(n + m); 21 bytes per vertex.

use crate::{Control, NONE, Result, ShortDigraph, memory};

/// A forest of depth-first searches. All but `turns` is by *turn*: a vertex's number in the order of discovery.
pub(crate) struct BlockForest {
    pub vertices: Vec<u32>,
    pub turns: Vec<u32>,
    /// [`NONE`] for a root.
    pub parents: Vec<u32>,
    /// Whether the parent cuts this vertex and all below it off from the rest. Then the edge to the parent
    /// opens a block; any other edge is in the block of its later end.
    pub opens_block: Vec<bool>,
}

impl BlockForest {
    /// Each component is searched from the first of `roots` that lies in it. There must be one.
    pub fn new(graph: &ShortDigraph, roots: impl Iterator<Item = u32>, control: &Control) -> Result<Self> {
        let (stars, order) = (graph.both_ways(control)?, graph.order());
        let (mut vertices, mut parents) = (memory::with_capacity(order)?, memory::with_capacity(order)?);
        let (mut turns, mut opens_block) = (memory::filled(order, NONE)?, memory::zeroed(order)?);
        // By turn: the neighbours seen so far, and the earliest turn that an edge from its subtree leads to.
        let (mut seen, mut earliest) = (memory::zeroed::<usize>(order)?, memory::collect(0..order as u32)?);
        for root in roots {
            let (mut current, mut found) = (NONE, (turns[root as usize] == NONE).then_some(root));
            loop {
                control.check()?;
                if let Some(v) = found.take() {
                    parents.push(std::mem::replace(&mut current, vertices.len() as u32));
                    turns[v as usize] = current;
                    vertices.push(v);
                }
                let (at, Some(&u)) = (current as usize, vertices.get(current as usize)) else { break };
                let (first, second) = (stars[0].row(u), stars.get(1).map_or(&[][..], |star| star.row(u)));
                for &v in first.iter().chain(second).skip(seen[at]) {
                    seen[at] += 1;
                    if turns[v as usize] == NONE {
                        found = Some(v);
                        break;
                    }
                    earliest[at] = earliest[at].min(turns[v as usize]);
                }
                if found.is_none() {
                    current = parents[at];
                    if current != NONE {
                        opens_block[at] = earliest[at] >= current;
                        earliest[current as usize] = earliest[current as usize].min(earliest[at]);
                    }
                }
            }
        }
        Ok(Self { vertices, turns, parents, opens_block })
    }
}
