//! Parses a block of rows, one edge each. Edge lists, CSV, DIMACS and Matrix Market all end in such rows.

use short_digraph_core::{Result, memory};

use super::dictionary;
use super::fields::{BLANKS, Syntax, filled_width, is_comment, split};
use super::weights::Weights;
use crate::input::Lines;
use crate::input::tokens::{quoted, trim_start, whole_number};
use crate::read::edges::{Declared, numbered_id};
use crate::read::ids::Keys;
use crate::{Strings, malformed};

/// The ways of writing that a file may not mix.
pub mod seen {
    pub const DECIMAL_POINT: u8 = 1;
    pub const DECIMAL_COMMA: u8 = 2;
    pub const DIRECTED: u8 = 4;
    pub const UNDIRECTED: u8 = 8;

    pub fn is_mixed(seen: u8) -> bool {
        seen & (seen >> 1) & (DECIMAL_POINT | DIRECTED) != 0
    }
}

/// What the rows of a file look like. Columns are counted from 0.
#[derive(Clone, Debug)]
pub struct Layout {
    pub syntax: Syntax,
    /// The fields of a row, after the tag. It may have fewer if `may_be_short`, and more if `may_be_long`.
    pub width: usize,
    pub may_be_short: bool,
    pub may_be_long: bool,
    pub source: usize,
    pub target: usize,
    pub weight: Option<usize>,
    /// If the column of weights holds dictionaries, the key to look up.
    pub weight_key: Option<String>,
    pub weights: Weights,
    /// The column with the id of a vertex, in a row that has no ends.
    pub vertex: Option<usize>,
    /// The column that says `Directed` or `Undirected`.
    pub direction: Option<usize>,
    /// The letter that begins each row.
    pub tag: Option<u8>,
    /// The letters that begin lines to skip.
    pub skipped_tags: &'static [u8],
    /// Whether to refuse a comment that could be a row.
    pub doubts_comments: bool,
    /// The highest id, in a format that numbers its vertices from 1.
    pub highest_id: Option<u64>,
    pub declared: Option<Declared>,
    /// Whether the two columns number different vertices.
    pub bipartite: bool,
    /// Whether an apostrophe may be there only to keep a spreadsheet from running a formula.
    pub guarded: bool,
    /// Whether `7.0` and `007` are the number 7.
    pub numeric_ids: bool,
    /// The header as it was written. Files that were joined together repeat it.
    pub header: Vec<u8>,
}

/// The edges of one block.
#[derive(Debug, Default)]
pub struct Parsed {
    pub ends: Keys,
    /// NaN where there is none.
    pub weights: Vec<f64>,
    /// The lines before the first edge that has no weight.
    pub first_unweighted: Option<u64>,
    /// The vertices that have rows of their own.
    pub vertices: Keys,
    /// The lines and the bytes that were parsed. What is left is a row with an open quote.
    pub lines: u64,
    pub bytes: usize,
    pub seen: u8,
    fields: Strings,
}

impl Layout {
    /// Rows of a source, a target and perhaps a weight, between blanks.
    pub fn plain(weighted: bool) -> Self {
        Self {
            syntax: Syntax::BLANKS,
            width: 2 + usize::from(weighted),
            may_be_short: false,
            may_be_long: false,
            source: 0,
            target: 1,
            weight: weighted.then_some(2),
            weight_key: None,
            weights: Weights::default(),
            vertex: None,
            direction: None,
            tag: None,
            skipped_tags: b"",
            doubts_comments: false,
            highest_id: None,
            declared: None,
            bipartite: false,
            guarded: false,
            numeric_ids: false,
            header: Vec::new(),
        }
    }

    /// [`Self::plain`] for a format that declares its counts.
    pub fn counted(declared: Declared, weighted: bool) -> Self {
        let weights = Weights { is_strict: true, ..Weights::default() };
        Self { declared: Some(declared), highest_id: Some(declared.order), weights, ..Self::plain(weighted) }
    }

