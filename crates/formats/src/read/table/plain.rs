//! The fast path for rows of plain numbers. It reports no error: it stops, and leaves the row to
//! the general parser, which gives the same edge wherever both apply.

use short_digraph_core::{Result, memory};

use super::fields::BLANKS;
use super::rows::{Layout, Parsed, seen};
use crate::input::pair::leading_pair;
use crate::input::tokens::{MAX_SAFE, leading_digits};

/// A block, and what its rows look like. Each method takes a position, and returns the one after what it read.
struct Scanner<'a> {
    block: &'a [u8],
    /// The least id and the greatest.
    ids: (i64, i64),
    delimiters: [u8; 2],
}

impl Scanner<'_> {
    #[inline(always)]
    fn digits(&self, at: usize) -> Option<(i64, usize)> {
        leading_digits(self.block.get(at..)?.first_chunk()?).map(|(value, length)| (value, at + length))
    }

    /// Whether `id`, whose digits are `start..end`, is in range and has no leading zero.
    #[inline(always)]
    fn is_plain(&self, id: i64, start: usize, end: usize) -> bool {
        (self.ids.0 <= id) & (id <= self.ids.1) & ((self.block[start] != b'0') | (end == start + 1))
    }

    #[inline(always)]
    fn ends(&self, at: usize) -> Option<([i64; 2], usize)> {
        let (ids, middle, end) = match self.block.get(at..)?.first_chunk().and_then(leading_pair) {
            Some((ids, [middle, end])) => (ids, at + middle, at + end),
            None => {
                let (source, middle) = self.digits(at)?;
                let (target, end) = self.digits(middle + 1)?;
                ([source, target], middle, end)
            }
        };
        (self.is_plain(ids[0], at, middle) && self.is_plain(ids[1], self.delimiter(middle)?, end))
            .then_some((ids, end))
    }

    #[inline(always)]
    fn delimiter(&self, at: usize) -> Option<usize> {
        let byte = *self.block.get(at)?;
        ((byte == self.delimiters[0]) | (byte == self.delimiters[1])).then_some(at + 1)
    }

    #[inline(always)]
    fn weight(&self, at: usize, seen: &mut u8) -> Option<(f64, usize)> {
        if let Some((whole, end)) =
            self.digits(at).filter(|&(_, end)| !matches!(self.block[end], b'.' | b'e' | b'E'))
        {
            return Some((whole as f64, end));
        }
        let (value, length) = fast_float2::parse_partial::<f64, _>(&self.block[at..]).ok()?;
        if *seen & seen::DECIMAL_POINT == 0 && self.block[at..][..length].contains(&b'.') {
            *seen |= seen::DECIMAL_POINT;
        }
        value.is_finite().then_some((value, at + length))
    }

    #[inline(always)]
    fn line_end(&self, at: usize) -> Option<usize> {
        match self.block[at..] {
            [b'\n', ..] => Some(at + 1),
            [b'\r', b'\n', ..] => Some(at + 2),
            [b'\r', ..] => Some(at + 1),
            _ => None,
        }
    }

    /// A row's ends and weight, and the flags of [`seen`] after it.
    #[inline(always)]
    fn row<const WEIGHTED: bool>(
        &self,
        mut at: usize,
        layout: &Layout,
        mut seen: u8,
    ) -> Option<([i64; 2], f64, u8, usize)> {
        if let Some(tag) = layout.tag {
            at = self.delimiter(at + 1).filter(|_| self.block[at] == tag)?;
        }
        let (ends, at) = self.ends(at)?;
        let (weight, mut at) =
            if WEIGHTED { self.weight(self.delimiter(at)?, &mut seen)? } else { (0.0, at) };
        for _ in 2 + usize::from(WEIGHTED)..layout.width {
            at = self.digits(self.delimiter(at)?)?.1;
        }
        Some((ends, weight, seen, self.line_end(at)?))
    }

    #[inline(never)]
    fn rows<const WEIGHTED: bool>(self, layout: &Layout, room: u64, out: &mut Parsed) -> Result<()> {
        const RUN: usize = 64;
        let (mut ends, mut weights) = ([[0; 2]; RUN], [0.0; RUN]);
        loop {
            let most = (room - out.ends.keys.len() as u64 / 2).min(RUN as u64) as usize;
            let (mut at, mut seen, mut count) = (out.bytes, out.seen, 0);
            while count < most
                && let Some(row) = self.row::<WEIGHTED>(at, layout, seen)
            {
                (ends[count], weights[count], seen, at) = row;
                count += 1;
            }
            (out.bytes, out.seen, out.lines) = (at, seen, out.lines + count as u64);
            memory::reserve(&mut out.ends.keys, 2 * count)?;
            out.ends.keys.extend_from_slice(ends[..count].as_flattened());
            if WEIGHTED {
                memory::reserve(&mut out.weights, count)?;
                out.weights.extend_from_slice(&weights[..count]);
            }
            if count < RUN {
                return Ok(());
            }
        }
    }
}

impl Layout {
    /// Whether a row of plain numbers is a source, a target, the weight if any, and columns to ignore.
    pub(super) fn has_plain_rows(&self) -> bool {
        (self.source, self.target) == (0, 1)
            && self.weight.is_none_or(|at| at == 2)
            && self.direction.is_none()
            && !self.bipartite
            && self.weight_key.is_none()
            && self.weights.decimal != Some(b',')
            && self.header.first().is_none_or(|first| !first.is_ascii_digit())
    }

    /// Parses rows until one is not plain, or is too near the end of the block.
    #[inline]
    pub(super) fn parse_plain_rows(&self, block: &[u8], room: u64, out: &mut Parsed) -> Result<()> {
        let first = block[out.bytes];
        if out.seen & seen::DECIMAL_COMMA != 0 || !(first.is_ascii_digit() || self.tag == Some(first)) {
            return Ok(());
        }
        let delimiter = self.syntax.delimiter;
        let scanner = Scanner {
            block,
            ids: self.highest_id.map_or((0, MAX_SAFE), |highest| (1, highest as i64)),
            delimiters: [delimiter, if delimiter == BLANKS { b'\t' } else { delimiter }],
        };
        if self.weight.is_some() {
            scanner.rows::<true>(self, room, out)
        } else {
            scanner.rows::<false>(self, room, out)
        }
    }
}
