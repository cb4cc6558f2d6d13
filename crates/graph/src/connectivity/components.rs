//! Connected components, ignoring direction, by union-find with path halving, on all threads.
//!
//! The lower of two roots always wins, so a component's root is its lowest vertex and parents come
//! before their children. In a dense graph, two arcs of each vertex join most of the largest component, and the
//! other arcs within it need not be followed (Sutton, Ben-Nun and Barak, IPDPS 2018). Where the lowest neighbours
//! alone do that, they become the parents at once, with no search for a root.
//!
//! O(m log n) at worst; 4 bytes per vertex.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::runtime::shared_indices;
use crate::{Control, Result, ShortDigraph, Star, memory};

/// The vertices that a thread takes at a time: a whole number of words of a bit set.
const GROUP: usize = 1 << 12;
/// A graph is dense from this many edges per vertex.
const DENSE_FROM: usize = 3;
/// The vertices that vote on which component is the largest.
const VOTERS: usize = 31;
/// Rows are fetched this many vertices ahead.
const LOOKAHEAD: usize = 64;

/// A partition of the vertices.
#[derive(Debug, PartialEq, Eq)]
pub struct Components {
    pub count: u32,
    /// The component of each vertex, from `0..count`.
    pub labels: Vec<u32>,
}

/// Each vertex's parent. That only ever changes to another ancestor, so a value that is out of date is still one.
#[derive(Clone, Copy)]
struct Forest<'a>(&'a [AtomicU32]);

impl Forest<'_> {
    #[inline(always)]
    fn parent(self, v: u32) -> u32 {
        self.0[v as usize].load(Relaxed)
    }

    #[inline(always)]
    fn root(self, mut v: u32) -> u32 {
        loop {
            let parent = self.parent(v);
            let above = self.parent(parent);
            if above == parent {
                return parent;
            }
            self.0[v as usize].store(above, Relaxed);
            v = above;
        }
    }

    /// Joins `u` to each of `others`.
    #[inline(always)]
    fn join<'r>(self, u: u32, others: impl Iterator<Item = &'r u32>) {
        let mut own = self.root(u);
        for &v in others {
            let mut other = self.root(v);
            while other != own {
                let (low, high) = (own.min(other), own.max(other));
                // It fails if another thread has given `high` a parent meanwhile.
                (own, other) = match self.0[high as usize].compare_exchange(high, low, Relaxed, Relaxed) {
                    Ok(_) => (low, low),
                    Err(parent) => (self.root(low), self.root(parent)),
                };
            }
        }
    }

    /// The root of most of a sample of the vertices.
    fn commonest_root(self) -> u32 {
        commonest(voters(self.0.len()).map(|v| self.root(v))).0
    }
}

fn voters(order: usize) -> [u32; VOTERS] {
    std::array::from_fn(|i| (i * order / VOTERS) as u32)
}

/// The vertex with the most votes, and their number.
fn commonest(votes: [u32; VOTERS]) -> (u32, usize) {
    let tallies = votes.map(|v| (v, votes.iter().filter(|&&other| other == v).count()));
    tallies.into_iter().max_by_key(|&(_, count)| count).unwrap_or_default()
}

fn groups(graph: &ShortDigraph) -> impl ExactSizeIterator<Item = Range<u32>> + Send {
    let order = graph.order();
    (0..order).step_by(GROUP).map(move |first| first as u32..order.min(first + GROUP) as u32)
}

fn join_all(graph: &ShortDigraph, forest: Forest<'_>, control: &Control) -> Result<()> {
    control.each(graph.work(1), groups(graph), |vertices| {
        for u in vertices {
            // An undirected edge is needed from one end only.
            forest.join(u, graph.forward().row(u).iter().take_while(|&&v| graph.is_directed() || v < u));
        }
        Ok(())
    })
}

/// Starts loading a row that comes somewhat after that of `u`.
#[inline(always)]
fn fetch_later_row(star: &Star, u: u32) {
    let later = star.offsets()[star.order().min(u as usize + LOOKAHEAD)];
    memory::prefetch(star.targets(), later as usize);
}

