//! What stands above the rows of a table.

use short_digraph_core::{Result, memory};

use super::fields::{BLANKS, Syntax, is_comment};
use super::konect;
use super::names::{self, names_of};
use super::sample::Row;
use crate::input::tokens::{quoted, trim, words};
use crate::input::{Input, Lines};
use crate::malformed;
use crate::read::{Column, Context, ReadOptions};

/// Begins an edge list of ours, before `directed` or `undirected`. Nothing about such a file is guessed.
pub const EDGE_LIST_MARK: &str = "# short-digraph edge list: ";

/// The comments and blank lines before the first row.
#[derive(Default)]
pub struct Preamble {
    /// The last comments, with their lines.
    pub comments: Vec<(u64, Vec<u8>)>,
    /// From Excel's `sep=;`.
    pub delimiter: Option<u8>,
    /// From [`EDGE_LIST_MARK`].
    pub directed: Option<bool>,
    pub konect: Option<(Vec<u8>, Vec<u8>)>,
}

impl Preamble {
    const COMMENTS_KEPT: usize = 256;

    pub fn read(input: &mut Input<'_>, context: &mut Context<'_>) -> Result<Self> {
        let (mut this, options) = (Self::default(), context.options);
        let (mut line, mut is_called_directed) = (input.line + 1, false);
        while this.konect.is_none()
            && let Some(text) = Lines(input.peek_lines()?).next()
        {
            match (text, trim(text)) {
                ([b's', b'e', b'p', b'=', mark], _) | ([b'"', b's', b'e', b'p', b'=', mark, b'"'], _) => {
                    this.delimiter = Some(*mark)
                }
                (_, []) => {}
                (_, text) if is_comment(text) && options.comments != Some(false) => {
                    this.konect = konect::banner(text);
                    if let Some(kind) = text.strip_prefix(EDGE_LIST_MARK.as_bytes()) {
                        this.directed = Some(kind == b"directed");
                    }
                    is_called_directed |= words(&text[1..]).next() == Some(b"Directed");
                    if this.comments.len() == Self::COMMENTS_KEPT {
                        this.comments.swap_remove(Self::COMMENTS_KEPT - 1);
                    }
                    this.comments.push((line, memory::collect(text.iter().copied().take(1 << 16))?));
                }
                _ => break,
            }
            input.skip_to(line)?;
            line += 1;
        }
        if is_called_directed && options.directed.is_none() {
            context.notes.push("a comment calls the graph directed; `directed: true` reads it so".to_owned());
        }
        Ok(this)
    }

    /// The last comment, split like a row.
    fn last_row(&self, syntax: Syntax) -> Option<Row> {
        let (line, text) = self.comments.last()?;
        Some(Row::of(&text[text.iter().take_while(|byte| b"#%/".contains(byte)).count()..], syntax, *line))
    }

    /// Whether the last comment has clear names for the two ends.
    pub fn names_ends(&self, syntax: Syntax) -> bool {
        self.last_row(syntax).is_some_and(|row| names::clear_ends(&names_of(&row)).is_some())
    }

    /// The header in the last comment, as in SNAP's `# FromNodeId ToNodeId`.
    pub fn take_header(
        &mut self,
        rows: &[Row],
        syntax: Syntax,
        options: &ReadOptions,
    ) -> Result<Option<Row>> {
        let Some(row) = self.last_row(syntax).filter(|_| options.header != Some(false)) else {
            return Ok(None);
        };
        let is_told = names::asked(options).next().is_some();
        let names = &names_of(&row);
        let ends = names::clear_ends(names).or_else(|| names::usual_ends(names));
        let is_named = if is_told { names::is_header(&row, options) } else { ends.is_some() };
        if !is_named
            || rows
                .first()
                .is_none_or(|first| first.width() != row.width() || names::is_header(first, options))
        {
            return Ok(None);
        }
        // Prose such as `# edges from to` must not move the ends.
        let moves_ends = ends.iter().flatten().flatten().any(|&at| at > 1);
        if moves_ends
            && syntax.delimiter == BLANKS
            && !is_told
            && options.header.is_none()
            && options.source == Column::Usual
        {
            malformed!(
                at row.line,
                "{} may name the columns or be a remark; say which with `header: true` or `header: false`",
                quoted(&self.comments[self.comments.len() - 1].1)
            );
        }
        self.comments.pop();
        Ok(Some(row))
    }
}
