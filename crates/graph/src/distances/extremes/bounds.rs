//! Bounds on every eccentricity, from the triangle inequality (Takes and Kosters, 2013).
//!
//! For any p, the eccentricity e(v) is at least d(v, p) and e(p) - d(p, v), and at most d(v, p) + e(p).
//! Where sums of weights are rounded, bounds count as having met once they are within the tolerance.
//!
//! 16 bytes per vertex.

use fearless_simd::dispatch;

use super::explorer::{Explorer, Scan};
use crate::connectivity::roots;
use crate::{Direction, Result, memory};

pub(super) struct Bounds {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    tolerance: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Extreme {
    Least,
    Greatest,
}

impl Bounds {
    /// What is known before any scan: all but the roots have infinite eccentricity.
    pub fn new(explorer: &Explorer<'_>) -> Result<Self> {
        let open = explorer.graph.without_closed(explorer.metric, explorer.control)?;
        let roots = roots(open.as_ref().unwrap_or(explorer.graph), explorer.control)?;
        let lower = memory::collect(roots.iter().map(|&is_root| if is_root { 0.0 } else { f64::INFINITY }))?;
        Ok(Self { lower, upper: memory::filled(roots.len(), f64::INFINITY)?, tolerance: explorer.tolerance })
    }

    /// The bounds of `eccentricities`, which are known for every vertex.
    pub fn known(explorer: &Explorer<'_>, eccentricities: Vec<f64>) -> Result<Self> {
        let lower = memory::collect(eccentricities.iter().copied())?;
        Ok(Self { lower, upper: eccentricities, tolerance: explorer.tolerance })
    }

    /// How far from `value`, the best so far, a vertex can seem to be and yet be the `extreme`.
    pub fn near(&self, extreme: Extreme, value: f64) -> f64 {
        match extreme {
            Extreme::Least => value * (1.0 + 2.0 * self.tolerance),
            Extreme::Greatest => value * (1.0 - 2.0 * self.tolerance),
        }
    }

    /// The radius or the diameter, once the bounds have found it.
    ///
    /// Where sums are rounded, the few vertices that might have it are given the value of their own
    /// search, so that all functions agree on it to the last bit. If they are many, they tie.
    pub fn settle(&mut self, explorer: &Explorer<'_>, extreme: Extreme) -> Result<f64> {
        const MOST_SEARCHED: usize = 64;
        let value = |bounds: &Self| {
            if matches!(extreme, Extreme::Least) { bounds.least() } else { bounds.greatest() }
        };
        let best = value(self);
        if explorer.is_exact() || best.is_infinite() {
            return Ok(best);
        }
        let near = self.near(extreme, best);
        let rivals = memory::gather(explorer.graph.vertices().filter(|&v| match extreme {
            Extreme::Least => self.lower[v as usize] <= near,
            Extreme::Greatest => self.upper[v as usize] >= near,
        }))?;
        let mut scan = explorer.new_scan()?;
        for &v in &rivals {
            self.set(v, if rivals.len() <= MOST_SEARCHED { scan.run(v, Direction::Forward)? } else { best });
        }
        Ok(value(self))
    }

    /// Whether the eccentricity of `v` is still unknown.
    #[inline(always)]
    pub fn is_open(&self, v: u32) -> bool {
        self.lower[v as usize] * (1.0 + self.tolerance) < self.upper[v as usize]
    }

    pub fn set(&mut self, v: u32, eccentricity: f64) {
        (self.lower[v as usize], self.upper[v as usize]) = (eccentricity, eccentricity);
    }

    /// The greatest lower bound, which the diameter is not below.
    pub fn greatest(&self) -> f64 {
        extreme(&self.lower, 0.0, larger)
    }

    /// The least upper bound, which the radius is not above.
    pub fn least(&self) -> f64 {
        extreme(&self.upper, f64::INFINITY, smaller)
    }

