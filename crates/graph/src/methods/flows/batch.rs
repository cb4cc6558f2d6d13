//! The flows from 32 sources at once, given their distances by any method.
//!
//! Each vertex holds a column of numbers: its paths from each source, and later its rates. One vector sum over
//! its tight arcs serves all the lanes of a visit.
//!
//! About 320 bytes per vertex by hops and 570 by weights, and 16 per tight arc.

use bytemuck::Zeroable;
use fearless_simd::{Simd, dispatch};

use super::column::{Column, Numbers};
use super::compare::{Columns, LastBits, Rows};
use super::schedule::{Schedule, Visit};
use super::stretch::{Stretch, VISITS};
use super::tight::Tight;
use super::{Carrier, Loads, Traffic};
use crate::methods::line::{Length, Line};
use crate::{Control, Result, memory};

/// What one path counts as: 2⁻⁹⁰⁰. Only ratios of counts matter, and so they have nearly twice the range.
const ONE_PATH: f64 = f64::from_bits((1023 - 900) << 52);

/// A vertex's own column is fetched this many visits ahead.
const VISITS_AHEAD: usize = 4;

#[inline(always)]
fn fetch(columns: &[Column], visit: Option<&Visit>) {
    visit.inspect(|visit| memory::prefetch_all(&columns[visit.vertex as usize]));
}

/// One thread's state.
#[derive(Default)]
pub(crate) struct Batch {
    /// Room for either comparer.
    last_bits: Vec<[u32; 2]>,
    distances: Vec<Line>,
    tight: Tight,
    schedule: Schedule,
    stretch: Stretch,
    /// A lane holds something only once it has been visited.
    columns: Vec<Column>,
}

impl Batch {
    /// Returns `false`, and adds no load, if the paths are too many for a lane or rounding hides some.
    pub fn run<L: Length>(
        &mut self,
        traffic: &Traffic<'_>,
        sources: &[u32],
        rows: Rows<'_, L>,
        loads: &mut Loads,
        control: &Control,
    ) -> Result<bool> {
        let (order, level, Self { tight, schedule, last_bits, distances, .. }) =
            (rows.order, control.simd(), &mut *self);
        memory::lengthen(&mut tight.reached, order, 0)?;
        if L::IS_WHOLE && !traffic.graph.is_directed() {
            let comparer =
                dispatch!(level, _ => LastBits::new(rows, last_bits, &mut tight.reached[..order], control))?;
            dispatch!(level, _ => tight.list(comparer, traffic, control))?;
        } else {
            dispatch!(level, simd => {
                let comparer = Columns::new(simd, rows, distances, &mut tight.reached[..order], control)?;
                tight.list(comparer, traffic, control)
            })?;
        }
        let outwards = dispatch!(level, _ => schedule.outwards(rows, control))?;
        if self.columns.len() < order {
            self.columns = control.zeroed(order)?;
        }
        let is_counted = dispatch!(level, _ => self.schedule.make(&self.tight, sources, &outwards, control))?
            && dispatch!(level, simd => self.count_paths(simd, sources.len(), control))?;
        if is_counted {
            match traffic.carrier {
                Carrier::Vertices => {
                    dispatch!(level, simd => self.carry_back::<_, false>(simd, traffic, sources, loads, control))
                }
                Carrier::Edges => {
                    dispatch!(level, simd => self.carry_back::<_, true>(simd, traffic, sources, loads, control))
                }
            }?;
        }
        Ok(is_counted)
    }

    /// Says whether all counts are finite.
    #[inline(always)]
    fn count_paths<S: Simd>(&mut self, simd: S, sources: usize, control: &Control) -> Result<bool> {
        let (columns, (own, visits)) = (&mut self.columns[..], self.schedule.visits.split_at(sources));
        for (lane, visit) in own.iter().enumerate() {
            f64::lanes_mut(&mut columns[visit.vertex as usize])[lane] = ONE_PATH;
        }
        for visits in visits.chunks(VISITS) {
            control.check()?;
            let stretch = self.stretch.of(visits.iter(), &self.tight.inward, None)?;
            for (turn, (&Visit { vertex, lanes }, span)) in visits.iter().zip(stretch.spans()).enumerate() {
                fetch(columns, visits.get(turn + VISITS_AHEAD));
                let mut paths = Numbers::zeros(simd);
                for at in span {
                    let step = stretch.step(at, columns);
                    paths.add(Numbers::load(simd, &columns[step.other_end as usize], step.lanes));
                }
                if !paths.is_finite() {
                    return Ok(false);
                }
                paths.store(&mut columns[vertex as usize], lanes);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn carry_back<S: Simd, const ON_EDGES: bool>(
        &mut self,
        simd: S,
        traffic: &Traffic<'_>,
        sources: &[u32],
        loads: &mut Loads,
        control: &Control,
    ) -> Result<()> {
        let (columns, mut sent) = (&mut self.columns[..], Column::zeroed());
        for (lane, &source) in f64::lanes_mut(&mut sent).iter_mut().zip(sources) {
            *lane = traffic.sends[source as usize].into();
        }
        // A source carries none of its own flows, but its edges do.
        for visits in self.schedule.visits[if ON_EDGES { 0 } else { sources.len() }..].rchunks(VISITS) {
            control.check()?;
            let stretch = self.stretch.of(
                visits.iter().rev(),
                &self.tight.outward,
                ON_EDGES.then_some(&self.tight.arcs),
            )?;
            for ((turn, &Visit { vertex, lanes }), span) in
                visits.iter().enumerate().rev().zip(stretch.spans())
            {
                fetch(columns, visits.get(turn.wrapping_sub(VISITS_AHEAD)));
                let mut rates = Numbers::zeros(simd);
                for at in span {
                    let step = stretch.step(at, columns);
                    let beyond = Numbers::load(simd, &columns[step.other_end as usize], step.lanes);
                    if ON_EDGES {
                        loads.add(
                            stretch.arc(at),
                            Numbers::load(simd, &columns[vertex as usize], lanes).dot(beyond),
                        );
                    }
                    rates.add(beyond);
                }
                let own = &mut columns[vertex as usize];
                if !ON_EDGES {
                    loads.add(vertex, Numbers::load(simd, own, lanes).dot(rates));
                }
                rates.add_quotients(traffic.receives[vertex as usize].into(), &sent, own);
                rates.store(own, lanes);
            }
        }
        Ok(())
    }
}
