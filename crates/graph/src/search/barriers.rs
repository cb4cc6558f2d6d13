//! The vertices and edges that one query may not use, and the arcs that are left to it.
//!
//! The graph is not copied. A byte per vertex says whether an arc into it needs a closer look, and only
//! the bytes that were set are wiped. Avoiding b things takes O(b log n).

use crate::runtime::ByteLength;
use crate::{Control, Direction, Metric, Result, ShortDigraph, Star, memory};

/// What a query may not use. Either list may hold repeats.
#[derive(Clone, Copy, Debug, Default)]
pub struct Avoid<'a> {
    pub vertices: &'a [u32],
    /// Edge indices. An undirected edge is barred both ways.
    pub edges: &'a [u32],
}

impl Avoid<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.vertices.is_empty() && self.edges.is_empty()
    }
}

const BARRED: u8 = 1;
const ENDS_A_BARRED_EDGE: u8 = 2;

/// An [`Avoid`] in a form that a search can ask about each arc. The next query can use its room again.
pub(crate) struct Barriers {
    flags: Vec<u8>,
    flagged: Vec<u32>,
    /// The source and target of each barred arc, and how many arcs between those come before it. Sorted.
    arcs: Vec<[u32; 3]>,
}

pub(crate) static NO_BARRIERS: Barriers =
    Barriers { flags: Vec::new(), flagged: Vec::new(), arcs: Vec::new() };

impl Barriers {
    pub fn new(order: usize) -> Result<Self> {
        Ok(Self { flags: memory::zeroed(order)?, flagged: Vec::new(), arcs: Vec::new() })
    }

    /// Bars what `avoid` names, and nothing else.
    pub fn set(&mut self, graph: &ShortDigraph, avoid: Avoid<'_>, control: &Control) -> Result<()> {
        graph.require_vertices(avoid.vertices)?;
        self.flagged.drain(..).for_each(|v| self.flags[v as usize] = 0);
        self.arcs.clear();
        avoid.vertices.iter().try_for_each(|&v| self.flag(v, BARRED))?;
        for (step, &index) in avoid.edges.iter().enumerate() {
            control.check_at(step)?;
            let edge = graph.edges_from(index)?.next().expect("the index is that of an edge");
            let (u, v) = (edge.source, edge.target);
            let rank = index - graph.find_edge(u, v)?.expect("there is such an edge");
            [u, v].into_iter().try_for_each(|end| self.flag(end, ENDS_A_BARRED_EDGE))?;
            memory::push(&mut self.arcs, [u, v, rank])?;
            if !graph.is_directed() {
                memory::push(&mut self.arcs, [v, u, rank])?;
            }
        }
        self.arcs.sort_unstable();
        Ok(())
    }

    fn flag(&mut self, v: u32, flag: u8) -> Result<()> {
        if self.flags[v as usize] == 0 {
            memory::push(&mut self.flagged, v)?;
        }
        self.flags[v as usize] |= flag;
        Ok(())
    }

    #[inline(always)]
    fn flags_of(&self, v: u32) -> u8 {
        self.flags.get(v as usize).copied().unwrap_or(0)
    }

    pub fn bars(&self, v: u32) -> bool {
        self.flags_of(v) & BARRED != 0
    }
}

impl ByteLength for Barriers {
    fn byte_length(&self) -> usize {
        self.flags.len()
    }
}

/// The arcs that a search in one direction may take, with their lengths: those neither barred nor closed.
#[derive(Clone, Copy)]
pub(crate) struct OpenArcs<'a> {
    pub star: &'a Star,
    pub direction: Direction,
    /// Absent in a search by hops.
    weights: Option<&'a [f64]>,
    barriers: &'a Barriers,
    /// The length of a typical arc.
    pub typical: f64,
    /// Whether every sum of lengths along a path is free of rounding.
    pub is_exact: bool,
}

impl<'a> OpenArcs<'a> {
    /// By weights, it refuses a graph that has none, or a negative one.
    pub fn new(
        graph: &'a ShortDigraph,
        direction: Direction,
        metric: Metric,
        barriers: &'a Barriers,
        control: &Control,
    ) -> Result<Self> {
        let summary = (metric == Metric::Weights).then(|| graph.require_lengths()).transpose()?;
        let star = graph.star(direction, control)?;
        let (typical, is_exact) = summary.map_or((1.0, true), |summary| (summary.typical, summary.exact));
        Ok(Self { star, direction, weights: summary.and(star.weights()), barriers, typical, is_exact })
    }

    /// Those of a search from the source of a path, and those of one from its target.
    pub fn both_ways(
        graph: &'a ShortDigraph,
        metric: Metric,
        barriers: &'a Barriers,
        control: &Control,
    ) -> Result<[Self; 2]> {
        let along = |direction| Self::new(graph, direction, metric, barriers, control);
        Ok([along(Direction::Forward)?, along(Direction::Backward)?])
    }

    pub fn metric(&self) -> Metric {
        if self.weights.is_some() { Metric::Weights } else { Metric::Hops }
    }

    #[inline(always)]
    fn length(&self, arc: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[arc])
    }

    /// Whether no barrier is in the way of `arc`, by which the search goes from `u` to `v`.
    #[inline(always)]
    pub fn allows(&self, u: u32, arc: usize, v: u32) -> bool {
        self.barriers.flags_of(v) == 0 || self.allows_flagged(u, arc, v)
    }

    #[cold]
    fn allows_flagged(&self, u: u32, arc: usize, v: u32) -> bool {
        let is_listed = || {
            let rank = (arc - self.star.seek(u, v)) as u32;
            let key = if self.direction == Direction::Forward { [u, v, rank] } else { [v, u, rank] };
            self.barriers.arcs.binary_search(&key).is_ok()
        };
        !self.barriers.bars(v) && (self.barriers.flags_of(u) == 0 || !is_listed())
    }

    /// The other end and the length of each open arc of `u`, in index order.
    #[inline(always)]
    pub fn of(&self, u: u32) -> impl Iterator<Item = (u32, f64)> {
        self.star.arcs(u).zip(self.star.row(u)).filter_map(move |(arc, &v)| {
            let length = self.length(arc);
            (length < f64::INFINITY && self.allows(u, arc, v)).then_some((v, length))
        })
    }

    /// The first of the shortest open arcs from `u` to `v`: how many arcs between them come before it, and
    /// its length, which is infinite if there is none.
    pub fn shortest(&self, u: u32, v: u32) -> (u32, f64) {
        let arcs = self.star.seek(u, v)..self.star.arcs(u).end;
        let parallel = arcs.take_while(|&arc| self.star.targets()[arc] == v).zip(0..);
        let open = parallel.filter(|&(arc, _)| self.allows(u, arc, v));
        open.map(|(arc, rank)| (rank, self.length(arc)))
            .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// Whether the barriers make the step from `u` to its neighbour `v` longer, or impossible.
    #[inline]
    pub fn hinders(&self, u: u32, v: u32) -> bool {
        self.barriers.flags_of(v) != 0
            && self.shortest(u, v).1 > Self { barriers: &NO_BARRIERS, ..*self }.shortest(u, v).1
    }

    /// The length of a path along open arcs. It is summed from the start, as a search from there sums it,
    /// so that the two round alike.
    pub fn length_of(&self, path: &[u32]) -> f64 {
        match self.metric() {
            Metric::Hops => (path.len() - 1) as f64,
            Metric::Weights => path.windows(2).fold(0.0, |sum, ends| sum + self.shortest(ends[0], ends[1]).1),
        }
    }
}
