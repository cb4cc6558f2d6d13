//! The search of one batch on any component.
//!
//! `seen[v]` is the set of sources within the current depth of `v`. A level is made in one of two
//! ways (Beamer et al., SC 2012). *Pushing* spreads the sets that just changed along their arcs,
//! and suits a thin frontier. *Pulling* gives each open vertex the union of its neighbours' sets,
//! stops reading a row once that is everyone, and writes nothing at random.

use std::ops::Range;

use fearless_simd::{Simd, dispatch};

use super::set::union_of;
use super::sink::{CHUNK, Sink};
use super::{Layout, Set};
use crate::{Control, Result, Star, memory};

/// Pushing along one arc costs about as much as pulling along a quad of them.
const PUSH_COST: usize = 1;

/// Sets that take more than this are fetched ahead of their turn, by this many vertices.
const CACHE_BYTES: usize = 4 << 20;
const LOOKAHEAD: usize = 6;

/// A list of distinct ranks, with room to write one past its end so that adding needs no branch.
struct List {
    items: Vec<u32>,
    len: usize,
}

impl List {
    fn new(order: usize) -> Result<Self> {
        Ok(Self { items: memory::zeroed(order + 1)?, len: 0 })
    }

    #[inline(always)]
    fn push_if(&mut self, rank: u32, wanted: bool) {
        self.items[self.len] = rank;
        self.len += usize::from(wanted);
    }

    #[inline(always)]
    fn as_slice(&self) -> &[u32] {
        &self.items[..self.len]
    }
}

enum Mode {
    /// `active` is the frontier, which has this many arcs. `seen` and `next` are equal.
    Push { arcs: usize },
    /// `active` is the open vertices. The recent levels have cost `waste` more than pushing would have.
    Pull { waste: usize },
}

/// One thread's state.
pub(super) struct Flood<'a, B> {
    layout: &'a Layout,
    along: &'a Star,
    /// The ranks of the component at hand. All sets outside it are empty.
    component: Range<usize>,
    seen: Vec<B>,
    next: Vec<B>,
    active: List,
    spare: List,
    /// The vertices whose sets may not be empty, unless `touched_all`.
    touched: List,
    touched_all: bool,
    /// Within a push, the vertices that it has written to.
    written: Vec<bool>,
    fresh: Vec<B>,
}

impl<'a, B: Set> Flood<'a, B> {
    pub fn new(layout: &'a Layout, along: &'a Star, control: &Control) -> Result<Self> {
        let order = layout.order();
        Ok(Self {
            layout,
            along,
            component: 0..0,
            seen: control.zeroed(order)?,
            next: control.zeroed(order)?,
            active: List::new(order)?,
            spare: List::new(order)?,
            touched: List::new(order)?,
            touched_all: false,
            written: memory::zeroed(order)?,
            fresh: memory::zeroed(CHUNK.min(order))?,
        })
    }

    /// Searches from the ranks `sources`, which lie in `component`.
    pub fn run(
        &mut self,
        component: Range<usize>,
        sources: &[u32],
        sink: &mut dyn Sink<B>,
        control: &Control,
    ) -> Result<()> {
        let everyone = B::first(sources.len());
        self.wipe();
        let quads = self.layout.inward.quad_count(&component);
        self.component = component;
        self.start(sources, sink, control)?;
        // A source may be no relay, so the first level is always pushed.
        let mut mode = Mode::Push { arcs: 0 };
        for depth in 1.. {
            if matches!(mode, Mode::Push { arcs } if arcs * PUSH_COST > quads) {
                dispatch!(control.simd(), simd => self.open_all(simd, everyone));
                mode = Mode::Pull { waste: 0 };
            }
            let changed;
            (changed, mode) = match mode {
                Mode::Push { .. } => {
                    dispatch!(control.simd(), simd => self.spread(simd, control))?;
                    dispatch!(control.simd(), simd => self.collect(simd, depth, sink, control))?
                }
                Mode::Pull { waste } => {
                    let (changed, cost, arcs) =
                        dispatch!(control.simd(), simd => self.pull(simd, everyone, depth, sink, control))?;
                    let waste = (waste + cost).saturating_sub(PUSH_COST * (arcs + changed));
                    let gives_up =
                        changed > 0 && waste > self.component.len() && PUSH_COST * arcs < self.active.len;
                    (changed, if gives_up { self.resume_pushing() } else { Mode::Pull { waste } })
                }
            };
            if changed == 0 {
                break;
            }
            sink.level_done(depth)?;
        }
        Ok(())
    }

    /// Empties the sets that the last search wrote to.
    fn wipe(&mut self) {
        if std::mem::take(&mut self.touched_all) || self.touched.len > self.component.len() / 4 {
            self.seen[self.component.clone()].fill(B::zeroed());
            self.next[self.component.clone()].fill(B::zeroed());
        } else {
            for v in self.touched.as_slice().iter().map(|&v| v as usize) {
                (self.seen[v], self.next[v]) = (B::zeroed(), B::zeroed());
            }
        }
        (self.touched.len, self.spare.len) = (0, 0);
    }

    /// Level 0, which is a push that gives each source its own bit.
    fn start(&mut self, sources: &[u32], sink: &mut dyn Sink<B>, control: &Control) -> Result<()> {
        for (bit, &v) in sources.iter().enumerate() {
            self.next[v as usize].insert(bit);
            self.spare.push_if(v, !std::mem::replace(&mut self.written[v as usize], true));
        }
        dispatch!(control.simd(), simd => self.collect(simd, 0, sink, control))?;
        std::mem::swap(&mut self.active, &mut self.spare);
        sink.level_done(0)
    }

