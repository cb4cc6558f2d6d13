//! Tells whether a table is a square of numbers, and so perhaps an adjacency matrix.

use std::collections::HashSet;

use super::cells::{Cells, MOST_EACH_WAY, highest_end};
use super::names::{self, names_of};
use super::sample::{HEADER_ROWS, Row, Sample};
use super::weights::Weights;
use crate::input::tokens::{count, is_numeric, whole_number};
use crate::read::ReadOptions;

/// Where the cells of a matrix lie in a table.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub has_header: bool,
    pub has_row_labels: bool,
    /// The number of columns of cells.
    pub order: usize,
}

/// How much a square looks like a matrix, rather than like edges with columns of numbers.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Likeness {
    Slight,
    Possible,
    Sure,
}

pub fn are_distinct(labels: &[&[u8]]) -> bool {
    labels.iter().collect::<HashSet<_>>().len() == labels.len()
}

/// Whether `labels` differ from each other, and are words or count up.
fn are_labels(labels: &[&[u8]]) -> bool {
    let counts = |(label, at): (&&[u8], i64)| {
        whole_number(label).zip(whole_number(labels[0])).is_some_and(|(own, first)| own == first + at)
    };
    are_distinct(labels)
        && (labels.iter().zip(0..).all(counts) || labels.iter().any(|label| !is_numeric(label)))
}

/// What comes before the numbers, if `labels` are at least three such as `E1`, `E2` and `E3`.
pub fn series_stem<'a>(labels: &[&'a [u8]]) -> Option<&'a [u8]> {
    let (last, stem) = labels.first().filter(|_| labels.len() > 2)?.split_last()?;
    let first = count(&[*last]).filter(|&first| first <= 1 && !stem.is_empty())?;
    let is_next = |(label, at): (&&[u8], u64)| label.strip_prefix(stem).and_then(count) == Some(at);
    labels.iter().zip(first..).all(is_next).then_some(stem)
}

/// Whether `labels` are what R calls columns that have no names.
pub fn are_unnamed(labels: &[&[u8]]) -> bool {
    matches!(series_stem(labels), Some(b"V" | b"X"))
}

impl Frame {
    pub fn has_both_labels(&self) -> bool {
        self.has_header && self.has_row_labels
    }

    pub fn column_labels<'a>(&self, rows: &'a [Row]) -> Vec<&'a [u8]> {
        let header = rows.first().filter(|_| self.has_header);
        // R leaves out the corner.
        let first = |header: &Row| usize::from(self.has_row_labels && header.width() > self.order);
        header.map_or_else(Vec::new, |header| header.iter().skip(first(header)).take(self.order).collect())
    }

    /// The frame with these labels, if the sample has the shape for it.
    fn new(sample: &Sample, has_header: bool, has_row_labels: bool) -> Option<Self> {
        let body = sample.rows.get(usize::from(has_header)..)?;
        let widest = sample.rows.iter().map(Row::width).max()?;
        let order = widest.checked_sub(usize::from(has_row_labels)).filter(|&order| order > 0)?;
        let has_height = if sample.is_whole { body.len() == order } else { body.len() <= order };
        let has_width = body.iter().all(|row| row.len() >= widest) && sample.rows[0].len() >= order;
        (has_height && has_width).then_some(Self { has_header, has_row_labels, order })
    }

    /// `None` unless the labels are labels and the cells are numbers.
    fn likeness(&self, sample: &Sample, weights: &Weights) -> Option<(Likeness, bool)> {
        let (order, body) = (self.order, &sample.rows[usize::from(self.has_header)..]);
        let columns = self.column_labels(&sample.rows);
        let rows: Vec<&[u8]> = body.iter().filter(|_| self.has_row_labels).map(|row| row.field(0)).collect();
        let is_framed = self.has_both_labels();
        let is_crossed =
            is_framed && are_distinct(&columns) && rows.iter().all(|label| columns.contains(label));
        let has_corner = is_framed && sample.rows[0].width() > order;
        if has_corner && is_numeric(sample.rows[0].field(0))
            || !(is_crossed || are_labels(&columns) && are_labels(&rows))
        {
            return None;
        }
        let first = usize::from(self.has_row_labels);
        let cells = Cells::new(body, first, order, weights)?;
        let (has_empty_diagonal, is_symmetric) = (cells.has_empty_diagonal(), cells.is_symmetric());
        let fractions_for_ids = (0..2 - first).filter(|&column| cells.has_fractions_in(column)).count();
        let has_sign = has_empty_diagonal
            || cells.are_bits()
            || order > 4 && (is_symmetric || cells.is_sparse() || cells.has_fractions_in(0));
        // A few zeros can lie on the diagonal by chance, where the ids count from 0.
        let is_chance = |highest: i64| !has_empty_diagonal || order < 6 && highest <= order as i64;
        // The ends may follow the index that pandas and R write, which has no name.
        let has_index = is_framed && (!has_corner || sample.rows[0].field(0).is_empty());
        let mut first_ends = usize::from(has_index)..=usize::from(is_framed);
        let may_be_edges = !is_symmetric && first_ends.any(|at| highest_end(body, at).is_some_and(is_chance));
        let likeness = match order {
            // pandas numbers both the rows and the columns of any table.
            _ if is_crossed && (has_sign || order > 3 || !is_numeric(columns[0])) => Likeness::Sure,
            _ if cells.height() < 3 && !(order > MOST_EACH_WAY && cells.is_sparse()) => Likeness::Slight,
            _ if fractions_for_ids > 0 && (has_sign || is_symmetric || cells.are_shares()) => Likeness::Sure,
            3 if has_sign
                && are_unnamed(&columns)
                && (is_symmetric || highest_end(body, first).is_none()) =>
            {
                Likeness::Sure
            }
            _ if has_sign && (order == 3 || may_be_edges) => Likeness::Possible,
            _ if has_sign => Likeness::Sure,
            _ if fractions_for_ids == 2 => Likeness::Possible,
            4 if is_symmetric && cells.has_gaps() || are_unnamed(&columns) => Likeness::Possible,
            5.. if sample.is_whole => Likeness::Possible,
            _ => Likeness::Slight,
        };
        // One row or column of numbers too many is more often a fault than their labels.
        let has_numbers_on_one_side = self.has_header != self.has_row_labels
            && columns.iter().chain(&rows).all(|label| is_numeric(label));
        (likeness > Likeness::Slight || has_empty_diagonal || !has_numbers_on_one_side)
            .then_some((likeness, has_empty_diagonal))
    }

    /// The frame that fits the sample best.
    pub fn find(sample: &Sample, options: &ReadOptions) -> Option<(Self, Likeness)> {
        let frames = [(true, true), (false, false), (true, false), (false, true)]
            .into_iter()
            .filter(|&(has_header, _)| options.header.is_none_or(|asked| asked == has_header))
            .filter_map(|(has_header, has_row_labels)| Self::new(sample, has_header, has_row_labels));
        let found = frames
            .filter_map(|frame| Some((frame, frame.likeness(sample, &Weights::of_sample(sample, options))?)));
        found
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .map(|(frame, (likeness, _))| (frame, likeness))
    }

    /// Whether the header names the ends of edges, and the rows do not bear the same names.
    pub fn heads_edges(&self, sample: &Sample) -> bool {
        let names = &names_of(&sample.rows[0]);
        let is_crossed = self.has_row_labels
            && sample.rows[1..].iter().all(|row| sample.rows[0].iter().any(|name| name == row.field(0)));
        self.has_header
            && !is_crossed
            && self.order < 8
            && series_stem(&self.column_labels(&sample.rows)).is_none()
            && (names::clear_ends(names).is_some() || names::has_pair(names))
    }

    /// The frame of a table that is said to be a matrix and fits none, so that reading it finds the fault.
    pub fn assumed(sample: &Sample, options: &ReadOptions) -> Self {
        let Some((first, rest)) = sample.rows.split_first() else {
            return Self { has_header: false, has_row_labels: false, order: 0 };
        };
        let has_header = options
            .header
            .unwrap_or_else(|| first.field(0).is_empty() || !first.all().skip(1).all(is_numeric));
        let has_row_labels = first.field(0).is_empty() || rest.iter().any(|row| !is_numeric(row.field(0)));
        let width = rest.first().map_or(0, Row::width).max(first.width());
        Self { has_header, has_row_labels, order: width.saturating_sub(usize::from(has_row_labels)) }
    }
}

