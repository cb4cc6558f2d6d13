//! Dijkstra's algorithm, from one source or from the nearest of several.
//!
//! A vertex takes a predecessor only for a strict gain. So a source never gets one, and cycles of
//! weight 0 never enter the tree. O(m log n) at worst.

use super::Queue;
use super::rounds::{Rounds, WIDE_QUEUE};
use crate::{Control, Direction, NONE, Result, ShortDigraph, Star, memory};

/// What a search tells of, and is told by, the code that runs it.
trait Observer {
    /// The length of an arc from `u` to `v`.
    #[inline(always)]
    fn length(&self, _u: u32, _v: u32, weight: f64) -> f64 {
        weight
    }
    /// A shorter way to `v` comes from `u`.
    fn improved(&mut self, u: u32, v: u32);
    /// The distance of `u` is final. Returns whether to go on.
    fn settled(&mut self, u: u32) -> bool;
    /// Whether to stop after so many `steps`, and leave the rest in `queue`.
    #[inline(always)]
    fn hands_over(&self, _steps: usize, _queue: &Queue) -> bool {
        false
    }
}

/// Searches on from the vertices in `queue`, to those at most `limit` away.
#[inline(always)]
fn search(
    star: &Star,
    queue: &mut Queue,
    distances: &mut [f64],
    limit: f64,
    observer: &mut impl Observer,
    control: &Control,
) -> Result<()> {
    let (targets, weights) = (star.targets(), star.weights().unwrap_or_default());
    let mut steps = 0;
    while let Some((distance, u)) = queue.pop(|v| star.prefetch_row(v)) {
        steps += 1;
        control.check_at(steps)?;
        if distance > distances[u as usize] {
            continue;
        }
        if !observer.settled(u) {
            break;
        }
        let arcs = star.arcs(u);
        for (&v, &weight) in targets[arcs.clone()].iter().zip(&weights[arcs]) {
            let offered = distance + observer.length(u, v, weight);
            if offered < distances[v as usize] && offered <= limit {
                distances[v as usize] = offered;
                observer.improved(u, v);
                star.prefetch_row(v);
                queue.push(offered, v)?;
            }
        }
        if observer.hands_over(steps, queue) {
            break;
        }
    }
    Ok(())
}

/// The arrays that [`dijkstra`] fills, one entry per vertex.
pub struct Tree<'a> {
    pub distances: &'a mut [f64],
    /// The vertex next to each on its path to a source, or [`NONE`].
    pub predecessors: Option<&'a mut [u32]>,
    /// The source that each is nearest to, or [`NONE`].
    pub origins: Option<&'a mut [u32]>,
}

struct Links<'a> {
    predecessors: Option<&'a mut [u32]>,
    origins: Option<&'a mut [u32]>,
    may_use_rounds: bool,
}

impl Observer for Links<'_> {
    #[inline(always)]
    fn improved(&mut self, u: u32, v: u32) {
        if let Some(predecessors) = &mut self.predecessors {
            predecessors[v as usize] = u;
        }
        if let Some(origins) = &mut self.origins {
            origins[v as usize] = origins[u as usize];
        }
    }

    #[inline(always)]
    fn settled(&mut self, _: u32) -> bool {
        true
    }

    /// On a road network the queue grows wide too, but stays a thin rim of what has been searched.
    #[inline(always)]
    fn hands_over(&self, steps: usize, queue: &Queue) -> bool {
        steps % 64 == 1 && self.may_use_rounds && queue.len() >= WIDE_QUEUE.max(steps)
    }
}

/// The distance of each vertex from the nearest of `sources`, or to it if `direction` is backward.
/// A vertex further than `limit` counts as unreachable.
pub fn dijkstra(
    graph: &ShortDigraph,
    sources: &[u32],
    direction: Direction,
    limit: f64,
    tree: Tree<'_>,
    control: &Control,
) -> Result<()> {
    graph.require_vertices(sources)?;
    let (weights, star) = (graph.require_lengths()?, graph.star(direction, control)?);
    let Tree { distances, predecessors, origins } = tree;
    // Which predecessor wins a tie by an arc that adds nothing depends on the order of the steps.
    let adds_something = |distance: f64| weights.lightest > 2.0 * f64::EPSILON * distance;
    let may_use_rounds = origins.is_none() && (predecessors.is_none() || adds_something(0.0));
    let links = &mut Links { predecessors, origins, may_use_rounds };
    loop {
        let queue = &mut start(sources, weights.typical, distances, links, control)?;
        search(star, queue, distances, limit, links, control)?;
        let Some((base, nearest)) = queue.pop(|_| ()) else { return Ok(()) };
        queue.push(base, nearest)?;
        let unit = weights.lightest.max(weights.typical * 1e-9);
        let labels = (&mut *distances, links.predecessors.as_deref_mut());
        Rounds::new(star, labels, [base, unit, limit], control)?.finish(queue)?;
        let is_sound = |&distance: &f64| distance == f64::INFINITY || adds_something(distance);
        if links.predecessors.is_none()
            || adds_something(weights.longest_path)
            || distances.iter().all(is_sound)
        {
            return Ok(());
        }
        links.may_use_rounds = false;
    }
}

