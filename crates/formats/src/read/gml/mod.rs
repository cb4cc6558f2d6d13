//! GML (Himsolt, "GML: A portable Graph File Format").
//!
//! A `graph` list holds `directed`, and a list for each `node` and `edge`. All other keys are attributes:
//! a nested list becomes an object, and a key that is repeated an array.

mod syntax;

use std::collections::BTreeMap;

use serde_json::Value as Json;
use short_digraph_core::{Control, Result, memory};

use self::syntax::{Item, Scanner};
use super::attributes::{Kind, MAX_NAMES, Owner, Value};
use super::draft::{Draft, MAX_BYTES, Way, locate};
use super::{Content, Context};
use crate::input::Input;
use crate::input::tokens::{plain_integer, quoted, real};
use crate::malformed;

/// What NetworkX puts before the one item of a list, so that its key is repeated.
const LIST_MARK: &str = "_networkx_list_start";

/// Whether `head` has a `graph` list, after nothing but the keys that may precede it.
pub fn begins(head: &str) -> bool {
    let mut scanner = Scanner::new(head);
    while let Ok(Some(key)) = scanner.key() {
        match key.to_ascii_lowercase().as_str() {
            "graph" => return scanner.enter() == Ok(true),
            "creator" | "version" | "comment" if scanner.skip().is_ok() => {}
            _ => break,
        }
    }
    false
}

/// The items of a list by key, with the keys in the order in which they first occur.
fn by_key<'l, 'a>(list: &'l [(&'a str, Item<'a>)]) -> Vec<(&'a str, Vec<&'l Item<'a>>)> {
    let (mut groups, mut positions) = (Vec::new(), BTreeMap::new());
    for (key, item) in list {
        let at = *positions.entry(key).or_insert(groups.len());
        if at == groups.len() {
            groups.push((*key, Vec::new()));
        }
        groups[at].1.push(item);
    }
    groups
}

fn json_of(items: &[&Item<'_>]) -> Json {
    match items {
        [Item::Word(word)] => plain_integer(word.as_bytes())
            .map(Json::from)
            .or(real(word.as_bytes()).map(Json::from))
            .unwrap_or_else(|| Json::from(*word)),
        [Item::Text(text)] => Json::from(text.as_ref()),
        [Item::List(list)] => by_key(list).iter().map(|(key, items)| (*key, json_of(items))).collect(),
        _ => {
            let is_mark = |item: &&&Item<'_>| matches!(item, Item::Text(text) if text == LIST_MARK);
            items.iter().skip_while(is_mark).map(|item| json_of(&[item])).collect()
        }
    }
}

fn id_in<'l>(list: &'l [(&str, Item<'_>)], name: &str) -> Result<&'l str> {
    let mut ids = list.iter().filter(|entry| entry.0 == name).map(|entry| &entry.1);
    match (ids.next(), ids.next()) {
        (Some(Item::Word(id)), None) => Ok(id),
        (Some(Item::Text(id)), None) => Ok(id),
        (None, _) => Ok(""),
        _ => malformed!("there is more than one value for {}", quoted(name.as_bytes())),
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    draft: Draft<'a>,
    control: &'a Control,
    directed: bool,
}

impl Parser<'_> {
    /// Keeps the entries of `list`, but for those that `skipped` names.
    fn keep(&mut self, list: &[(&str, Item<'_>)], skipped: &[&str], owner: Owner, row: usize) -> Result<()> {
        for (name, items) in by_key(list).into_iter().filter(|(name, _)| !skipped.contains(name)) {
            let value = match items[..] {
                [Item::Word(word)] => Value::typed(word, Kind::Integer),
                [Item::Text(text)] => Value::typed(text, Kind::Text),
                _ => Some(Value::Json(json_of(&items).to_string())),
            };
            value.map_or(Ok(()), |value| self.draft.attributes.add(owner, row, name, &value))?;
        }
        Ok(())
    }

    fn element(&mut self, key: &str, list: &[(&str, Item<'_>)], offset: usize) -> Result<()> {
        if key == "node" {
            let row = self.draft.add_node(id_in(list, "id")?, offset)?;
            return self.keep(list, &["id"], Owner::Vertex, row);
        }
        // `directed` may yet follow, so the ways are set at the end.
        let row =
            self.draft.add_edge([id_in(list, "source")?, id_in(list, "target")?], Way::Undirected, offset)?;
        self.keep(list, &["source", "target"], Owner::Edge, row)
    }

    /// Reads the list of a graph, which has been entered.
    fn graph(&mut self) -> Result<()> {
        let mut own = Vec::new();
        while let Some(key) = self.scanner.key()? {
            self.control.check()?;
            let offset = self.scanner.offset;
            match (key, self.scanner.item()?) {
                ("node" | "edge", Item::List(list)) => {
                    self.scanner.offset = offset;
                    self.element(key, &list, offset)?;
                }
                ("node" | "edge", _) => malformed!("'{key}' is not followed by a list in brackets"),
                ("directed", Item::Word(word @ ("0" | "1"))) => self.directed = word == "1",
                ("directed", _) => malformed!("'directed' is neither 0 nor 1"),
                ("multigraph", _) => {}
                entry if own.len() < MAX_NAMES => memory::push(&mut own, entry)?,
                _ => malformed!("the graph has more than {} attributes, which is the limit", own.len()),
            }
        }
        self.keep(&own, &[], Owner::Graph, 0)
    }

    /// Reads the graph at `index`, and returns the number of graphs.
    fn document(&mut self, index: usize) -> Result<usize> {
        let mut graphs = 0;
        while let Some(key) = self.scanner.key()? {
            self.control.check()?;
            let is_graph = key.eq_ignore_ascii_case("graph");
            if !is_graph || graphs != index {
                self.scanner.skip()?;
            } else if self.scanner.enter()? {
                self.graph()?;
            } else {
                malformed!("'graph' is not followed by a list in brackets");
            }
            graphs += usize::from(is_graph);
        }
        Ok(graphs)
    }
}

pub fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Content> {
    let text = &input.into_text("GML", MAX_BYTES)?;
    let (scanner, draft) = (Scanner::new(text), Draft::new(text, context.options));
    let mut parser = Parser { scanner, draft, control: context.control, directed: false };
    let graphs = parser.document(context.options.index);
    context.note_choice(graphs.map_err(|error| locate(text, parser.scanner.offset, error))?)?;
    parser.draft.set_ways(Way::of(parser.directed));
    parser.draft.finish(parser.directed, context)
}
