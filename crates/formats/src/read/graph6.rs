//! graph6 and sparse6 (McKay, "Description of graph6, sparse6 and digraph6 encodings").
//!
//! A line is a graph, and each byte holds six bits plus 63. After the order, graph6 has the upper
//! triangle of the adjacency matrix by columns. sparse6 begins with `:`, and has pairs of a bit,
//! which moves on to the next vertex, and a number, which is a neighbour or a vertex to jump to.

use short_digraph_core::{Control, Result};

use super::edges::{Edges, check_declared_order};
use super::{Content, Context};
use crate::input::tokens::{quoted, trim};
use crate::input::{Input, Lines};
use crate::{Format, malformed};

const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];

fn without_header(line: &[u8]) -> &[u8] {
    HEADERS.iter().find_map(|header| trim(line).strip_prefix(*header)).unwrap_or(trim(line))
}

/// The order, and the bytes after it.
fn split_order(code: &[u8]) -> Result<(u64, &[u8])> {
    if let Some(byte) = code.iter().find(|byte| !(63..=126).contains(*byte)) {
        malformed!("{} cannot occur in graph6 or sparse6", quoted(&[*byte]));
    }
    let (skip, length) = match code {
        [126, 126, ..] => (2, 6),
        [126, ..] => (1, 3),
        _ => (0, 1),
    };
    let Some((digits, rest)) = code[skip..].split_at_checked(length) else {
        malformed!("the line ends within the number of vertices");
    };
    Ok((digits.iter().fold(0, |order, byte| order << 6 | u64::from(byte - 63)), rest))
}

fn dense_length(order: u64) -> u128 {
    (u128::from(order) * u128::from(order.saturating_sub(1)) / 2).div_ceil(6)
}

fn bits(code: &[u8]) -> impl Iterator<Item = bool> {
    code.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1))
}

/// Whether `head` is, or if it is not `whole` begins, lines of these formats.
pub fn begins(head: &[u8], whole: bool) -> bool {
    let is_graph = |line: &[u8]| match line {
        [b':' | b';' | b'&', code @ ..] => split_order(code).is_ok(),
        _ => split_order(line).is_ok_and(|(order, rest)| {
            let length = rest.len() as u128;
            length == dense_length(order)
                || !whole && line.len() > head.len() / 2 && length < dense_length(order)
        }),
    };
    let mut lines = Lines(head).map(trim).filter(|line| !line.is_empty());
    let Some(first) = lines.next() else { return false };
    without_header(first) != first
        || is_graph(first) && lines.take(3).all(|line| split_order(&line[1..]).is_ok() || line.len() == 1)
}

fn dense(code: &[u8], control: &Control) -> Result<(u64, Edges)> {
    let (order, code) = split_order(code)?;
    let (found, needed) = (code.len() as u128, dense_length(order));
    if found != needed {
        malformed!(
            "graph6 needs {needed} characters for the edges of {order} vertices, and the line has {found}"
        );
    }
    let (mut edges, mut bits) = (Edges::default(), bits(code));
    for v in 1..order as u32 {
        control.check()?;
        (0..v).zip(&mut bits).filter(|pair| pair.1).try_for_each(|(u, _)| edges.push(u, v, None))?;
    }
    Ok((order, edges))
}

fn sparse(code: &[u8], control: &Control) -> Result<(u64, Edges)> {
    let (order, code) = split_order(code)?;
    let width = (u64::BITS - order.saturating_sub(1).leading_zeros()) as usize;
    let (mut edges, mut bits, mut v) = (Edges::default(), bits(code), 0);
    for step in 0..6 * code.len() / (width + 1) {
        control.check_at(step)?;
        v += u64::from(bits.next() == Some(true));
        let x = bits.by_ref().take(width).fold(0, |x, bit| x << 1 | u64::from(bit));
        if x.max(v) >= order {
            // Only the padding of the last byte may lead past the last vertex.
            if step * (width + 1) + 6 < 6 * code.len() {
                malformed!("the line goes on past the last of its {order} vertices");
            }
            break;
        } else if x > v {
            v = x;
        } else {
            edges.push(x as u32, v as u32, None)?;
        }
    }
    check_declared_order(order, edges.len())?;
    Ok((order, edges))
}

/// Reads the chosen graph, and sets the format to that of its line.
pub fn read(mut input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let (mut graphs, mut chosen) = (0, None);
    while let Some((line, text)) = input.next_line()? {
        let code = without_header(text);
        if matches!(code, [] | [b'#', ..]) {
            continue;
        }
        if graphs == context.options.index {
            context.format = if code[0] == b':' { Format::Sparse6 } else { Format::Graph6 };
            let decoded = match code {
                [b'&', ..] => malformed!(at line, "digraph6 is not read, only graph6 and sparse6"),
                [b';', ..] => {
                    malformed!(at line, "incremental sparse6 is not read; expand it with nauty's copyg")
                }
                [b':', code @ ..] => sparse(code, context.control),
                _ => dense(code, context.control),
            };
            chosen = Some(decoded.map_err(|error| error.at_line(line))?);
        }
        graphs += 1;
    }
    context.note_choice(graphs)?;
    let (order, edges) = chosen.expect("the index is below the count");
    edges.into_symmetric(order as usize, 0, context)
}