/// The lowest of `v` and its neighbours.
#[inline(always)]
fn lowest_near(star: &Star, v: u32) -> u32 {
    star.row(v).first().map_or(v, |&first| first.min(v))
}

/// Whether nearly all of a sample of the vertices come to the same one by stepping to their lowest neighbours.
/// They do if the vertices are numbered by age, or as a crawl found them.
fn descends_to_one_vertex(star: &Star) -> bool {
    const STEPS: usize = 32;
    let ends = voters(star.order()).map(|voter| (0..STEPS).fold(voter, |v, _| lowest_near(star, v)));
    8 * commonest(ends).1 >= 7 * VOTERS
}

/// A forest in which each vertex has the parent `parent_of(v)`.
fn plant(
    graph: &ShortDigraph,
    work: u64,
    control: &Control,
    parent_of: impl Fn(u32) -> u32 + Sync,
) -> Result<Vec<u32>> {
    const SLICE: usize = 128 * GROUP;
    let mut parents = memory::zeroed(graph.order())?;
    control.each(work, parents.chunks_mut(SLICE).enumerate(), |(slice, parents)| {
        parents.iter_mut().zip((slice * SLICE) as u32..).for_each(|(parent, v)| *parent = parent_of(v));
        Ok(())
    })?;
    Ok(parents)
}

fn join_two_arcs_each(graph: &ShortDigraph, forest: Forest<'_>, control: &Control) -> Result<()> {
    let star = graph.forward();
    control.each(4 * graph.order() as u64, groups(graph), |vertices| {
        for u in vertices {
            fetch_later_row(star, u);
            forest.join(u, star.row(u).iter().take(2));
        }
        Ok(())
    })
}

/// Follows the arcs that have an end outside the largest tree. Returns `true` if that holds all the vertices already.
fn join_around_the_largest(graph: &ShortDigraph, forest: Forest<'_>, control: &Control) -> Result<bool> {
    let (star, work) = (graph.forward(), 4 * graph.order() as u64);
    let (largest, mut outside) =
        (forest.commonest_root(), memory::zeroed::<u64>(graph.order().div_ceil(64))?);
    control.each(work, groups(graph).zip(outside.chunks_mut(GROUP / 64)), |(vertices, words)| {
        for (at, v) in vertices.enumerate() {
            words[at / 64] |= u64::from(forest.root(v) != largest) << (at % 64);
        }
        Ok(())
    })?;
    if outside.iter().all(|&word| word == 0) {
        return Ok(true);
    }
    let is_outside = |v: &&u32| outside[**v as usize / 64] >> (**v % 64) & 1 == 1;
    control.each(graph.work(1), groups(graph), |vertices| {
        for u in vertices {
            if is_outside(&&u) {
                forest.join(u, star.row(u).iter());
            } else if graph.is_directed() {
                // The other end does not list this arc.
                star.row(u).iter().filter(is_outside).for_each(|v| forest.join(u, std::iter::once(v)));
            }
        }
        Ok(())
    })?;
    Ok(false)
}

/// The connected components, numbered in the order of their lowest vertices.
pub fn connected_components(graph: &ShortDigraph, control: &Control) -> Result<Components> {
    let (star, order) = (graph.forward(), graph.order() as u64);
    let is_dense = graph.size() > DENSE_FROM * graph.order();
    let descends = is_dense && graph.order() >= GROUP && descends_to_one_vertex(star);
    let mut parents = if descends {
        plant(graph, 2 * order, control, |v| {
            fetch_later_row(star, v);
            lowest_near(star, v)
        })?
    } else {
        plant(graph, order / 4, control, |v| v)?
    };
    let forest = Forest(shared_indices(&mut parents));
    if is_dense {
        if !descends {
            join_two_arcs_each(graph, forest, control)?;
        }
        if join_around_the_largest(graph, forest, control)? {
            control.fill(&mut parents, 0)?;
            return Ok(Components { count: 1, labels: parents });
        }
    } else {
        join_all(graph, forest, control)?;
    }
    let mut count = 0;
    for v in 0..parents.len() {
        let is_root = parents[v] as usize == v;
        parents[v] = if is_root { count } else { parents[parents[v] as usize] };
        count += u32::from(is_root);
    }
    Ok(Components { count, labels: parents })
}
