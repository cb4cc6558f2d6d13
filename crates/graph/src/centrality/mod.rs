//! How central each vertex is, by its distances to the others or by the paths through it.

mod betweenness;
mod closeness;
mod harmonic;
mod harmonic_hops;
mod part;
mod reciprocals;
mod sample;
mod split;
mod unfold_levels;

pub use crate::planner::Carrier;
pub use betweenness::betweenness;
pub use closeness::closeness;
pub use harmonic::harmonic_centrality;
pub use sample::{Centrality, estimate, random_vertices, spread_vertices};
