//! Gives each column of a table its use, and so makes the layout of its rows.

use short_digraph_core::{Result, refuse};

use super::ends::{ends_of, only};
use super::fields::{BLANKS, Syntax};
use super::names::{self, Name, names_of};
use super::rows::{Layout, direction_of};
use super::sample::{Row, listed};
use super::weights::{Weights, is_weight};
use super::{dictionary, shape};
use crate::input::tokens::{is_missing, is_numeric, quoted};
use crate::malformed;
use crate::read::{Column, Context};

/// The column that the caller chose, if any.
fn chosen(column: &Column, header: Option<&Row>) -> Result<Option<usize>> {
    let name = match column {
        Column::At(at) => return Ok(Some(*at)),
        Column::Named(name) => name,
        _ => return Ok(None),
    };
    let shown = quoted(name.as_bytes());
    let Some(header) = header else {
        refuse!(InvalidArgument, "without a header there is no column {shown}; give its position, from 0");
    };
    let found = only(&names::columns_named(header, name), header)?;
    if found.is_none() {
        malformed!(at header.line, "there is no column {shown}; the header has {}", listed(header.all().map(quoted)));
    }
    Ok(found)
}

/// The number of columns: those of the first row, and a weight that it lacks.
fn width_of(header: Option<&Row>, rows: &[Row], asked_weight: &Column) -> usize {
    let Some(first) = header.or(rows.first()) else { return 2 };
    let is_filled = |at: usize| rows.iter().any(|row| !row.field(at).is_empty());
    let width =
        (first.width()..first.len()).rfind(|&at| is_filled(at)).map_or(first.width(), |at| at + 1).max(2);
    let is_weight_or_none =
        |row: &Row| row.width() <= 3 && (is_missing(row.field(2)) || is_numeric(row.field(2)));
    let lacks_weight = *asked_weight == Column::At(2) || is_filled(2) && rows.iter().all(is_weight_or_none);
    if header.is_none() && width == 2 && lacks_weight { 3 } else { width }
}

/// In Neo4j's export, the rows without ends are vertices, and this column has their ids.
fn vertex_column(header: &Row, ends: [usize; 2]) -> Option<usize> {
    let is_export = ends.map(|at| header.field(at).to_ascii_lowercase()) == [&b"_start"[..], b"_end"];
    names::columns_named(header, "_id").first().copied().filter(|_| is_export)
}

/// Cytoscape's table of edges has no columns for their ends.
fn refuse_cytoscape(header: &Row, names: &[Name]) -> Result<()> {
    let has = |wanted: &str| names.iter().any(|name| name.folded == wanted);
    if has("suid") && has("interaction") && names::clear_ends(names).is_none() && !names::has_pair(names) {
        let fault = "this is Cytoscape's edge table, which has the ends only inside names such as 'a (pp) b'";
        malformed!(at header.line, "{fault}; export the network instead, as GraphML or Cytoscape.js JSON");
    }
    Ok(())
}

/// Says so where numbers under a name such as `Weight (km)` are ignored.
fn doubt_weights(header: &Row, names: &[Name], rows: &[Row], ends: [usize; 2], context: &mut Context<'_>) {
    let has_numbers = |at: usize| rows.iter().any(|row| is_weight(row.field(at)));
    let mut others = (0..names.len()).filter(|at| !ends.contains(at));
    if let Some(at) = others.find(|&at| names[at].begins_like_a_weight() && has_numbers(at)) {
        let advice =
            format!("pass `columns: {{ weight: {at} }}` to read it, or `columns: {{ weight: null }}`");
        context.warn(
            header.line,
            format!("{} is ignored, but may be the weight; {advice}", quoted(header.field(at))),
        );
    }
}

fn note_columns(layout: &Layout, header: Option<&Row>, direction: Option<usize>, context: &mut Context<'_>) {
    let Layout { source, target, weight, vertex, .. } = *layout;
    let name = |at: usize| header.map_or_else(|| format!("column {at}"), |header| quoted(header.field(at)));
    if header.is_some() || weight.is_some() && layout.weight_key.is_none() {
        let weight = weight.map_or_else(String::new, |at| format!(", weight {}", name(at)));
        context.notes.push(format!("source {}, target {}{weight}", name(source), name(target)));
    }
    let used = [Some(source), Some(target), weight, direction, vertex];
    let ignored = listed((0..layout.width).filter(|&at| !used.contains(&Some(at))).map(name));
    if !ignored.is_empty() {
        context.notes.push(format!("ignored: {ignored}"));
    }
}

