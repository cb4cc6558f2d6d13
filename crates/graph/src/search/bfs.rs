//! Breadth-first search from one vertex.
//!
//! In an undirected graph a thick level is made bottom-up: each unreached vertex looks for one
//! neighbour in the frontier, and skips the rest of its row (Beamer et al., SC 2012). On a large graph,
//! `thick.rs` makes such levels.
//!
//! O(n + m); 8 bytes per vertex.

use super::{ThickLevels, Ways};
use crate::{Control, Direction, NONE, Result, ShortDigraph, Star, memory};

/// A search, whose room is used again by the next.
pub(crate) struct Bfs {
    /// [`NONE`] where the last search did not come.
    pub depths: Vec<u32>,
    queue: Vec<u32>,
    reached: usize,
    level_sizes: Vec<u32>,
    /// Whether each level must list its vertices as it does on a small graph, for a result that depends on the last.
    pub keeps_order: bool,
}

impl Bfs {
    pub fn new(order: usize) -> Result<Self> {
        Ok(Self {
            depths: memory::filled(order, NONE)?,
            queue: memory::zeroed(order + 1)?,
            reached: 0,
            level_sizes: Vec::new(),
            keeps_order: false,
        })
    }

    /// The vertices that the last search reached, nearest first.
    pub fn visited(&self) -> &[u32] {
        &self.queue[..self.reached]
    }

    /// How many vertices the last search found at each depth. None is 0.
    pub fn level_sizes(&self) -> &[u32] {
        &self.level_sizes
    }

    pub fn run(
        &mut self,
        graph: &ShortDigraph,
        direction: Direction,
        source: u32,
        control: &Control,
    ) -> Result<()> {
        let (star, order) = (graph.star(direction, control)?, graph.order());
        if self.reached > order / 16 {
            self.depths.fill(NONE);
        } else {
            self.queue[..self.reached].iter().for_each(|&v| self.depths[v as usize] = NONE);
        }
        (self.queue[0], self.depths[source as usize], self.reached) = (source, 0, 1);
        let (mut start, mut depth, mut thick) = (0, 0, ThickLevels::default());
        let has_inward = !graph.lacks_star(direction.opposite());
        let inward = has_inward.then(|| graph.star(direction.opposite(), control)).transpose()?;
        let ways = Ways { outward: &[star], inward: inward.as_slice() };
        self.level_sizes.clear();
        while start < self.reached {
            let level = start..self.reached;
            memory::push(&mut self.level_sizes, level.len() as u32)?;
            (start, depth) = (level.end, depth + 1);
            if self.reached == order {
                break;
            }
            let marks = (&mut self.depths[..], depth);
            if !self.keeps_order
                && let Some(end) = thick.try_level(ways, &mut self.queue, level.clone(), marks, control)?
            {
                self.reached = end;
                continue;
            }
            // Thick levels are few, so counting their arcs, and scanning all vertices, is O(n + m) in all.
            let arcs = || self.queue[level.clone()].iter().map(|&u| star.degree(u)).sum::<usize>();
            let is_thick = level.len() > order / 64 && arcs() > (order + graph.arc_count()) / 8;
            if is_thick && !graph.is_directed() {
                self.bottom_up(star, depth, control)?;
            } else {
                self.top_down(star, level, depth, control)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn top_down(
        &mut self,
        star: &Star,
        level: std::ops::Range<usize>,
        depth: u32,
        control: &Control,
    ) -> Result<()> {
        let (depths, queue, mut tail) = (&mut self.depths[..], &mut self.queue[..], self.reached);
        for at in level {
            control.check_at(at)?;
            if at + 16 < tail {
                memory::prefetch(star.offsets(), queue[at + 16] as usize);
                memory::prefetch(star.targets(), star.offsets()[queue[at + 8] as usize] as usize);
            }
            for &v in star.row(queue[at]) {
                let known = depths[v as usize];
                depths[v as usize] = known.min(depth);
                queue[tail] = v;
                tail += usize::from(known == NONE);
            }
        }
        self.reached = tail;
        Ok(())
    }

    #[inline(never)]
    fn bottom_up(&mut self, star: &Star, depth: u32, control: &Control) -> Result<()> {
        let (depths, queue, mut tail) = (&mut self.depths[..], &mut self.queue[..], self.reached);
        for v in 0..depths.len() {
            control.check_at(v)?;
            if depths[v] == NONE && star.row(v as u32).iter().any(|&u| depths[u as usize] == depth - 1) {
                (depths[v], queue[tail]) = (depth, v as u32);
                tail += 1;
            }
        }
        self.reached = tail;
        Ok(())
    }
}
