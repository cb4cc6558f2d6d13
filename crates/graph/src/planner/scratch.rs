//! The tables that queries borrow from their graph, so that each costs only what it explores.

use super::Graph;
use crate::methods::hierarchy::Potentials;
use crate::runtime::Pool;
use crate::search::{Avoid, Ball, Barriers, Guided, NO_BARRIERS, Numbering};
use crate::{Control, Result};

#[derive(Default)]
pub(super) struct Scratch {
    balls: Pool<Ball>,
    barriers: Pool<Barriers>,
    guided: Pool<Guided>,
    numberings: Pool<Numbering>,
    pub potentials: Pool<Potentials>,
}

impl Scratch {
    pub fn byte_length(&self) -> usize {
        self.balls.byte_length()
            + self.barriers.byte_length()
            + self.guided.byte_length()
            + self.numberings.byte_length()
            + self.potentials.byte_length()
    }
}

impl Graph {
    pub(crate) fn with_ball<R>(&self, work: impl FnOnce(&mut Ball) -> Result<R>) -> Result<R> {
        self.scratch.balls.with(|| Ball::new(self.order()), work)
    }

    pub(crate) fn with_guided<R>(&self, work: impl FnOnce(&mut Guided) -> Result<R>) -> Result<R> {
        self.scratch.guided.with(|| Guided::new(self.order()), work)
    }

    /// Runs `work` with a numbering in which no vertex has a number yet.
    pub(crate) fn with_numbering<R>(&self, work: impl FnOnce(&mut Numbering) -> Result<R>) -> Result<R> {
        self.scratch.numberings.with(
            || Numbering::new(self.order()),
            |numbering| {
                numbering.clear();
                work(numbering)
            },
        )
    }

    pub(crate) fn with_barriers<R>(
        &self,
        avoid: Avoid<'_>,
        control: &Control,
        work: impl FnOnce(&Barriers) -> Result<R>,
    ) -> Result<R> {
        if avoid.is_empty() {
            return work(&NO_BARRIERS);
        }
        self.scratch.barriers.with(
            || Barriers::new(self.order()),
            |barriers| {
                barriers.set(self, avoid, control)?;
                work(barriers)
            },
        )
    }
}