    /// Parses `block`, after rows that had the ways `seen` and left `room` for so many edges.
    /// On failure `out.lines` counts the lines before the one at fault.
    pub fn parse(&self, block: &[u8], seen: u8, room: u64, out: &mut Parsed) -> Result<()> {
        out.ends.clear();
        out.weights.clear();
        out.vertices.clear();
        (out.lines, out.bytes, out.seen, out.first_unweighted) = (0, 0, seen, None);
        let is_plain = self.has_plain_rows();
        while out.bytes < block.len() {
            if is_plain {
                self.parse_plain_rows(block, room, out)?;
            }
            if out.bytes < block.len() && !self.parse_row(&block[out.bytes..], room, out)? {
                break;
            }
        }
        Ok(())
    }

    /// Refuses a comment that would do as a row: `#tag,#other` is as likely as a row commented out.
    pub fn check_comment(&self, line: &[u8], fields: &mut Strings) -> Result<()> {
        if self.doubts_comments
            && !matches!(line, [_] | [_, b' ' | b'\t', ..] | [b'/', ..])
            && matches!(split(line, Syntax { comments: false, ..self.syntax }, fields), Ok(Some(_)))
            && fields.len() == self.width
            && filled_width(fields) > self.source.max(self.target)
        {
            malformed!(
                "{} may be a comment or an edge; say which with `comments: true` or `comments: false`",
                quoted(line)
            );
        }
        Ok(())
    }

    fn is_skipped(&self, text: &[u8], fields: &mut Strings) -> Result<bool> {
        let start = trim_start(text);
        let line = || Lines(start).next().unwrap_or_default();
        if self.syntax.comments && is_comment(start) {
            return self.check_comment(line(), fields).map(|()| true);
        }
        let repeats_header =
            !self.header.is_empty() && start.starts_with(&self.header) && line() == self.header;
        Ok(repeats_header || start.first().is_some_and(|first| self.skipped_tags.contains(first)))
    }

    /// Parses the first row of `text`, unless a quote is still open at the end.
    fn parse_row(&self, text: &[u8], room: u64, out: &mut Parsed) -> Result<bool> {
        if self.is_skipped(text, &mut out.fields)? {
            let mut rest = Lines(text);
            rest.next();
            out.bytes += text.len() - rest.0.len();
            out.lines += 1;
            return Ok(true);
        }
        let Some(extent) = split(text, self.syntax, &mut out.fields)? else {
            return Ok(false);
        };
        if let Some(id) = self.lone_vertex(&out.fields) {
            out.vertices.push_vertex(id)?;
        } else if !out.fields.bytes.is_empty() {
            self.check_shape(&out.fields, text)?;
            if let Some(Declared { size, line, .. }) = self.declared
                && out.ends.keys.len() as u64 / 2 == room
            {
                malformed!("there are more entries than the {size} that line {line} declares");
            }
            self.take_edge(out)?;
        }
        out.bytes += extent.bytes;
        out.lines += extent.lines;
        Ok(true)
    }

