//! Shortest paths with negative arcs, by Bellman and Ford's algorithm with subtree disassembly (Tarjan, 1981).
//!
//! When a vertex improves, all below it in the tree are about to. So they are taken out of the tree, and
//! are not scanned until then. If the vertex that brought the gain is among them, there is a negative cycle.
//!
//! Vertices are scanned in rounds, first in, first out. If that drags on, a round is now and then taken in
//! topological order instead (Goldberg and Radzik, 1993). The first such round finishes an acyclic graph.
//!
//! Where sums would be rounded, the search adds [`Ceiling`]s, so a cycle that it reports is truly negative.
//! The distances are then summed along the tree that it found.
//!
//! O(nm) at worst, and a few scans of each vertex on most graphs; 32 bytes per vertex, or 40 with ceilings.

use super::ceiling::Ceiling;
use super::finishing::finishing_order;
use super::{Tree, dijkstra};
use crate::{Control, Direction, Error, ErrorKind, NONE, Result, ShortDigraph, Star, memory};

/// A round is sorted after this many scans per vertex. Most searches are over by then, and the sorting takes
/// about as long as two.
const SCANS_PER_SORTED_ROUND: usize = 8;

/// The length of a path, as the search adds it up.
trait Sum: Copy + PartialOrd {
    const ZERO: Self;
    const FAR: Self;
    const IS_EXACT: bool;

    /// The length after one more arc, if that is less than `known`.
    fn improve(self, weight: f64, known: Self) -> Option<Self>;
    fn rounded(self) -> f64;
}

impl Sum for f64 {
    const ZERO: Self = 0.0;
    const FAR: Self = f64::INFINITY;
    const IS_EXACT: bool = true;

    #[inline(always)]
    fn improve(self, weight: f64, known: Self) -> Option<Self> {
        Some(self + weight).filter(|&offered| offered < known)
    }

    fn rounded(self) -> f64 {
        self
    }
}

impl Sum for Ceiling {
    const ZERO: Self = Self::exactly(0.0);
    const FAR: Self = Self::exactly(f64::INFINITY);
    const IS_EXACT: bool = false;

    #[inline(always)]
    fn improve(self, weight: f64, known: Self) -> Option<Self> {
        self.may_beat(weight, known).then(|| self.after(weight)).filter(|&offered| offered < known)
    }

    fn rounded(self) -> f64 {
        self.high
    }
}

#[derive(Clone, Copy)]
struct Node<S> {
    distance: S,
    parent: u32,
    /// The arc from the parent.
    arc: u32,
    /// The vertices of the tree form a ring in preorder.
    before: u32,
    after: u32,
    /// 1 for a source, and [`NONE`] outside the tree.
    depth: u32,
    is_queued: bool,
}

struct Search<'a, S> {
    graph: &'a ShortDigraph,
    direction: Direction,
    star: &'a Star,
    /// One for each vertex, and last a root above the sources.
    nodes: Vec<Node<S>>,
}

impl<'a, S: Sum> Search<'a, S> {
    fn run(
        graph: &'a ShortDigraph,
        sources: std::ops::Range<u32>,
        direction: Direction,
        control: &Control,
    ) -> Result<Self> {
        let root = graph.order() as u32;
        let outside = Node {
            distance: S::FAR,
            parent: NONE,
            arc: NONE,
            before: root,
            after: root,
            depth: NONE,
            is_queued: false,
        };
        let (star, nodes) = (graph.star(direction, control)?, memory::filled(graph.order() + 1, outside)?);
        let mut search = Self { graph, direction, star, nodes };
        search.node(root).depth = 0;
        let (mut round, mut next) = (Vec::new(), Vec::new());
        for source in sources {
            search.node(source).distance = S::ZERO;
            search.attach(source, root, NONE, &mut next)?;
        }
        let (mut scans, mut has_sorted) = (0, false);
        while !next.is_empty() {
            std::mem::swap(&mut round, &mut next);
            if scans > SCANS_PER_SORTED_ROUND * graph.order() {
                round = search.sorted_round(&round, !has_sorted, control)?;
                (scans, has_sorted) = (0, true);
            }
            for u in round.drain(..) {
                scans += 1;
                control.check_at(scans)?;
                if std::mem::take(&mut search.node(u).is_queued) && search.node(u).depth != NONE {
                    search.scan(u, &mut next)?;
                }
            }
        }
        Ok(search)
    }

    /// `queued` and the vertices to which their gains may spread, in topological order as far as there is one.
    /// Unless `by_all_arcs`, it passes over those that are positive and too long to carry a gain as things stand.
    #[cold]
    fn sorted_round(&self, queued: &[u32], by_all_arcs: bool, control: &Control) -> Result<Vec<u32>> {
        let distance = |v: u32| self.nodes[v as usize].distance.rounded();
        let follows = |u, arc, v| {
            let weight = self.star.weight(arc);
            let may_carry = || {
                weight <= 0.0
                    || self.nodes[v as usize].arc == arc as u32
                    || distance(u) + weight <= distance(v)
            };
            weight < f64::INFINITY && (by_all_arcs || may_carry())
        };
        let mut round = finishing_order(self.star, queued, follows, control)?;
        round.reverse();
        Ok(round)
    }

    #[inline(always)]
    fn node(&mut self, v: u32) -> &mut Node<S> {
        &mut self.nodes[v as usize]
    }

