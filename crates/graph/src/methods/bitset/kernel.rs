//! The search of one batch, by whichever kernel suits its component.

use super::band::{Band, Ending};
use super::bare::Bare;
use super::flood::Flood;
use super::sink::{Beyond, Sink};
use super::{Batch, Layout, Set};
use crate::methods::Job;
use crate::{Control, Result, Star};

/// Tries something less and less often while it keeps failing: it sits out 0, 1, 3, 7, … turns.
#[derive(Default)]
struct BackOff {
    next_pause: u32,
    pause: u32,
}

impl BackOff {
    /// Whether to try on this turn.
    fn is_due(&mut self) -> bool {
        let is_due = self.pause == 0;
        self.pause = self.pause.saturating_sub(1);
        is_due
    }

    fn record(&mut self, succeeded: bool) {
        *self = match succeeded {
            true => Self::default(),
            false => Self {
                pause: self.next_pause,
                next_pause: self.next_pause.saturating_mul(2).saturating_add(1),
            },
        };
    }
}

/// One thread's state.
pub(super) enum Kernel<'a, B> {
    Bare(Box<Bare<'a>>),
    LaidOut(Box<LaidOut<'a, B>>),
}

impl<'a, B: Set> Kernel<'a, B> {
    pub fn new(layout: Option<&'a Layout>, job: &Job<'a>) -> Result<Self> {
        let Job { graph, direction, control, .. } = *job;
        Ok(match layout {
            Some(layout) => {
                Self::LaidOut(Box::new(LaidOut::new(layout, graph.star(direction, control)?, control)))
            }
            None => Self::Bare(Box::new(Bare::new::<B>(graph, direction, control)?)),
        })
    }

    /// Searches from the vertices `sources`. After a failure the state is of no further use.
    pub fn run(&mut self, batch: &Batch, sources: &[u32], sink: &mut dyn Sink<B>) -> Result<()> {
        match self {
            Self::Bare(bare) => bare.run(sources, sink),
            Self::LaidOut(kernels) => kernels.run(batch, sources, sink),
        }
    }
}

/// The kernels that read a layout. Each takes its memory when it is first used.
pub(super) struct LaidOut<'a, B> {
    layout: &'a Layout,
    /// Where a search can go from each vertex.
    along: &'a Star,
    control: &'a Control,
    band: Option<Band<'a, B>>,
    flood: Option<Flood<'a, B>>,
    band_back_off: BackOff,
}

impl<'a, B: Set> LaidOut<'a, B> {
    fn new(layout: &'a Layout, along: &'a Star, control: &'a Control) -> Self {
        Self { layout, along, control, band: None, flood: None, band_back_off: BackOff::default() }
    }

    fn run(&mut self, batch: &Batch, sources: &[u32], sink: &mut dyn Sink<B>) -> Result<()> {
        let sources: &Vec<u32> = &sources.iter().map(|&v| self.layout.ranks[v as usize]).collect();
        if !batch.is_deep || !Band::<B>::holds(self.layout) || !self.band_back_off.is_due() {
            return self.flood(batch, sources, sink);
        }
        let band = self.band.take().map_or_else(|| Band::new(self.layout, self.along, self.control), Ok)?;
        let ending = self.band.insert(band).run(sources, sink, self.control)?;
        self.band_back_off.record(ending == Ending::Done);
        match ending {
            Ending::GaveUp { depth } => self.flood(batch, sources, &mut Beyond { depth, sink }),
            Ending::Done | Ending::ReachedLittle => Ok(()),
        }
    }

    fn flood(&mut self, batch: &Batch, sources: &[u32], sink: &mut dyn Sink<B>) -> Result<()> {
        let flood =
            self.flood.take().map_or_else(|| Flood::new(self.layout, self.along, self.control), Ok)?;
        self.flood.insert(flood).run(batch.ranks.clone(), sources, sink, self.control)
    }
}
