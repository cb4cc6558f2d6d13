//! A hierarchy as the arrays of a file, and a tree from arrays that may be anything.

use super::{Lengths, Tree};
use crate::methods::line::by_length;
use crate::{Array, Control, NONE, Result, ShortDigraph, memory, refuse};

/// The arrays that a [`Tree`] can be made again from, by position.
pub struct TreeArrays {
    pub vertices: Array<u32>,
    pub depths: Array<u16>,
    /// Where the links of each position start, and one past the end.
    pub starts: Array<u32>,
    /// The depths of the ancestors that they lead to.
    pub links: Array<u16>,
}

/// The arrays of a file that follow from its [`TreeArrays`], in their order.
pub(crate) type Stored<'a> = std::slice::Iter<'a, Array<u8>>;

fn require(holds: bool, fault: &str) -> Result<()> {
    if !holds {
        refuse!(InvalidArgument, "in its index, {fault}");
    }
    Ok(())
}

impl Tree {
    /// The bytes of its [`TreeArrays`], and then of the positions and the parents, which follow from them.
    pub fn arrays(&self) -> [&[u8]; 6] {
        let Self { vertices, depths, starts, links, positions, parents, .. } = self;
        [vertices.bytes(), depths.bytes(), starts.bytes(), links.bytes(), positions.bytes(), parents.bytes()]
    }

    /// Refuses arrays that are not an elimination tree of some components of `graph`.
    /// The positions and the parents are the next of `stored`.
    pub fn from_arrays(
        arrays: TreeArrays,
        stored: &mut Stored<'_>,
        graph: &ShortDigraph,
        control: &Control,
    ) -> Result<Self> {
        let TreeArrays { vertices, depths, starts, links } = arrays;
        let count = vertices.len();
        let spans_fit = starts.len() == count + 1
            && starts[0] == 0
            && starts.is_sorted()
            && starts[count] as usize == links.len();
        require(depths.len() == count && spans_fit, "the arrays do not fit together")?;
        let height = depths.iter().max().map_or(0, |&depth| usize::from(depth) + 1);
        require(Self::can_hold(height, links.len()), "the tree is too tall")?;
        let (positions, parents) = (Vec::new().into(), Vec::new().into());
        let mut tree =
            Self { positions, vertices, parents, depths, starts, links, roots: Vec::new(), height };
        let subtree_ends = tree.link_parents(graph.order(), control)?;
        tree.check_arcs(graph, &subtree_ends, control)?;
        let agree = tree.positions.matches(stored.next())? && tree.parents.matches(stored.next())?;
        require(agree, "the positions or the parents are not those of the tree").map(|()| tree)
    }

    /// Fills in what follows from the preorder. Returns where the subtree of each position ends.
    fn link_parents(&mut self, order: usize, control: &Control) -> Result<Vec<u32>> {
        let (count, mut path) = (self.order() as u32, Vec::<u32>::new());
        let (mut positions, mut parents) =
            (memory::filled(order, NONE)?, memory::with_capacity(self.order())?);
        let mut ends = memory::filled(self.order(), count)?;
        for position in 0..count {
            control.check()?;
            let (v, depth) = (self.vertices[position as usize], usize::from(self.depths[position as usize]));
            let slot = positions.get_mut(v as usize);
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
            parents.push(path.last().copied().unwrap_or(NONE));
            if depth == 0 {
                memory::push(&mut self.roots, position)?;
            }
            path.push(position);
        }
        memory::push(&mut self.roots, count)?;
        (self.positions, self.parents) = (positions.into(), parents.into());
        Ok(ends)
    }

    fn check_arcs(&self, graph: &ShortDigraph, subtree_ends: &[u32], control: &Control) -> Result<()> {
        for (u, &from) in graph.vertices().zip(self.positions.iter()) {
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
        let sides =
            sides.into_iter().zip(&shortcuts.of_links).flat_map(|([a, b, c], own)| [a, b, c, own.bytes()]);
        sides.chain([shortcuts.all.bytes()]).collect()
    }

    /// Refuses a file whose next arrays are not [`Self::arrays`].
    pub fn check_against(&mut self, stored: &mut Stored<'_>) -> Result<()> {
        let shortcuts = self.shortcuts.as_mut().expect("a prepared graph has its shortcuts");
        let mut agree = true;
        for (side, own) in shortcuts.of_links.iter_mut().enumerate() {
            agree &= by_length!(&mut self.ways, ways => ways.side_mut(side).matches(stored))?;
            agree &= own.matches(stored.next())?;
        }
        require(agree && shortcuts.all.matches(stored.next())?, "the lengths are not those of its edges")
    }
}
