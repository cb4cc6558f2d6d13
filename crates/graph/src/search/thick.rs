//! The thick levels of a breadth-first search on a large graph, on all threads.
//!
//! A bit set says which vertices have been seen, and fits the cache where their depths do not. Either the last
//! level *pushes* along its arcs, or each vertex not yet seen *pulls*: it looks for one neighbour that has been, and
//! skips the rest of its row (Beamer et al., SC 2012). The new level comes out ascending, so rows are read in order.

use std::ops::Range;

use crate::{Control, Result, Star, memory};

/// Smaller graphs fit the cache, and a level takes them less than waking a thread.
const THICK_LEVELS_FROM: usize = 1 << 15;
/// The words of a bit set that a thread takes at a time, and the vertices of a level.
const WORDS: usize = 1 << 7;
const VERTICES: usize = 1 << 10;
/// Rows are fetched this many vertices ahead of their turn.
const LOOKAHEAD: usize = 12;
/// Pulling into a vertex takes about as long as pushing along this many arcs, or a quarter of its own if that is more.
const ARCS_PER_PULL: usize = 6;

/// The vertices of a bit set's `words`, which begin with `first`.
#[inline(always)]
pub(crate) fn members(first: usize, words: impl Iterator<Item = u64>, mut visit: impl FnMut(u32)) {
    for (at, mut word) in words.enumerate() {
        while word != 0 {
            visit((first + 64 * at) as u32 + word.trailing_zeros());
            word &= word - 1;
        }
    }
}

/// The arcs that a search follows.
#[derive(Clone, Copy)]
pub(crate) struct Ways<'a> {
    pub outward: &'a [&'a Star],
    /// The same arcs by their heads; empty if that would first have to be built.
    pub inward: &'a [&'a Star],
}

/// One search's bit set. It takes its memory at the first thick level.
#[derive(Default)]
pub(crate) struct ThickLevels {
    seen: Vec<u64>,
    /// How much of the queue `seen` holds.
    marked: usize,
    /// The arcs of the thick levels so far, and those that pulls have read in vain. The first bounds the second.
    earned: usize,
    wasted: usize,
}

impl ThickLevels {
    /// Lists the vertices after those of `level` in `queue`, sets their `marks` to `mark`, and returns where they
    /// end. If `level` is thin, it does nothing.
    #[inline(always)]
    pub fn try_level<T: Copy + Send + Sync>(
        &mut self,
        ways: Ways<'_>,
        queue: &mut [u32],
        level: Range<usize>,
        (marks, mark): (&mut [T], T),
        control: &Control,
    ) -> Result<Option<usize>> {
        let order = marks.len();
        if level.len() < order / 512 || order < THICK_LEVELS_FROM {
            return Ok(None);
        }
        let Some(fresh) = self.find(ways, &queue[..level.end], level.start, control)? else {
            return Ok(None);
        };
        let (mut rest, mut end) = (&mut queue[level.end..], level.end);
        let groups = fresh.chunks(WORDS).zip(marks.chunks_mut(64 * WORDS)).enumerate().map(|group| {
            let count = group.1.0.iter().map(|word| word.count_ones() as usize).sum();
            end += count;
            (group, rest.split_off_mut(..count).expect("the queue has room for every vertex"))
        });
        control.each(order as u64, groups, |((group, (words, marks)), list)| {
            let (first, mut count) = (64 * WORDS * group, 0);
            members(first, words.iter().copied(), |v| {
                (list[count], marks[v as usize - first]) = (v, mark);
                count += 1;
            });
            Ok(())
        })?;
        self.marked = end;
        Ok(Some(end))
    }

