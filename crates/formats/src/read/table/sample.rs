//! The first rows of a table, from which all is worked out that the caller has not said.

use std::ops::Deref;

use short_digraph_core::Result;

use super::fields::{Syntax, filled_width, is_comment, split};
use super::shape::TRANSPOSE;
use crate::input::Lines;
use crate::input::tokens::{plain_integer, trim_start};
use crate::{Strings, malformed};

pub const SAMPLE_ROWS: usize = 200;
/// The rows among which a header is looked for.
pub const HEADER_ROWS: usize = 20;
const MAX_COLUMNS: usize = 1 << 14;

#[derive(Debug, Default)]
pub struct Row {
    fields: Strings,
    /// Its first line, as it is written.
    pub text: Vec<u8>,
    pub line: u64,
    pub last_line: u64,
}

impl Deref for Row {
    type Target = Strings;

    fn deref(&self) -> &Strings {
        &self.fields
    }
}

impl Row {
    /// The row of one line. It has no fields if it is malformed.
    pub fn of(text: &[u8], syntax: Syntax, line: u64) -> Self {
        let sample = Sample::new(text, Syntax { comments: false, ..syntax }, line - 1, true);
        sample.rows.into_iter().next().unwrap_or_default()
    }

    /// The same row with an empty field in front.
    pub fn shifted(&self) -> Self {
        let ends = std::iter::once(0).chain(self.ends.iter().copied()).collect();
        Self { fields: Strings { bytes: self.bytes.clone(), ends }, text: self.text.clone(), ..*self }
    }

    /// Whether it is `0,1,2`, perhaps behind an empty field, which is how pandas heads columns without names.
    pub fn is_numbering(&self) -> bool {
        let mut numbers = self.all().skip(usize::from(self.field(0).is_empty())).zip(0..).peekable();
        self.width() >= 2
            && numbers.peek().is_some()
            && numbers.all(|(field, at)| plain_integer(field) == Some(at))
    }

    pub fn width(&self) -> usize {
        filled_width(&self.fields)
    }

    /// Empty past the end of the row.
    pub fn field(&self, at: usize) -> &[u8] {
        if at < self.len() { self.get(at) } else { b"" }
    }

    pub fn all(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.width()).map(|at| self.get(at))
    }
}

pub struct Sample {
    pub rows: Vec<Row>,
    pub syntax: Syntax,
    /// Whether these are all the rows of the file.
    pub is_whole: bool,
    /// The line of the first row that has more than [`MAX_COLUMNS`] fields, of which it keeps that many.
    too_wide: Option<u64>,
}

impl Sample {
    /// The first rows of `text`, which follows `lines` lines and may be `all_that_is_left`. They stop short of
    /// one that is malformed.
    pub fn new(mut text: &[u8], syntax: Syntax, mut lines: u64, all_that_is_left: bool) -> Self {
        let (mut rows, mut fields, mut too_wide) = (Vec::new(), Strings::default(), None);
        while rows.len() < SAMPLE_ROWS {
            let mut rest = Lines(text);
            let Some(first) = rest.next().map(trim_start) else { break };
            if syntax.comments && is_comment(first) {
                (text, lines) = (rest.0, lines + 1);
                continue;
            }
            let Ok(Some(extent)) = split(text, syntax, &mut fields) else { break };
            if fields.len() > MAX_COLUMNS {
                fields.ends.truncate(MAX_COLUMNS);
                too_wide = too_wide.or(Some(lines + 1));
            }
            if !fields.bytes.is_empty() {
                let (text, fields) = (first.to_vec(), std::mem::take(&mut fields));
                rows.push(Row { fields, text, line: lines + 1, last_line: lines + extent.lines });
            }
            (text, lines) = (&text[extent.bytes..], lines + extent.lines);
        }
        Self { rows, syntax, is_whole: all_that_is_left && text.trim_ascii().is_empty(), too_wide }
    }

    /// Only an adjacency list may have rows of any length.
    pub fn check_width(&self) -> Result<()> {
        if let Some(line) = self.too_wide {
            let advice = "for an adjacency list pass `format: 'adjlist'`";
            malformed!(at line, "the row has more than {MAX_COLUMNS} fields, which is the limit; {advice}, and {TRANSPOSE}");
        }
        Ok(())
    }

    /// Whether a colon follows the first id of each row, as in `a: b c`.
    pub fn has_colons(&self) -> bool {
        let has_colon = |row: &Row| row.field(0).ends_with(b":") || row.field(1) == b":" && row.width() != 3;
        self.rows.iter().any(has_colon) && self.rows.iter().all(|row| has_colon(row) || row.field(1) == b":")
    }
}

/// Some names as they stand in a message.
pub fn listed(names: impl Iterator<Item = String>) -> String {
    let mut names: Vec<String> = names.take(13).collect();
    if let Some(last) = names.get_mut(12) {
        "…".clone_into(last);
    }
    names.join(", ")
}
