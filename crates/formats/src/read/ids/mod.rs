//! Turns the ids of a file into indices, in ascending order of id.
//!
//! While ids are integers below 2³² they are stored as they are, and ranked at the end through a
//! bit set. Any others, and integers too far apart for that, go through a hash table. Either way
//! memory follows the number of edges, not the size of the ids.

mod interner;

use short_digraph_core::{Control, Result, memory};

use self::interner::Interner;
use super::Labels;
use super::edges::Edges;
use crate::input::tokens::{MAX_SAFE, plain_integer, quoted};
use crate::{Strings, malformed};

/// A key below this is an integer id. From here on it is this plus a position among some [`Strings`].
const TEXT: i64 = MAX_SAFE + 1;
/// The ends that a thread takes at a time.
const SLICE: usize = 1 << 16;

/// The ends of some edges: source, target, source and so on.
#[derive(Debug, Default)]
pub struct Keys {
    pub keys: Vec<i64>,
    texts: Strings,
}

impl Keys {
    pub fn push(&mut self, id: &[u8]) -> Result<()> {
        if let Some(number) = plain_integer(id) {
            return memory::push(&mut self.keys, number);
        }
        if !id.is_ascii() && str::from_utf8(id).is_err() {
            malformed!(
                "{} is not UTF-8; name the file's code page, such as `encoding: 'windows-1252'`",
                quoted(id)
            );
        }
        memory::push(&mut self.keys, TEXT + self.texts.len() as i64)?;
        self.texts.push(id)
    }

    /// Adds a vertex as a loop, so that it is numbered along with the ends of the edges.
    pub fn push_vertex(&mut self, id: &[u8]) -> Result<()> {
        self.push(id).and_then(|()| self.push(id))
    }

    pub fn extend(&mut self, more: &Self) -> Result<()> {
        more.keys.iter().try_for_each(|&key| match key {
            TEXT.. => self.push(more.texts.get((key - TEXT) as usize)),
            _ => memory::push(&mut self.keys, key),
        })
    }

    pub fn clear(&mut self) {
        self.keys.clear();
        self.texts.clear();
    }
}

/// Edges whose ends are not yet indices.
#[derive(Default)]
pub struct Ids {
    pub edges: Edges,
    /// Without it the ends are the ids themselves, none of which has a bit outside `bits`.
    interner: Option<Interner>,
    bits: i64,
}

impl Ids {
    pub fn append(&mut self, more: &Keys, control: &Control) -> Result<()> {
        let bits = more.keys.iter().fold(self.bits, |bits, key| bits | key);
        if u32::try_from(bits).is_err() {
            self.start_interning(control)?;
        }
        self.bits = bits;
        let (pairs, _) = more.keys.as_chunks::<2>();
        for (side, ends) in [&mut self.edges.sources, &mut self.edges.targets].into_iter().enumerate() {
            memory::reserve(ends, pairs.len())?;
            let start = ends.len();
            ends.extend(pairs.iter().map(|pair| pair[side] as u32));
            if let Some(interner) = &mut self.interner {
                interner.number(&mut ends[start..], &more.texts, |at, _| pairs[at][side])?;
            }
        }
        Ok(())
    }

    fn start_interning(&mut self, control: &Control) -> Result<()> {
        if self.interner.is_none() {
            let (interner, none) = (self.interner.insert(Interner::default()), Strings::default());
            for ends in self.edges.sources.chunks_mut(SLICE).chain(self.edges.targets.chunks_mut(SLICE)) {
                control.check()?;
                interner.number(ends, &none, |_, id| id.into())?;
            }
        }
        Ok(())
    }

    fn renumber(&mut self, control: &Control, index_of: impl Fn(u32) -> u32 + Sync) -> Result<()> {
        let Edges { sources, targets, .. } = &mut self.edges;
        control.each(
            sources.len() as u64,
            sources.chunks_mut(SLICE).zip(targets.chunks_mut(SLICE)),
            |slices| {
                for ends in <[_; 2]>::from(slices) {
                    ends.iter_mut().for_each(|end| *end = index_of(*end));
                }
                Ok(())
            },
        )
    }

    /// The ids that occur, as a bit set. Each thread fills its own, if that is small beside the edges.
    fn used(&self, control: &Control) -> Result<Vec<u64>> {
        let (Edges { sources, targets, .. }, length) = (&self.edges, self.bits as usize / 64 + 1);
        let work = if 64 * length < sources.len() { sources.len() as u64 } else { 0 };
        let slices = sources.chunks(SLICE).zip(targets.chunks(SLICE));
        let sets = control.share(
            work,
            slices,
            || memory::zeroed::<u64>(length),
            |words, (sources, targets)| {
                sources.iter().chain(targets).for_each(|&id| words[id as usize / 64] |= 1 << (id % 64));
                Ok(())
            },
        )?;
        let unite = |mut all: Vec<u64>, more: Vec<u64>| {
            all.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
            all
        };
        Ok(sets.into_iter().reduce(unite).unwrap_or_default())
    }

    /// The edges of a file whose ids have been checked to run from 1 to its order.
    pub fn into_numbered(mut self, control: &Control) -> Result<Edges> {
        self.renumber(control, |id| id - 1)?;
        Ok(self.edges)
    }

    /// [`Self::finish`] with further `vertices`, from [`Keys::push_vertex`]. It also gives the index of each.
    pub fn finish_with(
        mut self,
        vertices: &Keys,
        control: &Control,
    ) -> Result<(Edges, usize, Labels, Vec<u32>)> {
        let size = self.edges.len();
        self.append(vertices, control)?;
        let (mut edges, order, labels) = self.finish(control)?;
        let indices = memory::collect(edges.sources.drain(size..))?;
        edges.targets.truncate(size);
        Ok((edges, order, labels, indices))
    }

    /// The edges, the number of distinct ids, and those ids.
    pub fn finish(mut self, control: &Control) -> Result<(Edges, usize, Labels)> {
        if self.bits / 64 > self.edges.len() as i64 + 1024 {
            self.start_interning(control)?;
        }
        if let Some(interner) = self.interner.take() {
            let (labels, ranks) = interner.sorted(control)?;
            self.renumber(control, |index| ranks[index as usize])?;
            return Ok((self.edges, ranks.len(), labels));
        }
        let mut order = 0;
        let words = memory::collect(self.used(control)?.into_iter().map(|word| {
            order += word.count_ones() as usize;
            (word, (order - word.count_ones() as usize) as u32)
        }))?;
        let ids = words.iter().zip(0..).flat_map(|(&(word, _), at): (_, u32)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * at + rest.trailing_zeros())
        });
        let (first, last) = (ids.clone().next().unwrap_or(0), ids.clone().last().unwrap_or(0));
        if order == 0 || (last - first) as usize == order - 1 {
            if first > 0 {
                self.renumber(control, |id| id - first)?;
            }
            return Ok((self.edges, order, Labels::From(first.into())));
        }
        self.renumber(control, |id| {
            let (word, before) = words[id as usize / 64];
            before + (word & ((1 << (id % 64)) - 1)).count_ones()
        })?;
        Ok((self.edges, order, Labels::Numbers(memory::gather(ids.map(f64::from))?)))
    }
}
