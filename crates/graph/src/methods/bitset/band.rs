//! The search of one batch on a deep component.
//!
//! At any depth only a band of vertices is changing: those that the nearest source has reached and
//! the furthest has not. If the sources lie close together, nearly all of the band changes at every
//! level, so it can be pulled into without keeping track of single vertices.
//!
//! A plain search from all the sources at once first gives each vertex a *place*, in the order in
//! which the band will come to it. The band then slides along the places, sixteen to a block, and
//! its neighbours' sets stream through the cache. The loop over a block has no branch to mispredict.

use fearless_simd::{Simd, dispatch};

use super::set::union_of;
use super::sink::{CHUNK, Sink};
use super::{Layout, Set};
use crate::{Control, NONE, Result, Star, memory};

const BLOCK: usize = 16;

/// Pushing from a block costs about as much as pulling into this many.
const PUSH_COST: usize = 4;
/// Pulling in vain is given up once it has cost this much for each block so far.
const MOST_WASTE: usize = 16;

/// The sets at the first [`BLOCK`] places belong to no vertex. A vertex with more than four
/// neighbours has one of them as its fourth, and the rest of its row is gathered there first.
struct Overflow {
    places: [u32; 4],
    into: u32,
    /// -1 if it adds to the entry before it, and else 0.
    continues: i32,
}

struct Block {
    /// The least depth at which a source could come to it.
    depth: u32,
    /// All its neighbours' places are below this.
    horizon: u32,
    overflow: std::ops::Range<u32>,
}

/// How a search in a band ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Done,
    /// It is done, but most places were given in vain, as in a digraph whose searches die out.
    ReachedLittle,
    /// The band grew wide and idle, as when some vertex can never hear from all the sources. All up
    /// to `depth` has been reported.
    GaveUp {
        depth: u32,
    },
}

/// One thread's state. Between batches no vertex has a place.
pub(super) struct Band<'a, B> {
    layout: &'a Layout,
    along: &'a Star,
    place_of: Vec<u32>,
    /// By place: the vertex's rank, its neighbours, and its sets at this depth and the next.
    ranks: Vec<u32>,
    neighbours: Vec<[u32; 4]>,
    seen: Vec<B>,
    next: Vec<B>,
    overflow: Vec<Overflow>,
    blocks: Vec<Block>,
    /// The blocks in the band.
    open: Vec<u32>,
    report: (Vec<u32>, Vec<B>),
}

impl<'a, B: Set> Band<'a, B> {
    /// Places are 32 bits wide, and a few more than the vertices.
    pub fn holds(layout: &Layout) -> bool {
        u32::try_from(layout.order() + 3 * BLOCK).is_ok()
    }

    pub fn new(layout: &'a Layout, along: &'a Star, control: &Control) -> Result<Self> {
        let places = layout.order().next_multiple_of(BLOCK) + 2 * BLOCK;
        Ok(Self {
            layout,
            along,
            place_of: memory::filled(layout.order(), NONE)?,
            ranks: memory::zeroed(places)?,
            neighbours: memory::zeroed(places)?,
            seen: control.zeroed(places)?,
            next: control.zeroed(places)?,
            overflow: Vec::new(),
            blocks: memory::with_capacity(places / BLOCK)?,
            open: memory::with_capacity(places / BLOCK)?,
            report: (memory::zeroed(CHUNK)?, memory::zeroed(CHUNK)?),
        })
    }

    /// Searches from the ranks `sources`.
    pub fn run(&mut self, sources: &[u32], sink: &mut dyn Sink<B>, control: &Control) -> Result<Ending> {
        let everyone = B::first(sources.len());
        let end = self.give_places(sources, control)?;
        let mut cleared = BLOCK + sources.len().min(end - BLOCK);
        self.seen[BLOCK..cleared].fill(B::zeroed());
        self.next[BLOCK..cleared].fill(B::zeroed());
        for (bit, &v) in sources.iter().enumerate() {
            self.seen[self.place_of[v as usize] as usize].insert(bit);
        }
        self.ranks[BLOCK..end].iter().for_each(|&v| self.place_of[v as usize] = NONE);
        // The places that fill the last block are their own neighbours, and wait for no one.
        for place in end..end.next_multiple_of(BLOCK) {
            (self.seen[place], self.next[place]) = (everyone, everyone);
            (self.neighbours[place], self.ranks[place]) = ([place as u32; 4], 0);
        }
        sink.reached(0, &self.ranks[BLOCK..cleared], &self.seen[BLOCK..cleared])?;
        sink.level_done(0)?;

        let (mut admitted, mut waste, mut all_changed) = (0, 0, 0);
        self.open.clear();
        for depth in 1.. {
            while let Some(block) = self.blocks.get(admitted).filter(|block| block.depth <= depth) {
                let fresh = cleared..cleared.max(block.horizon as usize);
                cleared = fresh.end;
                self.seen[fresh.clone()].fill(B::zeroed());
                self.next[fresh].fill(B::zeroed());
                self.open.push(admitted as u32);
                admitted += 1;
            }
            let pulled = self.open.len();
            let changed = dispatch!(control.simd(), simd => self.pull(simd, everyone, depth, sink, control))?;
            if changed == 0 {
                break;
            }
            sink.level_done(depth)?;
            all_changed += changed;
            waste = (waste + pulled).saturating_sub(PUSH_COST * changed);
            if waste > MOST_WASTE * admitted {
                return Ok(Ending::GaveUp { depth });
            }
        }
        Ok(if PUSH_COST * all_changed < self.blocks.len() { Ending::ReachedLittle } else { Ending::Done })
    }

