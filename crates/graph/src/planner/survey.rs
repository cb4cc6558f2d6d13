//! Splits the sources of a request by component, and estimates what each part costs without a hierarchy.

use std::ops::Range;

use super::batches::Dealer;
use super::costs::{self, Costs};
use super::thresholds::SMALLEST_PLANNED_COMPONENT;
use super::{Graph, Output, Request};
use crate::connectivity::{Component, Tour};
use crate::methods::bitset::{NARROW, WIDE};
use crate::methods::order_by;
use crate::{Control, Metric, Result, Star, memory};

/// The sources in one component.
pub(super) struct Group<'a> {
    /// The number of the component in the tour.
    pub number: usize,
    pub component: &'a Component,
    /// Where a search can go from each vertex.
    pub along: &'a Star,
    /// Where its sources lie in [`Survey::rows`].
    pub span: Range<usize>,
    pub costs: Costs<'a>,
    /// What they take by plain searches, and by batches where those are faster.
    pub plain: f64,
    pub batched: f64,
}

pub(super) struct Survey<'a> {
    /// The rows of the request, in the order of the tour.
    pub rows: Vec<u32>,
    pub groups: Vec<Group<'a>>,
    /// The rows that get plain searches in any case, such as those in components too small to plan for.
    pub plain: Vec<u32>,
    pub dealer: Dealer<'a>,
    pub threads: usize,
    /// This request's share of the layout, if that is still to be made.
    pub layout: f64,
}

impl<'a> Survey<'a> {
    /// `reach` is the share of the graph that a search covers.
    pub fn new(
        graph: &'a Graph,
        tour: &'a Tour,
        request: &Request<'a>,
        reach: f64,
        control: &'a Control,
    ) -> Result<Self> {
        let (sources, along) = (request.sources, graph.star(request.direction, control)?);
        let threads = request.threads(graph, control);
        let plain_lead = request.plain_threads(graph, control) as f64 / threads as f64;
        let indices = memory::collect(sources.iter().map(|&v| tour.indices[v as usize]))?;
        let rows = order_by(&indices, graph.order())?;
        let dealer = Dealer::new(graph, tour, sources, batch_len(graph, tour, request, threads), control);
        let has_layout = request.is_exact(graph) && graph.has_layout(request.direction, request.metric);
        let layout = if has_layout { 0.0 } else { costs::layout(graph, request.metric) / request.repeats };
        let is_indexed = graph.is_indexed_for(request);
        let mut survey = Self { rows, groups: Vec::new(), plain: Vec::new(), dealer, threads, layout };
        let (mut start, mut number) = (0, 0);
        while let Some(index) = survey.rows.get(start).map(|&row| indices[row as usize] as usize) {
            control.check()?;
            if tour.components[number].span().end <= index {
                number = tour.number_of(tour.order[index]);
            }
            let component = &tour.components[number];
            let is_inside = |&&row: &&u32| (indices[row as usize] as usize) < component.span().end;
            let span = start..start + survey.rows[start..].iter().take_while(is_inside).count();
            let rows = &survey.rows[span.clone()];
            start = span.end;
            if component.order() < SMALLEST_PLANNED_COMPONENT && graph.forced.is_none() {
                memory::extend(&mut survey.plain, rows)?;
                continue;
            }
            let costs = Costs::new(graph, tour, component, request, reach).with_plain_lead(plain_lead);
            let plain = rows.len() as f64 * costs.search();
            let mut group = Group { number, component, along, span, costs, plain, batched: plain };
            // A small table takes less time on an index than growing a ball would.
            let is_rivalled = is_indexed && costs.sweeps(rows.len()).0 < costs.cheapest_batch();
            group.batched = match request.metric {
                Metric::Weights => costs.lanes(rows.len()).min(plain),
                _ if is_rivalled || costs.cheapest_batch() >= plain || graph.forced.is_some() => plain,
                Metric::Hops => survey.dealer.estimate(&group, rows)?,
            };
            memory::push(&mut survey.groups, group)?;
        }
        Ok(survey)
    }

    /// The rows of `groups`, one group after another.
    pub fn rows_of(&self, groups: &[Group<'_>]) -> Result<Vec<u32>> {
        memory::gather(groups.iter().flat_map(|group| &self.rows[group.span.clone()]).copied())
    }

    /// The time until all threads are done with the groups by plain searches, and by batches.
    pub fn times(&self) -> [f64; 2] {
        let [plain, batched] =
            self.groups.iter().fold([0.0; 2], |sums, group| [sums[0] + group.plain, sums[1] + group.batched]);
        [plain / self.threads as f64, batched / self.threads as f64 + self.layout]
    }

    /// The lesser of those.
    pub fn time(&self) -> f64 {
        let [plain, batched] = self.times();
        plain.min(batched)
    }
}

/// The most sources in a batch: the fewest that keep the batches equal and as many as a multiple of the threads.
pub(super) fn batch_len(graph: &Graph, tour: &Tour, request: &Request<'_>, threads: usize) -> usize {
    let count = request.sources.len();
    // Two sets per vertex for each kernel, and one for each bit of a recorded depth.
    let sets = 4 + if matches!(request.output, Output::Tally(_)) {
        0
    } else {
        tour.height.max(1).ilog2() as usize + 2
    };
    let is_wide =
        count > threads * NARROW && memory::fits((threads * graph.order() * sets * WIDE / 8) as u64);
    count.div_ceil(count.div_ceil(if is_wide { WIDE } else { NARROW }).next_multiple_of(threads))
}
