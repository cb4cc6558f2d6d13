//! The Node-API binding: typed arrays in, typed arrays out, and no algorithm.
//!
//! Only the facade in `lib/` calls it, with numbers that it has already checked to be whole and in
//! range: Node-API would turn -1 into 4294967295 and NaN into 0.

pub mod boundary;
pub mod centrality;
pub mod connectivity;
pub mod distances;
pub mod files;
pub mod routes;
pub mod structure;
pub mod weighted;

/// It lets the memory check count what has been granted and is not yet in use.
#[global_allocator]
static ALLOCATOR: short_digraph_core::memory::PromisingAllocator =
    short_digraph_core::memory::PromisingAllocator;
