//! The formats with one edge per line: edge list, CSV, TSV, DIMACS and Matrix Market.

use std::io::{self, Write};

use short_digraph_core::{Control, Edge, Result, ShortDigraph, memory, refuse};

use super::Destination;
use crate::input::Lines;
use crate::input::tokens::counts;
use crate::read::{EDGE_LIST_MARK, FROM_ZERO_MARK, UNWEIGHTED_MARK, check_declared_order, may_count};
use crate::{Content, Format, ReadOptions, Source, Strings, read};

/// More than the reader's sample, and than it looks at to tell a format.
const TRIED_ROWS: usize = 1 << 17;
const TRIED_BYTES: usize = 1 << 26;

/// What to write for each vertex.
#[derive(Clone, Debug)]
pub enum Names {
    /// Consecutive integers from this one.
    From(i64),
    /// Fields that are already quoted for the format.
    Fields(Strings),
}

/// What a format writes around the numbers of its edges.
struct Shape {
    header: String,
    prefix: &'static str,
    delimiter: u8,
    suffix: String,
    /// Whether the higher end comes first.
    lower_triangle: bool,
}

fn shape_of(graph: &ShortDigraph, format: Format, from_zero: bool) -> Result<Shape> {
    let (order, size, directed, weighted) =
        (graph.order(), graph.size(), graph.is_directed(), graph.is_weighted());
    let plain =
        |header| Shape { header, prefix: "", delimiter: b' ', suffix: String::new(), lower_triangle: false };
    if matches!(format, Format::Dimacs | Format::MatrixMarket) {
        check_declared_order(order as u64, size)?;
    }
    let comment = |sign: char| if from_zero { format!("{sign} {FROM_ZERO_MARK}\n") } else { String::new() };
    let problem = |kind: &str| format!("{}p {kind} {order} {size}\n", comment('c'));
    Ok(match format {
        Format::EdgeList => plain(format!("{EDGE_LIST_MARK}{}directed\n", if directed { "" } else { "un" })),
        Format::Csv | Format::Tsv => {
            let mark = if format == Format::Csv { "," } else { "\t" };
            let columns =
                [Some("source"), Some("target"), weighted.then_some("weight"), directed.then_some("type")];
            let header = columns.into_iter().flatten().collect::<Vec<_>>().join(mark) + "\n";
            let suffix = if directed { format!("{mark}Directed") } else { String::new() };
            Shape { delimiter: mark.as_bytes()[0], suffix, ..plain(header) }
        }
        Format::Dimacs if !directed => Shape { prefix: "e ", ..plain(problem("edge")) },
        Format::Dimacs if weighted => Shape { prefix: "a ", ..plain(problem("sp")) },
        Format::Dimacs => Shape {
            prefix: "a ",
            suffix: " 1".to_owned(),
            ..plain(format!("{UNWEIGHTED_MARK}\n{}", problem("sp")))
        },
        Format::MatrixMarket => {
            let (field, symmetry) =
                (if weighted { "real" } else { "pattern" }, if directed { "general" } else { "symmetric" });
            let header = format!(
                "%%MatrixMarket matrix coordinate {field} {symmetry}\n{}{order} {order} {size}\n",
                comment('%')
            );
            Shape { lower_triangle: !directed, ..plain(header) }
        }
        _ => refuse!(InvalidArgument, "{} is not written one edge per line", format.name()),
    })
}

