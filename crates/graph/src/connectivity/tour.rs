//! A breadth-first search of every component in turn, ignoring direction. The first starts at the hub.
//!
//! It shows the size and the depth of each component, and lists near vertices together.
//!
//! O(n + m); up to 12 bytes per vertex and 20 per component.

use std::ops::Range;

use crate::runtime::ByteLength;
use crate::search::{ThickLevels, Ways};
use crate::{Control, Result, ShortDigraph, memory};

pub(crate) struct Component {
    /// Where its vertices lie in [`Tour::order`].
    span: Range<u32>,
    /// Where its levels lie in `Tour::level_ends`.
    levels: Range<u32>,
    pub arcs: u32,
}

impl Component {
    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }

    pub fn order(&self) -> usize {
        self.span.len()
    }

    /// The number of its levels. In an undirected graph, no distance in it is twice as much.
    pub fn height(&self) -> usize {
        self.levels.len()
    }
}

pub(crate) struct Tour {
    pub order: Vec<u32>,
    pub components: Vec<Component>,
    /// The greatest height of a component.
    pub height: usize,
    level_ends: Vec<u32>,
    /// Where each vertex lies in `order`.
    pub indices: Vec<u32>,
    /// Whether some vertex of a digraph has arcs only in, or only out.
    pub has_dead_ends: bool,
}

impl Tour {
    pub fn new(graph: &ShortDigraph, control: &Control) -> Result<Self> {
        let stars = graph.both_ways(control)?;
        let mut seen = memory::zeroed::<bool>(graph.order())?;
        let mut order = memory::zeroed::<u32>(graph.order() + 1)?;
        let (mut components, mut level_ends) = (Vec::new(), Vec::new());
        let (mut head, mut tail, mut arcs_left) = (0, 0, graph.arc_count());
        let (mut thick, ways) = (ThickLevels::default(), Ways { outward: &stars, inward: &stars });
        for root in graph.hub().into_iter().chain(graph.vertices()) {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            let (start, first_level) = (tail, level_ends.len());
            order[tail] = root;
            tail += 1;
            while head < tail {
                let level = std::mem::replace(&mut head, tail)..tail;
                memory::push(&mut level_ends, tail as u32)?;
                if let Some(end) =
                    thick.try_level(ways, &mut order, level.clone(), (&mut seen, true), control)?
                {
                    tail = end;
                    continue;
                }
                for at in level {
                    control.check()?;
                    if tail == graph.order() {
                        break;
                    }
                    if at + 16 < tail {
                        memory::prefetch(stars[0].offsets(), order[at + 16] as usize);
                        memory::prefetch(
                            stars[0].targets(),
                            stars[0].offsets()[order[at + 8] as usize] as usize,
                        );
                    }
                    for star in &stars {
                        for &v in star.row(order[at]) {
                            order[tail] = v;
                            tail += usize::from(!std::mem::replace(&mut seen[v as usize], true));
                        }
                    }
                }
            }
            let count_arcs = || order[start..tail].iter().map(|&v| stars[0].degree(v)).sum();
            let arcs = if tail == graph.order() { arcs_left } else { count_arcs() };
            arcs_left -= arcs;
            let (span, levels) = (start as u32..tail as u32, first_level as u32..level_ends.len() as u32);
            memory::push(&mut components, Component { span, levels, arcs: arcs as u32 })?;
        }
        order.pop();
        let mut indices = memory::zeroed::<u32>(order.len())?;
        (0..).zip(&order).for_each(|(index, &v)| indices[v as usize] = index);
        let is_dead_end = |v: u32| (stars[0].degree(v) == 0) != (stars[1].degree(v) == 0);
        let has_dead_ends = graph.is_directed() && graph.vertices().any(is_dead_end);
        let height = components.iter().map(Component::height).max().unwrap_or(0);
        Ok(Self { order, components, height, level_ends, indices, has_dead_ends })
    }

    /// The number of the component of `v`.
    pub fn number_of(&self, v: u32) -> usize {
        self.components.partition_point(|component| component.span.end <= self.indices[v as usize])
    }

    pub fn component_of(&self, v: u32) -> &Component {
        &self.components[self.number_of(v)]
    }

    /// Where each level of `component` ends in [`Self::order`].
    pub fn level_ends(&self, component: &Component) -> &[u32] {
        &self.level_ends[component.levels.start as usize..component.levels.end as usize]
    }

    /// The level of the vertex at `index` in [`Self::order`], which lies in `component`.
    pub fn level_at(&self, component: &Component, index: usize) -> usize {
        self.level_ends(component).partition_point(|&end| end as usize <= index)
    }

    /// The level of the middle vertex of `component`, which a long tail does not move.
    pub fn median_level(&self, component: &Component) -> usize {
        self.level_at(component, component.span().start + component.order() / 2)
    }
}

impl ByteLength for Tour {
    fn byte_length(&self) -> usize {
        8 * self.order.len() + size_of_val(&self.level_ends[..]) + size_of_val(&self.components[..])
    }
}
