//! Finds an order of elimination from the edges alone, a component at a time.
//!
//! Eliminating a vertex joins its remaining neighbours to each other, and those are its *links*. The
//! next to go is the vertex of least 8 × degree + height of the tree below it: a low degree keeps the
//! links few, and the height keeps the tree shallow. Neighbours that have no others go with it.
//!
//! The time is about the sum of the squares of the link counts; 40 bytes per vertex and 16 per link.

use std::collections::VecDeque;

use super::Tree;
use crate::connectivity::{Component, Tour};
use crate::{Control, ErrorKind, NONE, Result, Star, memory};

/// How far an elimination has come, for its caller to judge whether it should go on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Advance {
    /// The vertices still there, and the sum of their degrees.
    pub vertices_left: usize,
    pub arcs_left: usize,
    /// The sum of the degrees at the start.
    pub arcs_at_start: usize,
    /// The links of the eliminated vertices, and the pairs of links that share their lower vertex.
    pub links: usize,
    pub triangles: u64,
    /// The height of the tree so far.
    pub height: u32,
}

/// Vertices in the order of their elimination, each with the links that it had then. All go by their
/// indices in the tour.
#[derive(Default)]
pub(crate) struct Eliminated {
    pub(super) order: Vec<u32>,
    link_ends: Vec<u32>,
    pub(super) links: Vec<u32>,
}

impl Eliminated {
    /// The links of `order[turn]`.
    #[inline(always)]
    pub(super) fn links_at(&self, turn: usize) -> &[u32] {
        let start = turn.checked_sub(1).map_or(0, |before| self.link_ends[before]);
        &self.links[start as usize..self.link_ends[turn] as usize]
    }

    fn truncate(&mut self, turns: usize) {
        self.order.truncate(turns);
        self.link_ends.truncate(turns);
        self.links.truncate(self.link_ends.last().map_or(0, |&end| end as usize));
    }
}

/// A vertex that is still there. Its neighbours are a stretch of the arena.
#[derive(Clone, Copy)]
struct Vertex {
    start: usize,
    len: u32,
    capacity: u32,
    /// A hub's list is not read at every change, and gathers repeats and eliminated vertices. While it
    /// has had such `untidy` changes, `degree` is only a lower bound.
    untidy: u32,
    degree: u32,
    height: u32,
    /// The bucket that holds its valid entry, or [`NONE`].
    bucket: u32,
}

impl Vertex {
    /// Keys beyond this count as equal.
    const MOST_KEY: u32 = 1 << 16;

    #[inline(always)]
    fn key(&self) -> u32 {
        self.degree.saturating_mul(8).saturating_add(self.height).min(Self::MOST_KEY)
    }

