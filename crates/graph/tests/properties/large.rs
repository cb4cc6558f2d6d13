//! The ways that only large graphs take, against textbook searches: thick levels, rounds and bit sets without a layout.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use short_digraph_core::connectivity::connected_components;
use short_digraph_core::distances::{Table, distance_matrix, distances_distribution};
use short_digraph_core::planner::{Choice, Figure, Output, Request, explain};
use short_digraph_core::search::{self, Tree};
use short_digraph_core::{Control, Direction, EdgeList, Graph, Metric, NONE, ShortDigraph};

use crate::kinds::{Kind, scattered};
use crate::random::Random;

const SHALLOW: [Kind; 4] = [Kind::Social, Kind::Web, Kind::CoreWithTails, Kind::SocialAndRoad];

/// One thread, and two that share even the smallest job.
fn controls() -> Vec<Control> {
    Control::variants().into_iter().rev().take(2).collect()
}

fn hops_from(graph: &ShortDigraph, source: u32) -> Vec<f64> {
    let (mut hops, mut queue) =
        (vec![f64::INFINITY; graph.order()], std::collections::VecDeque::from([source]));
    hops[source as usize] = 0.0;
    while let Some(u) = queue.pop_front() {
        for &v in graph.forward().row(u) {
            if hops[v as usize].is_infinite() {
                hops[v as usize] = hops[u as usize] + 1.0;
                queue.push_back(v);
            }
        }
    }
    hops
}

/// Vertices are settled by distance and then by index, and take a predecessor only for a strict gain.
fn dijkstra_from(graph: &ShortDigraph, source: u32, limit: f64) -> (Vec<f64>, Vec<u32>) {
    let (mut distances, mut before) = (vec![f64::INFINITY; graph.order()], vec![NONE; graph.order()]);
    let (star, mut heap) = (graph.forward(), BinaryHeap::from([Reverse((0, source))]));
    distances[source as usize] = 0.0;
    while let Some(Reverse((bits, u))) = heap.pop() {
        for (arc, &v) in star.arcs(u).zip(star.row(u)) {
            let offered = f64::from_bits(bits) + star.weight(arc);
            if offered < distances[v as usize] && offered <= limit {
                (distances[v as usize], before[v as usize]) = (offered, u);
                heap.push(Reverse((offered.to_bits(), v)));
            }
        }
    }
    (distances, before)
}

fn rebuilt(order: usize, directed: bool, edges: &[(u32, u32)], weights: Option<&[f64]>) -> ShortDigraph {
    let (sources, targets): (Vec<u32>, Vec<u32>) = edges.iter().copied().unzip();
    let list = EdgeList {
        order: Some(order),
        directed,
        sources: &sources,
        targets: &targets,
        weights,
        sorted: false,
    };
    ShortDigraph::from_edges(&list, &Control::default()).unwrap()
}

#[test]
fn thick_levels_give_the_hops_with_and_without_a_reverse_star() {
    for kind in SHALLOW {
        let graph = kind.graph(40_001);
        for (control, source) in controls().iter().cycle().zip([7, 19_000, 40_000, 12]) {
            let mut found = vec![0.0; graph.order()];
            search::distances_from(&graph, source, Metric::Hops, &mut found, control).unwrap();
            assert!(found == hops_from(&graph, source), "{kind:?} from {source}");
            if source == 19_000 {
                graph.reverse(control).unwrap();
            }
        }
    }
}

#[test]
fn rounds_give_the_distances_and_the_predecessors_of_one_step_at_a_time() {
    let weightings: [fn(&mut Random) -> f64; 7] = [
        |random| 1.0 + random.below(1000) as f64,
        |_| 1.0,
        |random| 0.1 * (1 + random.below(4)) as f64,
        |random| random.below(3) as f64,
        |random| [1e-9, 1e12, 1e12, 1e12, 1e12, 3e12][random.below(6)],
        |random| 1.5f64.powi(random.below(60) as i32),
        |random| 1e-3 + random.below(1 << 30) as f64 / 1e9,
    ];
    for (kind, seed) in [Kind::CoreWithTails, Kind::Web].into_iter().zip(0..) {
        let (plain, random) = (kind.graph(50_000), &mut Random(seed));
        let edges: Vec<_> = plain.edges().map(|edge| (edge.source, edge.target)).collect();
        for (turn, weighting) in weightings.iter().enumerate() {
            let weights: Vec<f64> = edges.iter().map(|_| weighting(random)).collect();
            let graph = rebuilt(plain.order(), plain.is_directed(), &edges, Some(&weights));
            // The last vertex ends a tail, where there is one.
            let source = [3, 49_999][turn % 2];
            let whole = dijkstra_from(&graph, source, f64::INFINITY);
            let limit = if turn % 3 == 2 { whole.0[20_000] } else { f64::INFINITY };
            let expected = dijkstra_from(&graph, source, limit);
            for control in &controls() {
                for wants_tree in [true, false] {
                    let (mut distances, mut before) = (vec![0.0; graph.order()], vec![0; graph.order()]);
                    let predecessors = wants_tree.then_some(&mut before[..]);
                    let tree = Tree { distances: &mut distances, predecessors, origins: None };
                    search::dijkstra(&graph, &[source], Direction::Forward, limit, tree, control).unwrap();
                    assert!(
                        distances == expected.0 && (!wants_tree || before == expected.1),
                        "{kind:?}, {turn}"
                    );
                }
            }
        }
    }
}

