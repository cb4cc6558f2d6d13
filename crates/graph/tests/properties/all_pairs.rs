//! Results from many sources by hops, by every method, against a plain search per source.

use proptest::prelude::*;
use short_digraph_core::distances::{self, Algorithm, Cell, Distribution, Metric::Hops, Sum, Table};
use short_digraph_core::planner::{Choice, Forced};
use short_digraph_core::{Control, ErrorKind, Graph, centrality, planner};

use crate::generate::{Random, Recipe, SHAPES, Sample, UNWEIGHTED, Weights, recipes};
use crate::kinds::{Kind, near};
use crate::reference::{self, Matrix};
use crate::{seeded, some_control};

/// What the reference says of searches from `sources`.
struct Expected {
    sample: Sample,
    sources: Vec<u32>,
    distances: Vec<u32>,
    predecessors: Vec<u32>,
    distribution: Distribution,
    closeness: Vec<f64>,
    harmonic: Vec<f64>,
    eccentricity: Vec<f64>,
}

impl Expected {
    fn new(sample: &Sample, all: &Matrix, sources: Vec<u32>) -> Self {
        let rows: Matrix = sources.iter().map(|&s| all[s as usize].clone()).collect();
        let mut distribution = Distribution { pairs: Vec::new(), unreachable: 0 };
        let distinct: std::collections::BTreeSet<_> = sources.iter().collect();
        for &d in distinct.into_iter().flat_map(|&s| &all[s as usize]).filter(|&&d| d > 0.0) {
            if d.is_infinite() {
                distribution.unreachable += 1;
            } else {
                distribution.pairs.resize(distribution.pairs.len().max(d as usize), 0);
                distribution.pairs[d as usize - 1] += 1;
            }
        }
        let others =
            |row: &Vec<f64>| row.iter().copied().filter(|&d| d > 0.0 && d.is_finite()).collect::<Vec<_>>();
        let closeness = |others: Vec<f64>| match others.len() as f64 {
            0.0 => 0.0,
            r => (r / (sample.order - 1) as f64) * (r / others.iter().sum::<f64>()),
        };
        let arcs = sample.arcs();
        Self {
            sample: sample.clone(),
            distances: rows.iter().flatten().map(|&d| d as u32).collect(),
            predecessors: rows.iter().flat_map(|row| reference::lowest_predecessors(&arcs, row)).collect(),
            distribution,
            closeness: rows.iter().map(others).map(closeness).collect(),
            harmonic: rows.iter().map(|row| others(row).iter().map(|d| 1.0 / d).sum()).collect(),
            eccentricity: reference::eccentricities(&rows),
            sources,
        }
    }

    fn check_matrices<T: Cell>(&self, graph: &Graph, control: &Control) {
        let sources = &self.sources;
        let same = |cells: &[T], expected: &[u32]| {
            cells.iter().zip(expected).all(|(&cell, &value)| cell == T::from_whole(value))
        };
        let (mut cells, mut before) =
            (vec![T::from_whole(7); self.distances.len()], vec![T::from_whole(7); self.distances.len()]);
        distances::predecessor_matrix(graph, sources, &mut before, Some(&mut cells), control).unwrap();
        assert!(same(&cells, &self.distances), "distances beside predecessors");
        assert!(same(&before, &self.predecessors), "predecessors");
        cells.fill(T::from_whole(7));
        distances::distance_matrix(graph, Table { sources, ..Table::default() }, &mut cells, control)
            .unwrap();
        assert!(same(&cells, &self.distances), "distances");
    }

    /// Returns the harmonic centralities, which the reference gives only to rounding.
    fn check_statistics(&self, graph: &Graph, control: &Control) -> Vec<f64> {
        let sources = &self.sources;
        assert_eq!(distances::distances_distribution(graph, sources, control).unwrap(), self.distribution);
        assert_eq!(centrality::closeness(graph, sources, Hops, control).unwrap(), self.closeness);
        assert_eq!(
            distances::eccentricity(graph, sources, Algorithm::Standard, Hops, control).unwrap(),
            self.eccentricity
        );
        let harmonic = centrality::harmonic_centrality(graph, sources, Hops, control).unwrap();
        assert!(harmonic.iter().zip(&self.harmonic).all(|(&a, &b)| reference::close(a, b)));
        harmonic
    }

    /// Checks each way of serving a request, under the control that comes with it.
    fn check_all<'a, T: Cell>(&self, controls: impl Iterator<Item = &'a Control>) {
        let mut harmonic = Vec::new();
        for (graph, control) in self.sample.graphs(Hops).zip(controls) {
            self.check_matrices::<T>(&graph, control);
            harmonic.push(self.check_statistics(&graph, control));
        }
        assert!(harmonic.iter().all(|values| *values == harmonic[0]), "every method gives the same bits");
    }
}

