//! Decides whether a request for memory is granted.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::limits::Limits;
use super::promises;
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

/// Held from a question to the system until its allocation is a promise, which the next question counts.
static ASKING: Mutex<()> = Mutex::new(());

static COLLECTOR: OnceLock<fn()> = OnceLock::new();

/// Names the function that makes the host free its garbage. It is called before a request is refused.
pub fn set_collector(collect: fn()) {
    COLLECTOR.get_or_init(|| collect);
}

/// What would be left after `bytes` more, if they fit.
fn left_after(bytes: u64) -> Option<u64> {
    // The promises are read first, so that a page which is touched meanwhile counts twice rather than never.
    let beside = |promised: u64| Limits::read().room_beside(promised).checked_sub(bytes);
    // Finding the untouched pages takes time, and usually there is room without it.
    beside(promises::total()).filter(|&left| left >= ASK_FROM).or_else(|| beside(promises::untouched()))
}

/// The bytes that this process can still use, within the limits of its container and its address space.
pub fn available() -> u64 {
    let promised = promises::untouched();
    Limits::read().room_beside(promised).saturating_sub(RESERVE)
}

/// Calls `allocate` if `bytes` more would fit.
fn if_fitting<T>(bytes: u64, allocate: impl FnOnce() -> Option<T>) -> Option<T> {
    let draws = || ALLOWANCE.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok();
    if bytes < COUNT_FROM || bytes < ASK_FROM && draws() {
        return allocate();
    }
    let _alone = ASKING.lock().unwrap_or_else(PoisonError::into_inner);
    let left = left_after(bytes.saturating_add(RESERVE));
    ALLOWANCE.store((left.unwrap_or(0) / 2).min(16 * ASK_FROM), Relaxed);
    left.and_then(|_| allocate())
}

/// Has the host's garbage collected, unless `bytes` would not fit even if the process held nothing.
#[cold]
fn collect_for(bytes: u64) -> bool {
    COLLECTOR.get().filter(|_| bytes <= Limits::read().room_if_empty()).inspect(|collect| collect()).is_some()
}

/// What `allocate` makes of `bytes`, if they fit. It may be called twice.
#[inline]
pub(super) fn grant<T>(bytes: u64, mut allocate: impl FnMut() -> Option<T>) -> Result<T> {
    if_fitting(bytes, &mut allocate)
        .or_else(|| collect_for(bytes).then(|| if_fitting(bytes, allocate))?)
        .ok_or_else(|| too_large(bytes))
}

/// Whether `bytes` more would fit, for work that can do with less.
#[inline]
pub fn fits(bytes: u64) -> bool {
    if_fitting(bytes, || Some(())).is_some()
}

/// Refuses work that needs `bytes` more than would fit.
pub fn require(bytes: u64) -> Result<()> {
    grant(bytes, || Some(()))
}

/// Refuses a new promise of `bytes` if all promises together no longer fit. It is for memory that the host
/// allocated after [`require`], since another thread may have been granted the same room in between.
pub fn check_promises(bytes: u64) -> Result<()> {
    if bytes < ASK_FROM || left_after(RESERVE / 2).is_some() { Ok(()) } else { Err(too_large(bytes)) }
}

#[cold]
fn too_large(bytes: u64) -> Error {
    ErrorKind::TooLarge.because(format!(
        "this needs {bytes} bytes of memory, more than the process can get; \
         free some, pass fewer `threads`, or work on a smaller graph"
    ))
}