    #[inline(always)]
    fn list(&self) -> std::ops::Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// The room for eliminating components, which is used again for each.
#[derive(Default)]
pub(crate) struct Eliminator {
    /// By index in the component's span of the tour.
    vertices: Vec<Vertex>,
    arena: Vec<u32>,
    /// True for eliminated vertices, and for the neighbours of the one at hand.
    is_marked: Vec<bool>,
    /// First in, first out, by key. A vertex whose key has risen is moved when its turn comes.
    buckets: Vec<VecDeque<u32>>,
    least: usize,
    around: Vec<u32>,
    advance: Advance,
}

impl Eliminator {
    /// Adds `component` to `eliminated` for as long as `go_on` agrees, and says whether it came to the
    /// end. If not, `eliminated` is left as it was.
    pub fn run(
        &mut self,
        stars: &[&Star],
        tour: &Tour,
        component: &Component,
        eliminated: &mut Eliminated,
        mut go_on: impl FnMut(&Advance) -> bool,
        control: &Control,
    ) -> Result<bool> {
        let (first, turns) = (component.span().start as u32, eliminated.order.len());
        self.load(stars, tour, component, control)?;
        while let Some(v) = self.pop()? {
            control.check()?;
            self.eliminate(v, first, eliminated, control)?;
            if !go_on(&self.advance) || !Tree::can_hold(self.advance.height as usize, eliminated.links.len())
            {
                eliminated.truncate(turns);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn load(&mut self, stars: &[&Star], tour: &Tour, component: &Component, control: &Control) -> Result<()> {
        const SPARE: usize = 2;
        let (first, order) = (component.span().start as u32, component.order());
        self.vertices.clear();
        self.arena.clear();
        // The few that every component uses keep their memory. A hub leaves thousands more behind.
        self.buckets.truncate(32);
        self.buckets.iter_mut().for_each(VecDeque::clear);
        memory::reserve(&mut self.vertices, order)?;
        memory::reserve(&mut self.arena, 2 * (component.arcs as usize + SPARE * order))?;
        memory::refill(&mut self.is_marked, order, false)?;
        self.advance = Advance { vertices_left: order, ..Advance::default() };
        for (own, &v) in (0..).zip(&tour.order[component.span()]) {
            control.check_at(own as usize)?;
            let start = self.arena.len();
            memory::reserve(&mut self.arena, stars.iter().map(|star| star.degree(v)).sum::<usize>() + SPARE)?;
            for star in stars {
                star.each_distinct(v, |u| self.arena.push(tour.indices[u as usize] - first));
            }
            let len = (self.arena.len() - start) as u32;
            let capacity = len + SPARE as u32;
            self.vertices.push(Vertex {
                start,
                len,
                capacity,
                untidy: 0,
                degree: len,
                height: 0,
                bucket: NONE,
            });
            self.arena.extend([0; SPARE]);
            self.advance.arcs_left += len as usize;
            if stars.len() > 1 {
                self.tidy(own);
            }
            self.enqueue(own)?;
        }
        self.advance.arcs_at_start = self.advance.arcs_left;
        Ok(())
    }

    /// Queues `v`, unless it is in a lower bucket already.
    #[inline(always)]
    fn enqueue(&mut self, v: u32) -> Result<()> {
        let vertex = &mut self.vertices[v as usize];
        let key = vertex.key();
        if key < vertex.bucket {
            vertex.bucket = key;
            memory::lengthen(&mut self.buckets, key as usize + 1, VecDeque::new())?;
            let bucket = &mut self.buckets[key as usize];
            bucket.try_reserve(1).map_err(|_| ErrorKind::TooLarge.because("the index ran out of memory"))?;
            bucket.push_back(v);
            self.least = self.least.min(key as usize);
        }
        Ok(())
    }

    /// The vertex of least key, with a tidy list.
    #[inline(always)]
    fn pop(&mut self) -> Result<Option<u32>> {
        while self.advance.vertices_left > 0 {
            let Some(v) = self.buckets[self.least].pop_front() else {
                self.least += 1;
                continue;
            };
            self.prefetch_upcoming();
            if self.vertices[v as usize].bucket as usize != self.least {
                continue;
            }
            if self.vertices[v as usize].untidy > 0 {
                self.tidy(v);
            }
            let vertex = &mut self.vertices[v as usize];
            vertex.bucket = NONE;
            if vertex.key() as usize <= self.least {
                return Ok(Some(v));
            }
            self.enqueue(v)?;
        }
        Ok(None)
    }

    /// A bucket's vertices lie all over the graph. Each is fetched in stages as its turn comes near: itself,
    /// its list, and its first neighbours.
    #[inline(always)]
    fn prefetch_upcoming(&self) {
        let upcoming = |turns: usize| self.buckets[self.least].get(turns).map(|&v| v as usize);
        upcoming(12).inspect(|&v| memory::prefetch(&self.vertices, v));
        upcoming(6).inspect(|&v| memory::prefetch(&self.arena, self.vertices[v].start));
        if let Some(v) = upcoming(2) {
            let neighbours = self.arena[self.vertices[v].list()].iter().take(4);
            neighbours.for_each(|&u| memory::prefetch(&self.vertices, u as usize));
        }
    }

    /// Drops the marked vertices and the repeats from the list of `v`, whose degree is then exact.
    fn tidy(&mut self, v: u32) {
        let vertex = &mut self.vertices[v as usize];
        let (list, mut len) = (&mut self.arena[vertex.list()], 0);
        for at in 0..list.len() {
            list[len] = list[at];
            len += usize::from(!std::mem::replace(&mut self.is_marked[list[at] as usize], true));
        }
        list[..len].iter().for_each(|&u| self.is_marked[u as usize] = false);
        self.advance.arcs_left = self.advance.arcs_left + len - vertex.degree as usize;
        (vertex.len, vertex.degree, vertex.untidy) = (len as u32, len as u32, 0);
    }

    #[inline(always)]
    fn eliminate(
        &mut self,
        v: u32,
        first: u32,
        eliminated: &mut Eliminated,
        control: &Control,
    ) -> Result<()> {
        let (own, mut around) = (self.vertices[v as usize], std::mem::take(&mut self.around));
        around.clear();
        memory::extend(&mut around, &self.arena[own.list()])?;
        self.is_marked[v as usize] = true;
        around.iter().for_each(|&u| self.is_marked[u as usize] = true);

        // The neighbours that have no others come first, and go with `v`; but not so that a tall tree grows on and on.
        let mut going = 0;
        for at in 0..around.len() {
            control.check_at(at)?;
            let is_low = self.vertices[around[at] as usize].height <= own.height + own.degree;
            if self.drop_marked(around[at], around.len()) == 0 && is_low {
                around.swap(going, at);
                going += 1;
            }
        }
        let (mut height, staying) = (own.height, &around[going..]);
        for (turn, &u) in std::iter::once(&v).chain(&around[..going]).enumerate() {
            let (vertex, links) = (&mut self.vertices[u as usize], &around[turn..]);
            (vertex.bucket, height) = (NONE, height.max(vertex.height) + 1);
            memory::reserve(&mut eliminated.links, links.len())?;
            eliminated.links.extend(links.iter().map(|&other| first + other));
            memory::push(&mut eliminated.link_ends, eliminated.links.len() as u32)?;
            memory::push(&mut eliminated.order, first + u)?;
            self.advance.arcs_left -= vertex.degree as usize;
            self.advance.links += links.len();
            self.advance.triangles += (links.len() * links.len().saturating_sub(1) / 2) as u64;
        }
        self.advance.vertices_left -= 1 + going;
        self.advance.height = self.advance.height.max(height);
        staying.iter().for_each(|&u| self.is_marked[u as usize] = false);
        for at in 0..staying.len() {
            self.join(staying, at, 1 + going as u32, height)?;
        }
        self.around = around;
        Ok(())
    }

    /// Drops the marked vertices from the list of `u`, unless that would take much longer than adding
    /// `coming` more. Returns the length of the list.
    #[inline(always)]
    fn drop_marked(&mut self, u: u32, coming: usize) -> u32 {
        let vertex = &mut self.vertices[u as usize];
        if vertex.len as usize > 8 * coming + 64 {
            vertex.untidy += coming as u32;
            return vertex.len;
        }
        let (list, mut len) = (&mut self.arena[vertex.list()], 0);
        for at in 0..list.len() {
            list[len] = list[at];
            len += usize::from(!self.is_marked[list[at] as usize]);
        }
        vertex.len = len as u32;
        vertex.len
    }

    /// Adds the rest of `clique` to the list of `clique[at]`, which has lost `gone` neighbours.
    #[inline(always)]
    fn join(&mut self, clique: &[u32], at: usize, gone: u32, height: u32) -> Result<()> {
        let u = clique[at];
        let vertex = &mut self.vertices[u as usize];
        let len = vertex.len as usize + clique.len();
        if len > vertex.capacity as usize {
            let (start, capacity) = (self.arena.len(), len + len / 2 + 2);
            memory::reserve(&mut self.arena, capacity)?;
            self.arena.extend_from_within(vertex.list());
            self.arena.resize(start + capacity, 0);
            (vertex.start, vertex.capacity) = (start, capacity as u32);
        }
        let added = &mut self.arena[vertex.list().end..][..clique.len()];
        added.copy_from_slice(clique);
        added[at] = clique[clique.len() - 1];
        (vertex.len, vertex.height) = (len as u32 - 1, vertex.height.max(height));
        let at_least = vertex.degree.saturating_sub(gone).max(clique.len() as u32 - 1);
        let degree = if vertex.untidy == 0 { vertex.len } else { at_least };
        self.advance.arcs_left = self.advance.arcs_left + degree as usize - vertex.degree as usize;
        vertex.degree = degree;
        if vertex.untidy > vertex.len / 2 {
            self.tidy(u);
        }
        self.enqueue(u)
    }
}
