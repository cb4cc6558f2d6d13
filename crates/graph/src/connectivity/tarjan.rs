//! Strongly connected components by Tarjan's algorithm (1972), without recursion.
//!
//! One number per vertex does for everything (Pearce, 2016): 0 until it is visited, then its number
//! among the vertices that are still open, and at last its component, counted down from the top.
//! A closed vertex is then above every open one, and needs no test of its own.
//!
//! O(n + m); 8 bytes per vertex, and 16 more for each on the deepest path.

use super::{Components, connected_components};
use crate::{Control, Result, ShortDigraph, memory};

#[derive(Clone, Copy)]
struct Frame {
    next_arc: u32,
    end_arc: u32,
    /// The vertex's own number, from 1, and the lowest that it is known to reach.
    number: u32,
    low: u32,
}

/// The strongly connected components. Roots and neighbours are taken in index order, and components
/// are numbered as they close, so arcs between them lead to lower numbers.
pub fn strongly_connected_components(graph: &ShortDigraph, control: &Control) -> Result<Components> {
    if !graph.is_directed() {
        return connected_components(graph, control);
    }
    let (offsets, targets) = (graph.forward().offsets(), graph.forward().targets());
    let mut marks = memory::zeroed::<u32>(graph.order())?;
    let mut open = memory::with_capacity::<u32>(graph.order())?;
    let mut path = memory::with_capacity::<Frame>(graph.order())?;
    let (mut count, mut visited) = (0, 0);
    // A small graph is in the cache already.
    let lookahead = if graph.work(1) > 1 << 18 { 4 } else { 0 };
    let enter = |v: u32, marks: &mut [u32], open: &mut Vec<u32>| {
        open.push(v);
        let (number, arcs) = (open.len() as u32, graph.forward().arcs(v));
        marks[v as usize] = number;
        // The search goes on to one of these at once, and would wait for each load in turn.
        for &w in targets[arcs.clone()].iter().take(lookahead) {
            memory::prefetch(marks, w as usize);
            memory::prefetch(targets, offsets[w as usize] as usize);
        }
        Frame { next_arc: arcs.start as u32, end_arc: arcs.end as u32, number, low: number }
    };
    for root in graph.vertices() {
        if marks[root as usize] != 0 {
            continue;
        }
        let mut top = enter(root, &mut marks, &mut open);
        loop {
            while top.next_arc < top.end_arc {
                let v = targets[top.next_arc as usize];
                top.next_arc += 1;
                match marks[v as usize] {
                    0 if offsets[v as usize] == offsets[v as usize + 1] => {
                        marks[v as usize] = !count;
                        count += 1;
                    }
                    0 => {
                        visited += 1;
                        control.check_at(visited)?;
                        path.push(std::mem::replace(&mut top, enter(v, &mut marks, &mut open)));
                    }
                    mark => top.low = top.low.min(mark),
                }
            }
            if top.low == top.number {
                open.drain(top.number as usize - 1..).for_each(|v| marks[v as usize] = !count);
                count += 1;
            }
            let Some(parent) = path.pop() else { break };
            if let Some(earlier) = path.len().checked_sub(8) {
                memory::prefetch(targets, path[earlier].next_arc as usize);
            }
            top = Frame { low: parent.low.min(top.low), ..parent };
        }
    }
    marks.iter_mut().for_each(|mark| *mark = !*mark);
    Ok(Components { count, labels: marks })
}
