//! The edges that a reader has found, and the last step from them to a graph.

use short_digraph_core::structure::Derived;
use short_digraph_core::{EdgeList, MAX_COUNT, Result, memory, refuse};

use super::{Attribute, Column, Content, Context, Labels, Owner};
use crate::input::tokens::{count, quoted, trim};
use crate::malformed;

/// The vertices that a file may declare however few edges it has.
const FREE_VERTICES: u64 = 1 << 24;
/// The further vertices that each edge allows.
const VERTICES_PER_EDGE: u64 = 16;

/// Refuses an order that would let a few bytes claim gigabytes.
pub fn check_declared_order(order: u64, edges: usize) -> Result<()> {
    if order > FREE_VERTICES + VERTICES_PER_EDGE * edges as u64 {
        refuse!(
            TooLarge,
            "{order} vertices for {edges} edges are past the limit of a text file, which is \
             {FREE_VERTICES} vertices and {VERTICES_PER_EDGE} more for each edge; a snapshot has no such limit"
        );
    }
    Ok(())
}

/// The comment by which we say that a graph's labels count from 0, in a format that counts from 1.
pub const FROM_ZERO_MARK: &str = "short-digraph: vertex 1 has the label 0";

/// Whether `line` is [`FROM_ZERO_MARK`] behind the format's sign for a comment.
pub fn is_from_zero_mark(line: &[u8]) -> bool {
    trim(line).get(1..).is_some_and(|rest| trim(rest) == FROM_ZERO_MARK.as_bytes())
}

/// The label of the vertex that the file numbers 1.
pub fn first_label(from_zero: bool, context: &mut Context<'_>) -> i64 {
    if from_zero {
        context.notes.push("labels count from 0, as the file's comment says".to_owned());
    }
    i64::from(!from_zero)
}

/// The counts that a header gives.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub order: u64,
    pub size: u64,
    pub line: u64,
    /// Whether the size may count each edge from both its ends.
    pub may_be_doubled: bool,
}

impl Declared {
    pub fn new(order: u64, size: u64, line: u64) -> Result<Self> {
        let check = || {
            if order.max(size) > MAX_COUNT as u64 {
                let counts = format!("{order} vertices and {size} edges");
                refuse!(TooLarge, "the file declares {counts}; the limit of each is {MAX_COUNT}");
            }
            check_declared_order(order, size as usize)
        };
        check()
            .map(|()| Self { order, size, line, may_be_doubled: false })
            .map_err(|error| error.at_line(line))
    }

    pub fn is_doubled(self, found: usize) -> bool {
        self.may_be_doubled && found > 1 && 2 * found as u64 == self.size
    }

    /// Refuses a file that ends, at `last_line`, after only `found` edges.
    pub fn check_reached(self, found: usize, last_line: u64) -> Result<()> {
        let Self { size, line, .. } = self;
        if (found as u64) < size {
            malformed!(at last_line, "the file ends after {found} of the {size} entries that line {line} declares; it may be cut off");
        }
        Ok(())
    }
}

/// An id of a format that numbers its vertices from 1 to `order`.
pub fn numbered_id(word: &[u8], order: u64) -> Result<u64> {
    match count(word) {
        Some(0) => malformed!("there is no vertex 0: this format numbers vertices from 1"),
        Some(id) if id <= order => Ok(id),
        Some(_) => malformed!("there is no vertex {}: the file declares {order}", quoted(word)),
        None => malformed!("{} is not the number of a vertex", quoted(word)),
    }
}

/// Says that `count` edges have been given the weight 1, of which the first is on `line`.
pub fn warn_of_missing_weights(count: usize, line: u64, context: &mut Context<'_>) {
    let which = match count {
        1 => "this edge has no weight, though others do, and weighs 1".to_owned(),
        _ => format!("this edge and {} more have no weight, though others do, and weigh 1", count - 1),
    };
    context.warn(line, format!("{which}; `columns: {{ weight: null }}` reads no weights"));
}

/// Columns of edges whose ends are indices.
#[derive(Debug, Default)]
pub struct Edges {
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
    pub weights: Option<Vec<f64>>,
}

impl Edges {
    pub fn len(&self) -> usize {
        self.sources.len()
    }

    #[inline]
    pub fn push(&mut self, source: u32, target: u32, weight: Option<f64>) -> Result<()> {
        memory::push(&mut self.sources, source)?;
        memory::push(&mut self.targets, target)?;
        weight.map_or(Ok(()), |weight| memory::push(self.weights.get_or_insert_default(), weight))
    }

    /// Gives 1 to the edges whose weight is NaN, and returns the first of them and their number. If that is
    /// all of them, the graph has no weights.
    pub fn fill_missing_weights(&mut self) -> Option<(usize, usize)> {
        let weights = self.weights.as_mut()?;
        let first = weights.iter().position(|weight| weight.is_nan())?;
        let count = weights.iter_mut().filter(|weight| weight.is_nan()).map(|weight| *weight = 1.0).count();
        self.weights.take_if(|weights| weights.len() == count).is_none().then_some((first, count))
    }

    /// Adds the reverse of each edge but the loops, with its weight times `sign`.
    pub fn mirror(&mut self, sign: f64) -> Result<()> {
        for edge in 0..self.len() {
            let (u, v) = (self.sources[edge], self.targets[edge]);
            if u != v {
                self.push(v, u, self.weights.as_ref().map(|weights| sign * weights[edge]))?;
            }
        }
        Ok(())
    }

    /// The graph of a symmetric matrix: undirected, unless the caller wants each edge as two arcs.
    pub fn into_symmetric(mut self, order: usize, first: i64, context: &Context<'_>) -> Result<Content> {
        if context.options.directed == Some(true) {
            self.mirror(1.0)?;
        }
        self.into_graph(order, Labels::From(first), false, Vec::new(), context)
    }

    /// `directed` is what the file says, which the caller's option overrules.
    pub fn into_graph(
        self,
        order: usize,
        labels: Labels,
        directed: bool,
        attributes: Vec<Attribute>,
        &Context { options, control, .. }: &Context<'_>,
    ) -> Result<Content> {
        let edges = EdgeList {
            order: Some(order),
            directed: options.directed.unwrap_or(directed),
            sources: &self.sources,
            targets: &self.targets,
            weights: self.weights.as_deref().filter(|_| options.weight != Column::Absent),
            sorted: self.sources.is_sorted(),
        };
        let trace = attributes.iter().any(|attribute| attribute.owner == Owner::Edge);
        let built = Box::new(Derived::from_edges(&edges, trace, control)?);
        Ok(Content::Graph { built, labels, attributes })
    }
}