    fn lone_vertex<'f>(&self, fields: &'f Strings) -> Option<&'f [u8]> {
        let id = field(fields, self.vertex.filter(|_| fields.len() == self.width)?);
        (!id.is_empty() && field(fields, self.source).is_empty() && field(fields, self.target).is_empty())
            .then_some(id)
    }

    /// The fewest fields that the row `line` may have.
    fn least_width(&self, line: &[u8]) -> usize {
        let ends = 1 + self.source.max(self.target);
        // Between blanks, two tabs in a row or one in front are an end that is missing.
        let has_gap = || {
            self.syntax.delimiter == BLANKS
                && (line.starts_with(b"\t") || line.trim_ascii_end().windows(2).any(|pair| pair == b"\t\t"))
        };
        let may_lack_weight = self.weight.is_some() && !self.weights.is_strict && !has_gap();
        match self.may_be_short {
            true if may_lack_weight => ends,
            true => ends.max(self.weight.map_or(0, |at| at + 1)),
            false => self.width - usize::from(may_lack_weight && self.weight == Some(self.width - 1)),
        }
    }

    fn check_shape(&self, fields: &Strings, text: &[u8]) -> Result<()> {
        let line = || Lines(text).next().unwrap_or_default();
        let row = || quoted(line());
        if let Some(tag) = self.tag.filter(|&tag| fields.get(0) != [tag]) {
            malformed!("{} is not an edge, which would begin with '{}'", row(), char::from(tag));
        }
        let skip = usize::from(self.tag.is_some());
        let (found, width) = (fields.len() - skip, self.width);
        if self.syntax.brackets && filled_width(fields) == 1 && matches!(fields.get(0), [b'(' | b'[', ..]) {
            malformed!(
                "{} is one id in brackets, and an edge needs two; if it is an edge, take the brackets off",
                row()
            );
        } else if found < 2 {
            malformed!("{} is not an edge: it needs a source and a target", row());
        } else if found < width && found < self.least_width(line()) {
            let lacks = if self.weight == Some(found) && self.weights.is_strict {
                "; its weight is missing"
            } else {
                ""
            };
            malformed!("{} has {found} fields where {width} are expected{lacks}", row());
        } else if found > width && !self.may_be_long && filled_width(fields) - skip > width {
            let advice = match (self.highest_id, self.header.is_empty(), found) {
                (Some(_), ..) => "",
                (_, true, 3) => {
                    "; quote a field that holds the delimiter, or pass `columns: { weight: 2 }` if it is a weight"
                }
                _ => "; quote a field that holds the delimiter",
            };
            malformed!("{} has {found} fields where {width} are expected{advice}", row());
        }
        Ok(())
    }

    fn take_edge(
        &self,
        Parsed { ends, weights, first_unweighted, lines, seen, fields, .. }: &mut Parsed,
    ) -> Result<()> {
        let field = |at: usize| field(fields, at + usize::from(self.tag.is_some()));
        for (id, name, side) in [(field(self.source), "source", b"L"), (field(self.target), "target", b"R")] {
            if id.is_empty() {
                malformed!("the {name} is empty");
            }
            match self.highest_id.map(|highest| numbered_id(id, highest)).transpose()? {
                Some(_) if self.bipartite => ends.push(&[side, id].concat())?,
                Some(id) => memory::push(&mut ends.keys, id as i64)?,
                None if self.numeric_ids
                    && let Some(number) = whole_number(id) =>
                {
                    memory::push(&mut ends.keys, number)?
                }
                None => ends.push(if self.guarded { unguarded(id) } else { id })?,
            }
        }
        if let Some(at) = self.weight {
            let weight = match &self.weight_key {
                Some(key) => dictionary::weight(field(at), key)?,
                None => self.weights.parse(field(at), seen)?,
            };
            *first_unweighted = first_unweighted.or(weight.is_nan().then_some(*lines));
            memory::push(weights, weight)?;
        }
        if let Some(at) = self.direction {
            let word = field(at);
            *seen |= direction_of(word).unwrap_or(seen::DIRECTED | seen::UNDIRECTED);
            if seen::is_mixed(*seen) {
                malformed!(
                    "the edge's type is {}, unlike those before; choose with `directed: true` or `directed: false`",
                    quoted(word)
                );
            }
        }
        Ok(())
    }
}

/// Empty past the end of the row.
fn field(fields: &Strings, at: usize) -> &[u8] {
    if at < fields.len() { fields.get(at) } else { b"" }
}

/// The flag of [`seen`] for a value of Gephi's `Type` column.
pub fn direction_of(word: &[u8]) -> Option<u8> {
    let kinds = [("directed", seen::DIRECTED), ("undirected", seen::UNDIRECTED)];
    kinds.iter().find(|(name, _)| word.eq_ignore_ascii_case(name.as_bytes())).map(|kind| kind.1)
}

/// Takes off the apostrophe that is written before what a spreadsheet would run.
fn unguarded(id: &[u8]) -> &[u8] {
    let first = id.iter().find(|byte| !b"' \t\r\n".contains(byte));
    id.strip_prefix(b"'").filter(|_| matches!(first, Some(b'=' | b'+' | b'-' | b'@'))).unwrap_or(id)
}