/// Whether the first row only counts the rows and the columns of a square below it, as `4` or `4 4` does.
pub fn has_count_line(sample: &Sample) -> bool {
    let [first, next, ..] = &sample.rows[..] else { return false };
    // The rows may begin with their labels.
    let orders = (next.width() as u64).saturating_sub(1).max(3)..=next.width() as u64;
    let is_order = |field| count(field).is_some_and(|order| orders.contains(&order));
    first.width() <= 2 && first.all().all(is_order)
}

/// The rows at the top that are a title above a matrix: they have words, and at most half the fields of the last row.
pub fn title_rows(sample: &Sample) -> usize {
    let width = sample.rows.last().map_or(0, Row::width);
    let is_title = |row: &&Row| {
        2 * row.all().filter(|field| !field.is_empty()).count() <= width
            && !row.all().all(|field| field.is_empty() || is_numeric(field))
    };
    sample.rows.iter().take(HEADER_ROWS).take_while(is_title).count()
}

/// How much a table that fits no frame looks like a matrix with a fault: a bad cell, or a row or a column too many.
pub fn like_a_damaged_matrix(sample: &Sample) -> Likeness {
    let Some((first, body)) = sample.rows.split_first() else { return Likeness::Slight };
    let width = body.first().map_or(0, Row::width).max(first.width());
    let cells = || body.iter().flat_map(Row::all);
    let is_near_square = width >= 3 && sample.is_whole && sample.rows.len().abs_diff(width) <= 2;
    if !is_near_square || 2 * cells().filter(|cell| is_numeric(cell)).count() <= cells().count() {
        return Likeness::Slight;
    }
    let names: HashSet<&[u8]> = first.all().filter(|name| !name.is_empty() && !is_numeric(name)).collect();
    let has_names = |at: usize| {
        body.iter().map(|row| row.field(at)).filter(|id| names.contains(id)).collect::<HashSet<_>>().len()
    };
    let has_zero_diagonal = sample
        .rows
        .iter()
        .take(width)
        .enumerate()
        .filter(|(at, row)| whole_number(row.field(*at)) == Some(0))
        .count()
        >= 4;
    match () {
        () if names.len() + 2 >= width
            && width > 3
            && (0..width).any(|at| has_names(at) >= (width - 2).max(2)) =>
        {
            Likeness::Sure
        }
        () if has_zero_diagonal => Likeness::Possible,
        () => Likeness::Slight,
    }
}
