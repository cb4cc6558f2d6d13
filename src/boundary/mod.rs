//! How calls, arrays, graphs and errors cross between JavaScript and Rust. All of the binding's
//! `unsafe` is here.

mod arrays;
mod call;
mod collector;
mod handle;
mod instance;
mod lanes;
mod outcome;
mod sharing;
mod slot;

pub use arrays::*;
pub use call::{Call, Ticket};
pub use collector::collector_rest_ms;
pub use handle::{Built, Handle, NewStream, Stream};
pub use instance::{available_memory, connect, has_room};
pub use outcome::{Attempt, Outcome, attempt};
pub use sharing::{from_shared, share};
