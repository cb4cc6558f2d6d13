//! One search per source, each thread making one at a time. It needs no preparation.
//!
//! O(n + m) per source by hops and O(m log n) by weights; 8 or 24 bytes per vertex and thread.

use fearless_simd::dispatch;

use super::layers::{all_matched, layers_of, require_match};
use super::{Cell, Distance, Job, Layers, Method, Tally, TreeRow, too_deep};
use crate::search::Search;
use crate::{Metric, NONE, Result, memory};

pub(crate) struct Plain;

/// Calls `run(search, state, source, task)` for each source, and returns each thread's state.
fn each_source<T, W: Send>(
    job: &Job<'_>,
    tasks: impl ExactSizeIterator<Item = T> + Send,
    init: impl Fn() -> Result<W> + Sync,
    run: impl Fn(&mut Search, &mut W, u32, T) -> Result<()> + Sync,
) -> Result<Vec<W>> {
    let Job { graph, sources, control, .. } = job;
    let work = graph.work(sources.len() * if job.metric == Metric::Hops { 1 } else { 4 });
    // Sources that reach little are searched faster than threads could take turns at the queue.
    let per_turn = (sources.len() / 1024).clamp(1, 256);
    let mut tasks = tasks;
    let turns =
        sources.chunks(per_turn).map(|sources| (sources, tasks.by_ref().take(per_turn).collect::<Vec<T>>()));
    let init = || Ok((Search::new(graph, job.metric)?, init()?));
    let states = control.share(work, turns, init, |(search, state), (sources, tasks)| {
        for (&source, task) in sources.iter().zip(tasks) {
            control.check()?;
            run(search, state, source, task)?;
            control.advance(1);
        }
        Ok(())
    })?;
    Ok(states.into_iter().map(|(_, state)| state).collect())
}

fn copy_row<F: Distance, D: Distance>(found: &[F], targets: Option<&[u32]>, row: &mut [D]) -> Result<()> {
    let mut fits = true;
    let mut copy = |cell: &mut D, distance: F| {
        fits &= distance.fits::<D>();
        *cell = distance.convert();
    };
    match targets {
        Some(targets) => row.iter_mut().zip(targets).for_each(|(cell, &v)| copy(cell, found[v as usize])),
        None => row.iter_mut().zip(found).for_each(|(cell, &distance)| copy(cell, distance)),
    }
    if fits { Ok(()) } else { Err(too_deep::<D>()) }
}

fn write_row<D: Distance>(search: &Search, targets: Option<&[u32]>, row: &mut [D]) -> Result<()> {
    match search {
        Search::Hops(bfs) => copy_row(&bfs.depths, targets, row),
        Search::Weights(dijkstra) => copy_row(&dijkstra.distances, targets, row),
    }
}

impl Method for Plain {
    fn tally<T: Tally>(&self, job: &Job<'_>, new: &(impl Fn() -> T + Sync)) -> Result<Vec<T>> {
        let init = || Ok((new(), Vec::new()));
        let states =
            each_source(job, 0..job.sources.len(), init, |search, (tally, distances), source, _| {
                search.run(job.graph, job.direction, source, job.control)?;
                tally.begin(&[source])?;
                match search {
                    Search::Hops(bfs) => tally.levels(0, bfs.level_sizes())?,
                    Search::Weights(dijkstra) => {
                        distances.clear();
                        memory::reserve(distances, dijkstra.settled.len())?;
                        distances.extend(dijkstra.settled.iter().map(|&v| dijkstra.distances[v as usize]));
                        tally.group(&[0.0], distances)?;
                    }
                }
                tally.end(&[source])
            })?;
        Ok(states.into_iter().map(|(tally, _)| tally).collect())
    }

