//! Components, orders and counts, against reachability and the adjacency matrix.

use proptest::prelude::*;
use short_digraph_core::connectivity::*;
use short_digraph_core::{Control, Direction, ErrorKind};

use crate::generate::{Recipe, Sample, UNWEIGHTED, recipes};
use crate::{reference, seeded, some_control};

/// Tarjan's algorithm as it is taught: recursive, with neighbours in index order.
struct Textbook {
    rows: Vec<Vec<usize>>,
    index: Vec<Option<usize>>,
    stack: Vec<usize>,
    labels: Vec<u32>,
    count: u32,
}

impl Textbook {
    fn components(sample: &Sample) -> Components {
        let mut rows = vec![Vec::new(); sample.order];
        sample.arcs().into_iter().for_each(|(u, v, _)| rows[u].push(v));
        rows.iter_mut().for_each(|row| row.sort_unstable());
        let mut search = Self {
            rows,
            index: vec![None; sample.order],
            stack: vec![],
            labels: vec![0; sample.order],
            count: 0,
        };
        for v in 0..sample.order {
            if search.index[v].is_none() {
                search.visit(v);
            }
        }
        Components { count: search.count, labels: search.labels }
    }

    fn visit(&mut self, u: usize) -> usize {
        let own = self.index.iter().flatten().count();
        self.index[u] = Some(own);
        self.stack.push(u);
        let mut low = own;
        for v in self.rows[u].clone() {
            match self.index[v] {
                None => low = low.min(self.visit(v)),
                Some(index) if self.stack.contains(&v) => low = low.min(index),
                Some(_) => {}
            }
        }
        if low == own {
            let start = self.stack.iter().position(|&v| v == u).unwrap();
            self.stack.drain(start..).for_each(|v| self.labels[v] = self.count);
            self.count += 1;
        }
        low
    }
}

/// ρ is the limit of the k-th root of the norm of Aᵏ (Gelfand). Sixty squarings come within rounding of it.
fn radius_by_squaring(sample: &Sample) -> f64 {
    let n = sample.order;
    let mut power = vec![0.0; n * n];
    sample.arcs().into_iter().for_each(|(u, v, _)| power[u * n + v] += 1.0);
    let mut log_radius = 0.0;
    for squarings in 0..60 {
        let norm: f64 = power.iter().sum();
        log_radius += norm.ln() / 2f64.powi(squarings);
        power = (0..n * n)
            .map(|at| (0..n).map(|k| power[at / n * n + k] / norm * power[k * n + at % n] / norm).sum())
            .collect();
    }
    log_radius.exp()
}

/// Along the tail the eigenvector falls by 29 at each step, and passes below 1e-308 within 220.
#[test]
fn the_spectral_radius_survives_an_eigenvector_that_underflows() {
    let clique = (0..30).flat_map(|u| (0..30).filter(move |&v| v != u).map(move |v| (u, v)));
    let detour = (29..630).map(|v| (v, (v + 1) % 630));
    let graph = Sample::of(630, true, clique.chain(detour)).graph();
    // The detour adds about 29^-600.
    let (lower, upper) = spectral_radius(&graph, 1e-12, None, &Control::default()).unwrap();
    assert!(lower <= 29.0 && 29.0 < upper && upper - lower <= 1e-12 * upper);
}

