//! How central the vertices and the edges are.

use napi_derive::napi;
use short_digraph_core::centrality::{self, Carrier, Centrality};

use crate::boundary::{Call, Handle, Indices, Outcome, ValuesOut};
use crate::distances::{Chosen, Sample, metric};

/// Closeness or harmonic centrality.
#[napi(catch_unwind)]
pub fn centrality(
    mut call: Call,
    graph: Handle,
    harmonic: bool,
    vertices: Option<Indices>,
    weighted: bool,
    out: ValuesOut,
    sample: Option<Sample>,
) -> Outcome<()> {
    let (vertices, mut out, metric) = (Chosen::read(&mut call, vertices), call.fill(out), metric(weighted));
    call.run(sample.map_or(vertices.work(&graph), |sample| sample.work(&graph)), move |control| {
        let kind = if harmonic { Centrality::Harmonic } else { Centrality::Closeness };
        let values = match sample {
            Some(sample) => centrality::estimate(
                &graph,
                kind,
                vertices.0.as_deref(),
                &sample.draw(&graph)?,
                metric,
                control,
            ),
            None if harmonic => {
                centrality::harmonic_centrality(&graph, &vertices.or_all(&graph)?, metric, control)
            }
            None => centrality::closeness(&graph, &vertices.or_all(&graph)?, metric, control),
        };
        control.copy(&values?, &mut out)
    })
}

/// What betweenness is asked for.
#[napi(object)]
pub struct BetweennessSettings {
    pub of_edges: bool,
    pub weighted: bool,
    /// It stands for the sources.
    pub sample: Option<Sample>,
    /// Every value is divided by this.
    pub divisor: f64,
}

#[napi(catch_unwind)]
pub fn betweenness(
    mut call: Call,
    graph: Handle,
    sources: Option<Indices>,
    settings: BetweennessSettings,
    out: ValuesOut,
) -> Outcome<()> {
    let BetweennessSettings { of_edges, weighted, sample, divisor } = settings;
    let (sources, mut out) = (Chosen::read(&mut call, sources), call.fill(out));
    call.run(sample.map_or(sources.work(&graph), |sample| sample.work(&graph)), move |control| {
        let sources = match sample {
            Some(sample) => sample.draw_spread(&graph, control)?.into(),
            None => sources.or_all(&graph)?,
        };
        let carrier = if of_edges { Carrier::Edges } else { Carrier::Vertices };
        let mut values = centrality::betweenness(&graph, &sources, metric(weighted), carrier, control)?;
        values.iter_mut().for_each(|value| *value /= divisor);
        control.copy(&values, &mut out)
    })
}
