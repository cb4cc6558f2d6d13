//! Crosses kinds of graph with kinds of request, and times the planner's choice against each method forced.
//!
//! `cargo bench --bench planner -- [--order N] [--threads N] [--weighted] [--all] [WORD ...]` runs the rows whose titles
//! hold every word. It prints those that miss a target, or with `--all` every one. Each run gets a new graph.

#[path = "../tests/properties/kinds.rs"]
mod kinds;
#[path = "../tests/properties/random.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod random;

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use kinds::{KINDS, near, scattered};
use short_digraph_core::distances::{self, Algorithm, Distance, SzegedMemory, Table};
use short_digraph_core::planner::{self, Choice, Figure, Forced, Output, Request};
use short_digraph_core::{Control, ErrorKind, Graph, Metric, Progress, Result, ShortDigraph, centrality};

/// The planner may take this many times as long as the best method, and as plain searches.
const TARGETS: [f64; 2] = [2.0, 1.5];
/// A larger matrix is left out.
const MOST_CELLS: usize = 1 << 28;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Job {
    Closeness,
    Harmonic,
    Eccentricity,
    Distribution,
    Matrix,
    Predecessors,
    /// From every vertex to the chosen ones.
    Columns,
    /// From the chosen vertices to as many scattered ones.
    Square,
    Szeged,
}

const JOBS: [Job; 9] = {
    use Job::*;
    [Closeness, Harmonic, Eccentricity, Distribution, Matrix, Predecessors, Columns, Square, Szeged]
};

struct Row<'a> {
    structure: &'a ShortDigraph,
    job: Job,
    metric: Metric,
    threads: usize,
    sources: Vec<u32>,
    targets: Option<Vec<u32>>,
    /// Room for a matrix, whose pages have been touched.
    cells: &'a mut [f64],
}

fn fresh(graph: &ShortDigraph) -> Graph {
    let star = graph.forward();
    let (offsets, targets, weights) =
        (star.offsets().to_vec(), star.targets().to_vec(), star.weights().map(<[f64]>::to_vec));
    ShortDigraph::from_csr(offsets, targets, weights, graph.is_directed(), &Control::default())
        .unwrap()
        .into()
}

/// A figure that two right answers agree on, but for rounding.
fn digest(values: impl Iterator<Item = f64>) -> f64 {
    values
        .zip((1..8).cycle())
        .map(|(value, factor)| f64::from(factor) * if value.is_finite() { value } else { 0.5 })
        .sum()
}

