//! The search of one batch on the graph as it is, with no layout, and on all threads. It is for shallow graphs whose
//! sets are far larger than the cache. There each set that is read is a trip to memory, however the vertices are numbered.
//!
//! A thin level pushes, on one thread. A thick one pulls: each open vertex lists those neighbours that have just changed,
//! which a bit set tells, and the lists of many vertices are then read in one run, with many trips under way at once.

use std::sync::{Mutex, PoisonError};

use fearless_simd::{Simd, dispatch};

use super::Set;
use super::sink::{CHUNK, Sink};
use crate::search::{fetch_ahead, members};
use crate::{Control, Direction, Result, ShortDigraph, Star, memory};

/// The words of a bit set whose vertices a thread takes at a time, and those whose lists are read in one run.
const GROUP_WORDS: usize = 64;
const RUN_WORDS: usize = 4;
/// Sets are fetched this many places ahead in a list. With 24, a processor that keeps many trips under way takes 1.4 times as long.
const LOOKAHEAD: usize = 128;
/// Pushing along one arc takes as long as a pull takes to pass over this many.
const PUSH_COST: usize = 12;
/// A list is read when it has this many entries, so that it stays in the cache.
const LIST_LEN: usize = 1 << 11;

#[inline(always)]
fn has(words: &[u64], v: u32) -> bool {
    words[v as usize / 64] >> (v % 64) & 1 == 1
}

/// One set for each vertex, in pages that the system clears only when they are touched.
struct Sets(Vec<u64>);

impl Sets {
    fn new<B: Set>(order: usize) -> Result<Self> {
        memory::zeroed((order + 1) * B::WORDS).map(Self)
    }

    fn of<B: Set>(&mut self, order: usize) -> &mut [B] {
        &mut bytemuck::pod_align_to_mut(&mut self.0).1[..order]
    }
}

/// What a level has changed.
#[derive(Clone, Copy, Default)]
struct News {
    vertices: usize,
    /// The arcs that leave them.
    arcs: usize,
}

pub(super) struct Bare<'a> {
    outward: &'a Star,
    inward: &'a Star,
    /// The sources within the current depth of each vertex. That of a closed one is right only while it is in `changed`.
    seen: Sets,
    next: Sets,
    /// The vertices that some source has yet to reach, as far as pulls have shown.
    open: Vec<u64>,
    /// The vertices that the last level changed; and their list, if that level was pushed.
    changed: Vec<u64>,
    listed: Vec<u32>,
    control: &'a Control,
}

impl<'a> Bare<'a> {
    pub fn new<B: Set>(graph: &'a ShortDigraph, direction: Direction, control: &'a Control) -> Result<Self> {
        let order = graph.order();
        Ok(Self {
            outward: graph.star(direction, control)?,
            inward: graph.star(direction.opposite(), control)?,
            seen: Sets::new::<B>(order)?,
            next: Sets::new::<B>(order)?,
            open: memory::zeroed(order.div_ceil(64))?,
            changed: memory::zeroed(order.div_ceil(64))?,
            listed: Vec::new(),
            control,
        })
    }

    pub fn run<B: Set>(&mut self, sources: &[u32], sink: &mut dyn Sink<B>) -> Result<()> {
        let (order, everyone) = (self.outward.order(), B::first(sources.len()));
        self.control.fill(&mut self.seen.0, 0)?;
        self.open.fill(!0);
        self.open[(order - 1) / 64] = !(!1 << ((order - 1) % 64));
        let mut news = self.start(sources, sink)?;
        for depth in 0.. {
            if news.vertices == 0 {
                break;
            }
            sink.level_done(depth)?;
            news = if news.arcs * PUSH_COST > order + self.outward.targets().len() {
                self.pull(everyone, news, depth + 1, sink)?
            } else {
                dispatch!(self.control.simd(), simd => self.push(simd, depth + 1, sink))?
            };
        }
        Ok(())
    }

    /// Level 0, which gives each source its own bit.
    fn start<B: Set>(&mut self, sources: &[u32], sink: &mut dyn Sink<B>) -> Result<News> {
        let seen = self.seen.of::<B>(self.outward.order());
        for (bit, &v) in sources.iter().enumerate() {
            let mut own = B::zeroed();
            own.insert(bit);
            sink.reached(0, &[v], &[own])?;
            seen[v as usize].insert(bit);
            self.changed[v as usize / 64] |= 1 << (v % 64);
        }
        Ok(News { vertices: sources.len(), arcs: sources.iter().map(|&v| self.outward.degree(v)).sum() })
    }

