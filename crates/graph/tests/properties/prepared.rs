//! Prepared graphs, pairs, and closed edges, against Bellman-Ford.

use std::collections::BTreeSet;

use proptest::prelude::*;
use short_digraph_core::distances::{self, Algorithm, Sum, Table};
use short_digraph_core::planner::{Choice, Forced};
use short_digraph_core::{Control, Graph, Metric, centrality};

use crate::generate::{Random, Recipe, Sample, WEIGHTED, Weights, recipes};
use crate::kinds::{Kind, scattered};
use crate::reference::{self, Matrix, close};
use crate::{seeded, some_control};

/// Every component gets a hierarchy, and every query uses it.
const INDEXED: Option<Forced> = Some(Forced { method: Choice::Hierarchy, reduces: false, transposes: false });

fn check_pairs(graph: &Graph, sample: &Sample, metric: Metric, seed: u64) {
    let (control, random) = (&some_control(seed), &mut Random(seed));
    let sample =
        &Sample { weights: sample.weights.clone().filter(|_| metric == Metric::Weights), ..sample.clone() };
    let (all, lightest): (Matrix, _) =
        (reference::bellman_ford(sample).unwrap(), reference::lightest_arcs(sample));
    let is_exact = sample
        .weights
        .iter()
        .flatten()
        .all(|&weight| weight.is_infinite() || (weight.fract() == 0.0 && weight < 1e10));
    let agree = |a: f64, b: f64| a == b || (!is_exact && close(a, b));
    // Some sources repeat often enough to be searched from once.
    let sources = [random.vertices(sample.order, 40), vec![random.below(sample.order) as u32; 40]].concat();
    let (targets, mut found) = (random.vertices(sample.order, 80), [0.0; 80]);
    distances::distances_between(graph, &sources, &targets, metric, &mut found, control).unwrap();
    for ((&u, &v), found) in sources.iter().zip(&targets).zip(found) {
        let (expected, route) =
            (all[u as usize][v as usize], distances::shortest_path(graph, u, v, metric, control).unwrap());
        assert!(
            agree(found, expected)
                && agree(route.as_ref().map_or(f64::INFINITY, |route| route.distance), expected)
        );
        assert_eq!(route.is_some(), expected.is_finite());
        let Some(path) = route.map(|route| route.vertices) else { continue };
        assert_eq!([path[0], path[path.len() - 1]], [u, v]);
        assert!(agree(path.windows(2).map(|arc| lightest[arc[0] as usize][arc[1] as usize]).sum(), expected));
        assert_eq!(path.iter().collect::<BTreeSet<_>>().len(), path.len());
    }
    if metric == Metric::Weights {
        let (table, mut cells) =
            (Table { sources: &sources, targets: Some(&targets), rows_in_all: None }, [0.0; 6400]);
        distances::distance_matrix(graph, table, &mut cells, control).unwrap();
        let expected = sources.iter().flat_map(|&u| targets.iter().map(move |&v| (u as usize, v as usize)));
        assert!(expected.zip(cells).all(|((u, v), cell)| agree(all[u][v], cell)));
    }
}

