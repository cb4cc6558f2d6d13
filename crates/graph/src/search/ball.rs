//! The vertices within some distance of the nearest source, by breadth-first search or Dijkstra's algorithm.
//!
//! A search costs what it explores. Its table of 8 bytes per vertex starts as untouched pages of zeros,
//! and is wiped only where it was written.

use super::{OpenArcs, Queue};
use crate::runtime::ByteLength;
use crate::{Control, Metric, Result, memory};

/// The last search, whose room is used again by the next.
pub(crate) struct Ball {
    /// The complement of each distance's bits: zero is "outside", and greater is nearer.
    nearness: Vec<u64>,
    vertices: Vec<u32>,
    /// No vertex outside is nearer than this.
    beyond: f64,
    /// Made for the first search by weights.
    queue: Option<Queue>,
}

impl Ball {
    pub fn new(order: usize) -> Result<Self> {
        Ok(Self { nearness: memory::zeroed(order)?, vertices: Vec::new(), beyond: 0.0, queue: None })
    }

    /// Those inside, nearest first. By hops they are in the order of their discovery.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    /// The distance of a vertex inside, and a lower bound for one outside.
    #[inline(always)]
    pub fn distance(&self, v: u32) -> f64 {
        match self.nearness[v as usize] {
            0 => self.beyond,
            nearness => f64::from_bits(!nearness),
        }
    }

    /// The bound on the vertices outside. It is infinite if the sources reach none of them.
    pub fn beyond(&self) -> f64 {
        self.beyond
    }

    /// Finds the vertices at most `limit` from one of `sources`. It must not be used again after a failure.
    pub fn run(&mut self, arcs: &OpenArcs<'_>, sources: &[u32], limit: f64, control: &Control) -> Result<()> {
        self.vertices.drain(..).for_each(|v| self.nearness[v as usize] = 0);
        self.beyond = f64::INFINITY;
        sources.iter().try_for_each(|&source| self.discover(source, 0.0))?;
        match arcs.metric() {
            Metric::Hops => self.grow_by_hops(arcs, limit, control),
            Metric::Weights => self.grow_by_weights(arcs, limit, control),
        }
    }

    #[inline(always)]
    fn discover(&mut self, v: u32, distance: f64) -> Result<()> {
        if self.nearness[v as usize] == 0 {
            self.nearness[v as usize] = !distance.to_bits();
            memory::push(&mut self.vertices, v)?;
        }
        Ok(())
    }

    fn grow_by_hops(&mut self, arcs: &OpenArcs<'_>, limit: f64, control: &Control) -> Result<()> {
        let mut head = 0;
        while let Some(&u) = self.vertices.get(head) {
            control.check_at(head)?;
            let distance = self.distance(u) + 1.0;
            if distance > limit {
                self.beyond = distance;
                break;
            }
            arcs.of(u).try_for_each(|(v, _)| self.discover(v, distance))?;
            head += 1;
        }
        Ok(())
    }

    fn grow_by_weights(&mut self, arcs: &OpenArcs<'_>, limit: f64, control: &Control) -> Result<()> {
        let queue = self.queue.get_or_insert_with(|| Queue::new(arcs.typical));
        queue.drain(|_| ());
        self.vertices.drain(..).try_for_each(|source| queue.push(0.0, source))?;
        while let Some((distance, u)) = queue.pop(|v| arcs.star.prefetch_row(v)) {
            if !distance.to_bits() < self.nearness[u as usize] {
                continue;
            }
            control.check_at(self.vertices.len())?;
            memory::push(&mut self.vertices, u)?;
            for (v, length) in arcs.of(u) {
                let (offered, known) = (distance + length, &mut self.nearness[v as usize]);
                if !offered.to_bits() <= *known {
                    continue;
                }
                if offered > limit {
                    self.beyond = self.beyond.min(offered);
                } else {
                    *known = !offered.to_bits();
                    arcs.star.prefetch_row(v);
                    queue.push(offered, v)?;
                }
            }
        }
        Ok(())
    }
}

impl ByteLength for Ball {
    fn byte_length(&self) -> usize {
        8 * self.nearness.len() + 4 * self.vertices.capacity()
    }
}
