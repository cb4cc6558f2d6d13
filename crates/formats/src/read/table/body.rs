//! Reads all the rows of a file, on all threads.
//!
//! In each round the threads take turns to read a block, and parse it as if it began the file. One
//! thread meanwhile joins the blocks of the round before, in order. A block that failed, or
//! continues a quoted field, or passes the declared count, is parsed again with what came before.
//! So the edges, and the first error, do not depend on the number of threads.

use std::sync::{Mutex, PoisonError};

use short_digraph_core::{Control, Error, MAX_COUNT, Result, memory, refuse};

use super::rows::{Layout, Parsed, seen};
use crate::input::{BLOCK, Input, MAX_LINE, line_too_long};
use crate::malformed;
use crate::read::Context;
use crate::read::edges::warn_of_missing_weights;
use crate::read::ids::{Ids, Keys};

const BLOCKS_PER_THREAD: usize = 4;

#[derive(Default)]
struct Block {
    turn: usize,
    text: Vec<u8>,
    unreadable: Option<Error>,
    parsed: Parsed,
    is_parsed: bool,
}

/// The rows of a file.
#[derive(Default)]
pub struct Body {
    pub ids: Ids,
    /// The vertices that have rows of their own.
    pub vertices: Keys,
    /// The line of the first edge that has no weight.
    first_unweighted: Option<u64>,
    /// Flags of [`seen`].
    pub seen: u8,
    lines: u64,
    ended: bool,
    /// The length of the file, until room has been made for its edges.
    length: Option<u64>,
    /// A row whose quote was still open at the end of its block.
    unfinished: Vec<u8>,
    /// Its length then. Blocks are added until that has doubled, so that the work stays linear.
    tried: usize,
}

enum Task<'a> {
    Parse(&'a mut Block),
    Join(&'a mut Body, &'a mut [Block]),
}

impl Body {
    pub fn read(input: Input<'_>, layout: &Layout, control: &Control) -> Result<Self> {
        let mut body = Self { lines: input.line, length: input.length, ..Self::default() };
        let work = if input.is_buffered() { 0 } else { input.length.unwrap_or(u64::MAX) };
        let count = BLOCKS_PER_THREAD * control.threads_for(work);
        let (mut fresh, mut parsed) = (Vec::<Block>::new(), Vec::new());
        // The next turn, and the input until it fails.
        let shared = Mutex::new((0, Some(input)));
        let parse = |block: &mut Block| {
            let mut guard = shared.lock().unwrap_or_else(PoisonError::into_inner);
            let (turn, input) = &mut *guard;
            *turn += 1;
            block.turn = *turn;
            block.unreadable = input.as_mut().and_then(|input| input.next_block(&mut block.text).err());
            input.take_if(|_| block.unreadable.is_some());
            drop(guard);
            block.is_parsed = layout.parse(&block.text, 0, u64::MAX, &mut block.parsed).is_ok();
            Ok(())
        };
        while !body.ended {
            fresh.resize_with(count, Block::default);
            let join = Task::Join(&mut body, &mut parsed);
            let tasks: Vec<Task<'_>> =
                std::iter::once(join).chain(fresh.iter_mut().map(Task::Parse)).collect();
            control.each(work, tasks.into_iter(), |task| match task {
                Task::Parse(block) => parse(block),
                Task::Join(body, blocks) => body.join_all(blocks, layout, control),
            })?;
            std::mem::swap(&mut fresh, &mut parsed);
        }
        if !body.unfinished.is_empty() {
            malformed!(at body.lines + 1, "a quote is opened and never closed");
        }
        if let Some(declared) = layout.declared.filter(|declared| !declared.is_doubled(body.ids.edges.len()))
        {
            declared.check_reached(body.ids.edges.len(), body.lines)?;
        }
        if layout.weight.is_some() {
            body.ids.edges.weights.get_or_insert_default();
        }
        Ok(body)
    }

    /// Gives 1 to the edges that have no weight, if others have one.
    pub fn fill_missing_weights(&mut self, context: &mut Context<'_>) {
        if let Some(line) = self.first_unweighted
            && let Some((_, count)) = self.ids.edges.fill_missing_weights()
        {
            warn_of_missing_weights(count, line, context);
        }
    }

    /// Makes room for about `count` edges at once, which gets them huge pages. It is only a guess,
    /// so it may fail.
    fn expect(&mut self, count: usize, layout: &Layout) {
        let edges = &mut self.ids.edges;
        if edges.len() == 0 {
            edges.sources = memory::with_capacity(count).unwrap_or_default();
            edges.targets = memory::with_capacity(count).unwrap_or_default();
            edges.weights = layout.weight.and_then(|_| memory::with_capacity(count).ok());
        }
    }

    fn join_all(&mut self, blocks: &mut [Block], layout: &Layout, control: &Control) -> Result<()> {
        blocks.sort_unstable_by_key(|block| block.turn);
        for block in blocks {
            if let Some(error) = block.unreadable.take() {
                return Err(Error { line: error.line.map(|_| self.lines + 1), ..error });
            }
            if let Some(length) = self.length.take_if(|_| block.text.len() > BLOCK / 2) {
                self.expect(length as usize / block.text.len() * block.parsed.ends.keys.len() / 2, layout);
            }
            self.ended = block.text.is_empty();
            self.join(block, layout, control)?;
            if self.ended {
                break;
            }
        }
        Ok(())
    }

    fn join(&mut self, block: &mut Block, layout: &Layout, control: &Control) -> Result<()> {
        let Block { text, parsed, is_parsed, .. } = block;
        let room = layout.declared.map_or(u64::MAX, |declared| declared.size - self.ids.edges.len() as u64);
        if !self.unfinished.is_empty() {
            memory::reserve(&mut self.unfinished, text.len())?;
            self.unfinished.extend_from_slice(text);
            if !text.is_empty() && self.unfinished.len() < (2 * self.tried).min(MAX_LINE) {
                return Ok(());
            }
            *text = std::mem::take(&mut self.unfinished);
            *is_parsed = false;
        }
        if !*is_parsed || parsed.ends.keys.len() as u64 / 2 > room || seen::is_mixed(self.seen | parsed.seen)
        {
            let outcome = layout.parse(text, self.seen, room, parsed);
            outcome.map_err(|error| error.at_line(self.lines + parsed.lines + 1))?;
        }
        self.first_unweighted =
            self.first_unweighted.or(parsed.first_unweighted.map(|before| self.lines + before + 1));
        self.vertices.extend(&parsed.vertices)?;
        self.lines += parsed.lines;
        self.seen |= parsed.seen;
        if text.len() - parsed.bytes > MAX_LINE {
            let message = format!("a quote is not closed, or {}", line_too_long().message);
            malformed!(at self.lines + 1, "{message}");
        }
        self.unfinished = memory::collect(text[parsed.bytes..].iter().copied())?;
        self.tried = self.unfinished.len();
        self.ids.append(&parsed.ends, control)?;
        if self.ids.edges.len() > MAX_COUNT {
            refuse!(TooLarge, "the file has more than {MAX_COUNT} edges, which is the limit");
        }
        if layout.weight.is_some() {
            let weights = self.ids.edges.weights.get_or_insert_default();
            memory::reserve(weights, parsed.weights.len())?;
            weights.extend_from_slice(&parsed.weights);
        }
        Ok(())
    }
}
