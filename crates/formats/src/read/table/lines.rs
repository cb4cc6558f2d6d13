//! Reads a table row by row, where each row is one line and is not one edge.

use short_digraph_core::{Control, Result};

use super::fields::{Syntax, is_comment, split};
use crate::input::Input;
use crate::input::tokens::trim_start;
use crate::{Strings, malformed};

pub struct Rows<'a> {
    input: Input<'a>,
    syntax: Syntax,
    fields: Strings,
}

impl<'a> Rows<'a> {
    pub fn new(input: Input<'a>, syntax: Syntax) -> Self {
        Self { input, syntax, fields: Strings::default() }
    }

    /// The last line that has been read.
    pub fn line(&self) -> u64 {
        self.input.line.max(1)
    }

    /// The line and the fields of the next row.
    pub fn next(&mut self, control: &Control) -> Result<Option<(u64, &Strings)>> {
        while let Some((line, text)) = self.input.next_line()? {
            control.check()?;
            if self.syntax.comments && is_comment(trim_start(text)) {
                continue;
            }
            if split(text, self.syntax, &mut self.fields).map_err(|error| error.at_line(line))?.is_none() {
                malformed!(at line, "a quote is opened and never closed");
            } else if !self.fields.bytes.is_empty() {
                return Ok(Some((line, &self.fields)));
            }
        }
        Ok(None)
    }
}
