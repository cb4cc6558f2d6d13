//! Routes against a list of all simple paths, and on larger graphs against a copy without what is avoided.

use std::collections::BTreeSet;

use proptest::prelude::*;
use short_digraph_core::planner::{Choice, Forced};
use short_digraph_core::routes::{self, Avoid, Restrictions, Route};
use short_digraph_core::{Control, Direction, Edge, ErrorKind, Graph, Metric};

use crate::generate::{Random, Recipe, Sample, Shape, UNWEIGHTED, WEIGHTED, Weights, recipes};
use crate::reference::{self, close};
use crate::{seeded, some_control};

const INFINITY: f64 = f64::INFINITY;

/// A graph with and without an index, and what the references need to know of it.
struct Case {
    graphs: [Graph; 2],
    metric: Metric,
    /// By index, each with its length by the metric.
    edges: Vec<Edge>,
    random: Random,
    control: Control,
}

impl Case {
    /// A quarter of the cases go by hops, and a third have closed edges.
    fn new(sample: &Sample, seed: u64) -> Self {
        let (mut random, control) = (Random(seed), some_control(seed));
        let metric = if random.below(4) == 0 { Metric::Hops } else { Metric::Weights };
        let (open, closes) = (sample.graph(), random.below(3) == 0);
        let weights: Vec<f64> = open
            .edges()
            .map(|edge| if closes && random.below(8) == 0 { INFINITY } else { edge.weight })
            .collect();
        let plain = open.with_weights(&weights, &control).unwrap();
        let forced = Forced { method: Choice::Hierarchy, reduces: false, transposes: false };
        let prepared =
            open.forcing(Some(forced)).prepare(&control).unwrap().with_weights(&weights, &control).unwrap();
        let length = |edge: Edge| if metric == Metric::Hops { Edge { weight: 1.0, ..edge } } else { edge };
        Self {
            edges: plain.edges().map(length).collect(),
            graphs: [plain, prepared],
            metric,
            random,
            control,
        }
    }

    /// Loops, parallel edges and ties abound.
    fn small(seed: u64) -> Self {
        let random = &mut Random(seed);
        let (order, directed) = (1 + random.below(8), random.below(2) == 0);
        let size = random.below(order * if directed { 5 } else { 3 });
        let weights: &[f64] = [
            &[0.0][..],
            &[0.0, 0.0, 1.0],
            &[0.0, 1.0, 2.0, 3.0],
            &[1.0, 2.0, 50.0],
            &[0.0, 0.1, 0.2, 0.3, 0.7],
        ][random.below(5)];
        let (sources, targets) = (random.vertices(order, size), random.vertices(order, size));
        let weights = Some((0..size).map(|_| weights[random.below(weights.len())]).collect());
        Self::new(&Sample { order, directed, sources, targets, weights }, seed)
    }

    fn order(&self) -> usize {
        self.graphs[0].order()
    }

    fn ends(&mut self) -> [u32; 2] {
        [0; 2].map(|_| self.random.below(self.graphs[0].order()) as u32)
    }

    /// Some vertices and some edges, or none.
    fn obstacles(&mut self) -> [Vec<u32>; 2] {
        let counts = [self.random.below(4) / 2, self.random.below(4)];
        [
            self.random.vertices(self.graphs[0].order(), counts[0]),
            self.random.vertices(self.edges.len(), counts[1]),
        ]
    }

    /// The arcs that are neither avoided nor closed.
    fn arcs(&self, avoid: Avoid<'_>) -> Vec<(usize, usize, f64)> {
        let is_open = |edge: &&Edge| {
            let touches = avoid.vertices.contains(&edge.source) || avoid.vertices.contains(&edge.target);
            edge.weight < INFINITY && !touches && !avoid.edges.contains(&edge.index)
        };
        let ways = if self.graphs[0].is_directed() { 1 } else { 2 };
        let both = |edge: &Edge| {
            let (u, v) = (edge.source as usize, edge.target as usize);
            [(u, v, edge.weight), (v, u, edge.weight)].into_iter().take(ways)
        };
        self.edges.iter().filter(is_open).flat_map(both).collect()
    }

