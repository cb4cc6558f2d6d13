//! Tells a table's header, and any title or count line above it, from its edges.
//!
//! A first row is a header if it has names for the ends, or is unlike the rows below it. Where only the whole
//! file can tell, the row is read as an edge under a [`Suspicion`].

use short_digraph_core::Result;

use super::fields::BLANKS;
use super::names::{self, Name, names_of};
use super::sample::{HEADER_ROWS, Row};
use super::suspicion::Suspicion;
use super::values::{Values, is_date};
use crate::input::tokens::{count, is_missing, is_numeric, quoted, words};
use crate::malformed;
use crate::read::{Column, ReadOptions};

pub const SETTLE: &str = "say which with `header: true` (skip it) or `header: false` (it is an edge)";

/// Positions in the sample.
#[derive(Debug, Default)]
pub struct Top {
    pub header: Option<usize>,
    pub first_edge: usize,
    pub suspicion: Option<Suspicion>,
    /// The number of edges that a skipped count line gives.
    pub size: Option<u64>,
}

impl Top {
    fn header(at: usize) -> Self {
        Self { header: Some(at), ..Self::edge(at + 1) }
    }

    fn edge(at: usize) -> Self {
        Self { first_edge: at, ..Self::default() }
    }

    fn suspect(at: usize, suspicion: Suspicion) -> Self {
        Self { suspicion: Some(suspicion), ..Self::edge(at) }
    }

    /// The header, if there is one. R writes none above the names of its rows, so that is one field short.
    pub fn take_header(&mut self, rows: &mut [Row]) -> Option<Row> {
        let (above, below) = rows.split_at_mut(self.first_edge);
        let last = above.last_mut().filter(|_| self.size.is_none())?;
        if lacks_row_names(last, below) {
            self.header = Some(self.first_edge - 1);
            return Some(last.shifted());
        }
        self.header.map(|_| std::mem::take(last))
    }
}

/// Whether `header` names all columns of the rows `below` but their first, which names the rows.
fn lacks_row_names(header: &Row, below: &[Row]) -> bool {
    if below.is_empty() || header.width() < 2 || below.iter().any(|row| row.len() != header.len() + 1) {
        return false;
    }
    let is_quoted = |row: &Row| row.text.starts_with(b"\"");
    let [names, first, second] = [0, 1, 2].map(|at| Values::new(below, at));
    let has_ends = || names::has_pair(&names_of(header)) && first.kind == second.kind;
    let are_row_names = names.is_counter && (names.kind != first.kind || !first.is_counter);
    names.is_key()
        && (is_quoted(header) && below.iter().all(is_quoted)
            || has_ends() && are_row_names && first.sharing(&second) >= names.sharing(&first))
}

fn counts_of(row: &Row) -> Option<Vec<u64>> {
    row.all().map(count).collect()
}

fn has_numeric_ends(row: &Row) -> bool {
    is_numeric(row.field(0)) && is_numeric(row.field(1))
}

/// Whether `row` could be an edge of the same table as `below`.
fn resembles(row: &Row, below: &[Row]) -> bool {
    let Some(model) = below.first() else { return false };
    let filled = row.all().filter(|field| !field.is_empty()).count();
    filled >= 2 && row.width() == model.width() && words_above_numbers(row, below) == 0
}

/// The columns in which `row` has a word, and every row below a number, a date or nothing.
fn words_above_numbers(row: &Row, below: &[Row]) -> usize {
    let is_numeric_column = |at: usize| {
        let mut fields = below.iter().map(|row| row.field(at)).filter(|field| !field.is_empty()).peekable();
        fields.peek().is_some() && fields.all(|field| is_numeric(field) || is_date(field))
    };
    let is_word = |field: &[u8]| {
        !is_numeric(field) && !is_date(field) && !is_missing(field) && field != b"?" && field != b"-"
    };
    (0..row.width()).filter(|&at| is_word(row.get(at)) && is_numeric_column(at)).count()
}

/// Whether ids like the first two fields of `row` occur below it.
fn has_kin(row: &Row, below: &[Row]) -> bool {
    let own: Vec<(&[u8], Name)> = row.all().take(2).map(|id| (id, Name::new(id))).collect();
    below.iter().flat_map(|row| row.all().take(2)).filter(|id| !is_numeric(id)).any(|id| {
        let name = Name::new(id);
        own.iter().any(|(own, own_name)| {
            *own == id || own.len() == 1 && id.len() == 1 || own_name.is_akin_to(&name)
        })
    })
}

/// The rows of a title or a remark: those at the top that have one field, or words and another width than the edges.
fn title_rows(rows: &[Row]) -> usize {
    let Some(last) = rows.last() else { return 0 };
    let usual = rows[rows.len() / 2].width().max(last.width());
    let is_title = |row: &&Row| {
        let is_lone = row.len() == 1
            || row.width() == 1
                && rows.get(1).is_some_and(|next| !has_numeric_ends(next) && has_numeric_ends(last));
        let words = row.all().flat_map(words).filter(|word| !is_numeric(word)).count();
        let is_prose = !row.all().take(2).any(is_numeric)
            || words > 1 && !has_numeric_ends(row) && last.all().all(is_numeric);
        is_lone && words > 0 || row.width() != usual && has_numeric_ends(last) && is_prose
    };
    let lone_fields =
        rows.iter().take(HEADER_ROWS).take_while(|row| row.width() == 1 && !is_numeric(row.field(0))).count();
    if let [header, below @ ..] = &rows[lone_fields..]
        && lone_fields > 0
        && (is_from_pandas(header, below) || names::has_pair(&names_of(header)) && !has_kin(header, below))
    {
        return lone_fields;
    }
    let count = rows.iter().take(HEADER_ROWS).take_while(is_title).count();
    // A lone word above other words may be an edge that has lost an end.
    let is_sure = rows
        .get(count)
        .is_some_and(|next| has_numeric_ends(last) || words_above_numbers(next, &rows[count + 1..]) > 0);
    if is_sure { count } else { 0 }
}

