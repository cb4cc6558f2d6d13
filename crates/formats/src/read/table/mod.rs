//! Tables: edge lists, CSV and TSV, and the matrices and adjacency lists that look like them.
//!
//! A sample of the first rows answers these questions in turn, and then `body.rs` reads all the rows.
//!
//! | Question                             | Where        | Evidence                            |
//! | ------------------------------------ | ------------ | ----------------------------------- |
//! | How are the rows split?              | `syntax.rs`  | the marks that most rows have       |
//! | Is each row an edge?                 | `shape.rs`   | `square.rs`, `cross.rs`, row length |
//! | Where do the edges begin?            | `header.rs`  | a first row that is unlike the rest |
//! | Which columns are the ends?          | `ends.rs`    | `names.rs`, `values.rs`, `spans.rs` |
//! | Which are the weight and the others? | `columns.rs` | `names.rs`                          |

mod body;
mod cells;
mod columns;
mod cross;
pub mod dictionary;
mod ends;
mod fields;
mod header;
mod konect;
mod lines;
mod names;
mod neo4j;
mod plain;
mod preamble;
mod rows;
mod sample;
mod shape;
mod spans;
mod square;
mod suspicion;
mod syntax;
mod values;
mod vocabulary;
mod weights;

use short_digraph_core::Result;

pub use self::body::Body;
pub use self::cross::is_numbered;
use self::fields::BLANKS;
pub use self::fields::is_comment;
use self::header::{Top, find_top};
pub use self::lines::Rows;
pub use self::preamble::EDGE_LIST_MARK;
use self::preamble::Preamble;
pub use self::rows::Layout;
use self::sample::Row;
pub use self::sample::Sample;
use self::shape::Shape;
pub use self::square::{Frame, are_unnamed};
pub use self::suspicion::may_count;
pub use self::weights::Weights;
use super::{Column, Content, Context, Labels, ReadOptions, adjacency, matrix};
use crate::input::Input;
use crate::input::tokens::{is_numeric, quoted, whole_number};
use crate::{Format, Strings, malformed};

pub fn read(mut input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let (options, is_networkx) = (context.options, adjacency::begins(input.peek()?));
    let preamble = Preamble::read(&mut input, context)?;
    if let Some(banner) = preamble.konect.clone().filter(|_| context.format.is_edge_table()) {
        context.format = Format::EdgeList;
        return konect::read(input, banner, context);
    }
    input.peek()?;
    let (lines, is_all, text) = (input.line, input.is_buffered(), input.peek_lines()?);
    let stated = options.delimiter.or(preamble.delimiter).or(preamble.directed.map(|_| BLANKS));
    let mut syntax = syntax::syntax_of(text, stated, context.format, options);
    syntax.brackets &= preamble.directed.is_none();
    if !b" \t,".contains(&syntax.delimiter) {
        context.notes.push(format!("delimiter {}", quoted(&[syntax.delimiter])));
    }
    let mut sample = Sample::new(text, syntax, lines, is_all);
    if context.format != Format::AdjacencyList && !sample.has_colons() {
        sample.check_width()?;
    }
    let shape = match context.format {
        Format::AdjacencyList => Shape::AdjacencyList,
        Format::Matrix => Shape::Matrix(shape::find_matrix(&mut sample, true, options).0),
        _ if options.insists_on_edges() || preamble.directed.is_some() || preamble.names_ends(syntax) => {
            Shape::Edges
        }
        _ => shape::shape_of(&mut sample, context),
    };
    context.format = match (&shape, syntax.delimiter) {
        (Shape::Matrix(_), _) => Format::Matrix,
        (Shape::AdjacencyList, _) => Format::AdjacencyList,
        (Shape::Edges, BLANKS) => Format::EdgeList,
        (Shape::Edges, b'\t') => Format::Tsv,
        (Shape::Edges, _) => Format::Csv,
    };
    match shape {
        Shape::Matrix(frame) => matrix::read(input, &sample, frame, context),
        Shape::AdjacencyList => adjacency::read(input, &sample, is_networkx, context),
        Shape::Edges => read_edges(input, preamble, sample, context),
    }
}

fn note_skipped(rows: &[Row], context: &mut Context<'_>) {
    for row in rows {
        context.notes.push(format!("skipped line {}: {}", row.line, quoted(&row.text)));
        if is_numeric(row.field(0)) && !row.all().all(is_numeric) {
            context.warn(
                row.line,
                format!("{} is taken for a remark, and skipped; make it a comment", quoted(&row.text)),
            );
        }
    }
}

