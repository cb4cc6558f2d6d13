//! The links that shortest paths need, with lengths as narrow as the distances allow.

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

    fn convert<D: Distance>(mut self) -> Result<Links<D>> {
        self.depths.shrink_to_fit();
        let lengths = memory::collect(self.lengths.iter().map(|length| length.convert()))?;
        Ok(Links { starts: self.starts, depths: self.depths, lengths })
    }
}

/// The links upwards and those downwards, or one set that serves both ways.
pub(crate) struct Ways<L>(Vec<Links<L>>);

impl<L> Ways<L> {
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
}

impl Lengths {
    pub(super) fn narrowest<L: Distance>(
        sides: Vec<Links<L>>,
        longest: f64,
        are_whole: bool,
    ) -> Result<Self> {
        fn convert<L: Distance, D: Distance>(sides: Vec<Links<L>>) -> Result<Ways<D>> {
            sides.into_iter().map(Links::convert).collect::<Result<_>>().map(Ways)
        }
        let ways = match longest {
            _ if are_whole && longest < u16::FAR.into() => ByLength::Short(convert(sides)?),
            _ if are_whole && longest < u32::FAR.into() => ByLength::Long(convert(sides)?),
            _ => ByLength::Real(convert(sides)?),
        };
        Ok(Self { ways, longest })
    }
}

impl ByteLength for Lengths {
    fn byte_length(&self) -> usize {
        by_length!(&self.ways, ways => {
            ways.0.iter().map(|links| 4 * links.starts.len() + 2 * links.depths.len() + size_of_val(&links.lengths[..])).sum()
        })
    }
}
