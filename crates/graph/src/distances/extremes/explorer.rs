//! The two kinds of search that the algorithms are made of, by hops or by weights: a *scan* from
//! one vertex, which gives every distance, and searches from many, which give only eccentricities.

use std::ops::Deref;

use super::furthest;
use crate::planner::{Figure, Output, Patience, Request, Rest};
use crate::search::Search;
use crate::{Control, Direction, Graph, Metric, Result};

/// The last search from one vertex.
pub(super) struct Scan<'a> {
    graph: &'a Graph,
    control: &'a Control,
    search: Search,
    pub direction: Direction,
}

impl Deref for Scan<'_> {
    type Target = Search;

    #[inline(always)]
    fn deref(&self) -> &Search {
        &self.search
    }
}

impl Scan<'_> {
    /// Searches from `source`, and returns its eccentricity in that direction.
    pub fn run(&mut self, source: u32, direction: Direction) -> Result<f64> {
        self.control.check()?;
        self.control.plan(1);
        self.direction = direction;
        self.search.run(self.graph, direction, source, self.control)?;
        self.control.advance(1);
        Ok(self.eccentricity())
    }

    pub fn source(&self) -> u32 {
        self.visited()[0]
    }

    pub fn furthest(&self) -> u32 {
        self.visited()[self.visited().len() - 1]
    }

    pub fn eccentricity(&self) -> f64 {
        if self.visited().len() < self.graph.order() { f64::INFINITY } else { self.distance(self.furthest()) }
    }

    /// The vertex halfway along a shortest path to the furthest one. The graph is undirected.
    pub fn middle(&self) -> u32 {
        let before = |&v: &u32| match &self.search {
            _ if v == self.source() => None,
            Search::Hops(bfs) => {
                let row = self.graph.forward().row(v).iter().copied();
                let nearer = row.filter(|&u| bfs.depths[u as usize] < bfs.depths[v as usize]);
                nearer.max_by_key(|&u| self.graph.forward().degree(u))
            }
            Search::Weights(dijkstra) => Some(dijkstra.predecessors[v as usize]),
        };
        let half = self.distance(self.furthest()) / 2.0;
        let mut path = std::iter::successors(Some(self.furthest()), before);
        path.find(|&v| self.distance(v) <= half).unwrap_or(self.source())
    }
}

pub(super) struct Explorer<'a> {
    pub graph: &'a Graph,
    pub control: &'a Control,
    pub metric: Metric,
    /// A sure bound on the relative rounding error of a few distances added up; 0 if there is none.
    pub slack: f64,
    /// Figures that differ by this share or less count as equal; 0 if nothing is rounded.
    pub tolerance: f64,
}

impl<'a> Explorer<'a> {
    pub fn new(graph: &'a Graph, metric: Metric, control: &'a Control) -> Result<Self> {
        /// Well above what rounding usually comes to, and well within the 1e-12 that is promised.
        const TOLERANCE: f64 = 2e-13;
        let exact = metric == Metric::Hops || graph.require_lengths()?.exact;
        let slack = if exact { 0.0 } else { 2.0 * (graph.order() + 2) as f64 * f64::EPSILON };
        Ok(Self { graph, control, metric, slack, tolerance: if exact { 0.0 } else { TOLERANCE } })
    }

    pub fn is_exact(&self) -> bool {
        self.slack == 0.0
    }

    pub fn new_scan(&self) -> Result<Scan<'a>> {
        let search = Search::new(self.graph, self.metric)?;
        Ok(Scan { graph: self.graph, control: self.control, search, direction: Direction::Forward })
    }

    /// A scan for a bound, which depends on which of the furthest vertices is taken. That does not change between releases.
    pub fn new_steady_scan(&self) -> Result<Scan<'a>> {
        let mut scan = self.new_scan()?;
        if let Search::Hops(bfs) = &mut scan.search {
            bfs.keeps_order = true;
        }
        Ok(scan)
    }

    /// Runs two scans side by side.
    pub fn scan_pair(&self, scans: &mut [Scan<'a>; 2], starts: [(u32, Direction); 2]) -> Result<()> {
        let tasks = scans.iter_mut().zip(starts);
        self.control.each(self.graph.work(2), tasks, |(scan, (source, direction))| {
            scan.run(source, direction).map(drop)
        })
    }

    /// Whether another pair of scans would pay, with `rest` still in doubt.
    pub fn goes_on(
        &self,
        patience: &mut Patience,
        rest: Rest<impl FnOnce() -> Result<Vec<u32>>>,
    ) -> Result<bool> {
        patience.lasts(self.graph, self.metric, rest, self.control)
    }

    /// The eccentricity of each of `sources`, on all threads.
    pub fn eccentricities(&self, sources: &[u32], direction: Direction) -> Result<Vec<f64>> {
        let request = Request::new(self.graph, sources, self.metric, Output::Tally(Figure::Greatest));
        furthest::eccentricities(self.graph, &request.in_direction(direction), self.control)
    }
}
