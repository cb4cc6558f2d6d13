//! Rows of distances and of predecessors, from any method that gives each vertex a *column*: its
//! distances from a narrow batch of sources.

mod predecessors;
mod transpose;

use std::marker::PhantomData;

use predecessors::Predecessors;
use transpose::Transposer;
pub(crate) use transpose::copy_turned;

use super::line::{Length, Line};
use super::{Cell, Distance, Job, TreeRow, too_deep};
use crate::{Control, Result, memory};

/// The lines in a column. It holds 128 sources at 16 bits, and 32 at 64. With two, the lanes take 1.5 times as long.
pub(super) const LINES: usize = 4;

pub(super) type Column = [Line; LINES];

/// One thread's state in such a method.
pub(super) trait ColumnSource<L>: Send {
    /// The columns, by slot, for the vertices `sources`. Spare lanes are far.
    fn search(&mut self, sources: &[u32], control: &Control) -> Result<&[Column]>;
}

pub(super) struct Columns<'a, L, F> {
    job: &'a Job<'a>,
    /// Where each vertex's column lies.
    slots: Vec<u32>,
    work_per_batch: u64,
    new: F,
    length: PhantomData<L>,
}

impl<'a, L: Length, S: ColumnSource<L>, F: Fn() -> Result<S> + Sync> Columns<'a, L, F> {
    const LANES: usize = LINES * L::PER_LINE;

    pub fn new(job: &'a Job<'a>, slots: Vec<u32>, work_per_batch: u64, new: F) -> Self {
        Self { job, slots, work_per_batch, new, length: PhantomData }
    }

    /// Calls `finish(state, sources, columns, items)` for each batch, with its share of `items`.
    fn each_batch<T: Send, W: Send>(
        &self,
        items: &mut [T],
        init: impl Fn() -> Result<W> + Sync,
        finish: impl Fn(&mut W, &[u32], &[Column], &mut [T]) -> Result<()> + Sync,
    ) -> Result<Vec<W>> {
        let control = self.job.control;
        let batches = self.job.sources.chunks(Self::LANES).zip(items.chunks_mut(Self::LANES));
        let (work, init) = (self.work_per_batch * batches.len() as u64, || Ok(((self.new)()?, init()?)));
        let states = control.share(work, batches, init, |(source, state), (sources, items)| {
            finish(state, sources, source.search(sources, control)?, items)?;
            control.advance(sources.len());
            Ok(())
        })?;
        Ok(states.into_iter().map(|(_, state)| state).collect())
    }

    fn write_distances<D: Distance>(
        &self,
        transposer: &mut Transposer,
        columns: &[Column],
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()> {
        let slot =
            |column: usize| self.slots[targets.map_or(column, |targets| targets[column] as usize)] as usize;
        let fits = transposer.write::<L, D>(rows, LINES, self.job.control, &mut |span, lines| {
            span.clone().for_each(|column| memory::prefetch_all(&columns[slot(column)]));
            span.zip(lines.as_chunks_mut().0).for_each(|(column, lines)| *lines = columns[slot(column)]);
        })?;
        if fits { Ok(()) } else { Err(too_deep::<D>()) }
    }

    pub fn distances<D: Distance>(&self, targets: Option<&[u32]>, rows: &mut [&mut [D]]) -> Result<()> {
        let finish = |transposer: &mut _, _: &[u32], columns: &[Column], rows: &mut [&mut [D]]| {
            self.write_distances(transposer, columns, targets, rows)
        };
        self.each_batch(rows, Transposer::new, finish).map(drop)
    }

    pub fn trees<P: Cell, D: Distance>(&self, rows: &mut [TreeRow<'_, P, D>]) -> Result<()> {
        let finish =
            |transposer: &mut _, sources: &[u32], columns: &[Column], rows: &mut [TreeRow<'_, P, D>]| {
                let (mut before, distances): (Vec<_>, Vec<_>) = rows.iter_mut().map(std::mem::take).unzip();
                Predecessors::<L>::new(self.job, columns, &self.slots)?.write(
                    sources,
                    transposer,
                    &mut before,
                )?;
                self.write_distances(
                    transposer,
                    columns,
                    None,
                    &mut distances.into_iter().flatten().collect::<Vec<_>>(),
                )
            };
        self.each_batch(rows, Transposer::new, finish).map(drop)
    }
}
