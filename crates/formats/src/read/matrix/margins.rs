//! The totals that pandas, R and spreadsheets put after the last row or column of a cross-table.

use short_digraph_core::{Result, memory};

use super::Matrix;
use crate::input::tokens::quoted;
use crate::read::Context;

const TOTALS: [&str; 8] = ["all", "total", "totals", "grand total", "sum", "summe", "gesamt", "totale"];
/// Without such a label, so many sums must each have more than one term.
const LEAST_SUMS: usize = 3;

/// If each of `count` lines ends in its sum at `last`, how many add up several cells. `cells` are a line, a place
/// in it and a weight.
fn sums(cells: impl Iterator<Item = (u32, u32, f64)>, count: usize, last: u32) -> Result<Option<usize>> {
    let (mut rests, mut terms) = (memory::zeroed::<f64>(count)?, memory::zeroed::<u32>(count)?);
    let mut largest = 0f64;
    for (line, place, weight) in cells {
        rests[line as usize] += if place == last { -weight } else { weight };
        terms[line as usize] += u32::from(place != last);
        largest = largest.max(weight.abs());
    }
    let add_up = rests.iter().all(|rest| rest.abs() <= 1e-9 * largest);
    Ok(add_up.then(|| terms.iter().filter(|&&terms| terms > 1).count()))
}

impl Matrix {
    /// Leaves out a last column and a last row that hold the sums of the others.
    pub fn drop_margins(&mut self, context: &mut Context<'_>) -> Result<()> {
        for is_row in [false, true] {
            let (own, other) =
                if is_row { (&mut self.rows, &self.columns) } else { (&mut self.columns, &self.rows) };
            let Some(last) = own.len().checked_sub(1).filter(|&last| last > 0) else { continue };
            let place = |&(row, column, _): &(u32, u32, f64)| if is_row { row } else { column };
            let cells =
                self.cells.iter().map(|cell| (if is_row { cell.1 } else { cell.0 }, place(cell), cell.2));
            let is_named = TOTALS.iter().any(|word| own.get(last).eq_ignore_ascii_case(word.as_bytes()));
            let what =
                format!("the last {}, {},", if is_row { "row" } else { "column" }, quoted(own.get(last)));
            match sums(cells, other.len(), last as u32)? {
                Some(sums)
                    if is_named
                        || sums >= LEAST_SUMS && !other.iter().any(|label| label == own.get(last)) =>
                {
                    context.notes.push(format!("{what} holds sums and is left out"));
                    own.ends.pop();
                    self.cells.retain(|cell| place(cell) != last as u32);
                }
                Some(sums) if sums >= LEAST_SUMS => context.warn(None, doubt(&what)),
                None if is_named => context.warn(None, doubt(&what)),
                _ => {}
            }
        }
        Ok(())
    }
}

fn doubt(what: &str) -> String {
    format!("{what} is read as a vertex; if it holds totals, remove it")
}
