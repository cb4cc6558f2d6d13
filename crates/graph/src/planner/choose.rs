//! Gives each source of a request to a method.
//!
//! The hierarchy comes first, since its cost shows only as it is built: it is tried with the time that
//! it would save as its budget. What it does not take goes to bit sets or lanes, if they pay for their layout,
//! and the rest to plain searches.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::batches::{Batches, Dealer, Dealt};
use super::index::{Builder, Measured};
use super::plan::{Plan, Ready};
use super::survey::{Group, Survey, batch_len};
use super::thresholds::{
    SOURCES_WORTH_PRUNING, WORTH_A_SURVEY, WORTH_A_TOUR, has_small_reports, most_bare_sources,
    suits_bare_sets, sweep_lanes,
};
use super::{Choice, Graph, Request, probe};
use crate::connectivity::Tour;
use crate::methods::bitset::Bitset;
use crate::methods::hierarchy::Hierarchy;
use crate::methods::lanes::Lanes;
use crate::methods::{Plain, order_by};
use crate::{Control, Metric, Result, memory};

/// The share of the graph that a search covers; `None` if `request` should simply get plain searches.
pub(super) fn reach_if_planned(
    graph: &Graph,
    request: &Request<'_>,
    control: &Control,
) -> Result<Option<f64>> {
    if let Some(forced) = graph.forced {
        return Ok((forced.method != Choice::Plain && !request.sources.is_empty()).then_some(1.0));
    }
    if graph.is_indexed_for(request) {
        return Ok(Some(1.0));
    }
    let has_tour = graph.is_prepared() || (graph.tour.get().is_some() && request.is_exact(graph));
    probe::reach_if_large(graph, request, if has_tour { WORTH_A_SURVEY } else { WORTH_A_TOUR }, control)
}

pub(super) fn choose<'a>(graph: &'a Graph, request: &Request<'a>, control: &'a Control) -> Result<Plan<'a>> {
    let mut plan = Plan::new(graph, request, control);
    let Some(reach) = reach_if_planned(graph, request, control)? else {
        plan.add(Ready::Plain(Plain), memory::collect(0..request.sources.len() as u32)?)?;
        return Ok(plan);
    };
    let tour = &graph.tour(control)?;
    let mut survey = Survey::new(graph, tour, request, reach, control)?;
    deal_to_hierarchy(graph, tour, request, &mut survey, &mut plan, control)?;
    deal_to_bare_sets(graph, tour, request, &mut survey, &mut plan, control)?;
    deal_the_rest(graph, request, survey, &mut plan, control)?;
    Ok(plan)
}

/// Takes the groups that get a hierarchy out of `survey`.
fn deal_to_hierarchy(
    graph: &Graph,
    tour: &Tour,
    request: &Request<'_>,
    survey: &mut Survey<'_>,
    plan: &mut Plan<'_>,
    control: &Control,
) -> Result<()> {
    let (builder, threads) = (Builder::new(graph, tour, request), survey.threads as f64);
    let [plain, batched] = survey.times();
    let wanted = memory::gather(survey.groups.iter().filter_map(|group| {
        let share_of_layout = survey.layout * group.plain / plain;
        let otherwise = if plain <= batched { group.plain } else { group.batched + share_of_layout };
        let saved = (otherwise - group.costs.sweeps(group.span.len()).0) / threads * request.repeats;
        builder.want(group.number, group.costs, saved)
    }))?;
    let Some((measured, served)) = builder.build(&wanted, control)? else { return Ok(()) };
    let taken =
        memory::gather(survey.groups.extract_if(.., |group| served.binary_search(&group.number).is_ok()))?;
    let rows = survey.rows_of(&taken)?;
    let largest = taken.iter().max_by_key(|group| group.span.len());
    let from_targets = graph
        .forced
        .map_or(largest.is_some_and(|group| group.costs.sweeps(rows.len()).1), |forced| forced.transposes);
    let (hierarchy, rows) = hierarchy_part(&measured, request, &rows, survey.threads, from_targets)?;
    plan.add(Ready::Hierarchy(hierarchy), rows)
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
        Hierarchy {
            tree: Arc::clone(tree),
            lengths: Arc::clone(lengths),
            lanes: sweep_lanes(request.output, rows.len()),
            shares: threads,
            from_targets,
        },
        ordered,
    ))
}

