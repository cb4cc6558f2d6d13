//! Reads a graph file of any format.

mod detect;
mod dimacs;
mod edges;
mod graph6;
mod graphml;
mod ids;
mod json;
mod market;
mod metis;
mod table;

use short_digraph_core::structure::Derived;
use short_digraph_core::{Control, Graph, Result, refuse};

pub(crate) use dimacs::UNWEIGHTED_MARK;
pub(crate) use edges::{FROM_ZERO_MARK, check_declared_order};
pub(crate) use table::EDGE_LIST_MARK;

use crate::input::Input;
use crate::{Format, Source, Strings, snapshot};

/// A column of a table, or an attribute.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Column {
    /// Whichever the file suggests.
    #[default]
    Usual,
    Absent,
    Named(String),
    /// Counted from 0.
    At(usize),
}

/// What the caller knows of a file. Whatever is left out is worked out from it.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub directed: Option<bool>,
    pub source: Column,
    pub target: Column,
    pub weight: Column,
    pub header: Option<bool>,
    /// Whether lines that begin with `#` or `%` are comments.
    pub comments: Option<bool>,
    /// A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    /// A label of the WHATWG Encoding Standard.
    pub encoding: Option<String>,
    /// Which of several graphs, counted from 0.
    pub index: usize,
}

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

/// What an attribute describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Graph,
    Vertex,
    Edge,
}

/// The values of one attribute, as text that has been checked against its type.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub owner: Owner,
    pub name: String,
    /// `boolean`, `number`, `integer` or `string`.
    pub kind: &'static str,
    pub default: Option<String>,
    /// For each value, the index of its vertex, or the origin of its edge.
    pub rows: Vec<u32>,
    pub values: Strings,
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

/// A file's content, and how it was understood.
#[derive(Debug)]
pub struct Loaded {
    pub content: Content,
    pub format: Format,
    pub gzip: bool,
    /// What was skipped, ignored or inferred, for people.
    pub notes: Vec<String>,
}

/// What every reader works with.
struct Context<'a> {
    options: &'a ReadOptions,
    control: &'a Control,
    notes: Vec<String>,
}

impl ReadOptions {
    /// Refuses options that `format` would ignore.
    fn check(&self, format: Format) -> Result<()> {
        use Format::*;
        let table = matches!(format, EdgeList | Csv | Tsv);
        let weight_fits = match self.weight {
            Column::Usual => true,
            Column::Absent => format != Snapshot,
            Column::Named(_) => matches!(format, GraphMl | Json),
            Column::At(_) => false,
        };
        let for_tables = [
            ("columns", self.source != Column::Usual || self.target != Column::Usual || !weight_fits),
            ("header", self.header.is_some()),
            ("comments", self.comments.is_some()),
            ("delimiter", self.delimiter.is_some()),
        ];
        let name = format.name();
        if let Some((option, _)) = for_tables.iter().find(|(_, given)| *given && !table) {
            refuse!(InvalidArgument, "`{option}` is for edge lists, CSV and TSV, and this file is {name}");
        }
        if self.index > 0 && !matches!(format, Graph6 | Sparse6 | GraphMl) {
            refuse!(InvalidArgument, "`index` is {}, but a file in {name} holds one graph", self.index);
        }
        Ok(())
    }
}

impl Context<'_> {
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
    let mut input = Input::open(source, control)?;
    let context = &mut Context { options, control, notes: Vec::new() };
    let (gzip, path) = (input.gzip, if let Source::Path(path) = source { path } else { "" });
    let mut format = Format::Snapshot;
    if !options.format.map_or(snapshot::begins(input.peek()?), |asked| asked == format) {
        detect::refuse_binary(input.peek()?)?;
        let encoding = input.decode(options.encoding.as_deref())?;
        context.notes.extend(encoding.map(|name| format!("text in {name}")));
        format = detect::text_format(&mut input, path, options)?;
    }
    options.check(format)?;
    let content = match format {
        Format::EdgeList | Format::Csv | Format::Tsv => table::read(input, &mut format, context),
        Format::Dimacs => dimacs::read(input, context),
        Format::MatrixMarket => market::read(input, context),
        Format::Metis => metis::read(input, context),
        Format::GraphMl => graphml::read(input, context),
        Format::Graph6 | Format::Sparse6 => graph6::read(input, &mut format, context),
        Format::Json => json::read(input, control),
        Format::Snapshot => {
            let (graph, encoded) = snapshot::read(input, control)?;
            if options.directed.is_some_and(|directed| directed != graph.is_directed()) {
                let kind = if graph.is_directed() { "a directed" } else { "an undirected" };
                refuse!(InvalidArgument, "the snapshot holds {kind} graph; leave `directed` out");
            }
            Ok(Content::Snapshot { graph: Box::new(graph), encoded })
        }
    }?;
    Ok(Loaded { content, format, gzip, notes: std::mem::take(&mut context.notes) })
}
