//! Gives each source of a request to a method.
//!
//! The hierarchy comes first, since its cost shows only as it is built: it is tried with the time that
//! it would save as its budget. What it does not take goes to batches, if they pay for their layout,
//! and the rest to plain searches.

use std::sync::Arc;

use super::batches::{Batches, Dealt};
use super::index::{Measured, Wanted, covers};
use super::plan::{Plan, Ready};
use super::survey::{Group, Survey};
use super::thresholds::{BUILDING_MARGIN, MOST_SHALLOW_DEGREE, WORTH_A_SURVEY, WORTH_A_TOUR};
use super::{Choice, Graph, Request, probe};
use crate::connectivity::Tour;
use crate::methods::bitset::Bitset;
use crate::methods::hierarchy::Hierarchy;
use crate::methods::{Plain, order_by};
use crate::{Control, ErrorKind, Metric, Result, memory};

/// The share of the graph that a search covers; `None` if `request` should simply get plain searches.
pub(super) fn reach_if_planned(
    graph: &Graph,
    request: &Request<'_>,
    control: &Control,
) -> Result<Option<f64>> {
    if let Some(forced) = graph.forced {
        return Ok((forced.method != Choice::Plain && !request.sources.is_empty()).then_some(1.0));
    }
    let has_tour = graph.tour.get().is_some() && request.is_exact(graph);
    let worth = if has_tour { WORTH_A_SURVEY } else { WORTH_A_TOUR };
    probe::reach_if_large(graph, request, worth, control)
}

pub(super) fn choose<'a>(graph: &'a Graph, request: &Request<'a>, control: &'a Control) -> Result<Plan<'a>> {
    let mut plan = Plan::new(graph, request, control);
    let Some(reach) = reach_if_planned(graph, request, control)? else {
        plan.add(Ready::Plain(Plain), memory::collect(0..request.sources.len() as u32)?)?;
        return Ok(plan);
    };
    let tour = &graph.tour(control)?;
    let mut survey = Survey::new(graph, tour, request, reach, control)?;
    match deal_to_hierarchy(graph, tour, request, &mut survey, control) {
        Ok(part) => part.map_or(Ok(()), |(hierarchy, rows)| plan.add(Ready::Hierarchy(hierarchy), rows))?,
        // The other methods need less memory.
        Err(error) if error.kind == ErrorKind::TooLarge => {}
        Err(error) => return Err(error),
    }
    deal_the_rest(graph, request, survey, &mut plan, control)?;
    Ok(plan)
}

/// The components of `survey` that a hierarchy might serve faster, each with the time that it would save.
fn wanted<'a>(
    graph: &Graph,
    tour: &Tour,
    request: &Request<'_>,
    survey: &Survey<'a>,
) -> Result<Vec<Wanted<'a>>> {
    if let Some(forced) = graph.forced {
        let groups = survey.groups.iter().filter(|_| forced.method == Choice::Hierarchy);
        return memory::gather(groups.map(|group| Wanted {
            number: group.number,
            costs: group.costs,
            budget: None,
        }));
    }
    let kept = graph.index.tree().filter(|_| request.is_exact(graph));
    let has_lengths =
        kept.as_ref().is_some_and(|tree| graph.index.lengths_of(tree, request.metric).is_some());
    let [plain, batched] = survey.times(survey.groups.iter());
    let want = |group: &Group<'a>| {
        let Group { number, costs, .. } = *group;
        let threads = survey.threads as f64;
        let otherwise = if plain <= batched {
            group.plain / threads
        } else {
            group.batched / threads + survey.layout * group.plain / (plain * threads)
        };
        let saved = (otherwise - costs.sweeps(group.span.len()).0 / threads) * request.repeats;
        if kept.as_ref().is_some_and(|tree| covers(tree, tour, number)) {
            return (saved > if has_lengths { 0.0 } else { costs.customization() }).then_some(Wanted {
                number,
                costs,
                budget: None,
            });
        }
        let is_hopeless = request.metric == Metric::Hops
            && !costs.is_deep
            && costs.arcs_per_vertex() > MOST_SHALLOW_DEGREE as f64;
        let wanted = Wanted { number, costs, budget: Some(BUILDING_MARGIN * saved) };
        (!is_hopeless && saved > BUILDING_MARGIN * costs.hierarchy() && graph.index.may_suffice(&wanted))
            .then_some(wanted)
    };
    memory::gather(survey.groups.iter().filter_map(want))
}

