//! A graph in a format that declares its nodes and gives attributes, as it is being read.
//!
//! Nodes and edges may come in any order. Each keeps its offset in the text, from which a message gets its line.

use short_digraph_core::{Error, ErrorKind, NONE, Result, memory};

use super::attributes::{Attribute, Attributes, Owner};
use super::edges::{Edges, warn_of_missing_weights};
use super::ids::{Ids, Keys};
use super::{Content, Context, ReadOptions};
use crate::input::line_at;
use crate::malformed;

/// The limits of these formats, which are read whole.
pub const MAX_BYTES: usize = 2 << 30;
pub const MAX_DEPTH: usize = 256;
/// The longest tag, text or statement. Allocations that cannot fail softly stay near this.
pub const MAX_TOKEN: usize = 16 << 20;

/// Which way an edge leads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Directed,
    Undirected,
    /// Two opposite arcs of a digraph, or an edge of a graph.
    Mutual,
}

impl Way {
    pub fn of(directed: bool) -> Self {
        if directed { Self::Directed } else { Self::Undirected }
    }
}

pub struct Draft<'a> {
    text: &'a str,
    pub attributes: Attributes,
    /// Whether the format says that an edge without a weight weighs 1, so that it needs no warning.
    pub weighs_one_by_default: bool,
    nodes: Keys,
    node_offsets: Vec<usize>,
    ends: Keys,
    edges: Vec<(usize, Way)>,
}

/// `error` at the line of `text[offset]`, unless it has one.
pub fn locate(text: &str, offset: usize, error: Error) -> Error {
    let needs_none = error.line.is_some() || error.kind == ErrorKind::Cancelled;
    if needs_none { error } else { error.at_line(line_at(text.as_bytes(), offset)) }
}

/// The lines of `text`, trimmed, each with its offset.
pub fn lines_with_offsets(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_blank = |letter: char| letter.is_whitespace() || letter == '\u{1A}';
    text.split(['\n', '\r']).scan(0, move |next, line| {
        let offset = std::mem::replace(next, *next + line.len() + 1);
        Some((offset, line.trim_matches(is_blank)))
    })
}

fn present<'i>(id: &'i str, name: &str) -> Result<&'i [u8]> {
    if id.is_empty() {
        malformed!("the {name} is missing or empty");
    }
    Ok(id.as_bytes())
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, options: &ReadOptions) -> Self {
        Self {
            text,
            attributes: Attributes::new(&options.weight),
            weighs_one_by_default: false,
            nodes: Keys::default(),
            node_offsets: Vec::new(),
            ends: Keys::default(),
            edges: Vec::new(),
        }
    }

    fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        locate(self.text, offset, ErrorKind::Parse.because(message))
    }

    pub fn size(&self) -> usize {
        self.edges.len()
    }

    /// Returns the row of its attributes.
    pub fn add_node(&mut self, id: &str, offset: usize) -> Result<usize> {
        self.nodes.push_vertex(present(id, "node's id")?)?;
        memory::push(&mut self.node_offsets, offset).map(|()| self.node_offsets.len() - 1)
    }

    /// Returns the row of its attributes.
    pub fn add_edge(&mut self, [source, target]: [&str; 2], way: Way, offset: usize) -> Result<usize> {
        self.ends.push(present(source, "edge's source")?)?;
        self.ends.push(present(target, "edge's target")?)?;
        memory::push(&mut self.edges, (offset, way)).map(|()| self.edges.len() - 1)
    }

    /// Changes the way of every edge.
    pub fn set_ways(&mut self, way: Way) {
        self.edges.iter_mut().for_each(|edge| edge.1 = way);
    }

    /// Refuses a node that is repeated, and an edge to one that is missing.
    fn check_nodes(&self, vertices: &[u32], edges: &Edges, order: usize) -> Result<()> {
        let mut declared = memory::zeroed::<bool>(order)?;
        if let Some(at) = vertices.iter().position(|&v| std::mem::replace(&mut declared[v as usize], true)) {
            return Err(self.error_at(self.node_offsets[at], "an earlier node has the same id"));
        }
        for (ends, name) in [(&edges.sources, "source"), (&edges.targets, "target")] {
            if let Some(at) = ends.iter().position(|&v| !declared[v as usize]) {
                return Err(
                    self.error_at(self.edges[at].0, format!("the edge's {name} is the id of no node"))
                );
            }
        }
        Ok(())
    }

    /// What the edges agree on, or `by_default` if none says.
    fn direction(&self, by_default: bool) -> Result<bool> {
        let mut stated = self.edges.iter().filter(|edge| edge.1 != Way::Mutual);
        let Some(&(_, first)) = stated.next() else { return Ok(by_default) };
        let Some(&(offset, _)) = stated.find(|edge| edge.1 != first) else {
            return Ok(first == Way::Directed);
        };
        let advice = "choose with `directed: true` or `directed: false`";
        Err(self.error_at(offset, format!("directed and undirected edges are mixed; {advice}")))
    }

    /// Adds the reverse of each edge that leads both ways, with the same attributes.
    fn add_reverses(&mut self, edges: &mut Edges) -> Result<()> {
        let mut reverses = memory::filled(edges.len(), NONE)?;
        for (at, reverse) in reverses.iter_mut().enumerate() {
            let (u, v) = (edges.sources[at], edges.targets[at]);
            if self.edges[at].1 != Way::Directed && u != v {
                *reverse = edges.len() as u32;
                edges.push(v, u, edges.weights.as_ref().map(|weights| weights[at]))?;
            }
        }
        for Attribute { rows, values, .. } in
            self.attributes.all.iter_mut().filter(|attribute| attribute.owner == Owner::Edge)
        {
            for at in 0..rows.len() {
                let reverse = reverses[rows[at] as usize];
                if reverse != NONE {
                    values.push(&memory::collect(values.get(at).iter().copied())?)?;
                    memory::push(rows, reverse)?;
                }
            }
        }
        Ok(())
    }

    /// `by_default` is whether the file calls the graph directed.
    pub fn finish(mut self, by_default: bool, context: &mut Context<'_>) -> Result<Content> {
        let mut ids = Ids::default();
        ids.append(&self.ends, context.control)?;
        let (mut edges, order, labels, vertices) = ids.finish_with(&self.nodes, context.control)?;
        self.check_nodes(&vertices, &edges, order)?;
        edges.weights = self.attributes.take_weights(edges.len())?;
        if let Some((first, count)) = edges.fill_missing_weights().filter(|_| !self.weighs_one_by_default) {
            warn_of_missing_weights(count, line_at(self.text.as_bytes(), self.edges[first].0), context);
        }
        let directed = context.options.directed.map_or_else(|| self.direction(by_default), Ok)?;
        if directed {
            self.add_reverses(&mut edges)?;
        }
        let mut attributes = self.attributes.all;
        attributes.retain(|attribute| attribute.default.is_some() || !attribute.rows.is_empty());
        for attribute in attributes.iter_mut().filter(|attribute| attribute.owner == Owner::Vertex) {
            attribute.rows.iter_mut().for_each(|row| *row = vertices[*row as usize]);
        }
        edges.into_graph(order, labels, directed, attributes, context)
    }
}
