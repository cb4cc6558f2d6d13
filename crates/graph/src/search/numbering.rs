//! Numbers the vertices that a search meets, in a table of 4 bytes per vertex that is wiped only where it was written.

use crate::runtime::ByteLength;
use crate::{Result, memory};

pub(crate) struct Numbering {
    /// One more than the number of each vertex, or 0.
    numbers: Vec<u32>,
    vertices: Vec<u32>,
}

impl Numbering {
    pub fn new(order: usize) -> Result<Self> {
        Ok(Self { numbers: memory::zeroed(order)?, vertices: Vec::new() })
    }

    pub fn clear(&mut self) {
        self.vertices.drain(..).for_each(|v| self.numbers[v as usize] = 0);
    }

    /// By number.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    #[inline(always)]
    pub fn get(&self, v: u32) -> Option<u32> {
        self.numbers[v as usize].checked_sub(1)
    }

    /// The number of `v`, which is the next if it had none.
    #[inline(always)]
    pub fn add(&mut self, v: u32) -> Result<u32> {
        if self.numbers[v as usize] == 0 {
            memory::push(&mut self.vertices, v)?;
            self.numbers[v as usize] = self.vertices.len() as u32;
        }
        Ok(self.numbers[v as usize] - 1)
    }
}

impl ByteLength for Numbering {
    fn byte_length(&self) -> usize {
        4 * (self.numbers.len() + self.vertices.capacity())
    }
}
