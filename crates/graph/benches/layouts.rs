//! Three ways to hold a weighted graph the size of the road network of the USA, on one thread.
//!
//! Each is built by the same counting sort, and searched with the product's own queue.

#[expect(dead_code, reason = "a search to the end needs only part of the queue")]
#[path = "../src/search/queue.rs"]
mod queue;

use std::hint::black_box;
use std::time::Instant;

use queue::Queue;
use short_digraph_core::{ErrorKind, Result, memory};

const WIDTH: u32 = 4900;
const ORDER: usize = (WIDTH * WIDTH) as usize;

type Arc = (u32, u32, f64);

trait Layout: Sized {
    const NAME: &str;
    fn build(arcs: &[Arc]) -> Result<Self>;
    fn bytes(&self) -> usize;
    fn row(&self, v: u32) -> impl Iterator<Item = (u32, f64)>;
    fn prefetch(&self, v: u32);
}

/// Calls `put(position, head, weight)` for each arc, and returns the offsets of the rows.
fn counting_sort(arcs: &[Arc], mut put: impl FnMut(usize, u32, f64)) -> Result<Vec<u32>> {
    let mut offsets = memory::zeroed::<u32>(ORDER + 2)?;
    arcs.iter().for_each(|&(tail, ..)| offsets[tail as usize + 2] += 1);
    (2..offsets.len()).for_each(|v| offsets[v] += offsets[v - 1]);
    for &(tail, head, weight) in arcs {
        put(offsets[tail as usize + 1] as usize, head, weight);
        offsets[tail as usize + 1] += 1;
    }
    Ok(offsets)
}

fn span(offsets: &[u32], v: u32) -> std::ops::Range<usize> {
    offsets[v as usize] as usize..offsets[v as usize + 1] as usize
}

struct Separate(Vec<u32>, Vec<u32>, Vec<f64>);

impl Layout for Separate {
    const NAME: &str = "separate heads and weights";

    fn build(arcs: &[Arc]) -> Result<Self> {
        let (mut heads, mut weights) = (memory::zeroed(arcs.len())?, memory::zeroed(arcs.len())?);
        let offsets = counting_sort(arcs, |at, head, weight| (heads[at], weights[at]) = (head, weight))?;
        Ok(Self(offsets, heads, weights))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..]) + size_of_val(&self.1[..]) + size_of_val(&self.2[..])
    }

    fn row(&self, v: u32) -> impl Iterator<Item = (u32, f64)> {
        self.1[span(&self.0, v)].iter().copied().zip(self.2[span(&self.0, v)].iter().copied())
    }

    fn prefetch(&self, v: u32) {
        memory::prefetch(&self.1, self.0[v as usize] as usize);
        memory::prefetch(&self.2, self.0[v as usize] as usize);
    }
}

/// Twelve bytes, with no padding.
#[derive(Clone, Copy, bytemuck::Zeroable)]
#[repr(C, packed(4))]
struct Pair(u32, f64);

struct Interleaved(Vec<u32>, Vec<Pair>);

impl Layout for Interleaved {
    const NAME: &str = "heads and weights interleaved";

    fn build(arcs: &[Arc]) -> Result<Self> {
        let mut pairs = memory::zeroed(arcs.len())?;
        Ok(Self(counting_sort(arcs, |at, head, weight| pairs[at] = Pair(head, weight))?, pairs))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..]) + size_of_val(&self.1[..])
    }

    fn row(&self, v: u32) -> impl Iterator<Item = (u32, f64)> {
        self.1[span(&self.0, v)].iter().map(|&Pair(head, weight)| (head, weight))
    }

    fn prefetch(&self, v: u32) {
        memory::prefetch(&self.1, self.0[v as usize] as usize);
    }
}

struct Vectors(Vec<Vec<Pair>>);

impl Layout for Vectors {
    const NAME: &str = "one vector per vertex";

