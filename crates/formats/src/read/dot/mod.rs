//! Graphviz's DOT. A file is any number of graphs.

mod builder;
mod grammar;

use short_digraph_core::{Control, Result};

use self::builder::{Builder, FREE_ITEMS, ITEMS_PER_BYTE};
use self::grammar::{Step, dot};
use super::draft::{Draft, MAX_BYTES, MAX_TOKEN, locate};
use super::{Content, Context, ReadOptions};
use crate::input::Input;
use crate::input::tokens::quoted;
use crate::malformed;

/// Whether `head` opens a graph.
pub fn begins(head: &str) -> bool {
    matches!(dot::step(head), Ok((_, Step::Graph { .. }, _)))
}

struct Steps<'a> {
    text: &'a str,
    /// Where the last step began, and where it ended.
    start: usize,
    end: usize,
}

impl<'a> Steps<'a> {
    fn next(&mut self) -> Result<Step<'a>> {
        let rest = &self.text[self.end..];
        let window = &rest[..rest.floor_char_boundary(MAX_TOKEN)];
        match dot::step(window) {
            Ok((start, step, end)) if end < window.len() || window.len() == rest.len() => {
                (self.start, self.end) = (self.end + start, self.end + end);
                Ok(step)
            }
            Ok(_) => malformed!("a statement is longer than {} MiB, which is the limit", MAX_TOKEN >> 20),
            Err(error) => {
                self.start = self.end + error.location.offset;
                let found = self.text[self.start..].split(['\n', '\r']).next().unwrap_or_default();
                let expected: Vec<&str> = error.expected.tokens().filter(|token| *token != "EOF").collect();
                let (found, expected) = (quoted(found.as_bytes()), expected.join(", "));
                malformed!("the DOT is malformed at {found}; what may stand there is: {expected}")
            }
        }
    }
}

/// The number of graphs, and the one that was asked for with its direction.
fn graphs<'a>(
    steps: &mut Steps<'a>,
    options: &ReadOptions,
    control: &'a Control,
) -> Result<(usize, Option<(Draft<'a>, bool)>)> {
    let (mut count, mut chosen) = (0, None);
    let mut items_left = FREE_ITEMS + ITEMS_PER_BYTE * steps.text.len();
    loop {
        let (strict, directed) = match steps.next()? {
            Step::Graph { strict, directed } => (strict, directed),
            Step::Semicolon => continue,
            Step::EndOfFile => return Ok((count, chosen)),
            _ => malformed!("this stands outside a graph, which begins with 'graph {{' or 'digraph {{'"),
        };
        let mut builder =
            Builder::new(Draft::new(steps.text, options), strict, directed, items_left, control);
        while !builder.take(steps.next()?, steps.start)? {
            control.check()?;
        }
        items_left = builder.items_left;
        chosen = chosen.or((count == options.index).then_some((builder.draft, directed)));
        count += 1;
    }
}

pub fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let text = &input.into_text("DOT", MAX_BYTES)?;
    let steps = &mut Steps { text, start: 0, end: 0 };
    let (count, chosen) =
        graphs(steps, context.options, context.control).map_err(|error| locate(text, steps.start, error))?;
    context.note_choice(count)?;
    let (draft, directed) = chosen.expect("the index is that of a graph");
    draft.finish(directed, context)
}
