//! Cuts the sources of a component into batches for the bit sets, and sets apart those that would not gain.
//!
//! A batch costs in proportion to the number of distinct distances at which its sources
//! lie from a vertex. In a shallow component, sources go by their level in the tour. In a deep one,
//! each batch is a ball.

use super::survey::Group;
use super::thresholds::{OUTLYING_LEVELS, SAMPLED_BALLS, SHEDDING_MARGIN};
use crate::connectivity::Tour;
use crate::methods::bitset::{Balls, Batch, Member, NARROW};
use crate::{Control, Result, ShortDigraph, memory};

/// Sources for the bit sets, as rows of the request, in batches.
#[derive(Default)]
pub(super) struct Batches {
    pub rows: Vec<u32>,
    pub batches: Vec<Batch>,
}

/// The sources of some components, dealt out.
#[derive(Default)]
pub(super) struct Dealt {
    pub wide: Batches,
    pub narrow: Batches,
    pub plain: Vec<u32>,
    /// What searching from all of them will take.
    pub cost: f64,
}

impl Dealt {
    pub fn count(&self) -> usize {
        self.wide.rows.len() + self.narrow.rows.len() + self.plain.len()
    }
}

pub(super) struct Dealer<'a> {
    graph: &'a ShortDigraph,
    tour: &'a Tour,
    sources: &'a [u32],
    /// The most sources in a batch.
    batch_len: usize,
    /// Whether to batch even where plain searches would be faster.
    pub always_batches: bool,
    /// Made for the first deep component.
    balls: Option<Balls<'a>>,
    control: &'a Control,
}

impl<'a> Dealer<'a> {
    pub fn new(
        graph: &'a ShortDigraph,
        tour: &'a Tour,
        sources: &'a [u32],
        batch_len: usize,
        control: &'a Control,
    ) -> Self {
        Self { graph, tour, sources, batch_len, always_batches: false, balls: None, control }
    }

    /// About what [`Self::deal`] would find that `group` costs.
    pub fn estimate(&mut self, group: &Group<'_>, rows: &[u32]) -> Result<f64> {
        let mut dealt = Dealt::default();
        if !group.costs.is_deep {
            return self.deal_by_level(group, rows, &mut dealt).map(|()| dealt.cost);
        }
        let samples = rows.len().div_ceil(self.batch_len).min(SAMPLED_BALLS);
        for sample in 0..samples {
            let ball = self.deal_a_ball(
                group,
                rows.len(),
                rows[rows.len() * (2 * sample + 1) / (2 * samples)],
                &mut dealt,
            )?;
            self.balls()?.put_back(&ball);
        }
        Ok(dealt.cost * rows.len() as f64 / dealt.count() as f64)
    }

    /// Deals out `rows`, which are the sources of `group` in the order of the tour.
    pub fn deal(&mut self, group: &Group<'_>, rows: &[u32], dealt: &mut Dealt) -> Result<()> {
        if !group.costs.is_deep {
            return self.deal_by_level(group, rows, dealt);
        }
        // From the outside in, or the last batches would gather what is left all round the rim.
        for &seed in rows.iter().rev() {
            while self.balls()?.waits(seed) {
                self.deal_a_ball(group, rows.len(), seed, dealt)?;
            }
        }
        Ok(())
    }

    fn balls(&mut self) -> Result<&mut Balls<'a>> {
        match &mut self.balls {
            Some(balls) => Ok(balls),
            none => Ok(none.insert(Balls::new(self.graph, self.sources, self.control)?)),
        }
    }

    /// The length of equal batches for `count` sources.
    fn even_len(&self, count: usize) -> usize {
        count.div_ceil(count.div_ceil(self.batch_len).max(1)).max(1)
    }

    /// Makes `rows` a batch, or plain searches if those take less than `together`.
    fn add(&self, group: &Group<'_>, rows: &[u32], together: f64, dealt: &mut Dealt) -> Result<()> {
        let apart = rows.len() as f64 * group.costs.search();
        dealt.cost += together.min(apart);
        if rows.is_empty() || (apart <= together && !self.always_batches) {
            return memory::extend(&mut dealt.plain, rows);
        }
        let batches = if rows.len() > NARROW { &mut dealt.wide } else { &mut dealt.narrow };
        let batch = Batch { len: rows.len(), ranks: group.component.span(), is_deep: group.costs.is_deep };
        memory::push(&mut batches.batches, batch)?;
        memory::extend(&mut batches.rows, rows)
    }

    fn deal_by_level(&self, group: &Group<'_>, rows: &[u32], dealt: &mut Dealt) -> Result<()> {
        let vertex = |row: u32| self.sources[row as usize];
        let level =
            |row: u32| self.tour.level_at(group.component, self.tour.indices[vertex(row) as usize] as usize);
        let furthest_near = self.tour.median_level(group.component) + OUTLYING_LEVELS;
        let (near, outlying) = rows.split_at(rows.partition_point(|&row| level(row) <= furthest_near));
        for batch in outlying.chunks(self.even_len(outlying.len())) {
            let levels = batch.chunk_by(|&a, &b| level(a) == level(b)).count();
            self.add(group, batch, group.costs.batch(batch.len(), levels), dealt)?;
        }
        // Those that reach nothing go last, or no vertex would be reached by a whole batch.
        let is_sink = |&row: &u32| self.graph.is_directed() && group.along.degree(vertex(row)) == 0;
        let near = memory::gather(
            near.iter().copied().filter(|row| !is_sink(row)).chain(near.iter().copied().filter(is_sink)),
        )?;
        near.chunks(self.even_len(near.len()))
            .try_for_each(|batch| self.add(group, batch, group.costs.batch(batch.len(), 0), dealt))
    }

    /// Deals out a ball around `seed`, in a component of `count` sources. Returns its members.
    fn deal_a_ball(
        &mut self,
        group: &Group<'_>,
        count: usize,
        seed: u32,
        dealt: &mut Dealt,
    ) -> Result<Vec<Member>> {
        let (most, control) = (self.even_len(count), self.control);
        // The plain searches that one more level of the ball must save, or else be shed.
        let per_level = group.costs.visit(most) / group.costs.search() / SHEDDING_MARGIN;
        let per_level = if self.always_batches { 0.0 } else { per_level };
        let mut members = self.balls()?.take(seed, most, (most as f64 / per_level) as u32, control)?;
        let gain = |at: usize| at as f64 - per_level * f64::from(members[at].depth);
        let by_gain = |a: &usize, b: &usize| gain(*a).total_cmp(&gain(*b));
        let last = (0..members.len()).max_by(by_gain).expect("the seed is a member");
        let first = (0..=last / 8).min_by(by_gain).expect("the range is not empty");
        // Sources that gain nothing from the seed are not tried again, as each would grow a ball in vain.
        let kept = if last == 0 { members.len() } else { last + 1 };
        self.balls()?.put_back(&members.split_off(kept));
        let rows: Vec<u32> = members.iter().map(|member| member.row).collect();
        self.add(group, &rows[..first], f64::INFINITY, dealt)?;
        let radius = (members[kept - 1].depth - members[first].depth) as usize;
        self.add(group, &rows[first..], group.costs.ball(kept - first, radius), dealt)?;
        Ok(members)
    }
}
