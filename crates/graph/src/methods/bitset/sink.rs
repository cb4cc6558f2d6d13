//! What a search reports to.

use crate::Result;

/// About how many vertices a search reports at a time.
pub(super) const CHUNK: usize = 128;

pub(super) trait Sink<B>: Send {
    /// The sources `fresh[i]`, perhaps none, lie at exactly `depth` from the vertex `ranks[i]`, which may
    /// come again with others.
    fn reached(&mut self, depth: u32, ranks: &[u32], fresh: &[B]) -> Result<()>;
    /// Everything at `depth` has been reported, and there was something.
    fn level_done(&mut self, depth: u32) -> Result<()>;
}

/// Passes on only what lies deeper than `depth`, to a sink that has had the rest.
pub(super) struct Beyond<'a, B> {
    pub depth: u32,
    pub sink: &'a mut dyn Sink<B>,
}

impl<B> Sink<B> for Beyond<'_, B> {
    fn reached(&mut self, depth: u32, ranks: &[u32], fresh: &[B]) -> Result<()> {
        if depth > self.depth { self.sink.reached(depth, ranks, fresh) } else { Ok(()) }
    }

    fn level_done(&mut self, depth: u32) -> Result<()> {
        if depth > self.depth { self.sink.level_done(depth) } else { Ok(()) }
    }
}
