//! Distances, and the numbers that are made of them.

pub mod extremes;
pub mod invariants;
pub mod matrix;
pub mod path;
pub mod sums;

use std::borrow::Cow;

use napi::Either;
use short_digraph_core::distances::{Metric, Sum};
use short_digraph_core::{Result, ShortDigraph, memory};

use crate::boundary::{Call, Handle, Indices, Slice};

pub(crate) fn metric(weighted: bool) -> Metric {
    if weighted { Metric::Weights } else { Metric::Hops }
}

/// A number, or a bigint for an integer that a number might not hold.
type Index = Either<f64, u128>;

fn index(sum: Sum) -> Index {
    match sum {
        Sum::Exact(sum) if sum > 1 << 53 => Either::B(sum),
        Sum::Exact(sum) => Either::A(sum as f64),
        Sum::Real(sum) => Either::A(sum),
    }
}

/// A list of vertices that stands for all of them when it is absent.
struct Chosen(Option<Slice<u32>>);

impl Chosen {
    fn read(call: &mut Call, vertices: Option<Indices>) -> Self {
        Self(call.read_optional(vertices))
    }

    fn or_all(&self, graph: &ShortDigraph) -> Result<Cow<'_, [u32]>> {
        self.0
            .as_deref()
            .map_or_else(|| memory::collect(graph.vertices()).map(Cow::Owned), |list| Ok(list.into()))
    }

    /// The size of a search from each.
    fn work(&self, graph: &Handle) -> u64 {
        graph.work(self.0.as_ref().map_or(graph.order(), |list| list.len()))
    }
}
