//! What each method takes, in nanoseconds on one thread of a virtual AMD EPYC.
//!
//! Only the ratios matter. Each formula is fitted to the times beside it, which are per vertex, from real
//! graphs and from those of `npm run bench -- planner` at 12,000 vertices. That suite checks the outcome.

use super::thresholds::is_deep;
use super::{Figure, Output, Request};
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
    median_level: f64,
    /// The vertices and arcs of the whole graph.
    whole: f64,
    /// The cells in a row of the result.
    columns: f64,
    /// The share of the component that a search covers.
    reach: f64,
    pub is_deep: bool,
    /// About how many sources a narrow batch holds.
    lanes_in_a_column: f64,
    /// How many times as many threads plain searches get as the other methods.
    plain_lead: f64,
    directed: bool,
    has_dead_ends: bool,
    request: Request<'a>,
}

/// How much slower a pass in no good order gets as a component outgrows the cache: 1.6× for building
/// the hierarchy of New York, and 2× for recording depths on wing.
fn cache_penalty(vertices: f64) -> f64 {
    1.0 + (vertices / 100_000.0).min(0.8)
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
        let (vertices, arcs, whole) =
            (component.order() as f64, f64::from(component.arcs), graph.work(1) as f64);
        let columns = match request.output {
            Output::Tally(_) | Output::Nearer | Output::Layers => 0,
            Output::Distances(_) | Output::Trees => request.targets().map_or(graph.order(), <[u32]>::len),
        };
        let may_stop_early =
            graph.is_directed() || (request.metric == Metric::Weights && request.targets().is_some());
        Self {
            vertices,
            arcs,
            levels: component.height() as f64,
            median_level: tour.median_level(component) as f64,
            whole,
            columns: columns as f64,
            reach: if may_stop_early { (reach * whole / (vertices + arcs)).min(1.0) } else { 1.0 },
            is_deep: is_deep(tour, component),
            lanes_in_a_column: match request.metric {
                Metric::Hops => 128.0,
                Metric::Weights if graph.require_lengths().is_ok_and(|weights| weights.whole) => 64.0,
                Metric::Weights => 32.0,
            },
            plain_lead: 1.0,
            directed: graph.is_directed(),
            has_dead_ends: tour.has_dead_ends,
            request: *request,
        }
    }

    pub fn with_plain_lead(self, plain_lead: f64) -> Self {
        Self { plain_lead, ..self }
    }

    fn scan(&self, per_vertex: f64, per_arc: f64) -> f64 {
        per_vertex * self.vertices + per_arc * self.arcs
    }

    pub fn arcs_per_vertex(&self) -> f64 {
        self.arcs / self.vertices
    }

    /// Copying a row into place, in a table that is searched from its targets: 0.7 per cell.
    fn copying(&self) -> f64 {
        if self.request.is_transposed { 0.7 * self.columns } else { 0.0 }
    }

    /// One plain search, and its report. By hops: 11 on a grid or a path, 12 on the power grid, 14 to 31
    /// on social graphs, and 10 more for predecessors. By weights: 60 to 90 on roads and 100 to 220 on social graphs.
    pub fn search(&self) -> f64 {
        let search = match self.request.metric {
            Metric::Weights => self.scan(65.0, 5.0),
            Metric::Hops if self.is_deep => self.scan(9.0, 1.0) * cache_penalty(self.vertices / 2.0),
            Metric::Hops => self.scan(15.0, if self.directed { 1.5 } else { 0.4 }),
        };
        let report = match (self.request.output, self.request.metric) {
            (Output::Trees, Metric::Hops) => self.scan(9.0, 0.2),
            (Output::Nearer | Output::Layers, _) => self.scan(0.0, 1.0),
            // Each level takes a division, which on a path is more than the search.
            (Output::Tally(Figure::Reciprocals), Metric::Hops) => 10.0 * self.levels,
            _ => 0.0,
        };
        (80.0 + self.reach * (search + report) + 0.5 * self.columns + self.copying()) / self.plain_lead
    }

    /// One visit of a batch of `len` to every vertex of a deep component: 9 on a grid for wide sets and 4.5
    /// for narrow ones. Dead ends in a digraph make the band give up, which costs 1.3× to 5×, and recording the
    /// depths of all vertices costs 3.3× to 8×.
    pub fn visit(&self, len: usize) -> f64 {
        let visit = if len > NARROW { self.scan(5.0, 1.0) } else { self.scan(2.5, 0.5) };
        let recording = match self.request.output {
            Output::Tally(_) => 1.0,
            Output::Nearer if !self.directed => 1.5,
            _ => 1.5 + 1.5 * (self.columns / self.vertices).min(1.0) * cache_penalty(self.vertices).powi(2),
        };
        let dead_ends = match self.has_dead_ends {
            false => 1.0,
            true if len > NARROW => 3.0,
            true => 1.3,
        };
        // Up to about 4,000 vertices, all the sets fit in the second-level cache.
        let cache = if self.vertices < 4000.0 { 0.75 } else { 1.0 };
        self.reach * recording * visit * dead_ends * cache
    }

    /// A batch of `len` sources within `radius` of one of them, in a deep component. It visits a vertex
    /// once for each level that it is wide, and on average is no wider than most of the component.
    pub fn ball(&self, len: usize, radius: usize) -> f64 {
        let width = (2.0 * radius as f64).min(0.75 * self.levels.max(radius as f64));
        (4.0 + width) * self.visit(len) + self.report_of_batch(len)
    }

    /// A batch of `len` sources in a shallow component: 95 to 270 for wide sets, and 45 to 100 for narrow
    /// ones. Each level that its outlying sources lie on adds a push along all arcs, at 35 to 50.
    pub fn batch(&self, len: usize, outlying_levels: usize) -> f64 {
        let level = if len > NARROW { self.scan(20.0, 0.3) } else { self.scan(9.0, 0.15) };
        let search = (self.median_level + 2.0) * level + outlying_levels as f64 * self.scan(10.0, 4.0);
        let recording = if matches!(self.request.output, Output::Tally(_)) { 1.0 } else { 1.5 };
        self.reach * recording * search + self.report_of_batch(len)
    }

    /// Per cell and lane, used or not: 0.6 for a distance, and 2.5 more for a predecessor.
    fn report_of_batch(&self, len: usize) -> f64 {
        let lanes = if len > NARROW { 512.0 } else { 64.0 };
        let per_lane = match self.request.output {
            Output::Tally(_) => 0.3 * self.levels,
            Output::Distances(_) => 0.6 * self.columns,
            Output::Trees => 3.0 * self.columns,
            Output::Nearer => 0.01 * self.arcs,
            Output::Layers => 0.05 * self.whole,
        };
        1000.0 + lanes * per_lane + len as f64 * self.copying()
    }

    /// The lanes for `count` sources. A batch takes 400 to 900 on social graphs and solid meshes, 2,500 on
    /// facebook unless it is pruned, and up to 3,000 on a flat grid or a road network.
    pub fn lanes(&self, count: usize) -> f64 {
        let passes = if self.is_deep { 4.0 + 0.4 * self.levels.min(150.0) } else { 9.0 };
        let per_cell = if matches!(self.request.output, Output::Trees) { 4.0 } else { 1.2 };
        let batches = (count as f64 / self.lanes_in_a_column).ceil();
        let cells = (count as f64).max(self.lanes_in_a_column / 2.0) * per_cell * self.columns;
        batches * self.scan(20.0, 5.0) * (self.reach.max(0.1) * passes + 1.0)
            + cells
            + count as f64 * self.copying()
    }

    /// A query on a hierarchy: 2 to 15 µs on road networks of 30,000 to a million vertices.
    pub fn query(&self) -> f64 {
        15.0 * self.vertices.sqrt()
    }

    /// The least that any batch takes.
    pub fn cheapest_batch(&self) -> f64 {
        if self.is_deep { self.ball(1, 0) } else { self.batch(1, 0) }
    }

    /// Sweeps of `lanes` in all that visit so many vertices, each lane of a pattern taking `per_lane`.
    /// Closeness from 512 sources takes 250 if they are scattered. If they are near, it takes 215 on
    /// rome99, 107 at 12,000 vertices and 50 on Seattle, as ever fewer vertices have patterns of their own.
    fn wide_sweeps(&self, lanes: f64, visited: f64, per_lane: f64, are_clustered: bool) -> f64 {
        let sweeps = (lanes / LANES as f64).ceil();
        let with_patterns = if are_clustered { (1.5 / sweeps.sqrt()).min(1.0) } else { 1.0 };
        // A graph with few cycles has few links: a tree takes a fifth as long.
        let links = (self.arcs_per_vertex() - 1.6).clamp(0.4, 2.0);
        // One-way streets leave more links that are needed: rome99 takes 1.4 times as long.
        let links = links * if self.directed { 1.4 } else { 1.0 };
        visited * links * (30.0 * sweeps + lanes * with_patterns * per_lane * self.lane_width())
    }

    fn lane_width(&self) -> f64 {
        128.0 / self.lanes_in_a_column
    }

    /// Narrow sweeps: 30 for each column, and 0.4 per cell to transpose.
    fn narrow_sweeps(&self, lanes: f64, visited: f64, columns: f64) -> f64 {
        (lanes / self.lanes_in_a_column).ceil() * 30.0 * visited + 0.4 * lanes.max(32.0) * columns
    }

    /// The sweeps from `count` sources, and whether those of a table should start at its targets.
    pub fn sweeps(&self, count: usize) -> (f64, bool) {
        let count = count as f64;
        let tally = |per_lane| (self.wide_sweeps(count, self.vertices, per_lane, true), false);
        match self.request.output {
            Output::Tally(Figure::Total | Figure::Greatest) => tally(0.4),
            Output::Tally(Figure::Pairs) => tally(1.3),
            Output::Tally(Figure::Reciprocals) => tally(2.2),
            Output::Nearer => tally(0.8),
            Output::Layers => (f64::INFINITY, false),
            // By hops, predecessors that fit a lane take as long as the distances. Others take 4 times as long.
            Output::Trees => {
                let are_narrow = self.request.metric == Metric::Hops && self.columns < 65_536.0;
                let matrices = if are_narrow { 2.0 } else { 5.0 * self.lane_width() };
                (self.narrow_sweeps(count, 2.0 * self.vertices, matrices * self.columns), false)
            }
            // A hierarchy fills the table as it was asked for, without copying.
            Output::Distances(_) if self.request.is_transposed => self.table(self.columns, count),
            Output::Distances(_) => self.table(count, self.columns),
        }
    }

    fn table(&self, rows: f64, columns: f64) -> (f64, bool) {
        // Some vertices have about 10 ancestors each that the others lack.
        let ancestors = |of: f64| self.vertices.min(10.0 * of + 200.0);
        let from_sources = self.narrow_sweeps(rows, ancestors(columns), columns) + 400.0 * rows;
        // Targets in other components need no sweep.
        let swept = columns.min(self.vertices);
        let from_targets =
            self.wide_sweeps(swept, ancestors(rows), 0.15, false) + 400.0 * swept + 0.1 * rows * columns;
        (from_sources.min(from_targets), from_targets < from_sources)
    }

    /// Building a hierarchy with so many links and triangles. With 1 and 0 per vertex, a tree takes 160; a
    /// road network with 4 and 20 takes 400, and a grid with 23 and 900 takes 1,800.
    fn building(&self, links: f64, triangles: f64) -> f64 {
        let sides = if self.directed { 1.3 } else { 1.0 };
        (110.0 * self.vertices + 55.0 * links + 0.7 * triangles) * sides * cache_penalty(self.vertices)
    }

    /// The least that building a hierarchy is likely to take. A tree has 1 link per vertex. Otherwise, at 2 arcs
    /// per vertex there are up to 2, at 2.6 there are 2.5 to 5, and at 4 from 6 to 40.
    pub fn hierarchy(&self) -> f64 {
        let is_tree = !self.directed && self.arcs < 2.0 * self.vertices;
        let links = if is_tree { 1.0 } else { self.arcs_per_vertex().min(4.0).powi(3) / 5.0 };
        self.building(links * self.vertices, 0.0)
    }

    /// The same once it has come to `advance`. The arcs left make 1.4 to 2 times as many links.
    pub fn hierarchy_at(&self, advance: &Advance) -> f64 {
        let degree = advance.arcs_left as f64 / advance.vertices_left.max(1) as f64;
        let links_to_come = advance.arcs_left as f64 * (degree / 3.0).min(1.4);
        self.building(advance.links as f64 + links_to_come, advance.triangles as f64 + links_to_come * degree)
    }

    /// Giving a tree its lengths is a third of building it.
    pub fn customization(&self) -> f64 {
        self.hierarchy() / 3.0
    }
}

/// The layout of the whole graph for batches, with the first touch of their room. By hops it takes 40 on
/// roads and 200 on facebook, and by weights one or two searches more.
pub(super) fn layout(graph: &ShortDigraph, metric: Metric) -> f64 {
    let (per_vertex, per_arc) = if metric == Metric::Hops { (30.0, 4.0) } else { (120.0, 25.0) };
    per_vertex * graph.order() as f64 + per_arc * graph.arc_count() as f64
}

/// A search from both ends that reaches so many vertices.
pub(super) fn pair_search(reached: f64, metric: Metric) -> f64 {
    reached * if metric == Metric::Hops { 25.0 } else { 110.0 }
}

/// The tour, without which no hierarchy can be weighed.
pub(super) fn tour(graph: &ShortDigraph) -> f64 {
    15.0 * graph.order() as f64 + 2.0 * graph.arc_count() as f64
}

/// A digraph's reverse star, in plain searches.
pub(super) const REVERSING_IN_SEARCHES: usize = 3;

/// The cells of a transposed table that are copied in the time that a plain search takes for a vertex.
pub(super) const CELLS_PER_VERTEX_SEARCHED: usize = 16;
