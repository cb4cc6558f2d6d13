//! Sums of 1 / d over numbers of hops, which come out the same in any order.
//!
//! Each term is rounded to two parts, high and low, whose units are so coarse that doubles add up a
//! term for every vertex without rounding. At a million vertices a term is within 2⁻⁶⁴ of its value.

use crate::distances::Histogram;
use crate::methods::Distance;
use crate::{Result, memory};

#[derive(Clone, Copy)]
pub(super) struct FixedPoint {
    /// What the last bit of each part is worth.
    units: [f64; 2],
}

impl FixedPoint {
    pub fn new(order: usize) -> Self {
        let unit = (order.max(4).next_power_of_two() as f64) * f64::EPSILON;
        Self { units: [unit, unit * unit] }
    }

    /// 1 / `distance`; and 0 for the source itself, and for what it does not reach.
    #[inline(always)]
    pub fn reciprocal(self, distance: f64) -> [f64; 2] {
        // Adding a number whose last bit is worth `unit` rounds to a multiple of that.
        let round = |value: f64, unit: f64| value + 1.5 * unit / f64::EPSILON - 1.5 * unit / f64::EPSILON;
        let exact = if distance > 0.0 { 1.0 / distance } else { 0.0 };
        let high = round(exact, self.units[0]);
        [high, round(exact - high, self.units[1])]
    }
}

/// A sum for each lane of a batch.
pub(super) struct ReciprocalSums {
    scale: FixedPoint,
    high: Vec<f64>,
    low: Vec<f64>,
    /// For each distance, the sum of the terms of all below it, in units. It may wrap.
    running: Vec<[i64; 2]>,
    histogram: Histogram,
    /// What the group at hand adds for each distance in its pattern.
    by_distance: Vec<[f64; 2]>,
}

impl ReciprocalSums {
    pub fn new(order: usize) -> Self {
        let (high, low, by_distance) = Default::default();
        Self {
            scale: FixedPoint::new(order),
            high,
            low,
            running: vec![[0; 2]],
            histogram: Histogram::default(),
            by_distance,
        }
    }

    pub fn begin(&mut self, lanes: usize) -> Result<()> {
        memory::refill(&mut self.high, lanes, 0.0)?;
        memory::refill(&mut self.low, lanes, 0.0)
    }

    pub fn of(&self, lane: usize) -> f64 {
        self.high[lane] + self.low[lane]
    }

    #[inline(always)]
    pub fn add_levels(&mut self, depth: u32, counts: &[u32]) {
        for (depth, counts) in (depth..).zip(counts.chunks(self.high.len())) {
            let term = self.scale.reciprocal(depth.into());
            for ((high, low), &count) in self.high.iter_mut().zip(&mut self.low).zip(counts) {
                (*high, *low) = (*high + f64::from(count) * term[0], *low + f64::from(count) * term[1]);
            }
        }
    }

    #[inline(always)]
    pub fn add_group<D: Distance>(&mut self, pattern: &[D], offsets: &[D]) -> Result<()> {
        /// Dividing in every lane takes as long for this many offsets as looking each lane up.
        const MOST_DIVIDED: usize = 3;
        self.histogram.count(offsets)?;
        if self.histogram.counts.len() > MOST_DIVIDED {
            return self.add_by_steps(pattern);
        }
        for &(offset, count) in &self.histogram.counts {
            let (scale, offset, count) = (self.scale, f64::from(offset), f64::from(count));
            for ((high, low), lane) in self.high.iter_mut().zip(&mut self.low).zip(pattern) {
                let term = scale.reciprocal(lane.convert::<f64>() + offset);
                (*high, *low) = (*high + count * term[0], *low + count * term[1]);
            }
        }
        Ok(())
    }

    /// Summation by parts: the running sums give a whole stretch of equal counts at once.
    #[inline(always)]
    fn add_by_steps<D: Distance>(&mut self, pattern: &[D]) -> Result<()> {
        let Some([least, greatest]) = Histogram::range_of(pattern) else { return Ok(()) };
        let units = self.scale.units;
        for distance in self.running.len() - 1..=(greatest + self.histogram.greatest()) as usize {
            let (sum, term) = (self.running[distance], self.scale.reciprocal(distance as f64));
            memory::push(
                &mut self.running,
                [0, 1].map(|part| sum[part].wrapping_add((term[part] / units[part]) as i64)),
            )?;
        }
        let added = |distance: u32| {
            let (running, mut sum) = (&self.running[distance as usize..], [0i64; 2]);
            for &(offset, change) in &self.histogram.steps {
                let below = running[offset as usize];
                sum = [
                    sum[0].wrapping_sub(below[0].wrapping_mul(change)),
                    sum[1].wrapping_sub(below[1].wrapping_mul(change)),
                ];
            }
            [sum[0] as f64 * units[0], sum[1] as f64 * units[1]]
        };
        let are_near = ((greatest - least) as usize) < pattern.len();
        self.by_distance.clear();
        if are_near {
            self.by_distance.extend((least..=greatest).map(added));
        }
        for ((high, low), &lane) in
            self.high.iter_mut().zip(&mut self.low).zip(pattern).filter(|lane| *lane.1 != D::FAR)
        {
            let more = if are_near {
                self.by_distance[(lane.to_whole() - least) as usize]
            } else {
                added(lane.to_whole())
            };
            (*high, *low) = (*high + more[0], *low + more[1]);
        }
        Ok(())
    }
}
