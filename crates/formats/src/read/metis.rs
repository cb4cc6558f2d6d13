//! METIS graphs (Karypis, METIS 5.1 manual, section 4.1.1).
//!
//! The header is `<vertices> <edges> [<flags> [<weights per vertex>]]`. Line `i` after it lists the
//! neighbours of vertex `i`, so a blank line is an isolated vertex. The three digits of the flags
//! say whether a line begins with a size, then with weights, and whether each neighbour has a weight.

use short_digraph_core::{Result, memory};

use super::attributes::Value;
use super::edges::{Declared, Edges, numbered_id};
use super::table::is_comment;
use super::{Attribute, Content, Context, Labels, Owner};
use crate::input::tokens::{counts, quoted, real, trim, words};
use crate::input::{Input, Lines};
use crate::malformed;

const MAX_VERTEX_WEIGHTS: u64 = 1024;

/// The rows read so far.
struct Rows {
    declared: Declared,
    weighted: bool,
    /// The sizes and weights of the vertices.
    attributes: Vec<Attribute>,
    /// Each arc's target and weight, with every row sorted.
    arcs: Vec<(u32, f64)>,
    /// Where each row ends in `arcs`, and its line.
    ends: Vec<(usize, u64)>,
}

impl Rows {
    fn new(header: &[u8], line: u64) -> Result<Self> {
        let (order, size, flags, weights) = match counts(header, 4).as_deref() {
            Some(&[order, size]) => (order, size, 0, 1),
            Some(&[order, size, flags]) => (order, size, flags, 1),
            Some(&[order, size, flags, weights]) => (order, size, flags, weights.max(1)),
            _ => {
                malformed!(at line, "{} is not a METIS header, '<vertices> <edges> [<flags>]'", quoted(header))
            }
        };
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&flags) || weights > MAX_VERTEX_WEIGHTS {
            malformed!(at line, "METIS's flags are up to three digits 0 or 1, and a vertex has at most {MAX_VERTEX_WEIGHTS} weights");
        }
        let weight_name = |at| if weights == 1 { "weight".to_owned() } else { format!("weight{at}") };
        let names = (flags >= 100)
            .then(|| "size".to_owned())
            .into_iter()
            .chain((1..=weights * (flags / 10 % 10)).map(weight_name));
        Ok(Self {
            declared: Declared::new(order, size, line)?,
            weighted: flags % 10 == 1,
            attributes: names.map(|name| Attribute::new(Owner::Vertex, name)).collect(),
            arcs: Vec::new(),
            ends: Vec::new(),
        })
    }

    fn add(&mut self, text: &[u8], line: u64) -> Result<()> {
        let Declared { order, line: header, .. } = self.declared;
        let (vertex, start) = (self.ends.len(), self.arcs.len());
        let mut words = words(text);
        if is_comment(trim(text)) || vertex as u64 == order && trim(text).is_empty() {
            return Ok(());
        } else if vertex as u64 == order {
            malformed!(
                "there are more vertices than the {order} that line {header} declares; a blank line is a vertex too"
            );
        }
        let number = |word: Option<&[u8]>| match word.map(|word| (word, real(word))) {
            Some((_, Some(value))) if value.is_finite() => Ok(value),
            Some((word, _)) => malformed!("the weight {} is not a finite number", quoted(word)),
            None => malformed!("a weight is missing, which the flags on line {header} promise"),
        };
        for attribute in &mut self.attributes {
            attribute.push(vertex, &Value::Number(number(words.next())?))?;
        }
        while let Some(word) = words.next() {
            let target = numbered_id(word, order)? as u32 - 1;
            memory::push(&mut self.arcs, (target, if self.weighted { number(words.next())? } else { 1.0 }))?;
        }
        self.arcs[start..].sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        memory::push(&mut self.ends, (self.arcs.len(), line))
    }

    fn row(&self, vertex: usize) -> &[(u32, f64)] {
        &self.arcs[vertex.checked_sub(1).map_or(0, |before| self.ends[before].0)..self.ends[vertex].0]
    }

    /// Each edge among the rows read, once. Refuses one that is not listed from both ends.
    fn edges(&self, mut check: impl FnMut(usize) -> Result<()>) -> Result<Edges> {
        let mut edges = Edges::default();
        // Rows are sorted, so the arcs that lead down from a vertex are met in the order of its row.
        let mut matched = memory::zeroed::<usize>(self.ends.len())?;
        for u in 0..self.ends.len() {
            check(u)?;
            for &(target, weight) in &self.row(u)[matched[u]..] {
                let v = target as usize;
                if v >= self.ends.len() {
                    break;
                }
                let twin = self.row(v).get(matched[v]).filter(|_| v > u);
                if v != u && twin != Some(&(u as u32, weight)) {
                    let (from, to) =
                        twin.filter(|twin| (twin.0 as usize) < u).map_or((u, v), |twin| (v, twin.0 as usize));
                    let same = if self.weighted { " with the same weight" } else { "" };
                    malformed!(at self.ends[from].1, "vertex {} lists {}, which does not list it{same}; in METIS a blank line is a vertex too", from + 1, to + 1);
                }
                matched[v] += 1;
                edges.push(u as u32, target, self.weighted.then_some(weight))?;
            }
        }
        Ok(edges)
    }

    /// Refuses counts other than the header's.
    fn check_counts(&self, edges: &Edges, last_line: u64) -> Result<()> {
        let Declared { order, size, line, .. } = self.declared;
        let (vertices, found) = (self.ends.len() as u64, edges.len() as u64);
        if vertices < order {
            malformed!(at last_line, "the file ends after {vertices} of the {order} vertices that line {line} declares; it is cut off, or has lost the blank lines of isolated vertices");
        }
        // Writers differ on whether a loop, which is listed once, is an edge or half of one.
        if found != size && self.arcs.len() as u64 / 2 != size {
            malformed!(at line, "the header declares {size} edges, but the file has {found}");
        }
        Ok(())
    }
}