/// Says so where ids that spell one number are different vertices, as when pandas has made one column floats.
fn note_ids(labels: &Labels, context: &mut Context<'_>) {
    let Labels::Text(texts) = labels else { return };
    if is_numeric(texts.get(0)) {
        context
            .notes
            .push("ids are text, since not all are plain safe integers: 1, 01 and 1.0 differ".to_owned());
    }
    let is_label = |id: &str| {
        // Labels ascend, and digits sort alike in UTF-8 and UTF-16.
        let (mut low, mut high) = (0, texts.len());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if texts.get(middle) < id.as_bytes() { (middle + 1, high) } else { (low, middle) };
        }
        low < texts.len() && texts.get(low) == id.as_bytes()
    };
    let is_float = |id: &&[u8]| {
        id.first().is_some_and(|&first| first <= b'9') && id.iter().any(|byte| b".+".contains(byte))
    };
    let mut wholes =
        texts.iter().filter(is_float).filter_map(|float| Some((whole_number(float)?.to_string(), float)));
    if let Some((id, float)) = wholes.find(|(id, _)| is_label(id))
        && context.options.numeric_ids.is_none()
    {
        let advice = "pass `numericIds: true` to make them one, or `numericIds: false` to keep them apart";
        context.warn(
            None,
            format!(
                "the ids {} and {} are read as different vertices; {advice}",
                quoted(id.as_bytes()),
                quoted(float)
            ),
        );
    }
}

fn read_edges(
    mut input: Input<'_>,
    mut preamble: Preamble,
    sample: Sample,
    context: &mut Context<'_>,
) -> Result<Content> {
    let (options, control) = (context.options, context.control);
    let Sample { mut rows, syntax, .. } = sample;
    let in_comment = preamble.take_header(&rows, syntax, options)?;
    let advice =
        if in_comment.is_some() { "make it a comment, or pass `header: false`" } else { header::SETTLE };
    let mut top = match in_comment {
        _ if preamble.directed.is_some()
            || dictionary::column(&rows).is_some() && options.header.is_none() =>
        {
            Top::default()
        }
        // The comment is the header, so the first row is at most a count line.
        Some(_) => find_top(&rows, BLANKS, &ReadOptions::default())
            .ok()
            .filter(|top| top.first_edge == 0 || top.size.is_some())
            .unwrap_or_default(),
        None => find_top(&rows, syntax.delimiter, options)?,
    };
    input.skip_to(rows[..top.first_edge].last().map_or(0, |row| row.last_line))?;
    let header = top.take_header(&mut rows).or(in_comment);
    let (skipped, edge_rows) = rows.split_at(top.first_edge);
    note_skipped(&skipped[..top.header.unwrap_or(skipped.len())], context);
    let layout = if preamble.directed.is_some()
        && !options.insists_on_edges()
        && options.weight == Column::Usual
    {
        let width = edge_rows.first().map_or(2, |row| row.width().max(2));
        Layout { syntax, width, numeric_ids: options.numeric_ids == Some(true), ..Layout::plain(width == 3) }
    } else {
        columns::layout_of(header.as_ref(), edge_rows, syntax, context)?
    };
    for (line, comment) in preamble.comments.iter().filter(|_| header.is_none()) {
        layout.check_comment(comment, &mut Strings::default()).map_err(|error| error.at_line(*line))?;
    }

    let mut body = Body::read(input, &layout, control)?;
    body.fill_missing_weights(context);
    let (mut edges, mut order, mut labels, vertices) = body.ids.finish_with(&body.vertices, control)?;
    if let Some(first) = edge_rows.first().filter(|_| edges.weights.is_none()) {
        match &options.weight {
            Column::Named(name) => {
                malformed!(at first.line, "no edge has a weight in {}", quoted(name.as_bytes()))
            }
            Column::At(at) => malformed!(at first.line, "there is no column {at} with weights"),
            _ => {}
        }
    }
    if let Some(suspicion) = top.suspicion {
        suspicion.settle(edge_rows, &edges, order, &labels, advice, context)?;
    }
    if let Some(size) = top.size.filter(|&size| size != edges.len() as u64) {
        let (row, found) = (&skipped[skipped.len() - 1], edges.len());
        let doubt = format!("as a count line it declares {size} edges, and there are {found}");
        malformed!(at row.line, "{} is unlike the other rows; {doubt}; `header: true` skips it", quoted(&row.text));
    }
    let spaces = header.as_ref().and_then(|header| neo4j::id_spaces(header, [layout.source, layout.target]));
    if let Some(spaces) = spaces.filter(|_| !options.chooses_ends())
        && let Some(apart) = neo4j::keep_apart(&edges, order, &labels, spaces, control)?
    {
        (edges, order, labels) = apart;
        context.notes.push("the two id spaces share ids, so each label begins with its space".to_owned());
    }
    if order == 0 {
        context.notes.push("the file has no edges".to_owned());
    } else if preamble.directed.is_none() {
        note_ids(&labels, context);
    }
    if (1..order).contains(&vertices.len()) {
        context.warn(
            None,
            format!("the edges have {} ends that no row of a vertex declares", order - vertices.len()),
        );
    }
    // Only Neo4j's export has rows of vertices, and its edges are directed.
    let directed = preamble.directed.unwrap_or(body.seen & rows::seen::DIRECTED != 0 || !vertices.is_empty());
    edges.into_graph(order, labels, directed, Vec::new(), context)
}
