//! Chooses how to go between given pairs of vertices: by a hierarchy, or by searching from both ends.

use super::costs::{self, Costs};
use super::index::{Builder, Measured};
use super::thresholds::{SAMPLED_PAIRS, WORTH_A_TOUR};
use super::{Graph, Output, Request};
use crate::methods::hierarchy::Query;
use crate::methods::order_by;
use crate::search::{NO_BARRIERS, OpenArcs, PairSearch, Route, Search};
use crate::{Control, Direction, Metric, Result, memory};

/// A shortest path between two vertices, if there is one. It never builds an index.
pub(crate) fn route(
    graph: &Graph,
    ends: [u32; 2],
    metric: Metric,
    control: &Control,
) -> Result<Option<Route>> {
    let Some((tree, lengths)) =
        graph.prepared.as_ref().and_then(|prepared| prepared.for_pairs(ends[0], metric))
    else {
        return search(graph, ends, metric, control).map(|(route, _)| route);
    };
    let walk = graph.queries.with(Query::new, |query| query.walk(tree, lengths, ends))?;
    let Some((distance, mut vertices)) = walk else { return Ok(None) };
    if metric == Metric::Weights && graph.require_lengths()?.can_vanish_beside(distance) {
        drop_cycles(&mut vertices)?;
    }
    Ok(Some(Route { distance, vertices }))
}

/// The path, and the number of vertices that it took to find.
fn search(
    graph: &Graph,
    ends: [u32; 2],
    metric: Metric,
    control: &Control,
) -> Result<(Option<Route>, usize)> {
    search_within(
        graph,
        &OpenArcs::both_ways(graph, metric, &NO_BARRIERS, control)?,
        ends,
        f64::INFINITY,
        control,
    )
}

/// [`search`] along `arcs`, for a path that is no longer than `bound`.
pub(super) fn search_within(
    graph: &Graph,
    arcs: &[OpenArcs<'_>; 2],
    ends: [u32; 2],
    bound: f64,
    control: &Control,
) -> Result<(Option<Route>, usize)> {
    graph
        .pair_searches
        .with(|| PairSearch::new(graph.order()), |search| search.run(arcs, ends, bound, control))
}

/// Goes on from each vertex of `walk` as from its last visit.
fn drop_cycles(walk: &mut Vec<u32>) -> Result<()> {
    let mut visits = memory::collect(
        walk.iter().zip(0..walk.len() as u32).map(|(&v, at)| u64::from(v) << 32 | u64::from(at)),
    )?;
    visits.sort_unstable();
    let mut last_visits = memory::zeroed::<u32>(walk.len())?;
    for same in visits.chunk_by(|a, b| a >> 32 == b >> 32) {
        same.iter().for_each(|&visit| last_visits[visit as u32 as usize] = same[same.len() - 1] as u32);
    }
    let (mut at, mut len) = (0, 0);
    while let Some(&last) = last_visits.get(at) {
        walk[len] = walk[at];
        (at, len) = (last as usize + 1, len + 1);
    }
    walk.truncate(len);
    Ok(())
}

/// Sets each of `distances` to that between the source and the target in the same row.
pub(crate) fn between(
    graph: &Graph,
    [sources, targets]: [&[u32]; 2],
    metric: Metric,
    distances: &mut [f64],
    control: &Control,
) -> Result<()> {
    control.plan(sources.len());
    let mut pairs = Pairs { graph, sources, targets, metric, distances, control };
    let mut rows = memory::collect(0..sources.len() as u32)?;
    if let Some(prepared) = &graph.prepared {
        rows = pairs
            .query(&rows, prepared.measured(metric), |source| prepared.for_pairs(source, metric).is_some())?;
    }
    let work_each = pairs.sample(&mut rows)?;
    if let Some((measured, served)) = pairs.hierarchy(&rows, work_each)? {
        let tour = graph.tour(control)?;
        rows = pairs
            .query(&rows, Some(measured), |source| served.binary_search(&tour.number_of(source)).is_ok())?;
    }
    pairs.search(&rows, work_each)
}

struct Pairs<'a> {
    graph: &'a Graph,
    sources: &'a [u32],
    targets: &'a [u32],
    metric: Metric,
    distances: &'a mut [f64],
    control: &'a Control,
}

