//! The search of one batch. Passes go up and down the ranks by turns, so that a long chain is crossed in
//! one of them, and take only the vertices that have news waiting.
//!
//! A graph can be made to need as many passes as it has vertices. So a batch that has cost as much as
//! Dijkstra's algorithm would have is done by that instead.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::{Arcs, Network};
use crate::methods::Job;
use crate::methods::columns::{Column, ColumnSource, LINES};
use crate::methods::line::Length;
use crate::search::Dijkstra;
use crate::{Control, Result, memory};

/// Dijkstra's algorithm takes about as long for an arc as this many relaxations of a column.
const RELAXATIONS_PER_SEARCH: usize = 3;

/// One thread's state.
pub(super) struct Relaxation<'a, L> {
    network: &'a Network,
    arcs: &'a Arcs<L>,
    job: &'a Job<'a>,
    /// By rank. Outside `span`, all are far.
    columns: Vec<Column>,
    has_news: Vec<bool>,
    span: Range<usize>,
}

impl<'a, L: Length> Relaxation<'a, L> {
    pub fn new(network: &'a Network, arcs: &'a Arcs<L>, job: &'a Job<'a>) -> Result<Self> {
        let order = network.ranks.len();
        Ok(Self {
            network,
            arcs,
            job,
            columns: job.control.zeroed(order)?,
            has_news: memory::zeroed(order)?,
            span: 0..order,
        })
    }

    /// Relaxes the vertices at `ranks` that have news. Returns how many changed, and the arcs that it read.
    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, ranks: impl Iterator<Item = usize>) -> Result<(usize, usize)> {
        let (columns, has_news, mut changed, mut work) =
            (&mut self.columns[..], &mut self.has_news[..], 0, 0);
        for rank in ranks {
            if !std::mem::take(&mut has_news[rank]) {
                continue;
            }
            self.job.control.check()?;
            let (mut own, inward) = ([L::FAR.splat(simd); LINES], self.arcs.inward(rank));
            for &(from, length) in inward {
                for (own, line) in own.iter_mut().zip(&columns[from as usize]) {
                    *own = (*own).min(L::add(L::load(simd, line), length.splat(simd)));
                }
            }
            let mut gains = own[0].simd_lt(own[0]);
            for (own, line) in own.into_iter().zip(&mut columns[rank]) {
                gains |= own.simd_lt(L::load(simd, line));
                L::store(own.min(L::load(simd, line)), line);
            }
            work += 1 + inward.len();
            if gains.any_true() {
                self.arcs.outward(rank).iter().for_each(|&to| has_news[to as usize] = true);
                changed += 1;
            }
        }
        Ok((changed, work))
    }

    /// Says whether the columns settled within `budget`.
    fn settle(&mut self, mut budget: usize) -> Result<bool> {
        /// Looking for news costs this much less than a relaxation.
        const LOOKS_PER_RELAXATION: usize = 4;
        for turn in 0u64.. {
            let (ranks, simd) = (self.span.clone(), self.job.control.simd());
            let (changed, work) = match turn % 2 {
                0 => dispatch!(simd, simd => self.pass(simd, ranks.rev()))?,
                _ => dispatch!(simd, simd => self.pass(simd, ranks))?,
            };
            budget = budget.saturating_sub(work + self.span.len() / LOOKS_PER_RELAXATION);
            if changed == 0 || budget == 0 {
                return Ok(changed == 0);
            }
        }
        unreachable!("the budget runs out")
    }

    fn search_singly(&mut self, sources: &[u32]) -> Result<()> {
        let Job { graph, direction, control, .. } = *self.job;
        let mut search = Dijkstra::new(graph)?;
        for (lane, &source) in sources.iter().enumerate() {
            search.run(graph.star(direction, control)?, source, control)?;
            for v in search.settled.iter().map(|&v| v as usize) {
                L::lanes_mut(&mut self.columns[self.network.ranks[v] as usize])[lane] =
                    L::from_real(search.distances[v]);
            }
        }
        self.has_news[self.span.clone()].fill(false);
        Ok(())
    }
}

impl<L: Length> ColumnSource<L> for Relaxation<'_, L> {
    fn search(&mut self, sources: &[u32], control: &Control) -> Result<&[Column]> {
        let used = std::mem::replace(&mut self.span, self.network.span_of(sources));
        for columns in self.columns[used].chunks_mut(1 << 12) {
            control.check()?;
            columns.fill([L::far_line(); LINES]);
        }
        for (lane, &source) in sources.iter().enumerate() {
            let rank = self.network.ranks[source as usize] as usize;
            L::lanes_mut(&mut self.columns[rank])[lane] = L::zeroed();
            self.arcs.outward(rank).iter().for_each(|&to| self.has_news[to as usize] = true);
        }
        let size = self.span.len() + self.arcs.count(&self.span);
        if !self.settle(RELAXATIONS_PER_SEARCH * LINES * L::PER_LINE * size)? {
            self.search_singly(sources)?;
        }
        Ok(&self.columns)
    }
}
