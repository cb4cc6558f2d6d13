//! DIMACS: `c` comments, a problem line `p <kind> <vertices> <edges>`, and one edge per line.
//!
//! Shortest paths (`p sp`, 9th challenge) have arcs `a u v length`. Cliques and colouring (`p edge`,
//! 2nd challenge) have edges `e u v`. PACE's treewidth files (`p tw`) have bare edges `u v`.

use short_digraph_core::Result;

use super::edges::{Declared, first_label, is_from_zero_mark};
use super::table::{Body, Layout, is_comment};
use super::{Content, Context, Labels};
use crate::input::tokens::{count, quoted, trim, words};
use crate::input::{Input, Lines};
use crate::malformed;

/// The comment by which we say that the lengths, all 1, are there only because `p sp` needs them.
pub const UNWEIGHTED_MARK: &str = "c short-digraph: unweighted";

fn is_skipped(line: &[u8]) -> bool {
    matches!(trim(line), [] | [b'c', ..]) || is_comment(trim(line))
}

fn problem(line: &[u8]) -> Option<(&[u8], u64, u64)> {
    match words(line).take(5).collect::<Vec<_>>()[..] {
        [b"p", kind, order, size] if kind[0].is_ascii_alphabetic() => {
            Some((kind, count(order)?, count(size)?))
        }
        _ => None,
    }
}

pub fn begins(head: &[u8]) -> bool {
    Lines(head).find(|line| !is_skipped(line)).and_then(problem).is_some()
}

pub fn read(mut input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    const EXPECTED: &str = "the problem line of DIMACS, 'p sp|edge|tw <vertices> <edges>'";
    let (mut unweighted, mut from_zero) = (false, false);
    let (tag, declared) = loop {
        let Some((line, text)) = input.next_line()? else {
            malformed!(at input.line.max(1), "the file ends before {EXPECTED}");
        };
        unweighted |= trim(text) == UNWEIGHTED_MARK.as_bytes();
        from_zero |= is_from_zero_mark(text);
        if is_skipped(text) {
            continue;
        }
        let Some((kind, order, size)) = problem(text) else {
            malformed!(at line, "{} is not {EXPECTED}", quoted(text));
        };
        let tag = match kind {
            b"sp" => Some(b'a'),
            b"edge" | b"edges" | b"col" => Some(b'e'),
            b"tw" => None,
            _ => {
                malformed!(at line, "DIMACS problems of the kind {} are not read, only sp, edge and tw", quoted(kind))
            }
        };
        context.notes.push(format!("problem {}", quoted(kind)));
        break (tag, Declared { may_be_doubled: tag == Some(b'e'), ..Declared::new(order, size, line)? });
    };
    let (directed, has_values) = (tag == Some(b'a'), tag == Some(b'e'));
    input.peek()?;
    let first_edge = Lines(input.peek_lines()?).find(|line| trim(line).first() == tag.as_ref());
    let weighted = directed || has_values && first_edge.is_some_and(|line| words(line).count() == 4);
    // Values of vertices, the geometry, the coordinates and the generator's parameters.
    let skipped_tags: &[u8] = if has_values { b"cndvx" } else { b"c" };
    let layout = Layout { tag, skipped_tags, ..Layout::counted(declared, weighted) };
    let mut edges = Body::read(input, &layout, context.control)?.ids.into_numbered(context.control)?;
    if declared.is_doubled(edges.len()) {
        let (size, found) = (declared.size, edges.len());
        let doubt =
            "it is taken to count each twice, as some colouring files do, but the file may be cut off";
        context.warn(
            declared.line,
            format!("the problem line declares {size} edges and {found} follow; {doubt}"),
        );
    }
    edges.weights.take_if(|weights| unweighted && weights.iter().all(|&weight| weight == 1.0));
    let labels = Labels::From(first_label(from_zero, context));
    edges.into_graph(declared.order as usize, labels, directed, Vec::new(), context)
}
