use short_digraph_core::{Result, memory, refuse};

/// Many strings in one buffer, 4 GiB at most.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strings {
    pub bytes: Vec<u8>,
    /// Where each string ends in `bytes`.
    pub ends: Vec<u32>,
}

impl Strings {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start as usize..self.ends[index] as usize]
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &[u8]) -> Result<()> {
        let Ok(end) = u32::try_from(self.bytes.len() + text.len()) else {
            refuse!(TooLarge, "the file's labels or attributes take more than 4 GiB, which is the limit");
        };
        memory::reserve(&mut self.bytes, text.len())?;
        self.bytes.extend_from_slice(text);
        memory::push(&mut self.ends, end)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }
}