/// Power iteration would need millions of steps on the path, and tens of thousands on the others.
#[test]
fn slow_spectral_radii_are_enclosed_in_few_steps_and_alike_on_any_threads() {
    let of_path = |order: u32| 2.0 * (std::f64::consts::PI / f64::from(order + 1)).cos();
    let path = |order: u32| (1..order).map(|v| (v - 1, v));
    let grid = || {
        (0..9000).flat_map(|v| [(v % 90 > 0).then(|| (v - 1, v)), (v >= 90).then(|| (v - 90, v))]).flatten()
    };
    // A step one way is doubled, which multiplies the radius by √2.
    let uneven = path(12).flat_map(|(u, v)| [(u, v), (u, v), (v, u)]);
    for (sample, radius, steps) in [
        (Sample::of(2000, false, path(2000)), of_path(2000), 1200),
        (Sample::of(9000, false, grid()), of_path(90) + of_path(100), 500),
        (Sample::of(9000, true, grid().flat_map(|(u, v)| [(u, v), (v, u)])), of_path(90) + of_path(100), 500),
        (Sample::of(12, true, uneven), of_path(12) * 2f64.sqrt(), 40),
    ] {
        let found = [0, 1]
            .map(|seed| spectral_radius(&sample.graph(), 1e-10, Some(steps), &some_control(seed)).unwrap());
        let (lower, upper) = found[0];
        assert!(lower <= radius && radius <= upper && upper - lower <= 1e-10 * upper && found[0] == found[1]);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn components_are_those_of_the_textbook(recipe in recipes(0..150, UNWEIGHTED)) {
        let (sample, control) = (recipe.sample(), &Control::default());
        let graph = sample.graph();
        let strong = Textbook::components(&sample);
        prop_assert_eq!(&strongly_connected_components(&graph, control).unwrap(), &strong);
        prop_assert_eq!(connected_components(&graph, control).unwrap(), Textbook::components(&Sample { directed: false, ..sample.clone() }));

        let between = sample.arcs().into_iter().map(|(u, v, _)| (strong.labels[u], strong.labels[v])).filter(|(a, b)| a != b);
        let (condensed, _) = condensation(&graph, control).unwrap();
        prop_assert!(between.collect::<std::collections::BTreeSet<_>>().into_iter().eq(condensed.edges().map(|e| (e.source, e.target))));
    }

    #[test]
    fn reachable_sets_are_the_finite_distances(recipe in recipes(1..150, UNWEIGHTED)) {
        let (sample, control) = (recipe.sample(), &Control::default());
        let (all, u) = (reference::hops(&sample), recipe.seed as usize % sample.order);
        let reached = reachable_from(&sample.graph(), u as u32, Direction::Forward, control).unwrap();
        let mutual = strongly_connected_component_of(&sample.graph(), u as u32, control).unwrap();
        for v in 0..sample.order {
            prop_assert_eq!(reached[v / 32] >> (v % 32) & 1 == 1, all[u][v].is_finite());
            prop_assert_eq!(mutual[v / 32] >> (v % 32) & 1 == 1, all[u][v].is_finite() && all[v][u].is_finite());
        }
    }

    #[test]
    fn a_digraph_has_a_topological_order_or_a_named_cycle(recipe in recipes(0..20, UNWEIGHTED)) {
        let sample = Recipe { directed: true, ..recipe }.sample();
        let graph = sample.graph();
        match topological_order(&graph, &Control::default()) {
            Ok(order) => {
                let place = |v: usize| order.iter().position(|&u| u as usize == v).unwrap();
                prop_assert!((0..sample.order).all(|v| place(v) < sample.order) && sample.edges().all(|(u, v, _)| place(u) < place(v)));
            }
            Err(error) => {
                let cycle = error.vertices;
                prop_assert!(cycle.len() > 1 && cycle.first() == cycle.last() && cycle.windows(2).all(|arc| graph.has_edge(arc[0], arc[1])));
            }
        }
    }

    #[test]
    fn triangles_are_the_adjacent_pairs_of_neighbours(recipe in recipes(0..600, UNWEIGHTED)) {
        let sample = recipe.sample();
        let mut around = vec![std::collections::BTreeSet::new(); sample.order];
        for (u, v, _) in sample.edges().filter(|(u, v, _)| u != v) {
            around[u].insert(v);
            around[v].insert(u);
        }
        let expected = around.iter().map(|own| own.iter().map(|&v| around[v].intersection(own).count() as u64).sum::<u64>() / 2);
        prop_assert!(expected.eq(triangles_count(&sample.graph(), &some_control(recipe.seed)).unwrap()));
    }

    #[test]
    fn the_enclosure_holds_the_spectral_radius_even_when_cut_short(recipe in recipes(2..18, UNWEIGHTED), steps in 1..20u64) {
        let (sample, control) = (recipe.sample(), &some_control(recipe.seed));
        let found = spectral_radius(&sample.graph(), 1e-10, None, control);
        if Textbook::components(&sample).count > 1 {
            prop_assert_eq!(found.unwrap_err().kind, ErrorKind::NotConnected);
            return Ok(());
        }
        let (found, radius) = (found.unwrap(), radius_by_squaring(&sample));
        prop_assert!(found.1 - found.0 <= 1e-10 * found.1);
        let early = spectral_radius(&sample.graph(), 1e-14, Some(steps), control).unwrap_or_else(|error| error.interval.unwrap());
        for (lower, upper) in [found, early] {
            prop_assert!(lower <= radius * (1.0 + 1e-13) && radius * (1.0 - 1e-13) <= upper);
        }
    }
}
