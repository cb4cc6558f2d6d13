//! Eccentricity, and its extremes: diameter, radius, center and periphery.
//!
//! The eccentricity of a vertex is its distance to the vertex furthest from it, and is infinite
//! unless it reaches all. Every algorithm here works by hops and by weights.

mod auto;
mod auto_diameter;
mod bounds;
mod dhv;
mod double_sweep;
mod explorer;
mod fringe;
mod furthest;

use auto::Goal;
use bounds::Extreme::{Greatest, Least};
use explorer::Explorer;

use super::Metric;
use crate::methods::reduce::distinct;
use crate::{Control, Direction, Graph, Result, memory, refuse};

/// A way to find eccentricities, a diameter or a radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Exact: prunes with bounds while that pays, and searches from all of the rest at once.
    Auto,
    /// A search from every vertex.
    Standard,
    Bounds,
    Dhv,
    Ifub,
    Difub,
    TwoSweep,
    MultiSweep,
    TwoDSweep,
}

use Algorithm::{Auto, Bounds, Dhv, Difub, Ifub, MultiSweep, Standard, TwoDSweep, TwoSweep};

impl Algorithm {
    /// The name by which users choose it.
    pub fn name(self) -> &'static str {
        match self {
            Auto => "auto",
            Standard => "standard",
            Bounds => "bounds",
            Dhv => "DHV",
            Ifub => "iFUB",
            Difub => "DiFUB",
            TwoSweep => "2sweep",
            MultiSweep => "multi-sweep",
            TwoDSweep => "2Dsweep",
        }
    }

    /// The algorithm with this name.
    pub fn named(name: &str) -> Result<Self> {
        let all = [Auto, Standard, Bounds, Dhv, Ifub, Difub, TwoSweep, MultiSweep, TwoDSweep];
        let Some(found) = all.into_iter().find(|algorithm| algorithm.name() == name) else {
            refuse!(InvalidArgument, "there is no algorithm {name:?}");
        };
        Ok(found)
    }

    /// Refuses this algorithm unless it is among `known` and fits `graph`, listing those that do.
    fn check(self, subject: &str, known: &[Self], graph: &Graph) -> Result<()> {
        let fits = |algorithm: &Self| {
            !graph.is_directed() || matches!(algorithm, Auto | Standard | Difub | TwoDSweep)
        };
        if known.contains(&self) && fits(&self) {
            return Ok(());
        }
        let names = known.iter().filter(|known| fits(known)).map(|known| format!("'{}'", known.name()));
        let (name, names) = (self.name(), names.collect::<Vec<_>>().join(", "));
        if known.contains(&self) {
            refuse!(
                UnsupportedGraph,
                "the algorithm '{name}' needs an undirected graph; for a digraph, {subject} has {names}"
            );
        }
        refuse!(InvalidArgument, "{subject} has no algorithm '{name}'; for this graph it has {names}");
    }
}

/// The eccentricity of each of `vertices`.
pub fn eccentricity(
    graph: &Graph,
    vertices: &[u32],
    algorithm: Algorithm,
    metric: Metric,
    control: &Control,
) -> Result<Vec<f64>> {
    algorithm.check("eccentricity", &[Auto, Standard, Bounds, Dhv], graph)?;
    graph.require_vertices(vertices)?;
    let explorer = &Explorer::new(graph, metric, control)?;
    let mut bounds = match algorithm {
        _ if vertices.is_empty() => return Ok(Vec::new()),
        Standard if explorer.is_exact() || !is_every_vertex(graph, vertices)? => {
            return explorer.eccentricities(vertices, Direction::Forward);
        }
        Standard => every_eccentricity(explorer)?,
        Bounds => bounds::takes_kosters(explorer, vertices)?,
        Dhv => dhv::eccentricities(explorer, vertices)?,
        _ => auto::narrow(explorer, Goal::Values(vertices))?,
    };
    if !explorer.is_exact() && is_every_vertex(graph, vertices)? {
        bounds.settle(explorer, Least)?;
        bounds.settle(explorer, Greatest)?;
    }
    memory::collect(vertices.iter().map(|&v| bounds.upper[v as usize]))
}

