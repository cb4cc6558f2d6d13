//! The flows from one source. It costs what that reaches, and no count of paths is too large for it.
//!
//! 40 bytes per vertex and 4 per tight arc, beside Dijkstra's own.

use super::{Carrier, Loads, TIE, Traffic};
use crate::search::Queue;
use crate::{Control, Metric, NONE, Result, memory};

/// Counts of paths are kept below this, by moving the rest into their scale.
const RADIX: f64 = 1e150;

/// A count of paths is `paths` times [`RADIX`] to the power of `scale`, and its rate `rate` divided by that power.
#[derive(Clone, Copy, Default)]
struct Count {
    paths: f64,
    rate: f64,
    scale: u32,
}

/// One over [`RADIX`] to the power of `scale`.
#[inline(always)]
fn shrunk(scale: u32) -> f64 {
    [1.0, 1.0 / RADIX, 1.0 / RADIX / RADIX, 0.0][scale.min(3) as usize]
}

/// One thread's state. Between searches every count is 0 and every vertex unreached.
#[derive(Default)]
pub(crate) struct Single {
    /// By vertex: its hops, or by weights its place in `reached`.
    ranks: Vec<u32>,
    distances: Vec<f64>,
    counts: Vec<Count>,
    /// Nearest first.
    reached: Vec<u32>,
    /// The tight arcs, by the place of their tail in `reached`; and where those of each start.
    tight: Vec<u32>,
    starts: Vec<u32>,
    queue: Option<Queue>,
}

impl Single {
    pub fn run(
        &mut self,
        traffic: &Traffic<'_>,
        source: u32,
        loads: &mut Loads,
        control: &Control,
    ) -> Result<()> {
        let (order, arcs) = (traffic.graph.order(), traffic.graph.arc_count());
        memory::lengthen(&mut self.ranks, order, NONE)?;
        memory::lengthen(&mut self.counts, order, Count::default())?;
        memory::lengthen(&mut self.reached, order + 1, 0)?;
        memory::lengthen(&mut self.starts, order + 1, 0)?;
        if self.tight.len() <= arcs {
            self.tight = memory::zeroed(arcs + 1)?;
        }
        let count = match traffic.metric {
            Metric::Hops => self.search_by_hops(traffic, source, control)?,
            Metric::Weights => self.search_by_weights(traffic, source, control)?,
        };
        self.count_paths(traffic, count, control)?;
        self.carry_back(traffic, count, loads, control)?;
        for v in self.reached[..count].iter().map(|&v| v as usize) {
            (self.ranks[v], self.counts[v]) = (NONE, Count::default());
        }
        Ok(())
    }

    /// Lists the vertices that `source` reaches and the tight arcs, and returns the number of the former.
    fn search_by_hops(&mut self, traffic: &Traffic<'_>, source: u32, control: &Control) -> Result<usize> {
        let star = traffic.graph.forward();
        let (hops, queue, tight) = (&mut self.ranks[..], &mut self.reached[..], &mut self.tight[..]);
        (queue[0], hops[source as usize]) = (source, 0);
        let (mut head, mut tail, mut listed) = (0, 1, 0);
        while head < tail {
            control.check_at(head)?;
            let u = queue[head];
            let next = hops[u as usize] + 1;
            for (arc, &v) in star.arcs(u).zip(star.row(u)) {
                let known = hops[v as usize];
                (queue[tail], tight[listed], hops[v as usize]) = (v, arc as u32, known.min(next));
                tail += usize::from(known == NONE);
                listed += usize::from(known >= next);
            }
            head += 1;
            self.starts[head] = listed as u32;
        }
        Ok(tail)
    }