    /// Every sequence of vertices between `ends` without a repeat, shortest first.
    fn simple_paths(&self, [source, target]: [u32; 2], avoid: Avoid<'_>) -> Vec<Route> {
        let (arcs, mut all) = (self.arcs(avoid), Vec::new());
        let mut open = vec![Route { distance: 0.0, vertices: vec![source] }];
        while let Some(route) = open.pop().filter(|_| !avoid.vertices.contains(&source)) {
            let u = *route.vertices.last().unwrap();
            if u == target {
                all.push(route);
                continue;
            }
            for v in (0..self.order() as u32).filter(|v| !route.vertices.contains(v)) {
                let distance = route.distance + step(&arcs, u, v);
                open.extend(
                    (distance < INFINITY)
                        .then(|| Route { distance, vertices: [&route.vertices[..], &[v]].concat() }),
                );
            }
        }
        all.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        all
    }

    /// Asserts that both graphs find a path of the length `expected`, along allowed edges, within just that limit.
    fn assert_shortest(&self, ends: [u32; 2], avoid: Avoid<'_>, expected: f64) {
        for graph in &self.graphs {
            let within = |limit| {
                routes::restricted_path(
                    graph,
                    ends,
                    self.metric,
                    Restrictions { limit, avoid },
                    &self.control,
                )
                .unwrap()
            };
            let found = within(INFINITY);
            assert!(
                close(found.as_ref().map_or(INFINITY, |route| route.distance), expected),
                "{found:?}, not {expected}"
            );
            let Some(route @ Route { distance, vertices }) = &found else { continue };
            assert_eq!([vertices[0], vertices[vertices.len() - 1]], ends);
            assert_eq!(vertices.iter().collect::<BTreeSet<_>>().len(), vertices.len());
            assert!(!vertices.iter().any(|v| avoid.vertices.contains(v)));
            let taken = routes::edges_along(graph, vertices, self.metric, avoid, &self.control).unwrap();
            assert_eq!(taken.len(), vertices.len() - 1);
            for (&index, step) in taken.iter().zip(vertices.windows(2)) {
                let Edge { source, target, .. } = self.edges[index as usize];
                assert!([source, target] == step || (!graph.is_directed() && [target, source] == step));
                assert!(!avoid.edges.contains(&index));
            }
            assert!(close(taken.iter().map(|&index| self.edges[index as usize].weight).sum(), expected));
            assert_eq!(within(*distance).as_ref(), Some(route));
            // The same path can come to a little less, if its weights are added in another order.
            let less = distance.next_down();
            assert!(*distance == 0.0 || within(less).is_none_or(|route| route.distance <= less));
            assert!(*distance == 0.0 || within(distance * (1.0 - 1e-11)).is_none());
        }
    }
}

fn step(arcs: &[(usize, usize, f64)], u: u32, v: u32) -> f64 {
    arcs.iter()
        .filter(|arc| (arc.0, arc.1) == (u as usize, v as usize))
        .map(|arc| arc.2)
        .fold(INFINITY, f64::min)
}

