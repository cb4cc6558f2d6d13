//! Adjacency matrices as tables. The cell in row `i` and column `j` is the weight of an edge from `i` to `j`.
//!
//! The labels may stand above the columns, before the rows, in both places or nowhere. With labels in both
//! places it need not be square.

mod labels;
mod margins;

use short_digraph_core::{Result, memory};

use super::edges::Edges;
use super::pairing::Pairing;
use super::table::{Frame, Rows, Sample, Weights, is_numbered};
use super::{Content, Context, Labels};
use crate::input::Input;
use crate::input::tokens::real;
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

const AS_EDGES: &str = "if each row is an edge, choose its ends with `columns`";
const AS_CROSS_TABLE: &str = "one that is not square needs names for both its rows and its columns";

#[derive(Default)]
struct Matrix {
    /// The row, the column and the weight of each edge.
    cells: Vec<(u32, u32, f64)>,
    /// The labels, where there are any.
    rows: Strings,
    columns: Strings,
    height: usize,
    seen: u8,
}

impl Matrix {
    fn add_row(&mut self, fields: &Strings, frame: Frame, weights: &Weights) -> Result<()> {
        let Frame { order, has_row_labels, .. } = frame;
        let mut cells = fields.iter().skip(usize::from(has_row_labels));
        let found = fields.len() - usize::from(has_row_labels);
        if found < order || cells.clone().skip(order).any(|cell| !cell.is_empty()) {
            malformed!("the row has {found} cells, and the matrix has {order} columns");
        } else if has_row_labels {
            self.rows.push(fields.get(0))?;
        }
        for (column, cell) in (0..order as u32).zip(&mut cells) {
            if let Some(weight) = cell_weight(cell, weights, &mut self.seen)? {
                memory::push(&mut self.cells, (self.height as u32, column, weight))?;
            }
        }
        self.height += 1;
        Ok(())
    }
}

/// A symmetric matrix is an undirected graph, unless the caller says otherwise. So is a bipartite one.
fn into_graph(
    (arcs, order, labels): (Edges, usize, Labels),
    is_bipartite: bool,
    context: &mut Context<'_>,
) -> Result<Content> {
    let pairing = Pairing::of(&arcs, context.control)?;
    let directed = context.options.directed.unwrap_or(pairing.alone > 0 && !is_bipartite);
    if let Some([u, v]) = pairing.conflict.filter(|_| !directed) {
        let [u, v] = [u, v].map(|index| labels.shown(index));
        malformed!("the matrix gives different weights from {u} to {v} and back; pass `directed: true`");
    }
    if directed { arcs } else { pairing.edges }.into_graph(order, labels, directed, Vec::new(), context)
}

pub fn read(
    mut input: Input<'_>,
    sample: &Sample,
    frame: Frame,
    context: &mut Context<'_>,
) -> Result<Content> {
    let (order, weights) = (frame.order, Weights::of_sample(sample, context.options));
    let is_square = !frame.has_both_labels() || is_numbered(sample);
    input.skip_to(sample.rows.first().map_or(0, |row| row.line - 1))?;
    let (mut matrix, mut rows) = (Matrix::default(), Rows::new(input, sample.syntax));
    if frame.has_header {
        rows.next(context.control)?;
    }
    while let Some((line, fields)) = rows.next(context.control)? {
        if is_square && matrix.height == order {
            malformed!(at line, "the matrix has more rows than its {order} columns; {AS_CROSS_TABLE}; {AS_EDGES}");
        }
        matrix.add_row(fields, frame, &weights).map_err(|error| error.at_line(line))?;
    }
    if matrix.height < order && (is_square || matrix.height == 0) {
        let fault = format!("the matrix ends after {} rows of {order} columns", matrix.height);
        malformed!(at rows.line(), "{fault}, and may be cut off; {AS_CROSS_TABLE}; {AS_EDGES}");
    }
    let columns = frame.column_labels(&sample.rows);
    if frame.has_header && columns.len() < order {
        malformed!(at sample.rows[0].line, "the header has {} labels, and the matrix has {order} columns", columns.len());
    }
    columns.into_iter().try_for_each(|label| matrix.columns.push(label))?;
    if frame.has_both_labels() {
        matrix.drop_margins(context)?;
        matrix.match_columns(sample.rows[0].line, context);
    }
    let is_bipartite = matrix.is_bipartite();
    into_graph(matrix.into_arcs(order, context)?, is_bipartite, context)
}
