//! Reads a graph file of any format.

mod adjacency;
mod attributes;
mod detect;
mod dimacs;
mod dot;
mod draft;
mod edges;
mod foreign;
mod gexf;
mod gml;
mod graph6;
mod graphml;
mod ids;
mod json;
mod keys;
mod market;
mod matrix;
mod metis;
mod options;
mod pairing;
mod pajek;
mod table;
mod tntp;
mod xml;

use short_digraph_core::structure::Derived;
use short_digraph_core::{Control, Error, ErrorKind, Graph, Result, memory, refuse};

pub use attributes::{Attribute, Owner};
pub(crate) use dimacs::UNWEIGHTED_MARK;
pub(crate) use edges::{FROM_ZERO_MARK, check_declared_order};
pub use options::{Column, ReadOptions};
pub(crate) use table::{EDGE_LIST_MARK, may_count};

use crate::input::Input;
use crate::input::tokens::quoted;
use crate::snapshot::Sections;
use crate::{Format, Source, Strings, snapshot};

/// The ids of a file's vertices, in index order.
#[derive(Clone, Debug, PartialEq)]
pub enum Labels {
    /// Consecutive integers from this one.
    From(i64),
    /// Ascending safe integers.
    Numbers(Vec<f64>),
    /// UTF-8, ascending as JavaScript compares strings.
    Text(Strings),
}

impl Labels {
    fn text(&self, index: u32) -> String {
        match self {
            Self::From(first) => (first + i64::from(index)).to_string(),
            Self::Numbers(numbers) => numbers[index as usize].to_string(),
            Self::Text(texts) => String::from_utf8_lossy(texts.get(index as usize)).into_owned(),
        }
    }

    /// The label of a vertex, as it stands in a message.
    fn shown(&self, index: u32) -> String {
        if let Self::Text(texts) = self { quoted(texts.get(index as usize)) } else { self.text(index) }
    }
}

/// What a file holds.
#[derive(Debug)]
pub enum Content {
    /// The graph has its origins if there are edge attributes.
    Graph { built: Box<Derived>, labels: Labels, attributes: Vec<Attribute> },
    /// With its labels and data as the writer encoded them, and its index if it has one.
    Snapshot { graph: Box<Graph>, encoded: Vec<u8> },
    /// Well-formed JSON of bounded depth, with about this many values, for the caller to interpret.
    Json { text: Vec<u8>, values: usize },
}

/// A doubt about how a file was read, with the option that settles it.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub message: String,
    pub line: Option<u64>,
}

/// A file's content, and how it was understood.
#[derive(Debug)]
pub struct Loaded {
    pub content: Content,
    pub format: Format,
    pub gzip: bool,
    /// What was skipped, ignored or inferred, for people.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// What every reader works with.
struct Context<'a> {
    options: &'a ReadOptions,
    control: &'a Control,
    /// What the file is taken for. A reader that finds out more changes it.
    format: Format,
    notes: Vec<String>,
    warnings: Vec<Warning>,
}

impl Context<'_> {
    fn warn(&mut self, line: impl Into<Option<u64>>, message: impl Into<String>) {
        self.warnings.push(Warning { message: message.into(), line: line.into() });
    }

    /// Checks `index` against the number of graphs in the file.
    fn note_choice(&mut self, graphs: usize) -> Result<()> {
        let index = self.options.index;
        if graphs == 0 {
            refuse!(Parse, "the file holds no graph");
        } else if index >= graphs {
            refuse!(InvalidArgument, "`index` is {index}, but the file's graphs are 0 to {}", graphs - 1);
        } else if graphs > 1 {
            self.notes.push(format!("graph {index} of the file's {graphs}; `index` picks another"));
        }
        Ok(())
    }
}

