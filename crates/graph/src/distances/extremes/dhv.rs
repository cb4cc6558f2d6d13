//! Radius, diameter and eccentricities through certificates (Dragan, Habib and Viennot, 2018).
//!
//! To find the least eccentricity in some set, scan from its vertex of lowest lower bound. If that
//! bound was not tight, a scan from the furthest vertex, its antipode, makes it so and raises the
//! bounds around it. Real graphs have few antipodes, so few tries fail.
//!
//! Needs an undirected graph. O(nm) at worst.

use super::bounds::{Bounds, Extreme};
use super::explorer::{Explorer, Scan};
use crate::{Direction, Result, memory};

struct Certifier<'a, 'g> {
    explorer: &'a Explorer<'g>,
    bounds: Bounds,
    scan: Scan<'g>,
}

impl<'a, 'g> Certifier<'a, 'g> {
    fn new(explorer: &'a Explorer<'g>) -> Result<Self> {
        Ok(Self { explorer, bounds: Bounds::new(explorer)?, scan: explorer.new_scan()? })
    }

    fn scan_from(&mut self, v: u32) -> Result<f64> {
        let eccentricity = self.scan.run(v, Direction::Forward)?;
        self.bounds.absorb(self.explorer, &self.scan);
        Ok(eccentricity)
    }

    /// Scans from `v`, and from its antipode unless its lower bound was tight. Says whether it was.
    fn try_vertex(&mut self, v: u32) -> Result<bool> {
        let promised = self.bounds.lower[v as usize];
        let tight = self.scan_from(v)? <= promised * (1.0 + self.explorer.tolerance);
        if !tight {
            self.scan_from(self.scan.furthest())?;
        }
        Ok(tight)
    }
}

pub(super) fn radius(explorer: &Explorer<'_>) -> Result<f64> {
    let mut certifier = Certifier::new(explorer)?;
    loop {
        let (bounds, best) = (&certifier.bounds, certifier.bounds.least());
        let hopeful =
            explorer.graph.vertices().filter(|&v| bounds.lower[v as usize] < best && bounds.is_open(v));
        let Some(v) = bounds.lowest(explorer, hopeful) else {
            return certifier.bounds.settle(explorer, Extreme::Least);
        };
        certifier.try_vertex(v)?;
    }
}

pub(super) fn eccentricities(explorer: &Explorer<'_>, vertices: &[u32]) -> Result<Bounds> {
    let mut certifier = Certifier::new(explorer)?;
    let mut open = certifier.bounds.open_among(vertices)?;
    while let Some(v) = certifier.bounds.lowest(explorer, open.iter().copied()) {
        certifier.try_vertex(v)?;
        open.retain(|&v| certifier.bounds.is_open(v));
    }
    Ok(certifier.bounds)
}

/// Scans from the vertex u of highest upper bound, and then from the most central x that certifies
/// it, which is one with d(u, x) + e(x) = e(u). That lowers the upper bounds of many others.
pub(super) fn diameter(explorer: &Explorer<'_>, source: u32) -> Result<f64> {
    let mut certifier = Certifier::new(explorer)?;
    let mut room = memory::zeroed::<f64>(explorer.graph.order())?;
    let mut next = Some(source).filter(|&v| certifier.bounds.is_open(v));
    while let Some(u) = next {
        let eccentricity = certifier.scan_from(u)?;
        certifier.scan.each(room.iter_mut(), |room, distance| *room = eccentricity - distance);
        loop {
            let bounds = &certifier.bounds;
            let may_certify = |&x: &u32| bounds.lower[x as usize] <= room[x as usize];
            let x = bounds.lowest(explorer, explorer.graph.vertices().filter(may_certify));
            let Some(x) = x.filter(|&x| bounds.is_open(x)) else { break };
            if certifier.try_vertex(x)? {
                break;
            }
        }
        let (bounds, best) = (&certifier.bounds, certifier.bounds.greatest());
        next = bounds.highest(
            explorer,
            explorer.graph.vertices().filter(|&v| bounds.upper[v as usize] > best && bounds.is_open(v)),
        );
    }
    certifier.bounds.settle(explorer, Extreme::Greatest)
}
