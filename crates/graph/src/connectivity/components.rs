//! Connected components, ignoring direction, by union-find with path halving, on all threads.
//!
//! The lower of two roots always wins, so a component's root is its lowest vertex and parents come
//! before their children. In a dense graph, two arcs of each vertex join most of the largest component, and the
//! other arcs within it need not be followed (Sutton, Ben-Nun and Barak, IPDPS 2018).
//!
//! O(m log n) at worst; 4 bytes per vertex.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::runtime::shared_indices;
use crate::{Control, Result, ShortDigraph, memory};

/// The vertices that a thread takes at a time: a whole number of words of a bit set.
const GROUP: usize = 1 << 12;
/// A graph is dense from this many edges per vertex.
const DENSE_FROM: usize = 3;
/// The vertices that vote on which component is the largest.
const VOTERS: usize = 31;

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
        let roots: [u32; VOTERS] = std::array::from_fn(|i| self.root((i * self.0.len() / VOTERS) as u32));
        roots
            .into_iter()
            .max_by_key(|&root| roots.iter().filter(|&&other| other == root).count())
            .unwrap_or(0)
    }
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

/// Returns `true` if it has shown all the vertices to be in one component.
fn join_around_the_largest(graph: &ShortDigraph, forest: Forest<'_>, control: &Control) -> Result<bool> {
    const LOOKAHEAD: u32 = 16;
    let (star, work) = (graph.forward(), 4 * graph.order() as u64);
    control.each(work, groups(graph), |vertices| {
        for u in vertices.clone() {
            let later = star.offsets()[vertices.end.min(u.saturating_add(LOOKAHEAD)) as usize];
            memory::prefetch(star.targets(), later as usize);
            forest.join(u, star.row(u).iter().take(2));
        }
        Ok(())
    })?;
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
    let mut parents = memory::zeroed(graph.order())?;
    control.each(
        graph.order() as u64 / 4,
        parents.chunks_mut(128 * GROUP).enumerate(),
        |(slice, parents)| {
            parents.iter_mut().zip((slice * 128 * GROUP) as u32..).for_each(|(parent, v)| *parent = v);
            Ok(())
        },
    )?;
    let forest = Forest(shared_indices(&mut parents));
    if graph.size() <= DENSE_FROM * graph.order() {
        join_all(graph, forest, control)?;
    } else if join_around_the_largest(graph, forest, control)? {
        control.fill(&mut parents, 0)?;
        return Ok(Components { count: 1, labels: parents });
    }
    let mut count = 0;
    for v in 0..parents.len() {
        let is_root = parents[v] as usize == v;
        parents[v] = if is_root { count } else { parents[parents[v] as usize] };
        count += u32::from(is_root);
    }
    Ok(Components { count, labels: parents })
}
