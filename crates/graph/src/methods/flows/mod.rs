//! Flows along shortest paths, by Brandes' algorithm (2001).
//!
//! Each source sends to each other vertex an amount, which all shortest paths between them share equally.
//! A pass outwards counts those paths. A pass back gives each vertex its *rate*: the flow that one path to it
//! carries, to that vertex and beyond. The *load* of an arc is the paths to its tail times the rate of its head.
//!
//! An arc is *tight* for a source if a shortest path from there takes it.

mod batch;
mod column;
mod compare;
mod schedule;
mod single;
mod stretch;
mod tight;

pub(crate) use batch::Batch;
pub(crate) use compare::Rows;
pub(crate) use single::Single;

use crate::{Metric, Result, ShortDigraph, memory};

/// The sources of a [`Batch`]: one for each bit of a set of lanes.
pub(crate) const BATCH: usize = u32::BITS as usize;

/// A length that is at most this many times another ties with it.
const TIE: f64 = 1.0 + 1e-12;

/// What the loads are wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carrier {
    /// A vertex carries the flows that neither start nor end there.
    Vertices,
    Edges,
}

/// A graph in which each vertex u sends `sends[u] * receives[v]` to each other vertex v.
#[derive(Clone, Copy)]
pub(crate) struct Traffic<'a> {
    /// By weights, all are positive and finite.
    pub graph: &'a ShortDigraph,
    pub sends: &'a [u32],
    pub receives: &'a [u32],
    pub metric: Metric,
    pub carrier: Carrier,
}

/// The loads of some sources, by vertex or by arc. Taking them costs only as much as there are.
#[derive(Default)]
pub(crate) struct Loads {
    values: Vec<f64>,
    /// The first `count` are where `values` is not 0.
    loaded: Vec<u32>,
    count: usize,
}

impl Loads {
    pub fn make_room(&mut self, traffic: &Traffic<'_>) -> Result<()> {
        let len = match traffic.carrier {
            Carrier::Vertices => traffic.graph.order(),
            Carrier::Edges => traffic.graph.arc_count(),
        };
        if self.loaded.len() <= len {
            (self.values, self.loaded) = (memory::zeroed(len)?, memory::zeroed(len + 1)?);
        }
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, index: u32, load: f64) {
        let value = &mut self.values[index as usize];
        self.loaded[self.count] = index;
        self.count += usize::from((*value == 0.0) & (load > 0.0));
        *value += load;
    }

    /// Each index with its load. They are all 0 afterwards.
    pub fn take(&mut self) -> impl Iterator<Item = (usize, f64)> {
        let loaded = &self.loaded[..std::mem::take(&mut self.count)];
        loaded.iter().map(|&index| (index as usize, std::mem::take(&mut self.values[index as usize])))
    }
}
