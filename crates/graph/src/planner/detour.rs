//! Chooses how to find a shortest path within a limit and around barriers.
//!
//! With an index, the path that ignores the barriers comes first, and is often the answer. Otherwise a
//! guided search starts from the end that is nearer to them, and is done when it rejoins that path behind
//! the last. One from the other end joins in if that takes long, since it may be the one that is shut in.

use super::Graph;
use super::guide::{Guide, with_guide};
use super::pairs::{route, search_within};
use super::thresholds::{HEAD_START_PER_PATH_VERTEX, most_guided_steps};
use crate::search::{Guided, OpenArcs, Route, with_slack};
use crate::{Control, Direction, Result, memory};

/// A shortest path along `arcs`, which are those of both directions, unless it is longer than `limit`.
/// Neither end is barred.
pub(crate) fn route_within(
    graph: &Graph,
    arcs: &[OpenArcs<'_>; 2],
    ends: [u32; 2],
    limit: f64,
    control: &Control,
) -> Result<Option<Route>> {
    let (metric, bound) = (arcs[0].metric(), with_slack(limit));
    let mut outcome = Outcome::Unfinished;
    if graph.prepared.as_ref().is_some_and(|index| index.for_pairs(ends[0], metric).is_some()) {
        let Some(direct) = route(graph, ends, metric, control)? else { return Ok(None) };
        outcome = around(graph, arcs, direct, bound, control)?;
    }
    let found = match outcome {
        Outcome::Found(route) => Some(route),
        Outcome::NoPath => None,
        Outcome::Unfinished => search_within(graph, arcs, ends, bound, control)?.0,
    };
    let Some(mut route) = found else { return Ok(None) };
    // A limit is often a distance from `dijkstra`, which adds the same weights in the order of the path.
    if route.distance > limit && route.distance <= bound {
        route.distance = arcs[0].length_of(&route.vertices);
    }
    Ok((route.distance <= limit).then_some(route))
}

enum Outcome {
    Found(Route),
    NoPath,
    Unfinished,
}

/// Mends `direct`, a shortest path that knows nothing of the barriers.
fn around(
    graph: &Graph,
    arcs: &[OpenArcs<'_>; 2],
    direct: Route,
    bound: f64,
    control: &Control,
) -> Result<Outcome> {
    let (path, is_hindered) = (&direct.vertices, |step: &[u32]| arcs[0].hinders(step[0], step[1]));
    let Some(first) = path.windows(2).position(is_hindered) else { return Ok(Outcome::Found(direct)) };
    let last = path.windows(2).rposition(is_hindered).unwrap_or(first);
    let with_side = |side: usize, work: &mut dyn FnMut(&mut Side<'_, '_>) -> Result<Outcome>| {
        let (ends, intact) = ([path[0], path[path.len() - 1]], [&path[last + 1..], &path[..=first]][side]);
        with_guide(graph, &arcs[1 - side], ends[1 - side], direct.distance, control, |guide| {
            graph.with_guided(|search| {
                search.start(&arcs[side], ends[side], intact)?;
                search.expect(&arcs[side], [&path[..=first], &path[last + 1..]][side], |v| guide.expect(v));
                work(&mut Side {
                    both_ways: arcs,
                    side,
                    guide,
                    search,
                    intact,
                    least: direct.distance,
                    bound,
                })
            })
        })
    };
    let nearer = usize::from(first + last + 2 > path.len());
    with_side(nearer, &mut |one| {
        let head_start = one.advance(HEAD_START_PER_PATH_VERTEX * path.len(), control)?;
        if !matches!(head_start, Outcome::Unfinished) {
            return Ok(head_start);
        }
        with_side(1 - nearer, &mut |other| take_turns(one, other, most_guided_steps(graph), control))
    })
}

fn take_turns(
    one: &mut Side<'_, '_>,
    other: &mut Side<'_, '_>,
    most: usize,
    control: &Control,
) -> Result<Outcome> {
    /// The steps of each in a round.
    const TURNS: [usize; 2] = [448, 64];
    for _ in 0..most.div_ceil(TURNS[0] + TURNS[1]) {
        let outcome = match other.advance(TURNS[1], control)? {
            Outcome::Unfinished => one.advance(TURNS[0], control)?,
            outcome => outcome,
        };
        if !matches!(outcome, Outcome::Unfinished) {
            return Ok(outcome);
        }
    }
    Ok(Outcome::Unfinished)
}

/// The search from the source, which is side 0, or from the target.
struct Side<'a, 'g> {
    both_ways: &'a [OpenArcs<'a>; 2],
    side: usize,
    guide: &'a mut Guide<'g>,
    search: &'a mut Guided,
    /// The part of the direct path between the barriers and the other end.
    intact: &'a [u32],
    /// The length of the direct path, and the greatest that is of interest.
    least: f64,
    bound: f64,
}

impl Side<'_, '_> {
    fn advance(&mut self, steps: usize, control: &Control) -> Result<Outcome> {
        control.check()?;
        let arcs = &self.both_ways[self.side];
        for step in 0..steps {
            control.check_at(step)?;
            let Some(u) = self.search.settle().filter(|_| self.least + self.search.excess() <= self.bound)
            else {
                return Ok(Outcome::NoPath);
            };
            if let Some(at) = self.search.goal(u) {
                return self.rejoin(at).map(Outcome::Found);
            }
            self.search.expand(arcs, u, |v| self.guide.bound(v), |_| true)?;
        }
        Ok(Outcome::Unfinished)
    }

    /// The path that has met the intact part at its position `at`.
    fn rejoin(&self, at: usize) -> Result<Route> {
        let (mut vertices, forward) = (self.search.way_back(self.intact[at])?, &self.both_ways[0]);
        if self.both_ways[self.side].direction == Direction::Forward {
            vertices.reverse();
            memory::extend(&mut vertices, &self.intact[at + 1..])?;
        } else {
            memory::reserve(&mut vertices, at)?;
            vertices.splice(..0, self.intact[..at].iter().copied());
        }
        let distance =
            if forward.is_exact { self.least + self.search.excess() } else { forward.length_of(&vertices) };
        Ok(Route { distance, vertices })
    }
}
