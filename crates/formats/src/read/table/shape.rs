//! Tells tables whose rows are not edges: matrices, adjacency lists, and lists that are not read.

use std::collections::{HashMap, HashSet};

use short_digraph_core::Result;

use super::cross;
use super::fields::BLANKS;
use super::sample::{Row, Sample};
use super::square::{Frame, Likeness, has_count_line, like_a_damaged_matrix, title_rows};
use crate::input::tokens::{count, is_numeric};
use crate::malformed;
use crate::read::{Context, ReadOptions};

pub enum Shape {
    Edges,
    Matrix(Frame),
    AdjacencyList,
}

pub const TRANSPOSE: &str = "if the sources and the targets are two rows, save the transpose";

/// Two or three rows of up to so many numbers can be edges with further columns.
const WIDEST_EDGE: usize = 12;

/// For each vertex, how often it is a neighbour. `None` unless each has one row, and no row repeats an id.
fn mentions(sample: &Sample) -> Option<HashMap<&[u8], usize>> {
    let mut mentions: HashMap<&[u8], usize> = sample.rows.iter().map(|row| (row.field(0), 0)).collect();
    let is_set = |row: &Row| row.all().collect::<HashSet<_>>().len() == row.width();
    if !sample.is_whole || mentions.len() < sample.rows.len() || !sample.rows.iter().all(is_set) {
        return None;
    }
    for neighbour in sample.rows.iter().flat_map(|row| row.all().skip(1)) {
        *mentions.get_mut(neighbour)? += 1;
    }
    Some(mentions)
}

fn like_an_adjacency_list(sample: &Sample) -> Likeness {
    if sample.has_colons() {
        return Likeness::Sure;
    }
    let Some(mentions) = mentions(sample).filter(|mentions| mentions.len() > 1) else {
        return Likeness::Slight;
    };
    // Lone numbers at the top may be counts.
    let widths: HashSet<usize> = sample.rows.iter().map(Row::width).skip_while(|&width| width == 1).collect();
    let is_balanced = sample.rows.iter().all(|row| mentions[row.field(0)] == row.width() - 1);
    match widths.len() {
        _ if widths.iter().all(|&width| width <= 2) => Likeness::Slight,
        // Rows of two and of three are also edges of which only some have a weight.
        2.. if widths.iter().any(|width| !(2..=3).contains(width)) => Likeness::Sure,
        _ if is_balanced && (widths.len() > 1 || mentions.len() > 3) => Likeness::Possible,
        _ => Likeness::Slight,
    }
}

/// The frame of the matrix that `sample` may be. If it surely is one, or `is_asked` for, any title is taken off.
pub fn find_matrix(sample: &mut Sample, is_asked: bool, options: &ReadOptions) -> (Frame, Likeness) {
    let find = |sample: &Sample, options: &ReadOptions| {
        let cross = cross::find(sample, options).filter(|found| is_asked || found.1 > Likeness::Slight);
        let found = Frame::find(sample, options).into_iter().chain(cross);
        let fitting = found.filter(|(frame, _)| is_asked || !frame.heads_edges(sample));
        fitting.reduce(|best, next| if next.1 > best.1 { next } else { best })
    };
    let is_counted = has_count_line(sample);
    if let Some(found) = find(sample, options).filter(|_| !is_counted) {
        return found;
    }
    let title: Vec<Row> = sample.rows.drain(..title_rows(sample).max(usize::from(is_counted))).collect();
    // `header: true` means the count line, where there is one.
    let options = &ReadOptions { header: options.header.filter(|_| !is_counted), ..options.clone() };
    let found = find(sample, options).unwrap_or_else(|| {
        let frame = Frame::assumed(sample, options);
        (
            frame,
            if cross::lacks_labels(sample, frame, options) {
                Likeness::Sure
            } else {
                like_a_damaged_matrix(sample)
            },
        )
    });
    if found.1 < Likeness::Sure && !is_asked {
        sample.rows.splice(..0, title);
    }
    found
}

/// What the table is. One that may be edges is kept as edges, with a warning if it may also be something else.
pub fn shape_of(sample: &mut Sample, context: &mut Context<'_>) -> Shape {
    let Some(line) = sample.rows.first().map(|row| row.line) else { return Shape::Edges };
    let keep = if sample.syntax.delimiter == BLANKS { "`format: 'edgelist'`" } else { "`columns`" };
    let (frame, likeness) = find_matrix(sample, false, context.options);
    let as_list =
        if context.options.header.is_some() { Likeness::Slight } else { like_an_adjacency_list(sample) };
    let (what, format) = match (likeness, as_list) {
        (Likeness::Sure, _) => return Shape::Matrix(frame),
        (Likeness::Possible, _) => ("an adjacency matrix", "matrix"),
        (_, Likeness::Sure) => return Shape::AdjacencyList,
        (_, Likeness::Possible) => ("an adjacency list", "adjlist"),
        _ => return Shape::Edges,
    };
    let advice = format!("pass `format: '{format}'` to read it so, or {keep} to keep the edges");
    context.warn(line, format!("each row is read as an edge, but the table may be {what}; {advice}"));
    Shape::Edges
}

/// Refuses rows without a header that would be misread as two ends and further columns.
pub fn refuse_other_lists(
    rows: &[Row],
    width: usize,
    delimiter: u8,
    context: &mut Context<'_>,
) -> Result<()> {
    let Some(first) = rows.first() else { return Ok(()) };
    if width > 2 && [&b"->"[..], b"--", b"<->", b"=>", b"-"].contains(&first.field(1)) {
        malformed!(at first.line, "an arrow stands between the ends; pass `columns: {{ source: 0, target: 2 }}`");
    }
    let is_tagged = |row: &Row| {
        matches!((row.field(0), width), (b"e", 3 | 4) | (b"a", 4)) && row.all().skip(1).all(is_numeric)
    };
    if delimiter == BLANKS && rows.len() > 1 && rows.iter().all(is_tagged) {
        malformed!(at first.line, "this looks like DIMACS without its problem line; add that, or choose the ends with `columns`");
    }
    if let [sources, targets] | [sources, targets, _] = rows
        && width > 4
        && rows.iter().all(|row| row.width() == width)
        && sources
            .all()
            .chain(targets.all())
            .all(|id| count(id).is_some() || id.ends_with(b"e+00") || id.ends_with(b".0"))
    {
        let advice = format!("{TRANSPOSE}, and else choose the ends with `columns`");
        let shared = sources.all().take(WIDEST_EDGE).filter(|&id| targets.all().any(|other| other == id));
        if width > WIDEST_EDGE {
            malformed!(at first.line, "there are {} rows of {width} numbers; {advice}", rows.len());
        } else if 2 * shared.count() >= width {
            context.warn(first.line, format!("each row of {width} numbers is read as one edge; {advice}"));
        }
    }
    let widths: HashSet<usize> = rows.iter().map(Row::width).collect();
    if widths.len() > 2 && rows.iter().map(|row| row.field(0)).collect::<HashSet<_>>().len() == rows.len() {
        let odd = rows.iter().find(|row| row.width() != first.width()).unwrap_or(first);
        malformed!(at odd.line, "the rows differ in length; for an adjacency list pass `format: 'adjlist'`, and else choose the ends with `columns`");
    }
    Ok(())
}
