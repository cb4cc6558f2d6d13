//! Proposes vectors that prove tight bounds, by Lanczos's method (1950), which on a digraph is two-sided.
//!
//! The eigenvector itself will not do: far from its peak it is below rounding. But let (σI − A) y = 1. For σ just above
//! ρ, y is positive and Ay < σy. For σ just below, z = −y has Az > σz, and so has the positive part of z. Both still hold
//! if the equation is met only to within 1/2 in each entry.
//!
//! Starting from the vector 1, the steps that find ρ also solve that equation for every σ. Their vectors are not
//! kept: they are made a second time, bit for bit, once it is known how much of each is needed.

use super::GROUP;
use super::power::row_sum;
use super::tridiagonal::{Row, solve, top_eigenvalue};
use crate::{Control, Result, ShortDigraph, Star, memory};

/// The σ for each bound lie this share of the precision from the estimate of ρ.
const MARGIN: f64 = 0.3;
/// After a look for convergence, the steps grow by this share before the next.
const STEPS_PER_PAUSE: usize = 16;

pub(super) enum Outcome {
    Unfinished,
    GaveUp,
    /// For the lower bound, and for the upper.
    Proposed([Vec<f64>; 2]),
}

/// The last two vectors of a three-term recurrence. Each is stored as it came, with the factor that gives it length 1.
struct Sequence<'a> {
    star: &'a Star,
    earlier: Vec<f64>,
    current: Vec<f64>,
    factors: [f64; 2],
}

/// Adds four running sums, which do not wait for each other.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    a.iter().zip(b).for_each(|(a, b)| (0..4).for_each(|i| sums[i] += a[i] * b[i]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

impl<'a> Sequence<'a> {
    fn new(star: &'a Star) -> Result<Self> {
        let (earlier, current) = (memory::zeroed(star.order())?, memory::filled(star.order(), 1.0)?);
        Ok(Self { star, earlier, current, factors: [0.0, 1.0 / (star.order() as f64).sqrt()] })
    }

    /// The next vector takes the place of the earlier one, a group at a time.
    fn groups(&mut self) -> impl ExactSizeIterator<Item = Group<'_>> + Send {
        let Self { star, ref current, factors, .. } = *self;
        let groups = self.earlier.chunks_mut(GROUP).enumerate();
        groups.map(move |(group, next)| Group { star, current, factors, first: group * GROUP, next })
    }

    fn move_on(&mut self, length: f64) {
        std::mem::swap(&mut self.earlier, &mut self.current);
        self.factors = [self.factors[1], 1.0 / length];
    }
}

struct Group<'a> {
    star: &'a Star,
    /// Whole, where `next` is only the entries from `first` on.
    current: &'a [f64],
    factors: [f64; 2],
    first: usize,
    next: &'a mut [f64],
}

impl<'a> Group<'a> {
    fn own(&self) -> &'a [f64] {
        &self.current[self.first..][..self.next.len()]
    }

    /// Starts the next vector as A times the current one, less `share` of the earlier one.
    fn multiply(&mut self, share: f64) {
        let (share, factor) = (share * self.factors[0], self.factors[1]);
        let (ends, targets) = (self.star.offsets()[self.first..].windows(2), self.star.targets());
        for (next, ends) in self.next.iter_mut().zip(ends) {
            let row = &targets[ends[0] as usize..ends[1] as usize];
            *next = row_sum(row, self.current) * factor - share * *next;
        }
    }

    /// Takes `share` of the current vector off the next.
    fn subtract(&mut self, share: f64) {
        let (share, own) = (share * self.factors[1], self.own());
        self.next.iter_mut().zip(own).for_each(|(next, own)| *next -= share * own);
    }
}

pub(super) struct Lanczos<'a> {
    graph: &'a ShortDigraph,
    right: Sequence<'a>,
    /// The sequence of Aᵀ, where that differs.
    left: Option<Sequence<'a>>,
    rows: Vec<Row>,
    /// The lengths that the current right and left vector came with.
    lengths: [f64; 2],
    /// The product of the earlier left and right vector, and that of the current ones.
    cosines: [f64; 2],
    next_look: usize,
    limit: u64,
    control: &'a Control,
}

impl<'a> Lanczos<'a> {
    pub fn fits(graph: &ShortDigraph) -> bool {
        memory::fits(
            8 * 6 * graph.order() as u64 + u64::from(graph.is_directed()) * graph.byte_length() as u64,
        )
    }

    pub fn new(graph: &'a ShortDigraph, limit: u64, control: &'a Control) -> Result<Self> {
        // Without rounding, it would end within a step per vertex.
        let limit = limit.min(16 + 4 * graph.order() as u64);
        control.plan(limit as usize);
        Ok(Self {
            graph,
            right: Sequence::new(graph.forward())?,
            left: graph.is_directed().then(|| Sequence::new(graph.reverse(control)?)).transpose()?,
            rows: Vec::new(),
            lengths: [(graph.order() as f64).sqrt(); 2],
            cosines: [1.0; 2],
            next_look: 1,
            limit,
            control,
        })
    }