    /// Takes in all that a scan shows. A forward one must be from a root.
    pub fn absorb(&mut self, explorer: &Explorer<'_>, scan: &Scan<'_>) {
        // A difference can be far smaller than its terms, so it is lowered by all that they could be off.
        let (down, up) = (1.0 - explorer.slack, 1.0 + explorer.slack);
        let both = !explorer.graph.is_directed();
        dispatch!(explorer.control.simd(), _ => {
            if both || scan.direction == Direction::Forward {
                let eccentricity = scan.eccentricity();
                self.set(scan.source(), eccentricity);
                scan.each(self.lower.iter_mut(), |lower, d| *lower = larger(*lower, eccentricity * down - d * up));
            }
            if both || scan.direction == Direction::Backward {
                let onward = self.upper[scan.source() as usize];
                scan.each(self.lower.iter_mut().zip(&mut self.upper), |(lower, upper), d| {
                    (*lower, *upper) = (larger(*lower, d), smaller(*upper, d + onward));
                });
            }
        });
    }

    /// The one of `among` with the lowest lower bound; in a tie, that of the highest degree.
    pub fn lowest(&self, explorer: &Explorer<'_>, among: impl Iterator<Item = u32>) -> Option<u32> {
        best_by(explorer, among, |v| -self.lower[v as usize])
    }

    /// The one of `among` with the highest upper bound; in a tie, that of the highest degree.
    pub fn highest(&self, explorer: &Explorer<'_>, among: impl Iterator<Item = u32>) -> Option<u32> {
        best_by(explorer, among, |v| self.upper[v as usize])
    }

    /// The open ones of `vertices`, without repeats.
    pub fn open_among(&self, vertices: &[u32]) -> Result<Vec<u32>> {
        let mut open = memory::gather(vertices.iter().copied().filter(|&v| self.is_open(v)))?;
        open.sort_unstable();
        open.dedup();
        Ok(open)
    }
}

/// `f64::max` without its care for NaN, which keeps loops from being vectorised.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline(always)]
pub(super) fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

fn extreme(values: &[f64], start: f64, pick: impl Fn(f64, f64) -> f64) -> f64 {
    let (groups, rest) = values.as_chunks::<8>();
    let lanes =
        groups.iter().fold([start; 8], |lanes, group| std::array::from_fn(|i| pick(lanes[i], group[i])));
    lanes.iter().chain(rest).copied().fold(start, pick)
}

/// The vertex with the highest `score`; in a tie, that of the highest degree.
#[inline(always)]
pub(super) fn best_by(
    explorer: &Explorer<'_>,
    mut among: impl Iterator<Item = u32>,
    score: impl Fn(u32) -> f64,
) -> Option<u32> {
    let rate = |v: u32| (v, score(v), explorer.graph.forward().degree(v));
    let first = rate(among.next()?);
    let better = |best: (u32, f64, usize), v: u32| {
        let wins = score(v) >= best.1 && (score(v) > best.1 || rate(v).2 > best.2);
        if wins { rate(v) } else { best }
    };
    Some(among.fold(first, better).0)
}

/// Scans by turns from the open vertex with the highest upper bound and from that with the lowest
/// lower bound, until all of `vertices` are known. The graph is undirected.
pub(super) fn takes_kosters(explorer: &Explorer<'_>, vertices: &[u32]) -> Result<Bounds> {
    let (mut bounds, mut scan) = (Bounds::new(explorer)?, explorer.new_scan()?);
    let mut open = bounds.open_among(vertices)?;
    for turn in 0u64.. {
        let among = open.iter().copied();
        let next =
            if turn % 2 == 0 { bounds.highest(explorer, among) } else { bounds.lowest(explorer, among) };
        let Some(next) = next else { break };
        scan.run(next, Direction::Forward)?;
        bounds.absorb(explorer, &scan);
        open.retain(|&v| bounds.is_open(v));
    }
    Ok(bounds)
}
