//! A table of distances, a strip of columns at a time.
//!
//! The targets are swept backwards, so a vertex's pattern is a run of its own row, and nothing is
//! transposed. The way down visits only the sources and their ancestors.

use super::sweep::{Label, Path, Sources, Sweep, Visitor};
use super::{Hierarchy, Ways};
use crate::methods::line::Length;
use crate::methods::{ByKey, Distance, Job, too_deep};
use crate::{Control, NONE, Result, memory};

struct Strip<'a, D> {
    /// The rows, by the position of their source.
    rows: &'a ByKey,
    runs: Vec<&'a mut [D]>,
    may_overflow: bool,
    control: &'a Control,
}

impl<L: Length, D: Distance> Visitor<L> for Strip<'_, D> {
    #[inline(always)]
    fn vertex(&mut self, position: u32, label: Label<L>, path: &Path<L>) -> Result<()> {
        // Rows come in no order, so the processor cannot guess the next.
        self.rows.of(position + 2).take(1).for_each(|row| memory::prefetch_all(self.runs[row as usize]));
        for row in self.rows.of(position) {
            // The first write to each row can fault in a huge page.
            self.control.check()?;
            let distances = path.pattern(label.owner).iter().map(|distance| distance.plus(label.offset));
            if self.may_overflow
                && !distances.clone().fold(true, |fits, distance| fits & distance.fits::<D>())
            {
                return Err(too_deep::<D>());
            }
            for (cell, distance) in self.runs[row as usize].iter_mut().zip(distances) {
                *cell = distance.convert();
            }
        }
        Ok(())
    }
}

impl Hierarchy {
    pub(super) fn fill_by_strips<L: Length, D: Distance>(
        &self,
        ways: &Ways<L>,
        job: &Job<'_>,
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()> {
        let (tree, control, columns) = (&*self.tree, job.control, rows[0].len());
        let mut by_position = ByKey::new(tree.order(), rows.len())?;
        (0..).zip(&job.sources).for_each(|(row, &v)| by_position.push(tree.positions[v as usize], row));
        let (visited, row_count) = (tree.ancestry(&job.sources)?, rows.len());
        let width = self.batch_len(columns);
        let strips = (0..columns).step_by(width).map(|start| {
            let len = width.min(columns - start);
            let runs =
                rows.iter_mut().map(|rest| rest.split_off_mut(..len).expect("the strips cover the rows"));
            (start..start + len, memory::collect(runs))
        });
        let work = self.work(&visited, strips.len()) + (row_count * columns / 8) as u64;
        let init = || Sweep::new(tree, ways.up_and_down(job.direction.opposite()));
        control.share(work, strips, init, |sweep, (strip, runs)| {
            let position =
                |column: usize| tree.positions[targets.map_or(column, |targets| targets[column] as usize)];
            // A target in a component without a hierarchy is in none of the sources', and its lane stays far.
            let mut lanes: Vec<(u32, u32)> =
                strip.clone().map(position).zip(0..).filter(|lane| lane.0 != NONE).collect();
            lanes.sort_unstable();
            let (positions, lanes): (Vec<u32>, Vec<u32>) = lanes.into_iter().unzip();
            let may_overflow = self.may_overflow::<D>();
            let mut visitor = Strip { rows: &by_position, runs: runs?, may_overflow, control };
            sweep.run(
                &Sources { positions: &positions, lanes: Some((&lanes, strip.len())) },
                &visited,
                &mut visitor,
                control,
            )?;
            let rows_done =
                |columns_done: usize| (row_count as u128 * columns_done as u128 / columns as u128) as usize;
            control.advance(rows_done(strip.end) - rows_done(strip.start));
            Ok(())
        })?;
        Ok(())
    }
}