    fn build(arcs: &[Arc]) -> Result<Self> {
        let mut rows = memory::filled(ORDER, Vec::new())?;
        arcs.iter().for_each(|&(tail, head, weight)| rows[tail as usize].push(Pair(head, weight)));
        Ok(Self(rows))
    }

    /// Without the allocator's own overhead.
    fn bytes(&self) -> usize {
        size_of_val(&self.0[..]) + self.0.iter().map(|row| row.capacity() * size_of::<Pair>()).sum::<usize>()
    }

    fn row(&self, v: u32) -> impl Iterator<Item = (u32, f64)> {
        self.0[v as usize].iter().map(|&Pair(head, weight)| (head, weight))
    }

    fn prefetch(&self, v: u32) {
        memory::prefetch(&self.0[v as usize], 0);
    }
}

/// The sum of all finite distances.
fn dijkstra(graph: &impl Layout, source: u32) -> Result<f64> {
    let (mut distances, mut queue, mut sum) = (memory::filled(ORDER, f64::INFINITY)?, Queue::new(500.0), 0.0);
    distances[source as usize] = 0.0;
    queue.push(0.0, source)?;
    while let Some((distance, u)) = queue.pop(|v| graph.prefetch(v)) {
        if distance > distances[u as usize] {
            continue;
        }
        sum += distance;
        for (v, weight) in graph.row(u) {
            if distance + weight < distances[v as usize] {
                distances[v as usize] = distance + weight;
                graph.prefetch(v);
                queue.push(distance + weight, v)?;
            }
        }
    }
    Ok(sum)
}

/// The result of `run`, and the better of two times.
fn time<T>(run: impl Fn() -> Result<T>) -> Result<(T, f64)> {
    let once = || {
        let start = Instant::now();
        // Without these, the compiler runs a loop that has no effects once for both times.
        black_box(black_box(&run)()).map(|result| (result, start.elapsed().as_secs_f64()))
    };
    let first = once()?.1;
    once().map(|(result, second)| (result, second.min(first)))
}

/// Prints one layout's figures, and returns its answers.
fn measure<L: Layout>(arcs: &[Arc], shuffled: &[u32]) -> Result<[f64; 2]> {
    let (graph, build) = time(|| L::build(arcs))?;
    let walk_row =
        |sum: f64, &v: &u32| graph.row(v).fold(sum, |sum, (head, weight)| sum + (f64::from(head) + weight));
    let (walked, walk) = time(|| Ok(shuffled.iter().fold(0.0, walk_row)))?;
    let (reached, search) = time(|| dijkstra(&graph, arcs[arcs.len() / 2].0))?;
    let megabytes = graph.bytes() / 1_000_000;
    println!("  {}: build {build:.2} s, {megabytes} MB, walk {walk:.2} s, Dijkstra {search:.2} s", L::NAME);
    Ok([walked, reached])
}

fn main() -> Result<()> {
    let mut state = 1u64;
    let mut below = |bound: u32| {
        state = state * 48271 % 2_147_483_647;
        (state % u64::from(bound)) as u32
    };
    // A grid that keeps 60.5% of its streets has the 2.4 arcs per vertex of a road network.
    let mut arcs = Vec::new();
    for u in 0..ORDER as u32 {
        for (v, is_inside) in [(u + 1, (u + 1) % WIDTH > 0), (u + WIDTH, u / WIDTH + 1 < WIDTH)] {
            if is_inside && below(1000) < 605 {
                let weight = f64::from(1 + below(1000));
                arcs.extend([(u, v, weight), (v, u, weight)]);
            }
        }
    }
    let mut shuffled: Vec<u32> = (0..ORDER as u32).collect();
    (1..ORDER).for_each(|i| shuffled.swap(i, below(i as u32 + 1) as usize));

    println!("{ORDER} vertices, {} arcs", arcs.len());
    let answers = measure::<Separate>(&arcs, &shuffled)?;
    assert_eq!(answers, measure::<Interleaved>(&arcs, &shuffled)?);
    assert_eq!(answers, measure::<Vectors>(&arcs, &shuffled)?);
    println!("  all answer {answers:?}");
    Ok(())
}
