//! The exact diameter, by pruning the vertices that could be the ends of a longer path.
//!
//! A pair further apart than the best so far needs an origin and a destination that are both still
//! in doubt. So through any pivot p, an origin u is cleared once d(u, p) plus the distance from p to
//! the furthest destination in doubt is no more than the best; and likewise a destination. That joins
//! the bounds of Takes and Kosters with the fringe of iFUB. When scans stop paying, the search goes on
//! from all vertices in doubt that are more than half the best away from the most central pivot.
//!
//! In an undirected graph the origins are the destinations. Sums of distances must be exact.

use fearless_simd::dispatch;

use super::bounds::{best_by, larger, smaller};
use super::explorer::{Explorer, Scan};
use crate::Direction::{self, Backward, Forward};
use crate::planner::{Patience, Rest};
use crate::{Result, memory};

#[derive(Clone, Copy)]
struct End {
    vertex: u32,
    /// No end in doubt on the other side is further from it than this.
    upper: f64,
    /// Its distance from the most central pivot so far.
    from_center: f64,
}

/// The origins or the destinations.
struct Side {
    /// The way that a search from one of its ends goes.
    direction: Direction,
    ends: Vec<End>,
    /// For every vertex, its distance from the furthest of this side's ends that has been scanned.
    remoteness: Vec<f64>,
}

impl Side {
    fn new(explorer: &Explorer<'_>, direction: Direction) -> Result<Self> {
        let end = |vertex| End { vertex, upper: f64::INFINITY, from_center: f64::INFINITY };
        let ends = memory::collect(explorer.graph.vertices().map(end))?;
        Ok(Self { direction, remoteness: memory::zeroed(ends.len())?, ends })
    }

    fn most_promising(&self) -> Option<u32> {
        self.ends
            .iter()
            .reduce(|best, end| if end.upper > best.upper { end } else { best })
            .map(|end| end.vertex)
    }

    /// The ends that are more than `best / 2` away by `distance`.
    fn fringe(&self, best: f64, distance: impl Fn(&End) -> f64) -> impl Iterator<Item = u32> {
        self.ends.iter().filter(move |end| 2.0 * distance(end) > best).map(|end| end.vertex)
    }
}

/// Prunes through one pivot. `toward[i]` holds its distance from each end of `sides[i]`.
fn prune(sides: &mut [Side], toward: &[&Scan<'_>], best: f64) {
    for this in 0..sides.len() {
        let other = sides.len() - 1 - this;
        let onward =
            sides[other].ends.iter().fold(0.0, |far, end| larger(far, toward[other].distance(end.vertex)));
        sides[this].ends.retain_mut(|end| {
            end.upper = smaller(end.upper, toward[this].distance(end.vertex) + onward);
            end.upper > best
        });
    }
    let pairs = sides.iter().zip(toward);
    let through_pivot = pairs.map(|(side, scan)| side.fringe(best, |end| scan.distance(end.vertex)).count());
    if through_pivot.sum::<usize>() <= fringe_size(sides, best) {
        for (side, scan) in sides.iter_mut().zip(toward) {
            side.ends.iter_mut().for_each(|end| end.from_center = scan.distance(end.vertex));
        }
    }
}

fn fringe_size(sides: &[Side], best: f64) -> usize {
    sides.iter().map(|side| side.fringe(best, |end| end.from_center).count()).sum()
}

pub(super) fn diameter(explorer: &Explorer<'_>, source: u32) -> Result<f64> {
    let (graph, directed) = (explorer.graph, explorer.graph.is_directed());
    let mut scans = [explorer.new_scan()?, explorer.new_scan()?];
    if directed {
        explorer.scan_pair(&mut scans, [(source, Forward), (source, Backward)])?;
    } else if scans[0].run(source, Forward)?.is_finite() {
        let furthest = scans[0].furthest();
        scans[1].run(furthest, Forward)?;
    }
    let directions: &[Direction] = if directed { &[Forward, Backward] } else { &[Forward] };
    let mut sides = directions.iter().map(|&way| Side::new(explorer, way)).collect::<Result<Vec<_>>>()?;
    let (mut patience, mut best, mut radius) = (Patience::default(), 0.0, f64::INFINITY);
    for round in 0u64.. {
        for (i, scan) in scans.iter().enumerate() {
            (best, radius) = (larger(best, scan.eccentricity()), smaller(radius, scan.eccentricity()));
            if best.is_infinite() {
                return Ok(best);
            }
            let side = &mut sides[if directed { i } else { 0 }];
            dispatch!(explorer.control.simd(), _ => scan.each(side.remoteness.iter_mut(), |far, d| *far = larger(*far, d)));
            if let Ok(at) = side.ends.binary_search_by_key(&scan.source(), |end| end.vertex) {
                side.ends.remove(at);
            }
        }
        let [first, second] = &scans;
        if !directed {
            prune(&mut sides, &[first], best);
            prune(&mut sides, &[second], best);
        } else if first.source() == second.source() {
            prune(&mut sides, &[second, first], best);
        }
        // A pivot is spent: its remoteness says nothing of the pivots that are left.
        let spent = if directed && round % 2 == 1 { &scans[..0] } else { &scans[..] };
        spent.iter().for_each(|scan| sides[0].remoteness[scan.source() as usize] = f64::INFINITY);

        let count = sides.iter().map(|side| side.ends.len()).fold(fringe_size(&sides, best), usize::min);
        let vertices = || memory::collect(sides[0].ends.iter().map(|end| end.vertex).take(count));
        if count == 0 || !explorer.goes_on(&mut patience, Rest { count, vertices, radius })? {
            break;
        }
        let (origins, destinations) = (&sides[0], &sides[sides.len() - 1]);
        let centrality = |v: u32| -(origins.remoteness[v as usize] + destinations.remoteness[v as usize]);
        let central = || best_by(explorer, graph.vertices(), centrality).unwrap_or(source);
        let outer = |side: &Side| side.most_promising().unwrap_or(source);
        let starts = match directed {
            false => [(central(), Forward), (outer(origins), Forward)],
            true if round % 2 == 0 => [(outer(origins), Forward), (outer(destinations), Backward)],
            true => [Forward, Backward].map(|direction| (central(), direction)),
        };
        explorer.scan_pair(&mut scans, starts)?;
    }
    drop(scans);
    finish(explorer, &sides, best)
}

/// Searches from the fringes of all sides, or from all of one side if that is fewer.
fn finish(explorer: &Explorer<'_>, sides: &[Side], mut best: f64) -> Result<f64> {
    let whole = sides
        .iter()
        .min_by_key(|side| side.ends.len())
        .filter(|side| side.ends.len() < fringe_size(sides, best));
    for side in whole.map_or(sides, std::slice::from_ref) {
        let distance = |end: &End| if whole.is_some() { f64::INFINITY } else { end.from_center };
        let sources = memory::gather(side.fringe(best, distance))?;
        best = explorer.eccentricities(&sources, side.direction)?.into_iter().fold(best, larger);
    }
    Ok(best)
}
