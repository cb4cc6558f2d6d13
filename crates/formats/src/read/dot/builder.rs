//! What the steps of a DOT graph mean.
//!
//! A node exists from its first mention. An arrow joins every node on its left to every node on its right,
//! and either side may be a subgraph. Defaults hold until their subgraph closes, for what is made meanwhile.

use std::collections::HashMap;
use std::ops::Range;

use short_digraph_core::{Control, ErrorKind, Result, memory, refuse};

use super::grammar::{Id, Settings, Step};
use crate::malformed;
use crate::read::attributes::{Owner, Value};
use crate::read::draft::{Draft, MAX_DEPTH, Way};

/// Subgraphs and defaults let a short file make many edges and values. It may make this many, and more for each byte.
pub const FREE_ITEMS: usize = 1 << 22;
pub const ITEMS_PER_BYTE: usize = 4;

#[derive(Clone, Default)]
struct Subgraph<'a> {
    /// For nodes, and for edges.
    defaults: [Settings<'a>; 2],
    /// The last of its [`Builder::spans`].
    last_span: Option<usize>,
}

/// What a subgraph mentioned between two braces, and the span from the time before that it was open.
struct Span {
    mentions: Range<usize>,
    earlier: Option<usize>,
}

/// The nodes on one side of an arrow.
enum Operand {
    Nodes(Vec<u32>),
    /// By its last span.
    Subgraph(usize),
}

/// A graph or subgraph that is open, and the statement that is being read in it.
#[derive(Default)]
struct Scope<'a> {
    name: Option<Id<'a>>,
    subgraph: Subgraph<'a>,
    first_mention: usize,
    operands: Vec<Operand>,
    awaits_operand: bool,
    /// Where the statement began.
    offset: usize,
}

/// One graph of the file.
pub struct Builder<'a> {
    pub draft: Draft<'a>,
    control: &'a Control,
    directed: bool,
    scope: Scope<'a>,
    outer: Vec<Scope<'a>>,
    named: HashMap<Id<'a>, Subgraph<'a>>,
    names: Vec<Id<'a>>,
    rows: HashMap<Id<'a>, u32>,
    /// The nodes that subgraphs mention, in order.
    mentions: Vec<u32>,
    spans: Vec<Span>,
    /// In a strict graph, the one edge between each two nodes.
    edges: Option<HashMap<[u32; 2], usize>>,
    pub items_left: usize,
}

fn make_room<K: Eq + std::hash::Hash, V>(map: &mut HashMap<K, V>) -> Result<()> {
    if map.len() == map.capacity() {
        memory::require((4 * map.len() * size_of::<(K, V)>()) as u64)?;
    }
    map.try_reserve(1).map_err(|_| ErrorKind::TooLarge.because("there is not enough memory for the graph"))
}

impl<'a> Builder<'a> {
    pub fn new(
        draft: Draft<'a>,
        strict: bool,
        directed: bool,
        items_left: usize,
        control: &'a Control,
    ) -> Self {
        Self {
            draft,
            control,
            directed,
            scope: Scope::default(),
            outer: Vec::new(),
            named: HashMap::new(),
            names: Vec::new(),
            rows: HashMap::new(),
            mentions: Vec::new(),
            spans: Vec::new(),
            edges: strict.then(HashMap::new),
            items_left,
        }
    }

    fn spend(&mut self, items: usize) -> Result<()> {
        let Some(left) = self.items_left.checked_sub(items) else {
            let limit = format!("{FREE_ITEMS} and {ITEMS_PER_BYTE} more for each byte of the file");
            refuse!(
                TooLarge,
                "subgraphs and defaults make more edges and values than the limit, which is {limit}"
            );
        };
        self.items_left = left;
        self.control.check()
    }

    fn assign(&mut self, owner: Owner, row: usize, settings: &Settings<'_>) -> Result<()> {
        for (name, text) in settings {
            self.spend(1 + text.len() / 16)?;
            let value =
                if name == "label" { Value::Text(text.as_ref().into()) } else { Value::untyped(text) };
            self.draft.attributes.add(owner, row, name, &value)?;
        }
        Ok(())
    }

    fn assign_defaults(&mut self, owner: Owner, row: usize) -> Result<()> {
        let side = usize::from(owner == Owner::Edge);
        let defaults = std::mem::take(&mut self.scope.subgraph.defaults[side]);
        self.assign(owner, row, &defaults).map(|()| self.scope.subgraph.defaults[side] = defaults)
    }

    fn mention(&mut self, name: Id<'a>, offset: usize) -> Result<u32> {
        let row = self.rows.get(&name).copied().unwrap_or(self.names.len() as u32);
        if row as usize == self.names.len() {
            self.draft.add_node(&name, offset)?;
            self.assign_defaults(Owner::Vertex, row as usize)?;
            memory::push(&mut self.names, name.clone())?;
            make_room(&mut self.rows)?;
            self.rows.insert(name, row);
        }
        if !self.outer.is_empty() {
            memory::push(&mut self.mentions, row)?;
        }
        Ok(row)
    }

