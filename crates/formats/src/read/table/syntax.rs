//! Finds how the rows of a table are split: the delimiter, and whether brackets hold a field together.

use super::dictionary;
use super::fields::{BLANKS, Syntax, is_comment, nested_length};
use super::names;
use super::sample::{HEADER_ROWS, Row, SAMPLE_ROWS, Sample};
use crate::Format;
use crate::input::Lines;
use crate::input::tokens::{is_numeric, trim_start, words};
use crate::read::ReadOptions;

/// `line` with each pair of brackets that could begin a field emptied. `None` if one does not close.
fn without_brackets(line: &[u8]) -> Option<Vec<u8>> {
    let (mut kept, mut rest, mut is_quoted) = (Vec::new(), line, false);
    while let [byte, ..] = *rest {
        let opens = !is_quoted
            && b"([{".contains(&byte)
            && kept.last().is_none_or(|before| b" \t,;|".contains(before));
        rest = &rest[if opens { nested_length(rest)? } else { 1 }..];
        is_quoted ^= byte == b'"';
        kept.push(byte);
    }
    Some(kept)
}

/// The syntax of the table that `text` begins. `stated` is the delimiter, if the caller or the file gives it.
pub fn syntax_of(text: &[u8], stated: Option<u8>, format: Format, options: &ReadOptions) -> Syntax {
    let comments = options.comments != Some(false);
    let is_row = |line: &&[u8]| !(line.is_empty() || comments && is_comment(line));
    let lines: Vec<&[u8]> = Lines(text).map(trim_start).filter(is_row).take(SAMPLE_ROWS).collect();
    let syntax = |lines: &[&[u8]], brackets| Syntax {
        delimiter: stated.unwrap_or_else(|| delimiter_of(text, lines, format, options)),
        comments,
        brackets,
    };
    let has_brackets = lines.iter().any(|line| line.iter().any(|byte| b"([{".contains(byte)));
    let emptied: Option<Vec<Vec<u8>>> =
        lines.iter().map(|line| has_brackets.then(|| without_brackets(line))?).collect();
    let Some(emptied) = emptied else { return syntax(&lines, false) };
    let with = syntax(&emptied.iter().map(Vec::as_slice).collect::<Vec<_>>(), true);
    let without = Syntax { brackets: false, ..with };
    // Brackets count only where the sample shows a need, since a later id may have one that never closes.
    let needs_them = |line: &&[u8]| {
        let row = Row::of(line, with, 1);
        row.len() != Row::of(line, without, 1).len() || row.iter().any(dictionary::is_one)
    };
    if lines.iter().any(needs_them) { with } else { without }
}

/// The delimiter of the table that `text` begins, in a file whose name or option says `format`. `lines` are
/// its first rows.
fn delimiter_of(text: &[u8], lines: &[&[u8]], format: Format, options: &ReadOptions) -> u8 {
    const MARKS: [u8; 4] = [b'\t', b';', b',', b'|'];
    let comments = options.comments != Some(false);
    let mostly =
        |test: &dyn Fn(&[u8]) -> bool| 2 * lines.iter().filter(|line| test(line)).count() >= lines.len();
    let is_asked = |asked| options.format == Some(asked);
    if is_asked(Format::Tsv) || lines.is_empty() {
        return match format {
            Format::Csv => b',',
            Format::Tsv => b'\t',
            _ => BLANKS,
        };
    }
    // `a: b, c` is an adjacency list.
    let begins_list =
        |line: &&[u8]| words(line).next().is_some_and(|word| word.ends_with(b":") && !word.contains(&b','));
    if is_asked(Format::EdgeList) || lines.iter().all(begins_list) {
        return BLANKS;
    }
    let has_header = |mark: &u8| {
        let syntax = Syntax { delimiter: *mark, comments, brackets: false };
        let is_used = lines.iter().take(2 * HEADER_ROWS).any(|line| line.contains(mark));
        let Some(Sample { rows, .. }) = is_used.then(|| Sample::new(text, syntax, 0, false)) else {
            return false;
        };
        let header = rows.iter().take(HEADER_ROWS).position(|row| names::is_header(row, options));
        header.is_some_and(|at| rows.get(at + 1).is_none_or(|next| next.len() > 1))
    };
    // `1,<tab>2` is split at its comma.
    let is_padding = |&mark: &u8| {
        mark == b'\t' && mostly(&|line| line.windows(2).any(|pair| pair == b",\t" || pair == b";\t"))
    };
    let marks = || MARKS.into_iter().filter(|mark| !is_padding(mark));
    if let Some(mark) = marks().find(has_header) {
        return mark;
    }
    // Numbers between blanks, of which only a weight can have a comma: `1 2 0,5`.
    let is_numbers = |line: &[u8]| {
        let is_id = |word: &[u8]| is_numeric(word) && !word.contains(&b',');
        words(line).take(2).filter(|word| is_id(word)).count() == 2 && words(line).skip(2).all(is_numeric)
    };
    let only_tabs = mostly(&|line| line.contains(&b'\t') && !line.trim_ascii().contains(&b' '));
    let has_worded_header = lines[0].contains(&b'\t') && !is_numbers(lines[0]);
    if mostly(&is_numbers) && !(only_tabs && (format != Format::EdgeList || has_worded_header)) {
        return BLANKS;
    }
    // `a b 0,5`, where a comma would make `a b 0` a vertex.
    let has_comma_weight = |line: &[u8]| {
        let mut words = words(line);
        words.by_ref().take(2).all(|word| !word.contains(&b','))
            && words.next().is_some_and(is_numeric)
            && words.next().is_none()
    };
    let splits = |&mark: &u8| {
        let outside_quotes =
            |line: &[u8]| line.split(|&byte| byte == b'"').step_by(2).any(|part| part.contains(&mark));
        mostly(&outside_quotes) && !(mark == b',' && format != Format::Csv && mostly(&has_comma_weight))
    };
    // A vertex without neighbours has no delimiter.
    let is_in_list =
        |mark: &u8| format == Format::AdjacencyList && lines.iter().any(|line| line.contains(mark));
    let named = Some(b',').filter(|comma| format == Format::Csv && lines[0].contains(comma));
    marks().find(splits).or_else(|| marks().find(is_in_list)).or(named).unwrap_or(BLANKS)
}
