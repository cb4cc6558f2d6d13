//! The constructors. With `trace`, a graph records where its edges stood in the input.

use napi_derive::napi;
use short_digraph_core::structure::{Derived, GraphBuilder};
use short_digraph_core::{Control, EdgeList, ShortDigraph};

use crate::boundary::{Attempt, Built, Call, Indices, NewStream, Outcome, Stream, Weights, attempt};

#[napi(catch_unwind)]
#[allow(clippy::too_many_arguments, reason = "reading an object would double the cost of a small graph")]
pub fn from_edges(
    mut call: Call,
    order: Option<u32>,
    directed: bool,
    sources: Indices,
    targets: Indices,
    weights: Option<Weights>,
    sorted: bool,
    trace: bool,
) -> Outcome<Built> {
    let (sources, targets, weights) = (call.read(sources), call.read(targets), call.read_optional(weights));
    call.run(4 * sources.len() as u64 + u64::from(order.unwrap_or(0)), move |control| {
        let (order, weights) = (order.map(|order| order as usize), weights.as_deref());
        let edges = EdgeList { order, directed, sources: &sources, targets: &targets, weights, sorted };
        Derived::from_edges(&edges, trace, control).map(Built::from)
    })
}

#[napi(catch_unwind)]
pub fn from_csr(
    offsets: Indices,
    indices: Indices,
    weights: Option<Weights>,
    directed: bool,
    trace: bool,
) -> Attempt<Built> {
    attempt(|| {
        let (control, indices) = (&Control::default(), indices.now()?);
        let weights = weights.map(|weights| weights.now()?.into_vec()).transpose()?;
        let targets = short_digraph_core::memory::collect(indices.iter().copied())?;
        let graph = ShortDigraph::from_csr(offsets.now()?.into_vec()?, targets, weights, directed, control)?;
        let origins = trace.then(|| graph.csr_origins(&indices, control)).transpose()?;
        Ok(Derived { graph, origins }.into())
    })
}

/// Begins to collect chunks of edges in native memory.
#[napi(catch_unwind)]
pub fn open_stream(directed: bool, order: Option<u32>) -> NewStream {
    NewStream(GraphBuilder::new(directed, order.map(|order| order as usize)))
}

/// The vertices and the edges so far.
#[napi(catch_unwind)]
pub fn stream_counts(stream: Stream) -> Attempt<Vec<u32>> {
    attempt(|| stream.with(|builder| Ok(vec![builder.order() as u32, builder.size() as u32])))
}

#[napi(catch_unwind)]
pub fn add_to_stream(
    stream: Stream,
    sources: Indices,
    targets: Indices,
    weights: Option<Weights>,
) -> Attempt<()> {
    attempt(|| {
        let weights = weights.map(Weights::now).transpose()?;
        stream.with(|builder| builder.add(&sources.now()?, &targets.now()?, weights.as_deref()))
    })
}

#[napi(catch_unwind)]
pub fn build_stream(stream: Stream, trace: bool) -> Attempt<Built> {
    attempt(|| {
        stream.with(|builder| {
            let control = &Control::default();
            let origins = trace.then(|| builder.edges().origins(control)).transpose()?;
            Ok(Derived { graph: builder.build(control)?, origins }.into())
        })
    })
}

#[napi(catch_unwind)]
pub fn dispose_stream(stream: Stream) {
    stream.dispose();
}
