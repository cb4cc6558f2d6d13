//! The networks of Transportation Networks for Research (Bar-Gera's TNTP format).
//!
//! Lines such as `<NUMBER OF NODES> 24` come first. Then each row is an arc and ends in a semicolon. A tilde
//! begins a comment, and the last one above the rows names their columns.

use std::collections::BTreeSet;

use short_digraph_core::{Result, memory};

use super::attributes::{Owner, Value};
use super::draft::{Draft, MAX_BYTES, Way, lines_with_offsets, locate};
use super::edges::{Declared, check_declared_order};
use super::{Column, Content, Context};
use crate::input::tokens::{count, quoted, real, trim};
use crate::input::{Input, Lines, line_at};
use crate::malformed;

/// The columns after the two ends, where the file does not name them.
const USUAL_COLUMNS: [&str; 8] = ["capacity", "length", TIME, "b", "power", "speed", "toll", "link_type"];
const TIME: &str = "free_flow_time";
const MAX_COLUMNS: usize = 1 << 14;

pub fn begins(head: &[u8]) -> bool {
    let first = Lines(head).map(trim).find(|line| !matches!(line, [] | [b'~', ..])).unwrap_or_default();
    first.get(..11).is_some_and(|start| start.eq_ignore_ascii_case(b"<NUMBER OF "))
}

/// `Free Flow Time (min)` is `free_flow_time`.
fn plain_name(title: &str) -> String {
    let words = title.split('(').next().unwrap_or_default().split(|letter: char| !letter.is_alphanumeric());
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase();
    if ["fftt", "fft", "ftime", "freeflowtime"].contains(&name.as_str()) { TIME.to_owned() } else { name }
}

fn fields_of(row: &str) -> impl Iterator<Item = &str> + Clone {
    row.split([';', '~']).next().unwrap_or_default().split_whitespace()
}

/// The names of the columns after the ends, in rows of `width` fields below the comment `header`.
fn column_names(header: &str, width: usize) -> Vec<String> {
    let titles = |separator: char| -> Vec<String> {
        header.split(separator).map(plain_name).filter(|name| !name.is_empty()).take(MAX_COLUMNS).collect()
    };
    let names_ends =
        |names: &Vec<String>| ["init", "tail", "from"].iter().any(|word| names[0].starts_with(word));
    let own = ['\t', ' '].map(titles).into_iter().find(|names| names.len() == width && names_ends(names));
    let usual =
        |at: usize| USUAL_COLUMNS.get(at - 2).map_or_else(|| format!("column_{at}"), |&name| name.to_owned());
    (2..width).map(|at| own.as_ref().map_or_else(|| usual(at), |names| names[at].clone())).collect()
}

#[derive(Default)]
struct Metadata<'a> {
    /// With the offset of its line.
    nodes: Option<(u64, usize)>,
    links: Option<(u64, usize)>,
    others: Vec<(String, &'a str)>,
    header: &'a str,
}

impl<'a> Metadata<'a> {
    fn add(&mut self, line: &'a str, offset: usize) -> Result<()> {
        if let Some(comment) = line.strip_prefix('~') {
            self.header = comment;
        } else if let Some((tag, value)) = line.split_once('>').filter(|_| line.len() < 1 << 16) {
            let number = count(value.trim().as_bytes()).map(|number| (number, offset));
            match plain_name(tag).as_str() {
                "number_of_nodes" => self.nodes = number,
                "number_of_links" => self.links = number,
                "end_of_metadata" | "original_header" => {}
                name => memory::push(&mut self.others, (name.to_owned(), value.trim()))?,
            }
        }
        Ok(())
    }
}

/// Free-flow time, unless that is missing or 0 throughout, and else length.
fn usual_weight<'a>(names: &[String], rows: impl Iterator<Item = &'a str>) -> Column {
    let position = |wanted: &str| names.iter().position(|name| name == wanted);
    let mut times = position(TIME).into_iter().flat_map(|at| std::iter::repeat(at + 2)).zip(rows);
    let has_times =
        times.any(|(at, row)| fields_of(row).nth(at).and_then(|time| real(time.as_bytes())) != Some(0.0));
    let chosen = position(TIME).filter(|_| has_times).or(position("length")).or(position(TIME));
    chosen.map_or(Column::Usual, |at| Column::Named(names[at].clone()))
}

