//! New graphs made from an existing one, each with a record of where its edges came from.

use super::weights::check_weights_or_closed;
use super::{Edge, EdgeList, Metric, NONE, ShortDigraph, Star};
use crate::{Control, Result, memory, refuse};

/// A new graph, and what lets the caller's data follow the edges.
#[derive(Debug)]
pub struct Derived {
    pub graph: ShortDigraph,
    /// For each edge index of `graph`, the index that the edge had before. Only if it was asked for.
    pub origins: Option<Vec<u32>>,
}

impl Derived {
    /// Builds `edges`; an edge's origin is its position in the columns.
    pub fn from_edges(edges: &EdgeList<'_>, trace: bool, control: &Control) -> Result<Self> {
        let graph = ShortDigraph::from_edges(edges, control)?;
        Ok(Self { graph, origins: trace.then(|| edges.origins(control)).transpose()? })
    }
}

/// The new indices of the vertices that a subgraph keeps.
enum Renaming {
    /// By old index; [`NONE`] for a vertex that is left out.
    Table(Vec<u32>),
    /// Old and new indices, ascending, for so few arcs that filling a table would take longer.
    Pairs(Vec<(u32, u32)>),
}

impl Renaming {
    fn new(graph: &ShortDigraph, kept: &[u32]) -> Result<Self> {
        /// A binary search takes about as long as filling this many entries.
        const ENTRIES_PER_SEARCH: usize = 64;
        let searches: usize = kept.iter().map(|&v| 1 + graph.forward().degree(v)).sum();
        if searches < graph.order() / ENTRIES_PER_SEARCH {
            let mut pairs = memory::collect(kept.iter().copied().zip(0..kept.len() as u32))?;
            pairs.sort_unstable();
            return Ok(Self::Pairs(pairs));
        }
        let mut table = memory::filled(graph.order(), NONE)?;
        (0..).zip(kept).for_each(|(i, &v)| table[v as usize] = i);
        Ok(Self::Table(table))
    }

    fn of(&self, v: u32) -> Option<u32> {
        match self {
            Self::Table(table) => Some(table[v as usize]).filter(|&new| new != NONE),
            Self::Pairs(pairs) => pairs.binary_search_by_key(&v, |pair| pair.0).ok().map(|at| pairs[at].1),
        }
    }
}

impl ShortDigraph {
    /// A graph of this one's kind with `edges`, whose `index` is their origin.
    fn remake(
        &self,
        order: usize,
        weighted: bool,
        edges: impl Iterator<Item = Edge>,
        trace: bool,
        control: &Control,
    ) -> Result<Derived> {
        let (mut sources, mut targets, mut weights, mut indices) = (vec![], vec![], vec![], vec![]);
        for edge in edges {
            memory::push(&mut sources, edge.source)?;
            memory::push(&mut targets, edge.target)?;
            if weighted {
                memory::push(&mut weights, edge.weight)?;
            }
            if trace {
                memory::push(&mut indices, edge.index)?;
            }
        }
        let list = EdgeList {
            order: Some(order),
            directed: self.is_directed(),
            sources: &sources,
            targets: &targets,
            weights: weighted.then_some(&weights),
            sorted: false,
        };
        let graph = Self::from_checked_edges(&list, check_weights_or_closed, control)?;
        let mut derived = Derived { graph, origins: trace.then(|| list.origins(control)).transpose()? };
        derived.origins.iter_mut().flatten().for_each(|origin| *origin = indices[*origin as usize]);
        Ok(derived)
    }

    /// The graph with every arc turned round.
    pub fn reversed(&self, trace: bool, control: &Control) -> Result<Derived> {
        let edges = self.edges().map(|edge| Edge { source: edge.target, target: edge.source, ..edge });
        self.remake(self.order(), self.is_weighted(), edges, trace, control)
    }