/// The lengths of the `k` shortest paths by Yen's algorithm as it is taught, on copies of the arcs.
fn textbook_yen(
    order: usize,
    arcs: &[(usize, usize, f64)],
    [source, target]: [usize; 2],
    k: usize,
) -> Vec<f64> {
    let shortest = |arcs: &[(usize, usize, f64)], root: &[usize]| {
        let mut best = vec![(INFINITY, Vec::new()); order];
        best[root[root.len() - 1]] = (0.0, root.to_vec());
        while arcs.iter().fold(false, |changed, &(u, v, length)| {
            let gains = best[u].0 + length < best[v].0 && !root.contains(&v);
            if gains {
                best[v] = (best[u].0 + length, [&best[u].1[..], &[v]].concat());
            }
            changed | gains
        }) {}
        Some(best.swap_remove(target).1).filter(|path| !path.is_empty())
    };
    let length = |path: &Vec<usize>| {
        path.windows(2).map(|ends| step(arcs, ends[0] as u32, ends[1] as u32)).sum::<f64>()
    };
    let (mut found, mut candidates) =
        (Vec::<Vec<usize>>::new(), BTreeSet::from_iter(shortest(arcs, &[source])));
    while let Some(path) =
        candidates.iter().min_by(|a, b| length(a).total_cmp(&length(b))).cloned().filter(|_| found.len() < k)
    {
        candidates.remove(&path);
        found.push(path.clone());
        for root in (1..path.len()).map(|len| &path[..len]) {
            let is_taken = |u, v| {
                found
                    .iter()
                    .any(|other| other.starts_with(root) && other[root.len() - 1..].starts_with(&[u, v]))
            };
            let rest: Vec<_> = arcs.iter().copied().filter(|&(u, v, _)| !is_taken(u, v)).collect();
            candidates.extend(shortest(&rest, root));
        }
    }
    found.iter().map(length).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_restricted_path_is_the_first_of_all_simple_paths(seed: u64) {
        let mut case = Case::small(seed);
        for _ in 0..4 {
            let (ends, [vertices, edges]) = (case.ends(), &case.obstacles());
            let avoid = Avoid { vertices, edges };
            case.assert_shortest(ends, avoid, case.simple_paths(ends, avoid).first().map_or(INFINITY, |route| route.distance));
        }
    }

    #[test]
    fn all_shortest_paths_are_the_simple_paths_that_tie(seed: u64) {
        let mut case = Case::small(seed);
        for _ in 0..3 {
            let ends = case.ends();
            let all = case.simple_paths(ends, Avoid::default());
            let mut expected: Vec<&[u32]> = all.iter().filter(|route| close(route.distance, all[0].distance)).map(|route| &route.vertices[..]).collect();
            expected.sort();
            for graph in &case.graphs {
                let at_most = |most: usize| routes::all_shortest_paths(graph, ends, case.metric, most as u64, &case.control);
                let found = at_most(expected.len()).unwrap();
                prop_assert_eq!(found.is_some(), !all.is_empty());
                let Some((distance, paths)) = found else { continue };
                prop_assert!(close(distance, all[0].distance));
                prop_assert_eq!(&paths.iter().collect::<Vec<_>>(), &expected);
                prop_assert_eq!(at_most(expected.len() - 1).unwrap_err().kind, ErrorKind::TooLarge);
            }
        }
    }

    #[test]
    fn the_k_shortest_paths_are_the_first_of_all_simple_paths(seed: u64) {
        let mut case = Case::small(seed);
        for k in [0, 1, 2, 7, usize::MAX] {
            let (ends, [vertices, edges]) = (case.ends(), &case.obstacles());
            let avoid = if seed.is_multiple_of(3) { Avoid { vertices, edges } } else { Avoid::default() };
            let all = case.simple_paths(ends, avoid);
            for graph in &case.graphs {
                let (distances, paths) = routes::k_shortest_paths(graph, ends, k, case.metric, avoid, &case.control).unwrap();
                prop_assert_eq!([distances.len(), paths.iter().collect::<BTreeSet<_>>().len()], [k.min(all.len()); 2]);
                prop_assert!(distances.is_sorted());
                for ((&distance, path), expected) in distances.iter().zip(paths.iter()).zip(&all) {
                    prop_assert!(close(distance, expected.distance));
                    prop_assert!(all.iter().any(|route| route.vertices == path && route.distance == distance));
                }
            }
        }
    }

    #[test]
    fn the_longest_path_and_the_generations_follow_from_all_paths(seed: u64) {
        let random = &mut Random(seed);
        let mut names: Vec<u32> = (0..1 + random.below(7) as u32).collect();
        random.shuffle(&mut names);
        let pairs = random.vertices(names.len(), 24);
        let downhill = pairs.chunks(2).filter(|ends| ends[0] < ends[1]).map(|ends| (names[ends[0] as usize], names[ends[1] as usize]));
        let mut sample = Sample::of(names.len(), true, downhill);
        sample.weights = Some(sample.sources.iter().map(|_| random.below(6) as f64 - 2.0).collect());
        let mut case = Case::new(&sample, seed);
        let all_pairs = || names.iter().flat_map(|&u| names.iter().map(move |&v| [u, v]));

        // The longest path is the shortest by the opposite lengths.
        case.edges.iter_mut().filter(|edge| edge.weight < INFINITY).for_each(|edge| edge.weight *= -1.0);
        let all: Vec<Route> = all_pairs().flat_map(|ends| case.simple_paths(ends, Avoid::default())).collect();
        let longest = routes::longest_path(&case.graphs[0], case.metric, &case.control).unwrap();
        prop_assert!(all.iter().all(|route| -route.distance <= longest.distance));
        prop_assert!(all.iter().any(|route| -route.distance == longest.distance && route.vertices == longest.vertices));

        case.edges.iter_mut().for_each(|edge| edge.weight = 1.0);
        let all: Vec<Route> = all_pairs().flat_map(|ends| case.simple_paths(ends, Avoid::default())).collect();
        let mut expected = vec![Vec::new(); all.iter().map(|route| route.vertices.len()).max().unwrap()];
        for v in sample.all() {
            expected[all.iter().filter(|route| route.vertices.ends_with(&[v])).map(|route| route.vertices.len()).max().unwrap() - 1].push(v);
        }
        let generations = routes::topological_generations(&case.graphs[0], &case.control).unwrap();
        prop_assert_eq!(generations.iter().collect::<Vec<_>>(), expected);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// What is avoided lies on the last path found, so that each query needs a longer way round.
    #[test]
    fn avoiding_is_like_deleting(recipe in recipes(2..400, WEIGHTED)) {
        let mut case = Case::new(&recipe.sample(), recipe.seed);
        let (ends, mut vertices, mut edges) = (case.ends(), Vec::new(), Vec::new());
        for _ in 0..8 {
            let avoid = Avoid { vertices: &vertices, edges: &edges };
            let distances = reference::bellman_ford_from(case.order(), &case.arcs(avoid), ends[0] as usize).unwrap();
            case.assert_shortest(ends, avoid, distances[ends[1] as usize]);
            let found = routes::restricted_path(&case.graphs[1], ends, case.metric, Restrictions { limit: INFINITY, avoid }, &case.control).unwrap();
            let Some(path) = found.map(|route| route.vertices).filter(|path| path.len() > 1) else { break };
            let taken = routes::edges_along(&case.graphs[1], &path, case.metric, avoid, &case.control).unwrap();
            let at = case.random.below(taken.len());
            if at > 0 && case.random.below(3) == 0 { vertices.push(path[at]) } else { edges.push(taken[at]) }
        }
    }

    #[test]
    fn the_k_shortest_paths_are_those_of_the_textbook(recipe in recipes(2..150, WEIGHTED)) {
        // Some shapes have paths so long that the reference takes seconds.
        let order = if matches!(recipe.shape, Shape::Ring | Shape::Lollipop | Shape::Islands) { 2 + recipe.order / 3 } else { recipe.order };
        let mut case = Case::new(&Recipe { order, ..recipe }.sample(), recipe.seed);
        let (ends, arcs) = (case.ends(), case.arcs(Avoid::default()));
        let expected = textbook_yen(order, &arcs, ends.map(|v| v as usize), 8);
        for graph in &case.graphs {
            let (distances, paths) = routes::k_shortest_paths(graph, ends, 8, case.metric, Avoid::default(), &case.control).unwrap();
            prop_assert_eq!([distances.len(), paths.iter().collect::<BTreeSet<_>>().len()], [expected.len(); 2]);
            for (path, &expected) in paths.iter().zip(&expected) {
                prop_assert!(close(path.windows(2).map(|ends| step(&arcs, ends[0], ends[1])).sum(), expected));
                prop_assert_eq!(path.iter().collect::<BTreeSet<_>>().len(), path.len());
            }
        }
    }

    #[test]
    fn the_vertices_within_a_limit_are_those_that_near(recipe in recipes(1..200, WEIGHTED), backward: bool) {
        let mut case = Case::new(&recipe.sample(), recipe.seed);
        let turn = |(u, v, length)| if backward { (v, u, length) } else { (u, v, length) };
        let (order, arcs) = (case.order(), case.arcs(Avoid::default()).into_iter().map(turn).collect::<Vec<_>>());
        for count in 0..4 {
            let sources = case.random.vertices(order, count);
            let rows: Vec<_> = sources.iter().map(|&source| reference::bellman_ford_from(order, &arcs, source as usize).unwrap()).collect();
            let nearest = |v: u32| rows.iter().map(|row| row[v as usize]).fold(INFINITY, f64::min);
            let (limit, direction) = (nearest(case.ends()[0]), if backward { Direction::Backward } else { Direction::Forward });
            let (mut vertices, distances) = routes::vertices_within(&case.graphs[count / 3], &sources, limit, direction, case.metric, &case.control).unwrap();
            prop_assert!(distances.is_sorted() && vertices.iter().map(|&v| nearest(v)).eq(distances));
            vertices.sort_unstable();
            prop_assert_eq!(vertices, (0..order as u32).filter(|&v| nearest(v) <= limit.min(f64::MAX)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn searches_discover_vertices_as_they_are_taught_to(recipe in recipes(1..120, UNWEIGHTED)) {
        fn descend(rows: &[BTreeSet<u32>], u: u32, found: &mut Vec<u32>) {
            if !found.contains(&u) {
                found.push(u);
                rows[u as usize].iter().for_each(|&v| descend(rows, v, found));
            }
        }
        let (sample, control) = (recipe.sample(), &some_control(recipe.seed));
        let (graph, mut rows) = (sample.graph(), vec![BTreeSet::new(); sample.order]);
        sample.arcs().into_iter().for_each(|(u, v, _)| _ = rows[u].insert(v as u32));
        for source in Random(recipe.seed).vertices(sample.order, 3) {
            let (mut by_depth, mut by_breadth, mut head) = (Vec::new(), vec![source], 0);
            descend(&rows, source, &mut by_depth);
            while let Some(&u) = by_breadth.get(head) {
                let new: Vec<u32> = rows[u as usize].iter().copied().filter(|v| !by_breadth.contains(v)).collect();
                by_breadth.extend(new);
                head += 1;
            }
            prop_assert_eq!(routes::depth_first_order(&graph, source, control).unwrap(), by_depth);
            prop_assert_eq!(routes::breadth_first_order(&graph, source, control).unwrap(), by_breadth);
        }
    }

    #[test]
    fn the_distance_graph_joins_the_pairs_at_k_hops(recipe in recipes(0..300, &[Weights::None]), k in 0..7u32) {
        let sample = recipe.sample();
        let graph = routes::distance_graph(&sample.some_graph(Metric::Hops, recipe.seed), k, &some_control(recipe.seed)).unwrap();
        prop_assert_eq!((graph.order(), graph.is_directed()), (sample.order, sample.directed));
        for (u, row) in (0..).zip(reference::bellman_ford(&sample).unwrap()) {
            let expected: Vec<u32> = sample.all().into_iter().filter(|&v| v != u && row[v as usize] == f64::from(k)).collect();
            prop_assert_eq!(graph.forward().row(u), expected);
        }
    }
}
