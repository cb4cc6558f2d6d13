//! The arrays of a snapshot, one after the other, from a stream or from a mapped file. It hashes them on the way.

use bytemuck::Pod;
use short_digraph_core::{Array, Control, Result, memory, refuse};
use xxhash_rust::xxh3::Xxh3Default;

use super::{ALIGNMENT, PIECE};
use crate::input::{Input, cannot_open, open_file};
use crate::malformed;

enum Origin<'a> {
    Stream(Input<'a>),
    Mapped { file: Array<u8>, at: usize, control: &'a Control },
}

pub struct Sections<'a> {
    origin: Origin<'a>,
    pub(super) hash: Xxh3Default,
    /// What every array is padded to a multiple of.
    pub(super) alignment: u64,
}

fn cut_off<T>() -> Result<T> {
    malformed!("the snapshot is cut off")
}

impl<'a> Sections<'a> {
    pub fn of_stream(input: Input<'a>) -> Self {
        Self { origin: Origin::Stream(input), hash: Xxh3Default::new(), alignment: 1 }
    }

    pub fn mapping(path: &str, control: &'a Control) -> Result<Self> {
        let file = open_file(path)?;
        if !file.metadata().is_ok_and(|about| about.is_file()) {
            refuse!(InvalidArgument, "`mmap` needs an ordinary file, not a folder, a pipe or a device");
        }
        // SAFETY: this holds unless a program changes the file in place, against which docs/files.md warns.
        // Our own writer replaces the file, and leaves the mapped one as it is.
        let file = Array::of_file(unsafe { memmap2::Mmap::map(&file) }.map_err(cannot_open)?);
        if !super::begins(&file) {
            refuse!(
                InvalidArgument,
                "`mmap` needs a snapshot that is not gzipped; write one under a name that ends in .sdg"
            );
        }
        control.plan(file.len());
        Ok(Self { origin: Origin::Mapped { file, at: 0, control }, hash: Xxh3Default::new(), alignment: 1 })
    }

    /// The length of the file, where it is known beforehand.
    pub(super) fn length(&self) -> Option<u64> {
        match &self.origin {
            Origin::Stream(input) => input.length,
            Origin::Mapped { file, .. } => Some(file.len() as u64),
        }
    }

    pub(super) fn is_at_end(&mut self) -> Result<bool> {
        match &mut self.origin {
            Origin::Stream(input) => Ok(input.peek()?.is_empty()),
            Origin::Mapped { file, at, .. } => Ok(*at == file.len()),
        }
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        let Origin::Stream(input) = &mut self.origin else {
            return self.array(bytes.len()).map(|found| bytes.copy_from_slice(&found));
        };
        for piece in bytes.chunks_mut(PIECE) {
            if !input.fill(piece)? {
                return cut_off();
            }
            self.hash.update(piece);
        }
        Ok(())
    }

    pub(super) fn numbers<T: Pod, const N: usize>(&mut self) -> Result<[T; N]> {
        let mut items = [T::zeroed(); N];
        self.fill(bytemuck::cast_slice_mut(&mut items)).map(|()| items)
    }

    /// Reads the padding after `bytes` of content.
    pub(super) fn skip_padding(&mut self, bytes: u64) -> Result<()> {
        self.fill(&mut [0; ALIGNMENT as usize][..(bytes.next_multiple_of(self.alignment) - bytes) as usize])
    }

    /// An array of so many `bytes`, and its padding.
    pub(super) fn padded<T: Pod>(&mut self, bytes: u64) -> Result<Array<T>> {
        if !bytes.is_multiple_of(size_of::<T>() as u64) {
            malformed!("the snapshot's header is damaged");
        }
        let items = self.array(bytes as usize / size_of::<T>())?;
        self.skip_padding(bytes).map(|()| items)
    }

    pub(super) fn array<T: Pod>(&mut self, count: usize) -> Result<Array<T>> {
        let Origin::Mapped { file, at, control } = &mut self.origin else {
            return self.vector(count).map(Array::from);
        };
        let range = *at..*at + count * size_of::<T>();
        for piece in file.get(range.clone()).map_or_else(cut_off, Ok)?.chunks(PIECE) {
            control.check()?;
            self.hash.update(piece);
            control.advance(piece.len());
        }
        *at = range.end;
        file.part(range)
    }

    /// Unless the length of the file has borne `count` out, memory grows only as the items arrive.
    fn vector<T: Pod>(&mut self, count: usize) -> Result<Vec<T>> {
        if self.length().is_some() {
            let mut items = memory::zeroed(count)?;
            return self.fill(bytemuck::cast_slice_mut(&mut items)).map(|()| items);
        }
        let mut items = Vec::new();
        for start in (0..count).step_by(PIECE) {
            let more = PIECE.min(count - start);
            memory::reserve(&mut items, more)?;
            items.resize(start + more, T::zeroed());
            self.fill(bytemuck::cast_slice_mut(&mut items[start..]))?;
        }
        items.shrink_to_fit();
        Ok(items)
    }
}
