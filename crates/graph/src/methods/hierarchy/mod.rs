//! Distances on sparse graphs with small separators, such as roads and power grids, by either metric.
//!
//! Vertices are eliminated one by one, and their neighbours joined by links that keep all distances
//! (a customizable contraction hierarchy; Dibbelt, Strasser and Wagner, 2016). Some shortest path
//! between any two vertices then climbs the elimination tree and comes down again. So a batch of
//! sources takes one *sweep*: a pass up and a pass down (Delling et al., 2013).

mod climb;
mod customize;
mod eliminate;
mod groups;
mod links;
mod lower;
mod narrow;
mod nearer;
mod potentials;
mod prune;
mod query;
mod shortcuts;
mod stored;
mod strips;
mod sweep;
mod tree;
mod triangles;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use customize::{ArcLinks, Customizer};
pub(crate) use eliminate::{Advance, Eliminated, Eliminator};
use fearless_simd::dispatch;
use groups::Groups;
pub(crate) use links::Lengths;
use links::{Links, Ways};
use narrow::NarrowSweep;
use nearer::{EdgesByPosition, Nearer};
pub(crate) use potentials::Potentials;
pub(crate) use query::Query;
use shortcuts::Shortcuts;
pub(crate) use stored::Stored;
pub use stored::TreeArrays;
use sweep::{Sources, Sweep};
pub(crate) use tree::Tree;

use super::columns::Columns;
use super::line::{Length, by_length};
use super::{Cell, Distance, Job, Method, Tally, TreeRow};
use crate::{Result, memory};

/// The most sources in a sweep.
pub(crate) const LANES: usize = 512;

/// The sources of its jobs must all be in the tree, and ascend by position.
pub(crate) struct Hierarchy {
    pub tree: Arc<Tree>,
    pub lengths: Arc<Lengths>,
    /// The most sources in a batch, up to [`LANES`].
    pub lanes: usize,
    /// The number of batches is a multiple of this, so that as many threads finish together.
    pub shares: usize,
    /// Whether a table is swept from its targets.
    pub from_targets: bool,
}

impl Hierarchy {
    /// The length of the batches that `count` lanes are cut into. Whole lines cost no more than parts.
    fn batch_len(&self, count: usize) -> usize {
        count
            .div_ceil(count.div_ceil(self.lanes).next_multiple_of(self.shares))
            .next_multiple_of(u16::PER_LINE)
    }

    /// The size of a job of so many sweeps over `visited`.
    fn work(&self, visited: &[Range<u32>], sweeps: usize) -> u64 {
        16 * (sweeps * visited.iter().map(Range::len).sum::<usize>()) as u64
    }

    fn everything(&self) -> Vec<Range<u32>> {
        std::iter::once(0..self.tree.order() as u32).collect()
    }

    fn may_overflow<D: Distance>(&self) -> bool {
        self.lengths.longest >= D::FAR.into()
    }

    /// Calls `run(sweep, state, vertices, sources, visited)` for each batch. Returns each thread's state.
    fn each_batch<L: Length, W: Send>(
        &self,
        ways: &Ways<L>,
        job: &Job<'_>,
        init: impl Fn() -> Result<W> + Sync,
        run: impl Fn(&mut Sweep<'_, L>, &mut W, &[u32], &Sources<'_>, &[Range<u32>]) -> Result<()> + Sync,
    ) -> Result<Vec<W>> {
        let batches = job.sources.chunks(self.batch_len(job.sources.len()));
        let work = self.work(&self.everything(), batches.len());
        let init = || Ok((Sweep::new(&self.tree, ways.up_and_down(job.direction))?, init()?));
        let states = job.control.share(work, batches, init, |(sweep, state), vertices| {
            let positions: Vec<u32> = vertices.iter().map(|&v| self.tree.positions[v as usize]).collect();
            let visited = self.tree.trees_of(positions.iter().copied());
            run(sweep, state, vertices, &Sources { positions: &positions, lanes: None }, &visited)?;
            job.control.advance(vertices.len());
            Ok(())
        })?;
        Ok(states.into_iter().map(|(_, state)| state).collect())
    }

    fn tally_with<L: Length, T: Tally>(
        &self,
        ways: &Ways<L>,
        job: &Job<'_>,
        new: &(impl Fn() -> T + Sync),
    ) -> Result<Vec<T>> {
        let init = || Ok((new(), memory::filled(self.tree.height, Vec::new())?));
        let states = self.each_batch(ways, job, init, |sweep, (tally, offsets), vertices, sources, visited| {
            tally.begin(vertices)?;
            let report = &mut |pattern: &[L], offsets: &[L]| dispatch!(job.control.simd(), _ => tally.group(pattern, offsets));
            sweep.run(sources, visited, &mut Groups { offsets, report }, job.control)?;
            tally.end(vertices)
        })?;
        Ok(states.into_iter().map(|(tally, _)| tally).collect())
    }

    fn columns<'a, L: Length>(
        &'a self,
        ways: &'a Ways<L>,
        job: &'a Job<'a>,
        visited: &'a [Range<u32>],
    ) -> Result<Columns<'a, L, impl Fn() -> Result<NarrowSweep<'a, L>> + Sync>> {
        let new = move || NarrowSweep::new(&self.tree, ways.up_and_down(job.direction), visited, job.control);
        Ok(Columns::new(job, narrow::slots(&self.tree, visited)?, self.work(visited, 1), new))
    }
}

impl Method for Hierarchy {
    fn tally<T: Tally>(&self, job: &Job<'_>, new: &(impl Fn() -> T + Sync)) -> Result<Vec<T>> {
        by_length!(&self.lengths.ways, ways => self.tally_with(ways, job, new))
    }

    fn distances<D: Distance>(
        &self,
        job: &Job<'_>,
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()> {
        if self.from_targets {
            return by_length!(&self.lengths.ways, ways => self.fill_by_strips(ways, job, targets, rows));
        }
        let visited = targets.map_or_else(|| Ok(self.everything()), |targets| self.tree.ancestry(targets))?;
        by_length!(&self.lengths.ways, ways => self.columns(ways, job, &visited)?.distances(targets, rows))
    }

    fn trees<P: Cell, D: Distance>(&self, job: &Job<'_>, rows: &mut [TreeRow<'_, P, D>]) -> Result<()> {
        by_length!(&self.lengths.ways, ways => self.columns(ways, job, &self.everything())?.trees(rows))
    }

    fn nearer(&self, job: &Job<'_>, edges: &[[u32; 2]], masses: &[u32]) -> Result<Vec<Vec<[u32; 2]>>> {
        let (by_position, init) =
            (&EdgesByPosition::new(&self.tree, edges, job.control)?, || memory::zeroed(edges.len()));
        by_length!(&self.lengths.ways, ways => self.each_batch(ways, job, init, |sweep, nearer, vertices, sources, visited| {
            let masses: &Vec<u32> = &vertices.iter().map(|&v| masses[v as usize]).collect();
            let visitor = &mut Nearer { edges: by_position, masses, total: masses.iter().sum(), nearer };
            sweep.run(sources, visited, visitor, job.control)
        }))
    }
}