    /// Searches plainly from all of `sources`, ignoring direction. Returns the end of the places given.
    fn give_places(&mut self, sources: &[u32], control: &Control) -> Result<usize> {
        let (place_of, ranks, mut end) = (&mut self.place_of[..], &mut self.ranks[..], BLOCK);
        let mut place = |v: u32, ranks: &mut [u32], end: &mut usize| {
            let given = place_of[v as usize].min(*end as u32);
            (place_of[v as usize], ranks[*end]) = (given, v);
            *end += usize::from(given == *end as u32);
            given
        };
        for &v in sources {
            place(v, ranks, &mut end);
        }
        self.blocks.clear();
        self.overflow.clear();
        let (mut at, mut depth, mut level_end) = (BLOCK, 0, end);
        while at < end {
            control.check_at(at - 1)?;
            let (first_depth, first_overflow) = (depth + u32::from(at == level_end), self.overflow.len());
            for into in 0..BLOCK as u32 {
                if at == end {
                    break;
                }
                if at == level_end {
                    (depth, level_end) = (depth + 1, end);
                }
                let u = ranks[at];
                let quads = self.layout.inward.quads(u);
                let mut own = quads[0];
                for v in &mut own {
                    *v = place(*v, ranks, &mut end);
                }
                if quads.len() > 1 {
                    let rest = &quads.as_flattened()[4..];
                    let moved = std::mem::replace(&mut own[3], into);
                    memory::reserve(&mut self.overflow, quads.len())?;
                    // The fourth neighbour takes the spot of the padding at the end, if there is any.
                    let rest = rest.strip_suffix(&[u]).unwrap_or(rest);
                    let mut entry = Overflow { places: [moved; 4], into, continues: 0 };
                    for (i, &v) in (1..).zip(rest) {
                        if i % 4 == 0 {
                            let places = entry.places;
                            self.overflow.push(std::mem::replace(
                                &mut entry,
                                Overflow { places, into, continues: -1 },
                            ));
                        }
                        entry.places[i % 4] = place(v, ranks, &mut end);
                    }
                    self.overflow.push(entry);
                }
                self.neighbours[at] = own;
                if self.layout.directed {
                    self.layout.outward(self.along, u).for_each(|v| _ = place(v, ranks, &mut end));
                }
                at += 1;
            }
            let overflow = first_overflow as u32..self.overflow.len() as u32;
            self.blocks.push(Block { depth: first_depth, horizon: end as u32, overflow });
        }
        Ok(end)
    }

    /// Pulls into every open block, and returns how many changed.
    ///
    /// `seen` and `next` then swap. A block that everyone has reached is closed, and one of its two
    /// copies is left a level behind. That is harmless: its neighbours have had the missing bits.
    #[inline(always)]
    fn pull<S: Simd>(
        &mut self,
        simd: S,
        everyone: B,
        depth: u32,
        sink: &mut dyn Sink<B>,
        control: &Control,
    ) -> Result<usize> {
        let (everyone, nobody) = (everyone.load(simd), B::splat(simd, 0));
        let (seen, next, (ranks, fresh)) = (&mut self.seen[..], &mut self.next[..], &mut self.report);
        let (mut kept, mut changed, mut waiting) = (0, 0, 0);
        for at in 0..self.open.len() {
            let index = self.open[at] as usize;
            let (block, own) = (&self.blocks[index], index + 1);
            let mut gathered = nobody;
            for entry in &self.overflow[block.overflow.start as usize..block.overflow.end as usize] {
                gathered = (gathered & B::splat(simd, entry.continues as u64))
                    | union_of::<S, B>(simd, seen, &entry.places);
                seen[entry.into as usize] = B::store(gathered);
            }
            let (old, rows) =
                (&seen.as_chunks::<BLOCK>().0[own], &self.neighbours.as_chunks::<BLOCK>().0[own]);
            let (new, out) =
                (&mut next.as_chunks_mut::<BLOCK>().0[own], &mut fresh.as_chunks_mut::<BLOCK>().0[waiting]);
            let (mut common, mut any) = (everyone, nobody);
            for i in 0..BLOCK {
                let before = old[i].load(simd);
                let after = before | union_of::<S, B>(simd, seen, &rows[i]);
                (new[i], out[i]) = (B::store(after), B::store(after ^ before));
                (common, any) = (common & after, any | (after ^ before));
            }
            ranks.as_chunks_mut::<BLOCK>().0[waiting] = self.ranks.as_chunks::<BLOCK>().0[own];
            self.open[kept] = index as u32;
            kept += usize::from(!B::equal(common, everyone));
            let has_news = usize::from(!B::equal(any, nobody));
            (changed, waiting) = (changed + has_news, waiting + has_news);
            if waiting == CHUNK / BLOCK {
                control.check()?;
                sink.reached(depth, ranks, fresh)?;
                waiting = 0;
            }
        }
        control.check()?;
        sink.reached(depth, &ranks[..waiting * BLOCK], &fresh[..waiting * BLOCK])?;
        self.open.truncate(kept);
        std::mem::swap(&mut self.seen, &mut self.next);
        Ok(changed)
    }
}
