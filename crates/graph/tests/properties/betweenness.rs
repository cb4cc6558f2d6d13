//! Betweenness against a count of all shortest paths, and estimates against their definitions.

use proptest::prelude::*;
use short_digraph_core::centrality::{Carrier, Centrality, betweenness, estimate, random_vertices};
use short_digraph_core::distances::average_distance_from;
use short_digraph_core::planner::{Choice, Forced};
use short_digraph_core::{Control, Graph, Metric};

use crate::generate::{ANY_WEIGHTS, Random, Sample, UNWEIGHTED, recipes};
use crate::reference::{self, Matrix};
use crate::{seeded, some_control};

const BATCHES: Option<Forced> = Some(Forced { method: Choice::Bitset, reduces: false, transposes: false });
const SINGLES: Option<Forced> = Some(Forced { method: Choice::Plain, reduces: false, transposes: false });

/// The number of shortest paths of each pair.
fn path_counts(arcs: &[(usize, usize, f64)], distances: &Matrix) -> Matrix {
    let from = |(source, row): (usize, &Vec<f64>)| {
        let mut tight: Vec<_> =
            arcs.iter().filter(|&&(u, v, w)| row[v].is_finite() && row[u] + w == row[v]).collect();
        tight.sort_by(|a, b| row[a.1].total_cmp(&row[b.1]));
        let mut counts = vec![0.0; row.len()];
        counts[source] = 1.0;
        tight.iter().for_each(|&&(u, v, _)| counts[v] += counts[u]);
        counts
    };
    distances.iter().enumerate().map(from).collect()
}

/// The definition, pair by pair, for whole weights: for the vertices, and for `edges`.
fn by_definition(sample: &Sample, edges: &[(usize, usize, f64)], sources: &[u32]) -> [Vec<f64>; 2] {
    let distances = &reference::bellman_ford(sample).unwrap();
    let counts = &path_counts(&sample.arcs(), distances);
    let through = |u: usize, v: usize, length: f64, counts_ends: bool| {
        let pairs = sources.iter().flat_map(|&s| (0..sample.order).map(move |t| (s as usize, t)));
        let passing = pairs.filter(|&(s, t)| {
            let is_shortest =
                distances[s][t].is_finite() && distances[s][u] + length + distances[v][t] == distances[s][t];
            is_shortest && (counts_ends || (s != u && t != u))
        });
        passing.map(|(s, t)| counts[s][u] * counts[v][t] / counts[s][t]).sum::<f64>()
            / if sample.directed { 1.0 } else { 2.0 }
    };
    let of_edge = |&(u, v, w): &(usize, usize, f64)| {
        through(u, v, w, true) + if sample.directed { 0.0 } else { through(v, u, w, true) }
    };
    [(0..sample.order).map(|v| through(v, v, 0.0, false)).collect(), edges.iter().map(of_edge).collect()]
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    for (at, (a, b)) in found.iter().zip(expected).enumerate() {
        assert!(a == b || (a - b).abs() <= 1e-11 * b.min(1e300), "at {at}: {a}, not {b}");
    }
}

