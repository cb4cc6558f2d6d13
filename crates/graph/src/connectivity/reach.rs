//! The vertices that one vertex reaches, as a bit set: vertex `v` is bit `v % 32` of word `v / 32`.
//!
//! O(n + m); 4 bytes per vertex reached.

use super::{connected_components, strongly_connected_components};
use crate::{Control, Direction, Error, ErrorKind, Result, ShortDigraph, Star, memory};

/// The set that `source` reaches along `star`, and its size.
fn reach_along(star: &Star, source: u32, control: &Control) -> Result<(Vec<u32>, usize)> {
    let mut set = memory::zeroed::<u32>(star.order().div_ceil(32))?;
    let mut queue = memory::zeroed::<u32>(star.order() + 1)?;
    (queue[0], set[source as usize / 32]) = (source, 1 << (source % 32));
    let (mut head, mut tail) = (0, 1);
    while head < tail && tail < star.order() {
        control.check_at(head)?;
        for &v in star.row(queue[head]) {
            let (word, bit) = (&mut set[v as usize / 32], 1 << (v % 32));
            queue[tail] = v;
            tail += usize::from(*word & bit == 0);
            *word |= bit;
        }
        head += 1;
    }
    Ok((set, tail))
}

/// The vertices to which a path leads from `source`, or from which one leads to it if `direction` is backward.
/// It is one of them.
pub fn reachable_from(
    graph: &ShortDigraph,
    source: u32,
    direction: Direction,
    control: &Control,
) -> Result<Vec<u32>> {
    graph.require_vertices(&[source])?;
    Ok(reach_along(graph.star(direction, control)?, source, control)?.0)
}

/// The vertices that `vertex` reaches and that reach it.
pub fn strongly_connected_component_of(
    graph: &ShortDigraph,
    vertex: u32,
    control: &Control,
) -> Result<Vec<u32>> {
    let mut set = reachable_from(graph, vertex, Direction::Forward, control)?;
    if graph.is_directed() {
        let (reaching, _) = reach_along(graph.reverse(control)?, vertex, control)?;
        set.iter_mut().zip(reaching).for_each(|(word, other)| *word &= other);
    }
    Ok(set)
}

pub(crate) fn is_strongly_connected(graph: &ShortDigraph, control: &Control) -> Result<bool> {
    if graph.is_directed() {
        return Ok(strongly_connected_components(graph, control)?.count <= 1);
    }
    Ok(connected_components(graph, control)?.count <= 1)
}

/// For each vertex, whether it reaches all the others.
pub(crate) fn roots(graph: &ShortDigraph, control: &Control) -> Result<Vec<bool>> {
    if !graph.is_directed() {
        return memory::filled(graph.order(), is_strongly_connected(graph, control)?);
    }
    // Arcs lead to lower components, so only the highest can reach all.
    let components = strongly_connected_components(graph, control)?;
    let is_highest = |&label: &u32| label + 1 == components.count;
    let reaches_all = match components.labels.iter().position(is_highest) {
        Some(v) if components.count > 1 => {
            reach_along(graph.forward(), v as u32, control)?.1 == graph.order()
        }
        _ => true,
    };
    memory::collect(components.labels.iter().map(|label| reaches_all && is_highest(label)))
}

/// The refusal of a graph that `subject` needs to be connected.
pub(crate) fn not_connected(graph: &ShortDigraph, subject: &str) -> Error {
    let (kind, finder) = match graph.is_directed() {
        true => ("strongly connected", "stronglyConnectedComponents"),
        false => ("connected", "connectedComponents"),
    };
    ErrorKind::NotConnected
        .because(format!("{subject} needs a {kind} graph; try graph.subgraph({finder}(graph).largest())"))
}