/// Adds the arc of `row`, and to `strays` its ends that are not among the nodes 1 to `order`.
fn add_row(
    (offset, row): (usize, &str),
    names: &[String],
    order: u64,
    strays: &mut BTreeSet<u64>,
    draft: &mut Draft<'_>,
) -> Result<()> {
    let (mut fields, width) = (fields_of(row), names.len() + 2);
    let found = fields.clone().count();
    if found != width {
        malformed!("{} has {found} fields where {width} are expected", quoted(row.as_bytes()));
    }
    let mut ends = [String::new(), String::new()];
    for (end, word) in ends.iter_mut().zip(&mut fields) {
        let Some(id) = count(word.as_bytes()).filter(|&id| id < u64::MAX) else {
            malformed!("{} is not the number of a node", quoted(word.as_bytes()));
        };
        *end = id.to_string();
        if !(1..=order).contains(&id) && strays.insert(id) {
            draft.add_node(end, offset)?;
        }
    }
    let edge = draft.add_edge([&ends[0], &ends[1]], Way::Directed, offset)?;
    names
        .iter()
        .zip(fields)
        .try_for_each(|(name, text)| draft.attributes.add(Owner::Edge, edge, name, &Value::untyped(text)))
}

pub fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let text = &input.into_text("TNTP", MAX_BYTES)?;
    let line_of = |offset: usize| line_at(text.as_bytes(), offset);
    let is_row = |(_, line): &(usize, &str)| !line.starts_with('<') && fields_of(line).next().is_some();
    let mut metadata = Metadata::default();
    lines_with_offsets(text)
        .take_while(|line| !is_row(line))
        .try_for_each(|(offset, line)| metadata.add(line, offset))?;
    let (Some((order, nodes_offset)), Some((size, links_offset))) = (metadata.nodes, metadata.links) else {
        malformed!(at 1, "'<NUMBER OF NODES>' or '<NUMBER OF LINKS>' is missing; of TNTP's files only the network is read, not trips or flows");
    };
    let rows = lines_with_offsets(text).filter(is_row);
    let found = rows.clone().count();
    Declared::new(order, size, line_of(links_offset))?.check_reached(found, line_of(text.len()))?;
    check_declared_order(order, found).map_err(|error| error.at_line(line_of(nodes_offset)))?;
    let width = rows.clone().next().map_or(2, |(_, row)| fields_of(row).count().clamp(2, MAX_COLUMNS));
    let names = column_names(metadata.header, width);

    let mut draft = Draft::new(text, context.options);
    draft.attributes.keeps_weight = true;
    if context.options.weight == Column::Usual {
        draft.attributes.weight = usual_weight(&names, rows.clone().map(|(_, row)| row));
    }
    if let Column::Named(name) = &draft.attributes.weight {
        context.notes.push(format!("weight {}", quoted(name.as_bytes())));
    }
    for (name, value) in &metadata.others {
        draft.attributes.add(Owner::Graph, 0, name, &Value::untyped(value))?;
        if name == "first_thru_node" && count(value.as_bytes()) > Some(1) {
            context.notes.push(format!(
                "the file lets no route pass through a node below {value}, and the graph does"
            ));
        }
    }
    for id in 1..=order {
        context.control.check_at(id as usize)?;
        draft.add_node(itoa::Buffer::new().format(id), nodes_offset)?;
    }
    let strays = &mut BTreeSet::new();
    for row in rows {
        context.control.check()?;
        add_row(row, &names, order, strays, &mut draft).map_err(|error| locate(text, row.0, error))?;
    }
    if !strays.is_empty() {
        context
            .notes
            .push(format!("{} nodes lie outside the 1 to {order} that the file declares", strays.len()));
    }
    draft.finish(true, context)
}