    #[inline(always)]
    fn push<S: Simd, B: Set>(&mut self, simd: S, depth: u32, sink: &mut dyn Sink<B>) -> Result<News> {
        let (star, seen) = (self.outward, self.seen.of::<B>(self.outward.order()));
        let mut level = std::mem::take(&mut self.listed);
        if level.is_empty() {
            level = memory::with_capacity(self.changed.iter().map(|word| word.count_ones() as usize).sum())?;
            members(0, self.changed.iter().copied(), |v| level.push(v));
        }
        level.iter().for_each(|&v| self.changed[v as usize / 64] = 0);
        // They are set aside, since this level may add to them.
        let spread = self.next.of::<B>(level.len());
        spread.iter_mut().zip(&level).for_each(|(set, &u)| *set = seen[u as usize]);
        let (mut vertices, mut fresh, mut len, mut arcs) = ([0; CHUNK], [B::zeroed(); CHUNK], 0, 0);
        for (at, (&u, sources)) in level.iter().zip(spread).enumerate() {
            self.control.check()?;
            fetch_ahead(star, &level, at);
            let (row, sources) = (star.row(u), sources.load(simd));
            let following = level.get(at + 1).map_or(&[][..], |&next| star.row(next));
            following.iter().take(LOOKAHEAD).for_each(|&v| memory::prefetch(seen, v as usize));
            for (at, &v) in row.iter().enumerate() {
                row.get(at + LOOKAHEAD).inspect(|&&later| memory::prefetch(seen, later as usize));
                let old = seen[v as usize].load(simd);
                if !has(&self.open, v) || B::equal(old | sources, old) {
                    continue;
                }
                (seen[v as usize], vertices[len], fresh[len]) =
                    (B::store(old | sources), v, B::store(sources & !old));
                len = (len + 1) % CHUNK;
                if len == 0 {
                    sink.reached(depth, &vertices, &fresh)?;
                }
                if !has(&self.changed, v) {
                    self.changed[v as usize / 64] |= 1 << (v % 64);
                    arcs += star.degree(v);
                    memory::push(&mut self.listed, v)?;
                }
            }
        }
        sink.reached(depth, &vertices[..len], &fresh[..len])?;
        Ok(News { vertices: self.listed.len(), arcs })
    }

    fn pull<B: Set>(&mut self, everyone: B, last: News, depth: u32, sink: &mut dyn Sink<B>) -> Result<News> {
        let Self { outward, inward, control, .. } = *self;
        let (order, mut changed) = (outward.order(), memory::zeroed::<u64>(self.open.len())?);
        let has_few_changed = last.arcs < inward.targets().len() / 4 * 3;
        let pull = &Pull {
            inward,
            seen: self.seen.of(order),
            changed: has_few_changed.then_some(&self.changed),
            everyone,
        };
        let (next, sink) = (self.next.of::<B>(order).chunks_mut(64 * GROUP_WORDS), &Mutex::new(sink));
        let words = self.open.chunks_mut(GROUP_WORDS).zip(changed.chunks_mut(GROUP_WORDS));
        let work = (4 * last.arcs + order) as u64;
        let runs = control.share(
            work,
            next.zip(words).enumerate(),
            Run::new,
            |run, (group, (next, (open, changed)))| {
                for (part, open) in open.chunks_mut(RUN_WORDS).enumerate() {
                    let (first, offset) = (64 * GROUP_WORDS * group, 64 * RUN_WORDS * part);
                    let changed = &mut changed[RUN_WORDS * part..];
                    run.vertices.clear();
                    members(first + offset, open.iter().copied(), |v| run.vertices.push(v));
                    dispatch!(control.simd(), simd => {
                        run.gather(simd, pull);
                        for (&v, set) in run.vertices.iter().zip(&mut run.sets) {
                            let (old, new) = (pull.seen[v as usize].load(simd), set.load(simd));
                            (next[v as usize - first], *set) = (B::store(new), B::store(new ^ old));
                            let (word, has_news) = ((v as usize - first - offset) / 64, !B::equal(old, new));
                            changed[word] |= u64::from(has_news) << (v % 64);
                            open[word] ^= u64::from(B::equal(new, everyone.load(simd))) << (v % 64);
                            run.news.vertices += usize::from(has_news);
                            run.news.arcs += usize::from(has_news) * outward.degree(v);
                        }
                    });
                    let fresh = &run.sets[..run.vertices.len()];
                    sink.lock().unwrap_or_else(PoisonError::into_inner).reached(
                        depth,
                        &run.vertices,
                        fresh,
                    )?;
                }
                Ok(())
            },
        )?;
        std::mem::swap(&mut self.seen, &mut self.next);
        self.changed = changed;
        self.listed.clear();
        let add = |sum: News, run: &Run<B>| News {
            vertices: sum.vertices + run.news.vertices,
            arcs: sum.arcs + run.news.arcs,
        };
        Ok(runs.iter().fold(News::default(), add))
    }
}

