//! GEXF, Gephi's format (GEXF 1.3 Primer; versions 1.0 to 1.2 read alike).
//!
//! Nested nodes are flattened. A dynamic graph has every node and edge that ever exists, and the last
//! value of each attribute.

use quick_xml::events::BytesStart;
use short_digraph_core::{Control, Result};

use super::attributes::{Kind, Owner, Value};
use super::draft::{Draft, Way, locate};
use super::keys::{Key, Keys};
use super::xml::Document;
use super::{Content, Context};
use crate::input::tokens::quoted;
use crate::malformed;

struct Parser<'a> {
    document: Document<'a>,
    control: &'a Control,
    /// Those of nodes and those of edges, whose ids are counted apart.
    keys: [Keys; 2],
    draft: Draft<'a>,
    /// That of an edge which does not say.
    way: Way,
    is_dynamic: bool,
}

fn way_of(word: Option<&str>, otherwise: Way) -> Result<Way> {
    Ok(match word {
        None => otherwise,
        Some("directed") => Way::Directed,
        Some("undirected") => Way::Undirected,
        Some("mutual") => Way::Mutual,
        Some(other) => {
            malformed!("the type of edge {} is not directed, undirected or mutual", quoted(other.as_bytes()))
        }
    })
}

impl Parser<'_> {
    fn declarations(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let of_edges = self.document.attributes(element, ["class"])?[0].as_deref() == Some("edge");
        while let Some(child) = self.document.child()? {
            let [id, title, kind] = self.document.attributes(&child, ["id", "title", "type"])?;
            let id = id.unwrap_or_default();
            let key = Key {
                name: title.as_deref().unwrap_or(&id).to_owned(),
                kind: match kind.as_deref() {
                    Some("byte" | "short" | "biginteger") => Kind::Integer,
                    Some("bigdecimal") => Kind::Number,
                    other => Kind::named(other),
                },
                owners: if of_edges { &[Owner::Edge] } else { &[Owner::Vertex] },
            };
            self.keys[usize::from(of_edges)].declare(
                &id,
                key,
                &mut self.document,
                &mut self.draft.attributes,
            )?;
        }
        Ok(())
    }

    /// Keeps those of the XML attributes `names` that `element` has.
    fn keep<const N: usize>(
        &mut self,
        element: &BytesStart<'_>,
        names: [&str; N],
        kind: Kind,
        (owner, row): (Owner, usize),
    ) -> Result<()> {
        for (name, text) in names.into_iter().zip(self.document.attributes(element, names)?) {
            if let Some(value) = text.as_deref().and_then(|text| Value::typed(text, kind)) {
                // Only `viz:size` and `viz:thickness` have a `value`.
                let name = if name == "value" { element.local_name().into_inner() } else { name };
                self.draft.attributes.add(owner, row, name, &value)?;
            }
        }
        Ok(())
    }

    fn node(&mut self, element: &BytesStart<'_>) -> Result<(Owner, usize)> {
        let [id] = self.document.attributes(element, ["id"])?;
        let owner = (Owner::Vertex, self.draft.add_node(&id.unwrap_or_default(), self.document.offset)?);
        self.keep(element, ["label", "pid", "start", "end"], Kind::Text, owner).map(|()| owner)
    }

    fn edge(&mut self, element: &BytesStart<'_>) -> Result<(Owner, usize)> {
        let [source, target, way] = self.document.attributes(element, ["source", "target", "type"])?;
        let ends = [&source, &target].map(|end| end.as_deref().unwrap_or_default());
        let row = self.draft.add_edge(ends, way_of(way.as_deref(), self.way)?, self.document.offset)?;
        self.keep(element, ["label", "kind", "start", "end"], Kind::Text, (Owner::Edge, row))?;
        self.keep(element, ["weight"], Kind::Number, (Owner::Edge, row)).map(|()| (Owner::Edge, row))
    }

    /// Reads what is inside a graph, a node or an edge. The depth of the recursion is bounded by that of the document.
    fn children(&mut self, owner: Option<(Owner, usize)>) -> Result<()> {
        while let Some(child) = self.document.child()? {
            self.control.check()?;
            let mut inner = owner;
            match (child.local_name().into_inner(), owner) {
                ("attributes", _) => {
                    self.declarations(&child)?;
                    continue;
                }
                ("node", _) => inner = Some(self.node(&child)?),
                ("edge", _) => inner = Some(self.edge(&child)?),
                ("attvalue", Some(owner)) => {
                    // Version 1.0 has `id` for `for`.
                    let [key, id, text] = self.document.attributes(&child, ["for", "id", "value"])?;
                    if let Some((key, text)) = key.or(id).zip(text) {
                        let keys = &self.keys[usize::from(owner.0 == Owner::Edge)];
                        keys.assign(&key, &text, owner, &mut self.draft.attributes)?;
                    }
                }
                ("position", Some(owner)) => self.keep(&child, ["x", "y", "z"], Kind::Number, owner)?,
                ("color", Some(owner)) => self.keep(&child, ["r", "g", "b"], Kind::Number, owner)?,
                ("size" | "thickness", Some(owner)) => self.keep(&child, ["value"], Kind::Number, owner)?,
                _ => {}
            }
            self.children(inner)?;
        }
        Ok(())
    }

    /// Reads the graph at `index`, and returns the number of graphs.
    fn document(&mut self, index: usize) -> Result<usize> {
        self.document.root()?;
        let mut graphs = 0;
        while let Some(child) = self.document.child()? {
            let is_graph = child.local_name().into_inner() == "graph";
            if is_graph && graphs == index {
                let [way, mode] = self.document.attributes(&child, ["defaultedgetype", "mode"])?;
                self.way = way_of(way.as_deref(), Way::Undirected)?;
                self.is_dynamic = mode.as_deref() == Some("dynamic");
                self.children(None)?;
            } else {
                self.document.skip()?;
            }
            graphs += usize::from(is_graph);
        }
        self.document.end().map(|()| graphs)
    }
}

pub fn read(text: &str, context: &mut Context<'_>) -> Result<Content> {
    let mut parser = Parser {
        document: Document::new(text),
        control: context.control,
        keys: Default::default(),
        draft: Draft::new(text, context.options),
        way: Way::Undirected,
        is_dynamic: false,
    };
    parser.draft.weighs_one_by_default = true;
    let graphs = parser.document(context.options.index);
    context.note_choice(graphs.map_err(|error| locate(text, parser.document.offset, error))?)?;
    if parser.is_dynamic {
        context
            .notes
            .push("the graph changes with time; it is read with every edge that it ever has".to_owned());
    }
    parser.draft.finish(parser.way == Way::Directed, context)
}
