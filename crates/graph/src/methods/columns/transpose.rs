//! Turns columns into rows, a tile at a time, so that each row is written in long runs.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::LINES;
use crate::methods::line::{Length, Line};
use crate::methods::{Distance, too_deep};
use crate::{Control, Result, memory};

/// The columns in a tile.
const TILE: usize = 256;
/// The most lines in a column: those of 32-bit predecessors for 16-bit distances.
const MOST_LINES: usize = 2 * LINES;

/// One thread's room for transposing.
pub(super) struct Transposer {
    /// A tile by columns, and then by rows.
    columns: Vec<Line>,
    rows: Vec<Line>,
}

impl Transposer {
    pub fn new() -> Result<Self> {
        Ok(Self { columns: memory::zeroed(TILE * MOST_LINES)?, rows: memory::zeroed(TILE * MOST_LINES)? })
    }

    /// Sets each `rows[lane][column]` to that lane of that column, and says whether all of them fit.
    /// `fill(columns, lines)` must write `height` lines for each of some adjacent columns.
    pub fn write<L: Length, D: Distance>(
        &mut self,
        rows: &mut [&mut [D]],
        height: usize,
        control: &Control,
        fill: &mut dyn FnMut(Range<usize>, &mut [Line]),
    ) -> Result<bool> {
        let (count, mut fits) = (rows.first().map_or(0, |row| row.len()), true);
        for start in (0..count).step_by(TILE) {
            let span = start..count.min(start + TILE);
            fill(span.clone(), &mut self.columns[..span.len() * height]);
            dispatch!(control.simd(), simd => self.transpose::<_, L>(simd, span.len(), height, rows.len()));
            dispatch!(control.simd(), _ => {
                for (row, lanes) in rows.iter_mut().zip(L::lanes(&self.rows).chunks_exact(TILE)) {
                    // The first write to each row can fault in a huge page.
                    control.check()?;
                    let mut all_fit = true;
                    for (cell, &lane) in row[span.clone()].iter_mut().zip(lanes) {
                        (*cell, all_fit) = (lane.convert(), all_fit & lane.fits::<D>());
                    }
                    fits &= all_fit;
                }
                Ok(())
            })?;
        }
        Ok(fits)
    }

    #[inline(always)]
    fn transpose<S: Simd, L: Length>(&mut self, simd: S, columns: usize, height: usize, lanes: usize) {
        let side = L::PER_LINE;
        for across in 0..columns.div_ceil(side) {
            for down in 0..lanes.div_ceil(side) {
                let from = &self.columns[across * side * height + down..];
                let to = &mut self.rows[down * TILE + across..][..TILE - TILE / side + 1];
                for quarter in 0..4 {
                    turn_strip::<S, L>(simd, &from[quarter * side / 4 * height..], height, to, quarter);
                }
            }
        }
    }
}

/// Transposes a quarter of a square of lanes: the first lines of `from`, `height` apart, become that `quarter` of each
/// of the rows of a tile that begin with `to`. It goes by squares small enough to stay in registers.
#[inline(always)]
fn turn_strip<S: Simd, L: Length>(simd: S, from: &[Line], height: usize, to: &mut [Line], quarter: usize) {
    const MOST: usize = u16::PER_LINE / 4;
    let side = L::PER_LINE / 4;
    let from = &from[..(side - 1) * height + 1];
    for part in 0..4 {
        let mut square = [L::Quarter::splat(simd, L::FAR); MOST];
        for i in 0..side {
            square[i] = L::Quarter::from_slice(
                simd,
                &L::lanes(std::slice::from_ref(&from[i * height]))[part * side..][..side],
            );
        }
        // For n rows, the transpose is the two halves interleaved log n times.
        for _ in 0..const { (L::PER_LINE / 4).ilog2() } {
            let rows = square;
            for i in 0..side / 2 {
                (square[2 * i], square[2 * i + 1]) = rows[i].interleave(rows[side / 2 + i]);
            }
        }
        for i in 0..side {
            let line = std::slice::from_mut(&mut to[(part * side + i) * (TILE / L::PER_LINE)]);
            square[i].store_slice(&mut L::lanes_mut(line)[quarter % 4 * side..][..side]);
        }
    }
}

/// Copies the rows of `block` into the columns from `first` on of `cells`, which has `width` of them.
pub(crate) fn copy_turned<L: Length, D: Distance>(
    block: &[L],
    cells: &mut [D],
    width: usize,
    first: usize,
    control: &Control,
) -> Result<()> {
    let (height, lanes) = (cells.len() / width, LINES * L::PER_LINE);
    let tasks = (0..height).step_by(lanes).zip(cells.chunks_mut(lanes * width));
    control.share(block.len() as u64, tasks, Transposer::new, |transposer, (top, cells)| {
        let rows = &mut cells
            .chunks_mut(width)
            .map(|row| &mut row[first..][..block.len() / height])
            .collect::<Vec<_>>();
        let count = rows.len();
        let fits = transposer.write::<L, D>(rows, LINES, control, &mut |span, lines| {
            for (line, column) in span.zip(L::lanes_mut(lines).chunks_exact_mut(lanes)) {
                column[..count].copy_from_slice(&block[line * height + top..][..count]);
            }
        })?;
        if fits { Ok(()) } else { Err(too_deep::<D>()) }
    })?;
    Ok(())
}
