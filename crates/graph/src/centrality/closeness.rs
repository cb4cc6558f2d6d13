//! Closeness, scaled by the share of the graph that a vertex reaches (Wasserman and Faust, 1994).

use crate::distances::{Reach, reaches};
use crate::methods::Total;
use crate::{Control, Graph, Metric, Result, memory};

/// For each of `vertices`, (r / (n - 1)) (r / Σd) over the r others that it reaches; 0 if there are none.
pub fn closeness(graph: &Graph, vertices: &[u32], metric: Metric, control: &Control) -> Result<Vec<f64>> {
    match metric {
        Metric::Hops => of_reaches(graph, &reaches::<u64>(graph, vertices, metric, control)?),
        Metric::Weights => of_reaches(graph, &reaches::<f64>(graph, vertices, metric, control)?),
    }
}

fn of_reaches<T: Total>(graph: &Graph, reaches: &[Reach<T>]) -> Result<Vec<f64>> {
    memory::collect(reaches.iter().map(|reach| match f64::from(reach.vertices - 1) {
        0.0 => 0.0,
        others => (others / (graph.order() - 1) as f64) * (others / reach.distance.to_real()),
    }))
}
