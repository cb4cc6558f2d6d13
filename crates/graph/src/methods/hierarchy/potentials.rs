//! The distances to one target from whichever vertices are asked about (CH-potentials; Strasser and Zeitz, 2021).
//!
//! One climb from the target, and one pass down again, give the distances of its ancestors. Any other
//! vertex takes the best of its links upwards, once its own ancestors are known. All that is found is kept.
//!
//! The first vertex costs about as much as a query, and one beside it a few links. The tables take 12
//! bytes per vertex, and are wiped only where they were written.

use super::{Lengths, Tree, Ways};
use crate::methods::line::{Length, by_length};
use crate::runtime::ByteLength;
use crate::{Direction, NONE, Result, memory};

/// The room for one target, which the next can use again.
pub(crate) struct Potentials {
    /// By position: the complement of the distance's bits, or zero.
    known: Vec<u64>,
    /// It has room for every position.
    written: Vec<u32>,
    /// By depth: the last vertex that was worked out and its ancestors, which are the first `path_len`.
    path: Vec<u32>,
    distances: Vec<f64>,
    path_len: usize,
    direction: Direction,
}

impl Potentials {
    pub fn new(tree: &Tree) -> Result<Self> {
        Ok(Self {
            known: memory::zeroed(tree.order())?,
            written: memory::with_capacity(tree.order())?,
            path: memory::zeroed(tree.height)?,
            distances: memory::zeroed(tree.height)?,
            path_len: 0,
            direction: Direction::Forward,
        })
    }

    /// Makes `target`, which is in the tree, the end of a search in `direction`.
    pub fn aim(&mut self, tree: &Tree, lengths: &Lengths, target: u32, direction: Direction) {
        self.written.drain(..).for_each(|position| self.known[position as usize] = 0);
        self.direction = direction;
        by_length!(&lengths.ways, ways => self.climb(tree, ways, tree.positions[target as usize]))
    }

    fn climb<L: Length>(&mut self, tree: &Tree, ways: &Ways<L>, mut position: u32) {
        let [_, down] = ways.up_and_down(self.direction);
        self.path_len = usize::from(tree.depths[position as usize]) + 1;
        self.distances[..self.path_len].fill(f64::INFINITY);
        self.distances[self.path_len - 1] = 0.0;
        for depth in (0..self.path_len).rev() {
            let distance = self.distances[depth];
            if distance < f64::INFINITY {
                for (other, length) in down.of(position) {
                    let (offered, known) = (distance + length.into(), &mut self.distances[other]);
                    *known = if offered < *known { offered } else { *known };
                }
            }
            (self.path[depth], position) = (position, tree.parents[position as usize]);
        }
        (0..self.path_len).for_each(|depth| self.work_out(ways, depth, self.distances[depth]));
    }

    /// Finds the distance of the vertex at `depth` on the path: `best`, or less by way of an ancestor.
    #[inline(always)]
    fn work_out<L: Length>(&mut self, ways: &Ways<L>, depth: usize, mut best: f64) {
        let ([up, _], position) = (ways.up_and_down(self.direction), self.path[depth]);
        for (other, length) in up.of(position) {
            let offered = self.distances[other] + length.into();
            best = if offered < best { offered } else { best };
        }
        (self.distances[depth], self.known[position as usize]) = (best, !best.to_bits());
        self.written.push(position);
    }

    /// Starts loading what [`Self::distance`] reads first.
    #[inline(always)]
    pub fn expect(&self, tree: &Tree, lengths: &Lengths, v: u32) {
        let position = tree.positions[v as usize];
        memory::prefetch(&self.known, position as usize);
        memory::prefetch(&tree.depths, position as usize);
        memory::prefetch(&tree.parents, position as usize);
        by_length!(&lengths.ways, ways => ways.up_and_down(self.direction)[0].prefetch(position));
    }

    /// The distance from `v`, which is in the tree, to the target.
    #[inline(always)]
    pub fn distance(&mut self, tree: &Tree, lengths: &Lengths, v: u32) -> f64 {
        let position = tree.positions[v as usize];
        if self.known[position as usize] == 0 {
            by_length!(&lengths.ways, ways => self.descend_to(tree, ways, position));
        }
        f64::from_bits(!self.known[position as usize])
    }

    fn descend_to<L: Length>(&mut self, tree: &Tree, ways: &Ways<L>, mut position: u32) {
        let len = usize::from(tree.depths[position as usize]) + 1;
        let (mut depth, mut first_unknown) = (len, len);
        while position != NONE && (depth > self.path_len || self.path[depth - 1] != position) {
            depth -= 1;
            let known = self.known[position as usize];
            first_unknown = if known == 0 { depth } else { first_unknown };
            (self.path[depth], self.distances[depth]) = (position, f64::from_bits(!known));
            position = tree.parents[position as usize];
        }
        self.path_len = len;
        (first_unknown..len).for_each(|depth| self.work_out(ways, depth, f64::INFINITY));
    }
}

impl ByteLength for Potentials {
    fn byte_length(&self) -> usize {
        12 * (self.known.len() + self.path.len())
    }
}
