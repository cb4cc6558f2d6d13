//! The attributes of an edge as NetworkX writes them: a Python dictionary, such as `{'weight': 1.5}`.

use short_digraph_core::Result;

use super::fields::nested_length;
use crate::input::tokens::{is_missing, quoted, real, trim};
use crate::malformed;
use crate::read::Column;

pub fn is_one(field: &[u8]) -> bool {
    matches!(field, [b'{', b'}'] | [b'{', b'\'' | b'"', .., b'}'])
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
