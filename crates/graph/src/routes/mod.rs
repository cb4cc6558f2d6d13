//! Paths and neighbourhoods: around obstacles, all the shortest, the k shortest, and the longest.

mod acyclic;
mod all_shortest;
mod corridor;
mod distance_graph;
mod indexed_path;
mod k_shortest;
mod lists;
mod orders;
mod path;
mod simple_paths;
mod within;

pub use acyclic::{longest_path, topological_generations};
pub use all_shortest::all_shortest_paths;
pub use distance_graph::distance_graph;
pub use k_shortest::k_shortest_paths;
pub use lists::VertexLists;
pub use orders::{breadth_first_order, depth_first_order};
pub use path::{Restrictions, edges_along, restricted_path};
pub use within::vertices_within;

pub use crate::search::{Avoid, Route, bellman_ford};
