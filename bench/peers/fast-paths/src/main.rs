//! Times the preparation of fast_paths' contraction hierarchy, and its paths between the graph's pairs.
//! It prints one line of JSON with a timing for each job.

use std::time::Instant;

fn column<T, const N: usize>(folder: &str, name: &str, read: fn([u8; N]) -> T) -> Vec<T> {
    let bytes = std::fs::read(format!("{folder}/{name}")).expect("the harness has written it");
    bytes.as_chunks().0.iter().map(|&item| read(item)).collect()
}

fn main() {
    let folder = &std::env::args().nth(1).expect("the folder of a graph");
    let indices = |name| column(folder, name, |item| u32::from_le_bytes(item) as usize);
    let is_directed = std::fs::read_to_string(format!("{folder}/shape")).unwrap().ends_with('1');
    let mut input = fast_paths::InputGraph::new();
    let weights = column(folder, "weights", |item| f64::from_le_bytes(item) as usize);
    for ((u, v), weight) in indices("sources").into_iter().zip(indices("targets")).zip(weights) {
        input.add_edge(u, v, weight);
        if !is_directed {
            input.add_edge(v, u, weight);
        }
    }
    input.freeze();

    let start = Instant::now();
    let graph = fast_paths::prepare(&input);
    let preparing = start.elapsed().as_secs_f64();

    let (ends, mut calculator) = (indices("ends"), fast_paths::create_calculator(&graph));
    let (sources, targets) = ends.split_at(ends.len() / 2);
    let (mut best, mut sum) = (f64::INFINITY, 0);
    for _ in 0..10 {
        let start = Instant::now();
        let paths = sources.iter().zip(targets).filter_map(|(&u, &v)| calculator.calc_path(&graph, u, v));
        sum = paths.map(|path| path.get_weight()).sum::<usize>();
        best = best.min(start.elapsed().as_secs_f64());
    }
    println!(
        r#"{{"prepare": {{"seconds": {preparing}, "answer": {sum}}}, "paths": {{"seconds": {best}, "answer": {sum}}}}}"#
    );
}