/// What a pull reads.
struct Pull<'a, B> {
    inward: &'a Star,
    seen: &'a [B],
    /// `None` if nearly all have. The sets of the others add nothing, but do no harm.
    changed: Option<&'a [u64]>,
    everyone: B,
}

/// One thread's room for the open vertices of one run.
struct Run<B> {
    vertices: Vec<u32>,
    sets: Vec<B>,
    /// The places in `vertices` of those that have more to read.
    reading: Vec<u32>,
    /// Each entry is such a place, and a neighbour whose set goes there.
    list: Vec<[u32; 2]>,
    /// How much of each row to read before looking whether that has brought everyone.
    first_stretch: usize,
    news: News,
}

impl<B: Set> Run<B> {
    fn new() -> Result<Self> {
        let most = 64 * RUN_WORDS;
        Ok(Self {
            vertices: memory::with_capacity(most)?,
            sets: memory::filled(most, B::zeroed())?,
            reading: memory::with_capacity(most)?,
            list: memory::zeroed(2 * LIST_LEN + LOOKAHEAD)?,
            first_stretch: 4,
            news: News::default(),
        })
    }

    /// Gives each of `vertices` the union of its own set and its neighbours'.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, pull: &Pull<'_, B>) {
        self.sets.iter_mut().zip(&self.vertices).for_each(|(set, &v)| *set = pull.seen[v as usize]);
        self.reading.clear();
        self.reading.extend(0..self.vertices.len() as u32);
        let (mut done, mut stretch) = (0, self.first_stretch);
        while !self.reading.is_empty() {
            let mut len = 0;
            for at in 0..self.reading.len() {
                let place = self.reading[at];
                let row = &pull.inward.row(self.vertices[place as usize])[done..];
                let list = &mut self.list[..];
                let row = &row[..row.len().min(stretch)];
                if let Some(changed) = pull.changed {
                    for &u in row {
                        list[len] = [place, u];
                        len += usize::from(has(changed, u));
                    }
                } else {
                    list[len..].iter_mut().zip(row).for_each(|(entry, &u)| *entry = [place, u]);
                    len += row.len();
                }
                if len >= LIST_LEN {
                    self.read(simd, pull.seen, std::mem::take(&mut len));
                }
            }
            self.read(simd, pull.seen, len);
            let (mut kept, mut full) = (0, 0);
            for at in 0..self.reading.len() {
                let place = self.reading[at] as usize;
                let is_full = B::equal(self.sets[place].load(simd), pull.everyone.load(simd));
                self.reading[kept] = place as u32;
                kept += usize::from(!is_full & (pull.inward.degree(self.vertices[place]) > done + stretch));
                full += usize::from(is_full);
            }
            if done == 0 {
                // It settles where about half are done after it.
                let is_enough = 2 * full > self.reading.len();
                self.first_stretch =
                    if is_enough { stretch - stretch / 4 } else { stretch + 1 + stretch / 4 }.min(LIST_LEN);
            }
            self.reading.truncate(kept);
            (done, stretch) = (done + stretch, (done + stretch).div_ceil(2).clamp(4, LIST_LEN));
        }
    }

    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, seen: &[B], len: usize) {
        let (list, sets) = (&self.list[..len], &mut self.sets[..]);
        list.iter().take(LOOKAHEAD).for_each(|&[_, u]| memory::prefetch(seen, u as usize));
        for (&[place, u], &[_, later]) in list.iter().zip(&self.list[LOOKAHEAD..]) {
            memory::prefetch(seen, later as usize);
            let set = &mut sets[place as usize];
            *set = B::store(set.load(simd) | seen[u as usize].load(simd));
        }
    }
}
