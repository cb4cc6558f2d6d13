//! The consumer of how far vertices lie from the sources, whichever method found that out.

use std::ops::{Add, Mul, Sub};

use bytemuck::Pod;

use super::Distance;
use crate::{Result, memory};

/// One thread's running figures. For each batch it hears `begin`, then of every vertex that a source
/// reaches, the source included, exactly once; then `end`. A batch comes as levels or as groups.
///
/// `levels` and `group` are compiled into the method's vector code, so they should be `#[inline(always)]`.
pub(crate) trait Tally: Send {
    /// A batch starts, with one lane for each of `sources`.
    fn begin(&mut self, sources: &[u32]) -> Result<()>;

    /// By hops only. `counts` holds, lane by lane, the number of vertices at `depth`; then perhaps
    /// those at `depth + 1`, and so on. Depths ascend from 0.
    fn levels(&mut self, depth: u32, counts: &[u32]) -> Result<()>;

    /// For each of `offsets` there is a vertex at `pattern[lane] + offset` from each source. Those sums
    /// fit a `D`, where the pattern is not [`Distance::FAR`]. No offset is, and there is at least one.
    fn group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()>;

    /// The batch of `sources` is complete.
    fn end(&mut self, sources: &[u32]) -> Result<()>;
}

/// The number of vertices that each lane has reached, for a [`Tally`] that needs it.
#[derive(Default)]
pub(crate) struct Reached {
    by_all: u32,
    by_lane: Vec<u32>,
}

impl Reached {
    pub fn begin(&mut self, lanes: usize) -> Result<()> {
        self.by_all = 0;
        memory::refill(&mut self.by_lane, lanes, 0)
    }

    #[inline(always)]
    pub fn add_levels(&mut self, counts: &[u32]) {
        if self.by_lane.len() == 1 {
            return self.by_all += counts.iter().sum::<u32>();
        }
        for counts in counts.chunks(self.by_lane.len()) {
            self.by_lane.iter_mut().zip(counts).for_each(|(reached, count)| *reached += count);
        }
    }

    /// Adds a group of `count` vertices, and says whether every lane reaches it.
    #[inline(always)]
    pub fn add_group<D: Distance>(&mut self, pattern: &[D], count: usize) -> bool {
        let reach_it = pattern.iter().fold(true, |all, &lane| all & (lane != D::FAR));
        if reach_it {
            self.by_all += count as u32;
        } else {
            let lanes = self.by_lane.iter_mut().zip(pattern);
            lanes.for_each(|(reached, &lane)| *reached += if lane == D::FAR { 0 } else { count as u32 });
        }
        reach_it
    }

    pub fn counts(&self) -> impl Iterator<Item = u32> {
        self.by_lane.iter().map(|reached| reached + self.by_all)
    }
}

/// A sum of distances: `u64` by hops, where it is exact, and `f64` by weights.
pub(crate) trait Total:
    Pod + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Send + Sync
{
    /// A distance that is not [`Distance::FAR`], or a count.
    fn of<D: Distance>(distance: D) -> Self;
    fn to_real(self) -> f64;
}

impl Total for u64 {
    #[inline(always)]
    fn of<D: Distance>(distance: D) -> Self {
        distance.to_whole().into()
    }

    fn to_real(self) -> f64 {
        self as f64
    }
}

impl Total for f64 {
    #[inline(always)]
    fn of<D: Distance>(distance: D) -> Self {
        distance.into()
    }

    fn to_real(self) -> f64 {
        self
    }
}

/// The values that tallies found for some vertices, in a table by vertex. The rest are zero.
pub(crate) fn by_vertex<V: bytemuck::Zeroable + Copy>(
    order: usize,
    found: impl Iterator<Item = (u32, V)>,
) -> Result<Vec<V>> {
    let mut table = memory::zeroed(order)?;
    found.for_each(|(v, value)| table[v as usize] = value);
    Ok(table)
}
