//! Every constructor against the standard library's stable sort.

use proptest::prelude::*;
use short_digraph_core::structure::{Derived, GraphBuilder};
use short_digraph_core::{Control, Direction, EdgeList, ShortDigraph, Star};

use crate::generate::{ANY_WEIGHTS, Random, Recipe, Sample, Shape, Weights, recipes};
use crate::{seeded, some_control};

type Triple = (usize, usize, f64);

fn arcs_of(star: &Star) -> Vec<Triple> {
    let row =
        |u: u32| star.arcs(u).map(move |arc| (u as usize, star.targets()[arc] as usize, star.weight(arc)));
    (0..star.order() as u32).flat_map(row).collect()
}

fn sorted(mut arcs: Vec<Triple>) -> Vec<Triple> {
    arcs.sort_by_key(|&(u, v, _)| (u, v));
    arcs
}

/// `(origin, edge)` in index order.
fn indexed(directed: bool, edges: impl Iterator<Item = (usize, Triple)>) -> Vec<(usize, Triple)> {
    let mut edges: Vec<_> =
        edges.map(|(i, (u, v, w))| (i, if directed || u <= v { (u, v, w) } else { (v, u, w) })).collect();
    edges.sort_by_key(|&(_, (u, v, _))| (u, v));
    edges
}

fn edges_of(graph: &ShortDigraph) -> impl Iterator<Item = Triple> {
    graph.edges().map(|edge| (edge.source as usize, edge.target as usize, edge.weight))
}

fn traced(derived: &Derived) -> Vec<(usize, Triple)> {
    derived.origins.iter().flatten().map(|&origin| origin as usize).zip(edges_of(&derived.graph)).collect()
}

fn check_constructors(sample: &Sample, control: &Control) {
    let built = Derived::from_edges(&sample.list(), true, control).unwrap();
    let (graph, expected) = (&built.graph, sorted(sample.arcs()));
    assert!(arcs_of(graph.forward()) == expected && graph.size() == sample.sources.len());
    assert!(
        arcs_of(graph.reverse(control).unwrap())
            == sorted(expected.iter().map(|&(u, v, w)| (v, u, w)).collect())
    );
    assert!(traced(&built) == indexed(sample.directed, sample.edges().enumerate()));

    let mut builder = GraphBuilder::new(sample.directed, Some(sample.order));
    let chunk = 1 + sample.sources.len() / 3;
    for (i, (sources, targets)) in sample.sources.chunks(chunk).zip(sample.targets.chunks(chunk)).enumerate()
    {
        builder
            .add(sources, targets, sample.weights.as_ref().map(|w| &w[i * chunk..][..sources.len()]))
            .unwrap();
    }
    assert!(arcs_of(builder.build(control).unwrap().forward()) == expected);

    // Rows in the order of the input, which is not sorted by target.
    let mut by_source = sample.arcs();
    by_source.sort_by_key(|&(u, _, _)| u);
    let (sources, targets): (Vec<u32>, Vec<u32>) =
        by_source.iter().map(|&(u, v, _)| (u as u32, v as u32)).unzip();
    let weights: Vec<f64> = by_source.iter().map(|&(_, _, weight)| weight).collect();
    let presorted = EdgeList {
        directed: true,
        sources: &sources,
        targets: &targets,
        weights: Some(&weights),
        sorted: true,
        ..sample.list()
    };
    assert!(arcs_of(ShortDigraph::from_edges(&presorted, control).unwrap().forward()) == expected);
    let offsets = graph.forward().offsets().to_vec();
    let adopted =
        ShortDigraph::from_csr(offsets, targets.clone(), Some(weights), sample.directed, control).unwrap();
    assert!(arcs_of(adopted.forward()) == expected && adopted.size() == graph.size());
    let listed = by_source.into_iter().filter(|&(u, v, _)| sample.directed || u <= v).enumerate();
    let origins = Some(adopted.csr_origins(&targets, control).unwrap());
    assert!(traced(&Derived { graph: adopted, origins }) == indexed(true, listed));
}

/// Each length has its way of being sorted. The weights tell parallel arcs apart.
#[test]
fn rows_of_every_short_length_are_sorted_stably() {
    for (seed, control) in (0..).zip(Control::variants()) {
        for targets in [3, 80] {
            let random = &mut Random(seed);
            let sources = (0..80).flat_map(|u| std::iter::repeat_n(u, u.min(79 - u) as usize));
            let sample = Sample::of(80, true, sources.map(|u| (u, random.below(targets) as u32)));
            let weights = Some((0..sample.sources.len()).map(|edge| edge as f64).collect());
            check_constructors(&sample, &control);
            check_constructors(&Sample { weights, ..sample }, &control);
        }
    }
}

