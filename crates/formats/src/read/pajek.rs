//! Pajek's networks (Mrvar and Batagelj, Pajek reference manual).
//!
//! `*Vertices n` numbers the vertices from 1, and the lines below it may describe some. Each later section
//! lists arcs or edges: one per line, as a list per vertex, or as a matrix. Of a project, only networks are read.

use short_digraph_core::{Control, Result, memory};

use super::attributes::{Owner, Value};
use super::draft::{Draft, MAX_BYTES, Way, lines_with_offsets, locate};
use super::edges::{check_declared_order, numbered_id};
use super::{Content, Context};
use crate::input::tokens::{count, quoted, real, trim, words};
use crate::input::{Input, Lines};
use crate::malformed;

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

pub fn begins(head: &[u8]) -> bool {
    let first = Lines(head).map(trim).find(|line| !matches!(line, [] | [b'%' | b'#', ..]));
    let word = first.and_then(|line| words(line).next()).unwrap_or_default();
    word.eq_ignore_ascii_case(b"*vertices") || word.eq_ignore_ascii_case(b"*network")
}

/// The words of a line, of which one in quotes may hold blanks.
fn fields_of(line: &str) -> Result<Vec<&str>> {
    let (mut fields, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() {
        let split = match rest.strip_prefix('"') {
            Some(inside) => inside.split_once('"'),
            None => Some(rest.split_once(char::is_whitespace).unwrap_or((rest, ""))),
        };
        let Some((field, after)) = split else { malformed!("a quote is opened and never closed") };
        memory::push(&mut fields, field)?;
        rest = after.trim_start();
    }
    Ok(fields)
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// Before `*Vertices`.
    Start,
    Vertices,
    Pairs(Way),
    Lists(Way),
    /// With the number of cells read so far.
    Matrix(u64),
    /// Another network than the one that is wanted, a partition or the like.
    Skipped,
}

struct Parser<'a> {
    draft: Draft<'a>,
    control: &'a Control,
    /// The network that is wanted, and the number that have begun.
    index: usize,
    networks: usize,
    section: Section,
    order: u64,
    /// In a two-mode network, the number of vertices of the first mode.
    first_mode: Option<u64>,
    /// The number of the relation that the section's lines belong to.
    relation: Option<&'a str>,
    has_arcs: bool,
    offset: usize,
}

impl<'a> Parser<'a> {
    /// The rows and the columns of a matrix.
    fn matrix_shape(&self) -> (u64, u64) {
        self.first_mode.map_or((self.order, self.order), |rows| (rows, self.order - rows))
    }

    fn end_section(&self) -> Result<()> {
        let (rows, columns) = self.matrix_shape();
        match self.section {
            Section::Matrix(cells) if cells < rows * columns => {
                malformed!(
                    "the matrix ends after {cells} of its {rows} by {columns} cells; it may be cut off"
                )
            }
            _ => Ok(()),
        }
    }

    fn declare_vertices(&mut self, counts: &[&str], most_edges: usize) -> Result<()> {
        let mut counts = counts.iter().map(|word| count(word.as_bytes()));
        let Some(order) = counts.next().flatten() else { malformed!("'*Vertices' lacks their number") };
        check_declared_order(order, most_edges)?;
        (self.order, self.first_mode) = (order, counts.next().flatten().filter(|&first| first <= order));
        let mut digits = itoa::Buffer::new();
        (1..=order).try_for_each(|id| {
            self.control.check_at(id as usize)?;
            self.draft.add_node(digits.format(id), self.offset).map(drop)
        })
    }

    fn begin_section(&mut self, line: &'a str, most_edges: usize) -> Result<()> {
        self.end_section()?;
        let fields: Vec<&str> = line.split_whitespace().take(3).collect();
        let name = fields[0].to_ascii_lowercase();
        if name == "*network" || self.networks == 0 {
            self.section = if self.networks == self.index { Section::Start } else { Section::Skipped };
            self.networks += 1;
        }
        self.relation = fields.get(1).and_then(|field| field.strip_prefix(':'));
        self.section = match (name.as_str(), self.section) {
            ("*network" | "*description", section) | (_, section @ Section::Skipped) => section,
            ("*partition" | "*vector" | "*cluster" | "*permutation" | "*hierarchy", _) => Section::Skipped,
            ("*vertices", Section::Start) => {
                self.declare_vertices(&fields[1..], most_edges).map(|()| Section::Vertices)?
            }
            (_, Section::Start) => malformed!("{} comes before '*Vertices'", quoted(fields[0].as_bytes())),
            ("*arcs", _) => Section::Pairs(Way::Directed),
            ("*edges", _) => Section::Pairs(Way::Undirected),
            ("*arcslist", _) => Section::Lists(Way::Directed),
            ("*edgeslist", _) => Section::Lists(Way::Undirected),
            ("*matrix", _) => Section::Matrix(0),
            _ => malformed!("Pajek's section {} is not read here", quoted(fields[0].as_bytes())),
        };
        self.has_arcs |= name.starts_with("*arcs") && self.section != Section::Skipped;
        Ok(())
    }

