//! Numbers that do not change, in memory of their own or in a mapped file.

use std::fmt;
use std::ops::{Deref, Range};
use std::ptr::NonNull;
use std::sync::Arc;

use bytemuck::Pod;

use super::memory;
use crate::Result;

type File = Arc<dyn AsRef<[u8]> + Send + Sync>;

enum Owner<T> {
    Vector(Vec<T>),
    File(File),
}

/// Reading it costs no more than reading a `Vec`.
pub struct Array<T> {
    /// They lie in what `owner` holds.
    items: NonNull<[T]>,
    owner: Owner<T>,
}

// SAFETY: the items are only read, and their owner can go to any thread.
unsafe impl<T: Send + Sync> Send for Array<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Send + Sync> Sync for Array<T> {}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the owner keeps the items where they are, and nothing borrows it mutably.
        unsafe { self.items.as_ref() }
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self { items: NonNull::from(items.as_slice()), owner: Owner::Vector(items) }
    }
}

impl Array<u8> {
    /// All the bytes of a mapped file.
    pub fn of_file(file: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let file: File = Arc::new(file);
        Self { items: NonNull::from((*file).as_ref()), owner: Owner::File(file) }
    }

    /// Some of the bytes as numbers: where they lie if that is in a file and aligned, and else a copy.
    pub fn part<T: Pod>(&self, range: Range<usize>) -> Result<Array<T>> {
        let bytes = &self[range];
        if let (Owner::File(file), Ok(items)) = (&self.owner, bytemuck::try_cast_slice(bytes)) {
            return Ok(Array { items: NonNull::from(items), owner: Owner::File(Arc::clone(file)) });
        }
        let mut items = memory::zeroed::<T>(bytes.len() / size_of::<T>())?;
        bytemuck::cast_slice_mut(&mut items).copy_from_slice(bytes);
        Ok(items.into())
    }
}

impl<T: Pod> Array<T> {
    pub fn is_mapped(&self) -> bool {
        matches!(self.owner, Owner::File(_))
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self)
    }

    pub fn into_vec(self) -> Result<Vec<T>> {
        match self.owner {
            Owner::Vector(items) => Ok(items),
            Owner::File(_) => memory::collect(self.iter().copied()),
        }
    }

    /// The same numbers, which are copied unless they lie in a file.
    pub(crate) fn duplicate(&self) -> Result<Self> {
        match &self.owner {
            Owner::Vector(items) => memory::collect(items.iter().copied()).map(Self::from),
            Owner::File(file) => Ok(Self { items: self.items, owner: Owner::File(Arc::clone(file)) }),
        }
    }

    /// Whether `stored` has the same bytes. If so, and they lie in a file, it lets go of its own for them.
    pub(crate) fn matches(&mut self, stored: Option<&Array<u8>>) -> Result<bool> {
        let Some(stored) = stored.filter(|stored| stored.bytes() == self.bytes()) else { return Ok(false) };
        if stored.is_mapped() {
            *self = stored.part(0..stored.len())?;
        }
        Ok(true)
    }
}

impl<T: PartialEq> PartialEq for Array<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
