//! Sorting by small whole keys, such as where each source lies in some numbering.

use crate::{Result, memory};

/// The indices of `keys`, which are below `bound`, by ascending key and then ascending index.
pub(crate) fn order_by(keys: &[u32], bound: usize) -> Result<Vec<u32>> {
    /// A comparison sort takes about as long per key as a counting sort takes for this many possible keys.
    const SLOTS_PER_KEY: usize = 16;
    if keys.len() < bound / SLOTS_PER_KEY {
        let mut indices = memory::collect(0..keys.len() as u32)?;
        indices.sort_unstable_by_key(|&index| (keys[index as usize], index));
        return Ok(indices);
    }
    let mut starts = memory::zeroed::<u32>(bound + 1)?;
    keys.iter().for_each(|&key| starts[key as usize + 1] += 1);
    (0..bound).for_each(|key| starts[key + 1] += starts[key]);
    let mut indices = memory::zeroed::<u32>(keys.len())?;
    for (index, &key) in (0..).zip(keys) {
        indices[starts[key as usize] as usize] = index;
        starts[key as usize] += 1;
    }
    Ok(indices)
}

/// The indices of a list of keys, by key, as linked lists.
pub(crate) struct ByKey {
    /// One more than an index, so that untouched pages of zeros are empty lists.
    first: Vec<u32>,
    next: Vec<u32>,
}

impl ByKey {
    /// Empty lists for keys below `bound`, which can hold the indices below `count`.
    pub fn new(bound: usize, count: usize) -> Result<Self> {
        Ok(Self { first: memory::zeroed(bound)?, next: memory::zeroed(count)? })
    }

    #[inline(always)]
    pub fn push(&mut self, key: u32, index: u32) {
        self.next[index as usize] = std::mem::replace(&mut self.first[key as usize], index + 1);
    }

    #[inline(always)]
    pub fn pop(&mut self, key: u32) -> Option<u32> {
        let index = self.first[key as usize].checked_sub(1)?;
        self.first[key as usize] = self.next[index as usize];
        Some(index)
    }

    #[inline(always)]
    pub fn of(&self, key: u32) -> impl Iterator<Item = u32> {
        let first = self.first.get(key as usize).and_then(|first| first.checked_sub(1));
        std::iter::successors(first, |&index| self.next[index as usize].checked_sub(1))
    }
}