    /// Keeps pairs of a name and a value, such as `c Blue`. `l` is the label.
    fn keep_parameters(&mut self, fields: &[&str], owner: Owner, row: usize) -> Result<()> {
        // Times stand in brackets.
        let mut fields = fields.iter().filter(|field| !field.starts_with('['));
        while let (Some(&name), Some(&text)) = (fields.next(), fields.next()) {
            let (name, value) =
                if name == "l" { ("label", Value::Text(text.into())) } else { (name, Value::untyped(text)) };
            self.draft.attributes.add(owner, row, name, &value)?;
        }
        Ok(())
    }

    fn vertex(&mut self, fields: &[&str]) -> Result<()> {
        let row = numbered_id(fields[0].as_bytes(), self.order)? as usize - 1;
        let [_, label, rest @ ..] = fields else { return Ok(()) };
        let mut values = vec![("label", Value::Text((*label).into()))];
        let coordinates = ["x", "y", "z"].into_iter().zip(rest);
        values.extend(
            coordinates.map_while(|(name, text)| Some((name, Value::Number(real(text.as_bytes())?)))),
        );
        let shape = rest.get(values.len() - 1).filter(|word| SHAPES.contains(word));
        values.extend(shape.map(|&shape| ("shape", Value::Text(shape.into()))));
        values
            .iter()
            .try_for_each(|(name, value)| self.draft.attributes.add(Owner::Vertex, row, name, value))?;
        self.keep_parameters(&rest[values.len() - 1..], Owner::Vertex, row)
    }

    fn link(&mut self, ends: [u64; 2], way: Way, weight: Option<&str>) -> Result<usize> {
        let mut digits = [itoa::Buffer::new(); 2];
        let [source, target] = &mut digits;
        let row = self.draft.add_edge([source.format(ends[0]), target.format(ends[1])], way, self.offset)?;
        for (name, text) in [("weight", weight), ("relation", self.relation)] {
            text.map_or(Ok(()), |text| {
                self.draft.attributes.add(Owner::Edge, row, name, &Value::untyped(text))
            })?;
        }
        Ok(row)
    }

    fn pair(&mut self, mut fields: &[&'a str], way: Way) -> Result<()> {
        let of_section = self.relation;
        if let Some(relation) = fields[0].strip_suffix(':') {
            (self.relation, fields) = (Some(relation), &fields[1..]);
        }
        let [source, target, rest @ ..] = fields else { malformed!("an edge needs a source and a target") };
        let ends = [numbered_id(source.as_bytes(), self.order)?, numbered_id(target.as_bytes(), self.order)?];
        let is_name = |word: &&str| word.starts_with(|first: char| first.is_alphabetic() || first == '[');
        let weight =
            rest.first().copied().filter(|word| !is_name(word) || rest.len() == 1 && !word.starts_with('['));
        let row = self.link(ends, way, weight)?;
        self.relation = of_section;
        self.keep_parameters(&rest[usize::from(weight.is_some())..], Owner::Edge, row)
    }

    fn cells(&mut self, fields: &[&str], mut read: u64) -> Result<()> {
        let (rows, columns) = self.matrix_shape();
        for &cell in fields {
            if read == rows * columns {
                malformed!("the matrix has more than its {rows} by {columns} cells");
            } else if real(cell.as_bytes()) != Some(0.0) {
                let ends = [read / columns + 1, read % columns + 1 + self.first_mode.unwrap_or(0)];
                self.link(ends, Way::of(self.first_mode.is_none()), Some(cell))?;
            }
            read += 1;
        }
        self.section = Section::Matrix(read);
        Ok(())
    }

    fn line(&mut self, line: &'a str, most_edges: usize) -> Result<()> {
        match (line.bytes().next(), self.section) {
            (None | Some(b'%' | b'#'), _) => Ok(()),
            (Some(b'*'), _) => self.begin_section(line, most_edges),
            (_, Section::Skipped) => Ok(()),
            (_, Section::Start) => malformed!("{} comes before Pajek's '*Vertices'", quoted(line.as_bytes())),
            (_, Section::Vertices) => self.vertex(&fields_of(line)?),
            (_, Section::Pairs(way)) => self.pair(&fields_of(line)?, way),
            (_, Section::Matrix(read)) => self.cells(&fields_of(line)?, read),
            (_, Section::Lists(way)) => {
                let order = self.order;
                let mut ids = line.split_whitespace().map(|word| numbered_id(word.as_bytes(), order));
                let source = ids.next().expect("the line is not empty")?;
                ids.try_for_each(|target| self.link([source, target?], way, None).map(drop))
            }
        }
    }
}

pub fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let text = &input.into_text("Pajek", MAX_BYTES)?;
    let mut parser = Parser {
        draft: Draft::new(text, context.options),
        control: context.control,
        index: context.options.index,
        networks: 0,
        section: Section::Start,
        order: 0,
        first_mode: None,
        relation: None,
        has_arcs: false,
        offset: 0,
    };
    parser.draft.weighs_one_by_default = true;
    let outcome = lines_with_offsets(text).try_for_each(|(offset, line)| {
        parser.offset = offset;
        context.control.check()?;
        // An edge takes two bytes at least.
        parser.line(line, text.len() / 2)
    });
    outcome.and_then(|()| parser.end_section()).map_err(|error| locate(text, parser.offset, error))?;
    context.note_choice(parser.networks)?;
    parser.draft.finish(parser.has_arcs, context)
}