    /// The first half of a push. It leaves in `spare` the vertices that it wrote to.
    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S, control: &Control) -> Result<()> {
        let (next, written) = (&mut self.next[..], &mut self.written[..self.seen.len()]);
        let (list, mut count) = (&mut self.spare.items[..], 0);
        for &u in self.active.as_slice() {
            control.check()?;
            let sources = self.seen[u as usize].load(simd);
            for v in self.layout.outward(self.along, u) {
                let set = &mut next[v as usize];
                *set = B::store(set.load(simd) | sources);
                list[count] = v;
                count += usize::from(!std::mem::replace(&mut written[v as usize], true));
            }
        }
        self.spare.len = count;
        Ok(())
    }

    /// The second half of a push: reports what is new, and makes its relays the frontier. Returns
    /// how many vertices changed.
    #[inline(always)]
    fn collect<S: Simd>(
        &mut self,
        simd: S,
        depth: u32,
        sink: &mut dyn Sink<B>,
        control: &Control,
    ) -> Result<(usize, Mode)> {
        let (nobody, mut changed, mut arcs) = (B::splat(simd, 0), 0, 0);
        self.active.len = 0;
        for chunk in self.spare.as_slice().chunks(CHUNK) {
            control.check()?;
            for (&v, fresh) in chunk.iter().zip(&mut self.fresh) {
                let (old, new) = (self.seen[v as usize].load(simd), self.next[v as usize].load(simd));
                (self.seen[v as usize], *fresh) = (B::store(new), B::store(new ^ old));
                self.written[v as usize] = false;
                let has_news = !B::equal(old, new);
                let onward = usize::from(has_news) * self.layout.relayed[v as usize] as usize;
                self.active.push_if(v, onward > 0);
                self.touched.push_if(v, has_news & B::equal(old, nobody));
                (changed, arcs) = (changed + usize::from(has_news), arcs + onward);
            }
            sink.reached(depth, chunk, &self.fresh[..chunk.len()])?;
        }
        Ok((changed, Mode::Push { arcs }))
    }

    /// Opens every vertex that can still change.
    #[inline(always)]
    fn open_all<S: Simd>(&mut self, simd: S, everyone: B) {
        self.touched_all = true;
        self.active.len = 0;
        for (v, set) in (self.component.start as u32..).zip(&self.seen[self.component.clone()]) {
            let is_entered = self.layout.inward.quads(v)[0][0] != v;
            self.active.push_if(v, is_entered & !B::equal(set.load(simd), everyone.load(simd)));
        }
    }

    /// Pulls into every open vertex. Returns how many changed, the quads that it read, and the arcs
    /// that those that changed relay along.
    ///
    /// `seen` and `next` then swap. A vertex that everyone has reached is closed, and one of its two
    /// sets is left a level behind. That is harmless here: its neighbours have had the missing bits.
    #[inline(always)]
    fn pull<S: Simd>(
        &mut self,
        simd: S,
        everyone: B,
        depth: u32,
        sink: &mut dyn Sink<B>,
        control: &Control,
    ) -> Result<(usize, usize, usize)> {
        let (rows, everyone) = (&self.layout.inward, everyone.load(simd));
        let (seen, next) = (&self.seen[..], &mut self.next[..self.seen.len()]);
        let relayed = &self.layout.relayed[..seen.len()];
        let (still_open, mut kept) = (&mut self.spare.items[..], 0);
        let (mut changed, mut cost, mut arcs) = (0, self.active.len, 0);
        let open = self.active.as_slice();
        let mut upcoming = open.iter().skip(if size_of_val(&seen[self.component.clone()]) > CACHE_BYTES {
            LOOKAHEAD
        } else {
            open.len()
        });
        for chunk in open.chunks(CHUNK) {
            control.check()?;
            for (&v, fresh) in chunk.iter().zip(&mut self.fresh) {
                if let Some(&later) = upcoming.next() {
                    rows.quads(later)
                        .iter()
                        .take(3)
                        .flatten()
                        .for_each(|&u| memory::prefetch(seen, u as usize));
                }
                let (old, quads) = (seen[v as usize].load(simd), rows.quads(v));
                let mut new = old | union_of::<S, B>(simd, seen, &quads[0]);
                for quad in &quads[1..] {
                    if B::equal(new, everyone) {
                        break;
                    }
                    new = new | union_of::<S, B>(simd, seen, quad);
                    cost += 1;
                }
                (next[v as usize], *fresh) = (B::store(new), B::store(new ^ old));
                let has_news = usize::from(!B::equal(old, new));
                (changed, arcs) = (changed + has_news, arcs + has_news * relayed[v as usize] as usize);
                still_open[kept] = v;
                kept += usize::from(!B::equal(new, everyone));
            }
            sink.reached(depth, chunk, &self.fresh[..chunk.len()])?;
        }
        self.spare.len = kept;
        std::mem::swap(&mut self.seen, &mut self.next);
        std::mem::swap(&mut self.active, &mut self.spare);
        Ok((changed, cost, arcs))
    }

    /// Goes from pulling back to pushing. `spare` still lists the vertices of the last pull.
    fn resume_pushing(&mut self) -> Mode {
        let mut arcs = 0;
        self.active.len = 0;
        for &v in self.spare.as_slice() {
            let has_news = self.seen[v as usize].words() != self.next[v as usize].words();
            let onward = usize::from(has_news) * self.layout.relayed[v as usize] as usize;
            self.active.push_if(v, onward > 0);
            arcs += onward;
        }
        let [seen, next] = [&mut self.seen, &mut self.next]
            .map(|sets| bytemuck::cast_slice_mut::<B, u64>(&mut sets[self.component.clone()]));
        seen.iter_mut().zip(next).for_each(|(a, b)| (*a, *b) = (*a | *b, *a | *b));
        Mode::Push { arcs }
    }
}