#[test]
fn threads_join_the_components_that_were_dealt() {
    let cases =
        [(1, false), (5, false), (5, true)].into_iter().flat_map(|case| [(false, case), (true, case)]);
    for (directed, (edges_per_vertex, is_numbered_by_age)) in cases {
        let (order, random) = (30_000, &mut Random(edges_per_vertex as u64));
        let (mut members, mut edges) = (vec![Vec::new(); 40], Vec::new());
        let mut vertices: Vec<u32> = (0..order).collect();
        if !is_numbered_by_age {
            random.shuffle(&mut vertices);
        }
        let lots = if is_numbered_by_age { 1000 } else { 200 };
        for v in vertices {
            let own: &mut Vec<u32> = &mut members[random.below(lots).saturating_sub(lots - 40)];
            own.push(v);
            // Some hang on by one edge, which a digraph lists at one end only.
            for turn in 0..if v % 9 == 0 { 1 } else { edges_per_vertex } {
                let u = own[random.below(own.len() - usize::from(turn == 0 && own.len() > 1))];
                let is_from_older = random.below(if is_numbered_by_age { 8 } else { 2 }) == 0;
                let is_listed = is_numbered_by_age && turn == 0 && v % 9 > 0;
                edges.push(if is_from_older && !is_listed { (u, v) } else { (v, u) });
            }
        }
        members.sort_by_key(|own| own.iter().copied().min());
        let mut expected = vec![0; order as usize];
        (0..).zip(&members).for_each(|(label, own)| own.iter().for_each(|&v| expected[v as usize] = label));
        let graph = rebuilt(order as usize, directed, &edges, None);
        for control in &controls() {
            let found = connected_components(&graph, control).unwrap();
            assert!(found.count == 40 && found.labels == expected);
        }
    }
}

#[test]
fn few_sources_go_without_a_layout_until_they_have_been_many() {
    for kind in [Kind::Web, Kind::CoreWithTails] {
        let graph = Graph::from(kind.graph(66_000));
        let (sources, targets) = (scattered(&graph, 150), scattered(&graph, 300));
        let rows: Vec<_> = sources.iter().map(|&source| hops_from(&graph, source)).collect();
        let mut pairs = Vec::new();
        for &hops in rows.iter().flatten().filter(|hops| hops.is_normal()) {
            pairs.resize(pairs.len().max(hops as usize), 0);
            pairs[hops as usize - 1] += 1;
        }
        let cells: Vec<u32> =
            rows.iter().flat_map(|row| targets.iter().map(|&v| row[v as usize] as u32)).collect();
        let request = Request::new(&graph, &sources, Metric::Hops, Output::Tally(Figure::Pairs));
        let is_bare = || {
            explain(&graph, &request, &Control::new(1)).unwrap().iter().any(|one| one.0 == Choice::BareBitset)
        };
        assert!(is_bare(), "{kind:?}");
        for control in &controls() {
            assert_eq!(distances_distribution(&graph, &sources, control).unwrap().pairs, pairs, "{kind:?}");
            let (table, mut found) = (
                Table { sources: &sources, targets: Some(&targets), rows_in_all: None },
                vec![0; cells.len()],
            );
            distance_matrix(&graph, table, &mut found, control).unwrap();
            assert!(found == cells, "{kind:?}");
        }
        assert!(!(0..8).all(|_| is_bare()), "{kind:?}");
    }
}

#[test]
fn a_long_input_in_road_order_is_sorted_into_its_rows() {
    let (order, random) = (400_000, &mut Random(1));
    let streets = (0..order - 700).flat_map(|u| [(u, u + 700), (u, u + 1)]).filter(|_| random.below(10) < 7);
    let arcs: Vec<_> = streets.flat_map(|(u, v)| [(u, v), (v, u)]).collect();
    let weights: Vec<f64> = (0..arcs.len()).map(|at| at as f64).collect();
    let mut expected: Vec<_> = arcs.iter().zip(0..).map(|(&(u, v), at)| (u, v, at)).collect();
    expected.sort_unstable();
    let graph = rebuilt(order as usize, true, &arcs, Some(&weights));
    assert!(graph.edges().map(|edge| (edge.source, edge.target, edge.weight as u32)).eq(expected));
}