fn is_before_header(line: &[u8]) -> bool {
    trim(line).is_empty() || is_comment(trim(line))
}

/// Whether `head` is, or if it is not `whole` begins, a METIS graph. An edge list hardly ever has
/// the symmetry for that.
pub fn begins(head: &[u8], whole: bool) -> bool {
    let attempt = || -> Result<bool> {
        let end = if whole { head.len() } else { memchr::memrchr2(b'\n', b'\r', head).unwrap_or(0) };
        let mut lines = Lines(&head[..end]).skip_while(|line| is_before_header(line));
        let mut rows = Rows::new(lines.next().unwrap_or_default(), 1)?;
        lines.try_for_each(|line| rows.add(line, 1))?;
        let edges = rows.edges(|_| Ok(()))?;
        let has_loop = edges.sources.iter().zip(&edges.targets).any(|(u, v)| u == v);
        if whole {
            return rows.check_counts(&edges, 1).map(|()| edges.len() > 0 && !has_loop);
        }
        Ok(edges.len() > 16 && !has_loop
            || (1..rows.ends.len()).filter(|&v| rows.row(v).len() != rows.row(v - 1).len()).count()
                > rows.ends.len() / 4)
    };
    attempt().unwrap_or(false)
}

pub fn read(mut input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let mut rows = loop {
        match input.next_line()? {
            Some((_, text)) if is_before_header(text) => {}
            Some((line, text)) => break Rows::new(text, line)?,
            None => malformed!(at input.line.max(1), "the file ends before the METIS header"),
        }
    };
    while let Some((line, text)) = input.next_line()? {
        rows.add(text, line).map_err(|error| error.at_line(line))?;
    }
    let mut edges = rows.edges(|step| context.control.check_at(step))?;
    rows.check_counts(&edges, input.line)?;
    drop(rows.arcs);
    if context.options.directed == Some(true) {
        edges.mirror(1.0)?;
    }
    edges.into_graph(rows.declared.order as usize, Labels::From(1), false, rows.attributes, context)
}