    /// Adds up what `run` gives for each group of the right and the left sequence, in an order that no thread changes.
    fn sum_groups<const N: usize>(
        &mut self,
        work: u64,
        run: impl Fn(&mut Group<'_>, Option<&mut Group<'_>>) -> [f64; N] + Sync,
    ) -> Result<[f64; N]> {
        let mut parts = memory::filled(self.graph.order().div_ceil(GROUP), [0.0; N])?;
        let mut left = self.left.as_mut().map(Sequence::groups);
        let groups = self.right.groups().map(|right| (right, left.as_mut().and_then(Iterator::next)));
        self.control.each(work, groups.zip(&mut parts), |((mut right, mut left), part)| {
            *part = run(&mut right, left.as_mut());
            Ok(())
        })?;
        Ok(std::array::from_fn(|i| parts.iter().map(|part| part[i]).sum()))
    }

    /// Adds a row to T, and moves both sequences on.
    fn extend(&mut self) -> Result<()> {
        let [for_left, above] = self.lengths.map(|length| length * self.cosines[1] / self.cosines[0]);
        let [product] = self.sum_groups(self.graph.work(2), |right, left| {
            right.multiply(above);
            let Some(left) = left else { return [dot(right.own(), right.next) * right.factors[1]] };
            left.multiply(for_left);
            [dot(left.own(), right.next) * left.factors[1]]
        })?;
        let diagonal = product / self.cosines[1];
        let [right_square, left_square, product] =
            self.sum_groups(self.graph.order() as u64, |right, left| {
                right.subtract(diagonal);
                let square = dot(right.next, right.next);
                let Some(left) = left else { return [square; 3] };
                left.subtract(diagonal);
                [square, dot(left.next, left.next), dot(left.next, right.next)]
            })?;
        memory::push(&mut self.rows, Row { left: self.lengths[0], diagonal, above })?;
        self.lengths = [right_square.sqrt(), left_square.sqrt()];
        self.cosines = [self.cosines[1], product / (right_square * left_square).sqrt()];
        self.right.move_on(self.lengths[0]);
        self.left.iter_mut().for_each(|left| left.move_on(self.lengths[1]));
        Ok(())
    }

    pub fn steps(&self) -> usize {
        self.rows.len()
    }

    /// `upper` is a bound on ρ.
    pub fn step(&mut self, upper: f64, precision: f64) -> Result<Outcome> {
        self.extend()?;
        self.control.advance(1);
        let steps = self.rows.len();
        let is_last = steps as u64 == self.limit || !self.cosines[1].is_normal();
        if steps >= self.next_look || is_last || self.lengths[0] < 1e-8 * upper {
            self.next_look = steps + 1 + steps / STEPS_PER_PAUSE;
            if let Some(shares) = self.solutions(upper, precision)? {
                return self.combine(&shares).map(Outcome::Proposed);
            }
        }
        Ok(if is_last { Outcome::GaveUp } else { Outcome::Unfinished })
    }

    /// How much of each vector so far makes z, and y, if they would meet their equations.
    fn solutions(&self, upper: f64, precision: f64) -> Result<Option<[Vec<f64>; 2]>> {
        let estimate = top_eigenvalue(&self.rows, upper);
        let mut shares = [memory::zeroed(self.rows.len())?, memory::zeroed(self.rows.len())?];
        solve(&self.rows, estimate * (1.0 - MARGIN * precision), &mut shares[0]);
        solve(&self.rows, estimate * (1.0 + MARGIN * precision), &mut shares[1]);
        shares[0].iter_mut().for_each(|share| *share = -*share);
        // What is left of an equation is its last share of the current vector, as that is stored.
        let are_met_if =
            |largest_entry: f64| shares.iter().all(|of| of[of.len() - 1].abs() * largest_entry < 0.5);
        let are_met = are_met_if(self.lengths[0] / (self.graph.order() as f64).sqrt())
            && are_met_if(self.right.current.iter().fold(0.0, |largest, entry| entry.abs().max(largest)));
        Ok(are_met.then_some(shares))
    }

    /// Makes the right vectors again, and adds up these `shares` of them.
    fn combine(&mut self, shares: &[Vec<f64>; 2]) -> Result<[Vec<f64>; 2]> {
        (self.left, self.right) = (None, Sequence::new(self.graph.forward())?);
        let [mut z, mut y] =
            [memory::zeroed::<f64>(self.graph.order())?, memory::zeroed(self.graph.order())?];
        for (j, row) in self.rows.iter().enumerate() {
            let shares = shares.each_ref().map(|of| of[j] * self.right.factors[1]);
            let groups = self.right.groups().zip(z.chunks_mut(GROUP).zip(y.chunks_mut(GROUP)));
            self.control.each(self.graph.work(2), groups, |(mut group, (z, y))| {
                for (sums, share) in [z, y].into_iter().zip(shares) {
                    sums.iter_mut().zip(group.own()).for_each(|(sum, entry)| *sum += share * entry);
                }
                group.multiply(row.above);
                group.subtract(row.diagonal);
                Ok(())
            })?;
            self.right.move_on(self.rows.get(j + 1).map_or(1.0, |next| next.left));
        }
        Ok([z, y])
    }
}
