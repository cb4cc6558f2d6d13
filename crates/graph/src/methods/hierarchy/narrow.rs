//! A sweep of a narrow batch that writes out the distances of every vertex that it visits.
//!
//! With so few lanes, sharing patterns would cost more than it saves. A thread takes one column for
//! each vertex visited.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::climb::Climb;
use super::{Links, Tree};
use crate::methods::columns::{Column, ColumnSource, LINES};
use crate::methods::line::Length;
use crate::{Control, Result, memory};

/// One thread's state. Slot 0 is for the vertices that are not visited, and the rest follow in order.
pub(super) struct NarrowSweep<'a, L> {
    tree: &'a Tree,
    links: [&'a Links<L>; 2],
    visited: &'a [Range<u32>],
    climb: Climb,
    /// By depth.
    stack: Vec<Column>,
    columns: Vec<Column>,
}

/// The slot of each vertex in the columns of a sweep over `visited`.
pub(super) fn slots(tree: &Tree, visited: &[Range<u32>]) -> Result<Vec<u32>> {
    let mut slots = memory::zeroed::<u32>(tree.positions.len())?;
    for (slot, position) in (1..).zip(visited.iter().cloned().flatten()) {
        slots[tree.vertices[position as usize] as usize] = slot;
    }
    Ok(slots)
}

impl<'a, L: Length> NarrowSweep<'a, L> {
    pub fn new(
        tree: &'a Tree,
        links: [&'a Links<L>; 2],
        visited: &'a [Range<u32>],
        control: &Control,
    ) -> Result<Self> {
        let mut columns = control.zeroed(1 + visited.iter().map(Range::len).sum::<usize>())?;
        columns[0] = [L::far_line(); LINES];
        Ok(Self {
            tree,
            links,
            visited,
            climb: Climb::default(),
            stack: memory::zeroed(tree.height)?,
            columns,
        })
    }

    #[inline(always)]
    fn descend<S: Simd>(&mut self, simd: S, control: &Control) -> Result<()> {
        let (mut ascents, mut slot) = (self.climb.cursor(), 0);
        for run in self.visited {
            for position in run.clone() {
                slot += 1;
                control.check_at(slot)?;
                let mut own = [L::FAR.splat(simd); LINES];
                if let Some(ascent) = ascents.at(position) {
                    let mut column = [L::far_line(); LINES];
                    column[ascent.lines::<L>()].copy_from_slice(self.climb.lines_of::<L>(ascent));
                    (0..LINES).for_each(|line| own[line] = L::load(simd, &column[line]));
                }
                for (other, length) in self.links[1].of(position) {
                    for (own, above) in own.iter_mut().zip(&self.stack[other]) {
                        *own = (*own).min(L::add(L::load(simd, above), length.splat(simd)));
                    }
                }
                let depth = usize::from(self.tree.depths[position as usize]);
                for (line, own) in own.into_iter().enumerate() {
                    L::store(own, &mut self.stack[depth][line]);
                    L::store(own, &mut self.columns[slot][line]);
                }
            }
        }
        Ok(())
    }
}

impl<L: Length> ColumnSource<L> for NarrowSweep<'_, L> {
    /// The sources must ascend by position.
    fn search(&mut self, sources: &[u32], control: &Control) -> Result<&[Column]> {
        let positions: Vec<u32> = sources.iter().map(|&v| self.tree.positions[v as usize]).collect();
        dispatch!(control.simd(), simd => {
            self.climb.run(simd, self.tree, self.links[0], &positions, self.stack.as_flattened_mut(), control)?;
            self.descend(simd, control)
        })?;
        Ok(&self.columns)
    }
}
