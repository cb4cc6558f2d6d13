//! Distances, and the numbers that are made of them.
//!
//! Distances count edges unless a function is given [`Metric::Weights`].

mod antipodal;
mod distribution;
mod extremes;
mod floyd_warshall;
mod histogram;
mod matrix;
mod path;
mod reach;
mod regular;
mod sums;
mod szeged;

pub use antipodal::antipodal_graph;
pub use distribution::{Distribution, distances_distribution};
pub use extremes::{Algorithm, center, diameter, eccentricity, periphery, radius};
pub use floyd_warshall::floyd_warshall;
pub(crate) use histogram::Histogram;
pub use matrix::{Table, distance_matrix, predecessor_matrix};
pub use path::{distances_between, shortest_path};
pub(crate) use reach::{Reach, overflow, reaches};
pub use regular::{IntersectionArray, intersection_array};
pub use sums::{Sum, average_distance, average_distance_from, weighted_sums, wiener_index};
pub use szeged::{SzegedMemory, szeged_index};

pub use crate::Metric;
pub use crate::methods::{Cell, Distance};
pub use crate::search::{Route, distances_from};