impl Row<'_> {
    fn cell_count(&self) -> usize {
        self.sources.len() * self.targets.as_ref().map_or(self.structure.order(), Vec::len)
    }

    fn matrix<D: Distance>(&mut self, graph: &Graph, control: &Control) -> Result<Vec<f64>> {
        let count = self.cell_count();
        let (cells, rest) = self.cells.split_at_mut((count * size_of::<D>()).div_ceil(8));
        let cells = &mut bytemuck::cast_slice_mut::<f64, D>(cells)[..count];
        if self.job == Job::Predecessors {
            let before = &mut bytemuck::cast_slice_mut::<f64, u32>(rest)[..count];
            distances::predecessor_matrix(graph, &self.sources, before, Some(cells), control)?;
        } else {
            let table = Table { sources: &self.sources, targets: self.targets.as_deref(), rows_in_all: None };
            distances::distance_matrix(graph, table, cells, control)?;
        }
        Ok(cells.iter().step_by(count / 499 + 1).map(|&cell| cell.into()).collect())
    }

    fn run(&mut self, graph: &Graph, control: &Control) -> Result<Vec<f64>> {
        let (sources, metric) = (&self.sources, self.metric);
        match self.job {
            Job::Closeness => centrality::closeness(graph, sources, metric, control),
            Job::Harmonic => centrality::harmonic_centrality(graph, sources, metric, control),
            Job::Eccentricity => {
                distances::eccentricity(graph, sources, Algorithm::Standard, metric, control)
            }
            Job::Distribution => Ok(distances::distances_distribution(graph, sources, control)?
                .pairs
                .iter()
                .map(|&pairs| pairs as f64)
                .collect()),
            Job::Szeged => {
                Ok(vec![distances::szeged_index(graph, SzegedMemory::Low, false, control)? as f64])
            }
            _ if metric == Metric::Weights => self.matrix::<f64>(graph, control),
            _ if graph.order() <= u16::MAX.into() => self.matrix::<u16>(graph, control),
            _ => self.matrix::<u32>(graph, control),
        }
    }

    /// The time and the answer of one run; `None` if it passes `limit`.
    fn time_once(&mut self, forced: Option<Forced>, limit: Duration) -> Result<Option<(f64, f64)>> {
        let (graph, progress) = (fresh(self.structure).forcing(forced), Arc::new(Progress::default()));
        let control = Control::new(self.threads).watched_by(Arc::clone(&progress));
        let (done, wait) = mpsc::channel::<()>();
        let watchdog =
            std::thread::spawn(move || wait.recv_timeout(limit).is_err().then(|| progress.cancel()));
        let start = Instant::now();
        let (outcome, seconds) = (self.run(&graph, &control), start.elapsed().as_secs_f64());
        drop(done);
        watchdog.join().unwrap();
        match outcome {
            Err(error) if error.kind == ErrorKind::Cancelled => Ok(None),
            outcome => Ok(Some((seconds, digest(outcome?.into_iter())))),
        }
    }

    fn variants(&self) -> Vec<Forced> {
        let is_tally = !matches!(self.job, Job::Matrix | Job::Predecessors | Job::Columns | Job::Square);
        let mut variants = Vec::new();
        for method in Choice::ALL.into_iter().filter(|method| method.serves(self.metric)) {
            let plain = Forced { method, reduces: false, transposes: false };
            let transposes =
                self.targets.is_some() || (self.job == Job::Matrix && method == Choice::Hierarchy);
            let reduces = (is_tally && !self.structure.is_directed()) || method == Choice::Lanes;
            variants.push(plain);
            variants.extend((reduces || transposes).then_some(Forced { reduces, transposes, ..plain }));
        }
        variants
    }

    /// The planner's time, and that of each variant that takes less than 2.5 times as long. They take
    /// turns, so that a slow spell of the machine falls on all alike, and the best of each counts.
    fn measure(&mut self, rounds: usize) -> Result<(f64, Vec<(Forced, f64)>)> {
        let (mut planned, mut rivals) = (
            f64::INFINITY,
            self.variants().into_iter().map(|forced| (forced, f64::INFINITY)).collect::<Vec<_>>(),
        );
        for round in 0..rounds {
            let (seconds, answer) =
                self.time_once(None, Duration::from_secs(600))?.expect("the planner ends in time");
            planned = planned.min(seconds);
            for (forced, best) in rivals.iter_mut().filter(|rival| round == 0 || rival.1 < 1.5 * planned) {
                if let Some((seconds, other)) =
                    self.time_once(Some(*forced), Duration::from_secs_f64(2.5 * planned + 0.002))?
                {
                    assert!(
                        (other - answer).abs() <= 1e-9 * answer.abs(),
                        "{forced:?} answers {other}, and the planner {answer}"
                    );
                    *best = best.min(seconds);
                }
            }
        }
        Ok((planned, rivals))
    }

    fn choices(&self) -> String {
        let output = match self.job {
            Job::Matrix | Job::Columns | Job::Square => Output::Distances(self.targets.as_deref()),
            Job::Predecessors => Output::Trees,
            Job::Szeged => Output::Nearer,
            Job::Closeness => Output::Tally(Figure::Total),
            Job::Harmonic => Output::Tally(Figure::Reciprocals),
            Job::Eccentricity => Output::Tally(Figure::Greatest),
            Job::Distribution => Output::Tally(Figure::Pairs),
        };
        let (graph, control) = (&fresh(self.structure), &Control::new(self.threads));
        let choices =
            planner::explain(graph, &Request::new(graph, &self.sources, self.metric, output), control)
                .unwrap();
        choices.iter().map(|(choice, count)| format!("{choice:?} {count}")).collect::<Vec<_>>().join(" + ")
    }
}

