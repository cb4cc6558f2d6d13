//! The multi-source breadth-first search, by hops.
//!
//! Each vertex holds a bit set of the sources that have reached it, so one scan of a row advances
//! up to 512 searches (Then et al., VLDB 2014). A vertex is visited once for each distinct distance
//! at which the sources of a batch lie, so batches are made of sources that are close together.
//!
//! A kernel reports "these sources reached these vertices at this depth" to one of two sinks. One
//! counts the vertices at each depth; the other keeps every depth, bit-sliced.
//!
//! The layout takes about 4 bytes per arc and 28 per vertex. Each thread takes about 150 bytes per
//! vertex, or 40 with the narrow sets that hold batches of up to 64.

mod balls;
mod band;
mod bare;
mod counts;
mod depths;
mod flood;
mod kernel;
mod layers;
mod layout;
mod nearer;
mod rows;
mod set;
mod sink;
mod tile;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use balls::{Balls, Member};
use depths::{Depths, Keep, Slots};
use fearless_simd::dispatch;
use kernel::Kernel;
pub(crate) use layout::Layout;
use set::{Set, Wide};
use tile::Tile;

use super::layers::{all_matched, require_match};
use super::{Cell, Distance, Job, Layers, Method, Tally, TreeRow};
use crate::{Result, memory};

/// The most sources in a batch, and the most that fit the narrow sets.
pub(crate) const WIDE: usize = Wide::WIDTH;
pub(crate) const NARROW: usize = u64::WIDTH;

/// The next `len` sources of a job, which lie in one component.
pub(crate) struct Batch {
    pub len: usize,
    /// The ranks of that component.
    pub ranks: Range<usize>,
    /// Whether the layout numbers it as a deep one.
    pub is_deep: bool,
}

pub(crate) struct Bitset {
    /// Without one, a vertex is its own rank, and the threads share each batch.
    pub layout: Option<Arc<Layout>>,
    /// Whether each thread takes batches of its own. If not, they take one set of tables between them.
    pub shares_out: bool,
    pub batches: Vec<Batch>,
}

/// Evaluates `$body` with `$set` standing for the narrowest set type that holds every batch.
macro_rules! by_width {
    ($bitset:expr, $set:ident => $body:expr) => {
        if $bitset.batches.iter().any(|batch| batch.len > NARROW) {
            type $set = Wide;
            $body
        } else {
            type $set = u64;
            $body
        }
    };
}

impl Bitset {
    /// Calls `run(kernel, state, batch, sources, items)` for each batch, with its share of `items`.
    fn each_batch<'a, B: Set, T: Send, W: Send>(
        &'a self,
        job: &Job<'a>,
        items: &mut [T],
        init: impl Fn() -> Result<W> + Sync,
        run: impl Fn(&mut Kernel<'a, B>, &mut W, &Batch, &[u32], &mut [T]) -> Result<()> + Sync,
    ) -> Result<Vec<W>> {
        let (layout, control) = (self.layout.as_deref(), job.control);
        let scan = |batch: &Batch| match layout {
            Some(layout) => batch.ranks.len() + 4 * layout.inward.quad_count(&batch.ranks),
            None => job.graph.work(1) as usize,
        };
        let work =
            self.batches.iter().map(|batch| (2 * scan(batch) * batch.len.div_ceil(NARROW)) as u64).sum();
        let (mut sources, mut items) = (&job.sources[..], items);
        let tasks = self.batches.iter().map(|batch| {
            let shares = sources.split_off(..batch.len).zip(items.split_off_mut(..batch.len));
            (batch, shares.expect("the batches cover the sources"))
        });
        let init = || Ok((Kernel::new(layout, job)?, init()?));
        let takers = control.limited_to(if self.shares_out { usize::MAX } else { 1 });
        let states = takers.share(work, tasks, init, |(kernel, state), (batch, (sources, items))| {
            run(kernel, state, batch, sources, items)?;
            control.advance(batch.len);
            Ok(())
        })?;
        Ok(states.into_iter().map(|(_, state)| state).collect())
    }

