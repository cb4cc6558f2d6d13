//! Makes edges of arcs: a matrix or an adjacency list may give each edge from both its ends.

use short_digraph_core::{Control, Result, memory};

use super::edges::Edges;

pub struct Pairing {
    /// The arcs, without those that answer another: its opposite, with the same weight.
    pub edges: Edges,
    /// The pairs of arcs that became one edge, and the arcs that stayed alone. Loops count as neither.
    pub paired: usize,
    pub alone: usize,
    /// Two vertices whose arcs are left alone in both directions, since their weights differ.
    pub conflict: Option<[u32; 2]>,
}

impl Pairing {
    pub fn of(arcs: &Edges, control: &Control) -> Result<Self> {
        let weight = |at: usize| arcs.weights.as_ref().map(|weights| weights[at]);
        // The two ends, the weight, and whether the arc leads down.
        let mut keys = memory::collect((0..arcs.len()).map(|at| {
            let (u, v) = (arcs.sources[at], arcs.targets[at]);
            ([u.min(v), u.max(v)], weight(at).map_or(0, f64::to_bits), u > v)
        }))?;
        keys.sort_unstable();
        let edges = Edges { weights: arcs.weights.as_ref().map(|_| Vec::new()), ..Edges::default() };
        let mut this = Self { edges, paired: 0, alone: 0, conflict: None };
        for (step, between) in keys.chunk_by(|a, b| a.0 == b.0).enumerate() {
            control.check_at(step)?;
            let ([u, v], mut has_spare) = (between[0].0, [false; 2]);
            for alike in between.chunk_by(|a, b| a.1 == b.1) {
                let down = alike.iter().filter(|key| key.2).count();
                let up = alike.len() - down;
                this.paired += up.min(down);
                this.alone += if u == v { 0 } else { up.abs_diff(down) };
                has_spare = [has_spare[0] || up > down, has_spare[1] || down > up];
                let weight = arcs.weights.as_ref().map(|_| f64::from_bits(alike[0].1));
                (0..up.max(down)).try_for_each(|_| this.edges.push(u, v, weight))?;
            }
            this.conflict = this.conflict.or((has_spare == [true; 2]).then_some([u, v]));
        }
        Ok(this)
    }
}
