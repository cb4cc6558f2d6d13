//! Allocation that fails with an error, since Rust's own aborts the process.
//!
//! Large requests are first held against the memory at hand: where the system overcommits, an
//! allocation succeeds and the process is killed later, when it touches the pages.

#[cfg(target_os = "linux")]
mod cgroup;
mod grants;
mod hints;
mod limits;
mod promises;
mod release;

use bytemuck::Zeroable;

use self::grants::grant;
pub use self::grants::{available, check_promises, fits, require, set_collector};
pub use self::hints::{advise_huge_pages, prefetch, prefetch_all};
pub use self::promises::{Promise, PromisingAllocator};
pub use self::release::{give_back, leaving_nothing};
use crate::Result;

fn bytes_of<T>(len: usize) -> u64 {
    (len as u64).saturating_mul(size_of::<T>() as u64)
}

/// `len` zeros. The system supplies the pages of a large vector when they are first touched.
pub fn zeroed<T: Zeroable + Clone>(len: usize) -> Result<Vec<T>> {
    // `calloc` cannot serve a wider alignment, so the pages would be touched before the advice.
    if align_of::<T>() > 16 {
        return filled(len, T::zeroed());
    }
    let mut items = grant(bytes_of::<T>(len), || bytemuck::try_zeroed_vec(len).ok())?;
    advise_huge_pages(&mut items);
    Ok(items)
}

/// `len` copies of `value`.
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// An empty vector with room for `len` items.
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    grant(bytes_of::<T>(len), || items.try_reserve_exact(len).ok())?;
    advise_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// The items of an iterator that knows its length.
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = with_capacity(items.len())?;
    all.extend(items);
    Ok(all)
}

/// The items of an iterator that does not know its length.
pub fn gather<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    for item in items {
        push(&mut all, item)?;
    }
    Ok(all)
}

/// Makes room for `more` items, growing geometrically.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    #[cold]
    fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
        let extra = more.max(items.len() / 2).max(16);
        grant(bytes_of::<T>(extra), || items.try_reserve_exact(extra).ok())
    }
    if items.capacity() - items.len() < more { grow(items, more) } else { Ok(()) }
}

/// Lengthens `items` to at least `len`, with copies of `value`.
#[inline]
pub fn lengthen<T: Clone>(items: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    if items.len() < len {
        reserve(items, len - items.len())?;
        items.resize(len, value);
    }
    Ok(())
}

/// Makes `items` exactly `len` copies of `value`, in the memory that it has if that is enough.
#[inline]
pub fn refill<T: Clone>(items: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    items.clear();
    lengthen(items, len, value)
}

/// `Vec::extend_from_slice` that can fail.
#[inline]
pub fn extend<T: Clone>(items: &mut Vec<T>, more: &[T]) -> Result<()> {
    reserve(items, more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

/// `Vec::push` that can fail.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}
