//! What the peers that are crates share. They speak the protocol of `harness/peers.mts`.

use std::time::Instant;

pub struct Edges {
    pub is_directed: bool,
    pub ends: Vec<(u32, u32)>,
    pub weights: Vec<f64>,
}

impl Edges {
    pub fn read(folder: &str) -> Self {
        let bytes = |name: &str| std::fs::read(format!("{folder}/{name}")).expect("the harness has written it");
        let column = |name: &str| bytes(name).as_chunks().0.iter().map(|&item| u32::from_le_bytes(item)).collect::<Vec<_>>();
        Self {
            is_directed: bytes("shape").ends_with(b"1"),
            ends: column("sources").into_iter().zip(column("targets")).collect(),
            weights: bytes("weights").as_chunks().0.iter().map(|&item| f64::from_le_bytes(item)).collect(),
        }
    }
}

/// [`measure_digest`] for a job that gives its answer itself.
pub fn measure(answers: usize, job: impl Fn(u64) -> f64) {
    measure_digest(answers, job, |answer| answer);
}

/// Prints the best time of `job`, which is given the number of its run, and the answers of the first `answers` runs.
pub fn measure_digest<T>(answers: usize, job: impl Fn(u64) -> T, digest: impl Fn(T) -> f64) {
    println!("ready");
    let (mut times, mut found) = (Vec::<f64>::new(), Vec::new());
    let wants_more = |times: &[f64]| {
        times.len() < answers || times.len() < 50 && times.iter().sum::<f64>() < if times.len() == 1 { 4.0 } else { 1.5 }
    };
    while wants_more(&times) {
        let start = Instant::now();
        let result = job(times.len() as u64);
        times.push(start.elapsed().as_secs_f64());
        found.push(digest(result));
        if times.len() == 1 {
            println!(r#"{{"seconds": {}}}"#, times[0]);
        }
    }
    let best = times.into_iter().fold(f64::INFINITY, f64::min);
    println!(r#"{{"seconds": {best}, "answer": {:?}}}"#, &found[..answers]);
}
