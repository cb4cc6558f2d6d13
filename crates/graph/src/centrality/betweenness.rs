//! Betweenness (Freeman, 1977): over all pairs, the share of their shortest paths that pass a vertex or an edge.
//!
//! That is the load when each pair sends 1. The graph is split at its cut vertices first. Loads are added up in fixed
//! point, so the order in which threads bring them changes no bit.
//!
//! O(nm) by hops, and O(n + m) memory per thread.

use std::sync::{Mutex, PoisonError};

use super::part::{Part, edges_of_arcs};
use super::split::Split;
use crate::methods::flows::Loads;
use crate::planner::{self, Carrier, Demand};
use crate::{Control, Error, ErrorKind, Graph, Metric, Result, memory};

/// The bits after the point. There are fewer than 2⁶⁴ pairs.
const FRACTION_BITS: u32 = 62;

#[inline(always)]
fn fixed(load: f64) -> u128 {
    let fraction = (load - load as u64 as f64) * (1u64 << FRACTION_BITS) as f64;
    (u128::from(load as u64) << FRACTION_BITS) + fraction as i64 as u128
}

/// For each vertex or each edge, the sum over the pairs that start at one of `sources`, which count once each. In an
/// undirected graph it is halved, since a pair has two starts. A pair's own ends count only for edges.
///
/// ```
/// # use short_digraph_core::{Control, EdgeList, Metric, ShortDigraph, centrality::{Carrier, betweenness}};
/// let path = EdgeList { sources: &[0, 1], targets: &[1, 2], ..EdgeList::default() };
/// let graph = ShortDigraph::from_edges(&path, &Control::default()).unwrap().into();
/// let found = betweenness(&graph, &[0, 1, 2], Metric::Hops, Carrier::Vertices, &Control::default());
/// assert_eq!(found.unwrap(), [0.0, 1.0, 0.0]);
/// ```
pub fn betweenness(
    graph: &Graph,
    sources: &[u32],
    metric: Metric,
    carrier: Carrier,
    control: &Control,
) -> Result<Vec<f64>> {
    graph.require_vertices(sources)?;
    if metric == Metric::Weights {
        require_positive(graph)?;
    }
    let Some(open) = graph.without_closed(metric, control)? else {
        return of_open_graph(graph, sources, metric, carrier, control);
    };
    let found = of_open_graph(&graph.adopt(open), sources, metric, carrier, control)?;
    if carrier == Carrier::Vertices {
        return Ok(found);
    }
    let mut all = memory::zeroed(graph.size())?;
    graph
        .edges()
        .filter(|edge| edge.weight.is_finite())
        .zip(found)
        .for_each(|(edge, value)| all[edge.index as usize] = value);
    Ok(all)
}

fn require_positive(graph: &Graph) -> Result<()> {
    if graph.require_lengths()?.lightest > 0.0 {
        return Ok(());
    }
    let edge = graph.edges().find(|edge| edge.weight == 0.0).expect("the lightest weighs 0");
    let message = format!(
        "the edge from {v} to {v} weighs 0, and betweenness needs positive weights; raise it with `withWeights`",
        v = Error::VERTEX
    );
    Err(ErrorKind::UnsupportedGraph.because(message).naming([edge.source, edge.target]))
}

fn of_open_graph(
    graph: &Graph,
    sources: &[u32],
    metric: Metric,
    carrier: Carrier,
    control: &Control,
) -> Result<Vec<f64>> {
    let mut sends = memory::zeroed::<u32>(graph.order())?;
    sources.iter().for_each(|&v| sends[v as usize] = 1);
    let count = sends.iter().sum::<u32>() as usize;
    let mut sums =
        memory::zeroed::<u128>(if carrier == Carrier::Vertices { graph.order() } else { graph.size() })?;
    if planner::splits_into_blocks(graph, count) {
        let split = Split::new(graph, &sends, control)?;
        if carrier == Carrier::Vertices {
            sums.iter_mut()
                .zip(&split.pairs_cut)
                .for_each(|(sum, &pairs)| *sum = u128::from(pairs) << FRACTION_BITS);
        }
        let mut parts = split.parts(graph, metric, carrier, control)?;
        if metric == Metric::Hops && carrier == Carrier::Vertices {
            parts.iter_mut().try_for_each(|part| part.join_twins(control))?;
        }
        let demands = memory::collect(parts.iter().map(Part::demand))?;
        add_loads(&demands, metric, carrier, &mut sums, control, |part, at| {
            parts[part].carriers[at] as usize
        })?;
    } else {
        let demand = Demand { graph, sends: &sends, receives: &memory::filled(graph.order(), 1)? };
        let edges = (carrier == Carrier::Edges).then(|| edges_of_arcs(graph, control)).transpose()?;
        add_loads(&[demand], metric, carrier, &mut sums, control, |_, at| {
            edges.as_ref().map_or(at, |edges| edges[at] as usize)
        })?;
    }
    let unit = (1u64 << (FRACTION_BITS + u32::from(!graph.is_directed()))) as f64;
    memory::collect(sums.iter().map(|&sum| sum as f64 / unit))
}

/// `place` says where in `sums` a vertex or an arc of a demand belongs.
fn add_loads(
    demands: &[Demand<'_>],
    metric: Metric,
    carrier: Carrier,
    sums: &mut [u128],
    control: &Control,
    place: impl Fn(usize, usize) -> usize + Sync,
) -> Result<()> {
    let sums = Mutex::new(sums);
    planner::flows(demands, metric, carrier, control, |demand, loads: &mut Loads| {
        let mut sums = sums.lock().unwrap_or_else(PoisonError::into_inner);
        loads.take().for_each(|(at, load)| sums[place(demand, at)] += fixed(load));
    })
}
