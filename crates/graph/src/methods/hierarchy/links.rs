//! The links that shortest paths need, with lengths as narrow as the distances allow.

use super::{Shortcuts, Stored, Tree};
use crate::methods::Distance;
use crate::methods::line::{ByLength, by_length};
use crate::runtime::ByteLength;
use crate::{Array, Direction, NONE, Result, memory};

/// For each position, links to some of its ancestors, all taken upwards or all downwards.
pub(crate) struct Links<L> {
    starts: Array<u32>,
    depths: Array<u16>,
    lengths: Array<L>,
}

/// The [`Links`] of one half of the positions, as they are being found.
pub(super) struct HalfOfLinks<L> {
    starts: Vec<u32>,
    depths: Vec<u16>,
    lengths: Vec<L>,
}

impl<L: Distance> HalfOfLinks<L> {
    /// Room for `rows` positions and `most` links, to be filled in order.
    pub(super) fn with_room(rows: usize, most: usize) -> Result<Self> {
        Ok(Self {
            starts: memory::zeroed(rows + 1)?,
            depths: memory::zeroed(most + 1)?,
            lengths: memory::zeroed(most + 1)?,
        })
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, depth: u16, length: L) {
        (self.depths[index], self.lengths[index]) = (depth, length);
    }

    #[inline(always)]
    pub(super) fn end_row(&mut self, row: usize, end: usize) {
        self.starts[row + 1] = end as u32;
    }

    /// The index of the first link of `row`.
    #[inline(always)]
    pub(super) fn first_of(&self, row: u32) -> u32 {
        self.starts[row as usize]
    }

    /// Forgets the room that was not used, and returns the number of links.
    pub(super) fn trim(&mut self) -> usize {
        let count = self.starts[self.starts.len() - 1] as usize;
        self.depths.truncate(count);
        self.lengths.truncate(count);
        count
    }

    /// These links and then those of `rest`, with lengths of another type.
    fn followed_by<D: Distance>(&self, rest: &Self) -> Result<Links<D>> {
        let (before, count) = (self.depths.len() as u32, self.depths.len() + rest.depths.len());
        let mut starts = memory::with_capacity(self.starts.len() + rest.starts.len() - 1)?;
        starts.extend(self.starts.iter().copied().chain(rest.starts[1..].iter().map(|start| before + start)));
        let (mut depths, mut lengths) = (memory::with_capacity(count)?, memory::with_capacity(count)?);
        for half in [self, rest] {
            depths.extend_from_slice(&half.depths);
            lengths.extend(half.lengths.iter().map(|length| length.convert::<D>()));
        }
        Ok(Links { starts: starts.into(), depths: depths.into(), lengths: lengths.into() })
    }
}

impl<L: Distance> Links<L> {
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

    /// Starts loading the links of `position`.
    #[inline(always)]
    pub(super) fn prefetch(&self, position: u32) {
        memory::prefetch(&self.depths, self.first_of(position) as usize);
        memory::prefetch(&self.lengths, self.first_of(position) as usize);
    }

    pub(super) fn arrays(&self) -> [&[u8]; 3] {
        [self.starts.bytes(), self.depths.bytes(), self.lengths.bytes()]
    }

    /// Whether the next of `stored` are [`Self::arrays`].
    pub(super) fn matches(&mut self, stored: &mut Stored<'_>) -> Result<bool> {
        Ok(self.starts.matches(stored.next())?
            && self.depths.matches(stored.next())?
            && self.lengths.matches(stored.next())?)
    }

    /// The ancestors and the links that a climb passes, on average over a sample of the vertices.
    fn mean_climb(&self, tree: &Tree) -> u64 {
        const SAMPLES: usize = 32;
        let above = |&position: &u32| Some(tree.parents[position as usize]).filter(|&parent| parent != NONE);
        let starts = (0..SAMPLES)
            .map(|sample| (tree.order() * (2 * sample + 1) / (2 * SAMPLES)) as u32)
            .filter(|_| tree.order() > 0);
        let climbed = starts.flat_map(|start| std::iter::successors(Some(start), above));
        climbed.map(|position| 1 + self.of(position).count() as u64).sum::<u64>() / SAMPLES as u64
    }
}

/// The links upwards and those downwards, or one set that serves both ways.
pub(crate) struct Ways<L>(Vec<Links<L>>);

impl<L> Ways<L> {
    pub(super) fn sides(&self) -> &[Links<L>] {
        &self.0
    }

    pub(super) fn side_mut(&mut self, side: usize) -> &mut Links<L> {
        &mut self.0[side]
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
    /// Joins the two halves of each side.
    pub(super) fn narrowest<L: Distance>(
        tree: &Tree,
        halves: [&[HalfOfLinks<L>]; 2],
        longest: f64,
        are_whole: bool,
    ) -> Result<Self> {
        fn join<L: Distance, D: Distance>([first, second]: [&[HalfOfLinks<L>]; 2]) -> Result<Ways<D>> {
            first
                .iter()
                .zip(second)
                .map(|(first, second)| first.followed_by(second))
                .collect::<Result<_>>()
                .map(Ways)
        }
        let ways = match longest {
            _ if are_whole && longest < u16::FAR.into() => ByLength::Short(join(halves)?),
            _ if are_whole && longest < u32::FAR.into() => ByLength::Long(join(halves)?),
            _ => ByLength::Real(join(halves)?),
        };
        let mean_climb = by_length!(&ways, ways => ways.0[0].mean_climb(tree));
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