/// The planner's time over that of the best variant, and over that of plain searches.
fn ratios((planned, rivals): &(f64, Vec<(Forced, f64)>)) -> [f64; 2] {
    [planned / rivals.iter().map(|rival| rival.1).fold(*planned, f64::min), planned / rivals[0].1]
}

fn misses(ratios: [f64; 2]) -> bool {
    ratios[0] > TARGETS[0] || ratios[1] > TARGETS[1]
}

fn main() {
    let mut words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let mut number = |name: &str, usual: usize| match words.iter().position(|word| word == name) {
        Some(at) => words.drain(at..at + 2).next_back().unwrap().parse().expect("a number"),
        None => usual,
    };
    let (order, threads) = (number("--order", 12_000), number("--threads", 0));
    let mut flag = |name: &str| words.extract_if(.., |word| word == name).count() > 0;
    let (shows_all, metric) =
        (flag("--all"), if flag("--weighted") { Metric::Weights } else { Metric::Hops });
    let cells = &mut vec![1.0; MOST_CELLS.min(order * order) * 3 / 2 + 1];
    let mut all = Vec::new();
    for kind in KINDS {
        let structure = &kind.graph(order as u32);
        let every: Vec<u32> = structure.vertices().collect();
        let some = [10, 50, 500].into_iter().flat_map(|count| {
            [
                (format!("{count} near"), near(structure, count)),
                (format!("{count} scattered"), scattered(structure, count)),
            ]
        });
        for (name, chosen) in [("1".to_owned(), near(structure, 1))]
            .into_iter()
            .chain(some)
            .chain([("all".to_owned(), every.clone())])
        {
            for job in JOBS {
                let (title, is_all) = (format!("{kind:?}, {job:?}, {name}"), chosen.len() == order);
                let (sources, targets) = match job {
                    Job::Columns => (every.clone(), Some(chosen.clone())),
                    Job::Square => (chosen.clone(), Some(scattered(structure, chosen.len() + 1))),
                    _ => (chosen.clone(), None),
                };
                let mut row = Row { structure, job, metric, threads, sources, targets, cells };
                let applies = match job {
                    Job::Szeged => is_all && metric == Metric::Hops,
                    Job::Distribution => metric == Metric::Hops,
                    Job::Columns | Job::Square => !is_all,
                    Job::Matrix | Job::Predecessors => row.cell_count() <= MOST_CELLS,
                    _ => true,
                };
                if !applies || !words.iter().all(|word| title.contains(word)) {
                    continue;
                }
                // Only the Szeged index refuses any of these graphs: those that are not connected.
                let Ok(mut times) = row.measure(if is_all { 1 } else { 3 }) else { continue };
                if misses(ratios(&times)) {
                    times = row.measure(if is_all { 3 } else { 15 }).unwrap();
                }
                let [best, plain] = ratios(&times);
                if shows_all || misses([best, plain]) {
                    let rival = |(forced, seconds): &(Forced, f64)| {
                        let manner = if forced.reduces {
                            " reduced"
                        } else if forced.transposes {
                            " transposed"
                        } else {
                            ""
                        };
                        seconds
                            .is_finite()
                            .then(|| format!("{:?}{manner} {:.3}", forced.method, 1e3 * seconds))
                    };
                    let (rivals, verdict) = (
                        times.1.iter().filter_map(rival).collect::<Vec<_>>().join(", "),
                        if misses([best, plain]) { " (MISSED)" } else { "" },
                    );
                    println!(
                        "  {title}: {:.3} ms by {}, {best:.2}× the best{verdict}; {rivals}",
                        1e3 * times.0,
                        row.choices()
                    );
                }
                all.push([best, plain]);
            }
        }
    }
    all.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let Some(&[worst, _]) = all.last() else { return };
    println!(
        "  {} rows by {metric:?} on {order} vertices, {} missed. Against the best method: median {:.2}×, 95th percentile {:.2}×, \
         worst {worst:.2}× (target {}×). Against plain searches: worst {:.2}× (target {}×).",
        all.len(),
        all.iter().filter(|&&ratios| misses(ratios)).count(),
        all[all.len() / 2][0],
        all[all.len() * 95 / 100][0],
        TARGETS[0],
        all.iter().map(|ratios| ratios[1]).fold(0.0, f64::max),
        TARGETS[1],
    );
}