    /// The graph with these weights, one per edge index. Infinity closes an edge.
    pub fn with_weights(&self, weights: &[f64], control: &Control) -> Result<Self> {
        check_weights_or_closed(Some(weights), self.size())?;
        let (star, mut by_arc) = (self.forward(), memory::zeroed(self.arc_count())?);
        if self.is_directed() {
            control.copy(weights, &mut by_arc)?;
        } else {
            // Rows are sorted, so the opposites of the arcs that lead up to `v` fill its row from the start.
            let (mut next, mut weights) = (memory::collect(star.offsets.iter().copied())?, weights.iter());
            for u in self.vertices() {
                for (arc, &weight) in (next[u as usize] as usize..star.arcs(u).end).zip(&mut weights) {
                    let opposite = &mut next[star.targets[arc] as usize];
                    (by_arc[arc], by_arc[*opposite as usize]) = (weight, weight);
                    *opposite += 1;
                }
            }
        }
        let [offsets, targets] =
            [&star.offsets, &star.targets].map(|array| memory::collect(array.iter().copied()));
        Ok(Self::new(Star::new(offsets?, targets?, Some(by_arc)), self.is_directed(), self.size()))
    }

    /// The graph that a search by `metric` sees, if that lacks some edges of this one.
    pub(crate) fn without_closed(&self, metric: Metric, control: &Control) -> Result<Option<Self>> {
        if metric == Metric::Hops || !self.require_weights()?.has_closed {
            return Ok(None);
        }
        let open = self.edges().filter(|edge| edge.weight.is_finite());
        Ok(Some(self.remake(self.order(), true, open, false, control)?.graph))
    }

    /// The graph on the distinct vertices `kept`, in which `kept[i]` becomes vertex `i`. It costs what
    /// the rows of those vertices hold.
    pub fn subgraph(&self, kept: &[u32], trace: bool, control: &Control) -> Result<Derived> {
        self.require_vertices(kept)?;
        let renaming = &Renaming::new(self, kept)?;
        // Only a trace needs the edges' indices, whose table takes a pass over the whole graph.
        let first_edges = trace.then(|| self.first_edges()).transpose()?;
        let edges = (0..).zip(kept).flat_map(|(source, &u)| {
            let row = self.own_edges(u, first_edges.map_or(0, |firsts| firsts[u as usize]));
            row.filter_map(move |edge| Some(Edge { source, target: renaming.of(edge.target)?, ..edge }))
        });
        self.remake(kept.len(), self.is_weighted(), edges, trace, control)
    }

    /// The graph without loops, and with only the lightest of parallel edges: the first, in a tie.
    pub fn simplified(&self, trace: bool, control: &Control) -> Result<Derived> {
        let mut all = self.edges().filter(|edge| edge.source != edge.target).peekable();
        let edges = std::iter::from_fn(|| {
            let mut best = all.next()?;
            while let Some(next) =
                all.next_if(|next| (next.source, next.target) == (best.source, best.target))
            {
                best = if next.weight < best.weight { next } else { best };
            }
            Some(best)
        });
        self.remake(self.order(), self.is_weighted(), edges, trace, control)
    }

    /// The graph with `more` edges, merged in linear time. The origin of the `i`th is `size + i`.
    ///
    /// `more` may bring new vertices.
    pub fn with_edges(&self, more: &EdgeList<'_>, trace: bool, control: &Control) -> Result<Derived> {
        let weighted = if more.sources.is_empty() { self.is_weighted() } else { more.weights.is_some() };
        if self.size() > 0 && weighted != self.is_weighted() {
            let (has, lacks) = if weighted { ("new", "old") } else { ("old", "new") };
            refuse!(
                InvalidArgument,
                "the {has} edges have weights and the {lacks} ones do not; all need one"
            );
        }
        super::sort::check_arc_count(self.size() + more.sources.len())?;
        let added = Derived::from_edges(&EdgeList { directed: self.is_directed(), ..*more }, trace, control)?;
        let new = added.graph.edges().map(|edge| {
            let position = added.origins.as_ref().map_or(0, |origins| origins[edge.index as usize]);
            Edge { index: self.size() as u32 + position, ..edge }
        });
        let (mut old, mut new) = (self.edges().peekable(), new.peekable());
        let merged = std::iter::from_fn(|| match (old.peek(), new.peek()) {
            (Some(a), Some(b)) if (b.source, b.target) < (a.source, a.target) => new.next(),
            _ => old.next().or_else(|| new.next()),
        });
        self.remake(self.order().max(added.graph.order()), weighted, merged, trace, control)
    }
}
