//! Tells a file's format. Content that only one format has comes first, then the name, and then
//! content that merely fits. What is left is a table, which `table/shape.rs` may yet find to be a matrix.

use short_digraph_core::Result;

use super::foreign::{self, EXPORT};
use super::{EDGE_LIST_MARK, ReadOptions, adjacency, dimacs, dot, gml, graph6, market, metis, pajek, tntp};
use crate::format::extension;
use crate::input::{Input, line_at};
use crate::{Format, malformed};

fn by_signature(head: &[u8], whole: bool) -> Option<Format> {
    let start = head.trim_ascii_start();
    let second = start.get(1..).and_then(|rest| rest.trim_ascii_start().first());
    let text = &String::from_utf8_lossy(head);
    let xml_tags = [&b"<?xml"[..], b"<graphml", b"<gexf", b"<!--", b"<!DOCTYPE"];
    Some(match (start.first(), second) {
        _ if market::begins(head) => Format::MatrixMarket,
        _ if dimacs::begins(head) => Format::Dimacs,
        _ if xml_tags.iter().any(|tag| start.starts_with(tag)) => Format::GraphMl,
        _ if gml::begins(text) => Format::Gml,
        _ if dot::begins(text) => Format::Dot,
        _ if pajek::begins(head) => Format::Pajek,
        _ if tntp::begins(head) => Format::Tntp,
        _ if graph6::begins(head, whole) => Format::Graph6,
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'[' | b']')) => Format::Json,
        _ => return None,
    })
}

/// The format of decoded text, and whether only the name speaks for one that is no table.
pub fn text_format(input: &mut Input<'_>, path: &str, options: &ReadOptions) -> Result<(Format, bool)> {
    input.peek()?;
    let (whole, head) = (input.is_buffered(), input.peek()?);
    // Plain tables are named `.net` and `.tntp` too.
    let named = Format::of_path(path).filter(|format| !matches!(format, Format::Pajek | Format::Tntp));
    if let Some(at) = memchr::memchr(0, head) {
        let what = if named == Some(Format::Snapshot) {
            "is not a snapshot, or its beginning is damaged"
        } else {
            "is not text"
        };
        malformed!(at line_at(head, at), "the file {what}: it has a zero byte");
    }
    if let Some(format) = options.format {
        return Ok((format, false));
    }
    if head.starts_with(EDGE_LIST_MARK.as_bytes()) {
        return Ok((Format::EdgeList, false));
    }
    let (extension, signed) = (extension(path), by_signature(head, whole));
    let by_name = || foreign::by_extension(&extension).filter(|_| signed.is_none());
    if let Some(name) = foreign::by_content(head).or_else(by_name) {
        malformed!("the file is {name}, which is not read; {EXPORT}");
    }
    if let Some(format) = signed {
        return Ok((format, false));
    }
    if !options.insists_on_edges() {
        if adjacency::begins(head) && options.header.is_none() {
            return Ok((Format::AdjacencyList, false));
        }
        if let Some(name) = foreign::like_a_table(head, &extension) {
            malformed!("the file is {name}, which is not read; {EXPORT}, or choose the ends with `columns`");
        }
    }
    let is_table = options.header.is_some() || options.delimiter.is_some() || options.chooses_ends();
    Ok(match named {
        None | Some(Format::EdgeList) if !is_table && metis::begins(head, whole) => (Format::Metis, false),
        None => (Format::EdgeList, false),
        Some(format) => (format, !format.is_edge_table()),
    })
}
