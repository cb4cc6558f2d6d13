//! What reaches what, and counts of small patterns and of walks.

mod acyclic;
mod blocks;
mod components;
mod reach;
mod spectral;
mod tarjan;
mod tour;
mod triangles;

pub use acyclic::{condensation, topological_order};
pub(crate) use blocks::BlockForest;
pub use components::{Components, connected_components};
pub(crate) use reach::{is_strongly_connected, not_connected, roots};
pub use reach::{reachable_from, strongly_connected_component_of};
pub use spectral::spectral_radius;
pub use tarjan::strongly_connected_components;
pub(crate) use tour::{Component, Tour};
pub use triangles::triangles_count;