/// Takes the groups that get a hierarchy out of `survey`, and returns it with their rows.
fn deal_to_hierarchy(
    graph: &Graph,
    tour: &Tour,
    request: &Request<'_>,
    survey: &mut Survey<'_>,
    control: &Control,
) -> Result<Option<(Hierarchy, Vec<u32>)>> {
    let wanted = wanted(graph, tour, request, survey)?;
    if wanted.is_empty() {
        return Ok(None);
    }
    let Some(measured) = graph.index.get_or_build(graph, tour, &wanted, request.metric, control)? else {
        return Ok(None);
    };
    let is_taken = |group: &Group<'_>| {
        wanted.binary_search_by_key(&group.number, |wanted| wanted.number).is_ok()
            && covers(&measured.tree, tour, group.number)
    };
    let taken = || survey.groups.iter().filter(|group| is_taken(group));
    let rows = memory::gather(taken().flat_map(|group| &survey.rows[group.span.clone()]).copied())?;
    let largest = taken().max_by_key(|group| group.span.len());
    let from_targets = largest.is_some_and(|group| group.costs.sweeps(rows.len()).1);
    let part = hierarchy_part(
        &measured,
        request,
        &rows,
        survey.threads,
        graph.forced.map_or(from_targets, |forced| forced.transposes),
    )?;
    survey.groups.retain(|group| !is_taken(group));
    Ok(Some(part))
}

/// The hierarchy for the sources at `rows`, and those rows in the order that it wants.
pub(super) fn hierarchy_part(
    Measured { tree, lengths }: &Measured,
    request: &Request<'_>,
    rows: &[u32],
    threads: usize,
    from_targets: bool,
) -> Result<(Hierarchy, Vec<u32>)> {
    let positions =
        memory::collect(rows.iter().map(|&row| tree.positions[request.sources[row as usize] as usize]))?;
    let mut ordered = order_by(&positions, tree.order())?;
    ordered.iter_mut().for_each(|at| *at = rows[*at as usize]);
    Ok((
        Hierarchy { tree: Arc::clone(tree), lengths: Arc::clone(lengths), shares: threads, from_targets },
        ordered,
    ))
}

fn deal_the_rest(
    graph: &Graph,
    request: &Request<'_>,
    mut survey: Survey<'_>,
    plan: &mut Plan<'_>,
    control: &Control,
) -> Result<()> {
    let [plain, batched] = survey.times(survey.groups.iter());
    let is_forced =
        graph.forced.is_some_and(|forced| forced.method == Choice::Bitset) && request.metric == Metric::Hops;
    let mut dealt = Dealt { plain: std::mem::take(&mut survey.small), ..Dealt::default() };
    if !is_forced && plain <= batched {
        survey
            .groups
            .iter()
            .try_for_each(|group| memory::extend(&mut dealt.plain, &survey.rows[group.span.clone()]))?;
        return plan.add(Ready::Plain(Plain), dealt.plain);
    }
    survey.dealer.always_batches = is_forced;
    let Survey { groups, rows, dealer, .. } = &mut survey;
    let deal =
        || groups.iter().try_for_each(|group| dealer.deal(group, &rows[group.span.clone()], &mut dealt));
    let lay_out = || graph.layout(request.direction, request.keeps_tables, control);
    let (layout, ()) = control.join(graph.work(8), lay_out, deal)?;
    for Batches { rows, batches } in [dealt.wide, dealt.narrow] {
        plan.add(Ready::Bitset(Bitset { layout: Arc::clone(&layout), batches }), rows)?;
    }
    plan.add(Ready::Plain(Plain), dealt.plain)
}
