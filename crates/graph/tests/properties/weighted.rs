//! Searches by weight against Bellman-Ford.

use proptest::prelude::*;
use short_digraph_core::distances::{self, Metric::Weights, Sum, Table};
use short_digraph_core::search::{self, Tree};
use short_digraph_core::{Direction, ErrorKind, NONE, centrality};

use crate::generate::{self, Random, Recipe, WEIGHTED, recipes};
use crate::reference::{self, Matrix, close};
use crate::{seeded, some_control};

/// Asserts that following `before` from each reached vertex ends at a source, along arcs that are tight.
fn assert_forest(lightest: &Matrix, sources: &[u32], distances: &[f64], before: &[u32]) {
    for v in 0..distances.len() {
        let is_root = sources.contains(&(v as u32)) || distances[v].is_infinite();
        assert_eq!(before[v] == NONE, is_root);
        let u = before[v] as usize;
        assert!(is_root || close(distances[u] + lightest[u][v], distances[v]));
        let walk =
            std::iter::successors(Some(v as u32), |&v| Some(before[v as usize]).filter(|&u| u != NONE));
        assert!(walk.take(distances.len() + 1).count() <= distances.len(), "the predecessors form a cycle");
    }
}

/// A frontier of hundreds fills the queue's ring, and the wildest weights pass it by.
#[test]
fn wide_searches_agree() {
    for (seed, &weights) in (0..).zip(WEIGHTED.iter().cycle().take(12)) {
        let shape = [generate::Shape::Dense, generate::Shape::Roads][seed as usize % 2];
        let sample = Recipe { shape, order: 20_000, directed: seed % 4 == 0, weights, seed }.sample();
        let (graph, source, control) = (sample.graph(), sample.sources[0], &some_control(seed));
        let expected = reference::bellman_ford_from(sample.order, &sample.arcs(), source as usize).unwrap();
        let targets = Random(seed).vertices(sample.order, 5);
        let (mut row, mut table) = (vec![0.0; sample.order], [0.0; 15]);
        distances::distances_from(&graph, source, Weights, &mut row, control).unwrap();
        assert!(row == expected);
        distances::distance_matrix(
            &graph,
            Table { sources: &[source; 3], targets: Some(&targets), rows_in_all: None },
            &mut table,
            control,
        )
        .unwrap();
        for (&target, distance) in targets.iter().cycle().zip(table) {
            assert_eq!(distance, expected[target as usize]);
            let route = distances::shortest_path(&graph, source, target, Weights, control).unwrap();
            assert!(close(route.map_or(f64::INFINITY, |route| route.distance), distance));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn dijkstra_finds_the_nearest_source(recipe in recipes(1..120, WEIGHTED), backward: bool, limited: bool) {
        let (sample, random) = (recipe.sample(), &mut Random(recipe.seed));
        let mut searched = sample.clone();
        if backward {
            std::mem::swap(&mut searched.sources, &mut searched.targets);
        }
        let (all, n) = (reference::bellman_ford(&searched).unwrap(), sample.order);
        let sources = random.vertices(n, 1 + recipe.seed as usize % 5);
        let nearest = |v: usize| sources.iter().map(|&s| all[s as usize][v]).fold(f64::INFINITY, f64::min);
        let limit = if limited { nearest(random.below(n)) } else { f64::INFINITY };
        let (mut distances, mut before, mut origins) = (vec![0.0; n], vec![0; n], vec![0; n]);
        let tree = Tree { distances: &mut distances, predecessors: Some(&mut before), origins: Some(&mut origins) };
        let direction = if backward { Direction::Backward } else { Direction::Forward };
        search::dijkstra(&sample.graph(), &sources, direction, limit, tree, &some_control(recipe.seed)).unwrap();
        for v in 0..n {
            prop_assert_eq!(distances[v], if nearest(v) <= limit { nearest(v) } else { f64::INFINITY });
            prop_assert_eq!(distances[v], all.get(origins[v] as usize).map_or(f64::INFINITY, |row| row[v]));
            prop_assert!(origins[v] == NONE || sources.contains(&origins[v]));
        }
        assert_forest(&reference::lightest_arcs(&searched), &sources, &distances, &before);
    }

    #[test]
    fn matrices_and_sums_agree(recipe in recipes(1..120, WEIGHTED)) {
        let (sample, control, random) = (recipe.sample(), &some_control(recipe.seed), &mut Random(recipe.seed));
        let (graph, all, n) = (&sample.some_graph(Weights, recipe.seed), reference::bellman_ford(&sample).unwrap(), sample.order);
        let agree = |(a, b): (f64, f64)| a == b || (!matches!(recipe.weights, generate::Weights::Whole | generate::Weights::Large) && close(a, b));
        let (mut cells, mut before) = (vec![0.0; n * n], vec![0u32; n * n]);
        distances::predecessor_matrix(graph, &sample.all(), &mut before, Some(&mut cells), control).unwrap();
        prop_assert!(cells.iter().copied().zip(all.concat()).all(agree));
        let lightest = reference::lightest_arcs(&sample);
        (0..).zip(before.chunks(n)).for_each(|(s, before)| assert_forest(&lightest, &[s], &all[s as usize], before));

        let (sources, targets) = (random.vertices(n, 20), random.vertices(n, 3));
        let mut table = vec![0.0; 60];
        distances::distance_matrix(graph, Table { sources: &sources, targets: Some(&targets), rows_in_all: None }, &mut table, control).unwrap();
        prop_assert!(sources.iter().flat_map(|&s| targets.iter().map(move |&t| (s, t))).map(|(s, t)| all[s as usize][t as usize]).zip(table).all(agree));

        let wiener = cells.iter().sum::<f64>() / if sample.directed { 1.0 } else { 2.0 };
        prop_assert!(matches!(distances::wiener_index(graph, Weights, control).unwrap(), Sum::Real(sum) if close(sum, wiener)));
        let closeness = centrality::closeness(graph, &sample.all(), Weights, control).unwrap();
        let harmonic = centrality::harmonic_centrality(graph, &sample.all(), Weights, control).unwrap();
        for (s, row) in all.iter().enumerate() {
            let others: Vec<f64> = (0..n).filter(|&v| v != s && row[v].is_finite()).map(|v| row[v]).collect();
            let (r, sum) = (others.len() as f64, others.iter().sum::<f64>());
            let expected = if r > 0.0 { r / (n - 1) as f64 * r / sum } else { 0.0 };
            prop_assert!(close(closeness[s], expected));
            prop_assert!(close(harmonic[s], others.iter().map(|d| 1.0 / d).sum()));
        }
    }

    #[test]
    fn a_search_from_both_ends_gives_a_simple_shortest_path(recipe in recipes(1..120, WEIGHTED)) {
        let (sample, random) = (recipe.sample(), &mut Random(recipe.seed));
        let (graph, all, lightest) = (sample.graph(), reference::bellman_ford(&sample).unwrap(), reference::lightest_arcs(&sample));
        for ends in random.vertices(sample.order, 60).chunks(2) {
            let route = distances::shortest_path(&graph, ends[0], ends[1], Weights, &some_control(0)).unwrap();
            prop_assert!(close(route.as_ref().map_or(f64::INFINITY, |route| route.distance), all[ends[0] as usize][ends[1] as usize]));
            let Some(route) = route else { continue };
            let path = route.vertices;
            prop_assert_eq!([path[0], path[path.len() - 1]], ends);
            prop_assert_eq!(path.windows(2).map(|arc| lightest[arc[0] as usize][arc[1] as usize]).sum::<f64>(), route.distance);
            prop_assert_eq!(path.iter().collect::<std::collections::BTreeSet<_>>().len(), path.len());
        }
    }

    /// Adding the difference of a potential makes arcs negative and leaves every cycle's weight as it was.
    #[test]
    fn floyd_warshall_allows_negative_arcs_and_reports_negative_cycles(recipe in recipes(1..140, WEIGHTED), change in 0..3) {
        let (random, n) = (&mut Random(recipe.seed), recipe.order);
        let mut sample = if change == 0 { recipe } else { Recipe { directed: true, weights: generate::Weights::Whole, ..recipe } }.sample();
        if change > 0 {
            let potential: Vec<f64> = (0..n).map(|_| random.below(9) as f64).collect();
            let dent = |random: &mut Random| if change == 2 && random.below(n) == 0 { 4.0 } else { 0.0 };
            sample.weights = Some(sample.edges().map(|(u, v, w)| w + potential[u] - potential[v] - dent(random)).collect());
        }
        let (mut cells, mut before) = (vec![0.0; n * n], vec![0u32; n * n]);
        let outcome = distances::floyd_warshall(&sample.graph(), &mut cells, Some(&mut before), &some_control(recipe.seed));
        let expected = reference::bellman_ford(&sample);
        prop_assert_eq!(outcome.err().map(|error| error.kind), expected.is_none().then_some(ErrorKind::NegativeCycle));
        let lightest = reference::lightest_arcs(&sample);
        for (s, row) in expected.iter().flatten().enumerate() {
            prop_assert!(row.iter().zip(&cells[s * n..]).all(|(&a, &b)| close(a, b)));
            assert_forest(&lightest, &[s as u32], row, &before[s * n..][..n]);
        }
    }
}
