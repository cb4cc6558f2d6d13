//! The part of a graph that the paths between two vertices can use, as a small digraph of its own, and a
//! quick lower bound on the number of those paths. Both take linear time.

use std::ops::Range;

use crate::search::OpenArcs;
use crate::{Control, Graph, NONE, Result, memory};

/// Its vertices are numbered breadth first from the source, which is 0. It has no loops and no parallel arcs.
pub(super) struct Corridor {
    /// By number: the vertex of the graph.
    pub vertices: Vec<u32>,
    /// [`NONE`] if the source does not reach it.
    pub target: u32,
    offsets: Vec<u32>,
    pub heads: Vec<u32>,
}

/// A number of paths, and the vertices on all of them together. Both saturate.
#[derive(Clone, Copy, Default)]
pub(super) struct Count {
    pub paths: u64,
    pub vertices: u64,
}

impl Corridor {
    /// What the source reaches along the arcs for which `keeps(u, v, length)` holds, without passing the target.
    pub fn new(
        graph: &Graph,
        arcs: &OpenArcs<'_>,
        [source, target]: [u32; 2],
        mut keeps: impl FnMut(u32, u32, f64) -> bool,
        control: &Control,
    ) -> Result<Self> {
        graph.with_numbering(|numbering| {
            numbering.add(source)?;
            let (mut offsets, mut heads) = (vec![0], Vec::new());
            while let Some(&u) = numbering.vertices().get(offsets.len() - 1) {
                control.check_at(offsets.len())?;
                let mut last_kept = NONE;
                for (v, length) in arcs.of(u).take_while(|_| u != target) {
                    if v != u && v != source && v != last_kept && keeps(u, v, length) {
                        memory::push(&mut heads, numbering.add(v)?)?;
                        last_kept = v;
                    }
                }
                memory::push(&mut offsets, heads.len() as u32)?;
            }
            let vertices = memory::collect(numbering.vertices().iter().copied())?;
            Ok(Self { vertices, target: numbering.get(target).unwrap_or(NONE), offsets, heads })
        })
    }

    pub fn duplicate(&self) -> Result<Self> {
        let copy = |items: &[u32]| memory::collect(items.iter().copied());
        Ok(Self {
            vertices: copy(&self.vertices)?,
            target: self.target,
            offsets: copy(&self.offsets)?,
            heads: copy(&self.heads)?,
        })
    }

    /// The positions in `heads` of the arcs of `u`.
    #[inline(always)]
    pub fn arcs(&self, u: u32) -> Range<usize> {
        self.offsets[u as usize] as usize..self.offsets[u as usize + 1] as usize
    }

    /// Puts first, in each row, the arcs that lead furthest from the source. A depth-first search then comes to
    /// a target near the source by a long way, and so counts many more paths.
    pub fn turn_outwards(&mut self, control: &Control) -> Result<()> {
        for u in 0..self.vertices.len() {
            control.check_at(u)?;
            let arcs = self.arcs(u as u32);
            self.heads[arcs].sort_unstable_by(|a, b| b.cmp(a));
        }
        Ok(())
    }

    /// Counts the paths that take no arc which a depth-first search finds to close a cycle. Those arcs aside
    /// the corridor is acyclic, so none of the paths repeats a vertex; and if it has none, they are all.
    pub fn count_some_paths(&self, control: &Control) -> Result<Count> {
        // A count stays 0 until its vertex is finished.
        let mut counts = memory::filled(self.vertices.len(), Count::default())?;
        let mut is_seen = memory::filled(self.vertices.len(), false)?;
        let (mut stack, mut steps) = (vec![(0, self.arcs(0))], 0);
        while let Some((u, untried)) = stack.last_mut() {
            steps += 1;
            control.check_at(steps)?;
            if let Some(v) = untried.map(|arc| self.heads[arc]).find(|&v| !is_seen[v as usize]) {
                is_seen[v as usize] = true;
                memory::push(&mut stack, (v, self.arcs(v)))?;
                continue;
            }
            let mut own = Count { paths: u64::from(*u == self.target), vertices: 0 };
            for onward in self.heads[self.arcs(*u)].iter().map(|&v| counts[v as usize]) {
                own.paths = own.paths.saturating_add(onward.paths);
                own.vertices = own.vertices.saturating_add(onward.vertices);
            }
            counts[*u as usize] = Count { vertices: own.vertices.saturating_add(own.paths), ..own };
            stack.pop();
        }
        Ok(counts[0])
    }
}
