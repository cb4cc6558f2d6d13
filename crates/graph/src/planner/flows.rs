//! Chooses how to find flows along shortest paths: source by source, or in batches.
//!
//! Batches need the distances of their sources, which are planned for like any other table, a block at a time.
//! Loads are rounded, so nothing here depends on the threads or on earlier calls.

use super::thresholds::{
    LARGEST_BATCHED_ORDER, LEAST_BATCHED_REACH, WORTH_BATCHING_FLOWS, flow_block, is_deep,
};
use super::{Choice, Graph, Output, Request, probe, table};
use crate::methods::bitset::Balls;
use crate::methods::flows::{BATCH, Batch, Carrier, Loads, Rows, Single, Traffic};
use crate::methods::{Length, order_by};
use crate::{Control, Metric, Result, memory};

/// A graph in which each vertex u sends `sends[u] * receives[v]` to each other vertex v.
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub graph: &'a Graph,
    pub sends: &'a [u32],
    pub receives: &'a [u32],
}

/// The type that holds the distances of a block.
#[derive(Clone, Copy)]
enum Width {
    Short,
    Long,
    Real,
}

/// The sources of one demand, in the order in which they are cut into tasks.
struct Tasks {
    sources: Vec<u32>,
    per_task: usize,
    /// `None` if they are taken one by one.
    width: Option<Width>,
}

fn tasks_of(Demand { graph, sends, .. }: Demand<'_>, metric: Metric, control: &Control) -> Result<Tasks> {
    let is_source = |&v: &u32| sends[v as usize] > 0 && graph.forward().degree(v) > 0;
    let sources = memory::gather(graph.vertices().filter(is_source))?;
    let request = Request::new(graph, &sources, metric, Output::Distances(None));
    let is_batched = match graph.forced {
        Some(forced) => forced.method != Choice::Plain && !sources.is_empty(),
        None => {
            graph.order() <= LARGEST_BATCHED_ORDER
                && probe::reach_if_large(graph, &request, WORTH_BATCHING_FLOWS, control)?
                    .is_some_and(|reach| reach >= LEAST_BATCHED_REACH)
        }
    };
    if !is_batched {
        return Ok(Tasks { per_task: (sources.len() / 32).clamp(1, 64), sources, width: None });
    }
    let (width, bytes) = match metric {
        Metric::Weights => (Width::Real, 8),
        Metric::Hops if super::hops_fit_16_bits(graph, control)? => (Width::Short, 2),
        Metric::Hops => (Width::Long, 4),
    };
    let per_task = flow_block(graph.order(), sources.len(), bytes).next_multiple_of(BATCH);
    Ok(Tasks { sources: clustered(graph, &sources, per_task, control)?, per_task, width: Some(width) })
}

/// `sources`, so that those of each block lie close together, and those of each batch closer.
fn clustered(graph: &Graph, sources: &[u32], block: usize, control: &Control) -> Result<Vec<u32>> {
    let tour = &graph.tour(control)?;
    let rows = order_by(&memory::collect(sources.iter().map(|&v| tour.indices[v as usize]))?, graph.order())?;
    if !tour.components.iter().any(|one| one.order() > graph.order() / 2 && is_deep(tour, one)) {
        return memory::collect(rows.iter().map(|&row| sources[row as usize]));
    }
    let (mut blocks, mut batches) =
        (Balls::new(graph, sources, control)?, Balls::empty(graph, sources, control)?);
    let mut ordered = memory::with_capacity(sources.len())?;
    for &seed in rows.iter().rev() {
        if !blocks.waits(seed) {
            continue;
        }
        let members = blocks.take(seed, block, u32::MAX, control)?;
        batches.put_back(&members);
        let end = ordered.len() + members.len();
        for seed in members.iter().rev() {
            if batches.waits(seed.row) {
                let batch = batches.take(seed.row, BATCH.min(end - ordered.len()), u32::MAX, control)?;
                ordered.extend(batch.iter().map(|member| sources[member.row as usize]));
            }
        }
    }
    Ok(ordered)
}

/// One thread's state.
#[derive(Default)]
struct Worker {
    single: Single,
    batch: Batch,
    loads: Loads,
    rows: Vec<u64>,
}

