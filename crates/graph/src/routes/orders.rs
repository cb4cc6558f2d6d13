//! The orders in which breadth-first and depth-first search discover vertices, taking neighbours in index order.
//!
//! Both are linear in what they reach, and neither recurses.

use crate::{Control, Graph, Result, memory};

/// The vertices that `source` reaches, as a breadth-first search discovers them.
pub fn breadth_first_order(graph: &Graph, source: u32, control: &Control) -> Result<Vec<u32>> {
    graph.require_vertices(&[source])?;
    graph.with_numbering(|found| {
        found.add(source)?;
        let mut head = 0;
        while let Some(&u) = found.vertices().get(head) {
            control.check_at(head)?;
            graph.forward().row(u).iter().try_for_each(|&v| found.add(v).map(drop))?;
            head += 1;
        }
        memory::collect(found.vertices().iter().copied())
    })
}

/// The vertices that `source` reaches, as a depth-first search discovers them.
pub fn depth_first_order(graph: &Graph, source: u32, control: &Control) -> Result<Vec<u32>> {
    graph.require_vertices(&[source])?;
    graph.with_numbering(|found| {
        found.add(source)?;
        // For each vertex on the way down, the neighbours that it has yet to try.
        let mut stack = vec![graph.forward().row(source).iter()];
        while let Some(untried) = stack.last_mut() {
            let Some(&v) = untried.find(|&&v| found.get(v).is_none()) else {
                stack.pop();
                continue;
            };
            control.check_at(found.add(v)? as usize)?;
            memory::push(&mut stack, graph.forward().row(v).iter())?;
        }
        memory::collect(found.vertices().iter().copied())
    })
}