/// The sample with its edges in index order, and new weights of the kind of `recipe`, a fifth of them closed.
fn reweighed(recipe: Recipe) -> Sample {
    let (sample, random) = (recipe.sample(), &mut Random(!recipe.seed));
    let mut weights = sample.weights.clone().unwrap();
    random.shuffle(&mut weights);
    weights.iter_mut().filter(|_| random.below(5) == 0).for_each(|weight| *weight = f64::INFINITY);
    let graph = sample.graph();
    Sample {
        weights: Some(weights),
        ..Sample::of(sample.order, sample.directed, graph.edges().map(|edge| (edge.source, edge.target)))
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn pairs_and_paths_agree_prepared_or_not(recipe in recipes(1..140, WEIGHTED)) {
        let (sample, control) = (recipe.sample(), &some_control(recipe.seed));
        let prepared = [None, INDEXED].map(|forced| sample.graph().forcing(forced).prepare(control).unwrap());
        for graph in prepared.into_iter().chain([sample.some_graph(Metric::Weights, recipe.seed)]) {
            check_pairs(&graph, &sample, Metric::Weights, recipe.seed);
            check_pairs(&graph, &sample, Metric::Hops, recipe.seed);
        }
    }

    #[test]
    fn new_weights_keep_the_index_and_can_close_edges(recipe in recipes(1..100, WEIGHTED)) {
        let (sample, control) = (reweighed(recipe), &some_control(recipe.seed));
        let weights = sample.weights.as_ref().unwrap();
        let prepared = recipe.sample().graph().forcing(INDEXED).prepare(control).unwrap().with_weights(weights, control).unwrap();
        prop_assert!(prepared.is_prepared());
        check_pairs(&prepared, &sample, Metric::Weights, recipe.seed);
        check_pairs(&prepared, &sample, Metric::Hops, recipe.seed);

        let graph = &recipe.sample().some_graph(Metric::Weights, recipe.seed).with_weights(weights, control).unwrap();
        prop_assert!(graph.edges().map(|edge| edge.weight).eq(weights.iter().copied()));
        check_pairs(graph, &sample, Metric::Weights, recipe.seed);
        let all = reference::bellman_ford(&sample).unwrap();
        let found = distances::eccentricity(graph, &sample.all(), Algorithm::Auto, Metric::Weights, control).unwrap();
        prop_assert!(found.into_iter().zip(reference::eccentricities(&all)).all(|(a, b)| close(a, b)));
        let wiener = all.concat().iter().sum::<f64>() / if sample.directed { 1.0 } else { 2.0 };
        prop_assert!(matches!(distances::wiener_index(graph, Metric::Weights, control).unwrap(), Sum::Real(sum) if close(sum, wiener)));
    }
}

/// Zero cycles everywhere tempt a shortcut to pass a vertex many times.
#[test]
fn paths_are_simple_where_every_weight_is_zero() {
    let sample = Recipe {
        shape: crate::generate::Shape::Roads,
        order: 400,
        directed: false,
        weights: Weights::Whole,
        seed: 1,
    }
    .sample();
    let sample = Sample { weights: Some(vec![0.0; sample.sources.len()]), ..sample };
    check_pairs(&sample.graph().prepare(&Control::default()).unwrap(), &sample, Metric::Weights, 1);
}

#[test]
fn rounded_results_have_the_same_bits_whatever_the_threads_and_the_calls_before() {
    for kind in [Kind::Road, Kind::OneWayRoad, Kind::Social, Kind::SocialAndRoad, Kind::Tree] {
        let whole = Graph::from(kind.graph(1500));
        let tenths: Vec<f64> = whole.edges().map(|edge| edge.weight / 10.0).collect();
        let fresh = || Graph::from(kind.graph(1500)).with_weights(&tenths, &Control::default()).unwrap();
        let results = |graph: &Graph, count: usize, control: &Control| {
            let (sources, mut table, mut pairs) =
                (&scattered(graph, count), vec![0.0; count * 50], vec![0.0; count]);
            let (targets, others) = (&scattered(graph, 50), &scattered(graph, count + 1)[1..]);
            distances::distance_matrix(
                graph,
                Table { sources, targets: Some(targets), rows_in_all: None },
                &mut table,
                control,
            )
            .unwrap();
            distances::distances_between(graph, sources, others, Metric::Weights, &mut pairs, control)
                .unwrap();
            let closeness = centrality::closeness(graph, sources, Metric::Weights, control).unwrap();
            [
                table,
                pairs,
                closeness,
                centrality::harmonic_centrality(graph, sources, Metric::Weights, control).unwrap(),
            ]
        };
        let used = &fresh();
        for (count, control) in
            [700, 3, 10, 20, 40, 100, 700].into_iter().zip(Control::variants().iter().cycle())
        {
            assert!(
                results(used, count, control) == results(&fresh(), count, &Control::default()),
                "{kind:?}, {count}"
            );
        }
    }
}

/// Each pass of the lanes gets only a few steps further along this path, whose ranks are in no order.
#[test]
fn a_graph_that_needs_many_passes_gets_right_distances() {
    let order = 3000;
    let spokes = (1..order).map(|v| (0, v));
    let mut steps: Vec<u32> = (1..order).collect();
    Random(1).shuffle(&mut steps);
    let sample =
        Sample::of(order as usize, false, spokes.chain(steps.windows(2).map(|ends| (ends[0], ends[1]))));
    let weights = sample.sources.iter().map(|&u| if u == 0 { 1e6 + 0.5 } else { 0.5 }).collect();
    let graph = Sample { weights: Some(weights), ..sample }.graph().forcing(Some(Forced {
        method: Choice::Lanes,
        reduces: false,
        transposes: false,
    }));
    let mut row = vec![0.0; order as usize];
    distances::distance_matrix(
        &graph,
        Table { sources: &steps[..1], ..Table::default() },
        &mut row,
        &Control::default(),
    )
    .unwrap();
    assert!(steps.iter().enumerate().all(|(step, &v)| row[v as usize] == step as f64 / 2.0));
}

#[test]
fn graphs_that_fill_in_are_prepared_without_an_index() {
    for kind in [Kind::Social, Kind::Solid, Kind::Expander] {
        let prepared = Graph::from(kind.graph(20_000)).prepare(&Control::default()).unwrap();
        assert!(prepared.is_prepared() && prepared.index_arrays().unwrap()[0].is_empty(), "{kind:?}");
    }
    let prepared = Graph::from(Kind::SocialAndRoad.graph(4000)).prepare(&Control::default()).unwrap();
    assert_eq!(prepared.index_arrays().unwrap()[0].len(), 4 * 2000);
}

/// A tree of over a thousand vertices is customized in two halves.
#[test]
fn paths_on_larger_graphs_are_as_long_as_dijkstras() {
    use crate::generate::Shape::{Islands, Ring, Roads, Sparse, Tree};
    for (seed, &weights) in (0..30).zip(WEIGHTED.iter().cycle()) {
        let shape = [Roads, Roads, Sparse, Tree, Ring, Islands][seed as usize % 6];
        let sample = Recipe { shape, order: 1500, directed: seed % 4 < 2, weights, seed }.sample();
        let (control, random) = (&some_control(seed), &mut Random(seed));
        let graph = &sample.graph().forcing(INDEXED).prepare(control).unwrap();
        for (source, metric) in
            random.vertices(1500, 4).into_iter().zip([Metric::Hops, Metric::Weights].into_iter().cycle())
        {
            let mut row = vec![0.0; 1500];
            distances::distances_from(graph, source, metric, &mut row, control).unwrap();
            let lightest = |ends: &[u32]| {
                let arcs =
                    graph.forward().arcs(ends[0]).filter(|&arc| graph.forward().targets()[arc] == ends[1]);
                arcs.map(|arc| if metric == Metric::Hops { 1.0 } else { graph.forward().weight(arc) })
                    .fold(f64::INFINITY, f64::min)
            };
            for (target, expected) in (0..).zip(row).step_by(7) {
                let route = distances::shortest_path(graph, source, target, metric, control).unwrap();
                assert!(close(route.as_ref().map_or(f64::INFINITY, |route| route.distance), expected));
                let Some(path) = route.map(|route| route.vertices) else { continue };
                assert!(
                    [path[0], path[path.len() - 1]] == [source, target]
                        && close(path.windows(2).map(lightest).sum(), expected)
                );
                assert_eq!(path.iter().collect::<BTreeSet<_>>().len(), path.len());
            }
        }
    }
}

#[test]
fn a_hierarchy_left_in_another_component_does_not_change_a_rounded_table() {
    let sample = Sample::of(1200, false, (0..1200).map(|v| (v, v / 600 * 600 + (v + 1) % 600)));
    let graph =
        &Sample { weights: Some((0..1200).map(|k| f64::from(k) / 100.0 + 0.1).collect()), ..sample }.graph();
    let (sources, control): (&Vec<u32>, _) = (&graph.vertices().collect(), &Control::new(1));
    let targets: &Vec<u32> = &(0..200).step_by(5).chain([603]).collect();
    let table = || {
        let mut cells = vec![0.0; sources.len() * targets.len()];
        distances::distance_matrix(
            graph,
            Table { sources, targets: Some(targets), rows_in_all: None },
            &mut cells,
            control,
        )
        .unwrap();
        cells
    };
    let before = table();
    centrality::harmonic_centrality(graph, sources, Metric::Weights, control).unwrap();
    assert!(table() == before);
}

#[test]
fn a_deep_component_beside_a_larger_shallow_one_uses_its_index() {
    let grid = (0..2500).flat_map(|v| [(v, v + 1), (v, v + 50)]).filter(|&(_, v)| v < 2500);
    let graph = Sample::of(6000, false, grid.chain((2501..6000).map(|leaf| (2500, leaf)))).graph();
    let prepared = graph.prepare(&Control::default()).unwrap();
    let bytes = prepared.byte_length();
    distances::shortest_path(&prepared, 0, 2499, Metric::Hops, &Control::default()).unwrap();
    assert!(
        prepared.byte_length() - bytes < 24 * graph.order(),
        "a search from both ends would have made its tables"
    );
}
