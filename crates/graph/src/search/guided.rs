//! A search that is guided by lower bounds on the distance to its target (A*; Hart, Nilsson and Raphael, 1968).
//!
//! It is Dijkstra's algorithm on *excesses*: how much longer than its bound a way to the target becomes by
//! taking an arc. Arcs without excess are followed depth first, and need no queue. So where the bounds are
//! exact and nothing is in the way, the search walks along one shortest path, however many there are.
//!
//! O(m log n) at worst. Its table of 16 bytes per vertex is wiped only where it was written.

use bytemuck::{Pod, Zeroable};

use super::{OpenArcs, Queue};
use crate::runtime::ByteLength;
use crate::{NONE, Result, memory};

/// The excess of an arc of `length` between vertices with these bounds. What rounding explains counts as none.
#[inline(always)]
pub(crate) fn excess_of(arcs: &OpenArcs<'_>, length: f64, [from, to]: [f64; 2]) -> f64 {
    let excess = length + to - from;
    let noise = if arcs.is_exact { 0.0 } else { 2.0 * f64::EPSILON * from };
    if excess > noise { excess } else { 0.0 }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Label {
    /// The complement of the excess's bits: zero is "not reached", and greater is better.
    nearness: u64,
    parent: u32,
    /// One more than its position among the goals, or 0.
    goal: u32,
}

/// One search, which its caller takes through a step at a time. The next can use its room again.
pub(crate) struct Guided {
    labels: Vec<Label>,
    written: Vec<u32>,
    /// That of the vertex settled last, and of all in `level`.
    excess: f64,
    level: Vec<u32>,
    queue: Queue,
    typical: f64,
}

impl Guided {
    pub fn new(order: usize) -> Result<Self> {
        Ok(Self {
            labels: memory::zeroed(order)?,
            written: Vec::new(),
            excess: 0.0,
            level: Vec::new(),
            queue: Queue::new(1.0),
            typical: 1.0,
        })
    }

    /// Begins a search from `source`, whose bound is finite, for any of `goals`. It enters no other dead end.
    pub fn start(&mut self, arcs: &OpenArcs<'_>, source: u32, goals: &[u32]) -> Result<()> {
        self.written.drain(..).for_each(|v| self.labels[v as usize] = Label::zeroed());
        if self.typical != arcs.typical {
            (self.queue, self.typical) = (Queue::new(arcs.typical), arcs.typical);
        }
        self.queue.drain(|_| ());
        self.level.clear();
        self.excess = 0.0;
        memory::extend(&mut self.written, goals)?;
        goals.iter().zip(1..).for_each(|(&v, goal)| self.labels[v as usize].goal = goal);
        self.offer(source, NONE, 0.0)
    }

    /// Starts loading what it takes to expand each of `vertices`, and calls `visit` with their neighbours.
    /// A search that walks along them would otherwise wait for one load after another.
    pub fn expect(&self, arcs: &OpenArcs<'_>, vertices: &[u32], visit: impl Fn(u32)) {
        vertices.iter().for_each(|&u| arcs.star.prefetch_row(u));
        for &v in vertices.iter().flat_map(|&u| arcs.star.row(u)) {
            memory::prefetch(&self.labels, v as usize);
            memory::prefetch(arcs.star.offsets(), v as usize);
            visit(v);
        }
    }

    /// No way that has not been found has less excess than this.
    pub fn excess(&self) -> f64 {
        self.excess
    }

    /// The position of `v` among the goals, if it is one.
    #[inline(always)]
    pub fn goal(&self, v: u32) -> Option<usize> {
        (self.labels[v as usize].goal as usize).checked_sub(1)
    }

    /// The next vertex by excess.
    #[inline(always)]
    pub fn settle(&mut self) -> Option<u32> {
        self.level.pop().or_else(|| {
            loop {
                let (excess, v) = self.queue.pop(|_| ())?;
                if !excess.to_bits() == self.labels[v as usize].nearness {
                    self.excess = excess;
                    return Some(v);
                }
            }
        })
    }

    /// Goes on from `u`, which has just been settled, to the neighbours for which `admits` holds.
    #[inline(always)]
    pub fn expand(
        &mut self,
        arcs: &OpenArcs<'_>,
        u: u32,
        mut bound: impl FnMut(u32) -> f64,
        admits: impl Fn(u32) -> bool,
    ) -> Result<()> {
        let from = bound(u);
        for (v, length) in arcs.of(u) {
            let label = self.labels[v as usize];
            let is_dead_end = || label.goal == 0 && arcs.star.row(v) == [u];
            if label.nearness < !self.excess.to_bits() && !is_dead_end() && admits(v) {
                arcs.star.prefetch_row(v);
                let offered = self.excess + excess_of(arcs, length, [from, bound(v)]);
                if offered < f64::INFINITY {
                    self.offer(v, u, offered)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn offer(&mut self, v: u32, parent: u32, excess: f64) -> Result<()> {
        let label = &mut self.labels[v as usize];
        if !excess.to_bits() <= label.nearness {
            return Ok(());
        }
        if label.nearness == 0 {
            memory::push(&mut self.written, v)?;
        }
        (label.nearness, label.parent) = (!excess.to_bits(), parent);
        if excess == self.excess { memory::push(&mut self.level, v) } else { self.queue.push(excess, v) }
    }

    /// The way from the settled vertex `v` back to the source.
    pub fn way_back(&self, v: u32) -> Result<Vec<u32>> {
        let parent = |&v: &u32| Some(self.labels[v as usize].parent).filter(|&parent| parent != NONE);
        memory::gather(std::iter::successors(Some(v), parent))
    }
}

impl ByteLength for Guided {
    fn byte_length(&self) -> usize {
        size_of_val(&self.labels[..]) + 4 * self.written.capacity()
    }
}
