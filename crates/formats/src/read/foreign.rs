//! Formats that are known and not read, so that they can be refused by name.

use std::collections::HashSet;

use short_digraph_core::Result;

use super::table::is_comment;
use crate::input::Lines;
use crate::input::tokens::{is_numeric, trim, words};
use crate::malformed;

const UNPACK: &str = "unpack it first (only gzip is read directly)";
pub const EXPORT: &str = "export the graph as CSV, an edge list or GraphML";

/// An offset, the bytes there, and what they mean.
const SIGNATURES: [(usize, &[u8], &str, &str); 16] = [
    (0, b"PK\x03\x04", "a ZIP archive or an Excel workbook", "unpack it, or save the sheet as CSV"),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xFD7zXZ\0", "compressed with xz", UNPACK),
    (0, b"\x28\xB5\x2F\xFD", "compressed with Zstandard", UNPACK),
    (0, b"7z\xBC\xAF", "a 7-Zip archive", UNPACK),
    (0, b"\x1F\x8B", "gzipped twice", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (0, b"\xD0\xCF\x11\xE0", "an Excel workbook", "save the sheet as CSV"),
    (0, b"PAR1\x15", "Parquet", EXPORT),
    (0, b"ARROW1\0", "Apache Arrow", "load it with apache-arrow and call Graph.fromArrays"),
    (0, b"\x89HDF", "HDF5", EXPORT),
    (0, b"MATLAB 5.0", "a MATLAB file", "export the matrix as Matrix Market"),
    (0, b"\x93NUMPY", "a NumPy array", EXPORT),
    (0, b"SQLite format 3", "an SQLite database", EXPORT),
    (0, b"%PDF-", "a PDF document", EXPORT),
];

const EXTENSIONS: [(&[&str], &str); 3] =
    [(&["lgl"], "LGL"), (&["sif"], "Cytoscape's SIF"), (&["rb", "hb", "rua", "rsa"], "Harwell-Boeing")];

/// Refuses archives and other binary formats by name.
pub fn refuse_binary(head: &[u8]) -> Result<()> {
    for (offset, signature, name, advice) in SIGNATURES {
        if head.get(offset..).is_some_and(|rest| rest.starts_with(signature)) {
            malformed!("the file is {name}, which is not read; {advice}");
        }
    }
    Ok(())
}

pub fn by_extension(extension: &str) -> Option<&'static str> {
    EXTENSIONS.iter().find(|entry| entry.0.contains(&extension)).map(|entry| entry.1)
}

fn rows(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    Lines(head).map(trim).filter(|line| !line.is_empty() && !is_comment(line))
}

pub fn by_content(head: &[u8]) -> Option<&'static str> {
    let lower = |line: &[u8]| line[..line.len().min(200)].to_ascii_lowercase();
    let start = rows(head).take(4).map(lower).collect::<Vec<_>>().join(&b' ');
    Some(match words(&start).collect::<Vec<_>>()[..] {
        [b"leda.graph", ..] => "LEDA",
        [b"dl", size, ..] if size.starts_with(b"n=") || size == b"n" && start.contains(&b'=') => "UCINET DL",
        [b"(tlp", ..] => "Tulip",
        _ if start.starts_with(b"nodedef>") => "GDF",
        _ if start.starts_with(b"version https://git-lfs") => "a Git LFS pointer",
        _ if start.starts_with(b"<!doctype html") || start.starts_with(b"<html") => "an HTML page",
        _ => return None,
    })
}

/// `<subject> <predicate> <object> .`
fn is_triple(line: &[u8]) -> bool {
    let is_resource = |word: &[u8]| matches!(word, [b'<', .., b'>'] | [b'_', b':', ..]);
    line.ends_with(b".") && words(line).count() > 2 && words(line).take(2).all(is_resource)
}

/// Vertices with their names, a line of only `#`, and edges between those vertices.
fn is_trivial_graph_format(head: &[u8]) -> bool {
    let mut lines = Lines(head).map(trim).filter(|line| !line.is_empty());
    let (mut ids, mut has_names) = (HashSet::new(), false);
    for line in lines.by_ref().take_while(|line| *line != b"#") {
        let mut words = words(line);
        if is_comment(line) || !words.next().is_some_and(|id| ids.insert(id)) {
            return false;
        }
        has_names |= words.next().is_none_or(|name| !is_numeric(name));
    }
    let is_edge = |line: &[u8]| words(line).take(2).filter(|id| ids.contains(id)).count() == 2;
    let mut edges = lines.take(20).peekable();
    has_names && edges.peek().is_some() && edges.all(is_edge)
}

/// A format whose rows could be read as a table, if the caller insists.
pub fn like_a_table(head: &[u8], extension: &str) -> Option<&'static str> {
    let first = rows(head).next()?;
    if first.starts_with(b"@prefix ") || first.starts_with(b"@base ") {
        Some("RDF in Turtle")
    } else if is_triple(first) {
        Some("RDF in N-Triples or N-Quads")
    } else {
        (extension == "tgf" || is_trivial_graph_format(head)).then_some("in Trivial Graph Format (TGF)")
    }
}
