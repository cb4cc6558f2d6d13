//! Every algorithm for eccentricity and its extremes, against the full matrix.

use proptest::prelude::*;
use short_digraph_core::distances::Algorithm::{self, *};
use short_digraph_core::distances::{Metric, center, diameter, eccentricity, periphery, radius};

use crate::generate::{Random, Recipe, UNWEIGHTED, WEIGHTED, Weights, recipes};
use crate::{reference, seeded, some_control};

fn check(recipe: Recipe) {
    let (sample, control, random) = (recipe.sample(), &some_control(recipe.seed), &mut Random(recipe.seed));
    let (metric, all) = match sample.weights {
        None => (Metric::Hops, reference::hops(&sample)),
        Some(_) => (Metric::Weights, reference::bellman_ford(&sample).unwrap()),
    };
    let (graph, expected) = (&sample.some_graph(metric, recipe.seed), reference::eccentricities(&all));
    let least = expected.iter().copied().fold(f64::INFINITY, f64::min);
    let greatest = expected.iter().copied().fold(0.0, f64::max);
    let is_exact = matches!(recipe.weights, Weights::None | Weights::Whole | Weights::Large);
    let agree = |a: f64, b: f64| a == b || (!is_exact && reference::close(a, b));
    let fitting = |both: &[Algorithm], undirected: &[Algorithm]| {
        [both, if sample.directed { &[] } else { undirected }].concat()
    };

    for algorithm in fitting(&[Auto, Standard], &[Bounds, Dhv]) {
        for vertices in [sample.all(), random.vertices(sample.order, 12)] {
            let wanted: Vec<f64> = vertices.iter().map(|&v| expected[v as usize]).collect();
            let found = eccentricity(graph, &vertices, algorithm, metric, control).unwrap();
            assert!(
                found.len() == wanted.len() && found.iter().zip(&wanted).all(|(&a, &b)| agree(a, b)),
                "{algorithm:?}"
            );
        }
    }
    for algorithm in fitting(&[Auto, Standard], &[Dhv]) {
        assert_eq!(radius(graph, algorithm, metric, control).unwrap(), least, "{algorithm:?}");
    }
    let at =
        |value: f64| sample.all().into_iter().filter(|&v| expected[v as usize] == value).collect::<Vec<_>>();
    assert_eq!(center(graph, metric, control).unwrap(), at(least));
    assert_eq!(periphery(graph, metric, control).unwrap(), at(greatest));

    for source in random.vertices(sample.order, 2).into_iter().map(Some).chain([None]) {
        let by = |algorithm| diameter(graph, algorithm, source, metric, control).unwrap();
        for algorithm in fitting(&[Auto, Standard], &[Dhv]) {
            assert_eq!(by(algorithm), greatest, "{algorithm:?}");
        }
        // These may sum the longest path from its other end.
        for algorithm in fitting(&[Difub], &[Ifub]) {
            assert!(reference::close(by(algorithm), greatest), "{algorithm:?}");
        }
        for algorithm in fitting(&[TwoDSweep], &[TwoSweep, MultiSweep]) {
            let bound = by(algorithm);
            assert!(
                bound <= greatest * (1.0 + 1e-12) && 2.0 * bound >= greatest * (1.0 - 1e-12),
                "{algorithm:?}"
            );
        }
        assert!(sample.directed || by(TwoSweep) <= by(MultiSweep));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn all_agree_on_small_graphs(recipe in recipes(1..24, UNWEIGHTED)) {
        check(recipe);
    }

    #[test]
    fn all_agree_by_hops(recipe in recipes(24..300, UNWEIGHTED)) {
        check(recipe);
    }

    #[test]
    fn all_agree_by_weights(recipe in recipes(1..65, WEIGHTED)) {
        check(recipe);
    }
}
