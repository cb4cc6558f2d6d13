//! Lists the arcs that are tight in some lane of a batch.

use bytemuck::{Pod, Zeroable};

use super::compare::Comparer;
use super::{Carrier, Traffic};
use crate::{Control, Result, Star, memory};

/// An arc as one of its ends sees it, and the lanes in which it is tight.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Step {
    pub other_end: u32,
    pub lanes: u32,
}

/// For each vertex, its arcs on one side that are tight in some lane.
#[derive(Default)]
pub(super) struct Steps {
    steps: Vec<Step>,
    starts: Vec<u32>,
}

impl Steps {
    #[inline(always)]
    pub fn of(&self, v: u32) -> &[Step] {
        let span = &self.starts[v as usize..v as usize + 2];
        &self.steps[span[0] as usize..span[1] as usize]
    }

    /// Where the steps of `v` start, among all.
    #[inline(always)]
    pub fn start(&self, v: u32) -> usize {
        self.starts[v as usize] as usize
    }

    fn make_room(&mut self, star: &Star) -> Result<()> {
        if self.steps.len() <= star.targets().len() {
            self.steps = memory::zeroed(star.targets().len() + 1)?;
        }
        memory::lengthen(&mut self.starts, star.order() + 1, 0)
    }
}

#[derive(Default)]
pub(super) struct Tight {
    pub inward: Steps,
    pub outward: Steps,
    /// The arc of each outward step, if edges carry the loads.
    pub arcs: Vec<u32>,
    /// For each vertex, the lanes that reach it.
    pub reached: Vec<u32>,
}

/// Adds steps to a list, without a branch on whether they are tight.
struct Lister<'a> {
    steps: &'a mut [Step],
    count: usize,
}

impl Lister<'_> {
    #[inline(always)]
    fn offer(&mut self, other_end: u32, lanes: u32) {
        self.steps[self.count] = Step { other_end, lanes };
        self.count += usize::from(lanes != 0);
    }
}

impl Tight {
    /// Lists the steps of the vertices that are reached.
    #[inline(always)]
    pub fn list(&mut self, comparer: impl Comparer, traffic: &Traffic<'_>, control: &Control) -> Result<()> {
        let (forward, reverse) = (traffic.graph.forward(), traffic.graph.reverse(control)?);
        self.inward.make_room(reverse)?;
        self.outward.make_room(forward)?;
        let mut inward = Lister { steps: &mut self.inward.steps, count: 0 };
        let mut outward = Lister { steps: &mut self.outward.steps, count: 0 };
        for (v, &reached) in traffic.graph.vertices().zip(&self.reached) {
            control.check()?;
            let own = comparer.vertex(v);
            if !traffic.graph.is_directed() {
                for (arc, &u) in forward.arcs(v).zip(forward.row(v)) {
                    let (other, weight) = (comparer.vertex(u), comparer.weight(forward, arc));
                    inward.offer(u, comparer.tight(other, own, weight));
                    outward.offer(u, comparer.tight(own, other, weight));
                }
            } else if reached != 0 {
                for (arc, &u) in reverse.arcs(v).zip(reverse.row(v)) {
                    inward.offer(u, comparer.tight(comparer.vertex(u), own, comparer.weight(reverse, arc)));
                }
                for (arc, &u) in forward.arcs(v).zip(forward.row(v)) {
                    outward.offer(u, comparer.tight(own, comparer.vertex(u), comparer.weight(forward, arc)));
                }
            }
            self.inward.starts[v as usize + 1] = inward.count as u32;
            self.outward.starts[v as usize + 1] = outward.count as u32;
        }
        if traffic.carrier == Carrier::Edges {
            memory::lengthen(&mut self.arcs, outward.count + 1, 0)?;
            self.list_arcs(comparer, forward, control)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn list_arcs(&mut self, comparer: impl Comparer, star: &Star, control: &Control) -> Result<()> {
        let (arcs, mut count) = (&mut self.arcs[..], 0);
        for v in 0..star.order() as u32 {
            control.check()?;
            for (arc, &u) in star.arcs(v).zip(star.row(v)) {
                arcs[count] = arc as u32;
                count += usize::from(
                    comparer.tight(comparer.vertex(v), comparer.vertex(u), comparer.weight(star, arc)) != 0,
                );
            }
        }
        Ok(())
    }
}
