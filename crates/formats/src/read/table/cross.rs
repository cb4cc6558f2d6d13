//! Tells whether a table is a cross-table: a matrix whose rows and columns have labels of their own.

use super::cells::{Cells, highest_end};
use super::sample::{Row, Sample};
use super::square::{Frame, Likeness, are_distinct, series_stem};
use super::weights::Weights;
use crate::input::tokens::{is_numeric, whole_number};
use crate::read::ReadOptions;

/// Whether the cells are 0 and 1, or mostly 0, already in the columns where the ends of edges would be.
fn are_counts(cells: &Cells, body: &[Row], width: usize) -> bool {
    let is_mixed = |column| cells.gaps_in(column) > 0.0 && cells.gaps_in(column) < 1.0;
    let are_bits = cells.are_bits() && (1..width).any(is_mixed);
    let is_sparse = cells.is_sparse()
        && (0..2).all(|column| 3.0 * cells.gaps_in(column) >= 1.0)
        && highest_end(body, 1).is_none();
    body.len() > 1 && (are_bits || is_sparse)
}

/// Whether both sides count from 0, as pandas numbers any table. Such numbers are no labels.
pub fn is_numbered(sample: &Sample) -> bool {
    let [header, body @ ..] = &sample.rows[..] else { return false };
    header.is_numbering() && body.iter().zip(0..).all(|(row, at)| whole_number(row.field(0)) == Some(at))
}

/// `None` unless there are labels on both sides, and numbers between them.
pub fn find(sample: &Sample, options: &ReadOptions) -> Option<(Frame, Likeness)> {
    let (header, body) =
        sample.rows.split_first().filter(|_| options.header != Some(false) && !is_numbered(sample))?;
    let widest = sample.rows.iter().map(Row::width).max().filter(|&widest| widest > 2)?;
    let frame = Frame { has_header: true, has_row_labels: true, order: widest - 1 };
    let corner = if header.width() == widest { header.field(0) } else { b"" };
    if is_numeric(corner) || body.is_empty() || body.iter().any(|row| row.len() < widest) {
        return None;
    }
    let columns = frame.column_labels(&sample.rows);
    let rows: Vec<&[u8]> = body.iter().map(|row| row.field(0)).collect();
    let is_fraction = |label: &&[u8]| is_numeric(label) && whole_number(label).is_none();
    if columns.len() < frame.order
        || columns.iter().any(is_fraction)
        || !are_distinct(&columns)
        || !are_distinct(&rows)
    {
        return None;
    }
    let cells = Cells::new(body, 1, frame.order, &Weights::of_sample(sample, options))?;

    let words = |labels: &[&[u8]]| labels.iter().filter(|label| !is_numeric(label)).count();
    let (has_worded_rows, has_worded_columns) = (words(&rows) > 0, words(&columns) == columns.len());
    let common = rows.iter().filter(|label| columns.contains(label)).count();
    let shares_labels = has_worded_columns && 2 * common >= rows.len().min(columns.len());
    // An edge table has a name for its first column, and different ones for the others.
    let is_headed_so =
        corner.is_empty() || series_stem(&columns).is_some() || words(&columns) + words(&rows) == 0;
    let is_wide = frame.order > 2 || corner.is_empty() && has_worded_rows;
    let are_counts = is_wide && are_counts(&cells, body, frame.order);
    let likeness = match () {
        () if shares_labels || are_counts && is_headed_so => Likeness::Sure,
        () if are_counts && cells.are_bits() && (has_worded_rows && rows.len() > 3 || frame.order > 4) => {
            Likeness::Sure
        }
        () if are_counts || is_headed_so && has_worded_rows && frame.order > 2 => Likeness::Possible,
        () if is_headed_so || has_worded_rows => Likeness::Slight,
        () => return None,
    };
    Some((frame, likeness))
}

/// Whether the table is a cross-table that lacks labels. It has more columns than edges have, and below its first
/// row only 0 and 1, or so many zeros that many rows begin with two.
pub fn lacks_labels(sample: &Sample, frame: Frame, options: &ReadOptions) -> bool {
    let (body, first) = (sample.rows.get(1..).unwrap_or_default(), usize::from(frame.has_row_labels));
    if frame.order < 4 || body.len() < 3 || body.iter().any(|row| row.width() != first + frame.order) {
        return false;
    }
    let labels: Vec<&[u8]> = body.iter().filter(|_| frame.has_row_labels).map(|row| row.field(0)).collect();
    let zero_pairs = body.iter().filter(|row| row.field(0) == b"0" && row.field(1) == b"0").count();
    let has_zeros_for_ends = frame.order > 5 && zero_pairs > 1 && 5 * zero_pairs >= body.len();
    let cells = Cells::new(body, first, frame.order, &Weights::of_sample(sample, options));
    cells.is_some_and(|cells| cells.are_bits() || cells.is_sparse() && has_zeros_for_ends)
        && are_distinct(&labels)
        && !frame.heads_edges(sample)
}
