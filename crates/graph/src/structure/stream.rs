//! Builds a graph from chunks of edges, sorting them in place.
//!
//! The columns of targets and weights become the graph's own arrays. The column of sources, 4 bytes
//! per arc, is all the extra memory there is: it is overwritten with each arc's final position.

use super::build::check_order;
use super::csr::sorted_star;
use super::sort::{check_arc_count, counts_to_starts, take_next};
use super::weights::check_weights;
use super::{EdgeList, ShortDigraph};
use crate::{Control, Result, memory, refuse};

/// Collects edges whose number is not known beforehand.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    directed: bool,
    fixed_order: Option<usize>,
    order: usize,
    sources: Vec<u32>,
    targets: Vec<u32>,
    weights: Option<Vec<f64>>,
}

impl GraphBuilder {
    /// Without an `order`, the graph gets one more vertex than the highest index.
    pub fn new(directed: bool, order: Option<usize>) -> Self {
        Self { directed, fixed_order: order, order: order.unwrap_or(0), ..Self::default() }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn size(&self) -> usize {
        self.sources.len()
    }

    /// The bytes of the edges so far.
    pub fn byte_length(&self) -> usize {
        self.size() * if self.weights.is_some() { 16 } else { 8 }
    }

    /// Adds a chunk. One that is refused leaves the builder as it was.
    pub fn add(&mut self, sources: &[u32], targets: &[u32], weights: Option<&[f64]>) -> Result<()> {
        let chunk = EdgeList { order: self.fixed_order, sources, targets, weights, ..EdgeList::default() };
        let order = chunk.check_ends(&Control::new(1))?;
        check_weights(weights, sources.len())?;
        if sources.is_empty() {
            return Ok(());
        }
        if self.size() > 0 && weights.is_some() != self.weights.is_some() {
            refuse!(InvalidArgument, "some chunks have weights and some do not; give them for all or none");
        }
        check_arc_count(self.size() + sources.len())?;
        memory::reserve(&mut self.sources, sources.len())?;
        memory::reserve(&mut self.targets, sources.len())?;
        if let Some(weights) = weights {
            let all = self.weights.get_or_insert_default();
            memory::reserve(all, weights.len())?;
            all.extend_from_slice(weights);
        }
        // With the lower end first, parallel edges keep one order in the rows of both their ends.
        let ends = sources.iter().zip(targets);
        self.sources.extend(ends.clone().map(|(&u, &v)| if self.directed { u } else { u.min(v) }));
        self.targets.extend(ends.map(|(&u, &v)| if self.directed { v } else { u.max(v) }));
        self.order = self.order.max(order);
        Ok(())
    }

    /// The edges added so far.
    pub fn edges(&self) -> EdgeList<'_> {
        EdgeList {
            order: Some(self.order),
            directed: self.directed,
            sources: &self.sources,
            targets: &self.targets,
            weights: self.weights.as_deref().filter(|weights| !weights.is_empty()),
            sorted: false,
        }
    }

    /// Builds the graph and empties the builder. If memory is short, the builder keeps its edges.
    pub fn build(&mut self, control: &Control) -> Result<ShortDigraph> {
        let (size, directed) = (self.size(), self.directed);
        check_order(self.order)?;
        self.weights.take_if(|weights| weights.is_empty());
        let mut offsets = memory::zeroed::<u32>(self.order + 1)?;
        if !directed {
            self.add_twins()?;
        }
        let Self { sources: mut places, mut targets, mut weights, .. } = std::mem::take(self);
        let cursors = &mut offsets[1..];
        places.iter().for_each(|&u| cursors[u as usize] += 1);
        counts_to_starts(cursors);
        places.iter_mut().for_each(|u| *u = take_next(&mut cursors[*u as usize]) as u32);
        match &mut weights {
            Some(weights) => permute(&mut places, &mut targets, weights, control)?,
            None => {
                let nothing = &mut vec![(); places.len()];
                permute(&mut places, &mut targets, nothing, control)?;
            }
        }
        drop(places);
        targets.shrink_to_fit();
        weights.iter_mut().for_each(Vec::shrink_to_fit);
        Ok(ShortDigraph::new(sorted_star(offsets, targets, weights, control)?, directed, size))
    }

    fn add_twins(&mut self) -> Result<()> {
        let twins = self.sources.iter().zip(&self.targets).filter(|(u, v)| u != v).count();
        check_arc_count(self.size() + twins)?;
        memory::reserve(&mut self.sources, twins)?;
        memory::reserve(&mut self.targets, twins)?;
        self.weights.as_mut().map_or(Ok(()), |weights| memory::reserve(weights, twins))?;
        for edge in 0..self.size() {
            let (u, v) = (self.sources[edge], self.targets[edge]);
            if u != v {
                self.sources.push(v);
                self.targets.push(u);
                self.weights.iter_mut().for_each(|weights| weights.push(weights[edge]));
            }
        }
        Ok(())
    }
}

/// Moves arc `i` to `places[i]`: first into the right block, then within blocks that fit the cache.
fn permute<P: Send>(
    places: &mut [u32],
    targets: &mut [u32],
    payloads: &mut [P],
    control: &Control,
) -> Result<()> {
    const BLOCK: usize = 1 << 16;
    let len = places.len();
    let mut cursors = memory::collect((0..len).step_by(BLOCK))?;
    for block in 0..cursors.len() {
        control.check()?;
        let end = len.min((block + 1) * BLOCK);
        // Each swap settles one arc. Sweeping, rather than following one cycle, keeps the loads independent.
        while cursors[block] < end {
            for at in cursors[block]..end {
                let cursor = &mut cursors[places[at] as usize / BLOCK];
                places.swap(at, *cursor);
                targets.swap(at, *cursor);
                payloads.swap(at, *cursor);
                *cursor += 1;
            }
        }
    }
    let blocks = places.chunks_mut(BLOCK).zip(targets.chunks_mut(BLOCK)).zip(payloads.chunks_mut(BLOCK));
    control.each(len as u64, blocks, |((places, targets), payloads)| {
        for at in 0..places.len() {
            while places[at] as usize % BLOCK != at {
                let place = places[at] as usize % BLOCK;
                places.swap(at, place);
                targets.swap(at, place);
                payloads.swap(at, place);
            }
        }
        Ok(())
    })
}