/// One thread changes to wide sets above 64 sources and two above 128; a wide set holds 512.
#[test]
fn every_variant_agrees_on_both_sides_of_each_batch_width() {
    let orders = [1, 2, 31, 33, 63, 64, 65, 127, 128, 129, 511, 512, 513, 1023, 1024, 1025];
    for (i, order) in orders.into_iter().enumerate() {
        for (j, shape) in SHAPES.into_iter().enumerate().filter(|(j, _)| order < 500 || (i + j) % 4 == 0) {
            let seed = (8 * i + j) as u64;
            let sample =
                Recipe { shape, order, directed: (i + j / 2) % 3 == 0, weights: Weights::None, seed }
                    .sample();
            let expected = Expected::new(&sample, &reference::hops(&sample), sample.all());
            expected.check_all::<u16>(Control::variants().iter().cycle().skip(i + j));
        }
    }
}

#[test]
fn a_byte_holds_distances_to_254_and_refuses_more() {
    for (control, sources) in Control::variants().iter().zip([1, 20, 100, 200, 200].into_iter().cycle()) {
        let fill = |order: u32, targets: Option<&[u32]>| -> Vec<_> {
            let table =
                Table { sources: &(0..sources as u32).collect::<Vec<_>>(), targets, rows_in_all: None };
            let on = |graph: Graph| {
                let mut cells = vec![0u8; sources * targets.map_or(order as usize, <[u32]>::len)];
                distances::distance_matrix(&graph, table, &mut cells, control).map(|()| cells)
            };
            Sample::of(order as usize, false, (1..order).map(|v| (v - 1, v))).graphs(Hops).map(on).collect()
        };
        fill(255, None).into_iter().for_each(|cells| assert_eq!(cells.unwrap()[254], 254));
        fill(256, None)
            .into_iter()
            .for_each(|cells| assert_eq!(cells.unwrap_err().kind, ErrorKind::TooLarge));
        for cells in fill(700, Some(&[254, 3])) {
            assert_eq!(cells.unwrap()[..2], [254, 3], "only the cells asked for must fit");
        }
    }
}

/// Past 65,535 vertices, predecessors and then distances need a second group of planes, and wider lanes.
/// The sources are the first vertices of a path that are all joined to its start, so that they share a batch.
#[test]
fn wide_cells_hold_a_long_path() {
    let (order, start) = (66_000u32, 20);
    let expected = |s: u32, v: u32| match v.cmp(&start) {
        _ if v == s => (0, u32::MAX),
        std::cmp::Ordering::Less => (2, start),
        std::cmp::Ordering::Equal => (1, s),
        std::cmp::Ordering::Greater => (1 + v - start, v - 1),
    };
    for graph in Sample::of(order as usize, false, (1..order).map(|v| (v - 1, v.max(start)))).graphs(Hops) {
        let (sources, mut cells): (Vec<u32>, _) =
            ((0..start).collect(), vec![0u32; (start * order) as usize]);
        let mut before = cells.clone();
        distances::predecessor_matrix(&graph, &sources, &mut before, Some(&mut cells), &Control::default())
            .unwrap();
        let pairs = sources.iter().flat_map(|&s| (0..order).map(move |v| expected(s, v)));
        assert!(pairs.eq(cells.into_iter().zip(before)));
    }
}

/// Sixteen bits hold the distances of the first cycle and not those of the second.
#[test]
fn long_cycles_have_the_distances_of_the_formula() {
    for (order, sources) in [(65_535u32, 600), (65_536, 130)] {
        let graph = Sample::of(order as usize, true, (0..order).map(|v| (v, (v + 1) % order))).graph();
        let (sources, control): (Vec<u32>, _) = ((0..sources).collect(), &Control::default());
        let expected = Distribution { pairs: vec![sources.len() as u64; order as usize - 1], unreachable: 0 };
        assert!(distances::distances_distribution(&graph, &sources, control).unwrap() == expected);
        let furthest = distances::eccentricity(&graph, &sources, Algorithm::Standard, Hops, control).unwrap();
        assert!(furthest.iter().all(|&distance| distance == f64::from(order - 1)));
        let harmonic_number = (1..order).rev().map(|d| 1.0 / f64::from(d)).sum();
        let harmonic = centrality::harmonic_centrality(&graph, &sources, Hops, control).unwrap();
        assert!(harmonic.iter().all(|&value| reference::close(value, harmonic_number)));
    }
}

/// A sweep reports a group in parts once it is large, and the flood fetches ahead once its sets outgrow the cache.
#[test]
fn sums_over_large_graphs_agree_with_single_searches() {
    let control = &Control::new(1);
    for (kind, method) in [(Kind::Road, Choice::Hierarchy), (Kind::Social, Choice::Bitset)] {
        let graph = Graph::from(kind.graph(70_000)).forcing(Some(Forced {
            method,
            reduces: false,
            transposes: false,
        }));
        let (sources, mut row) = (near(&graph, 100), vec![0.0; graph.order()]);
        for (&source, closeness) in
            sources.iter().zip(centrality::closeness(&graph, &sources, Hops, control).unwrap())
        {
            distances::distances_from(&graph, source, Hops, &mut row, control).unwrap();
            assert_eq!(closeness, (graph.order() - 1) as f64 / row.iter().sum::<f64>());
        }
    }
}

