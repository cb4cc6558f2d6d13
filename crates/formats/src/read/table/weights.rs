//! Weights as people write them: with a decimal point or a comma, and perhaps in groups of thousands.

use short_digraph_core::Result;

use super::fields::Syntax;
use super::rows::seen;
use super::sample::Sample;
use crate::input::tokens::{is_missing, is_numeric, quoted, real, real_with};
use crate::malformed;
use crate::read::ReadOptions;

/// How the weights of one file are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weights {
    /// The decimal mark, where it is known.
    pub decimal: Option<u8>,
    /// Whether `1,234` is taken for a decimal, as it is between semicolons.
    pub favours_comma: bool,
    /// Whether the format declares its counts. Then every edge needs its weight, and Fortran's `1D3` is read.
    pub is_strict: bool,
    /// Whether they are the cells of a matrix, which cannot be read without them.
    pub are_cells: bool,
}

/// `word` as a number whose decimal mark is `decimal`, and whose whole part may be in groups of three digits.
fn grouped(word: &[u8], decimal: u8) -> Option<f64> {
    let text =
        str::from_utf8(word).ok().filter(|text| text.len() < 400 && word.iter().any(u8::is_ascii_digit))?;
    let (whole, fraction) = text.split_once(char::from(decimal)).unwrap_or((text, "0"));
    let groups: Vec<&str> = whole.split([',', '.', '\'', '’', ' ', '\u{A0}', '\u{202F}']).collect();
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = matches!(groups[0].trim_start_matches(['-', '+']).as_bytes(), [b'1'..=b'9', rest @ ..] if rest.len() < 3);
    (groups.len() == 1 || leads && groups[1..].iter().all(is_group))
        .then(|| real(format!("{}.{fraction}", groups.concat()).as_bytes()))?
}

/// The one decimal mark with which a number that has thousands can be read, as in `1,200.25`.
fn sure_mark(word: &[u8]) -> Option<u8> {
    if is_numeric(word) {
        return None;
    }
    match [b'.', b','].map(|mark| grouped(word, mark).is_some()) {
        [true, false] => Some(b'.'),
        [false, true] => Some(b','),
        _ => None,
    }
}

/// Whether `word` is a number that [`Weights`] can read, given the decimal mark.
pub fn is_weight(word: &[u8]) -> bool {
    real(word).or_else(|| grouped(word, b'.')).or_else(|| grouped(word, b',')).is_some()
}

impl Weights {
    /// For a file of which these are the first weights.
    pub fn new<'a>(mut words: impl Iterator<Item = &'a [u8]>, syntax: Syntax, options: &ReadOptions) -> Self {
        let decimal = options.decimal.or_else(|| words.find_map(sure_mark));
        Self { decimal, favours_comma: syntax.delimiter == b';', ..Self::default() }
    }

    /// For a table that may be a matrix.
    pub fn of_sample(sample: &Sample, options: &ReadOptions) -> Self {
        let cells = sample.rows.iter().skip(1).flat_map(|row| row.all().skip(1));
        Self { are_cells: true, ..Self::new(cells, sample.syntax, options) }
    }

    /// The number, and the decimal mark that its spelling shows.
    fn value(&self, word: &[u8]) -> Result<Option<(f64, Option<u8>)>> {
        if let Some(mark) = self.decimal {
            let plain = || real(word).filter(|_| mark == b'.' || !word.contains(&b'.'));
            return Ok(plain().or_else(|| grouped(word, mark)).map(|value| (value, None)));
        }
        if let Some(value) = real(word).or_else(|| real_with(word, b"dD", b'e').filter(|_| self.is_strict)) {
            return Ok(Some((value, word.contains(&b'.').then_some(b'.'))));
        }
        if let Some(value) = real_with(word, b",", b'.') {
            let digits = word.strip_prefix(b"-").unwrap_or(word);
            if !self.favours_comma && matches!(digits, [b'1'..=b'9', .., b',', _, _, _] if digits.len() <= 7)
            {
                malformed!(
                    "the comma in the weight {} may mark decimals or thousands; {}",
                    quoted(word),
                    self.advice()
                );
            }
            return Ok(Some((value, Some(b','))));
        }
        let mark = sure_mark(word);
        Ok(grouped(word, mark.unwrap_or(b'.')).map(|value| (value, mark)))
    }

    fn advice(&self) -> &'static str {
        if self.is_strict {
            "write a point or nothing"
        } else {
            "say which with `decimal: ','` or `decimal: '.'`"
        }
    }

    /// NaN if the field says that there is no weight. `seen` has the decimal marks of the weights before.
    pub fn parse(&self, word: &[u8], seen: &mut u8) -> Result<f64> {
        let Some((weight, mark)) = self.value(word)?.filter(|(weight, _)| weight.is_finite()) else {
            if is_missing(word) && !self.is_strict {
                return Ok(f64::NAN);
            }
            let with = self
                .decimal
                .map_or_else(String::new, |mark| format!(" with the decimal mark '{}'", char::from(mark)));
            let advice = if self.is_strict || self.are_cells {
                ""
            } else {
                "; `columns: { weight: null }` reads no weights"
            };
            malformed!("the weight {} is not a finite number{with}{advice}", quoted(word));
        };
        *seen |= mark.map_or(0, |mark| if mark == b'.' { seen::DECIMAL_POINT } else { seen::DECIMAL_COMMA });
        if seen::is_mixed(*seen) {
            let (word, advice) = (quoted(word), self.advice());
            malformed!(
                "the weight {word} and an earlier one differ in their decimal mark; one may group thousands: {advice}"
            );
        }
        Ok(weight)
    }
}
