//! The links that shortest paths need, with lengths as narrow as the distances allow.

use super::{Shortcuts, Tree};
use crate::methods::Distance;
use crate::methods::line::{ByLength, by_length};
use crate::runtime::ByteLength;
use crate::{Direction, Result, memory};

/// For each position, links to some of its ancestors, all taken upwards or all downwards.
pub(crate) struct Links<L> {
    starts: Vec<u32>,
    depths: Vec<u16>,
    lengths: Vec<L>,
}

impl<L: Distance> Links<L> {
    /// With room for the ends of `order` vertices.
    pub(super) fn new(order: usize) -> Result<Self> {
        let mut starts = memory::with_capacity(order + 1)?;
        starts.push(0);
        Ok(Self {
            starts,
            depths: memory::with_capacity(2 * order)?,
            lengths: memory::with_capacity(2 * order)?,
        })
    }

    #[inline(always)]
    pub(super) fn push(&mut self, depth: u16, length: L) -> Result<()> {
        memory::push(&mut self.depths, depth)?;
        memory::push(&mut self.lengths, length)
    }

    #[inline(always)]
    pub(super) fn end_vertex(&mut self) {
        self.starts.push(self.depths.len() as u32);
    }

    /// The depth of the other end of each link of `position`, and its length.
    #[inline(always)]
    pub(super) fn of(&self, position: u32) -> impl Iterator<Item = (usize, L)> + Clone {
        let ends = &self.starts[position as usize..position as usize + 2];
        let span = ends[0] as usize..ends[1] as usize;
        self.depths[span.clone()]
            .iter()
            .zip(&self.lengths[span])
            .map(|(&depth, &length)| (depth.into(), length))
    }

    /// The index of the first link of `position`.
    #[inline(always)]
    pub(super) fn first_of(&self, position: u32) -> u32 {
        self.starts[position as usize]
    }

    pub(super) fn arrays(&self) -> [&[u8]; 3] {
        [
            bytemuck::cast_slice(&self.starts),
            bytemuck::cast_slice(&self.depths),
            bytemuck::cast_slice(&self.lengths),
        ]
    }

    /// The links that a climb from a vertex passes, on average.
    fn mean_climb(&self, tree: &Tree) -> u64 {
        let (mut climbs, mut total) = (vec![0; tree.height + 1], 0);
        for (ends, depth) in self.starts.windows(2).zip(tree.depths.iter().map(|&depth| usize::from(depth))) {
            climbs[depth + 1] = climbs[depth] + 1 + u64::from(ends[1] - ends[0]);
            total += climbs[depth + 1];
        }
        total / tree.order().max(1) as u64
    }

    fn convert<D: Distance>(mut self) -> Result<Links<D>> {
        self.depths.shrink_to_fit();
        let lengths = memory::collect(self.lengths.iter().map(|length| length.convert()))?;
        Ok(Links { starts: self.starts, depths: self.depths, lengths })
    }
}

/// The links upwards and those downwards, or one set that serves both ways.
pub(crate) struct Ways<L>(Vec<Links<L>>);

impl<L> Ways<L> {
    pub(super) fn sides(&self) -> &[Links<L>] {
        &self.0
    }

    /// The links that a search in `direction` climbs along, and those that it comes down along.
    #[inline(always)]
    pub(super) fn up_and_down(&self, direction: Direction) -> [&Links<L>; 2] {
        let [first, last] = [&self.0[0], &self.0[self.0.len() - 1]];
        if direction == Direction::Forward { [first, last] } else { [last, first] }
    }
}

pub(crate) struct Lengths {
    pub(super) ways: ByLength<Ways<u16>, Ways<u32>, Ways<f64>>,
    /// No finite distance is above this.
    pub(super) longest: f64,
    /// The ancestors of a vertex and their links, on average: about half the work of a query.
    pub mean_climb: u64,
    /// Only a prepared graph has them.
    pub(super) shortcuts: Option<Shortcuts>,
}

impl Lengths {
    pub(super) fn narrowest<L: Distance>(
        tree: &Tree,
        sides: Vec<Links<L>>,
        longest: f64,
        are_whole: bool,
    ) -> Result<Self> {
        fn convert<L: Distance, D: Distance>(sides: Vec<Links<L>>) -> Result<Ways<D>> {
            sides.into_iter().map(Links::convert).collect::<Result<_>>().map(Ways)
        }
        let mean_climb = sides[0].mean_climb(tree);
        let ways = match longest {
            _ if are_whole && longest < u16::FAR.into() => ByLength::Short(convert(sides)?),
            _ if are_whole && longest < u32::FAR.into() => ByLength::Long(convert(sides)?),
            _ => ByLength::Real(convert(sides)?),
        };
        Ok(Self { ways, longest, mean_climb, shortcuts: None })
    }
}

impl ByteLength for Lengths {
    fn byte_length(&self) -> usize {
        let links: usize =
            by_length!(&self.ways, ways => ways.0.iter().flat_map(Links::arrays).map(<[u8]>::len).sum());
        let of_links =
            |shortcuts: &Shortcuts| shortcuts.of_links.iter().map(|own| 4 * own.len()).sum::<usize>();
        links
            + self
                .shortcuts
                .as_ref()
                .map_or(0, |shortcuts| size_of_val(&shortcuts.all[..]) + of_links(shortcuts))
    }
}
