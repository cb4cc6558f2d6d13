//! The crate webgraph-algo, on all cores: `webgraph JOB FOLDER [ARGUMENT]`.

use dsi_progress_logger::no_logs;
use peers::{Edges, measure};
use rand::SeedableRng;
use webgraph::graphs::csr_graph::CsrGraph;
use webgraph::graphs::vec_graph::VecGraph;
use webgraph::traits::SequentialLabeling;
use webgraph_algo::distances::exact_sum_sweep::{All, AllForward, Diameter, Level, Radius};
use webgraph_algo::distances::hyperball::HyperBallBuilder;

fn csr(arcs: impl Iterator<Item = (usize, usize)>) -> CsrGraph {
    CsrGraph::from_seq_graph(&VecGraph::from_arcs(arcs))
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (job, edges) = (arguments[0].as_str(), Edges::read(&arguments[1]));
    let is_directed = edges.is_directed;
    let forward = || edges.ends.iter().map(|&(u, v)| (u as usize, v as usize));
    let backward = || forward().map(|(u, v)| (v, u));
    let graph = &csr(forward().chain(backward().filter(|_| !is_directed)));
    let reverse = is_directed.then(|| csr(backward()));
    let transpose = reverse.as_ref().unwrap_or(graph);
    let total = |values: &[usize]| values.iter().sum::<usize>() as f64;
    match (job, is_directed) {
        ("diameter", false) => measure(1, |_| Diameter::run_symm(graph, true, no_logs![]).diameter as f64),
        ("radius", false) => measure(1, |_| Radius::run_symm(graph, true, no_logs![]).radius as f64),
        ("eccentricity", false) => measure(1, |_| total(&All::run_symm(graph, true, no_logs![]).eccentricities)),
        ("diameter", true) => measure(1, |_| Diameter::run(graph, transpose, None, true, no_logs![]).diameter as f64),
        ("radius", true) => measure(1, |_| Radius::run(graph, transpose, None, true, no_logs![]).radius as f64),
        ("eccentricity", true) => measure(1, |_| {
            total(&AllForward::run(graph, transpose, None, true, no_logs![]).forward_eccentricities)
        }),
        // The average distance, with 2 to the power of the argument registers of a byte each, for ten seeds.
        _ => {
            let (degrees, log_registers) = (graph.build_dcf(), arguments[2].parse().unwrap());
            measure(10, |seed| {
                let builder = HyperBallBuilder::with_hyper_log_log8(graph, Some(transpose), &degrees, log_registers, None);
                let mut balls = builder.unwrap().build(no_logs![]);
                balls.run_until_done(rand::rngs::SmallRng::seed_from_u64(seed), no_logs![]).unwrap();
                let within = balls.neighborhood_function().unwrap();
                let sum: f64 = within.windows(2).zip(1..).map(|(pair, hops)| (pair[1] - pair[0]) * f64::from(hops)).sum();
                sum / (within[within.len() - 1] - within[0])
            });
        }
    }
}
