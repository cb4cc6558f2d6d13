//! What each method takes, in nanoseconds on one thread.

use super::thresholds::is_deep;
use super::{Output, Request};
use crate::connectivity::{Component, Tour};
use crate::methods::bitset::NARROW;
use crate::methods::hierarchy::{Advance, LANES};
use crate::{Metric, ShortDigraph};

/// One request in one component.
#[derive(Clone, Copy)]
pub(super) struct Costs<'a> {
    vertices: f64,
    arcs: f64,
    levels: f64,
    /// The vertices and arcs of the whole graph.
    whole: f64,
    /// The cells in a row of the result.
    columns: f64,
    /// The share of the component that a search covers.
    reach: f64,
    pub is_deep: bool,
    directed: bool,
    metric: Metric,
    output: Output<'a>,
}

impl<'a> Costs<'a> {
    /// `reach` is the share of the whole graph that a search covers.
    pub fn new(
        graph: &ShortDigraph,
        tour: &Tour,
        component: &Component,
        request: &Request<'a>,
        reach: f64,
    ) -> Self {
        let (vertices, arcs) = (component.order() as f64, f64::from(component.arcs));
        let columns = match request.output {
            Output::Tally | Output::Nearer | Output::Layers => 0,
            Output::Distances(_) | Output::Trees => request.targets().map_or(graph.order(), <[u32]>::len),
        };
        let may_stop_early =
            graph.is_directed() || (request.metric == Metric::Weights && request.targets().is_some());
        Self {
            vertices,
            arcs,
            levels: component.height() as f64,
            whole: graph.work(1) as f64,
            columns: columns as f64,
            reach: if may_stop_early {
                (reach * graph.work(1) as f64 / (vertices + arcs)).min(1.0)
            } else {
                1.0
            },
            is_deep: is_deep(tour, component),
            directed: graph.is_directed(),
            metric: request.metric,
            output: request.output,
        }
    }

    fn scan(&self, per_vertex: f64, per_arc: f64) -> f64 {
        per_vertex * self.vertices + per_arc * self.arcs
    }

    /// One plain search, and its report.
    pub fn search(&self) -> f64 {
        let search = match self.metric {
            Metric::Weights => self.scan(40.0, 5.0),
            Metric::Hops if self.is_deep || self.directed => self.scan(5.0, 1.2) + 4.0 * self.levels,
            Metric::Hops => self.scan(8.0, 0.4),
        };
        let report = match (self.output, self.metric) {
            (Output::Trees, Metric::Hops) => self.scan(5.0, 0.5),
            (Output::Nearer | Output::Layers, _) => self.scan(0.0, 0.8),
            _ => 0.0,
        };
        50.0 + self.reach * (search + report) + 0.3 * self.columns
    }

    /// One visit of a batch of `len` to every vertex.
    pub fn visit(&self, len: usize) -> f64 {
        let visit = match (len > NARROW, self.is_deep) {
            (true, true) => self.scan(3.5, 0.5),
            (false, true) => self.scan(2.0, 0.3),
            (true, false) => self.scan(4.0, 0.4),
            (false, false) => self.scan(3.0, 0.3),
        };
        let recording = if matches!(self.output, Output::Tally) { 1.0 } else { 2.0 };
        self.reach * recording * visit
    }

    /// A batch of `len` sources whose distances from a vertex take about `spread` values.
    pub fn batch(&self, len: usize, spread: usize) -> f64 {
        let visits = if self.is_deep { 4.0 + 0.7 * spread as f64 } else { 4.0 + spread as f64 };
        let lanes = if len > NARROW { 512.0 } else { 64.0 };
        let report = match self.output {
            Output::Tally => 0.2 * len as f64 * self.levels,
            Output::Distances(_) => 0.3 * lanes * self.columns,
            Output::Trees => lanes * (0.8 * self.columns + 0.02 * self.arcs),
            Output::Nearer => self.scan(0.0, 0.01 * lanes),
            Output::Layers => 0.05 * lanes * self.whole,
        };
        500.0 + visits.min(len as f64 + 4.0) * self.visit(len) + report
    }

    /// The sweeps from `count` sources, and whether those of a table should start at its targets.
    pub fn sweeps(&self, count: usize) -> (f64, bool) {
        let widening = if self.metric == Metric::Hops { 1.0 } else { 2.0 };
        let wide = |lanes: f64, visited: f64| {
            (lanes / LANES as f64).ceil() * visited * 12.0 + lanes * visited * 0.04 * widening
        };
        let narrow = |visited: f64| (count as f64 * widening / 64.0).ceil() * visited * 20.0;
        // The ancestors of some vertices: about 20 each, until they are most of the tree.
        let ancestors = |of: f64| self.vertices.min(20.0 * of + 200.0);
        let (count, cells) = (count as f64, count as f64 * self.columns);
        match self.output {
            Output::Tally => (wide(count, self.vertices), false),
            Output::Nearer => (2.0 * wide(count, self.vertices), false),
            Output::Layers => (f64::INFINITY, false),
            Output::Trees => (2.0 * narrow(self.vertices) + 0.6 * cells, false),
            Output::Distances(_) => {
                let from_sources = narrow(ancestors(self.columns)) + 0.25 * cells;
                let from_targets = 2.0 * wide(self.columns, ancestors(count)) + 150.0 * self.columns;
                (from_sources.min(from_targets), from_targets < from_sources)
            }
        }
    }

    /// [`hierarchy`] before any vertex has been eliminated.
    pub fn hierarchy(&self) -> f64 {
        hierarchy(
            &Advance {
                vertices_left: self.vertices as usize,
                arcs_left: self.arcs as usize,
                ..Advance::default()
            },
            self.vertices as usize,
        )
    }

    /// Giving a hierarchy that has been built its lengths.
    pub fn customization(&self) -> f64 {
        0.4 * self.hierarchy()
    }

    pub fn arcs_per_vertex(&self) -> f64 {
        self.arcs / self.vertices
    }
}

/// The layout of the whole graph, and each thread's first touch of its sets.
pub(super) fn layout(graph: &ShortDigraph) -> f64 {
    30.0 * graph.order() as f64 + 4.0 * graph.arc_count() as f64
}

/// Building the hierarchy of a component of `order` vertices, in all, as it looks at `advance`.
pub(super) fn hierarchy(advance: &Advance, order: usize) -> f64 {
    let degree = advance.arcs_left as f64 / advance.vertices_left.max(1) as f64;
    let links_to_come = advance.arcs_left as f64;
    let triangles_to_come = links_to_come * degree;
    60.0 * order as f64
        + 25.0 * (advance.links as f64 + links_to_come)
        + 3.0 * (advance.triangles as f64 + triangles_to_come)
}

/// Copying one cell of a table that was searched from its targets.
pub(super) const TRANSPOSING_A_CELL: f64 = 1.0;

/// A digraph's reverse star, in plain searches.
pub(super) const REVERSING_IN_SEARCHES: usize = 3;
