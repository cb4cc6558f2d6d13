//! Adjacency matrices as tables. The cell in row `i` and column `j` is the weight of an edge from `i` to `j`.
//!
//! The labels may stand above the columns, before the rows, in both places or nowhere.

use std::collections::HashMap;

use short_digraph_core::{Result, memory};

use super::edges::Edges;
use super::ids::{Ids, Keys};
use super::pairing::Pairing;
use super::table::{Frame, Rows, Sample, Weights};
use super::{Content, Context, Labels};
use crate::input::Input;
use crate::input::tokens::{quoted, real};
use crate::{Strings, malformed};

/// The weight of the edge in a cell. Zero, infinity and a missing value are no edge.
pub fn cell_weight(cell: &[u8], weights: &Weights, seen: &mut u8) -> Result<Option<f64>> {
    Ok(match cell {
        b"0" | b"-" | b"FALSE" | b"False" | b"false" => None,
        b"TRUE" | b"True" | b"true" => Some(1.0),
        _ if real(cell) == Some(f64::INFINITY) => None,
        _ => Some(weights.parse(cell, seen)?).filter(|weight| !weight.is_nan() && *weight != 0.0),
    })
}

#[derive(Default)]
struct Matrix {
    /// From rows to columns, by position.
    entries: Edges,
    row_labels: Strings,
    rows: usize,
    seen: u8,
}

impl Matrix {
    fn add_row(&mut self, fields: &Strings, frame: Frame, weights: &Weights) -> Result<()> {
        let Frame { order, has_row_labels, .. } = frame;
        let mut cells = fields.iter().skip(usize::from(has_row_labels));
        let found = fields.len() - usize::from(has_row_labels);
        if self.rows == order {
            malformed!(
                "the matrix has more rows than its {order} columns; if each row is an edge, choose its ends with `columns`"
            );
        } else if found < order || cells.clone().skip(order).any(|cell| !cell.is_empty()) {
            malformed!("the row has {found} cells, and the matrix has {order} columns");
        } else if has_row_labels {
            self.row_labels.push(fields.get(0))?;
        }
        for (column, cell) in (0..order as u32).zip(&mut cells) {
            if let Some(weight) = cell_weight(cell, weights, &mut self.seen)? {
                self.entries.push(self.rows as u32, column, Some(weight))?;
            }
        }
        self.rows += 1;
        Ok(())
    }

    /// Gives each column the position of the row with its label, if the two sets of labels are the same.
    fn match_columns(&mut self, column_labels: &[&[u8]]) -> bool {
        let rows: HashMap<&[u8], u32> = self.row_labels.iter().zip(0..).collect();
        let positions: Option<Vec<u32>> =
            column_labels.iter().map(|label| rows.get(label).copied()).collect();
        let Some(positions) = positions else { return false };
        self.entries.targets.iter_mut().for_each(|column| *column = positions[*column as usize]);
        true
    }
}

/// Numbers the ends of `entries` by their labels, which must differ.
fn label(entries: &mut Edges, texts: &[&[u8]], context: &Context<'_>) -> Result<Labels> {
    let mut vertices = Keys::default();
    texts.iter().try_for_each(|text| vertices.push_vertex(text))?;
    let (_, order, labels, indices) = Ids::default().finish_with(&vertices, context.control)?;
    let mut is_taken = memory::zeroed::<bool>(order)?;
    let is_repeat =
        |&at: &usize| texts[at].is_empty() || std::mem::replace(&mut is_taken[indices[at] as usize], true);
    if let Some(at) = (0..texts.len()).find(is_repeat) {
        malformed!("the label {} of the matrix is empty or repeated", quoted(texts[at]));
    }
    entries.sources.iter_mut().chain(&mut entries.targets).for_each(|end| *end = indices[*end as usize]);
    Ok(labels)
}

/// A symmetric matrix is an undirected graph, unless the caller says otherwise.
fn into_graph(entries: Edges, order: usize, labels: Labels, context: &mut Context<'_>) -> Result<Content> {
    let pairing = Pairing::of(&entries, context.control)?;
    let directed = context.options.directed.unwrap_or(pairing.alone > 0);
    if let Some([u, v]) = pairing.conflict.filter(|_| !directed) {
        let [u, v] = [u, v].map(|index| labels.shown(index));
        malformed!("the matrix gives different weights from {u} to {v} and back; pass `directed: true`");
    }
    if directed { entries } else { pairing.edges }.into_graph(order, labels, directed, Vec::new(), context)
}

pub fn read(
    mut input: Input<'_>,
    sample: &Sample,
    frame: Frame,
    context: &mut Context<'_>,
) -> Result<Content> {
    let (order, weights) = (frame.order, Weights::of_sample(sample, context.options));
    input.skip_to(sample.rows.first().map_or(0, |row| row.line - 1))?;
    let (mut matrix, mut rows) = (Matrix::default(), Rows::new(input, sample.syntax));
    matrix.entries.weights = Some(Vec::new());
    if frame.has_header {
        rows.next(context.control)?;
    }
    while let Some((line, fields)) = rows.next(context.control)? {
        matrix.add_row(fields, frame, &weights).map_err(|error| error.at_line(line))?;
    }
    if matrix.rows < order {
        let advice = "if each row is an edge, choose its ends with `columns`";
        malformed!(at rows.line(), "the matrix ends after {} rows of {order} columns; it may be cut off, or {advice}", matrix.rows);
    }
    let mut labels = frame.column_labels(&sample.rows);
    if frame.has_header && frame.has_row_labels && !matrix.match_columns(&labels) {
        let message = "the labels of the columns are not those of the rows; the columns are taken to be in the rows' order";
        context.warn(sample.rows[0].line, format!("{message}, unless you choose the ends with `columns`"));
    }
    if frame.has_row_labels {
        labels = matrix.row_labels.iter().collect();
    }
    let labels =
        if labels.is_empty() { Labels::From(0) } else { label(&mut matrix.entries, &labels, context)? };
    into_graph(matrix.entries, order, labels, context)
}