/// Clears the arrays, and returns a queue of the sources.
fn start(
    sources: &[u32],
    typical_weight: f64,
    distances: &mut [f64],
    Links { predecessors, origins, .. }: &mut Links<'_>,
    control: &Control,
) -> Result<Queue> {
    let mut queue = Queue::new(typical_weight);
    control.fill(distances, f64::INFINITY)?;
    predecessors.iter_mut().chain(&mut *origins).try_for_each(|links| control.fill(links, NONE))?;
    for &source in sources {
        if std::mem::replace(&mut distances[source as usize], 0.0) > 0.0 {
            origins.iter_mut().for_each(|origins| origins[source as usize] = source);
            queue.push(0.0, source)?;
        }
    }
    Ok(queue)
}

/// A search from one source, whose room is used again by the next. 16 bytes per vertex.
pub(crate) struct Dijkstra {
    /// Final for the settled vertices; infinite where the last search did not come.
    pub distances: Vec<f64>,
    /// Meaningful for the settled vertices alone.
    pub predecessors: Vec<u32>,
    /// Nearest first, beginning with the source.
    pub settled: Vec<u32>,
    queue: Queue,
}

struct Recorder<'a, L, G> {
    predecessors: &'a mut [u32],
    settled: &'a mut Vec<u32>,
    length: L,
    go_on: G,
}

impl<L: Fn(u32, u32, f64) -> f64, G: FnMut(u32) -> bool> Observer for Recorder<'_, L, G> {
    #[inline(always)]
    fn length(&self, u: u32, v: u32, weight: f64) -> f64 {
        (self.length)(u, v, weight)
    }

    #[inline(always)]
    fn improved(&mut self, u: u32, v: u32) {
        self.predecessors[v as usize] = u;
    }

    #[inline(always)]
    fn settled(&mut self, u: u32) -> bool {
        self.settled.push(u);
        (self.go_on)(u)
    }
}

impl Dijkstra {
    pub fn new(graph: &ShortDigraph) -> Result<Self> {
        Ok(Self {
            distances: memory::filled(graph.order(), f64::INFINITY)?,
            predecessors: memory::zeroed(graph.order())?,
            settled: memory::with_capacity(graph.order())?,
            queue: Queue::new(graph.require_weights()?.typical),
        })
    }

    /// Settles every vertex that `source` reaches.
    pub fn run(&mut self, star: &Star, source: u32, control: &Control) -> Result<()> {
        self.run_with(star, source, |_, _, weight| weight, |_| true, control)
    }

    /// Gives an arc the length `length(u, v, weight)`, and stops at the first settled vertex for
    /// which `go_on` is false.
    pub fn run_with(
        &mut self,
        star: &Star,
        source: u32,
        length: impl Fn(u32, u32, f64) -> f64,
        go_on: impl FnMut(u32) -> bool,
        control: &Control,
    ) -> Result<()> {
        self.wipe();
        (self.distances[source as usize], self.predecessors[source as usize]) = (0.0, NONE);
        self.queue.push(0.0, source)?;
        let recorder =
            &mut Recorder { predecessors: &mut self.predecessors, settled: &mut self.settled, length, go_on };
        search(star, &mut self.queue, &mut self.distances, f64::INFINITY, recorder, control)
    }

    /// Takes as long as the last search did, which may have stopped early.
    fn wipe(&mut self) {
        self.queue.drain(|v| self.distances[v as usize] = f64::INFINITY);
        if self.settled.len() > self.distances.len() / 16 {
            self.distances.fill(f64::INFINITY);
        } else {
            self.settled.iter().for_each(|&v| self.distances[v as usize] = f64::INFINITY);
        }
        self.settled.clear();
    }
}
