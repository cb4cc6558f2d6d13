//! A hierarchy as the arrays of a file, and a tree from arrays that may be anything.

use super::{Lengths, Tree};
use crate::methods::line::by_length;
use crate::{Control, NONE, Result, ShortDigraph, memory, refuse};

/// The arrays that a [`Tree`] can be made again from, by position.
pub struct TreeArrays {
    pub vertices: Vec<u32>,
    pub depths: Vec<u16>,
    /// Where the links of each position start, and one past the end.
    pub starts: Vec<u32>,
    /// The depths of the ancestors that they lead to.
    pub links: Vec<u16>,
}

fn require(holds: bool, fault: &str) -> Result<()> {
    if !holds {
        refuse!(InvalidArgument, "in its index, {fault}");
    }
    Ok(())
}

impl Tree {
    /// The bytes of its [`TreeArrays`].
    pub fn arrays(&self) -> [&[u8]; 4] {
        use bytemuck::cast_slice;
        [
            cast_slice(&self.vertices),
            cast_slice(&self.depths),
            cast_slice(&self.starts),
            cast_slice(&self.links),
        ]
    }

    /// Refuses arrays that are not an elimination tree of some components of `graph`.
    pub fn from_arrays(arrays: TreeArrays, graph: &ShortDigraph, control: &Control) -> Result<Self> {
        let TreeArrays { vertices, depths, starts, links } = arrays;
        let count = vertices.len();
        let spans_fit = starts.len() == count + 1
            && starts[0] == 0
            && starts.is_sorted()
            && starts[count] as usize == links.len();
        require(depths.len() == count && spans_fit, "the arrays do not fit together")?;
        let height = depths.iter().max().map_or(0, |&depth| usize::from(depth) + 1);
        require(Self::can_hold(height, links.len()), "the tree is too tall")?;
        let (positions, parents) = (memory::filled(graph.order(), NONE)?, memory::with_capacity(count)?);
        let mut tree =
            Self { positions, vertices, parents, depths, starts, links, roots: Vec::new(), height };
        let subtree_ends = tree.link_parents(control)?;
        tree.check_arcs(graph, &subtree_ends, control)?;
        Ok(tree)
    }

    /// Fills in what follows from the preorder. Returns where the subtree of each position ends.
    fn link_parents(&mut self, control: &Control) -> Result<Vec<u32>> {
        let (count, mut path) = (self.order() as u32, Vec::<u32>::new());
        let mut ends = memory::filled(self.order(), count)?;
        for position in 0..count {
            control.check()?;
            let (v, depth) = (self.vertices[position as usize], usize::from(self.depths[position as usize]));
            let slot = self.positions.get_mut(v as usize);
            require(
                slot.is_some_and(|slot| std::mem::replace(slot, position) == NONE),
                "a vertex repeats or does not exist",
            )?;
            require(depth <= path.len(), "a vertex has no parent")?;
            path.drain(depth..).for_each(|left| ends[left as usize] = position);
            let own = &self.links[self.span(position as usize)];
            let inherited = path.last().map_or(&[][..], |&parent| &self.links[self.span(parent as usize)]);
            let are_sound = own.split_last().map_or(depth == 0, |(&last, rest)| {
                usize::from(last) + 1 == depth
                    && own.is_sorted_by(|a, b| a < b)
                    && rest.iter().all(|link| inherited.binary_search(link).is_ok())
            });
            require(are_sound, "a vertex has links that its parent lacks")?;
            self.parents.push(path.last().copied().unwrap_or(NONE));
            if depth == 0 {
                memory::push(&mut self.roots, position)?;
            }
            path.push(position);
        }
        memory::push(&mut self.roots, count)?;
        Ok(ends)
    }

    fn check_arcs(&self, graph: &ShortDigraph, subtree_ends: &[u32], control: &Control) -> Result<()> {
        for (u, &from) in graph.vertices().zip(&self.positions) {
            control.check()?;
            for to in
                graph.forward().row(u).iter().map(|&v| self.positions[v as usize]).filter(|&to| to != from)
            {
                let (upper, lower) = (from.min(to) as usize, from.max(to));
                let is_link = lower < subtree_ends[upper]
                    && self.links[self.span(lower as usize)].binary_search(&self.depths[upper]).is_ok();
                require(is_link, "an edge has no link")?;
            }
        }
        Ok(())
    }
}

impl Lengths {
    /// For each side: the starts, depths, lengths and shortcuts of its kept links. Then all shortcuts.
    pub fn arrays(&self) -> Vec<&[u8]> {
        let shortcuts = self.shortcuts.as_ref().expect("a prepared graph has its shortcuts");
        let sides: Vec<[&[u8]; 3]> =
            by_length!(&self.ways, ways => ways.sides().iter().map(|links| links.arrays()).collect());
        let sides = sides
            .into_iter()
            .zip(&shortcuts.of_links)
            .flat_map(|([a, b, c], own)| [a, b, c, bytemuck::cast_slice(own)]);
        sides.chain([bytemuck::cast_slice(&shortcuts.all)]).collect()
    }
}