fn is_every_vertex(graph: &Graph, vertices: &[u32]) -> Result<bool> {
    Ok(vertices.len() >= graph.order()
        && distinct(graph.order(), vertices.iter().copied())?.len() == graph.order())
}

fn every_eccentricity(explorer: &Explorer<'_>) -> Result<bounds::Bounds> {
    let vertices = memory::collect(explorer.graph.vertices())?;
    bounds::Bounds::known(explorer, explorer.eccentricities(&vertices, Direction::Forward)?)
}

/// The greatest eccentricity, or 0 for the empty graph; from the three double sweeps, a lower bound on it.
/// The first search starts at `source`, or else at a vertex of the highest degree.
pub fn diameter(
    graph: &Graph,
    algorithm: Algorithm,
    source: Option<u32>,
    metric: Metric,
    control: &Control,
) -> Result<f64> {
    algorithm.check(
        "diameter",
        &[Auto, Standard, Ifub, Dhv, Difub, TwoSweep, MultiSweep, TwoDSweep],
        graph,
    )?;
    graph.require_vertices(source.as_slice())?;
    let explorer = &Explorer::new(graph, metric, control)?;
    let Some(source) = source.or_else(|| graph.hub()) else { return Ok(0.0) };
    match algorithm {
        Standard => every_eccentricity(explorer)?.settle(explorer, Greatest),
        Ifub => fringe::ifub(explorer, source),
        Difub => fringe::difub(explorer, source),
        Dhv => dhv::diameter(explorer, source),
        TwoSweep => double_sweep::two_sweep(&mut explorer.new_steady_scan()?, source, Direction::Forward),
        MultiSweep => Ok(double_sweep::multi_sweep(&mut explorer.new_steady_scan()?, source)?.0),
        TwoDSweep => double_sweep::two_d_sweep(&mut explorer.new_steady_scan()?, source),
        _ if explorer.is_exact() => auto_diameter::diameter(explorer, source),
        // Slower, but it rounds as `eccentricity` does.
        _ => auto::narrow(explorer, Goal::Periphery)?.settle(explorer, Greatest),
    }
}

/// The least eccentricity, or 0 for the empty graph.
pub fn radius(graph: &Graph, algorithm: Algorithm, metric: Metric, control: &Control) -> Result<f64> {
    algorithm.check("radius", &[Auto, Standard, Dhv], graph)?;
    let explorer = &Explorer::new(graph, metric, control)?;
    match algorithm {
        _ if graph.order() == 0 => Ok(0.0),
        Standard => every_eccentricity(explorer)?.settle(explorer, Least),
        Dhv => dhv::radius(explorer),
        _ if explorer.is_exact() => Ok(auto::narrow(explorer, Goal::Radius)?.least()),
        _ => auto::narrow(explorer, Goal::Center)?.settle(explorer, Least),
    }
}

/// The vertices of least eccentricity, ascending.
pub fn center(graph: &Graph, metric: Metric, control: &Control) -> Result<Vec<u32>> {
    let explorer = &Explorer::new(graph, metric, control)?;
    let mut bounds = auto::narrow(explorer, Goal::Center)?;
    let radius = bounds.settle(explorer, Least)?;
    memory::gather(graph.vertices().filter(|&v| bounds.upper[v as usize] == radius))
}

/// The vertices of greatest eccentricity, ascending.
pub fn periphery(graph: &Graph, metric: Metric, control: &Control) -> Result<Vec<u32>> {
    Ok(periphery_and_diameter(graph, metric, control)?.0)
}

pub(super) fn periphery_and_diameter(
    graph: &Graph,
    metric: Metric,
    control: &Control,
) -> Result<(Vec<u32>, f64)> {
    let explorer = &Explorer::new(graph, metric, control)?;
    let mut bounds = auto::narrow(explorer, Goal::Periphery)?;
    let diameter = bounds.settle(explorer, Greatest)?;
    Ok((memory::gather(graph.vertices().filter(|&v| bounds.lower[v as usize] == diameter))?, diameter))
}
