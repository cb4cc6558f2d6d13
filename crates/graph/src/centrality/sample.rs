//! Estimates from a random sample of the vertices.
//!
//! A vertex's distances to a sample stand for its distances to all (Eppstein and Wang, 2004). They come from one
//! search backwards per member, so k searches serve every vertex.

use fearless_simd::dispatch;

use crate::distances::overflow;
use crate::methods::Distance;
use crate::planner::{self, Output, Request};
use crate::{Control, Direction, Graph, Metric, Result, ShortDigraph, memory};

/// SplitMix64 (Steele, Lea and Flood, 2014). It is written out because a seed must keep its meaning.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(mixed ^ mixed >> 31) * bound as u128) >> 64) as usize
    }
}

/// `count` distinct vertices, ascending, or all if there are no more. Each set is as likely as any other.
pub fn random_vertices(order: usize, count: usize, seed: u64) -> Result<Vec<u32>> {
    let mut random = Random(seed);
    // Floyd's way: each draw is from one more vertex, and takes the newest if it hits one that is taken.
    let mut is_taken = memory::zeroed::<bool>(order)?;
    for newest in order.saturating_sub(count)..order {
        let drawn = random.below(newest + 1);
        let chosen = if is_taken[drawn] { newest } else { drawn };
        is_taken[chosen] = true;
    }
    memory::gather((0..order as u32).filter(|&v| is_taken[v as usize]))
}

/// [`random_vertices`] for betweenness. Each vertex is as likely as any other, but those that hang on one hub get just
/// their share of the sample. They make much of that hub's betweenness, and would make most of its error.
pub fn spread_vertices(graph: &ShortDigraph, count: usize, seed: u64, control: &Control) -> Result<Vec<u32>> {
    let (star, order, mut random) = (graph.forward(), graph.order(), Random(seed));
    if count >= order {
        return memory::collect(graph.vertices());
    }
    let mut hubs = memory::with_capacity(order)?;
    for v in graph.vertices() {
        control.check_at(v as usize)?;
        hubs.push(star.row(v).iter().copied().max_by_key(|&u| star.degree(u)).unwrap_or(v));
    }
    // Like vertices come in random order, so that no pattern in their numbering can fall in step with the picks.
    let mut keyed = memory::collect(graph.vertices().zip(&hubs).map(|(v, &hub)| {
        let mark = random.below(1 << 16) as u32;
        [hubs[hub as usize], hub, (star.degree(v).min(0xffff) as u32) << 16 | mark, v]
    }))?;
    keyed.sort_unstable();
    // Evenly spaced picks from a random start.
    let start = random.below(order) as u64;
    let picked = |pick: usize| keyed[((start + pick as u64 * order as u64) / count as u64) as usize][3];
    let mut sample = memory::collect((0..count).map(picked))?;
    sample.sort_unstable();
    Ok(sample)
}

/// The centralities that can be estimated for each vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Centrality {
    Closeness,
    Harmonic,
}

/// For each of `vertices`, or for all, an estimate from its distances to the others in `sample`, which ascends.
pub fn estimate(
    graph: &Graph,
    centrality: Centrality,
    vertices: Option<&[u32]>,
    sample: &[u32],
    metric: Metric,
    control: &Control,
) -> Result<Vec<f64>> {
    let request = Request::checked(graph, sample, metric, Output::Distances(vertices))?
        .in_direction(Direction::Backward);
    let Totals { counts, sums } = match metric {
        Metric::Weights => totals::<f64>(graph, &request, centrality, control)?,
        Metric::Hops if planner::hops_fit_16_bits(graph, control)? => {
            totals::<u16>(graph, &request, centrality, control)?
        }
        Metric::Hops => totals::<u32>(graph, &request, centrality, control)?,
    };
    if centrality == Centrality::Closeness && sums.iter().any(|sum| sum.is_infinite()) {
        return overflow();
    }
    memory::collect(counts.iter().zip(sums).enumerate().map(|(at, (&count, sum))| {
        let own = f64::from(sample.binary_search(&vertices.map_or(at as u32, |list| list[at])).is_ok());
        let (others, count) = (sample.len() as f64 - own, count - own);
        match centrality {
            Centrality::Closeness if count > 0.0 => (count / others) * (count / sum),
            Centrality::Harmonic if count > 0.0 => f64::INFINITY,
            Centrality::Harmonic if others > 0.0 => sum * ((graph.order() - 1) as f64 / others),
            _ => 0.0,
        }
    }))
}

/// For each vertex. For closeness, the members that it reaches and the sum of its distances to them. For harmonic
/// centrality, the members at distance 0 and the sum of 1 / d over the rest. A member counts itself.
struct Totals {
    counts: Vec<f64>,
    sums: Vec<f64>,
}

fn totals<D: Distance>(
    graph: &Graph,
    request: &Request<'_>,
    centrality: Centrality,
    control: &Control,
) -> Result<Totals> {
    /// The vertices that a thread takes at a time.
    const SLICE: usize = 4096;
    let (sample, width) = (request.sources, request.targets().map_or(graph.order(), <[u32]>::len));
    let (mut counts, mut sums) = (memory::zeroed::<f64>(width)?, memory::zeroed::<f64>(width)?);
    let height = planner::rows_per_block(width * size_of::<D>()).min(sample.len()).max(1);
    let mut cells = memory::zeroed::<D>(height * width)?;
    control.plan(sample.len());
    for block in sample.chunks(height) {
        let cells = &mut cells[..block.len() * width];
        let request = request.with_sources(block).repeated(sample.len() as f64 / block.len() as f64);
        planner::distances(graph, &request, cells, &control.unreported())?;
        let slices = counts.chunks_mut(SLICE).zip(sums.chunks_mut(SLICE)).enumerate();
        control.each(cells.len() as u64, slices, |(slice, (counts, sums))| {
            for row in cells.chunks_exact(width) {
                let all = counts.iter_mut().zip(&mut *sums).zip(&row[slice * SLICE..]);
                dispatch!(control.simd(), _ => add_row(centrality, all));
            }
            Ok(())
        })?;
        control.advance(block.len());
    }
    Ok(Totals { counts, sums })
}

#[inline(always)]
fn add_row<'a, D: Distance>(
    centrality: Centrality,
    all: impl Iterator<Item = ((&'a mut f64, &'a mut f64), &'a D)>,
) {
    for ((count, sum), &cell) in all {
        let (distance, is_reached): (f64, _) = (cell.into(), cell < D::FAR);
        let (counts, term) = match centrality {
            Centrality::Closeness => (is_reached, distance),
            Centrality::Harmonic => (distance == 0.0, 1.0 / distance),
        };
        *count += if counts { 1.0 } else { 0.0 };
        *sum += if is_reached & (distance > 0.0) { term } else { 0.0 };
    }
}
