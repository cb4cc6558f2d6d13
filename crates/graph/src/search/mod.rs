//! Searches from one source or between one pair, by hops and by weights. No weight may be negative.

mod bfs;
mod dijkstra;
mod pair;
mod queue;
mod single;

pub(crate) use bfs::Bfs;
pub(crate) use dijkstra::Dijkstra;
pub use dijkstra::{Tree, dijkstra};
pub(crate) use pair::PairSearch;
pub use pair::Route;
pub(crate) use queue::Queue;
pub(crate) use single::Search;
pub use single::distances_from;
