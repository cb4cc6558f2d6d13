//! The edge lists of KONECT (Kunegis, Handbook of Network Analysis).
//!
//! The first line is `% sym|asym|bip <kind of weights>`, and the second may be `% <rows> <left
//! vertices> <right vertices>`. A row is two ids from 1, a weight or a multiplicity, and a time.

use short_digraph_core::Result;

use super::body::Body;
use super::fields::Syntax;
use super::rows::Layout;
use super::sample::Sample;
use super::weights::Weights;
use crate::input::tokens::{MAX_SAFE, counts, quoted, trim, words};
use crate::input::{Input, Lines};
use crate::malformed;
use crate::read::edges::Declared;
use crate::read::{Column, Content, Context, Labels};

const WEIGHTED: [&[u8]; 6] =
    [b"posweighted", b"signed", b"multisigned", b"weighted", b"multiweighted", b"multiposweighted"];

/// The structure and the kind of weights, if `line` is KONECT's first.
pub fn banner(line: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    let mut words = words(trim(line).strip_prefix(b"%")?);
    let structure = words.next().filter(|word| matches!(*word, b"sym" | b"asym" | b"bip"))?;
    Some((structure.to_vec(), words.next().unwrap_or(b"unweighted").to_vec()))
}

/// Reads what follows the banner.
pub fn read(
    mut input: Input<'_>,
    (structure, kind): (Vec<u8>, Vec<u8>),
    context: &mut Context<'_>,
) -> Result<Content> {
    let (line, bipartite) = (input.line, structure == b"bip");
    if kind == b"dynamic" {
        malformed!(at line, "KONECT's dynamic networks, in which edges come and go, are not read");
    }
    let options = context.options;
    if options.source != Column::Usual
        || options.target != Column::Usual
        || matches!(options.weight, Column::Named(_))
    {
        malformed!(at line, "a KONECT file has fixed columns; `columns` can only give the position of its weight");
    }
    let text = input.peek_lines()?;
    let sample = Sample::new(text, Syntax::BLANKS, line, false);
    sample.check_width()?;
    let width = sample.rows.first().map_or(2, |row| row.width().max(2));
    let weight = match options.weight {
        Column::At(at) => Some(at),
        Column::Usual if WEIGHTED.contains(&&kind[..]) => Some(2),
        _ => None,
    };
    let second = Lines(text).map(trim).zip(line + 1..).find(|(text, _)| !text.is_empty());
    let declared = match second.and_then(|(text, line)| Some((counts(text.strip_prefix(b"%")?, 3)?, line))) {
        Some((counts, line)) if counts.len() == 3 => {
            Some(Declared::new(counts[1].max(counts[2]), counts[0], line)?)
        }
        _ => None,
    };
    let layout = Layout {
        width: width.max(weight.map_or(0, |at| at + 1)),
        may_be_short: true,
        may_be_long: true,
        weight,
        highest_id: Some(declared.map_or(MAX_SAFE as u64, |declared| declared.order)),
        declared,
        bipartite,
        weights: Weights { decimal: options.decimal, ..Weights::default() },
        ..Layout::plain(false)
    };
    context.notes.push(format!("KONECT, {}", quoted(&[&structure[..], &kind].join(&b' '))));
    if bipartite {
        context.notes.push("the two sides are labelled L1, L2, … and R1, R2, …".to_owned());
    }
    if width > 2 + usize::from(weight.is_some()) {
        context.notes.push("multiplicities and times are ignored".to_owned());
    }
    let mut body = Body::read(input, &layout, context.control)?;
    body.fill_missing_weights(context);
    let ids = body.ids;
    let (edges, order, labels) = match layout.declared.filter(|_| !bipartite) {
        Some(declared) => (ids.into_numbered(context.control)?, declared.order as usize, Labels::From(1)),
        None => ids.finish(context.control)?,
    };
    edges.into_graph(order, labels, structure == b"asym", Vec::new(), context)
}
