//! A static graph in compressed sparse row form, and the algorithms that live on listing neighbours.
//!
//! Vertices are the indices `0..order`. Every long computation takes a [`Control`], which holds
//! the thread count, the cancellation flag and the progress counter. Results depend on none of them.
//!
//! The folders are listed from the top, and each imports only from those below it.

pub mod routes;

pub mod centrality;
pub mod distances;

pub mod planner;

mod methods;

pub mod connectivity;

pub mod search;

pub mod structure;

pub mod runtime;

mod error;

pub use error::{Error, ErrorKind, Result};
pub use planner::Graph;
pub use runtime::{Array, Control, Progress, memory};
pub use structure::{Direction, Edge, EdgeList, MAX_COUNT, Metric, NONE, ShortDigraph, Star};
