//! Allocation that fails with an error, since Rust's own aborts the process.
//!
//! Large requests are first held against the memory at hand: where the system overcommits, an
//! allocation succeeds and the process is killed later, when it touches the pages.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bytemuck::Zeroable;
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use crate::{Error, ErrorKind, Result};

/// Smaller requests are simply tried.
const COUNT_FROM: u64 = 64 << 10;

/// Asking the system takes a fraction of a millisecond, so smaller requests draw on an allowance.
const ASK_FROM: u64 = 32 << 20;

/// Left for the allocations that cannot fail gently: small ones, stacks and the host's own.
const RESERVE: u64 = 32 << 20;

/// What may be granted before the system is asked again. It shrinks as the limit comes near, so
/// that many modest requests cannot pass it together.
static ALLOWANCE: AtomicU64 = AtomicU64::new(ASK_FROM);

/// The bytes that this process can still use, within the limits of its container and its address space.
pub fn available() -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    // Zero means that the system would not say.
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let pid = sysinfo::get_current_pid().ok().filter(|_| cfg!(target_os = "linux") && machine.is_some());
    if let Some(pid) = pid {
        let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, memory);
    }
    let process = pid.and_then(|pid| system.process(pid));
    let own_group = process.and_then(|process| process.cgroup_limits().or_else(|| system.cgroup_limits()));
    // A group's `free_memory` counts the file cache as used, though it is given up on demand.
    let group = own_group.map(|limits| limits.total_memory.saturating_sub(limits.rss));
    let mapped = process.map_or(0, sysinfo::Process::virtual_memory);
    let addresses = address_space().map(|limit| limit.saturating_sub(mapped));
    [machine, group, addresses].into_iter().flatten().min().unwrap_or(u64::MAX).saturating_sub(RESERVE)
}

/// The limit that `ulimit -v` sets.
#[cfg(target_os = "linux")]
fn address_space() -> Option<u64> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is valid for the write.
    (unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0).then_some(limit.rlim_cur)
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<u64> {
    None
}

/// Whether `bytes` more would fit.
#[inline]
pub fn fits(bytes: u64) -> bool {
    bytes < COUNT_FROM || fits_beside(bytes, 0)
}

/// Whether `bytes` more would fit beside `promised`, which the system does not count yet.
pub fn fits_beside(bytes: u64, promised: u64) -> bool {
    if bytes < ASK_FROM && ALLOWANCE.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok() {
        return true;
    }
    let left = available().checked_sub(bytes.saturating_add(promised));
    ALLOWANCE.store((left.unwrap_or(0) / 2).min(16 * ASK_FROM), Relaxed);
    left.is_some()
}

/// Refuses work that needs `bytes` more than would fit.
pub fn require(bytes: u64) -> Result<()> {
    if fits(bytes) { Ok(()) } else { Err(too_large(bytes)) }
}

fn too_large(bytes: u64) -> Error {
    ErrorKind::TooLarge.because(format!(
        "this needs {bytes} bytes of memory, more than the process can get; \
         free some, pass fewer `threads`, or work on a smaller graph"
    ))
}

fn bytes_of<T>(len: usize) -> u64 {
    (len as u64).saturating_mul(size_of::<T>() as u64)
}

/// `len` zeros. The system supplies the pages of a large vector when they are first touched.
pub fn zeroed<T: Zeroable + Clone>(len: usize) -> Result<Vec<T>> {
    // `calloc` cannot serve a wider alignment, so the pages would be touched before the advice.
    if align_of::<T>() > 16 {
        return filled(len, T::zeroed());
    }
    require(bytes_of::<T>(len))?;
    let mut items = bytemuck::try_zeroed_vec(len).map_err(|()| too_large(bytes_of::<T>(len)))?;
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
    require(bytes_of::<T>(len))?;
    let mut items = Vec::new();
    items.try_reserve_exact(len).map_err(|_| too_large(bytes_of::<T>(len)))?;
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
        require(bytes_of::<T>(extra))?;
        items
            .try_reserve_exact(extra)
            .map_err(|_| too_large(bytes_of::<T>(items.len().saturating_add(extra))))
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

/// Asks Linux to back `items` with 2 MiB pages. That saves most page faults and TLB misses, which
/// are much of the cost of filling a large array or of reading it at random.
pub fn advise_huge_pages<T>(items: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = items.as_ptr().addr();
        let skip = start.next_multiple_of(HUGE_PAGE) - start;
        let len = size_of_val(items).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
        if len > 0 {
            // SAFETY: the range lies inside `items`, and this advice changes no content.
            unsafe { libc::madvise(items.as_mut_ptr().byte_add(skip).cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = items;
}

/// Starts loading `items[index]` into the cache. Any index is harmless.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// [`prefetch`] for each cache line of `items`.
#[inline(always)]
pub fn prefetch_all<T>(items: &[T]) {
    (0..items.len()).step_by(64 / size_of::<T>()).for_each(|index| prefetch(items, index));
}