/// The top of a table whose row `at` is nothing but `counts`.
fn below_counts(rows: &[Row], at: usize, counts: &[u64], options: &ReadOptions) -> Result<Top> {
    let (first, below) = (&rows[at], &rows[at + 1..]);
    let counted = |lines: usize, size| Top {
        size: Some(size).filter(|_| options.header.is_none()),
        ..Top::edge(at + lines)
    };
    let is_narrower = !below.is_empty() && below.iter().all(|row| row.width() != counts.len());
    Ok(match (counts, below.first().and_then(counts_of).as_deref()) {
        // The vertices on one line, and the edges on the next.
        ([_], Some(&[size])) => counted(2, size),
        _ if options.header == Some(true) => Top::edge(at + 1),
        (&[_, size], _) if is_narrower && size >= below.len() as u64 && !first.is_numbering() => {
            counted(1, size)
        }
        (&[order, other, size], _) if order == other && is_narrower => counted(1, size),
        _ if first.is_numbering() => Top::suspect(at, Suspicion::Numbering),
        (&[order, size], _) => Top::suspect(at, Suspicion::Counts(order, size)),
        (&[order, other, size], _) if order == other => Top::suspect(at, Suspicion::Counts(order, size)),
        ([_], _) if is_narrower => {
            let is_square = below.len() > 1 && below.len() == below[0].width();
            let or = if is_square { ", or pass `format: 'matrix'` if a matrix follows" } else { "" };
            malformed!(at first.line, "{} is not an edge; if it is a count, skip it with `header: true`{or}", quoted(&first.text));
        }
        _ => Top::edge(at),
    })
}

/// Whether `first` is what pandas writes: nothing above its index, or numbers above ids that are words.
fn is_from_pandas(first: &Row, below: &[Row]) -> bool {
    let has_words = |row: &Row| row.all().take(2).all(|id| !is_numeric(id));
    let is_above_index = first.field(0).is_empty() && first.width() > 2 && Values::new(below, 0).is_key();
    !below.is_empty() && (is_above_index || first.is_numbering() && below.iter().all(has_words))
}

/// The top of a table whose row `at` has words, none of which clearly name an end.
fn weigh_words(rows: &[Row], at: usize, delimiter: u8, options: &ReadOptions) -> Result<Top> {
    let (first, below) = (&rows[at], &rows[at + 1..]);
    let names = &names_of(first);
    let lacks_a_number = first.all().skip(2).any(|field| !field.is_empty() && is_missing(field));
    let all_words = !first.all().any(is_numeric) && !lacks_a_number;
    let (is_named, is_kin) = (all_words && names::has_pair(names), has_kin(first, below));
    let above_numbers = words_above_numbers(first, below);
    let is_unlike_the_rest = !is_kin && (is_named || above_numbers > 0);
    let names_a_weight = is_named && !names::weight_columns(names).is_empty();
    if all_words && (is_unlike_the_rest || names_a_weight) && !(below.is_empty() && first.width() == 2) {
        return Ok(Top::header(at));
    }
    let by_position = matches!(options.source, Column::At(_)) || matches!(options.target, Column::At(_));
    let end = |column: &Column, usual| first.field(if let Column::At(at) = column { *at } else { usual });
    let ends = [end(&options.source, 0), end(&options.target, 1)];
    let may_be_title = (by_position || ends[0].len() > 3 && below.len() > 1) && !is_numeric(ends[0]);
    if is_unlike_the_rest && may_be_title && below.iter().all(has_numeric_ends) {
        malformed!(at first.line, "{} may be a title or a header, or an edge; {SETTLE}", quoted(&first.text));
    }
    if all_words && is_kin && first.width() > 2 && above_numbers == first.width() - 2 {
        malformed!(at first.line, "{} has words above numbers, and may be a header or an edge; {SETTLE}", quoted(&first.text));
    }
    let is_wordy =
        names::usual_ends(names).is_some() || ends.iter().all(|end| Name::new(end).is_column_word());
    let is_doubtful = is_wordy || !is_kin && (delimiter != BLANKS || below.len() > 1);
    Ok(if all_words && !below.is_empty() && is_doubtful {
        Top::suspect(at, Suspicion::Names)
    } else {
        Top::edge(at)
    })
}

pub fn find_top(rows: &[Row], delimiter: u8, options: &ReadOptions) -> Result<Top> {
    if rows.is_empty() || options.header == Some(false) {
        return Ok(Top::default());
    }
    let is_told = options.header == Some(true) || names::asked(options).next().is_some();
    if let Some(at) = rows.iter().take(HEADER_ROWS).position(|row| names::is_header(row, options)) {
        if !is_told && rows[..at].iter().any(|above| resembles(above, &rows[at + 1..])) {
            malformed!(at rows[at].line, "{} may be a header below a title, or an edge; {SETTLE}", quoted(&rows[at].text));
        }
        return Ok(Top::header(at));
    }
    let at = title_rows(rows);
    match counts_of(&rows[at]).filter(|counts| counts.len() <= 3) {
        _ if is_from_pandas(&rows[at], &rows[at + 1..]) => Ok(Top::header(at)),
        Some(counts) => below_counts(rows, at, &counts, options),
        None if is_told => Ok(Top::header(at)),
        None if rows[at].is_numbering() && !rows[at].field(0).is_empty() => {
            Ok(Top::suspect(at, Suspicion::Numbering))
        }
        None => weigh_words(rows, at, delimiter, options),
    }
}