    /// The same by weights. An edge can be so light that it ties both ways, and then counts only from the
    /// end that was reached first.
    fn search_by_weights(&mut self, traffic: &Traffic<'_>, source: u32, control: &Control) -> Result<usize> {
        let (star, typical) = (traffic.graph.forward(), traffic.graph.require_lengths()?.typical);
        memory::lengthen(&mut self.distances, star.order(), f64::INFINITY)?;
        let (distances, weights) = (&mut self.distances[..], star.weights().unwrap_or_default());
        let (queue, mut count) = (self.queue.get_or_insert_with(|| Queue::new(typical)), 0);
        distances[source as usize] = 0.0;
        queue.push(0.0, source)?;
        while let Some((distance, u)) = queue.pop(|v| star.prefetch_row(v)) {
            if distance > distances[u as usize] {
                continue;
            }
            control.check_at(count)?;
            (self.reached[count], self.ranks[u as usize]) = (u, count as u32);
            count += 1;
            for (&v, weight) in star.row(u).iter().zip(&weights[star.arcs(u)]) {
                if distance + weight < distances[v as usize] {
                    distances[v as usize] = distance + weight;
                    queue.push(distance + weight, v)?;
                }
            }
        }
        queue.drain(|_| ());
        let mut listed = 0;
        for (rank, &u) in self.reached[..count].iter().enumerate() {
            control.check_at(rank)?;
            for (arc, &v) in star.arcs(u).zip(star.row(u)) {
                let ties = distances[u as usize] + weights[arc] <= distances[v as usize] * TIE;
                self.tight[listed] = arc as u32;
                listed += usize::from(ties & (self.ranks[v as usize] > rank as u32));
            }
            self.starts[rank + 1] = listed as u32;
        }
        self.reached[..count].iter().for_each(|&v| distances[v as usize] = f64::INFINITY);
        Ok(count)
    }

    fn count_paths(&mut self, traffic: &Traffic<'_>, count: usize, control: &Control) -> Result<()> {
        let (heads, counts) = (traffic.graph.forward().targets(), &mut self.counts[..]);
        counts[self.reached[0] as usize].paths = 1.0;
        for (rank, (&u, span)) in self.reached[..count].iter().zip(self.starts.windows(2)).enumerate() {
            control.check_at(rank)?;
            let own = &mut counts[u as usize];
            if own.paths >= RADIX {
                (own.paths, own.scale) = (own.paths / RADIX, own.scale + 1);
            }
            let Count { paths, scale, .. } = *own;
            for &arc in &self.tight[span[0] as usize..span[1] as usize] {
                let next = &mut counts[heads[arc as usize] as usize];
                if next.scale == scale {
                    next.paths += paths;
                } else {
                    let larger = next.scale.max(scale);
                    next.paths = next.paths * shrunk(larger - next.scale) + paths * shrunk(larger - scale);
                    next.scale = larger;
                }
            }
        }
        Ok(())
    }

    fn carry_back(
        &mut self,
        traffic: &Traffic<'_>,
        count: usize,
        loads: &mut Loads,
        control: &Control,
    ) -> Result<()> {
        let (heads, counts) = (traffic.graph.forward().targets(), &mut self.counts[..]);
        let sent = f64::from(traffic.sends[self.reached[0] as usize]);
        for (rank, (&u, span)) in self.reached[..count].iter().zip(self.starts.windows(2)).enumerate().rev() {
            control.check_at(rank)?;
            let (Count { paths, scale, .. }, mut beyond) = (counts[u as usize], 0.0);
            for &arc in &self.tight[span[0] as usize..span[1] as usize] {
                let next = &counts[heads[arc as usize] as usize];
                let rate = next.rate * shrunk(next.scale - scale);
                beyond += rate;
                if traffic.carrier == Carrier::Edges {
                    loads.add(arc, paths * rate);
                }
            }
            if traffic.carrier == Carrier::Vertices && rank > 0 {
                loads.add(u, paths * beyond);
            }
            counts[u as usize].rate = sent * f64::from(traffic.receives[u as usize]) / paths + beyond;
        }
        Ok(())
    }
}