impl Shape {
    fn put(&self, edge: Edge, names: &Names, weighted: bool, lines: &mut Vec<u8>) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        let ends = if self.lower_triangle { [edge.target, edge.source] } else { [edge.source, edge.target] };
        for (before, vertex) in [self.prefix.as_bytes(), &[self.delimiter]].into_iter().zip(ends) {
            let name = match names {
                Names::From(first) => digits.format(first + i64::from(vertex)).as_bytes(),
                Names::Fields(fields) => fields.get(vertex as usize),
            };
            memory::reserve(lines, name.len() + 64).map_err(io::Error::other)?;
            lines.extend_from_slice(before);
            lines.extend_from_slice(name);
        }
        if weighted {
            lines.push(self.delimiter);
            let whole = edge.weight as i64;
            if (whole as f64).to_bits() == edge.weight.to_bits() && whole.unsigned_abs() < 1 << 53 {
                lines.extend_from_slice(digits.format(whole).as_bytes());
            } else {
                // The shortest digits that read back as the same number.
                write!(lines, "{:?}", edge.weight)?;
            }
        }
        lines.extend_from_slice(self.suffix.as_bytes());
        lines.push(b'\n');
        Ok(())
    }
}

/// Whether an edge list is read as the same graph without its comment, at which igraph would stop.
/// The reader decides from a sample, so it is tried on the first rows.
fn reads_back_bare(graph: &ShortDigraph, names: &Names, shape: &Shape) -> Result<bool> {
    let (mut lines, mut count) = (Vec::new(), 0);
    for edge in graph.edges().take(TRIED_ROWS) {
        if lines.len() > TRIED_BYTES || shape.put(edge, names, graph.is_weighted(), &mut lines).is_err() {
            return Ok(false);
        }
        count += 1;
    }
    let first_row = Lines(&lines).next().unwrap_or_default();
    let may_be_counts = match counts(first_row, 3).as_deref() {
        Some(&[order, size] | &[order, _, size]) => may_count([order, size], graph.order(), graph.size()),
        _ => false,
    };
    if graph.is_directed() || count < graph.size() && may_be_counts {
        return Ok(false);
    }
    Ok(read(Source::Bytes(&lines), &ReadOptions::default(), &Control::new(1)).is_ok_and(|loaded| {
        let is_same = |read: &ShortDigraph| {
            (read.size(), read.is_weighted()) == (count, graph.is_weighted() && count > 0)
        };
        matches!(&loaded.content, Content::Graph { built, .. } if is_same(&built.graph))
            && loaded.format == Format::EdgeList
            && loaded.warnings.is_empty()
            && loaded.notes.iter().all(|note| !note.starts_with("ignored"))
    }))
}

/// Writes the edges in index order. DIMACS and Matrix Market number the vertices from 1, and need
/// `Names::From(1)`, or `Names::From(0)`, which they record in a comment.
pub fn write_text(
    graph: &ShortDigraph,
    names: &Names,
    format: Format,
    to: Destination<'_>,
    control: &Control,
) -> Result<()> {
    let from_zero = matches!((format, names), (Format::Dimacs | Format::MatrixMarket, Names::From(0)));
    let mut shape = shape_of(graph, format, from_zero)?;
    let has_misleading_name =
        matches!(to, Destination::Path(path) if Format::of_path(path).is_some_and(|named| named != format));
    if format == Format::EdgeList && !has_misleading_name && reads_back_bare(graph, names, &shape)? {
        shape.header.clear();
    }
    let names = if from_zero { &Names::From(1) } else { names };
    control.plan(graph.size());
    to.write(control, |out| {
        let (mut lines, mut count) = (shape.header.clone().into_bytes(), 0);
        for edge in graph.edges() {
            shape.put(edge, names, graph.is_weighted(), &mut lines)?;
            count += 1;
            if lines.len() >= 1 << 16 {
                out.write_all(&lines)?;
                lines.clear();
                control.advance(std::mem::take(&mut count));
            }
        }
        out.write_all(&lines)
    })
}

/// The first vertex that no edge touches, and that a list of edges would therefore lose.
pub fn first_isolated(graph: &ShortDigraph) -> Result<Option<u32>> {
    let star = graph.forward();
    let mut entered = memory::zeroed::<bool>(graph.order())?;
    if graph.is_directed() {
        star.targets().iter().for_each(|&v| entered[v as usize] = true);
    }
    Ok(graph.vertices().find(|&v| star.degree(v) == 0 && !entered[v as usize]))
}
