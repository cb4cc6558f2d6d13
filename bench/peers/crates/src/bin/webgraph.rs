//! The crate webgraph-algo, on all cores: `webgraph-peer JOB FOLDER [ARGUMENT]`. It speaks the protocol of
//! `harness/peers.mts`.

use std::time::Instant;

use dsi_progress_logger::no_logs;
use rand::SeedableRng;
use webgraph::graphs::csr_graph::CsrGraph;
use webgraph::graphs::vec_graph::VecGraph;
use webgraph::traits::SequentialLabeling;
use webgraph_algo::distances::exact_sum_sweep::{All, AllForward, Diameter, Level, Radius};
use webgraph_algo::distances::hyperball::HyperBallBuilder;

fn column(folder: &str, name: &str) -> Vec<usize> {
    let bytes = std::fs::read(format!("{folder}/{name}")).expect("the harness has written it");
    bytes.as_chunks().0.iter().map(|&item| u32::from_le_bytes(item) as usize).collect()
}

fn csr(arcs: impl Iterator<Item = (usize, usize)>) -> CsrGraph {
    CsrGraph::from_seq_graph(&VecGraph::from_arcs(arcs))
}

/// Prints the best time of `job`, which is given the number of its run, and the answers of the first `answers` runs.
fn measure(answers: usize, job: impl Fn(u64) -> f64) {
    println!("ready");
    let (mut times, mut found) = (Vec::<f64>::new(), Vec::new());
    let wants_more = |times: &[f64]| {
        times.len() < answers || times.len() < 50 && times.iter().sum::<f64>() < if times.len() == 1 { 4.0 } else { 1.5 }
    };
    while wants_more(&times) {
        let start = Instant::now();
        found.push(job(times.len() as u64));
        times.push(start.elapsed().as_secs_f64());
        if times.len() == 1 {
            println!(r#"{{"seconds": {}}}"#, times[0]);
        }
    }
    let best = times.into_iter().fold(f64::INFINITY, f64::min);
    println!(r#"{{"seconds": {best}, "answer": {:?}}}"#, &found[..answers]);
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (job, folder) = (arguments[0].as_str(), &arguments[1]);
    let is_directed = std::fs::read_to_string(format!("{folder}/shape")).unwrap().ends_with('1');
    let (sources, targets) = (column(folder, "sources"), column(folder, "targets"));
    let forward = || sources.iter().copied().zip(targets.iter().copied());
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