/// Reads a graph.
///
/// ```
/// # use short_digraph_core::Control;
/// # use short_digraph_formats::{Content, Labels, ReadOptions, Source, read};
/// let file = Source::Bytes(b"p tw 3 1\n1 2\n");
/// let loaded = read(file, &ReadOptions::default(), &Control::default()).unwrap();
/// let Content::Graph { built, labels, .. } = loaded.content else { panic!() };
/// assert_eq!((built.graph.order(), labels), (3, Labels::From(1)));
/// ```
pub fn read(source: Source<'_>, options: &ReadOptions, control: &Control) -> Result<Loaded> {
    let mut context =
        Context { options, control, format: Format::Snapshot, notes: Vec::new(), warnings: Vec::new() };
    if options.mmap {
        return map_snapshot(source, &context);
    }
    let mut input = Input::open(source, control)?;
    let (gzip, path) =
        (input.gzip, if let Source::Path(path) | Source::Named(_, path) = source { path } else { "" });
    let mut may_be_misnamed = false;
    if !options.format.map_or(snapshot::begins(input.peek()?), |asked| asked == Format::Snapshot) {
        foreign::refuse_binary(input.peek()?)?;
        let encoding = input.decode(options.encoding.as_deref())?;
        context.notes.extend(encoding.map(|name| format!("text in {name}")));
        (context.format, may_be_misnamed) = detect::text_format(&mut input, path, options)?;
    }
    let name = context.format.name();
    let content = read_as(input, &mut context).map_err(|error| match error.kind {
        ErrorKind::Parse | ErrorKind::InvalidArgument if may_be_misnamed => {
            let advice = "if it lists one edge per row, pass `format: 'edgelist'`";
            Error {
                message: format!("{}; its name says that the file is {name}, but {advice}", error.message),
                ..error
            }
        }
        _ => error,
    })?;
    let Context { format, notes, warnings, .. } = context;
    Ok(Loaded { content, format, gzip, notes, warnings })
}

fn read_as(input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    context.options.check(context.format)?;
    match context.format {
        Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::AdjacencyList => {
            table::read(input, context)
        }
        Format::Dimacs => dimacs::read(input, context),
        Format::MatrixMarket => market::read(input, context),
        Format::Metis => metis::read(input, context),
        Format::GraphMl | Format::Gexf => read_xml(input, context),
        Format::Gml => gml::read(input, context),
        Format::Dot => dot::read(input, context),
        Format::Pajek => pajek::read(input, context),
        Format::Tntp => tntp::read(input, context),
        Format::Graph6 | Format::Sparse6 => graph6::read(input, context),
        Format::Json | Format::GeoJson => json::read(input, context.control),
        Format::Snapshot => read_snapshot(Sections::of_stream(input), context),
    }
}

fn read_snapshot(sections: Sections<'_>, context: &Context<'_>) -> Result<Content> {
    let (graph, encoded) = snapshot::read(sections, context.control)?;
    if context.options.directed.is_some_and(|directed| directed != graph.is_directed()) {
        let kind = if graph.is_directed() { "a directed" } else { "an undirected" };
        refuse!(InvalidArgument, "the snapshot holds {kind} graph; leave `directed` out");
    }
    Ok(Content::Snapshot { graph: Box::new(graph), encoded })
}

fn map_snapshot(source: Source<'_>, context: &Context<'_>) -> Result<Loaded> {
    let (Source::Path(path), None | Some(Format::Snapshot)) = (source, context.options.format) else {
        refuse!(InvalidArgument, "`mmap` needs the path of a snapshot");
    };
    context.options.check(Format::Snapshot)?;
    // The checks need about as much memory as the graph, and each process would keep part of it.
    let content =
        memory::leaving_nothing(|| read_snapshot(Sections::mapping(path, context.control)?, context))?;
    Ok(Loaded { content, format: Format::Snapshot, gzip: false, notes: Vec::new(), warnings: Vec::new() })
}

/// The root element tells GraphML from GEXF.
fn read_xml(input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let text = &input.into_text("XML", draft::MAX_BYTES)?;
    let mut document = xml::Document::new(text);
    context.format = match document.root()?.as_str() {
        "graphml" => Format::GraphMl,
        "gexf" => Format::Gexf,
        other => {
            let name = quoted(other.as_bytes());
            return Err(
                document.error(format!("XML whose root is {name} is not read, only GraphML and GEXF"))
            );
        }
    };
    if context.format == Format::Gexf { gexf::read(text, context) } else { graphml::read(text, context) }
}
