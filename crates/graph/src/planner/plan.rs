//! The sources of a request, dealt out to the methods that will search from them.

use super::Request;
use crate::methods::bitset::Bitset;
use crate::methods::hierarchy::Hierarchy;
use crate::methods::lanes::Lanes;
use crate::methods::{Cell, Distance, Job, Layers, Method, Plain, Tally, TreeRow};
use crate::{Control, Metric, Result, ShortDigraph, memory};

/// A method, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Plain,
    Bitset,
    /// Bit sets without a layout.
    BareBitset,
    Hierarchy,
    Lanes,
}

impl Choice {
    pub const ALL: [Self; 5] = [Self::Plain, Self::Bitset, Self::BareBitset, Self::Hierarchy, Self::Lanes];

    pub fn serves(self, metric: Metric) -> bool {
        match self {
            Self::Plain | Self::Hierarchy => true,
            Self::Bitset | Self::BareBitset => metric == Metric::Hops,
            Self::Lanes => metric == Metric::Weights,
        }
    }
}

/// A method with all that it needs.
pub(super) enum Ready {
    Plain(Plain),
    Bitset(Bitset),
    Hierarchy(Hierarchy),
    Lanes(Lanes),
}

/// Evaluates `$body` with `$method` bound to what a [`Ready`] holds.
macro_rules! by_method {
    ($ready:expr, $method:ident => $body:expr) => {
        match $ready {
            Ready::Plain($method) => $body,
            Ready::Bitset($method) => $body,
            Ready::Hierarchy($method) => $body,
            Ready::Lanes($method) => $body,
        }
    };
}

struct Part<'a> {
    method: Ready,
    job: Job<'a>,
    /// Where each source of the job stands in the request.
    rows: Vec<u32>,
}

pub(super) struct Plan<'a> {
    graph: &'a ShortDigraph,
    request: Request<'a>,
    control: &'a Control,
    parts: Vec<Part<'a>>,
}

impl<'a> Plan<'a> {
    pub fn new(graph: &'a ShortDigraph, request: &Request<'a>, control: &'a Control) -> Self {
        Self { graph, request: *request, control, parts: Vec::new() }
    }

    /// Gives the sources at `rows` of the request to `method`, in that order.
    pub fn add(&mut self, method: Ready, rows: Vec<u32>) -> Result<()> {
        if !rows.is_empty() {
            let Request { direction, metric, .. } = self.request;
            let sources = memory::collect(rows.iter().map(|&row| self.request.sources[row as usize]))?;
            let job = Job { graph: self.graph, sources, direction, metric, control: self.control };
            self.parts.push(Part { method, job, rows });
        }
        Ok(())
    }

    /// The methods in use, each with its number of sources.
    pub fn choices(&self) -> Vec<(Choice, usize)> {
        let mut choices = Vec::<(Choice, usize)>::new();
        for part in &self.parts {
            let choice = match part.method {
                Ready::Plain(_) => Choice::Plain,
                Ready::Bitset(Bitset { layout: None, .. }) => Choice::BareBitset,
                Ready::Bitset(_) => Choice::Bitset,
                Ready::Hierarchy(_) => Choice::Hierarchy,
                Ready::Lanes(_) => Choice::Lanes,
            };
            match choices.last_mut() {
                Some((last, count)) if *last == choice => *count += part.rows.len(),
                _ => choices.push((choice, part.rows.len())),
            }
        }
        choices
    }

    /// The hierarchy that some sources have been given to, if any, and those sources.
    pub fn hierarchy(&self) -> Option<(&Hierarchy, &[u32])> {
        self.parts.iter().find_map(|part| match &part.method {
            Ready::Hierarchy(hierarchy) => Some((hierarchy, &part.job.sources[..])),
            _ => None,
        })
    }

    /// Announces the searches, and lists the parts.
    fn start(&self) -> &[Part<'a>] {
        self.control.plan(self.request.sources.len());
        &self.parts
    }

    pub fn tally<T: Tally>(&self, new: &(impl Fn() -> T + Sync)) -> Result<Vec<T>> {
        let mut tallies = Vec::new();
        for part in self.start() {
            tallies.extend(by_method!(&part.method, method => method.tally(&part.job, new))?);
        }
        Ok(tallies)
    }

    /// Fills `cells`, which is not empty, with a row for each source.
    pub fn distances<D: Distance>(&self, cells: &mut [D]) -> Result<()> {
        let mut rows = memory::collect(cells.chunks_mut(cells.len() / self.request.sources.len()))?;
        self.start().iter().try_for_each(|part| {
            let rows = &mut part.take_own(&mut rows)?;
            by_method!(&part.method, method => method.distances(&part.job, self.request.targets(), rows))
        })
    }

    pub fn trees<P: Cell, D: Distance>(&self, mut rows: Vec<TreeRow<'_, P, D>>) -> Result<()> {
        self.start().iter().try_for_each(|part| {
            let rows = &mut part.take_own(&mut rows)?;
            by_method!(&part.method, method => method.trees(&part.job, rows))
        })
    }

    pub fn all_have_layers(&self, layers: &Layers) -> Result<bool> {
        for part in self.start() {
            if !by_method!(&part.method, method => method.all_have_layers(&part.job, layers))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn nearer(&self, edges: &[[u32; 2]], masses: &[u32]) -> Result<Vec<[u32; 2]>> {
        let mut shares = Vec::new();
        for part in self.start() {
            shares.extend(by_method!(&part.method, method => method.nearer(&part.job, edges, masses))?);
        }
        let mut sums = shares.pop().map_or_else(|| memory::zeroed(edges.len()), Ok)?;
        for share in shares {
            sums.as_flattened_mut().iter_mut().zip(share.as_flattened()).for_each(|(sum, more)| *sum += more);
        }
        Ok(sums)
    }
}

impl Part<'_> {
    /// Takes this part's items, in its order, from one for each source of the request.
    fn take_own<T: Default>(&self, items: &mut [T]) -> Result<Vec<T>> {
        memory::collect(self.rows.iter().map(|&row| std::mem::take(&mut items[row as usize])))
    }
}