    /// By weights, a search stops once its targets are settled.
    fn distances<D: Distance>(
        &self,
        job: &Job<'_>,
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()> {
        let Job { graph, direction, control, .. } = *job;
        let stops_early = targets.filter(|_| job.metric == Metric::Weights);
        let mut is_target = memory::zeroed::<bool>(stops_early.map_or(0, |_| graph.order()))?;
        let is_new = |&&v: &&u32| !std::mem::replace(&mut is_target[v as usize], true);
        let distinct = stops_early.unwrap_or_default().iter().filter(is_new).count();
        let run = |search: &mut Search, (): &mut (), source, row: &mut &mut [D]| {
            match search {
                Search::Weights(dijkstra) if stops_early.is_some() => {
                    let mut missing = distinct;
                    let go_on = |v: u32| {
                        missing -= usize::from(is_target[v as usize]);
                        missing > 0
                    };
                    dijkstra.run_with(
                        graph.star(direction, control)?,
                        source,
                        |_, _, weight| weight,
                        go_on,
                        control,
                    )?;
                }
                _ => search.run(graph, direction, source, control)?,
            }
            write_row(search, targets, row)
        };
        each_source(job, rows.iter_mut(), || Ok(()), run).map(drop)
    }

    fn trees<P: Cell, D: Distance>(&self, job: &Job<'_>, rows: &mut [TreeRow<'_, P, D>]) -> Result<()> {
        let Job { graph, direction, control, .. } = *job;
        let run = |search: &mut Search, (): &mut (), source, (before, distances): &mut TreeRow<'_, P, D>| {
            search.run(graph, direction, source, control)?;
            before.fill(P::FAR);
            match search {
                Search::Hops(bfs) => {
                    let inward = graph.star(direction.opposite(), control)?;
                    let mut find = |v: u32| {
                        let nearer = |&&u: &&u32| {
                            bfs.depths[u as usize].checked_add(1) == Some(bfs.depths[v as usize])
                        };
                        before[v as usize] =
                            P::from_whole(*inward.row(v).iter().find(nearer).unwrap_or(&NONE));
                    };
                    // Rows are read faster in their own order, unless most would be read in vain.
                    if bfs.visited().len() > graph.order() / 2 {
                        graph.vertices().for_each(find);
                    } else {
                        bfs.visited().iter().for_each(|&v| find(v));
                    }
                }
                Search::Weights(dijkstra) => {
                    for v in dijkstra.settled.iter().map(|&v| v as usize) {
                        before[v] = P::from_whole(dijkstra.predecessors[v]);
                    }
                }
            }
            distances.as_mut().map_or(Ok(()), |row| write_row(search, None, row))
        };
        each_source(job, rows.iter_mut(), || Ok(()), run).map(drop)
    }

    fn all_have_layers(&self, job: &Job<'_>, layers: &Layers) -> Result<bool> {
        all_matched(each_source(
            job,
            0..job.sources.len(),
            || Ok(()),
            |search, (), source, _| {
                search.run(job.graph, job.direction, source, job.control)?;
                let Search::Hops(bfs) = search else { unreachable!("layers are counted in hops") };
                require_match(layers_of(job.graph, bfs)?.as_deref() == Some(layers))
            },
        ))
    }

    fn nearer(&self, job: &Job<'_>, edges: &[[u32; 2]], masses: &[u32]) -> Result<Vec<Vec<[u32; 2]>>> {
        let init = || memory::zeroed::<[u32; 2]>(edges.len());
        each_source(job, 0..job.sources.len(), init, |search, nearer, source, _| {
            search.run(job.graph, job.direction, source, job.control)?;
            let mass = masses[source as usize];
            dispatch!(job.control.simd(), _ => {
                for (&[u, v], [to_u, to_v]) in edges.iter().zip(nearer) {
                    let (a, b) = (search.distance(u), search.distance(v));
                    (*to_u, *to_v) = (*to_u + mass * u32::from(a < b), *to_v + mass * u32::from(b < a));
                }
            });
            Ok(())
        })
    }
}