/// `unit` is what a weight of 1 becomes in the graph, whose sums may then be rounded.
fn check(mut sample: Sample, metric: Metric, unit: f64, seed: u64) {
    let random = &mut Random(seed);
    for _ in 0..if sample.sources.is_empty() { 0 } else { random.below(6) } {
        let at = random.below(sample.sources.len());
        sample.sources.push(sample.sources[at]);
        sample.targets.push(if random.below(4) == 0 { sample.sources[at] } else { sample.targets[at] });
    }
    let shape = sample.graph();
    let mut weigh = || match (metric, random.below(30)) {
        (Metric::Hops, _) => 1.0,
        (_, 0) if seed.is_multiple_of(2) => f64::INFINITY,
        (_, draw) => (1 + draw % 4) as f64,
    };
    let edges: Vec<_> =
        shape.edges().map(|edge| (edge.source as usize, edge.target as usize, weigh())).collect();
    let mut whole =
        Sample::of(sample.order, sample.directed, edges.iter().map(|&(u, v, _)| (u as u32, v as u32)));
    whole.weights = Some(edges.iter().map(|edge| edge.2).collect());
    let weights: Vec<f64> = edges.iter().map(|edge| edge.2 * unit).collect();
    let sources: Vec<u32> =
        sample.all().into_iter().filter(|_| !seed.is_multiple_of(3) || random.below(3) == 0).collect();
    let expected = by_definition(&whole, &edges, &sources);
    for (graph, turn) in sample.graphs(metric).zip(seed % 100..) {
        let graph = graph.with_weights(&weights, &Control::default()).unwrap();
        for (carrier, expected) in [Carrier::Vertices, Carrier::Edges].into_iter().zip(&expected) {
            assert_close(
                &betweenness(&graph, &sources, metric, carrier, &some_control(turn)).unwrap(),
                expected,
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn betweenness_by_hops_is_the_share_of_all_shortest_paths(recipe in recipes(0..90, UNWEIGHTED)) {
        check(recipe.sample(), Metric::Hops, 1.0, recipe.seed);
    }

    #[test]
    fn betweenness_by_weights_is_too_and_rounded_sums_tie(recipe in recipes(1..80, UNWEIGHTED), unit in prop::sample::select(&[1.0, 0.1, 1e-200][..])) {
        check(recipe.sample(), Metric::Weights, unit, recipe.seed);
    }

    #[test]
    fn estimates_scale_the_distances_to_the_sample(recipe in recipes(2..60, ANY_WEIGHTS), count in 1..20usize) {
        let sample = recipe.sample();
        let metric = if sample.weights.is_some() { Metric::Weights } else { Metric::Hops };
        let (distances, control) = (reference::bellman_ford(&sample).unwrap(), &some_control(recipe.seed));
        let (graph, members) = (&sample.some_graph(metric, recipe.seed), &random_vertices(sample.order, count, recipe.seed).unwrap());
        let (mut closeness, mut harmonic) = (Vec::new(), Vec::new());
        for (v, row) in distances.iter().enumerate() {
            let others: Vec<f64> = members.iter().filter(|&&u| u as usize != v).map(|&u| row[u as usize]).collect();
            let (all, finite) = (others.len().max(1) as f64, others.iter().filter(|d| d.is_finite()));
            let reached = finite.clone().count() as f64;
            closeness.push(if reached > 0.0 { reached * reached / all / finite.sum::<f64>() } else { 0.0 });
            harmonic.push(others.iter().map(|d| 1.0 / d).sum::<f64>() * (sample.order - 1) as f64 / all);
        }
        for (kind, expected) in [(Centrality::Closeness, closeness), (Centrality::Harmonic, harmonic)] {
            assert_close(&estimate(graph, kind, None, members, metric, control).unwrap(), &expected);
            assert_close(&estimate(graph, kind, Some(&[1, 0, 1]), members, metric, control).unwrap(), &[expected[1], expected[0], expected[1]]);
        }
        let finite: Vec<f64> = members.iter().flat_map(|&u| distances[u as usize].iter().copied().filter(|d| d.is_finite())).collect();
        let (mean, found) = (finite.iter().sum::<f64>() / (finite.len() - members.len()) as f64, average_distance_from(graph, members, metric, control).unwrap());
        prop_assert!(reference::close(found, mean) || (found.is_nan() && mean.is_nan()));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn betweenness_has_the_same_bits_under_every_control(recipe in recipes(100..400, ANY_WEIGHTS), on_edges in any::<bool>()) {
        let mut sample = recipe.sample();
        sample.weights.iter_mut().flatten().filter(|weight| **weight == 0.0).for_each(|weight| *weight = 0.3);
        let metric = if sample.weights.is_some() { Metric::Weights } else { Metric::Hops };
        let (graph, carrier) = (sample.graph(), if on_edges { Carrier::Edges } else { Carrier::Vertices });
        for sources in [&sample.all()[..], &sample.all()[..20]] {
            let first = betweenness(&sample.graph(), sources, metric, carrier, &Control::new(1)).unwrap();
            for control in Control::variants() {
                prop_assert_eq!(&betweenness(&graph, sources, metric, carrier, &control).unwrap(), &first);
            }
        }
    }
}

fn of_vertices(graph: &Graph, sources: &[u32], metric: Metric) -> Vec<f64> {
    betweenness(graph, sources, metric, Carrier::Vertices, &Control::default()).unwrap()
}

#[test]
fn counts_of_paths_may_pass_the_largest_double() {
    // With 2,500 links there are 2²⁵⁰⁰ paths, too many for a lane even so.
    for links in [1100, 2500] {
        let row = Sample::of(links as usize + 1, false, (0..2 * links).map(|i| (i / 2, i / 2 + 1)));
        let ends: Vec<u32> = (0..20).chain(links - 19..=links).collect();
        let from = |sources: &[u32], v: u32| {
            sources
                .iter()
                .map(|&s| {
                    if s < v {
                        links - v
                    } else if s > v {
                        v
                    } else {
                        0
                    }
                })
                .sum::<u32>()
        };
        for (forced, sources) in [(None, row.all()), (BATCHES, ends.clone()), (SINGLES, ends)] {
            let expected: Vec<f64> = (0..=links).map(|v| f64::from(from(&sources, v)) / 2.0).collect();
            assert_close(&of_vertices(&row.graph().forcing(forced), &sources, Metric::Hops), &expected);
        }
    }
}

#[test]
fn a_way_with_few_paths_keeps_its_share_beside_one_with_very_many() {
    // Two ways of 1,001 edges lead from 0 to 2001. One has 2¹⁰⁰⁰ paths, and the other 2⁹⁹⁸.
    let way = |first: u32, doubled: u32| {
        let stops: Vec<u32> = [0].into_iter().chain(first..first + 1000).chain([2001]).collect();
        (0..1001).flat_map(move |at| {
            vec![(stops[at as usize], stops[at as usize + 1]); 1 + usize::from(at < doubled)]
        })
    };
    let sample = Sample::of(2002, true, way(1, 1000).chain(way(1001, 998)));
    for forced in [BATCHES, SINGLES] {
        let found = of_vertices(&sample.graph().forcing(forced), &[0], Metric::Hops);
        assert_close(&[found[1000], found[2000], found[1]], &[0.8, 0.2, 999.8]);
    }
}

#[test]
fn an_edge_too_light_to_show_in_a_sum_still_carries_its_paths() {
    let mut path = Sample::of(40, false, (0..39).map(|v| (v, v + 1)));
    path.weights = Some((0..39).map(|v| if v % 3 == 0 { 1e12 } else { 1e-9 }).collect());
    let expected: Vec<f64> = (0..40).map(|v| f64::from(v * (39 - v))).collect();
    path.graphs(Metric::Weights)
        .for_each(|graph| assert_close(&of_vertices(&graph, &path.all(), Metric::Weights), &expected));
}

#[test]
fn every_sample_is_about_as_likely_as_any_other() {
    let mut counts = std::collections::BTreeMap::<Vec<u32>, u32>::new();
    (0..20_000).for_each(|seed| *counts.entry(random_vertices(6, 3, seed).unwrap()).or_default() += 1);
    // Each of the 20 sets is expected 1,000 times, with a standard deviation of 31.
    assert_eq!(counts.len(), 20);
    assert!(counts.values().all(|count| (850..1150).contains(count)), "{counts:?}");
}

#[test]
fn a_spread_sample_favours_no_vertex_and_gives_each_hub_its_share() {
    // Three stars of 40, 100 and 160 leaves, which are numbered in turn.
    let hub_of = |leaf: u32| [0, 0, 1, 1, 1, 1, 1].get(leaf as usize % 15).copied().unwrap_or(2);
    let graph = Sample::of(303, false, (3..303).map(|leaf| (hub_of(leaf), leaf))).graph();
    let mut times_taken = [0; 303];
    for seed in 0..2000 {
        let sample =
            short_digraph_core::centrality::spread_vertices(&graph, 30, seed, &Control::new(1)).unwrap();
        assert!(sample.len() == 30 && sample.is_sorted_by(|a, b| a < b));
        sample.iter().for_each(|&v| times_taken[v as usize] += 1);
        let on_the_first = sample.iter().filter(|&&v| v >= 3 && hub_of(v) == 0).count();
        assert!((3..=4).contains(&on_the_first));
    }
    // The mean is 198, and the standard deviation 13.
    assert!(times_taken.iter().all(|times| (135..260).contains(times)));
}

#[test]
fn one_light_edge_leaves_a_tree_without_searches() {
    let (order, mut sample) = (200_000, Sample::of(200_000, false, (1..200_000).map(|v| (v - 1, v))));
    sample.weights = Some((1..order).map(|v| if v == 7 { 1e-9 } else { 1.0 }).collect());
    let found =
        betweenness(&sample.graph(), &sample.all(), Metric::Weights, Carrier::Vertices, &Control::default());
    assert!(found.unwrap().into_iter().eq((0..order).map(|v| f64::from(v) * f64::from(order - 1 - v))));
}