    /// The level after `queue[start..]`, if that is thick: so thick that a pass over the bit set costs less than its arcs.
    fn find(
        &mut self,
        ways: Ways<'_>,
        queue: &[u32],
        start: usize,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let (order, level) = (ways.outward[0].order(), &queue[start..]);
        let degree = |&v: &u32| ways.outward.iter().map(|star| star.degree(v)).sum::<usize>();
        let arcs_by_sample = |size: usize| {
            let stride = level.len().div_ceil(size);
            level.iter().step_by(stride).map(degree).sum::<usize>() * stride
        };
        // A small sample settles the many levels of a road network, which are far from thick.
        if arcs_by_sample(32) < order / 32 {
            return Ok(None);
        }
        let arcs = arcs_by_sample(256);
        if arcs < order / 8 {
            return Ok(None);
        }
        if self.seen.is_empty() {
            self.seen = memory::zeroed(order.div_ceil(64))?;
            // The bits past the last vertex count as seen.
            self.seen[(order - 1) / 64] = !1 << ((order - 1) % 64);
        }
        queue[self.marked..].iter().for_each(|&v| self.seen[v as usize / 64] |= 1 << (v % 64));
        let all_arcs: usize = ways.inward.iter().map(|star| star.targets().len()).sum();
        let unseen = order - queue.len();
        let pulling = unseen * ARCS_PER_PULL.max(all_arcs / order / 4);
        self.earned += arcs;
        let mut fresh = match !ways.inward.is_empty() && pulling < arcs && self.wasted < 2 * self.earned {
            true => self.pull(ways.inward, pulling as u64, control)?,
            false => self.push(ways.outward, level, arcs as u64, control)?,
        };
        self.seen
            .iter_mut()
            .zip(&mut fresh)
            .for_each(|(seen, fresh)| (*seen, *fresh) = (*seen | *fresh, *fresh & !*seen));
        Ok(Some(fresh))
    }

    /// The heads of the arcs of `level`. Each thread has a set of its own.
    fn push(&self, stars: &[&Star], level: &[u32], work: u64, control: &Control) -> Result<Vec<u64>> {
        let new = || memory::zeroed::<u64>(self.seen.len());
        let mut sets = control.share(work, level.chunks(VERTICES), new, |heads, vertices| {
            let heads = &mut heads[..];
            for star in stars {
                for (at, &u) in vertices.iter().enumerate() {
                    fetch_ahead(star, vertices, at);
                    star.row(u).iter().for_each(|&v| heads[v as usize / 64] |= 1 << (v % 64));
                }
            }
            Ok(())
        })?;
        let mut all = sets.pop().expect("a thick level has vertices");
        sets.iter().for_each(|set| all.iter_mut().zip(set).for_each(|(word, more)| *word |= more));
        Ok(all)
    }

    /// The vertices not yet seen that have a neighbour that has been, which can only be in the last level.
    fn pull(&mut self, stars: &[&Star], work: u64, control: &Control) -> Result<Vec<u64>> {
        let (seen, mut fresh) = (&self.seen[..], memory::zeroed::<u64>(self.seen.len())?);
        let is_seen = |u: u32| seen[u as usize / 64] >> (u % 64) & 1;
        let groups = fresh.chunks_mut(WORDS).zip(seen.chunks(WORDS)).enumerate();
        let new = || Ok((memory::with_capacity(64 * WORDS)?, 0));
        let states = control.share(work, groups, new, |(open, wasted), (group, (fresh, own))| {
            let first = 64 * WORDS * group;
            for star in stars {
                open.clear();
                members(first, own.iter().zip(&*fresh).map(|(own, fresh)| !(own | fresh)), |v| open.push(v));
                for (at, &v) in open.iter().enumerate() {
                    fetch_ahead(star, open, at);
                    // Four at a time, most vertices are done after one branch that is easy to predict.
                    let (quads, rest) = star.row(v).as_chunks::<4>();
                    let is_reached =
                        quads.iter().any(|quad| quad.iter().fold(0, |any, &u| any | is_seen(u)) == 1)
                            || rest.iter().any(|&u| is_seen(u) == 1);
                    fresh[(v as usize - first) / 64] |= u64::from(is_reached) << (v % 64);
                    *wasted += if is_reached { 0 } else { star.degree(v) };
                }
            }
            Ok(())
        })?;
        self.wasted += states.iter().map(|state| state.1).sum::<usize>();
        Ok(fresh)
    }
}

/// Starts loading the rows of the `vertices` that come after the one `at`.
#[inline(always)]
pub(crate) fn fetch_ahead(star: &Star, vertices: &[u32], at: usize) {
    if at + 2 * LOOKAHEAD < vertices.len() {
        memory::prefetch(star.offsets(), vertices[at + 2 * LOOKAHEAD] as usize);
        let first = star.offsets()[vertices[at + LOOKAHEAD] as usize] as usize;
        memory::prefetch(star.targets(), first);
        memory::prefetch(star.targets(), first + 8);
    }
}
