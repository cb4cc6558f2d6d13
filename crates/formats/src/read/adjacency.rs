//! Adjacency lists: each row is a vertex and then its neighbours, as `a b c` or `a: b c`.
//!
//! NetworkX also has a multiline form, in which a vertex and its degree are followed by a row for each
//! neighbour, with a dictionary of attributes.

use short_digraph_core::{Result, memory};

use super::edges::warn_of_missing_weights;
use super::ids::{Ids, Keys};
use super::pairing::Pairing;
use super::table::{Rows, Sample, dictionary};
use super::{Column, Content, Context};
use crate::input::tokens::{count, quoted, trim};
use crate::input::{Input, Lines};
use crate::{Strings, malformed};

/// Whether `head` begins with NetworkX's comments: the command that wrote it, and the time.
pub fn begins(head: &[u8]) -> bool {
    let mut lines = Lines(head).map(trim).filter(|line| !line.is_empty());
    lines.next().is_some_and(|line| line.starts_with(b"#"))
        && lines.next().is_some_and(|line| line.starts_with(b"# GMT "))
}

#[derive(Default)]
struct Lists {
    vertices: Keys,
    ends: Keys,
    /// NaN where there is none.
    weights: Vec<f64>,
    first_unweighted: Option<u64>,
    /// In the multiline form, the vertex at hand and the number of its neighbours that are still to come.
    vertex: Vec<u8>,
    awaited: u64,
}

impl Lists {
    fn add_row(&mut self, fields: &Strings, has_colons: bool) -> Result<()> {
        let mut ids = fields.iter().filter(|id| !(id.is_empty() || has_colons && *id == b":"));
        let Some(first) = ids.next() else { return Ok(()) };
        let vertex = first.strip_suffix(b":").filter(|_| has_colons).unwrap_or(first);
        self.vertices.push_vertex(vertex)?;
        ids.try_for_each(|id| {
            self.ends.push(vertex)?;
            self.ends.push(id.strip_suffix(b",").filter(|_| has_colons).unwrap_or(id))
        })
    }

    fn add_multiline_row(&mut self, fields: &Strings, line: u64, weight_key: Option<&str>) -> Result<()> {
        let (id, rest) = (fields.get(0), fields.iter().nth(1).unwrap_or_default());
        if self.awaited == 0 {
            let Some(degree) = count(rest) else {
                malformed!("{} is not the number of a vertex's neighbours", quoted(rest))
            };
            (self.vertex, self.awaited) = (memory::collect(id.iter().copied())?, degree);
            return self.vertices.push_vertex(id);
        }
        self.awaited -= 1;
        self.ends.push(&self.vertex)?;
        self.ends.push(id)?;
        let weight = weight_key.map_or(Ok(f64::NAN), |key| dictionary::weight(rest, key))?;
        self.first_unweighted = self.first_unweighted.or(weight.is_nan().then_some(line));
        memory::push(&mut self.weights, weight)
    }
}

pub fn read(
    input: Input<'_>,
    sample: &Sample,
    is_networkx: bool,
    context: &mut Context<'_>,
) -> Result<Content> {
    let (options, control) = (context.options, context.control);
    let is_multiline = sample.rows.iter().any(|row| row.width() == 2 && dictionary::is_one(row.get(1)))
        || is_networkx
            && sample.rows.len() > 1
            && sample.rows.iter().all(|row| row.width() == 2 && row.get(1) == b"0");
    let (has_colons, weight_key) = (sample.has_colons(), dictionary::weight_key(&options.weight));
    let (mut lists, mut rows) = (Lists::default(), Rows::new(input, sample.syntax));
    while let Some((line, fields)) = rows.next(control)? {
        let added = if is_multiline {
            lists.add_multiline_row(fields, line, weight_key)
        } else {
            lists.add_row(fields, has_colons)
        };
        added.map_err(|error| error.at_line(line))?;
    }
    if lists.awaited > 0 {
        malformed!(at rows.line(), "the file ends before the last neighbours of {}; it may be cut off", quoted(&lists.vertex));
    }
    let mut ids = Ids::default();
    ids.append(&lists.ends, control)?;
    let (mut arcs, order, labels, _) = ids.finish_with(&lists.vertices, control)?;
    arcs.weights = Some(lists.weights).filter(|weights| !weights.is_empty());
    if let Some(((_, count), line)) = arcs.fill_missing_weights().zip(lists.first_unweighted) {
        warn_of_missing_weights(count, line, context);
    }
    if let (Column::Named(name), None) = (&options.weight, &arcs.weights) {
        malformed!("no edge has the attribute {}", quoted(name.as_bytes()));
    }
    let pairing = Pairing::of(&arcs, control)?;
    // NetworkX lists an undirected edge once. People list all from both ends.
    let seems_directed =
        pairing.paired > 0 && (is_networkx || pairing.alone > 0) || pairing.conflict.is_some();
    if seems_directed && options.directed.is_none() {
        context.notes.push("some vertices list each other, so the edges are taken to be directed".to_owned());
    }
    let directed = options.directed.unwrap_or(seems_directed);
    if directed { arcs } else { pairing.edges }.into_graph(order, labels, directed, Vec::new(), context)
}
