//! Exact diameter by iterative fringe upper bounds: iFUB (Crescenzi et al., 2013) and its directed
//! form DiFUB (Crescenzi et al., 2012).
//!
//! Two vertices within `i` of a root are within `2i` of each other. So we take eccentricities from
//! the furthest vertices inwards, and stop once one reaches `2i`. In a digraph, the vertices far
//! from the root are searched backwards, and those far to it forwards. O(nm) at worst.

use super::double_sweep::{multi_sweep, two_d_sweep};
use super::explorer::{Explorer, Scan};
use crate::{Direction, Result};

/// iFUB, rooted at the middle vertex of a multi-sweep from `source`.
pub(super) fn ifub(explorer: &Explorer<'_>, source: u32) -> Result<f64> {
    let mut scan = explorer.new_scan()?;
    let (bound, middle) = multi_sweep(&mut scan, source)?;
    if bound.is_infinite() {
        return Ok(bound);
    }
    let bound = scan.run(middle, Direction::Forward)?.max(bound);
    close_in(explorer, &[scan], bound)
}

/// DiFUB, rooted at `source`, with the bound of a 2Dsweep to start from.
pub(super) fn difub(explorer: &Explorer<'_>, source: u32) -> Result<f64> {
    let mut scans = [explorer.new_scan()?, explorer.new_scan()?];
    let bound = two_d_sweep(&mut scans[0], source)?;
    if bound.is_infinite() {
        return Ok(bound);
    }
    explorer.scan_pair(&mut scans, [(source, Direction::Forward), (source, Direction::Backward)])?;
    close_in(explorer, &scans, bound)
}

/// Takes the fringes of the root's scans in ever larger groups, since the bound is soon final.
fn close_in(explorer: &Explorer<'_>, scans: &[Scan<'_>], mut best: f64) -> Result<f64> {
    let mut inner: Vec<&[u32]> = scans.iter().map(|scan| scan.visited()).collect();
    let mut group = 2usize;
    loop {
        let mut searched = false;
        for (scan, inner) in scans.iter().zip(&mut inner) {
            let safe = inner.partition_point(|&v| 2.0 * scan.distance(v) <= best);
            let fringe;
            (*inner, fringe) = inner.split_at(safe.max(inner.len().saturating_sub(group)));
            let direction =
                if explorer.graph.is_directed() { scan.direction.opposite() } else { Direction::Forward };
            best = explorer.eccentricities(fringe, direction)?.into_iter().fold(best, f64::max);
            searched |= !fringe.is_empty();
        }
        if !searched {
            return Ok(best);
        }
        group = group.saturating_mul(4);
    }
}
