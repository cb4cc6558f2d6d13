//! A path that can tell in constant time where a vertex lies on it, by a hash table of 6 to 12 bytes per entry.

use crate::{NONE, Result, memory};

pub(super) struct IndexedPath {
    pub vertices: Vec<u32>,
    /// Positions in `vertices`, or [`NONE`]. Their number is a power of two, and a third or more are empty.
    slots: Vec<u32>,
}

impl IndexedPath {
    /// No vertex may repeat.
    pub fn new(vertices: Vec<u32>) -> Result<Self> {
        let slots = memory::filled((vertices.len() * 3 / 2 + 1).next_power_of_two(), NONE)?;
        let mut path = Self { vertices, slots };
        for position in 0..path.vertices.len() {
            let slot = path.slot_of(path.vertices[position]);
            path.slots[slot] = position as u32;
        }
        Ok(path)
    }

    /// The slot that holds `v`, or the empty one that would.
    #[inline(always)]
    fn slot_of(&self, v: u32) -> usize {
        /// 2⁶⁴ over the golden ratio, which spreads runs of indices evenly.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut slot = (u64::from(v).wrapping_mul(SPREAD) >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot] != NONE && self.vertices[self.slots[slot] as usize] != v {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// Whether `v` is on the path at `position` or before.
    #[inline(always)]
    pub fn has_passed(&self, v: u32, position: u32) -> bool {
        self.slots[self.slot_of(v)] <= position
    }
}
