//! Splits a row into fields, by RFC 4180 and the ways in which people stray from it.
//!
//! The `csv` crate is not used: it knows neither runs of blanks as a delimiter nor blanks around
//! quotes, and it takes a quote that is never closed for a field that runs to the end of the file.

use memchr::memchr;
use short_digraph_core::{Result, memory};

use crate::input::Lines;
use crate::input::tokens::{blank_length, quoted, trim};
use crate::{Strings, malformed};

/// The delimiter that stands for any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

/// How the rows of a file are split into fields.
#[derive(Clone, Copy, Debug)]
pub struct Syntax {
    pub delimiter: u8,
    /// Whether `#` and `%` begin comments. Between blanks, so does a `#` after the second field.
    pub comments: bool,
    /// Whether a field that begins with a bracket goes on to where that closes, as `(0, 1)` does.
    pub brackets: bool,
}

impl Syntax {
    pub const BLANKS: Self = Self { delimiter: BLANKS, comments: true, brackets: false };
}

/// How far a row reaches.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub bytes: usize,
    pub lines: u64,
}

pub fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'#' | b'%', ..] | [b'/', b'/', b' ', ..])
}

#[inline]
fn skip_blanks(mut text: &[u8], delimiter: u8) -> &[u8] {
    while let length @ 1.. = blank_length(text) {
        if text[0] == delimiter && delimiter != BLANKS {
            break;
        }
        text = &text[length..];
    }
    text
}

/// Adds the field that follows an opening quote. Returns what follows the closing one, if there is one.
fn unquote<'a>(mut text: &'a [u8], fields: &mut Strings, lines: &mut u64) -> Result<Option<&'a [u8]>> {
    let whole = text;
    loop {
        let Some(at) = memchr(b'"', text) else { return Ok(None) };
        memory::reserve(&mut fields.bytes, at + 1)?;
        let doubled = text.get(at + 1) == Some(&b'"');
        fields.bytes.extend_from_slice(&text[..at + usize::from(doubled)]);
        text = &text[at + 1 + usize::from(doubled)..];
        if !doubled {
            *lines += Lines(&whole[..whole.len() - text.len()]).count() as u64 - 1;
            return fields.push(b"").map(|()| Some(text));
        }
    }
}

/// The length of the brackets or the Python string that `text` begins with, if they close on this line.
pub fn nested_length(text: &[u8]) -> Option<usize> {
    let (mut depth, mut quote, mut at) = (0usize, None, 0);
    loop {
        let opens_string =
            || text[..at].trim_ascii_end().last().is_none_or(|before| b"([{,:".contains(before));
        match (*text.get(at)?, quote) {
            (b'\n' | b'\r', _) => return None,
            (b'\\', Some(_)) if !matches!(text.get(at + 1), None | Some(b'\n' | b'\r')) => at += 1,
            (byte, Some(open)) if byte == open => quote = None,
            (_, Some(_)) => {}
            // An apostrophe inside a word opens nothing.
            (byte @ (b'\'' | b'"'), None) if opens_string() => quote = Some(byte),
            (b'(' | b'[' | b'{', None) => depth += 1,
            (b')' | b']' | b'}', None) => depth = depth.checked_sub(1)?,
            _ => {}
        }
        at += 1;
        if depth == 0 && quote.is_none() {
            return Some(at);
        }
    }
}

/// Puts the fields of the first row of `text` into `fields`. `None` if a quote is still open at the end.
pub fn split(text: &[u8], syntax: Syntax, fields: &mut Strings) -> Result<Option<Extent>> {
    let Syntax { delimiter, comments, brackets } = syntax;
    let blanks = delimiter == BLANKS;
    let ends_field =
        |byte: u8| byte == delimiter || byte == b'\n' || byte == b'\r' || blanks && byte == b'\t';
    let (mut rest, mut lines) = (text, 1);
    fields.clear();
    loop {
        rest = skip_blanks(rest, delimiter);
        match rest {
            [] | [b'\n' | b'\r', ..] if blanks => break,
            [b'#', ..] if blanks && comments && fields.len() >= 2 => break,
            [b'"', inside @ ..] => {
                let Some(after) = unquote(inside, fields, &mut lines)? else { return Ok(None) };
                rest = if blanks { after } else { skip_blanks(after, delimiter) };
                if rest.first().is_some_and(|&byte| !ends_field(byte)) {
                    let field = quoted(fields.get(fields.len() - 1));
                    malformed!(
                        "text follows the closing quote of {field}; a quote inside quotes is written twice"
                    );
                }
            }
            _ => {
                let opens = brackets && matches!(rest, [b'(' | b'[' | b'{', ..]);
                let Some(inside) = (if opens { nested_length(rest) } else { Some(0) }) else {
                    malformed!("a bracket is opened and never closed; put the field in quotes");
                };
                let length = inside + rest[inside..].iter().take_while(|&&byte| !ends_field(byte)).count();
                fields.push(trim(&rest[..length]))?;
                rest = &rest[length..];
            }
        }
        match rest {
            [] | [b'\n' | b'\r', ..] => break,
            [_, after @ ..] => rest = after,
        }
    }
    let mut after = Lines(rest);
    after.next();
    Ok(Some(Extent { bytes: text.len() - after.0.len(), lines }))
}

/// The number of fields up to the last that is not empty.
pub fn filled_width(fields: &Strings) -> usize {
    (0..fields.len()).rfind(|&at| !fields.get(at).is_empty()).map_or(0, |last| last + 1)
}
