//! Returns freed memory to the system. glibc keeps it otherwise, for the next allocations.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The calls of [`leaving_nothing`] that are running.
static TIDY_CALLS: AtomicUsize = AtomicUsize::new(0);

/// Returns what has been freed, but for the end of each helper thread's heap: up to 64 MB that glibc never trims.
pub fn give_back() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it has no preconditions.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Runs `work`, and returns all that it frees on any thread.
pub fn leaving_nothing<T>(work: impl FnOnce() -> T) -> T {
    struct Running;
    impl Drop for Running {
        fn drop(&mut self) {
            TIDY_CALLS.fetch_sub(1, Relaxed);
            give_back();
        }
    }
    TIDY_CALLS.fetch_add(1, Relaxed);
    let _running = Running;
    work()
}

/// Returns the pages of a block that is about to be freed, if [`leaving_nothing`] is running.
///
/// # Safety
///
/// The `len` bytes at `start` are the caller's, and their content is no longer needed.
#[inline]
pub(super) unsafe fn before_freeing(start: *mut u8, len: usize) {
    /// A multiple of every page size.
    const PAGE: usize = 64 << 10;
    if len < 2 * PAGE || TIDY_CALLS.load(Relaxed) == 0 {
        return;
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the range lies inside the block.
    unsafe {
        let skip = start.addr().next_multiple_of(PAGE) - start.addr();
        libc::madvise(start.add(skip).cast(), (len - skip) / PAGE * PAGE, libc::MADV_DONTNEED);
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    let _ = start;
}
