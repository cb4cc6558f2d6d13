//! Tells whether a table is a square of numbers, and so perhaps an adjacency matrix.

use std::collections::HashSet;

use super::names::{self, names_of};
use super::sample::{HEADER_ROWS, Row, Sample};
use super::weights::Weights;
use crate::input::tokens::{is_numeric, whole_number};
use crate::read::ReadOptions;
use crate::read::matrix::cell_weight;

/// Where the cells of a matrix lie in a table.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub has_header: bool,
    pub has_row_labels: bool,
    pub order: usize,
}

/// How much a square looks like a matrix, rather than like edges with columns of numbers.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Likeness {
    Slight,
    Possible,
    Sure,
}

/// The corner of the sample's square that is looked at.
const MOST_CELLS_EACH_WAY: usize = 256;

fn are_distinct(labels: &[&[u8]]) -> bool {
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

impl Frame {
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
        let is_framed = self.has_header && self.has_row_labels;
        let is_crossed =
            is_framed && are_distinct(&columns) && rows.iter().all(|label| columns.contains(label));
        let has_corner = is_framed && sample.rows[0].width() > order;
        if has_corner && is_numeric(sample.rows[0].field(0))
            || !(is_crossed || are_labels(&columns) && are_labels(&rows))
        {
            return None;
        }
        let cells_of = |row: &Row| -> Option<Vec<Option<f64>>> {
            let cells =
                row.iter().skip(usize::from(self.has_row_labels)).take(order.min(MOST_CELLS_EACH_WAY));
            cells.map(|cell| cell_weight(cell, weights, &mut 0).ok()).collect()
        };
        let cells: Vec<Vec<Option<f64>>> =
            body.iter().take(MOST_CELLS_EACH_WAY).map(cells_of).collect::<Option<_>>()?;
        let (all, diagonal) = (|| cells.iter().flatten(), || 0..cells.len());
        let has_empty_diagonal = diagonal().all(|at| cells[at][at].is_none());
        let are_bits = all().flatten().all(|&weight| weight == 1.0);
        let is_symmetric = diagonal().all(|i| (0..i).all(|j| cells[i][j] == cells[j][i]));
        let is_sparse = 2 * all().flatten().count() <= all().count();
        let has_fractions_for_ids =
            cells.iter().any(|row| row[0].is_some_and(|weight| weight.fract() != 0.0));
        let has_sign = has_empty_diagonal
            || are_bits
            || order > 4 && (is_symmetric || is_sparse || has_fractions_for_ids);
        let likeness = match order {
            // pandas numbers both the rows and the columns of any table.
            _ if is_crossed && (has_sign || order > 3 || !is_numeric(columns[0])) => Likeness::Sure,
            _ if cells.len() < 3 && !(order > MOST_CELLS_EACH_WAY && is_sparse) => Likeness::Slight,
            3 if has_sign => Likeness::Possible,
            _ if has_sign => Likeness::Sure,
            4 if is_symmetric && all().any(Option::is_none) => Likeness::Possible,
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
