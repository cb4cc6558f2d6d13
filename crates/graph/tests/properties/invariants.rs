//! The Szeged index, the antipodal graph and the intersection array, against their definitions.

use proptest::prelude::*;
use short_digraph_core::distances::{
    IntersectionArray, SzegedMemory, antipodal_graph, intersection_array, szeged_index,
};
use short_digraph_core::{Control, ErrorKind, Metric::Hops};

use crate::generate::{Recipe, Sample, UNWEIGHTED, recipes};
use crate::{reference, seeded, some_control};

fn array_by_definition(sample: &Sample) -> Option<IntersectionArray> {
    let (all, arcs) = (reference::hops(sample), sample.arcs());
    let mut known = std::collections::BTreeMap::new();
    for row in &all {
        let mut counts = vec![(0, 0); sample.order];
        for &(v, w, _) in &arcs {
            counts[v] = (counts[v].0 + u32::from(row[w] > row[v]), counts[v].1 + u32::from(row[w] < row[v]));
        }
        for (d, counts) in row.iter().zip(counts).filter(|(d, _)| d.is_finite()) {
            if *known.entry(*d as usize).or_insert(counts) != counts {
                return None;
            }
        }
    }
    let (mut b, c): (Vec<u32>, Vec<u32>) = known.into_values().unzip();
    b.pop();
    Some(IntersectionArray { b, c: c[1..].to_vec() })
}

fn cube(dimension: u32) -> Vec<(u32, u32)> {
    let upward =
        |v: u32| (0..dimension).filter(move |bit| v >> bit & 1 == 0).map(move |bit| (v, v | 1 << bit));
    (0..1 << dimension).flat_map(upward).collect()
}

#[test]
fn a_hypercube_has_its_known_array_in_every_variant() {
    let graph = Sample::of(1024, false, cube(10)).graph();
    for control in &Control::variants() {
        let expected = IntersectionArray { b: (1..=10).rev().collect(), c: (1..=10).collect() };
        assert_eq!(intersection_array(&graph, control).unwrap(), Some(expected));
    }
}

/// Vertex 0 lies in the cube, so only the other sources can find the fault.
#[test]
fn a_mismatch_far_from_the_first_vertex_is_found() {
    let circulant = (0..128).flat_map(|v| [1, 2, 3, 64].map(|step| (128 + v, 128 + (v + step) % 128)));
    let once = circulant.filter(|&(u, v)| u < v || u - v != 64);
    let sample = Sample::of(256, false, cube(7).into_iter().chain(once));
    for (graph, control) in sample.graphs(Hops).zip(Control::variants().iter().cycle()) {
        assert!(graph.vertices().all(|v| graph.forward().degree(v) == 7));
        assert_eq!(intersection_array(&graph, control).unwrap(), None);
    }
}

#[test]
fn many_small_components_must_all_share_the_array() {
    let cubes = || (0..100).flat_map(|i| cube(3).into_iter().map(move |(u, v)| (8 * i + u, 8 * i + v)));
    let array = |order, more: &[(u32, u32)]| {
        let graph =
            Sample::of(order, false, cubes().chain(more.iter().map(|&(u, v)| (800 + u, 800 + v)))).graph();
        intersection_array(&graph, &some_control(1)).unwrap()
    };
    assert_eq!(array(800, &[]), Some(IntersectionArray { b: vec![3, 2, 1], c: vec![1, 2, 3] }));
    assert_eq!(array(804, &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]), None);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn low_and_high_memory_give_the_szeged_index(recipe in recipes(1..200, UNWEIGHTED), all_arcs: bool) {
        let sample = recipe.sample();
        let all = reference::hops(&sample);
        let nearer = |u: usize, v: usize| all[u].iter().zip(&all[v]).filter(|(a, b)| a < b).count() as u128;
        let counted = sample.edges().filter(|&(u, v, _)| !sample.directed || all_arcs || u < v);
        let index = counted.map(|(u, v, _)| nearer(u, v) * nearer(v, u)).sum();
        let expected = if all.concat().iter().all(|d| d.is_finite()) { Ok(index) } else { Err(ErrorKind::NotConnected) };
        let low = sample.graphs(Hops).map(|graph| (graph, SzegedMemory::Low));
        for (graph, mode) in low.chain([(sample.graph(), SzegedMemory::High)]) {
            let found = szeged_index(&graph, mode, all_arcs, &some_control(recipe.seed));
            prop_assert_eq!(found.map_err(|error| error.kind), expected);
        }
    }

    #[test]
    fn the_antipodal_graph_joins_the_furthest_pairs(recipe in recipes(1..150, UNWEIGHTED)) {
        let sample = Recipe { directed: false, ..recipe }.sample();
        let all = reference::hops(&sample);
        let diameter = all.concat().into_iter().fold(0.0, f64::max);
        let pairs = (0..sample.order).flat_map(|u| (u + 1..sample.order).map(move |v| (u, v)));
        let found = antipodal_graph(&sample.some_graph(Hops, recipe.seed), &some_control(recipe.seed)).unwrap();
        prop_assert_eq!(found.order(), sample.order);
        prop_assert!(pairs.filter(|&(u, v)| all[u][v] == diameter).eq(found.edges().map(|e| (e.source as usize, e.target as usize))));
    }

    /// Circulants are regular, some are distance-regular, and some fall into equal components.
    #[test]
    fn circulants_have_the_array_of_the_definition(sizes in [2..14u32, 0..14u32], steps in 0..128u32, seed: u64) {
        let circulant = |first: u32, n: u32| {
            let pairs = (0..n).flat_map(move |u| (u + 1..n).map(move |v| (u, v)));
            pairs.filter(move |(u, v)| steps >> ((v - u).min(n + u - v) - 1) & 1 == 1).map(move |(u, v)| (first + u, first + v))
        };
        let second = if seed % 3 == 0 { sizes[1] } else { 0 };
        let sample = Sample::of((sizes[0] + second) as usize, false, circulant(0, sizes[0]).chain(circulant(sizes[0], second)));
        prop_assert_eq!(intersection_array(&sample.some_graph(Hops, seed), &some_control(seed / 3)).unwrap(), array_by_definition(&sample));
    }
}
