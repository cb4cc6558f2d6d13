//! Memory that has been granted, and that the system does not count yet.
//!
//! A page counts only once it is touched. So large blocks are listed as *promises* while they live, and
//! `mincore` tells how much of each is still untouched.

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Smaller blocks are soon touched, or are covered by the reserve. The list's own nodes must stay below this.
const LISTED_FROM: usize = 2 << 20;

/// The length of each block, by its address.
static BLOCKS: Mutex<BTreeMap<usize, usize>> = Mutex::new(BTreeMap::new());

fn blocks() -> MutexGuard<'static, BTreeMap<usize, usize>> {
    BLOCKS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline]
fn list(start: *const u8, len: usize) {
    if len >= LISTED_FROM && !start.is_null() {
        blocks().insert(start.addr(), len);
    }
}

#[inline]
fn unlist(start: usize, len: usize) {
    if len >= LISTED_FROM {
        blocks().remove(&start);
    }
}

/// The bytes of all promises, touched or not.
pub(super) fn total() -> u64 {
    blocks().values().map(|&len| len as u64).sum()
}

/// The bytes of their pages that are still untouched. A block that has none is no longer a promise.
pub(super) fn untouched() -> u64 {
    let mut sum = 0;
    blocks().retain(|&start, &mut len| {
        let bytes = untouched_in(start, len);
        sum += bytes as u64;
        bytes > 0
    });
    sum
}

#[cfg(unix)]
fn untouched_in(start: usize, len: usize) -> usize {
    // SAFETY: it has no preconditions.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let (mut residence, end) = ([0u8; 4096], (start + len) / page * page);
    let runs = (start.next_multiple_of(page)..end).step_by(page * residence.len());
    let untouched_pages = |from: usize| {
        let pages = ((end - from) / page).min(residence.len());
        // SAFETY: it reads no memory at `from`, and writes one byte for each of `pages`.
        let failed =
            unsafe { libc::mincore(from as *mut _, pages * page, residence.as_mut_ptr().cast()) } != 0;
        if failed { 0 } else { residence[..pages].iter().filter(|&&flags| flags & 1 == 0).count() }
    };
    page * runs.map(untouched_pages).sum::<usize>()
}

/// Windows does not overcommit: an allocation that succeeds has its pages, in memory or in the page file.
#[cfg(not(unix))]
fn untouched_in(_start: usize, _len: usize) -> usize {
    0
}

/// Memory of the host that we are going to fill. It is a promise until this is dropped.
pub struct Promise {
    start: usize,
    len: usize,
}

impl Promise {
    pub fn new<T>(items: &[T]) -> Self {
        list(items.as_ptr().cast(), size_of_val(items));
        Self { start: items.as_ptr().addr(), len: size_of_val(items) }
    }
}

impl Drop for Promise {
    fn drop(&mut self) {
        unlist(self.start, self.len);
    }
}

/// The system's allocator, whose large blocks are promises. A program makes it its `#[global_allocator]`.
pub struct PromisingAllocator;

// SAFETY: every call goes on to `System` unchanged. Listing allocates only blocks that are too small to be listed.
unsafe impl GlobalAlloc for PromisingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are the same.
        let start = unsafe { System.alloc(layout) };
        list(start, layout.size());
        start
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are the same.
        let start = unsafe { System.alloc_zeroed(layout) };
        list(start, layout.size());
        start
    }

    #[inline]
    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        unlist(start.addr(), layout.size());
        // SAFETY: the caller gives up the block, and its other duties are the same.
        unsafe {
            super::release::before_freeing(start, layout.size());
            System.dealloc(start, layout);
        }
    }

    #[inline]
    unsafe fn realloc(&self, old: *mut u8, layout: Layout, len: usize) -> *mut u8 {
        unlist(old.addr(), layout.size());
        // SAFETY: the caller's duties are the same.
        let new = unsafe { System.realloc(old, layout, len) };
        if new.is_null() {
            list(old, layout.size())
        } else {
            list(new, len)
        }
        new
    }
}
