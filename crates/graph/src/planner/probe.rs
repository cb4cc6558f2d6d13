//! Finds out, for a small part of the cost of one search, whether a request is worth any planning.
//!
//! Everything but a plain search starts with a pass over the whole graph. That is wasted on sources
//! that are few, or that reach little: in small components, in a digraph's dead ends, or near their targets.

use super::thresholds::{PROBE_SHARE, Worth, probed_sources};
use super::{Graph, Request};
use crate::{Control, Metric, Result, memory};

/// The share of the graph that a plain search covers on average, if `request` is as large as `worth` asks.
pub(super) fn reach_if_large(
    graph: &Graph,
    request: &Request<'_>,
    worth: Worth,
    control: &Control,
) -> Result<Option<f64>> {
    let count = request.sources.len() as f64 * request.repeats;
    if count < worth.sources as f64 {
        return Ok(None);
    }
    let reach = reach(graph, request, control)?;
    Ok((count * reach >= worth.whole_graphs as f64).then_some(reach))
}

/// A search that passes [`PROBE_SHARE`] of the graph is stopped, and counts as covering all of it.
fn reach(graph: &Graph, request: &Request<'_>, control: &Control) -> Result<f64> {
    let (star, whole) = (graph.star(request.direction, control)?, graph.work(1) as usize);
    let mut is_target = Vec::<bool>::new();
    let mut target_count = usize::MAX;
    if let Some(targets) = request.targets().filter(|_| request.metric == Metric::Weights) {
        is_target = memory::zeroed(graph.order())?;
        target_count =
            targets.iter().filter(|&&v| !std::mem::replace(&mut is_target[v as usize], true)).count();
    }
    let (mut is_seen, mut queue) = (memory::zeroed::<bool>(graph.order())?, Vec::new());
    let (mut covered, mut probed, mut stopped) = (0, 0, 0);
    // The golden ratio spreads any number of probes evenly over the list.
    let rows = (0..probed_sources(request.sources.len()))
        .map(|turn| ((0.5 + 0.618 * turn as f64).fract() * request.sources.len() as f64) as usize);
    for source in rows.map(|row| request.sources[row]) {
        let (mut work, mut head, mut missing) = (0, 0, target_count);
        // Unless targets can end the search, what it has queued is as good as covered.
        let mut queued = 0;
        is_seen[source as usize] = true;
        queue.push(source);
        while let Some(&u) = queue.get(head) {
            control.check_at(head)?;
            (work, head) = (work + 1 + star.degree(u), head + 1);
            missing -= usize::from(is_target.get(u as usize) == Some(&true));
            if missing == 0 || work.max(queued) > whole / PROBE_SHARE {
                break;
            }
            memory::reserve(&mut queue, star.degree(u))?;
            let known = queue.len();
            queue.extend(star.row(u).iter().filter(|&&v| !std::mem::replace(&mut is_seen[v as usize], true)));
            if is_target.is_empty() {
                queued += queue[known..].iter().map(|&v| 1 + star.degree(v)).sum::<usize>();
            }
        }
        queue.drain(..).for_each(|v| is_seen[v as usize] = false);
        let was_stopped = work.max(queued) > whole / PROBE_SHARE;
        (covered, probed) = (covered + if was_stopped { whole } else { work }, probed + 1);
        stopped += usize::from(was_stopped);
        if stopped == 2 {
            break;
        }
    }
    Ok(covered as f64 / (probed * whole) as f64)
}