/// Large enough for several buckets, slices and blocks.
#[test]
fn large_inputs_are_sorted_like_small_ones() {
    for (seed, shape, order, directed, weights) in [
        (1, Shape::Dense, 160_000, true, Weights::Whole),
        (2, Shape::Roads, 70_000, false, Weights::Tenths),
        (3, Shape::Dense, 6_000, false, Weights::None),
    ] {
        check_constructors(&Recipe { shape, order, directed, weights, seed }.sample(), &some_control(seed));
    }
    // Roughly in order, with repeats and a few strays, so that buckets read from the input.
    for directed in [true, false] {
        let near =
            |i: u32| (i / 3, if i % 5000 == 7 { i * 31 % 100_000 } else { (i / 3 + i % 7 * 200) % 100_000 });
        let edges = (0..300_000).map(near).flat_map(|(u, v)| [(u, v), (v, u)]);
        let weights = Some((0..600_000).map(f64::from).collect());
        check_constructors(&Sample { weights, ..Sample::of(100_000, directed, edges) }, &some_control(1));
    }
    let star = Sample::of(200_000, false, (0..90_000).map(|v| (v * 7919 % 1000, 150_000)));
    check_constructors(
        &Sample { weights: Some((0..90_000).map(f64::from).collect()), ..star },
        &some_control(1),
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_constructor_sorts_stably(recipe in recipes(0..80, ANY_WEIGHTS)) {
        check_constructors(&recipe.sample(), &some_control(recipe.seed));
    }

    #[test]
    fn an_undirected_star_must_be_symmetric(recipe in recipes(2..40, ANY_WEIGHTS)) {
        let graph = Recipe { directed: true, ..recipe }.sample().graph();
        let star = graph.forward();
        let symmetric = arcs_of(star) == sorted(arcs_of(star).into_iter().map(|(u, v, w)| (v, u, w)).collect());
        let (offsets, targets, weights) = (star.offsets().to_vec(), star.targets().to_vec(), star.weights().map(<[f64]>::to_vec));
        prop_assert_eq!(ShortDigraph::from_csr(offsets, targets, weights, false, &Control::default()).is_ok(), symmetric);
    }

    #[test]
    fn edges_are_found_by_index_and_by_their_ends(recipe in recipes(1..30, ANY_WEIGHTS)) {
        let graph = recipe.sample().graph();
        let all: Vec<_> = graph.edges().collect();
        for (i, _) in (0..).zip(&all) {
            prop_assert!(graph.edges_from(i).unwrap().eq(all[i as usize..].iter().copied()));
        }
        let between = |u: u32, v: u32| {
            let joins = move |ends: (u32, u32)| ends == (u, v) || (!recipe.directed && ends == (v, u));
            all.iter().filter(move |edge| joins((edge.source, edge.target))).map(|edge| (edge.index, edge.weight))
        };
        for u in graph.vertices() {
            let seen = |direction| graph.edges_of(u, direction, &Control::default()).unwrap().into_iter().map(|e| (e.index, e.weight));
            prop_assert!(seen(Direction::Forward).eq(graph.vertices().flat_map(|v| between(u, v))));
            prop_assert!(seen(Direction::Backward).eq(graph.vertices().flat_map(|v| between(v, u))));
            prop_assert!(graph.vertices().all(|v| graph.find_edge(u, v).unwrap() == between(u, v).next().map(|edge| edge.0)));
        }
    }

    #[test]
    fn derived_graphs_say_where_each_edge_came_from(recipe in recipes(1..40, ANY_WEIGHTS)) {
        let (graph, control, directed) = (recipe.sample().graph(), &Control::default(), recipe.directed);
        let old = || edges_of(&graph).enumerate();
        let reversed = old().map(|(i, (u, v, w))| (i, (v, u, w)));
        prop_assert_eq!(traced(&graph.reversed(true, control).unwrap()), indexed(directed, reversed));

        let beats = |(i, a): (usize, Triple), (j, b): (usize, Triple)| (a.0, a.1) == (b.0, b.1) && (a.2, i) < (b.2, j);
        let lightest = old().filter(|&edge| edge.1.0 != edge.1.1 && !old().any(|other| beats(other, edge)));
        prop_assert_eq!(traced(&graph.simplified(true, control).unwrap()), indexed(directed, lightest));

        let mut kept: Vec<u32> = graph.vertices().collect();
        Random(recipe.seed).shuffle(&mut kept);
        kept.truncate(recipe.order * 2 / 3);
        let place = |v: usize| kept.iter().position(|&k| k as usize == v);
        let inside = old().filter_map(|(i, (u, v, w))| Some((i, (place(u)?, place(v)?, w))));
        prop_assert_eq!(traced(&graph.subgraph(&kept, true, control).unwrap()), indexed(directed, inside));

        let more = Recipe { order: recipe.order + 3, seed: recipe.seed / 2, ..recipe }.sample();
        let merged = graph.with_edges(&more.list(), true, control).unwrap();
        prop_assert_eq!(traced(&merged), indexed(directed, edges_of(&graph).chain(more.edges()).enumerate()));
    }
}

/// So few vertices are renamed through a sorted list, and not through a table of all.
#[test]
fn a_small_subgraph_of_a_large_graph_has_its_edges() {
    for directed in [false, true] {
        let graph = crate::generate::Sample::of(5000, directed, (1..5000).map(|v| (v - 1, v))).graph();
        let part = graph.subgraph(&[4001, 7, 4000, 4002], true, &Control::default()).unwrap();
        let edges: Vec<_> =
            part.graph.edges().map(|edge| (edge.source, edge.target)).zip(part.origins.unwrap()).collect();
        assert_eq!(
            edges,
            if directed { [((0, 3), 4001), ((2, 0), 4000)] } else { [((0, 2), 4000), ((0, 3), 4001)] }
        );
    }
}