    /// Calls `finish(state, sources, items, depths)` once each batch has been searched.
    fn record_depths<B: Set, T: Send, W: Send>(
        &self,
        job: &Job<'_>,
        keep: Keep<'_>,
        items: &mut [T],
        init: impl Fn() -> Result<W> + Sync,
        finish: impl Fn(&mut W, &[u32], &mut [T], &Depths<'_, B>) -> Result<()> + Sync,
    ) -> Result<Vec<W>> {
        let slots = Slots::new(self.layout.as_deref(), job.graph.order(), keep)?;
        let init = || Ok((Depths::new(&slots, job.control), init()?));
        let states =
            self.each_batch(job, items, init, |kernel, (depths, state), batch, sources, items| {
                depths.clear();
                kernel.run(batch, sources, depths)?;
                finish(state, sources, items, depths)
            })?;
        Ok(states.into_iter().map(|(_, state)| state).collect())
    }
}

impl Method for Bitset {
    fn tally<T: Tally>(&self, job: &Job<'_>, new: &(impl Fn() -> T + Sync)) -> Result<Vec<T>> {
        let nothing = &mut vec![(); job.sources.len()];
        by_width!(self, B => self.each_batch::<B, _, _>(job, nothing, || Ok(new()), |kernel, tally, batch, sources, _| {
            tally.begin(sources)?;
            counts::count_levels(kernel, batch, sources, tally, job.control)?;
            tally.end(sources)
        }))
    }

    fn distances<D: Distance>(
        &self,
        job: &Job<'_>,
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()> {
        let (keep, columns) = (targets.map_or(Keep::All, Keep::Vertices), rows[0].len());
        by_width!(self, B => {
            self.record_depths(job, keep, rows, || Tile::<B>::new(columns), |tile, _, rows, depths| {
                rows::write_distances(depths, targets, tile, rows, job.control)
            })?;
        });
        Ok(())
    }

    fn trees<P: Cell, D: Distance>(&self, job: &Job<'_>, rows: &mut [TreeRow<'_, P, D>]) -> Result<()> {
        by_width!(self, B => {
            self.record_depths(job, Keep::All, rows, || Tile::<B>::new(job.graph.order()), |tile, _, rows, depths| {
                let (mut before, distances): (Vec<_>, Vec<_>) = rows.iter_mut().map(std::mem::take).unzip();
                rows::write_predecessors(job, depths, tile, &mut before)?;
                let distances = &mut distances.into_iter().flatten().collect::<Vec<_>>();
                rows::write_distances(depths, None, tile, distances, job.control)
            })?;
        });
        Ok(())
    }

    fn all_have_layers(&self, job: &Job<'_>, layers: &Layers) -> Result<bool> {
        let (graph, control, nothing) = (job.graph, job.control, &mut vec![(); job.sources.len()]);
        all_matched(
            by_width!(self, B => self.record_depths::<B, _, _>(job, Keep::All, nothing, || Ok(()), |(), _, _, depths| {
                graph.vertices().try_for_each(|v| {
                    control.check_at(v as usize)?;
                    let row = graph.forward().row(v);
                    require_match(dispatch!(control.simd(), simd => layers::agrees(simd, row, v, depths, layers)))
                })
            })),
        )
    }

    fn nearer(&self, job: &Job<'_>, edges: &[[u32; 2]], masses: &[u32]) -> Result<Vec<Vec<[u32; 2]>>> {
        let keep = if job.graph.is_directed() { Keep::All } else { Keep::LowBits };
        let (nothing, init) = (&mut vec![(); job.sources.len()], || memory::zeroed(edges.len()));
        by_width!(self, B => self.record_depths::<B, _, _>(job, keep, nothing, init, |nearer, sources, _, depths| {
            nearer::add(depths, sources.iter().map(|&v| masses[v as usize]), edges, nearer, job.control)
        }))
    }
}
