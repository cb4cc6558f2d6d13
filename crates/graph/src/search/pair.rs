//! A shortest path between two vertices, by searching from both ends until the searches meet.
//!
//! A query costs what it explores. Its tables are kept with the graph, start as untouched pages of
//! zeros, and are wiped only where they were written. They take 24 bytes per vertex for each query
//! that runs at the same time.

use bytemuck::{Pod, Zeroable};

use super::{OpenArcs, Queue};
use crate::runtime::ByteLength;
use crate::{Control, Metric, NONE, Result, memory};

/// A path, from its source to its target, and its length.
#[derive(Debug, PartialEq)]
pub struct Route {
    pub distance: f64,
    pub vertices: Vec<u32>,
}

/// A little more than `length`: enough for whatever order the same weights are added in.
pub(crate) fn with_slack(length: f64) -> f64 {
    length * (1.0 + 1e-9)
}

/// What the two searches know of a vertex. Side 0 starts from the source and side 1 from the target.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Label {
    /// The complement of the distance's bits: zero is "not reached", and greater is nearer.
    nearness: [u64; 2],
    parent: [u32; 2],
}

impl Label {
    #[inline(always)]
    fn distance(&self, side: usize) -> f64 {
        f64::from_bits(!self.nearness[side])
    }
}

/// The tables of one query, which the next can use again.
pub(crate) struct PairSearch {
    labels: Vec<Label>,
    /// The vertices that each side has reached, in order. By hops, this is its queue too.
    reached: [Vec<u32>; 2],
    /// Made for the first query by weights.
    queues: Option<[Queue; 2]>,
    /// The shortest way found so far, and a vertex on it that both sides have reached.
    best: (f64, u32),
}

impl PairSearch {
    pub fn new(order: usize) -> Result<Self> {
        Ok(Self {
            labels: memory::zeroed(order)?,
            reached: Default::default(),
            queues: None,
            best: (0.0, NONE),
        })
    }

    /// A shortest path from `source` to `target`, if there is one within `bound`, and the number of vertices reached.
    pub fn run(
        &mut self,
        arcs: &[OpenArcs<'_>; 2],
        [source, target]: [u32; 2],
        bound: f64,
        control: &Control,
    ) -> Result<(Option<Route>, usize)> {
        self.best = (bound.next_up(), NONE);
        self.offer(0, source, NONE, 0.0)?;
        self.offer(1, target, NONE, 0.0)?;
        match arcs[0].metric() {
            Metric::Hops => self.meet_by_hops(arcs, control)?,
            Metric::Weights => self.meet_by_weights(arcs, control)?,
        }
        let vertices = (self.best.1 != NONE).then(|| self.path()).transpose()?;
        let reached = self.reached[0].len() + self.reached[1].len();
        self.wipe();
        let route = |vertices: Vec<u32>| Route { distance: arcs[0].length_of(&vertices), vertices };
        Ok((vertices.map(route), reached))
    }

    /// Takes `distance` for `v` if it is an improvement, and says whether it was.
    #[inline(always)]
    fn offer(&mut self, side: usize, v: u32, parent: u32, distance: f64) -> Result<bool> {
        let label = &mut self.labels[v as usize];
        let known = label.nearness[side];
        if !distance.to_bits() <= known {
            return Ok(false);
        }
        if known == 0 {
            memory::push(&mut self.reached[side], v)?;
        }
        (label.nearness[side], label.parent[side]) = (!distance.to_bits(), parent);
        // Only a strict gain moves the meeting point, which keeps cycles of weight 0 off the path.
        if label.nearness[1 - side] != 0 && distance + label.distance(1 - side) < self.best.0 {
            self.best = (distance + label.distance(1 - side), v);
        }
        Ok(true)
    }

    /// Each round, the side with the smaller frontier advances a level. The first meeting is the best.
    fn meet_by_hops(&mut self, arcs: &[OpenArcs<'_>; 2], control: &Control) -> Result<()> {
        // A meeting in the next round would make a path of `hops`.
        let (mut heads, mut hops) = ([0, 0], 1.0);
        while self.best.1 == NONE && hops < self.best.0 {
            hops += 1.0;
            let frontiers = [0, 1].map(|side| heads[side]..self.reached[side].len());
            let side = usize::from(frontiers[1].len() < frontiers[0].len());
            if frontiers[side].is_empty() {
                break;
            }
            heads[side] = frontiers[side].end;
            let open = &arcs[side];
            for at in frontiers[side].clone() {
                control.check_at(at)?;
                let u = self.reached[side][at];
                let distance = self.labels[u as usize].distance(side) + 1.0;
                for (arc, &v) in open.star.arcs(u).zip(open.star.row(u)) {
                    if open.allows(u, arc, v) {
                        self.offer(side, v, u, distance)?;
                    }
                }
                if self.best.1 != NONE {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Two searches by Dijkstra, until no vertex that is left can lie on a shorter way.
    fn meet_by_weights(&mut self, arcs: &[OpenArcs<'_>; 2], control: &Control) -> Result<()> {
        let mut queues = self.queues.take().unwrap_or_else(|| arcs.map(|open| Queue::new(open.typical)));
        for (queue, reached) in queues.iter_mut().zip(&self.reached) {
            queue.push(0.0, reached[0])?;
        }
        // Each side has settled all that is nearer than its radius.
        let mut radii = [0.0; 2];
        for step in 0.. {
            control.check_at(step)?;
            let side = usize::from(queues[1].len() < queues[0].len());
            let open @ OpenArcs { star, .. } = &arcs[side];
            let Some((distance, u)) = queues[side].pop(|v| star.prefetch_row(v)) else { break };
            radii[side] = distance;
            if radii[0] + radii[1] >= self.best.0 {
                break;
            }
            if distance > self.labels[u as usize].distance(side) {
                continue;
            }
            for (arc, &v) in star.arcs(u).zip(star.row(u)) {
                let offered = distance + star.weight(arc);
                if offered.is_finite() && open.allows(u, arc, v) && self.offer(side, v, u, offered)? {
                    queues[side].push(offered, v)?;
                }
            }
        }
        queues.iter_mut().for_each(|queue| queue.drain(|_| ()));
        self.queues = Some(queues);
        Ok(())
    }

    fn path(&self) -> Result<Vec<u32>> {
        let toward = |side: usize| {
            let parent =
                move |&v: &u32| Some(self.labels[v as usize].parent[side]).filter(|&parent| parent != NONE);
            std::iter::successors(Some(self.best.1), parent)
        };
        let mut vertices = memory::gather(toward(0))?;
        vertices.reverse();
        toward(1).skip(1).try_for_each(|v| memory::push(&mut vertices, v))?;
        Ok(vertices)
    }

    fn wipe(&mut self) {
        for side in 0..2 {
            self.reached[side].drain(..).for_each(|v| self.labels[v as usize] = Label::zeroed());
        }
    }
}

impl ByteLength for PairSearch {
    fn byte_length(&self) -> usize {
        size_of_val(&self.labels[..])
    }
}
