//! Distances by weights from a vector of sources at once, for graphs without a small hierarchy.
//!
//! Each vertex holds a column of distances, and takes the best that its in-neighbours offer until nothing
//! changes: Bellman and Ford's algorithm, with up to 128 sources at a time. Shortest paths in a
//! social or a dense graph have few edges, so a few passes do. The sums are those of Dijkstra's algorithm.
//!
//! The network takes 12 bytes per vertex and 10 to 16 per arc, and each thread 260 bytes per vertex.

mod network;
mod relaxation;

use std::sync::Arc;

use fearless_simd::dispatch;
use network::Arcs;
pub(crate) use network::Network;
use relaxation::Relaxation;

use super::columns::{ColumnSource, Columns, LINES};
use super::line::{Length, by_length};
use super::{Cell, Distance, Job, Method, Tally, TreeRow};
use crate::{Result, memory};

/// The sources of its jobs should come in the order of the tour.
pub(crate) struct Lanes {
    pub network: Arc<Network>,
}

impl Lanes {
    fn tally_with<L: Length, T: Tally>(
        &self,
        arcs: &Arcs<L>,
        job: &Job<'_>,
        new: &(impl Fn() -> T + Sync),
    ) -> Result<Vec<T>> {
        let (control, batches) = (job.control, job.sources.chunks(LINES * L::PER_LINE));
        let init = || Ok((Relaxation::new(&self.network, arcs, job)?, new()));
        let states = control.share(
            job.graph.work(4 * batches.len()),
            batches,
            init,
            |(relaxation, tally), sources| {
                let columns = &relaxation.search(sources, control)?[self.network.span_of(sources)];
                tally.begin(sources)?;
                dispatch!(control.simd(), _ => {
                    for (step, column) in columns.iter().enumerate() {
                        control.check_at(step)?;
                        tally.group(&L::lanes(column)[..sources.len()], &[L::zeroed()])?;
                    }
                    Ok(())
                })?;
                control.advance(sources.len());
                tally.end(sources)
            },
        )?;
        Ok(states.into_iter().map(|(_, tally)| tally).collect())
    }

    fn columns<'a, L: Length>(
        &'a self,
        arcs: &'a Arcs<L>,
        job: &'a Job<'a>,
    ) -> Result<Columns<'a, L, impl Fn() -> Result<Relaxation<'a, L>> + Sync>> {
        let slots = memory::collect(self.network.ranks.iter().copied())?;
        Ok(Columns::new(job, slots, job.graph.work(4), move || Relaxation::new(&self.network, arcs, job)))
    }
}

impl Method for Lanes {
    fn tally<T: Tally>(&self, job: &Job<'_>, new: &(impl Fn() -> T + Sync)) -> Result<Vec<T>> {
        by_length!(&self.network.arcs, arcs => self.tally_with(arcs, job, new))
    }

    fn distances<D: Distance>(
        &self,
        job: &Job<'_>,
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()> {
        by_length!(&self.network.arcs, arcs => self.columns(arcs, job)?.distances(targets, rows))
    }

    fn trees<P: Cell, D: Distance>(&self, job: &Job<'_>, rows: &mut [TreeRow<'_, P, D>]) -> Result<()> {
        by_length!(&self.network.arcs, arcs => self.columns(arcs, job)?.trees(rows))
    }
}
