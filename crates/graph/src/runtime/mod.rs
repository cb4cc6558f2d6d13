//! What every algorithm needs of the machine: threads, cancellation and memory.

mod array;
mod atomic;
mod cache;
mod control;
pub mod memory;
mod scatter;
mod team;

pub use array::Array;
pub(crate) use atomic::{shared_bits, shared_indices};
pub(crate) use cache::{ByteLength, Cache, Pool};
pub use control::{Control, Progress};
pub(crate) use scatter::Scatter;
pub use team::cores;
