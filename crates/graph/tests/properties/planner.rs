//! The planner's choice on each kind of graph. `npm run bench -- planner` shows that these are the fast ones.

use short_digraph_core::planner::Choice::{self, BareBitset, Bitset, Hierarchy, Lanes, Plain};
use short_digraph_core::planner::{Figure, Output, Request, explain};
use short_digraph_core::{Control, Graph, Metric, centrality};

use crate::generate::Sample;
use crate::kinds::{KINDS, Kind, near, scattered};

const TOTAL: Output = Output::Tally(Figure::Total);

fn choices(graph: &Graph, sources: &[u32], output: Output<'_>) -> Vec<(Choice, usize)> {
    explain(graph, &Request::new(graph, sources, Metric::Hops, output), &Control::new(1)).unwrap()
}

/// The method that gets the most sources.
fn main_choice(graph: &Graph, sources: &[u32], output: Output<'_>) -> Choice {
    choices(graph, sources, output).into_iter().max_by_key(|choice| choice.1).unwrap().0
}

fn all(graph: &Graph) -> Vec<u32> {
    graph.vertices().collect()
}

fn cycle(order: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..order).map(move |v| (v, (v + 1) % order))
}

#[test]
fn a_few_sources_get_plain_searches_and_build_nothing() {
    for kind in KINDS {
        let graph = Graph::from(kind.graph(3000));
        let bytes = graph.byte_length();
        assert_eq!(choices(&graph, &scattered(&graph, 5), TOTAL), [(Plain, 5)], "{kind:?}");
        centrality::closeness(&graph, &[7], Metric::Hops, &Control::default()).unwrap();
        assert_eq!(graph.byte_length(), bytes, "{kind:?}");
    }
}

#[test]
fn all_sources_get_the_method_of_their_kind() {
    for kind in KINDS {
        let graph = Graph::from(kind.graph(20_000));
        let expected: &[Choice] = match kind {
            Kind::Social | Kind::Web | Kind::Expander | Kind::Solid | Kind::CoreWithTails => &[Bitset],
            Kind::SocialAndRoad => &[Hierarchy, Bitset],
            // Either is within a factor of two of the other.
            Kind::Islands | Kind::Grid => continue,
            _ => &[Hierarchy],
        };
        let chosen = choices(&graph, &all(&graph), TOTAL);
        let large: Vec<Choice> =
            chosen.iter().filter(|choice| choice.1 > 2000).map(|choice| choice.0).collect();
        assert_eq!(large, expected, "{kind:?}: {chosen:?}");
    }
}

#[test]
fn every_result_gets_the_hierarchy_on_a_cycle() {
    let figures = [Figure::Total, Figure::Greatest, Figure::Reciprocals, Figure::Pairs].map(Output::Tally);
    for output in figures.into_iter().chain([Output::Distances(None), Output::Trees, Output::Nearer]) {
        let graph = Graph::from(Kind::Cycle.graph(5000));
        assert_eq!(choices(&graph, &all(&graph), output), [(Hierarchy, 5000)], "{output:?}");
    }
}

#[test]
fn on_a_mesh_near_sources_are_batched_and_scattered_ones_are_not() {
    let graph = Graph::from(Kind::Grid.graph(40_000));
    assert_eq!(choices(&graph, &scattered(&graph, 30), TOTAL), [(Plain, 30)]);
    assert_eq!(choices(&graph, &near(&graph, 200), TOTAL), [(Bitset, 200)]);
}

#[test]
fn one_narrow_batch_on_a_social_graph_needs_no_layout_but_a_second_gets_one() {
    let graph = Graph::from(Kind::Social.graph(8000));
    let sources = scattered(&graph, 50);
    assert_eq!([(); 2].map(|()| main_choice(&graph, &sources, TOTAL)), [BareBitset, Bitset]);
}

#[test]
fn an_outlying_source_is_searched_apart() {
    let graph = Graph::from(Kind::CoreWithTails.graph(8000));
    let sources: Vec<u32> = (0..511).chain([7999]).collect();
    assert_eq!(choices(&graph, &sources, TOTAL), [(Bitset, 511), (Plain, 1)]);

    let graph = Graph::from(Kind::Grid.graph(90_000));
    let sources = [near(&graph, 40), vec![89_999]].concat();
    assert_eq!(choices(&graph, &sources, TOTAL), [(Bitset, 40), (Plain, 1)]);
}

#[test]
fn isolated_vertices_hubs_and_long_distances_do_not_bar_the_hierarchy() {
    let leaves = (5000..9000).map(|leaf| (0, leaf));
    for sample in [
        Sample::of(80_000, false, cycle(5000)),
        Sample::of(9000, false, cycle(5000).chain(leaves)),
        Sample::of(70_000, true, cycle(70_000)),
    ] {
        assert_eq!(main_choice(&sample.graph(), &(0..5000).collect::<Vec<_>>(), TOTAL), Hierarchy);
    }
}

#[test]
fn a_table_with_few_targets_is_searched_from_them() {
    for kind in KINDS {
        let graph = Graph::from(kind.graph(3000));
        assert_eq!(
            choices(&graph, &all(&graph), Output::Distances(Some(&[1, 2, 3]))),
            [(Plain, 3)],
            "{kind:?}"
        );
    }
}

#[test]
fn sources_that_reach_little_of_a_large_graph_build_nothing() {
    let graph = Graph::from(Kind::Islands.graph(100_000));
    let bytes = graph.byte_length();
    centrality::closeness(&graph, &near(&graph, 100), Metric::Hops, &Control::default()).unwrap();
    assert_eq!(graph.byte_length(), bytes);
}

#[test]
fn a_hierarchy_that_exists_serves_requests_too_small_to_build_it() {
    let graph = Graph::from(Kind::Road.graph(10_000));
    let some = scattered(&graph, 20);
    assert_eq!(main_choice(&graph, &some, TOTAL), Plain);
    choices(&graph, &all(&graph), TOTAL);
    assert_eq!(main_choice(&graph, &some, TOTAL), Hierarchy);
}

#[test]
fn by_weights_all_sources_get_the_hierarchy_or_the_lanes() {
    for (kind, expected) in [
        (Kind::Social, Lanes),
        (Kind::Web, Lanes),
        (Kind::Solid, Lanes),
        (Kind::Road, Hierarchy),
        (Kind::OneWayRoad, Hierarchy),
        (Kind::Grid, Hierarchy),
        (Kind::Cycle, Hierarchy),
    ] {
        let whole = Graph::from(kind.graph(10_000));
        let tenths: Vec<f64> = whole.edges().map(|edge| edge.weight / 10.0).collect();
        for graph in [whole.with_weights(&tenths, &Control::default()).unwrap(), whole] {
            let chosen = explain(
                &graph,
                &Request::new(&graph, &all(&graph), Metric::Weights, TOTAL),
                &Control::new(1),
            )
            .unwrap();
            assert_eq!(chosen[0].0, expected, "{kind:?}");
        }
    }
}

#[test]
fn a_prepared_graph_serves_the_smallest_table_from_its_index() {
    let graph = Graph::from(Kind::Road.graph(10_000)).prepare(&Control::default()).unwrap();
    for metric in [Metric::Hops, Metric::Weights] {
        let request = Request::new(&graph, &[5], metric, Output::Distances(Some(&[9000, 77])));
        assert_eq!(explain(&graph, &request, &Control::default()).unwrap(), [(Hierarchy, 1)]);
    }
}
