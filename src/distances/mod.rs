//! Distances, and the numbers that are made of them.

pub mod extremes;
pub mod invariants;
pub mod matrix;
pub mod path;
pub mod sums;

use std::borrow::Cow;

use napi::Either;
use napi_derive::napi;
use short_digraph_core::centrality::{random_vertices, spread_vertices};
use short_digraph_core::distances::{Metric, Sum};
use short_digraph_core::{Control, Result, ShortDigraph, memory};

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
pub(crate) struct Chosen(pub Option<Slice<u32>>);

impl Chosen {
    pub fn read(call: &mut Call, vertices: Option<Indices>) -> Self {
        Self(call.read_optional(vertices))
    }

    pub fn or_all(&self, graph: &ShortDigraph) -> Result<Cow<'_, [u32]>> {
        self.0
            .as_deref()
            .map_or_else(|| memory::collect(graph.vertices()).map(Cow::Owned), |list| Ok(list.into()))
    }

    /// The size of a search from each.
    pub fn work(&self, graph: &Handle) -> u64 {
        graph.work(self.0.as_ref().map_or(graph.order(), |list| list.len()))
    }
}

/// So many vertices at random.
#[napi(object)]
#[derive(Clone, Copy)]
pub struct Sample {
    pub count: u32,
    pub seed: i64,
}

impl Sample {
    pub(crate) fn draw(self, graph: &ShortDigraph) -> Result<Vec<u32>> {
        random_vertices(graph.order(), self.count as usize, self.seed as u64)
    }

    pub(crate) fn draw_spread(self, graph: &ShortDigraph, control: &Control) -> Result<Vec<u32>> {
        spread_vertices(graph, self.count as usize, self.seed as u64, control)
    }

    pub(crate) fn work(self, graph: &Handle) -> u64 {
        graph.work(self.count as usize)
    }
}
