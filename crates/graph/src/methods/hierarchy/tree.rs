//! The elimination tree, in which a vertex's parent is the first of its links to be eliminated.
//!
//! All links of a vertex lead to its ancestors, and these differ in depth. So a link is just a depth,
//! and whatever walks the tree keeps its state in small arrays by depth, which stay in the cache.
//!
//! 18 bytes per vertex and 2 per link. It depends on the edges alone, and serves any weights.

use std::ops::Range;

use super::Eliminated;
use crate::connectivity::Tour;
use crate::runtime::ByteLength;
use crate::{Array, Control, NONE, Result, memory};

/// Vertices go by their *position* in a preorder of the tree, which is a forest if there are several components.
pub(crate) struct Tree {
    /// By vertex. It is [`NONE`] in a component that has no hierarchy.
    pub(crate) positions: Array<u32>,
    /// By position, like the rest.
    pub(super) vertices: Array<u32>,
    pub(super) parents: Array<u32>,
    pub(super) depths: Array<u16>,
    pub(super) starts: Array<u32>,
    /// Ascending for each vertex, so the last leads to its parent.
    pub(super) links: Array<u16>,
    /// The positions of the roots, and one past the end.
    pub(super) roots: Vec<u32>,
    /// One more than the greatest depth.
    pub(crate) height: usize,
}

impl Tree {
    pub fn new(eliminated: &Eliminated, tour: &Tour, control: &Control) -> Result<Self> {
        let count = eliminated.order.len();
        let mut turns = memory::zeroed::<u32>(tour.order.len())?;
        (0..).zip(&eliminated.order).for_each(|(turn, &index)| turns[index as usize] = turn);
        // Until the positions are known, vertices go by their turns.
        let (mut parent_turns, mut sizes) = (memory::with_capacity(count)?, memory::filled(count, 1u32)?);
        for turn in 0..count {
            control.check_at(turn)?;
            let parent =
                eliminated.links_at(turn).iter().fold(NONE, |first, &u| first.min(turns[u as usize]));
            if parent != NONE {
                sizes[parent as usize] += sizes[turn];
            }
            parent_turns.push(parent);
        }
        let (mut positions, mut vertices) = (memory::filled(tour.order.len(), NONE)?, memory::zeroed(count)?);
        let (mut parents, mut depths) = (memory::zeroed(count)?, memory::zeroed::<u16>(count)?);
        let (mut starts, mut roots, mut height) = (memory::zeroed::<u32>(count + 1)?, vec![0], 0);
        // By turn: the position, and that of its next child.
        let mut placed = memory::zeroed::<[u32; 2]>(count)?;
        let mut depths_by_index = memory::zeroed::<u16>(tour.order.len())?;
        for turn in (0..count).rev() {
            control.check_at(turn)?;
            let (position, parent, depth) = match placed.get_mut(parent_turns[turn] as usize) {
                Some([parent, next]) => {
                    (std::mem::replace(next, *next + sizes[turn]), *parent, depths[*parent as usize] + 1)
                }
                None => {
                    let position = roots[roots.len() - 1];
                    memory::push(&mut roots, position + sizes[turn])?;
                    (position, NONE, 0)
                }
            };
            let (index, at) = (eliminated.order[turn] as usize, position as usize);
            (placed[turn], depths_by_index[index]) = ([position, position + 1], depth);
            (vertices[at], parents[at], depths[at]) = (tour.order[index], parent, depth);
            positions[tour.order[index] as usize] = position;
            starts[at + 1] = eliminated.links_at(turn).len() as u32;
            height = height.max(usize::from(depth) + 1);
        }
        (0..count).for_each(|position| starts[position + 1] += starts[position]);
        let mut links = memory::zeroed::<u16>(eliminated.links.len())?;
        for (turn, &[position, _]) in placed.iter().enumerate() {
            control.check_at(turn)?;
            let own = &mut links[starts[position as usize] as usize..starts[position as usize + 1] as usize];
            own.iter_mut()
                .zip(eliminated.links_at(turn))
                .for_each(|(link, &u)| *link = depths_by_index[u as usize]);
            own.sort_unstable();
        }
        let [positions, vertices, parents, starts] = [positions, vertices, parents, starts].map(Array::from);
        Ok(Self {
            positions,
            vertices,
            parents,
            depths: depths.into(),
            starts,
            links: links.into(),
            roots,
            height,
        })
    }

    /// Depths are 16 bits wide and the indices of links 31, and a table of all pairs of depths must not
    /// dwarf the links. An order by degree and height stays far within that.
    pub(super) fn can_hold(height: usize, links: usize) -> bool {
        height < u16::MAX.into() && links < 1 << 31 && height * height <= 256 * links + (1 << 22)
    }

    /// The number of vertices in it.
    pub fn order(&self) -> usize {
        self.vertices.len()
    }

    /// Where the links of `position` lie.
    #[inline(always)]
    pub(super) fn span(&self, position: usize) -> Range<usize> {
        self.starts[position] as usize..self.starts[position + 1] as usize
    }

    /// The link from `position` to its ancestor at `depth`, which must exist.
    #[inline(always)]
    pub(super) fn link(&self, position: u32, depth: u16) -> usize {
        let span = self.span(position as usize);
        span.start + self.links[span].partition_point(|&other| other < depth)
    }

    /// The positions of the trees that hold any of the ascending `positions`.
    pub(crate) fn trees_of(&self, positions: impl Iterator<Item = u32>) -> Vec<Range<u32>> {
        let mut trees = Vec::<Range<u32>>::new();
        for position in positions {
            if trees.last().is_none_or(|last| !last.contains(&position)) {
                let next = self.roots.partition_point(|&root| root <= position);
                trees.push(self.roots[next - 1]..self.roots[next]);
            }
        }
        trees
    }

    /// The positions of `vertices` and of their ancestors, as ascending runs.
    pub(super) fn ancestry(&self, vertices: &[u32]) -> Result<Vec<Range<u32>>> {
        let mut marks = memory::zeroed::<u64>(self.order().div_ceil(64))?;
        for &v in vertices {
            let mut position = self.positions[v as usize];
            while position != NONE && marks[position as usize / 64] >> (position % 64) & 1 == 0 {
                marks[position as usize / 64] |= 1 << (position % 64);
                position = self.parents[position as usize];
            }
        }
        let mut runs = Vec::<Range<u32>>::new();
        for (first, mut word) in (0..self.order() as u32).step_by(64).zip(marks) {
            while word != 0 {
                let position = first + word.trailing_zeros();
                word &= word - 1;
                match runs.last_mut() {
                    Some(last) if last.end == position => last.end += 1,
                    _ => memory::push(&mut runs, position..position + 1)?,
                }
            }
        }
        Ok(runs)
    }
}

impl ByteLength for Tree {
    fn byte_length(&self) -> usize {
        4 * (self.positions.len() + self.roots.len()) + 14 * self.order() + 2 * self.links.len()
    }
}