impl Worker {
    fn one_by_one(&mut self, traffic: &Traffic<'_>, sources: &[u32], control: &Control) -> Result<()> {
        sources.iter().try_for_each(|&source| {
            control.check()?;
            self.single.run(traffic, source, &mut self.loads, control).map(|()| control.advance(1))
        })
    }

    fn in_batches<L: Length>(
        &mut self,
        graph: &Graph,
        traffic: &Traffic<'_>,
        request: &Request<'_>,
        control: &Control,
    ) -> Result<()> {
        let (mut words, cells) = (std::mem::take(&mut self.rows), request.sources.len() * graph.order());
        let needed = ((cells + L::PER_LINE) * size_of::<L>()).div_ceil(size_of::<u64>());
        if words.len() < needed {
            words = memory::zeroed(needed)?;
        }
        let rows: &mut [L] = bytemuck::cast_slice_mut(&mut words);
        table::distances(graph, request, &mut rows[..cells], &control.limited_to(1).unreported())?;
        for (first, sources) in (0..).step_by(BATCH).zip(request.sources.chunks(BATCH)) {
            let rows =
                Rows { cells: &rows[first * graph.order()..], count: sources.len(), order: graph.order() };
            if self.batch.run(traffic, sources, rows, &mut self.loads, control)? {
                control.advance(sources.len());
            } else {
                self.one_by_one(traffic, sources, control)?;
            }
        }
        self.rows = words;
        Ok(())
    }
}

/// The request for the distances of a block of `tasks`.
fn block_request<'a>(graph: &Graph, tasks: &Tasks, block: &'a [u32], metric: Metric) -> Request<'a> {
    Request::new(graph, block, metric, Output::Distances(None))
        .repeated(tasks.sources.len() as f64 / block.len() as f64)
}

/// Finds the flows of `demands`. `deliver` gets the number of a demand and the loads of some of its sources, which it
/// must take. The sources are always divided in the same way, but come in any order.
pub(crate) fn flows(
    demands: &[Demand<'_>],
    metric: Metric,
    carrier: Carrier,
    control: &Control,
    deliver: impl Fn(usize, &mut Loads) + Sync,
) -> Result<()> {
    /// About what a thread takes for batches.
    const BYTES_PER_VERTEX: usize = 1200;
    const BYTES_PER_ARC: usize = 20;
    let (mut all_tasks, mut work, mut bytes) = (memory::with_capacity(demands.len())?, 0, 0);
    for &demand in demands {
        let (tasks, graph) = (tasks_of(demand, metric, control)?, demand.graph);
        work = graph.work(tasks.sources.len()).saturating_add(work);
        control.plan(tasks.sources.len());
        if tasks.width.is_some() {
            bytes = bytes.max(BYTES_PER_VERTEX * graph.order() + BYTES_PER_ARC * graph.arc_count());
            // Otherwise each thread would build the same tables.
            if tasks.sources.len() > tasks.per_task && control.threads_for(graph.work(1)) > 1 {
                let request = block_request(graph, &tasks, &tasks.sources[..tasks.per_task], metric);
                super::explain(graph, &request, &control.unreported())?;
            }
        }
        all_tasks.push(tasks);
    }
    let blocks = all_tasks
        .iter()
        .enumerate()
        .flat_map(|(number, tasks)| tasks.sources.chunks(tasks.per_task).map(move |block| (number, block)));
    let mut threads = control.threads_for(work);
    while threads > 1 && !memory::fits((threads * bytes) as u64) {
        threads /= 2;
    }
    let run = |worker: &mut Worker, (number, block): (usize, &[u32])| {
        let (Demand { graph, sends, receives }, tasks) = (demands[number], &all_tasks[number]);
        let (traffic, request) = (
            &Traffic { graph, sends, receives, metric, carrier },
            &block_request(graph, tasks, block, metric),
        );
        worker.loads.make_room(traffic)?;
        match tasks.width {
            None => worker.one_by_one(traffic, block, control),
            Some(Width::Short) => worker.in_batches::<u16>(graph, traffic, request, control),
            Some(Width::Long) => worker.in_batches::<u32>(graph, traffic, request, control),
            Some(Width::Real) => worker.in_batches::<f64>(graph, traffic, request, control),
        }?;
        deliver(number, &mut worker.loads);
        Ok(())
    };
    control
        .limited_to(threads)
        .share(work, memory::gather(blocks)?.into_iter(), || Ok(Worker::default()), run)
        .map(drop)
}