impl Pairs<'_> {
    fn ends(&self, row: u32) -> [u32; 2] {
        [self.sources[row as usize], self.targets[row as usize]]
    }

    /// Answers those of `rows` whose source `is_served`, and returns the rest.
    fn query(
        &mut self,
        rows: &[u32],
        measured: Option<Measured>,
        is_served: impl Fn(u32) -> bool,
    ) -> Result<Vec<u32>> {
        /// The pairs that a thread takes at a time.
        const PAIRS: usize = 64;
        let is_served = |row: &u32| is_served(self.sources[*row as usize]);
        if let Some(Measured { tree, lengths }) = &measured {
            // Queries from near sources share the links that they read.
            let mut own = memory::gather(rows.iter().copied().filter(is_served).map(|row| (row, 0.0)))?;
            own.sort_unstable_by_key(|&(row, _)| tree.positions[self.sources[row as usize] as usize]);
            self.control.share(
                own.len() as u64 * lengths.mean_climb,
                own.chunks_mut(PAIRS),
                Query::new,
                |query, pairs| {
                    for (row, distance) in &mut *pairs {
                        self.control.check()?;
                        *distance = query.distance(tree, lengths, self.ends(*row))?;
                    }
                    self.control.advance(pairs.len());
                    Ok(())
                },
            )?;
            own.into_iter().for_each(|(row, distance)| self.distances[row as usize] = distance);
        }
        memory::gather(rows.iter().copied().filter(|row| measured.is_none() || !is_served(row)))
    }

    /// Answers a few of `rows` by searches, and takes them out. Returns the mean number of vertices that those reached.
    fn sample(&mut self, rows: &mut Vec<u32>) -> Result<f64> {
        let (count, mut reached) = (SAMPLED_PAIRS.min(rows.len() / 2), 0);
        for sample in (0..count).rev() {
            let row = rows.swap_remove(sample * (rows.len() / count));
            let (route, work) = search(self.graph, self.ends(row), self.metric, self.control)?;
            (self.distances[row as usize], reached) =
                (route.map_or(f64::INFINITY, |route| route.distance), reached + work);
            self.control.advance(1);
        }
        Ok(reached as f64 / count.max(1) as f64)
    }

    /// A hierarchy, and the components in which it saves more than it costs.
    fn hierarchy(&self, rows: &[u32], work_each: f64) -> Result<Option<(Measured, Vec<usize>)>> {
        let Self { graph, metric, control, .. } = *self;
        let search = costs::pair_search(work_each, metric);
        if graph.forced.is_none()
            && search * rows.len() as f64 <= WORTH_A_TOUR.whole_graphs as f64 * costs::tour(graph)
        {
            return Ok(None);
        }
        let (tour, request) =
            (&graph.tour(control)?, &Request::new(graph, self.sources, metric, Output::Distances(None)));
        let (builder, threads) = (Builder::new(graph, tour, request), request.threads(graph, control) as f64);
        let mut numbers =
            memory::collect(rows.iter().map(|&row| tour.number_of(self.sources[row as usize])))?;
        numbers.sort_unstable();
        let wanted = numbers.chunk_by(usize::eq).filter_map(|same| {
            let costs = Costs::new(graph, tour, &tour.components[same[0]], request, 1.0);
            builder.want(same[0], costs, (search - costs.query()) * same.len() as f64 / threads)
        });
        builder.build(&memory::gather(wanted)?, control)
    }

    /// Searches from both ends of each of `rows`; or once from a source, if its pairs would take longer than that.
    fn search(&mut self, rows: &[u32], work_each: f64) -> Result<()> {
        let Self { graph, metric, control, .. } = *self;
        let sources = memory::collect(rows.iter().map(|&row| self.sources[row as usize]))?;
        let mut own = memory::collect(
            order_by(&sources, graph.order())?.into_iter().map(|at| (rows[at as usize], 0.0)),
        )?;
        let most_apart = (graph.order() as f64 / work_each.max(1.0)) as usize + 1;
        let mut tasks = Vec::new();
        for same in own.chunk_by_mut(|a, b| self.ends(a.0)[0] == self.ends(b.0)[0]) {
            let len = if same.len() > most_apart { same.len() } else { 1 };
            same.chunks_mut(len).try_for_each(|pairs| memory::push(&mut tasks, pairs))?;
        }
        let work = (4.0 * work_each * rows.len() as f64) as u64;
        control.share(
            work,
            tasks.into_iter(),
            || Ok(None),
            |whole: &mut Option<Search>, pairs| {
                if let [(row, distance)] = pairs {
                    *distance = search(graph, self.ends(*row), metric, control)?
                        .0
                        .map_or(f64::INFINITY, |route| route.distance);
                } else {
                    let search = whole.take().map_or_else(|| Search::new(graph, metric), Ok)?;
                    let search = whole.insert(search);
                    search.run(graph, Direction::Forward, self.ends(pairs[0].0)[0], control)?;
                    pairs
                        .iter_mut()
                        .for_each(|(row, distance)| *distance = search.distance(self.ends(*row)[1]));
                }
                control.advance(pairs.len());
                Ok(())
            },
        )?;
        own.into_iter().for_each(|(row, distance)| self.distances[row as usize] = distance);
        Ok(())
    }
}
