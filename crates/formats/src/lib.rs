//! Graph files: readers, writers and the snapshot.
//!
//! Input is never trusted. Memory follows the bytes that have been read, not the counts that a file
//! declares, and what could be understood in two ways is refused, or read with a warning. Either names
//! the option that settles it.

mod format;
mod input;
mod read;
mod snapshot;
mod strings;
mod write;

pub use format::Format;
pub use input::Source;
pub use read::{Attribute, Column, Content, Labels, Loaded, Owner, ReadOptions, Warning, read};
pub use strings::Strings;
pub use write::{Destination, Names, first_isolated, write_bytes, write_snapshot, write_text};

/// Returns early with a parse error, at a line if one is given.
macro_rules! malformed {
    (at $line:expr, $($message:tt)+) => {
        return Err(short_digraph_core::ErrorKind::Parse.because(format!($($message)+)).at_line($line))
    };
    ($($message:tt)+) => {
        short_digraph_core::refuse!(Parse, $($message)+)
    };
}
use malformed;
