//! GraphML (Brandes et al., GraphML Primer).
//!
//! Nested graphs are flattened and ports are passed over, as the primer allows; hyperedges are refused.

use quick_xml::events::BytesStart;
use short_digraph_core::{Control, Result};

use super::attributes::{Kind, Owner};
use super::draft::{Draft, Way, locate};
use super::keys::{Key, Keys};
use super::xml::Document;
use super::{Content, Context};
use crate::input::tokens::quoted;
use crate::malformed;

struct Parser<'a> {
    document: Document<'a>,
    control: &'a Control,
    keys: Keys,
    draft: Draft<'a>,
    /// Whether a value has named a key that was not declared, and whether a key has followed it.
    has_unknown_key: bool,
    has_late_key: bool,
}

impl Parser<'_> {
    fn key(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let [id, domain, name, kind] =
            self.document.attributes(element, ["id", "for", "attr.name", "attr.type"])?;
        let Some(id) = id else { return self.document.skip() };
        let owners: &[Owner] = match domain.as_deref() {
            Some("graph") => &[Owner::Graph],
            Some("node") => &[Owner::Vertex],
            Some("edge") => &[Owner::Edge],
            Some("all") | None => &[Owner::Graph, Owner::Vertex, Owner::Edge],
            Some(_) => &[],
        };
        self.has_late_key |= self.has_unknown_key;
        let key = Key {
            name: name.as_deref().unwrap_or(&id).to_owned(),
            kind: Kind::named(kind.as_deref()),
            owners,
        };
        self.keys.declare(&id, key, &mut self.document, &mut self.draft.attributes)
    }

    fn data(&mut self, element: &BytesStart<'_>, owner: (Owner, usize)) -> Result<()> {
        let [key] = self.document.attributes(element, ["key"])?;
        let (Some(key), Some(text)) = (key, self.document.text()?) else { return Ok(()) };
        self.has_unknown_key |= !self.keys.has(&key);
        self.keys.assign(&key, &text, owner, &mut self.draft.attributes)
    }

    /// Reads a graph, and tells whether its edges are directed by default. The depth of the
    /// recursion is bounded by that of the document.
    fn graph(&mut self, element: &BytesStart<'_>, outer: Option<bool>) -> Result<bool> {
        let directed = match self.document.attributes(element, ["edgedefault"])?[0].as_deref() {
            Some("directed") => true,
            Some("undirected") => false,
            None => outer.unwrap_or(false),
            Some(other) => {
                malformed!("edgedefault is {}, not directed or undirected", quoted(other.as_bytes()))
            }
        };
        self.children(outer.is_none().then_some((Owner::Graph, 0)), directed).map(|()| directed)
    }

    fn edge(&mut self, element: &BytesStart<'_>, by_default: bool) -> Result<usize> {
        let [source, target, own] = self.document.attributes(element, ["source", "target", "directed"])?;
        let directed = match own.as_deref() {
            None => by_default,
            Some("true" | "1") => true,
            Some("false" | "0") => false,
            Some(other) => malformed!("directed is {}, not true or false", quoted(other.as_bytes())),
        };
        let ends = [&source, &target].map(|end| end.as_deref().unwrap_or_default());
        self.draft.add_edge(ends, Way::of(directed), self.document.offset)
    }

    fn children(&mut self, owner: Option<(Owner, usize)>, directed: bool) -> Result<()> {
        while let Some(child) = self.document.child()? {
            self.control.check()?;
            match (child.local_name().into_inner(), owner) {
                ("key", _) => self.key(&child)?,
                ("data", Some(owner)) => self.data(&child, owner)?,
                ("graph", _) => drop(self.graph(&child, Some(directed))?),
                ("node", _) => {
                    let [id] = self.document.attributes(&child, ["id"])?;
                    let row = self.draft.add_node(&id.unwrap_or_default(), self.document.offset)?;
                    self.children(Some((Owner::Vertex, row)), directed)?;
                }
                ("edge", _) => {
                    let row = self.edge(&child, directed)?;
                    self.children(Some((Owner::Edge, row)), directed)?;
                }
                ("hyperedge", _) => malformed!("GraphML's hyperedges are not read"),
                ("locator", _) => malformed!("a locator points to another document, which is not fetched"),
                _ => self.document.skip()?,
            }
        }
        Ok(())
    }

    /// Reads the graph at `index`. Returns the number of graphs, and whether that one is directed by default.
    fn document(&mut self, index: usize) -> Result<(usize, bool)> {
        self.document.root()?;
        let (mut graphs, mut directed) = (0, false);
        while let Some(child) = self.document.child()? {
            let name = child.local_name().into_inner();
            match name {
                "key" => self.key(&child)?,
                "graph" if graphs == index => directed = self.graph(&child, None)?,
                _ => self.document.skip()?,
            }
            graphs += usize::from(name == "graph");
        }
        self.document.end().map(|()| (graphs, directed))
    }
}

pub fn read(text: &str, context: &mut Context<'_>) -> Result<Content> {
    let parse = |keys| {
        let (document, draft) = (Document::new(text), Draft::new(text, context.options));
        let mut parser = Parser {
            document,
            control: context.control,
            keys,
            draft,
            has_unknown_key: false,
            has_late_key: false,
        };
        let found = parser.document(context.options.index);
        found.map_err(|error| locate(text, parser.document.offset, error)).map(|found| (parser, found))
    };
    let (mut parser, (graphs, directed)) = parse(Keys::default())?;
    if parser.has_late_key {
        parser = parse(parser.keys)?.0;
    }
    context.note_choice(graphs)?;
    parser.draft.finish(directed, context)
}