    fn nodes_of(&mut self, operand: Operand) -> Result<Vec<u32>> {
        let mut next = match operand {
            Operand::Nodes(nodes) => return Ok(nodes),
            Operand::Subgraph(last_span) => Some(last_span),
        };
        let mut nodes = Vec::new();
        while let Some(at) = next {
            let mentions = self.spans[at].mentions.clone();
            self.spend(1 + mentions.len())?;
            memory::reserve(&mut nodes, mentions.len())?;
            nodes.extend_from_slice(&self.mentions[mentions]);
            next = self.spans[at].earlier;
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn join(&mut self, u: u32, v: u32, settings: &Settings<'_>) -> Result<()> {
        let mut row = self.draft.size();
        if let Some(edges) = &mut self.edges {
            make_room(edges)?;
            row = *edges.entry(if self.directed { [u, v] } else { [u.min(v), u.max(v)] }).or_insert(row);
        }
        if row == self.draft.size() {
            let ends = [u, v].map(|end| self.names[end as usize].as_ref());
            self.draft.add_edge(ends, Way::of(self.directed), self.scope.offset)?;
            self.assign_defaults(Owner::Edge, row)?;
        }
        self.assign(Owner::Edge, row, settings)
    }

    /// Ends the statement, whose nodes or edges get `settings`.
    fn end_statement(&mut self, settings: &Settings<'_>) -> Result<()> {
        if self.scope.awaits_operand {
            malformed!("an arrow leads to nothing");
        }
        let operands = std::mem::take(&mut self.scope.operands);
        match &operands[..] {
            [Operand::Nodes(nodes)] => {
                return nodes.iter().try_for_each(|&row| self.assign(Owner::Vertex, row as usize, settings));
            }
            [Operand::Subgraph(_)] => return Ok(()),
            _ => {}
        }
        let mut tails = Vec::new();
        for operand in operands {
            let heads = self.nodes_of(operand)?;
            self.spend(tails.len().saturating_mul(heads.len()))?;
            for &u in &tails {
                self.control.check()?;
                heads.iter().try_for_each(|&v| self.join(u, v, settings))?;
            }
            tails = heads;
        }
        Ok(())
    }

    /// Begins a statement, unless an arrow awaits its right side.
    fn begin_operand(&mut self, offset: usize) -> Result<()> {
        if !std::mem::take(&mut self.scope.awaits_operand) {
            self.end_statement(&Vec::new())?;
            self.scope.offset = offset;
        }
        Ok(())
    }

    fn open(&mut self, name: Option<Id<'a>>) -> Result<()> {
        if self.outer.len() == MAX_DEPTH {
            malformed!("the subgraphs nest more than {MAX_DEPTH} deep, which is the limit");
        }
        let subgraph = name.as_ref().and_then(|name| self.named.remove(name));
        let subgraph = subgraph
            .unwrap_or_else(|| Subgraph { defaults: self.scope.subgraph.defaults.clone(), last_span: None });
        let sizes = subgraph.defaults.iter().flatten().map(|(name, text)| 1 + (name.len() + text.len()) / 16);
        self.spend(sizes.sum())?;
        let inner = Scope { name, subgraph, first_mention: self.mentions.len(), ..Scope::default() };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(())
    }

    /// Returns whether it was the graph itself that closed.
    fn close(&mut self) -> Result<bool> {
        let Some(outer) = self.outer.pop() else { return Ok(true) };
        let Scope { name, mut subgraph, first_mention, .. } = std::mem::replace(&mut self.scope, outer);
        let earlier = subgraph.last_span.replace(self.spans.len());
        memory::push(&mut self.scope.operands, Operand::Subgraph(self.spans.len()))?;
        memory::push(&mut self.spans, Span { mentions: first_mention..self.mentions.len(), earlier })?;
        if let Some(name) = name {
            make_room(&mut self.named)?;
            self.named.insert(name, subgraph);
        }
        Ok(false)
    }

    fn set_defaults(&mut self, owner: Owner, settings: Settings<'a>) -> Result<()> {
        if owner == Owner::Graph {
            return if self.outer.is_empty() { self.assign(owner, 0, &settings) } else { Ok(()) };
        }
        let side = usize::from(owner == Owner::Edge);
        for setting in settings {
            self.spend(self.scope.subgraph.defaults[side].len() / 8)?;
            let defaults = &mut self.scope.subgraph.defaults[side];
            defaults.retain(|old| old.0 != setting.0);
            defaults.push(setting);
        }
        Ok(())
    }

    /// Returns whether the graph has ended.
    pub fn take(&mut self, step: Step<'a>, offset: usize) -> Result<bool> {
        let has_operand = !self.scope.operands.is_empty() && !self.scope.awaits_operand;
        match step {
            Step::Nodes(names) => {
                self.begin_operand(offset)?;
                let nodes =
                    names.into_iter().map(|name| self.mention(name, offset)).collect::<Result<_>>()?;
                memory::push(&mut self.scope.operands, Operand::Nodes(nodes))?;
            }
            Step::Open(name) => self.begin_operand(offset).and_then(|()| self.open(name))?,
            Step::Close => return self.end_statement(&Vec::new()).and_then(|()| self.close()),
            Step::Arrow { directed } if directed != self.directed => {
                malformed!("the edges of a graph are written '--', and those of a digraph '->'")
            }
            Step::Arrow { .. } if has_operand => self.scope.awaits_operand = true,
            Step::Attributes(settings) if has_operand => self.end_statement(&settings)?,
            Step::Arrow { .. } | Step::Attributes(_) => {
                malformed!("a node is missing before an arrow or attributes")
            }
            Step::Defaults(owner, settings) => {
                self.end_statement(&Vec::new())?;
                self.set_defaults(owner, settings)?;
            }
            Step::Semicolon => self.end_statement(&Vec::new())?,
            Step::Graph { .. } => malformed!("a graph begins inside another; that would be a 'subgraph'"),
            Step::EndOfFile => malformed!("the DOT ends with a brace still open; it may be cut off"),
        }
        Ok(false)
    }
}
