//! An order of the vertices in which all-pairs work can be cut into shards.

use super::Graph;
use super::thresholds::is_deep;
use crate::methods::bitset::{Balls, WIDE};
use crate::methods::order_by;
use crate::methods::reduce::Reduction;
use crate::{Control, Metric, Result, memory};

/// All vertices, so that any long run of them is as quick to search from as its share of the whole:
/// near vertices stay together, and so do those that share a search. It depends on the graph alone.
pub fn clustered_order(graph: &Graph, control: &Control) -> Result<Vec<u32>> {
    let tour = graph.tour(control)?;
    let anchor_of = match graph.is_directed() {
        true => memory::collect(graph.vertices())?,
        false => Reduction::new(&*graph.fold(false, control)?, Metric::Hops, |_| true)?.anchors,
    };
    let is_anchor = |&v: &u32| anchor_of[v as usize] == v;
    let anchors = memory::gather(tour.order.iter().copied().filter(is_anchor))?;
    let (mut balls, mut turns) =
        (Balls::new(graph, &anchors, control)?, memory::zeroed::<u32>(graph.order())?);
    let (mut turn, mut start) = (0, 0);
    for component in &tour.components {
        let rows =
            start..start + tour.order[component.span()].iter().copied().filter(is_anchor).count() as u32;
        start = rows.end;
        let mut take_turn = |row: u32| {
            turns[anchors[row as usize] as usize] = turn;
            turn += 1;
        };
        if !is_deep(&tour, component) {
            rows.for_each(take_turn);
            continue;
        }
        for seed in rows.rev() {
            if balls.waits(seed) {
                balls.take(seed, WIDE, u32::MAX, control)?.iter().for_each(|member| take_turn(member.row));
            }
        }
    }
    order_by(&memory::collect(anchor_of.iter().map(|&anchor| turns[anchor as usize]))?, graph.order())
}
