//! Makes JSON safe for JavaScript's parser, which gives no line for an error, rounds large integers,
//! refuses the `NaN` and `Infinity` that Python writes, and ends the process when the heap is full.

use std::ops::Range;

use memchr::{memchr2, memmem};
use serde::de::IgnoredAny;
use short_digraph_core::{Control, Result, memory};

use super::Content;
use super::draft::MAX_DEPTH;
use crate::input::tokens::{count, plain_integer};
use crate::input::{Input, Lines, line_at};
use crate::malformed;

/// A little below the longest string that V8 makes.
const MAX_BYTES: usize = 500 << 20;

/// A step from an array or an object to what is inside.
#[derive(Clone, Copy)]
enum Step<'a> {
    Item(usize),
    Key(&'a [u8]),
}

/// What is to be written otherwise.
enum Found {
    IntegerId,
    /// With what JSON has for it.
    NotFinite(&'static [u8]),
}

/// Whether `path` leads to the id of a node, or to an end of an edge. `from`, `w` and the like are ends only
/// in a file without `source`, and `data` has ids only among Cytoscape's elements.
fn leads_to_id(path: &[Step<'_>], has_sources: bool, begins_with_data: bool) -> bool {
    use Step::{Item, Key};
    let inside = match path {
        [Key(b"nodes"), Item(_)] => return true,
        [Key(b"elements"), Key(_), Item(_), inside @ ..]
        | [Key(b"adjacency"), Item(_), Item(_), inside @ ..]
        | [Key(b"nodes" | b"edges" | b"links" | b"elements"), Item(_), inside @ ..]
        | [Item(_), inside @ ..] => inside,
        _ => return false,
    };
    let is_element = has_sources && begins_with_data || matches!(path, [Key(b"elements") | Item(_), ..]);
    match inside {
        [Key(b"id" | b"key" | b"source" | b"target")] => true,
        [Key(b"data"), Key(b"id" | b"source" | b"target")] => is_element,
        [Key(b"from" | b"to" | b"v" | b"w" | b"fromId" | b"toId")] => !has_sources,
        [Item(0 | 1)] => !matches!(path, [Key(b"nodes"), ..]),
        _ => false,
    }
}

/// Checks the depth, shows `visit` what may need rewriting, and returns about how many values there are.
fn scan(
    text: &[u8],
    control: &Control,
    mut visit: impl FnMut(Range<usize>, Found) -> Result<()>,
) -> Result<usize> {
    let first = |key: &str| memmem::find(text, key.as_bytes());
    let has_sources = first("\"source\"").is_some();
    let begins_with_data = first("\"id\"").is_some_and(|id| memmem::find(&text[..id], b"\"data\"").is_some());
    let (mut at, mut values) = (0, 1);
    let (mut last_string, mut path): (&[u8], Vec<Step<'_>>) = (b"", Vec::new());
    while let Some(&byte) = text.get(at) {
        let start = at;
        at += 1;
        values += usize::from(b"[{,".contains(&byte));
        control.check_at(at)?;
        match (byte, path.last_mut()) {
            (b'"', _) => {
                while let Some(found) = text.get(at..).and_then(|rest| memchr2(b'"', b'\\', rest)) {
                    at += found + 1;
                    if text[at - 1] == b'"' {
                        last_string = &text[start + 1..at - 1];
                        break;
                    }
                    at += 1;
                }
            }
            (b'[' | b'{', _) => {
                if path.len() == MAX_DEPTH {
                    malformed!(at line_at(text, start), "the JSON nests more than {MAX_DEPTH} deep, which is the limit");
                }
                path.push(if byte == b'[' { Step::Item(0) } else { Step::Key(b"") });
            }
            (b',', Some(Step::Item(position))) => *position += 1,
            (b':', Some(Step::Key(key))) => *key = last_string,
            (b']' | b'}', _) => drop(path.pop()),
            (b'N', _) if text[start..].starts_with(b"NaN") => {
                at = start + 3;
                visit(start..at, Found::NotFinite(b"null"))?;
            }
            (b'I', _) if text[start..].starts_with(b"Infinity") => {
                at = start + 8;
                visit(start..at, Found::NotFinite(b"1e999"))?;
            }
            (b'-' | b'0'..=b'9', _) => {
                at += text[at..].iter().take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
                if leads_to_id(&path, has_sources, begins_with_data)
                    && count(&text[start + usize::from(byte == b'-')..at]).is_some()
                {
                    visit(start..at, Found::IntegerId)?;
                }
            }
            _ => {}
        }
    }
    Ok(values)
}

fn check_syntax(text: &[u8]) -> Result<()> {
    let Err(error) = serde_json::from_slice::<IgnoredAny>(text) else { return Ok(()) };
    let before: usize =
        text.split(|&byte| byte == b'\n').take(error.line() - 1).map(|line| line.len() + 1).sum();
    let line = line_at(text, before + error.column().saturating_sub(1));
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    let begins_object = Lines(text).nth(line as usize - 1).is_some_and(|line| line.starts_with(b"{"));
    if cause == "trailing characters" && begins_object && line > 1 {
        malformed!(at line, "JSON Lines is not read; a JSON file holds one object with nodes and edges, or one array of edges");
    }
    let start = text.trim_ascii_start();
    if start.starts_with(b"[[")
        && start.iter().all(|byte| byte.is_ascii_whitespace() || b"[]0123456789+-.e".contains(byte))
    {
        malformed!(at line, "this is an array as NumPy prints it, which is not read; write it with `numpy.savetxt`");
    }
    malformed!(at line, "the JSON is malformed: {cause}")
}

pub fn read(input: Input<'_>, control: &Control) -> Result<Content> {
    let mut text = input.into_text("JSON", MAX_BYTES)?.into_bytes();
    let (mut places, mut are_safe, mut are_finite) = (0, true, true);
    let values = scan(&text, control, |range, found| {
        places += 1;
        match found {
            Found::IntegerId => are_safe &= range.len() < 16 || plain_integer(&text[range]).is_some(),
            Found::NotFinite(_) => are_finite = false,
        }
        Ok(())
    })?;
    if !are_safe || !are_finite {
        let (mut rewritten, mut copied) = (memory::with_capacity(text.len() + 2 * places)?, 0);
        scan(&text, control, |range, found| {
            rewritten.extend_from_slice(&text[std::mem::replace(&mut copied, range.end)..range.start]);
            match found {
                Found::NotFinite(word) => rewritten.extend_from_slice(word),
                Found::IntegerId if are_safe => rewritten.extend_from_slice(&text[range]),
                // One id that a number cannot hold makes them all strings.
                Found::IntegerId => {
                    [b"\"", &text[range], b"\""].iter().for_each(|part| rewritten.extend_from_slice(part))
                }
            }
            Ok(())
        })?;
        rewritten.extend_from_slice(&text[copied..]);
        text = rewritten;
    }
    check_syntax(&text).map(|()| Content::Json { text, values })
}
