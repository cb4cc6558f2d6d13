//! The offsets of a group of vertices, by hops, counted by value.

use crate::methods::Distance;
use crate::{Result, memory};

/// Room that is used again for each group.
#[derive(Default)]
pub(crate) struct Histogram {
    /// `(offset, count)`, ascending.
    pub counts: Vec<(u32, u32)>,
    /// `(offset, change)` wherever the count differs from that of the offset before. Along a path the
    /// count seldom changes, so these are few however long it is.
    pub steps: Vec<(u32, i64)>,
    spare: Vec<u32>,
}

impl Histogram {
    #[inline(always)]
    pub fn count<D: Distance>(&mut self, offsets: &[D]) -> Result<()> {
        /// Sorting takes about as long per offset as counting takes for this many possible values.
        const VALUES_PER_OFFSET: usize = 8;
        self.counts.clear();
        self.steps.clear();
        memory::reserve(&mut self.counts, offsets.len())?;
        if let [only] = offsets {
            self.counts.push((only.to_whole(), 1));
            self.steps.extend([(only.to_whole(), 1), (only.to_whole() + 1, -1)]);
            return Ok(());
        }
        let greatest = offsets.iter().fold(0, |greatest, offset| offset.to_whole().max(greatest)) as usize;
        if greatest > VALUES_PER_OFFSET * offsets.len() {
            memory::refill(&mut self.spare, offsets.len(), 0)?;
            self.spare.iter_mut().zip(offsets).for_each(|(value, offset)| *value = offset.to_whole());
            self.spare.sort_unstable();
            self.counts.extend(self.spare.chunk_by(u32::eq).map(|run| (run[0], run.len() as u32)));
        } else {
            memory::refill(&mut self.spare, greatest + 1, 0)?;
            offsets.iter().for_each(|offset| self.spare[offset.to_whole() as usize] += 1);
            self.counts.extend((0..).zip(self.spare.iter().copied()).filter(|&(_, count)| count > 0));
        }
        memory::reserve(&mut self.steps, 2 * self.counts.len())?;
        for &(offset, count) in &self.counts {
            let fall = self.steps.pop_if(|step| step.0 == offset).map_or(0, |step| step.1);
            let change = i64::from(count) + fall;
            self.steps.extend((change != 0).then_some((offset, change)));
            self.steps.push((offset + 1, -i64::from(count)));
        }
        Ok(())
    }

    /// The greatest offset.
    pub fn greatest(&self) -> u32 {
        self.counts.last().map_or(0, |last| last.0)
    }

    /// The least and the greatest lane of `pattern` that is not far, if there is any.
    #[inline(always)]
    pub fn range_of<D: Distance>(pattern: &[D]) -> Option<[u32; 2]> {
        let (mut least, mut greatest) = (D::FAR, D::zeroed());
        for &lane in pattern {
            least = lane.least(least);
            greatest = (if lane == D::FAR { D::zeroed() } else { lane }).greatest(greatest);
        }
        (least != D::FAR).then(|| [least.to_whole(), greatest.to_whole()])
    }
}
