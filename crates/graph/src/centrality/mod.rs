//! How central each vertex is, by its distances to the others.

mod closeness;
mod harmonic;
mod harmonic_hops;
mod reciprocals;
mod unfold_levels;

pub use closeness::closeness;
pub use harmonic::harmonic_centrality;