/// Takes the groups that get bit sets without a layout out of `survey`.
fn deal_to_bare_sets(
    graph: &Graph,
    tour: &Tour,
    request: &Request<'_>,
    survey: &mut Survey<'_>,
    plan: &mut Plan<'_>,
    control: &Control,
) -> Result<()> {
    // Calls that keep coming are the only sign that a layout would pay for them.
    let is_layout_premature = !graph.has_layout(request.direction, Metric::Hops)
        && graph.bare_sources.load(Relaxed).saturating_add(request.expected_sources())
            <= most_bare_sources(graph);
    let is_taken = |group: &mut Group<'_>| match graph.forced {
        _ if request.metric != Metric::Hops => false,
        Some(forced) => forced.method == Choice::BareBitset,
        None => is_layout_premature && suits_bare_sets(graph, tour, group.component),
    };
    let taken = memory::gather(survey.groups.extract_if(.., is_taken))?;
    if taken.is_empty() {
        return Ok(());
    }
    let shares_out = !has_small_reports(graph, request);
    let len = batch_len(graph, tour, request, if shares_out { survey.threads } else { 1 });
    let (mut dealer, mut dealt) = (Dealer::new(graph, tour, request.sources, len, control), Dealt::default());
    dealer.always_batches = graph.forced.is_some();
    taken.iter().try_for_each(|group| dealer.deal(group, &survey.rows[group.span.clone()], &mut dealt))?;
    graph.bare_sources.fetch_add(dealt.count() - dealt.plain.len(), Relaxed);
    for Batches { rows, batches } in [dealt.wide, dealt.narrow] {
        plan.add(Ready::Bitset(Bitset { layout: None, shares_out, batches }), rows)?;
    }
    memory::extend(&mut survey.plain, &dealt.plain)
}

fn deal_the_rest(
    graph: &Graph,
    request: &Request<'_>,
    mut survey: Survey<'_>,
    plan: &mut Plan<'_>,
    control: &Control,
) -> Result<()> {
    let [plain, batched] = survey.times();
    let batching = if request.metric == Metric::Hops { Choice::Bitset } else { Choice::Lanes };
    let is_forced = graph.forced.is_some_and(|forced| forced.method == batching);
    let mut dealt = Dealt { plain: std::mem::take(&mut survey.plain), ..Dealt::default() };
    let gains = |group: &Group<'_>| is_forced || (batched < plain && group.batched < group.plain);
    for group in survey.groups.extract_if(.., |group| !gains(group)) {
        memory::extend(&mut dealt.plain, &survey.rows[group.span])?;
    }
    if survey.groups.is_empty() {
        return plan.add(Ready::Plain(Plain), dealt.plain);
    }
    if batching == Choice::Lanes {
        let rows = survey.rows_of(&survey.groups)?;
        let prunes = graph
            .forced
            .map_or(rows.len() as f64 * request.repeats >= SOURCES_WORTH_PRUNING, |forced| forced.reduces);
        let network = graph.network(request.direction, prunes, request.keeps_tables, control)?;
        plan.add(Ready::Lanes(Lanes { network }), rows)?;
        return plan.add(Ready::Plain(Plain), dealt.plain);
    }
    survey.dealer.always_batches = is_forced;
    let Survey { groups, rows, dealer, .. } = &mut survey;
    let deal =
        || groups.iter().try_for_each(|group| dealer.deal(group, &rows[group.span.clone()], &mut dealt));
    let lay_out = || graph.layout(request.direction, request.keeps_tables, control);
    let (layout, ()) = control.join(graph.work(8), lay_out, deal)?;
    for Batches { rows, batches } in [dealt.wide, dealt.narrow] {
        plan.add(
            Ready::Bitset(Bitset { layout: Some(Arc::clone(&layout)), shares_out: true, batches }),
            rows,
        )?;
    }
    plan.add(Ready::Plain(Plain), dealt.plain)
}
