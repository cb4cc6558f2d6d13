//! The graph itself: its arrays, its constructors, and graphs derived from others.

mod buckets;
mod build;
mod csr;
mod derive;
mod edges;
mod graph;
mod rows;
mod sort;
mod star;
mod stream;
mod survey;
mod weights;

pub use build::EdgeList;
pub use derive::Derived;
pub use edges::Edge;
pub use graph::{Direction, Metric, ShortDigraph};
pub use star::Star;
pub use stream::GraphBuilder;

/// Stands for "no vertex" and for "unreachable" in arrays of `u32`.
pub const NONE: u32 = u32::MAX;

/// The most vertices, and the most arcs, that a graph can have.
pub const MAX_COUNT: usize = u32::MAX as usize - 1;
