//! What the numbers of a table are like, if they are taken for the cells of a matrix.

use std::collections::HashSet;

use super::sample::Row;
use super::weights::Weights;
use crate::input::tokens::whole_number;
use crate::read::matrix::cell_weight;

/// The corner of the sample that is looked at.
pub const MOST_EACH_WAY: usize = 256;

/// By row, and `None` where there is no edge.
pub struct Cells(Vec<Vec<Option<f64>>>);

impl Cells {
    /// The `width` fields of each row from column `first` on, if all are numbers.
    pub fn new(rows: &[Row], first: usize, width: usize, weights: &Weights) -> Option<Self> {
        let columns = first..first + width.min(MOST_EACH_WAY);
        let cells_of =
            |row: &Row| columns.clone().map(|at| cell_weight(row.field(at), weights, &mut 0).ok()).collect();
        rows.iter().take(MOST_EACH_WAY).map(cells_of).collect::<Option<_>>().map(Self)
    }

    fn all(&self) -> impl Iterator<Item = Option<f64>> {
        self.0.iter().flatten().copied()
    }

    fn column(&self, at: usize) -> impl Iterator<Item = Option<f64>> {
        self.0.iter().filter_map(move |row| row.get(at).copied())
    }

    pub fn height(&self) -> usize {
        self.0.len()
    }

    /// For cells that are no higher than wide, like [`Self::is_symmetric`].
    pub fn has_empty_diagonal(&self) -> bool {
        (0..self.height()).all(|at| self.0[at][at].is_none())
    }

    pub fn is_symmetric(&self) -> bool {
        (0..self.height()).all(|i| (0..i).all(|j| self.0[i][j] == self.0[j][i]))
    }

    pub fn are_bits(&self) -> bool {
        self.all().flatten().all(|weight| weight == 1.0)
    }

    /// Whether none is above 1 in size, like probabilities and correlations.
    pub fn are_shares(&self) -> bool {
        self.all().flatten().all(|weight| weight.abs() <= 1.0)
    }

    pub fn has_gaps(&self) -> bool {
        self.all().any(|cell| cell.is_none())
    }

    pub fn is_sparse(&self) -> bool {
        2 * self.all().flatten().count() <= self.all().count()
    }

    pub fn has_fractions_in(&self, column: usize) -> bool {
        self.column(column).flatten().any(|weight| weight.fract() != 0.0)
    }

    /// The share of a column's cells that are no edge.
    pub fn gaps_in(&self, column: usize) -> f64 {
        self.column(column).filter(Option::is_none).count() as f64 / self.height() as f64
    }
}

/// The highest id, if column `first` and the next would do as the ends of edges: they hold whole numbers, never
/// two zeros, and hardly a loop or a pair that recurs.
pub fn highest_end(rows: &[Row], first: usize) -> Option<i64> {
    let ends = |row: &Row| whole_number(row.field(first)).zip(whole_number(row.field(first + 1)));
    let pairs: HashSet<(i64, i64)> = rows.iter().map(ends).collect::<Option<_>>()?;
    let edges = pairs.iter().filter(|(u, v)| u != v).count();
    let highest = pairs.iter().map(|&(u, v)| u.max(v)).max();
    highest.filter(|_| !pairs.contains(&(0, 0)) && 4 * edges > 3 * rows.len())
}
