//! Many lists of vertices in two arrays.

use crate::{Result, memory};

/// Paths or other lists of vertices, one after the other.
#[derive(Debug, Default, PartialEq)]
pub struct VertexLists {
    pub vertices: Vec<u32>,
    /// The number of vertices in each.
    pub lengths: Vec<u32>,
}

impl VertexLists {
    pub(super) fn push(&mut self, list: impl ExactSizeIterator<Item = u32>) -> Result<()> {
        memory::push(&mut self.lengths, list.len() as u32)?;
        memory::reserve(&mut self.vertices, list.len())?;
        self.vertices.extend(list);
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.lengths.iter().scan(&self.vertices[..], |rest, &length| rest.split_off(..length as usize))
    }
}
