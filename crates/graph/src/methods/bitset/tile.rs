//! Turns bit-sliced codes, a column at a time, into the rows of a matrix.
//!
//! Sixty-four planes, from a few adjacent columns, make a 64 by 64 bit matrix in each word. Its
//! transpose has one word per source, which is those columns' codes side by side. Columns are
//! gathered into a tile first, so that each row is written in long runs.

use fearless_simd::{Simd, dispatch};

use super::Set;
use crate::methods::{Cell, Distance};
use crate::{Control, Result, memory};

/// The blocks of 64 sets in a tile.
const BLOCKS: usize = 64;
/// A block and a gap, without which the same set of every block would fall in one cache set.
const STRIDE: usize = 65;

/// One thread's room for transposing.
pub(super) struct Tile<B>(Vec<B>);

impl<B: Set> Tile<B> {
    pub fn new(columns: usize) -> Result<Self> {
        Ok(Self(memory::filled(STRIDE * BLOCKS.min(columns.div_ceil(2)), B::zeroed())?))
    }

    /// Sets each `rows[source][column]` to that pair's code less one, wrapping round.
    ///
    /// `codes(columns, planes)` must set every plane of some adjacent columns: equally many for each,
    /// lowest bit first. Codes have at most `bits` bits, and are cut to those of a cell.
    pub fn write<T: Distance>(
        &mut self,
        rows: &mut [&mut [T]],
        bits: usize,
        control: &Control,
        codes: &mut dyn FnMut(std::ops::Range<usize>, &mut [B]),
    ) -> Result<()> {
        let code_bits = bits.next_power_of_two().clamp(8, 8 * size_of::<T>().min(4));
        let (columns, per_block) = (rows.first().map_or(0, |row| row.len()), 64 / code_bits);
        for start in (0..columns).step_by(BLOCKS * per_block) {
            control.check()?;
            let end = columns.min(start + BLOCKS * per_block);
            for (first, block) in (start..end).step_by(per_block).zip(self.0.as_chunks_mut::<STRIDE>().0) {
                let span = first..end.min(first + per_block);
                codes(span.clone(), &mut block[..span.len() * code_bits]);
                transpose(block, control);
            }
            let words = bytemuck::cast_slice(&self.0);
            match code_bits {
                8 => dispatch!(control.simd(), _ => unpack::<B, u8, T, 8>(words, rows, start, end, control))?,
                16 => {
                    dispatch!(control.simd(), _ => unpack::<B, u16, T, 4>(words, rows, start, end, control))?
                }
                _ => {
                    dispatch!(control.simd(), _ => unpack::<B, u32, T, 2>(words, rows, start, end, control))?
                }
            }
        }
        Ok(())
    }
}

/// Transposes the bit matrix in each word of the first 64 sets, by swapping ever smaller squares.
fn transpose<B: Set>(block: &mut [B; STRIDE], control: &Control) {
    dispatch!(control.simd(), simd => {
        for i in 0..8 {
            swap_squares::<_, B, 8>(simd, block, i);
        }
        for i in 0..8 {
            swap_squares::<_, B, 1>(simd, block, 8 * i);
        }
    });
}

/// Three rounds of the transposition, on the eight sets `STEP` apart from `first` on, in registers.
#[inline(always)]
fn swap_squares<S: Simd, B: Set, const STEP: usize>(simd: S, block: &mut [B; STRIDE], first: usize) {
    let mut sets = [B::splat(simd, 0); 8];
    for i in 0..8 {
        sets[i] = block[first + STEP * i].load(simd);
    }
    for gap in [4, 2, 1] {
        let side = (gap * STEP) as u32;
        let low = B::splat(simd, u64::MAX / ((1 << side) + 1));
        for i in 0..8 {
            if i & gap == 0 {
                let (a, b) = (sets[i], sets[i + gap]);
                (sets[i], sets[i + gap]) = ((a & low) | (b << side & !low), (a >> side & low) | (b & !low));
            }
        }
    }
    for i in 0..8 {
        block[first + STEP * i] = B::store(sets[i]);
    }
}

/// Copies the columns `start..end` from transposed blocks, whose words hold `N` codes of type `C`.
#[inline(always)]
fn unpack<B: Set, C: Cell, T: Distance, const N: usize>(
    words: &[u64],
    rows: &mut [&mut [T]],
    start: usize,
    end: usize,
    control: &Control,
) -> Result<()> {
    let mut line = [0u64; BLOCKS];
    let line = &mut line[..(end - start).div_ceil(N)];
    for bit in 0..64 {
        // The first write to each row can fault in a huge page.
        control.check()?;
        for (word, source) in (bit..rows.len()).step_by(64).enumerate() {
            // Rows come in no order, so the processor cannot guess the next.
            let upcoming = rows.get(source + 64).or(rows.get(bit + 1));
            upcoming.inspect(|row| memory::prefetch_all(&row[start..end]));
            let blocks = words.chunks_exact(STRIDE * B::WORDS);
            line.iter_mut().zip(blocks).for_each(|(to, block)| *to = block[bit * B::WORDS + word % B::WORDS]);
            let codes = bytemuck::cast_slice::<u64, C>(line);
            for (cell, &code) in rows[source][start..end].iter_mut().zip(codes) {
                *cell = T::from_whole(code.to_whole().wrapping_sub(1));
            }
        }
    }
    Ok(())
}