/// The layout of `rows`, which are the first edges.
pub fn layout_of(
    header: Option<&Row>,
    rows: &[Row],
    syntax: Syntax,
    context: &mut Context<'_>,
) -> Result<Layout> {
    let (options, delimiter) = (context.options, syntax.delimiter);
    let names: &[Name] = &header.map_or_else(Vec::new, names_of);
    let dictionaries = dictionary::column(rows).filter(|_| header.is_none());
    let width = dictionaries.map_or_else(|| width_of(header, rows, &options.weight), |at| at + 1);
    let is_chosen = options.chooses_ends() || options.weight != Column::Usual;
    if let Some(at) = dictionaries.filter(|_| delimiter == BLANKS && !options.chooses_ends()) {
        dictionary::check_for_spaces(rows, at, context)?;
    }
    if header.is_none() && !is_chosen {
        shape::refuse_other_lists(rows, width, delimiter, context)?;
    }
    if let Some(header) = header.filter(|_| !options.chooses_ends()) {
        refuse_cytoscape(header, names)?;
    }
    let asked = [chosen(&options.source, header)?, chosen(&options.target, header)?];
    let weighed = if dictionaries.is_some() { 2 } else { width };
    let [source, target] = ends_of(header.map(|header| (header, names)), rows, weighed, asked, context)?;

    // Without names, a weight is the one number after the ends.
    let after_ends = Some(source.max(target) + 1)
        .filter(|&at| at + 1 == width && !is_chosen && rows.iter().any(|row| is_weight(row.field(at))));
    let is_in_dictionary = |at: usize| match options.weight {
        Column::Usual => !is_chosen,
        Column::At(asked) => asked == at,
        _ => true,
    };
    let weight_key =
        dictionary::weight_key(&options.weight).filter(|_| dictionaries.is_some_and(is_in_dictionary));
    let weight = match (&options.weight, header) {
        _ if weight_key.is_some() => dictionaries,
        (Column::Usual, Some(header)) if !header.is_numbering() => {
            only(&names::weight_columns(names), header)?.filter(|&at| at != source && at != target)
        }
        (Column::Usual, _) => after_ends,
        (column, _) => chosen(column, header)?,
    };
    if source == target || weight.is_some_and(|at| at == source || at == target) {
        refuse!(
            InvalidArgument,
            "`columns` needs different columns for the source, the target and the weight"
        );
    }
    if let Some(header) = header.filter(|_| weight.is_none() && options.weight == Column::Usual) {
        doubt_weights(header, names, rows, [source, target], context);
    }
    let outside = [source, target].into_iter().chain(weight).find(|&at| at >= width);
    if let Some((first, at)) = header.or(rows.first()).zip(outside) {
        malformed!(at first.line, "there is no column {at}: the columns are 0 to {}", width - 1);
    }

    let direction = header.and_then(|header| names::columns_named(header, "type").first().copied());
    let direction =
        direction.filter(|&at| rows.first().is_some_and(|row| direction_of(row.field(at)).is_some()));
    let is_ragged = header.is_none() && options.chooses_ends() && delimiter == BLANKS;
    let layout = Layout {
        syntax,
        width,
        may_be_short: is_ragged
            || header.is_some() && delimiter != BLANKS
            || options.weight == Column::Absent && width == 3,
        may_be_long: is_ragged || options.weight == Column::Absent && header.is_none() && delimiter == BLANKS,
        source,
        target,
        weight,
        weight_key: weight_key.map(str::to_owned),
        weights: Weights::new(rows.iter().filter_map(|row| Some(row.field(weight?))), syntax, options),
        direction: direction.filter(|_| options.directed.is_none()),
        vertex: header.and_then(|header| vertex_column(header, [source, target])),
        doubts_comments: options.comments.is_none() && delimiter != BLANKS,
        guarded: delimiter != BLANKS,
        numeric_ids: options.numeric_ids == Some(true),
        header: header.map_or_else(Vec::new, |header| header.text.clone()),
        ..Layout::plain(false)
    };
    note_columns(&layout, header, direction, context);
    Ok(layout)
}
