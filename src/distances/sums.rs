//! Counts and sums of the distances of all pairs.

use napi_derive::napi;
use short_digraph_core::distances;
use short_digraph_core::{memory, planner, refuse};

use super::{Chosen, Index, Sample, index, metric};
use crate::boundary::{Call, Handle, Indices, IndicesOut, NewArray, NewValues, Outcome, ValuesOut};

/// The pairs at distance 1, 2 and so on, and last those that are unreachable.
#[napi(catch_unwind)]
pub fn distances_distribution(mut call: Call, graph: Handle, sources: Option<Indices>) -> Outcome<NewValues> {
    let sources = Chosen::read(&mut call, sources);
    call.run(sources.work(&graph), move |control| {
        let sources = sources.or_all(&graph)?;
        if sources.len() as u64 * graph.order() as u64 > 1 << 53 {
            refuse!(
                TooLarge,
                "there are more than 2^53 pairs, too many to count exactly; pass `sources` in parts"
            );
        }
        let found = distances::distances_distribution(&graph, &sources, control)?;
        memory::gather(found.pairs.iter().chain([&found.unreachable]).map(|&pairs| pairs as f64))
            .map(NewArray)
    })
}

#[napi(catch_unwind)]
pub fn wiener_index(call: Call, graph: Handle, weighted: bool) -> Outcome<Index> {
    call.run(graph.work(graph.order()), move |control| {
        distances::wiener_index(&graph, metric(weighted), control).map(index)
    })
}

#[napi(catch_unwind)]
pub fn average_distance(call: Call, graph: Handle, weighted: bool, sample: Option<Sample>) -> Outcome<f64> {
    call.run(sample.map_or(graph.work(graph.order()), |sample| sample.work(&graph)), move |control| {
        match sample {
            Some(sample) => {
                distances::average_distance_from(&graph, &sample.draw(&graph)?, metric(weighted), control)
            }
            None => distances::average_distance(&graph, metric(weighted), control),
        }
    })
}

/// Two numbers for each source: the other vertices that it reaches, and the sum of its distances by weights.
#[napi(catch_unwind)]
pub fn weighted_sums(mut call: Call, graph: Handle, sources: Indices, out: ValuesOut) -> Outcome<()> {
    let (sources, mut out) = (call.read(sources), call.fill(out));
    call.run(graph.work(sources.len()), move |control| {
        control.copy(distances::weighted_sums(&graph, &sources, control)?.as_flattened(), &mut out)
    })
}

/// All vertices, so that any long run of them makes a good shard of all-pairs work.
#[napi(catch_unwind)]
pub fn clustered_order(mut call: Call, graph: Handle, out: IndicesOut) -> Outcome<()> {
    let mut out = call.fill(out);
    call.run(graph.work(8), move |control| {
        control.copy(&planner::clustered_order(&graph, control)?, &mut out)
    })
}
