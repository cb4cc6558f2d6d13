//! Narrows the bounds until a question about eccentricities is answered.
//!
//! Scans come in pairs, on two threads. They go on for as long as they save more than they cost;
//! the vertices then still in doubt are searched from all at once. So a graph on which bounds prune
//! nothing, such as a cycle or a hypercube, takes little longer than with the standard algorithm.

use std::collections::HashSet;

use super::bounds::{Bounds, Extreme};
use super::explorer::Explorer;
use crate::Direction::{Backward, Forward};
use crate::planner::{Patience, Rest};
use crate::{Result, memory};

/// What the bounds must settle.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Values(&'a [u32]),
    Radius,
    Center,
    Periphery,
}

/// Bounds that are tight wherever `goal` depends on them.
pub(super) fn narrow(explorer: &Explorer<'_>, goal: Goal<'_>) -> Result<Bounds> {
    let graph = explorer.graph;
    let mut bounds = Bounds::new(explorer)?;
    let mut doubtful = match goal {
        Goal::Values(vertices) => bounds.open_among(vertices)?,
        _ => memory::collect(graph.vertices())?,
    };
    let mut scans = [explorer.new_scan()?, explorer.new_scan()?];
    let (mut patience, mut antipode, mut scanned) = (Patience::default(), None, HashSet::new());
    for round in 0u64.. {
        let (least, greatest) = (bounds.least(), bounds.greatest());
        let (near_least, near_greatest) =
            (bounds.near(Extreme::Least, least), bounds.near(Extreme::Greatest, greatest));
        doubtful.retain(|&v| {
            let (lower, upper) = (bounds.lower[v as usize], bounds.upper[v as usize]);
            bounds.is_open(v)
                && match goal {
                    Goal::Values(_) => true,
                    Goal::Radius => lower < least,
                    Goal::Center => lower <= near_least,
                    Goal::Periphery => upper >= near_greatest && greatest.is_finite(),
                }
        });
        let rest = Rest {
            count: doubtful.len(),
            vertices: || memory::collect(doubtful.iter().copied()),
            radius: least,
        };
        if doubtful.len() <= 2 || (round > 0 && !explorer.goes_on(&mut patience, rest)?) {
            break;
        }
        let among = || doubtful.iter().copied();
        // The upper bounds of peripheral vertices fall with scans from the center, in doubt or not.
        let central = match goal {
            Goal::Periphery => bounds.lowest(explorer, graph.vertices().filter(|&v| bounds.is_open(v))),
            _ => bounds.lowest(explorer, among()),
        };
        let outer = bounds.highest(explorer, among().filter(|&v| Some(v) != central));
        let (central, outer) = central.zip(outer).expect("several vertices are in doubt");
        let starts = match goal {
            Goal::Radius | Goal::Center => [(central, Forward), (antipode.unwrap_or(outer), Backward)],
            // Bounds can meet at the far end of a tree without a scan, but the lower ones all round need that scan.
            Goal::Values(_) if !graph.is_directed() => {
                let fresh = antipode.filter(|v| !scanned.contains(v) && *v != central);
                [(central, Forward), (fresh.unwrap_or(outer), Forward)]
            }
            _ if !graph.is_directed() => [(central, Forward), (outer, Forward)],
            _ if round % 2 == 0 => [(central, Forward), (central, Backward)],
            _ => [(outer, Forward), (outer, Backward)],
        };
        explorer.scan_pair(&mut scans, starts)?;
        scanned.extend(starts.map(|start| start.0));
        scans.iter().for_each(|scan| bounds.absorb(explorer, scan));
        antipode = Some(scans[0].furthest()).filter(|&v| v != starts[1].0);
    }
    drop(scans);
    let found = explorer.eccentricities(&doubtful, Forward)?;
    doubtful.iter().zip(found).for_each(|(&v, eccentricity)| bounds.set(v, eccentricity));
    Ok(bounds)
}
