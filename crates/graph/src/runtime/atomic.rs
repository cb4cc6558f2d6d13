//! Slices of numbers that several threads read and write at any index.

use std::sync::atomic::{AtomicU32, AtomicU64};

/// The same memory, for as long as it is borrowed.
pub(crate) fn shared_indices(items: &mut [u32]) -> &[AtomicU32] {
    const { assert!(align_of::<AtomicU32>() == align_of::<u32>()) };
    // SAFETY: both types have one size and alignment, and the borrow keeps all other access out.
    unsafe { std::slice::from_raw_parts(items.as_mut_ptr().cast(), items.len()) }
}

/// The bits of `items`. Those of numbers that are not negative sort as the numbers do.
pub(crate) fn shared_bits(items: &mut [f64]) -> &[AtomicU64] {
    const { assert!(align_of::<AtomicU64>() == align_of::<f64>()) };
    // SAFETY: both types have one size and alignment, any bits are an `f64`, and the borrow keeps all other access out.
    unsafe { std::slice::from_raw_parts(items.as_mut_ptr().cast(), items.len()) }
}