    #[inline(always)]
    fn scan(&mut self, u: u32, queue: &mut Vec<u32>) -> Result<()> {
        let (star, distance) = (self.star, self.node(u).distance);
        let weights = &star.weights().unwrap_or_default()[star.arcs(u)];
        for ((arc, &v), &weight) in star.arcs(u).zip(star.row(u)).zip(weights) {
            // These are negative cycles however little they weigh.
            if !S::IS_EXACT && (v == u || !self.graph.is_directed()) && weight < 0.0 {
                return Err(self.name_cycle(if v == u { vec![u] } else { vec![u, v] }));
            }
            let known = *self.node(v);
            if let Some(offered) = distance.improve(weight, known.distance) {
                if known.depth != NONE && self.detach(v, u) {
                    return Err(self.name_cycle(self.way_up(u, v)?));
                }
                self.node(v).distance = offered;
                self.attach(v, u, arc as u32, queue)?;
            } else if !S::IS_EXACT && (known.depth == NONE) & (known.arc == arc as u32) {
                // The gain for which it was taken out has been lost in rounding.
                self.attach(v, u, arc as u32, queue)?;
            }
        }
        Ok(())
    }

    /// Takes `top` and all below it out of the tree, unless `watched` is one of them. Returns whether it is.
    #[inline(always)]
    fn detach(&mut self, top: u32, watched: u32) -> bool {
        let (Node { before, depth, .. }, mut v) = (*self.node(top), top);
        while v != watched {
            self.node(v).depth = NONE;
            v = self.node(v).after;
            if self.node(v).depth <= depth {
                (self.node(before).after, self.node(v).before) = (v, before);
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn attach(&mut self, v: u32, parent: u32, arc: u32, queue: &mut Vec<u32>) -> Result<()> {
        let (Node { after, depth, .. }, known) = (*self.node(parent), *self.node(v));
        *self.node(v) =
            Node { parent, arc, before: parent, after, depth: depth + 1, is_queued: true, ..known };
        (self.node(parent).after, self.node(after).before) = (v, v);
        if known.is_queued { Ok(()) } else { memory::push(queue, v) }
    }

    /// The vertices from `bottom` up to its ancestor `top`.
    fn way_up(&self, bottom: u32, top: u32) -> Result<Vec<u32>> {
        let parent = |&v: &u32| (v != top).then(|| self.nodes[v as usize].parent);
        memory::gather(std::iter::successors(Some(bottom), parent))
    }

    /// The refusal of `cycle`, which is listed against the direction of the search.
    #[cold]
    fn name_cycle(&self, mut cycle: Vec<u32>) -> Error {
        if self.direction == Direction::Forward {
            cycle.reverse();
        }
        let lowest = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or(0);
        cycle.rotate_left(lowest);
        let remark = if self.graph.is_directed() {
            ""
        } else {
            " (a negative edge of an undirected graph is such a cycle)"
        };
        let message = format!(
            "a cycle through {} has negative weight, so no path by way of it is shortest{remark}",
            Error::VERTEX
        );
        ErrorKind::NegativeCycle.because(message).naming(cycle)
    }

    fn write(&self, distances: &mut [f64], predecessors: &mut [u32], control: &Control) -> Result<()> {
        control.fill(distances, f64::INFINITY)?;
        control.fill(predecessors, NONE)?;
        let root = self.graph.order() as u32;
        let next = |&v: &u32| Some(self.nodes[v as usize].after).filter(|&after| after != root);
        for (step, v) in std::iter::successors(next(&root), next).enumerate() {
            control.check_at(step)?;
            let Node { parent, arc, .. } = self.nodes[v as usize];
            (distances[v as usize], predecessors[v as usize]) = match parent == root {
                true => (0.0, NONE),
                false => (distances[parent as usize] + self.star.weight(arc as usize), parent),
            };
        }
        Ok(())
    }
}

/// What [`dijkstra`] gives for one source, with negative arcs allowed. The error for a negative cycle that
/// the search reaches holds its vertices.
pub fn bellman_ford(
    graph: &ShortDigraph,
    source: u32,
    direction: Direction,
    distances: &mut [f64],
    predecessors: &mut [u32],
    control: &Control,
) -> Result<()> {
    graph.require_vertices(&[source])?;
    let (weights, sources) = (graph.require_weights()?, source..source + 1);
    if !weights.has_negative() {
        let tree = Tree { distances, predecessors: Some(predecessors), origins: None };
        dijkstra(graph, &[source], direction, f64::INFINITY, tree, control)
    } else if weights.exact {
        Search::<f64>::run(graph, sources, direction, control)?.write(distances, predecessors, control)
    } else {
        Search::<Ceiling>::run(graph, sources, direction, control)?.write(distances, predecessors, control)
    }
}

/// Refuses a graph that has a negative cycle anywhere.
pub(crate) fn require_no_negative_cycle(graph: &ShortDigraph, control: &Control) -> Result<()> {
    let weights = graph.require_weights()?;
    if !weights.has_negative() {
        Ok(())
    } else if weights.exact {
        Search::<f64>::run(graph, graph.vertices(), Direction::Forward, control).map(drop)
    } else {
        Search::<Ceiling>::run(graph, graph.vertices(), Direction::Forward, control).map(drop)
    }
}
