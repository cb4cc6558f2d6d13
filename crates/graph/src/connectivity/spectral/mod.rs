//! An interval that is sure to hold the spectral radius ρ of the adjacency matrix A.
//!
//! For any x ≥ 0, ρ is at least the least (Ax)ᵢ / xᵢ over the entries that are not 0, and if none is, at most
//! the greatest (Collatz and Wielandt). So the enclosure holds however x was reached, and only the rounding
//! of one product has to be allowed for. Power iteration finds an x where that is quick. Elsewhere Lanczos's
//! method proposes one for each bound, in about the square root of as many steps.
//!
//! Needs a (strongly) connected graph. O(n + m) per iteration; up to 72 bytes per vertex.

mod lanczos;
mod power;
mod tridiagonal;

use lanczos::{Lanczos, Outcome};
use power::{Iteration, Rounding, Span};

use super::{is_strongly_connected, not_connected};
use crate::{Control, Error, ErrorKind, Result, ShortDigraph, memory, refuse};

/// The rounding allowed for on both sides comes to two thirds of this.
const FINEST_PRECISION: f64 = 1e-15;
/// The default limit allows each method about this many arc visits: a minute or two.
const DEFAULT_WORK: u64 = 1 << 36;
/// The vertices that a thread takes at a time.
const GROUP: usize = 1 << 12;
/// Power iteration is slow if so many steps do not narrow the enclosure this many times.
const PACE: (u64, f64) = (4, 6.0);
/// On a digraph Lanczos's method may never converge, so after this many steps the power iteration goes on beside it.
/// Road networks need 100 to 200.
const HEAD_START: usize = 200;
/// The most steps of power iteration that even out the rounding errors in a proposal.
const SMOOTHING_STEPS: usize = 16;

struct Enclosure<'a> {
    graph: &'a ShortDigraph,
    precision: f64,
    rounding: Rounding,
    lower: f64,
    upper: f64,
    control: &'a Control,
}

impl Enclosure<'_> {
    fn width(&self) -> f64 {
        self.upper - self.lower
    }

    fn is_narrow(&self) -> bool {
        self.width() <= self.precision * self.upper
    }

    /// Takes one step, and returns the bounds that the vector before it gives.
    fn bounds_from(&self, iteration: &mut Iteration<'_>) -> Result<Span> {
        let shift = (self.lower * self.upper).sqrt() / 4.0;
        let ratios = iteration.step(shift, 1.0 / (self.upper + shift), self.control)?;
        Ok(self.rounding.widen(ratios))
    }

    /// Narrows it as far as a vector for each bound proves. They may be anything.
    fn try_proposals(&mut self, [mut for_lower, for_upper]: [Vec<f64>; 2]) -> Result<()> {
        // Within this range nothing overflows or underflows while they are smoothed.
        let is_usable = |entry: &f64| (1e-30..1e30).contains(entry);
        for_lower.iter_mut().filter(|entry| !is_usable(entry)).for_each(|entry| *entry = 0.0);
        if !for_lower.iter().any(is_usable) || !for_upper.iter().all(is_usable) {
            return Ok(());
        }
        let mut below = Iteration::new(self.graph, for_lower, self.rounding)?;
        let mut above = Iteration::new(self.graph, for_upper, self.rounding)?;
        for _ in 0..SMOOTHING_STEPS {
            self.lower = self.lower.max(self.bounds_from(&mut below)?.0);
            self.upper = self.upper.min(self.bounds_from(&mut above)?.1);
            if self.is_narrow() {
                break;
            }
        }
        Ok(())
    }

    /// Takes a step of Lanczos's method, and says whether another could help.
    fn go_on_with(&mut self, lanczos: &mut Lanczos<'_>) -> Result<bool> {
        match lanczos.step(self.upper, self.precision)? {
            Outcome::Unfinished => Ok(true),
            Outcome::GaveUp => Ok(false),
            Outcome::Proposed(vectors) => self.try_proposals(vectors).map(|()| false),
        }
    }

    /// Gives each method up to `limit` steps.
    fn narrow(&mut self, limit: u64) -> Result<()> {
        let Self { graph, control, .. } = *self;
        let mut iteration = Iteration::new(graph, memory::filled(graph.order(), 1.0)?, self.rounding)?;
        let (mut lanczos, mut is_tried, mut earlier_width) = (None::<Lanczos<'_>>, false, self.width());
        let mut done = 0;
        control.plan(limit as usize);
        while !self.is_narrow() {
            if let Some(running) = &mut lanczos {
                let is_trusted = !graph.is_directed() || running.steps() < HEAD_START;
                lanczos = if self.go_on_with(running)? { lanczos } else { None };
                if lanczos.is_none() || is_trusted {
                    continue;
                }
            }
            if done == limit {
                break;
            }
            let Span(lower, upper) = self.bounds_from(&mut iteration)?;
            iteration.keep_in_range()?;
            (self.lower, self.upper) = (self.lower.max(lower), self.upper.min(upper));
            done += 1;
            control.advance(1);
            if !is_tried && done % PACE.0 == 0 {
                is_tried = self.width() * PACE.1 > std::mem::replace(&mut earlier_width, self.width());
                if is_tried && !self.is_narrow() && Lanczos::fits(graph) {
                    lanczos = Some(Lanczos::new(graph, limit, control)?);
                }
            }
        }
        Ok(())
    }
}

/// `(lower, upper)` with lower ≤ ρ ≤ upper and upper - lower ≤ `precision` · upper. Parallel edges
/// count, a loop counts 1, and weights are ignored.
pub fn spectral_radius(
    graph: &ShortDigraph,
    precision: f64,
    max_iterations: Option<u64>,
    control: &Control,
) -> Result<(f64, f64)> {
    if !(FINEST_PRECISION..=1.0).contains(&precision) {
        refuse!(InvalidArgument, "precision is {precision:?}; it must be from {FINEST_PRECISION:e} to 1");
    }
    graph.require_non_empty("the spectral radius")?;
    if !is_strongly_connected(graph, control)? {
        return Err(not_connected(graph, "the spectral radius"));
    }
    // The ratios for x = 1 are the degrees, which are exact.
    let degrees = graph.vertices().map(|v| graph.forward().degree(v) as f64);
    let Span(lower, upper) = degrees.fold(Span::EMPTY, |span, degree| span.join(Span(degree, degree)));
    let rounding = Rounding::new(upper, precision);
    let mut enclosure = Enclosure { graph, precision, rounding, lower, upper, control };
    let limit = max_iterations.unwrap_or((DEFAULT_WORK / graph.work(1)).clamp(1000, 10_000_000));
    enclosure.narrow(limit)?;
    let Enclosure { lower, upper, .. } = enclosure;
    if enclosure.is_narrow() {
        return Ok((lower, upper));
    }
    let message = format!(
        "after {limit} iterations the spectral radius is known to lie from {lower} to {upper}; \
         raise `maxIterations` or ask for less `precision`"
    );
    Err(Error { interval: Some((lower, upper)), ..ErrorKind::NoConvergence.because(message) })
}