/// A table that is searched from its targets is made in several blocks once it has over a thousand columns.
#[test]
fn a_large_transposed_table_has_the_distances_of_the_formula() {
    let forced = Forced { method: Choice::Bitset, reduces: false, transposes: true };
    let graph = Sample::of(4096, false, (0..4096).flat_map(|v| (0..12).map(move |bit| (v, v | 1 << bit))))
        .graph()
        .forcing(Some(forced));
    let (sources, targets): (Vec<u32>, Vec<u32>) = (graph.vertices().collect(), (0..2100).rev().collect());
    let (table, mut cells) =
        (Table { sources: &sources, targets: Some(&targets), rows_in_all: None }, vec![0u8; 4096 * 2100]);
    distances::distance_matrix(&graph, table, &mut cells, &Control::default()).unwrap();
    assert!(sources.iter().flat_map(|s| targets.iter().map(move |t| (s ^ t).count_ones() as u8)).eq(cells));
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn chosen_sources_and_targets_agree(recipe in recipes(0..400, UNWEIGHTED), count in 0..700usize) {
        let (sample, control, random) = (recipe.sample(), &some_control(recipe.seed), &mut Random(recipe.seed));
        let all = reference::hops(&sample);
        let count = count >> random.below(6);
        let expected = Expected::new(&sample, &all, random.vertices(sample.order, count));
        expected.check_all::<u32>(std::iter::repeat(control));

        let targets = random.vertices(sample.order, recipe.seed as usize % 90);
        for graph in sample.graphs(Hops) {
            let mut cells = vec![7u16; expected.sources.len() * targets.len()];
            let table = Table { sources: &expected.sources, targets: Some(&targets), rows_in_all: None };
            distances::distance_matrix(&graph, table, &mut cells, control).unwrap();
            let wanted = expected.sources.iter().flat_map(|&s| targets.iter().map(move |&t| (s as usize, t as usize)));
            prop_assert!(wanted.map(|(s, t)| all[s][t] as u16).eq(cells));
        }
    }

    #[test]
    fn sums_agree(recipe in recipes(1..200, UNWEIGHTED)) {
        let (sample, control) = (recipe.sample(), &some_control(recipe.seed));
        let (graph, all) = (sample.some_graph(Hops, recipe.seed), reference::hops(&sample).concat());
        let total = all.iter().sum::<f64>() / if sample.directed { 1.0 } else { 2.0 };
        let wiener = if total.is_finite() { Sum::Exact(total as u128) } else { Sum::Real(total) };
        prop_assert_eq!(distances::wiener_index(&graph, Hops, control).unwrap(), wiener);
        let finite: Vec<f64> = all.into_iter().filter(|&d| d > 0.0 && d.is_finite()).collect();
        let average = distances::average_distance(&graph, Hops, control).unwrap();
        let expected = finite.iter().sum::<f64>() / finite.len() as f64;
        prop_assert!(average == expected || (average.is_nan() && finite.is_empty()));
    }

    #[test]
    fn single_searches_agree(recipe in recipes(1..300, UNWEIGHTED)) {
        let (sample, control, random) = (recipe.sample(), &Control::default(), &mut Random(recipe.seed));
        let (graph, all) = (sample.graph(), reference::hops(&sample));
        for source in random.vertices(sample.order, 4) {
            let mut row = vec![0.0; sample.order];
            distances::distances_from(&graph, source, Hops, &mut row, control).unwrap();
            prop_assert_eq!(&row, &all[source as usize]);
            for target in random.vertices(sample.order, 8) {
                let route = distances::shortest_path(&graph, source, target, Hops, control).unwrap();
                prop_assert_eq!(route.as_ref().map_or(f64::INFINITY, |route| route.distance), row[target as usize]);
                let Some(path) = route.map(|route| route.vertices) else { continue };
                prop_assert_eq!((path[0], path[row[target as usize] as usize], path.len()), (source, target, row[target as usize] as usize + 1));
                prop_assert!(path.windows(2).all(|ends| all[ends[0] as usize][ends[1] as usize] == 1.0));
            }
        }
    }

    #[test]
    fn floyd_warshall_equals_breadth_first_search(recipe in recipes(0..200, UNWEIGHTED)) {
        let sample = recipe.sample();
        let expected = Expected::new(&sample, &reference::hops(&sample), sample.all());
        let (mut cells, mut before) = (vec![7u16; sample.order.pow(2)], vec![7u16; sample.order.pow(2)]);
        distances::floyd_warshall(&sample.graph(), &mut cells, Some(&mut before), &some_control(recipe.seed)).unwrap();
        prop_assert!(expected.distances.iter().map(|&d| d as u16).eq(cells));
        prop_assert!(expected.predecessors.iter().map(|&u| u as u16).eq(before));
    }

    #[test]
    fn the_clustered_order_has_each_vertex_once_on_any_threads(recipe in recipes(0..1500, UNWEIGHTED)) {
        let sample = recipe.sample();
        let mut order = planner::clustered_order(&sample.graph(), &some_control(recipe.seed)).unwrap();
        prop_assert_eq!(&order, &planner::clustered_order(&sample.graph(), &Control::new(1)).unwrap());
        order.sort_unstable();
        prop_assert_eq!(order, sample.all());
    }
}
