//! Lower bounds on the diameter from a few searches. They are often exact on real graphs.
//!
//! The vertex furthest from anywhere tends to be peripheral, so its eccentricity is a good bound.
//! Each gives infinity if the graph is not (strongly) connected. O(n + m) per search.

use super::explorer::Scan;
use crate::{Direction, Result};

/// The eccentricity, against `direction`, of the vertex furthest from `source` along it (Magnien,
/// Latapy and Habib, 2009).
pub(super) fn two_sweep(scan: &mut Scan<'_>, source: u32, direction: Direction) -> Result<f64> {
    let first = scan.run(source, direction)?;
    if first.is_infinite() {
        return Ok(first);
    }
    Ok(scan.run(scan.furthest(), direction.opposite())?.max(first))
}

/// A double sweep that starts forwards and one that starts backwards (Broder et al., 2000).
pub(super) fn two_d_sweep(scan: &mut Scan<'_>, source: u32) -> Result<f64> {
    Ok(two_sweep(scan, source, Direction::Forward)?.max(two_sweep(scan, source, Direction::Backward)?))
}

/// Double sweeps, each from the middle of the path that the last one found, for as long as the bound
/// grows (Crescenzi et al., 2013). Returns the bound and the last middle.
pub(super) fn multi_sweep(scan: &mut Scan<'_>, source: u32) -> Result<(f64, u32)> {
    let mut best = two_sweep(scan, source, Direction::Forward)?;
    while best.is_finite() {
        let bound = two_sweep(scan, scan.middle(), Direction::Forward)?;
        if bound <= best {
            break;
        }
        best = bound;
    }
    Ok((best, scan.middle()))
}
