//! Sums over all pairs: the Wiener index and the average distance.

use super::reach::{Reach, overflow, reaches};
use crate::connectivity::is_strongly_connected;
use crate::{Control, Graph, Metric, Result, memory, methods, planner};

/// A sum of distances: exact by hops, unless it is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sum {
    Exact(u128),
    Real(f64),
}

/// The ordered pairs of distinct vertices at a finite distance, and the sum of their distances.
type Total<T> = (u64, T);

fn total_hops(graph: &Graph, control: &Control) -> Result<Total<u128>> {
    if let Some(tiny) = planner::tiny(graph) {
        return Ok(tiny.total_hops());
    }
    let reaches = reaches::<u64>(graph, &memory::collect(graph.vertices())?, Metric::Hops, control)?;
    let pairs = reaches.iter().map(|reach| u64::from(reach.vertices - 1)).sum();
    Ok((pairs, reaches.iter().map(|reach| u128::from(reach.distance)).sum()))
}

fn total_weights(graph: &Graph, control: &Control) -> Result<Total<f64>> {
    let reaches = reaches::<f64>(graph, &memory::collect(graph.vertices())?, Metric::Weights, control)?;
    let pairs = reaches.iter().map(|reach| u64::from(reach.vertices - 1)).sum();
    let sum = reaches.iter().fold(0.0, |sum, reach| sum + reach.distance);
    if sum.is_finite() { Ok((pairs, sum)) } else { overflow() }
}

/// For each of `sources`: the number of other vertices that it reaches, and the sum of its distances to them by weights.
pub fn weighted_sums(graph: &Graph, sources: &[u32], control: &Control) -> Result<Vec<[f64; 2]>> {
    let reaches = reaches::<f64>(graph, sources, Metric::Weights, control)?;
    if reaches.iter().any(|reach| !reach.distance.is_finite()) {
        return overflow();
    }
    memory::collect(reaches.iter().map(|reach| [f64::from(reach.vertices - 1), reach.distance]))
}

/// The sum of the distances of all unordered pairs, or of all ordered pairs in a digraph.
pub fn wiener_index(graph: &Graph, metric: Metric, control: &Control) -> Result<Sum> {
    const INFINITE: Sum = Sum::Real(f64::INFINITY);
    graph.require_non_empty("the Wiener index")?;
    let repeats = if graph.is_directed() { 1 } else { 2u8 };
    if metric == Metric::Weights {
        graph.require_lengths()?;
        let is_finite =
            is_strongly_connected(graph.without_closed(metric, control)?.as_ref().unwrap_or(graph), control)?;
        return Ok(if is_finite {
            Sum::Real(total_weights(graph, control)?.1 / f64::from(repeats))
        } else {
            INFINITE
        });
    }
    // A tiny graph is summed sooner than it is tested.
    if planner::tiny(graph).is_none() && !is_strongly_connected(graph, control)? {
        return Ok(INFINITE);
    }
    let (pairs, sum) = total_hops(graph, control)?;
    let is_finite = pairs == graph.order() as u64 * (graph.order() as u64 - 1);
    Ok(if is_finite { Sum::Exact(sum / u128::from(repeats)) } else { INFINITE })
}

/// The mean distance of the ordered pairs of distinct vertices at a finite distance; NaN if there is none.
pub fn average_distance(graph: &Graph, metric: Metric, control: &Control) -> Result<f64> {
    let (pairs, sum) = match metric {
        Metric::Weights => total_weights(graph, control)?,
        Metric::Hops => total_hops(graph, control).map(|(pairs, sum)| (pairs, sum as f64))?,
    };
    Ok(sum / pairs as f64)
}

/// The same over the pairs that start at one of `sources`.
pub fn average_distance_from(
    graph: &Graph,
    sources: &[u32],
    metric: Metric,
    control: &Control,
) -> Result<f64> {
    fn mean<T: methods::Total>(reaches: &[Reach<T>]) -> Result<f64> {
        let pairs: u64 = reaches.iter().map(|reach| u64::from(reach.vertices - 1)).sum();
        let sum = reaches.iter().fold(0.0, |sum, reach| sum + reach.distance.to_real());
        if sum.is_finite() { Ok(sum / pairs as f64) } else { overflow() }
    }
    match metric {
        Metric::Hops => mean(&reaches::<u64>(graph, sources, metric, control)?),
        Metric::Weights => mean(&reaches::<f64>(graph, sources, metric, control)?),
    }
}
