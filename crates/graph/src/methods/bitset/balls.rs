//! Gathers sources that lie close together, by growing a ball around one of them.

use crate::methods::ByKey;
use crate::{Control, Result, ShortDigraph, Star, memory};

/// A source in a ball: where it stands in the list of sources, and its distance from the seed.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub row: u32,
    pub depth: u32,
}

/// The sources that are in no batch yet.
pub(crate) struct Balls<'a> {
    stars: Vec<&'a Star>,
    sources: &'a [u32],
    waiting: ByKey,
    is_seen: Vec<bool>,
    queue: Vec<u32>,
}

impl<'a> Balls<'a> {
    pub fn new(graph: &'a ShortDigraph, sources: &'a [u32], control: &Control) -> Result<Self> {
        let mut balls = Self::empty(graph, sources, control)?;
        (0..).zip(sources).for_each(|(row, &v)| balls.waiting.push(v, row));
        Ok(balls)
    }

    /// None of `sources` waits, until it is put back.
    pub fn empty(graph: &'a ShortDigraph, sources: &'a [u32], control: &Control) -> Result<Self> {
        let waiting = ByKey::new(graph.order(), sources.len())?;
        let (is_seen, queue) = (memory::zeroed(graph.order())?, memory::zeroed(graph.order() + 1)?);
        Ok(Self { stars: graph.both_ways(control)?, sources, waiting, is_seen, queue })
    }

    /// Whether a source still waits at the vertex of `row`.
    pub fn waits(&self, row: u32) -> bool {
        self.waiting.of(self.sources[row as usize]).next().is_some()
    }

    /// Takes the `most` waiting sources nearest to that of `row`, ignoring direction; or fewer, if
    /// none is left within `widest_gap` levels of the last.
    pub fn take(&mut self, row: u32, most: usize, widest_gap: u32, control: &Control) -> Result<Vec<Member>> {
        let (mut members, seed) = (Vec::<Member>::with_capacity(most), self.sources[row as usize]);
        let (queue, is_seen) = (&mut self.queue[..], &mut self.is_seen[..]);
        (queue[0], is_seen[seed as usize]) = (seed, true);
        let (mut head, mut tail, mut level_end, mut depth) = (0, 1, 1, 0);
        while head < tail && members.len() < most {
            control.check_at(head)?;
            if head == level_end {
                (level_end, depth) = (tail, depth + 1);
                if depth - members.last().map_or(0, |last| last.depth) > widest_gap {
                    break;
                }
            }
            let u = queue[head];
            head += 1;
            while members.len() < most
                && let Some(row) = self.waiting.pop(u)
            {
                members.push(Member { row, depth });
            }
            for star in &self.stars {
                for &v in star.row(u) {
                    queue[tail] = v;
                    tail += usize::from(!std::mem::replace(&mut is_seen[v as usize], true));
                }
            }
        }
        queue[..tail].iter().for_each(|&v| is_seen[v as usize] = false);
        Ok(members)
    }

    /// Lets `members` wait again.
    pub fn put_back(&mut self, members: &[Member]) {
        members.iter().for_each(|member| self.waiting.push(self.sources[member.row as usize], member.row));
    }
}
