//! What a result asks of the planner.

use super::thresholds::ASSUMED_THREADS;
use crate::{Control, Direction, Metric, Result, ShortDigraph};

/// What a tally works out, which decides how long it takes over each group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// The sum of each source's distances.
    Total,
    /// The greatest of them.
    Greatest,
    /// The sum of their reciprocals.
    Reciprocals,
    /// The pairs at each distance, from all sources together.
    Pairs,
}

/// The kind of report that is wanted.
#[derive(Clone, Copy, Debug)]
pub enum Output<'a> {
    /// How far the vertices lie, but not which they are.
    Tally(Figure),
    /// A row of distances for each source: to these targets, or to every vertex.
    Distances(Option<&'a [u32]>),
    /// A row of predecessors for each source.
    Trees,
    /// For each edge, the sources that are nearer to either end.
    Nearer,
    /// For each vertex, its neighbours that are further from a source, and nearer.
    Layers,
}

#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// They may repeat.
    pub(crate) sources: &'a [u32],
    pub(super) direction: Direction,
    pub(crate) metric: Metric,
    pub(crate) output: Output<'a>,
    /// How many such requests the caller expects to make, which share the cost of whatever is built.
    pub(super) repeats: f64,
    /// A call on only some sources is seldom the last, so its layout and fold stay with the graph.
    pub(super) keeps_tables: bool,
    /// Whether this is the transpose of the table that was asked for.
    pub(super) is_transposed: bool,
}

impl<'a> Request<'a> {
    /// Searches forwards from `sources`, which are vertices of `graph`.
    pub fn new(graph: &ShortDigraph, sources: &'a [u32], metric: Metric, output: Output<'a>) -> Self {
        let keeps_tables = sources.len() < graph.order();
        Self {
            sources,
            direction: Direction::Forward,
            metric,
            output,
            repeats: 1.0,
            keeps_tables,
            is_transposed: false,
        }
    }

    /// [`Self::new`], after refusing vertices that do not exist and weights that cannot be searched by.
    pub(crate) fn checked(
        graph: &ShortDigraph,
        sources: &'a [u32],
        metric: Metric,
        output: Output<'a>,
    ) -> Result<Self> {
        let request = Self::new(graph, sources, metric, output);
        graph.require_vertices(sources)?;
        graph.require_vertices(request.targets().unwrap_or_default())?;
        if metric == Metric::Weights {
            graph.require_lengths()?;
        }
        Ok(request)
    }

    pub(crate) fn in_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// The same request, as one of `repeats` like it.
    pub(crate) fn repeated(self, repeats: f64) -> Self {
        Self { repeats, ..self }
    }

    /// The same request from other sources, such as the anchors of these.
    pub(crate) fn with_sources(self, sources: &'a [u32]) -> Self {
        Self { sources, ..self }
    }

    /// Its own sources, and those of its repeats.
    pub(super) fn expected_sources(&self) -> usize {
        (self.sources.len() as f64 * self.repeats) as usize
    }

    pub(crate) fn targets(&self) -> Option<&'a [u32]> {
        if let Output::Distances(targets) = self.output { targets } else { None }
    }

    /// The threads to plan batches and sweeps for.
    pub(super) fn threads(&self, graph: &ShortDigraph, control: &Control) -> usize {
        if self.is_exact(graph) {
            control.threads_for(graph.work(self.sources.len() / 32))
        } else {
            ASSUMED_THREADS
        }
    }

    /// The threads that plain searches would get. A few dozen sources keep two busy, but make only one batch.
    pub(super) fn plain_threads(&self, graph: &ShortDigraph, control: &Control) -> usize {
        if self.is_exact(graph) {
            control.threads_for(graph.work(self.sources.len()))
        } else {
            ASSUMED_THREADS
        }
    }

    /// Whether every method gives the same bits. If not, the choice may depend on nothing but the graph
    /// and the request: not on the threads, and not on what earlier calls have built.
    pub(crate) fn is_exact(&self, graph: &ShortDigraph) -> bool {
        let has_exact_weights = || graph.require_lengths().is_ok_and(|weights| weights.exact);
        self.metric == Metric::Hops || (matches!(self.output, Output::Distances(_)) && has_exact_weights())
    }
}
