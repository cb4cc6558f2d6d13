//! Harmonic centrality: the sum of 1 / d over all other vertices. By weights it takes a division per pair.

use super::harmonic_hops;
use crate::methods::{Distance, Tally, by_vertex};
use crate::planner::{self, Figure, Output, Request};
use crate::{Control, Graph, Metric, Result, memory};

/// For each of `vertices`, the sum of 1 / d over all other vertices.
pub fn harmonic_centrality(
    graph: &Graph,
    vertices: &[u32],
    metric: Metric,
    control: &Control,
) -> Result<Vec<f64>> {
    let request = Request::checked(graph, vertices, metric, Output::Tally(Figure::Reciprocals))?;
    if metric == Metric::Hops {
        return harmonic_hops::harmonic_centrality(graph, &request, control);
    }
    let tallies = planner::tally(graph, &request, control, Reciprocals::default)?;
    let all = by_vertex(graph.order(), tallies.into_iter().flat_map(|tally| tally.found))?;
    memory::collect(vertices.iter().map(|&v| all[v as usize]))
}

#[derive(Default)]
struct Reciprocals {
    /// By lane: the sum over the vertices at a positive distance, and the number of those at none.
    sums: Vec<f64>,
    zeros: Vec<u32>,
    pattern: Vec<f64>,
    found: Vec<(u32, f64)>,
}

impl Tally for Reciprocals {
    fn begin(&mut self, sources: &[u32]) -> Result<()> {
        memory::refill(&mut self.sums, sources.len(), 0.0)?;
        memory::refill(&mut self.zeros, sources.len(), 0)
    }

    fn levels(&mut self, _: u32, _: &[u32]) -> Result<()> {
        unreachable!("levels come by hops only")
    }

    #[inline(always)]
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        self.pattern.clear();
        self.pattern.extend(pattern.iter().map(|lane| lane.convert::<f64>()));
        for offset in offsets.iter().map(|&offset| offset.into()) {
            let lanes = self.sums.iter_mut().zip(&self.pattern);
            if offset > 0.0 {
                lanes.for_each(|(sum, lane)| *sum += 1.0 / (lane + offset));
            } else {
                lanes.for_each(|(sum, &lane)| *sum += if lane > 0.0 { 1.0 / lane } else { 0.0 });
                self.zeros
                    .iter_mut()
                    .zip(&self.pattern)
                    .for_each(|(zeros, &lane)| *zeros += u32::from(lane == 0.0));
            }
        }
        Ok(())
    }

    fn end(&mut self, sources: &[u32]) -> Result<()> {
        memory::reserve(&mut self.found, sources.len())?;
        // One vertex at distance 0 is the source itself.
        let values = self
            .sums
            .iter()
            .zip(&self.zeros)
            .map(|(&sum, &zeros)| if zeros > 1 { f64::INFINITY } else { sum });
        self.found.extend(sources.iter().copied().zip(values));
        Ok(())
    }
}
