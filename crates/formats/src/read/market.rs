//! Matrix Market (Boisvert, Pozo and Remington, 1996).
//!
//! The entry in row `i` and column `j` is an edge from `i` to `j`. A symmetric matrix lists one
//! triangle, and is an undirected graph. A dense matrix lists every cell, column by column, and 0 is no edge.

use short_digraph_core::{Control, Result, memory, refuse};

use super::edges::{Declared, Edges, first_label, is_from_zero_mark};
use super::matrix::cell_weight;
use super::table::{Body, Layout, Weights, is_comment};
use super::{Content, Context, Labels};
use crate::input::tokens::{counts, quoted, trim, trim_start, words};
use crate::input::{Input, Lines};
use crate::malformed;

/// What follows `%%MatrixMarket`. Many files have a single `%`.
fn banner(line: &[u8]) -> Option<&[u8]> {
    let rest = trim(line).strip_prefix(b"%")?;
    let (name, rest) = trim_start(rest.strip_prefix(b"%").unwrap_or(rest)).split_at_checked(12)?;
    name.eq_ignore_ascii_case(b"MatrixMarket").then_some(rest)
}

fn is_skipped(line: &[u8]) -> bool {
    trim(line).is_empty() || is_comment(trim(line))
}

pub fn begins(head: &[u8]) -> bool {
    Lines(head).take_while(|line| is_skipped(line)).any(|line| banner(line).is_some())
}

#[derive(Clone, Copy)]
struct Kind {
    is_dense: bool,
    weighted: bool,
    /// The factor by which each entry implies its mirror image.
    mirror: Option<f64>,
}

fn kind_of(banner: &[u8], line: u64) -> Result<Kind> {
    let lower = banner[..banner.len().min(200)].to_ascii_lowercase();
    let [b"matrix", storage, field, symmetry] = words(&lower).collect::<Vec<_>>()[..] else {
        malformed!(at line, "the Matrix Market banner has {} for 'matrix coordinate <field> <symmetry>'", quoted(trim(banner)));
    };
    let unread = |word| malformed!(at line, "Matrix Market's {} matrices are not read, only real, integer and pattern ones", quoted(word));
    let is_dense = match storage {
        b"coordinate" => false,
        b"array" => true,
        _ => return unread(storage),
    };
    let weighted = match field {
        b"real" | b"double" | b"integer" | b"unsigned-integer" => true,
        b"pattern" if !is_dense => false,
        _ => return unread(field),
    };
    let mirror = match symmetry {
        b"general" => None,
        b"symmetric" | b"hermitian" => Some(1.0),
        b"skew-symmetric" => Some(-1.0),
        _ => return unread(symmetry),
    };
    Ok(Kind { is_dense, weighted, mirror })
}

/// The cells of a dense matrix. With a mirror image it has the lower triangle, and if skew without the diagonal.
fn read_cells(
    mut input: Input<'_>,
    declared: Declared,
    mirror: Option<f64>,
    control: &Control,
) -> Result<Edges> {
    let order = declared.order as u32;
    let first_row = |column: u32| mirror.map_or(0, |sign| column + u32::from(sign < 0.0));
    let mut cells = (0..order).flat_map(|column| (first_row(column)..order).map(move |row| (row, column)));
    let (mut edges, mut seen) = (Edges { weights: Some(Vec::new()), ..Edges::default() }, 0);
    let weights = Weights { is_strict: true, ..Weights::default() };
    while let Some((line, text)) = input.next_line()? {
        control.check()?;
        for word in words(text).filter(|_| !is_skipped(text)) {
            let Some((row, column)) = cells.next() else {
                malformed!(at line, "there are more cells than the matrix that line {} declares has", declared.line);
            };
            if let Some(weight) =
                cell_weight(word, &weights, &mut seen).map_err(|error| error.at_line(line))?
            {
                edges.push(row, column, Some(weight))?;
            }
        }
    }
    if let Some((row, column)) = cells.next() {
        malformed!(at input.line, "the file ends before row {} of column {}; it may be cut off", row + 1, column + 1);
    }
    Ok(edges)
}

/// Refuses an entry that is listed along with its mirror image, which would double the edge.
fn check_one_triangle(edges: &Edges) -> Result<()> {
    let entries = || edges.sources.iter().copied().zip(edges.targets.iter().copied());
    if entries().all(|(i, j)| i >= j) || entries().all(|(i, j)| i <= j) {
        return Ok(());
    }
    let mut upper = Vec::new();
    entries().filter(|(i, j)| i < j).try_for_each(|entry| memory::push(&mut upper, entry))?;
    upper.sort_unstable();
    if let Some((i, j)) = entries().find(|&(i, j)| upper.binary_search(&(j, i)).is_ok()) {
        let (i, j) = (i + 1, j + 1);
        refuse!(
            Parse,
            "both the entries {i} {j} and {j} {i} are listed; a symmetric matrix lists one triangle, so its banner should say 'general'"
        );
    }
    Ok(())
}

pub fn read(mut input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let (mut kind, mut from_zero) = (None, false);
    let (Kind { is_dense, weighted, mirror }, declared) = loop {
        let Some((line, text)) = input.next_line()? else {
            malformed!(at input.line.max(1), "the file ends before Matrix Market's line of rows, columns and entries");
        };
        if let Some(banner) = banner(text).filter(|_| kind.is_none()) {
            kind = Some(kind_of(banner, line)?);
            context.notes.push(quoted(trim(banner)));
        }
        from_zero |= is_from_zero_mark(text);
        if is_skipped(text) {
            continue;
        }
        let Some(kind) = kind else {
            malformed!(at line, "the banner '%%MatrixMarket matrix coordinate …' is missing; for a bare list pass `format: 'edgelist'`");
        };
        let (rows, columns, entries) = match (counts(text, 3).as_deref(), kind.is_dense) {
            (Some(&[rows, columns, entries]), false) => (rows, columns, entries),
            (Some(&[rows, columns]), true) => (rows, columns, 0),
            (_, false) => {
                malformed!(at line, "{} is not the numbers of rows, columns and entries", quoted(text))
            }
            (_, true) => malformed!(at line, "{} is not the numbers of rows and columns", quoted(text)),
        };
        if rows != columns {
            malformed!(at line, "the matrix has {rows} rows and {columns} columns; that of a graph is square");
        }
        break (kind, Declared::new(rows, entries, line)?);
    };
    let (order, control) = (declared.order as usize, context.control);
    let mut edges = if is_dense {
        read_cells(input, declared, mirror, control)?
    } else {
        Body::read(input, &Layout::counted(declared, weighted), control)?.ids.into_numbered(control)?
    };
    if mirror.is_some() {
        check_one_triangle(&edges)?;
    }
    let first = first_label(from_zero, context);
    match mirror {
        Some(1.0) => return edges.into_symmetric(order, first, context),
        Some(sign) if context.options.directed != Some(false) => edges.mirror(sign)?,
        _ => {}
    }
    edges.into_graph(order, Labels::From(first), true, Vec::new(), context)
}
