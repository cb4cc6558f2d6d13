//! The attributes of an edge as NetworkX writes them: a Python dictionary, such as `{'weight': 1.5}`.

use short_digraph_core::Result;

use super::fields::nested_length;
use super::sample::Row;
use crate::input::tokens::{count, is_missing, quoted, real, trim};
use crate::malformed;
use crate::read::{Column, Context};

pub fn is_one(field: &[u8]) -> bool {
    matches!(field, [b'{', b'}'] | [b'{', b'\'' | b'"', .., b'}'])
}

/// The last column, if it holds dictionaries. In a multigraph the edge's key stands before it.
pub fn column(rows: &[Row]) -> Option<usize> {
    let first = rows.first()?;
    first.width().checked_sub(1).filter(|&last| last >= 2 && is_one(first.get(last)))
}

/// NetworkX does not quote a label that has spaces, so between blanks it is more fields than one.
pub fn check_for_spaces(rows: &[Row], column: usize, context: &mut Context<'_>) -> Result<()> {
    let advice =
        "if its ids have spaces, put them in double quotes, or write the file with another delimiter";
    let has_one = |row: &&Row| row.all().last().is_some_and(is_one);
    let rows = || rows.iter().filter(has_one);
    let is_ragged = rows().any(|row| row.width() != column + 1);
    let has_key = |row: &Row| !is_ragged && row.width() == 4 && count(row.get(2)).is_some();
    let Some(long) = rows().find(|row| row.width() > 3 && !has_key(row)) else { return Ok(()) };
    let fault = format!("{} has {} fields before its attributes", quoted(&long.text), long.width() - 1);
    if is_ragged {
        malformed!(at long.line, "{fault}; {advice}");
    }
    context.warn(long.line, format!("{fault}, and the first two are read as its ends; {advice}, and else pass `columns: {{ source: 0, target: 1 }}`"));
    Ok(())
}

/// The key of the weight, unless the caller wants none.
pub fn weight_key(asked: &Column) -> Option<&str> {
    match asked {
        Column::Named(name) => Some(name),
        Column::Absent => None,
        _ => Some("weight"),
    }
}

fn unquoted(text: &[u8]) -> &[u8] {
    if let [b'\'' | b'"', inside @ .., b'\'' | b'"'] = text { inside } else { text }
}

/// The part of `text` before the first `mark` that is outside brackets and quotes, and the part after it.
fn cut(text: &[u8], mark: u8) -> (&[u8], &[u8]) {
    let mut at = 0;
    while at < text.len() && text[at] != mark {
        at += if b"([{'\"".contains(&text[at]) {
            nested_length(&text[at..]).unwrap_or(text.len() - at)
        } else {
            1
        };
    }
    (trim(&text[..at]), text.get(at + 1..).unwrap_or_default())
}

/// The number under `key`, or NaN if there is none. `weight` is found in any case.
pub fn weight(field: &[u8], key: &str) -> Result<f64> {
    let mut rest = match field {
        [] => field,
        [b'{', inside @ .., b'}'] => inside,
        _ => malformed!("{} is not a dictionary of attributes, as on the rows before", quoted(field)),
    };
    while !rest.is_empty() {
        let (entry, after) = cut(rest, b',');
        let (name, value) = cut(entry, b':');
        let name = unquoted(name);
        if name == key.as_bytes() || key == "weight" && name.eq_ignore_ascii_case(b"weight") {
            // NumPy 2 prints its numbers as `np.float64(1.5)`.
            let called = value.strip_suffix(b")").and_then(|call| call.split(|&byte| byte == b'(').nth(1));
            let number = unquoted(called.unwrap_or(trim(value)));
            let weight = if is_missing(number) {
                Some(f64::NAN)
            } else {
                real(number).filter(|weight| weight.is_finite())
            };
            let Some(weight) = weight else {
                malformed!(
                    "the weight {} is not a finite number; `columns: {{ weight: null }}` reads no weights",
                    quoted(trim(value))
                );
            };
            return Ok(weight);
        }
        rest = after;
    }
    Ok(f64::NAN)
}
