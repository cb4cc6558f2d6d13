//! The distance or a path between two vertices, by climbing the tree from both (Dibbelt, Strasser and
//! Wagner, 2016). It needs no queue: a vertex's distance is final once all below it have been passed.

use std::hint::select_unpredictable;

use super::{Lengths, Links, Tree, Ways};
use crate::methods::line::{Length, Line, by_length};
use crate::runtime::ByteLength;
use crate::{Direction, NONE, Result, memory};

/// The room for one query, which the next can use again. Side 0 climbs from the source, and side 1 from
/// the target; all is by depth.
pub(crate) struct Query {
    distances: [Vec<Line>; 2],
    /// The kept link by which each side came, and the position of its lower end.
    arrivals: [Vec<[u32; 2]>; 2],
    open: Vec<[u32; 2]>,
}

impl ByteLength for Query {
    fn byte_length(&self) -> usize {
        2 * (size_of_val(&self.distances[0][..]) + size_of_val(&self.arrivals[0][..]))
    }
}

impl Query {
    pub fn new() -> Result<Self> {
        Ok(Self { distances: Default::default(), arrivals: Default::default(), open: Vec::new() })
    }

    /// The distance between two vertices, of which the first is in the tree.
    pub fn distance(&mut self, tree: &Tree, lengths: &Lengths, ends: [u32; 2]) -> Result<f64> {
        Ok(by_length!(&lengths.ways, ways => self.meet::<_, false>(tree, ways, ends)?.0))
    }

    /// That distance, and the vertices of a walk of that length, if there is one. It can pass a vertex
    /// twice only by a cycle that weighs nothing, or nothing that shows in the sum.
    pub fn walk(
        &mut self,
        tree: &Tree,
        lengths: &Lengths,
        ends: [u32; 2],
    ) -> Result<Option<(f64, Vec<u32>)>> {
        let shortcuts = lengths.shortcuts.as_ref().expect("a prepared graph has its shortcuts");
        let (distance, top) = by_length!(&lengths.ways, ways => self.meet::<_, true>(tree, ways, ends)?);
        if top == NONE {
            return Ok(None);
        }
        // Each side's links from the top down, with the positions of their two ends.
        let links = |side: usize| {
            let (mut upper, arrivals) = (top, &self.arrivals[side]);
            std::iter::from_fn(move || {
                let [link, lower] = Some(arrivals[usize::from(tree.depths[upper as usize])])
                    .filter(|_| tree.vertices[upper as usize] != ends[side])?;
                Some((link, std::mem::replace(&mut upper, lower), lower))
            })
        };
        let mut walk = memory::with_capacity(1024)?;
        walk.push(ends[0]);
        for (link, upper, _) in links(0).collect::<Vec<_>>().into_iter().rev() {
            shortcuts.unpack(link, true, &mut walk, &mut self.open)?;
            memory::push(&mut walk, tree.vertices[upper as usize])?;
        }
        for (link, _, lower) in links(1) {
            shortcuts.unpack(link, false, &mut walk, &mut self.open)?;
            memory::push(&mut walk, tree.vertices[lower as usize])?;
        }
        Ok(Some((distance, walk)))
    }

    /// The distance, and the position of the top of a shortest way, or [`NONE`].
    fn meet<L: Length, const TRACES: bool>(
        &mut self,
        tree: &Tree,
        ways: &Ways<L>,
        ends: [u32; 2],
    ) -> Result<(f64, u32)> {
        let mut at = ends.map(|v| tree.positions[v as usize]);
        if at[1] == NONE {
            return Ok((f64::INFINITY, NONE));
        }
        for ((lines, arrivals), position) in self.distances.iter_mut().zip(&mut self.arrivals).zip(at) {
            let depth = usize::from(tree.depths[position as usize]);
            memory::lengthen(lines, tree.height.div_ceil(f64::PER_LINE), L::far_line())?;
            memory::lengthen(arrivals, if TRACES { tree.height } else { 0 }, [NONE; 2])?;
            lines[..=depth / L::PER_LINE].fill(L::far_line());
            L::lanes_mut(lines)[depth] = L::zeroed();
        }
        let ([forward, backward], [up, down]) = (&mut self.distances, ways.up_and_down(Direction::Forward));
        let [forward_arrivals, backward_arrivals] = &mut self.arrivals;
        let mut sides = [
            Side::<L, TRACES> { links: up, distances: L::lanes_mut(forward), arrivals: forward_arrivals },
            Side { links: down, distances: L::lanes_mut(backward), arrivals: backward_arrivals },
        ];
        // Of two positions, the later is no ancestor of the earlier.
        while at[0] != at[1] {
            let side = usize::from(at[1] > at[0]);
            let (goal, mut position) = (at[1 - side], at[side]);
            let mut depth = usize::from(tree.depths[position as usize]);
            while position > goal {
                if depth == 0 {
                    return Ok((f64::INFINITY, NONE));
                }
                sides[side].relax(position, depth, L::FAR);
                (position, depth) = (tree.parents[position as usize], depth - 1);
            }
            at[side] = position;
        }
        let (mut best, mut top, mut position) = (L::FAR, NONE, at[0]);
        for depth in (0..=usize::from(tree.depths[position as usize])).rev() {
            let through = sides[0].distances[depth].plus(sides[1].distances[depth]);
            if through < best {
                (best, top) = (through, position);
            }
            sides[0].relax(position, depth, best);
            sides[1].relax(position, depth, best);
            position = tree.parents[position as usize];
        }
        Ok((best.convert(), top))
    }
}

struct Side<'a, L, const TRACES: bool> {
    links: &'a Links<L>,
    distances: &'a mut [L],
    arrivals: &'a mut [[u32; 2]],
}

impl<L: Length, const TRACES: bool> Side<'_, L, TRACES> {
    /// Goes on from the ancestor at `position` and `depth`, if it is nearer than `bound`.
    #[inline(always)]
    fn relax(&mut self, position: u32, depth: usize, bound: L) {
        let distance = self.distances[depth];
        if distance < bound {
            for (link, (other, length)) in (self.links.first_of(position)..).zip(self.links.of(position)) {
                let (offered, known) = (distance.plus(length), self.distances[other]);
                self.distances[other] = offered.least(known);
                if TRACES {
                    self.arrivals[other] =
                        select_unpredictable(offered < known, [link, position], self.arrivals[other]);
                }
            }
        }
    }
}
