//! Which vertex each row and each column of a matrix stands for.

use std::collections::HashMap;

use short_digraph_core::{Result, memory};

use super::Matrix;
use crate::input::tokens::quoted;
use crate::read::edges::Edges;
use crate::read::ids::{Ids, Keys};
use crate::read::table::are_unnamed;
use crate::read::{Context, Labels};
use crate::{Strings, malformed};

/// Refuses the labels of one side unless they differ. `indices` are those of their vertices.
fn check(labels: &Strings, indices: &[u32], order: usize) -> Result<()> {
    let mut is_taken = memory::zeroed::<bool>(order)?;
    for (label, &index) in labels.iter().zip(indices) {
        if label.is_empty() || std::mem::replace(&mut is_taken[index as usize], true) {
            malformed!("the label {} of the matrix is empty or repeated", quoted(label));
        }
    }
    Ok(())
}

impl Matrix {
    /// The number of columns whose label a row has, and whether each of those rows is in its column's place.
    fn common_labels(&self) -> (usize, bool) {
        let places: HashMap<&[u8], usize> = self.columns.iter().zip(0..).collect();
        let common =
            || self.rows.iter().enumerate().filter_map(|(row, label)| Some((row, *places.get(label)?)));
        (common().count(), common().all(|(row, column)| row == column))
    }

    /// Whether the diagonal is empty or every cell has its mirror image, as if both sides were the same vertices.
    fn has_one_side(&self) -> bool {
        // The cells are in the order of their rows and columns.
        let has = |cell: (u32, u32)| self.cells.binary_search_by_key(&cell, |own| (own.0, own.1)).is_ok();
        self.cells.iter().all(|cell| cell.0 != cell.1) || self.cells.iter().all(|cell| has((cell.1, cell.0)))
    }

    /// Gives the columns the labels of the rows, where their own are mere numbering or seem another spelling.
    pub fn match_columns(&mut self, line: u64, context: &mut Context<'_>) {
        let (rows, columns) = (self.rows.len(), self.columns.len());
        let (common, are_in_place) = self.common_labels();
        let may_be_the_rows = rows == columns && common < rows && are_in_place;
        if common == rows && rows < columns && are_in_place {
            let missing = quoted(self.columns.get(rows));
            context.warn(line, format!("the matrix ends before a row for {missing}, and may be cut off; if it is whole, add rows of zeros"));
        } else if may_be_the_rows && are_unnamed(&self.columns.iter().collect::<Vec<_>>()) {
            self.columns = self.rows.clone();
        } else if may_be_the_rows && self.has_one_side() {
            let message = "the labels of the columns are not those of the rows, but are taken for the same vertices in the same order";
            context.warn(
                line,
                format!("{message}; if they are, spell them alike, and if not, list the edges one to a row"),
            );
            self.columns = self.rows.clone();
        }
    }

    /// Whether the rows and the columns are different vertices, as people and events are.
    pub fn is_bipartite(&self) -> bool {
        self.rows.len() > 0 && self.columns.len() > 0 && self.common_labels().0 == 0
    }

    /// The cells as arcs, the number of vertices, and their labels. Labels on one side serve for both.
    pub fn into_arcs(self, order: usize, context: &Context<'_>) -> Result<(Edges, usize, Labels)> {
        let mut vertices = Keys::default();
        self.rows.iter().chain(self.columns.iter()).try_for_each(|label| vertices.push_vertex(label))?;
        let (order, labels, indices) = if vertices.keys.is_empty() {
            (order, Labels::From(0), (0..order as u32).collect())
        } else {
            let (_, order, labels, indices) = Ids::default().finish_with(&vertices, context.control)?;
            (order, labels, indices)
        };
        check(&self.rows, &indices, order)?;
        check(&self.columns, &indices[self.rows.len()..], order)?;
        let first_column = if self.columns.len() > 0 { self.rows.len() } else { 0 };
        let mut arcs = Edges { weights: Some(Vec::new()), ..Edges::default() };
        for (row, column, weight) in self.cells {
            arcs.push(indices[row as usize], indices[first_column + column as usize], Some(weight))?;
        }
        Ok((arcs, order, labels))
    }
}
