//! The snapshot: a graph's own arrays, as docs/files.md lays them out.
//!
//! Version 1 is a header of 40 bytes, the offsets, targets and weights, the labels and data as the
//! caller encoded them, and the XXH3-128 hash of all that. Version 2, for a prepared graph, adds the
//! arrays of its index, and starts every array at a multiple of 64 bytes. Numbers are little-endian.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use bytemuck::Pod;
use short_digraph_core::planner::TreeArrays;
use short_digraph_core::{Control, ErrorKind, Graph, MAX_COUNT, Result, ShortDigraph, memory, refuse};
use xxhash_rust::xxh3::Xxh3Default;

use crate::input::Input;
use crate::malformed;

const _: () = assert!(cfg!(target_endian = "little"), "arrays are written as they lie in memory");

/// As in PNG, these bytes show up a transfer that has changed line ends or dropped the high bit.
const MAGIC: [u8; 8] = *b"\x89SDG\r\n\x1A\n";
const PLAIN_VERSION: u32 = 1;
const PREPARED_VERSION: u32 = 2;
const ALIGNMENT: u64 = 64;
/// The arrays of a tree, and then up to 9 for each metric.
const INDEX_ARRAYS: RangeInclusive<u64> = 4..=22;
const DIRECTED: u32 = 1;
const WEIGHTED: u32 = 2;
const HEADER_BYTES: u64 = 40;
const CHECKSUM_BYTES: u64 = 16;
/// The bytes that are hashed while they are still in the cache.
const PIECE: usize = 1 << 18;

pub(crate) fn begins(head: &[u8]) -> bool {
    head.starts_with(&MAGIC[..4])
}

pub(crate) fn write(graph: &Graph, encoded: &[u8], out: &mut dyn Write, control: &Control) -> io::Result<()> {
    let (star, index) = (graph.forward(), graph.index_arrays().unwrap_or_default());
    let flags = u32::from(graph.is_directed()) * DIRECTED + u32::from(graph.is_weighted()) * WEIGHTED;
    let (version, alignment) =
        if graph.is_prepared() { (PREPARED_VERSION, ALIGNMENT as usize) } else { (PLAIN_VERSION, 1) };
    let mut counts = vec![graph.order(), graph.arc_count(), encoded.len()];
    if graph.is_prepared() {
        counts.push(index.len());
        counts.extend(index.iter().map(|array| array.len()));
    }
    let counts: Vec<u64> = counts.into_iter().map(|count| count as u64).collect();
    let header = [&MAGIC, bytemuck::cast_slice(&[version, flags]), bytemuck::cast_slice(&counts)].concat();
    let arrays: [&[u8]; 5] = [
        &header,
        bytemuck::cast_slice(star.offsets()),
        bytemuck::cast_slice(star.targets()),
        bytemuck::cast_slice(star.weights().unwrap_or_default()),
        encoded,
    ];
    let padding =
        |array: &[u8]| &[0; ALIGNMENT as usize][..array.len().next_multiple_of(alignment) - array.len()];
    let sections: Vec<&[u8]> =
        arrays.into_iter().chain(index).flat_map(|array| [array, padding(array)]).collect();
    control.plan(sections.iter().map(|section| section.len()).sum());
    let mut hash = Xxh3Default::new();
    for piece in sections.iter().flat_map(|section| section.chunks(PIECE)) {
        hash.update(piece);
        out.write_all(piece)?;
        control.advance(piece.len());
    }
    out.write_all(&hash.digest128().to_be_bytes())
}

struct Sections<'a> {
    input: Input<'a>,
    hash: Xxh3Default,
    /// What every array is padded to a multiple of.
    alignment: u64,
}

impl Sections<'_> {
    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        for piece in bytes.chunks_mut(PIECE) {
            if !self.input.fill(piece)? {
                malformed!("the snapshot is cut off");
            }
            self.hash.update(piece);
        }
        Ok(())
    }

    fn array<T: Pod, const N: usize>(&mut self) -> Result<[T; N]> {
        let mut items = [T::zeroed(); N];
        self.fill(bytemuck::cast_slice_mut(&mut items)).map(|()| items)
    }

    /// Reads the padding after `bytes` of content.
    fn skip_padding(&mut self, bytes: u64) -> Result<()> {
        self.fill(&mut [0; ALIGNMENT as usize][..(bytes.next_multiple_of(self.alignment) - bytes) as usize])
    }

    /// An array of so many `bytes`, and its padding.
    fn padded<T: Pod>(&mut self, bytes: u64) -> Result<Vec<T>> {
        if !bytes.is_multiple_of(size_of::<T>() as u64) {
            malformed!("the snapshot's header is damaged");
        }
        let items = self.vector(bytes as usize / size_of::<T>())?;
        self.skip_padding(bytes).map(|()| items)
    }

    /// The size in bytes of each array of the index, which ends the header of version 2.
    fn index_sizes(&mut self) -> Result<Vec<u64>> {
        let [count] = self.array::<u64, 1>()?;
        let sizes = self.vector::<u64>(count.min(*INDEX_ARRAYS.end()) as usize)?;
        if !INDEX_ARRAYS.contains(&count) || sizes.iter().any(|&bytes| bytes > 1 << 40) {
            malformed!("the snapshot's header is damaged");
        }
        self.skip_padding(HEADER_BYTES + 8 * (1 + count)).map(|()| sizes)
    }

    fn index(&mut self, sizes: &[u64]) -> Result<Option<(TreeArrays, Vec<Vec<u8>>)>> {
        let &[vertices, depths, starts, links, ref derived @ ..] = sizes else { return Ok(None) };
        let tree = TreeArrays {
            vertices: self.padded(vertices)?,
            depths: self.padded(depths)?,
            starts: self.padded(starts)?,
            links: self.padded(links)?,
        };
        Ok(Some((tree, derived.iter().map(|&bytes| self.padded(bytes)).collect::<Result<_>>()?)))
    }

    /// Unless the length of the file has borne `count` out, memory grows only as the items arrive.
    fn vector<T: Pod>(&mut self, count: usize) -> Result<Vec<T>> {
        if self.input.length.is_some() {
            let mut items = memory::zeroed(count)?;
            return self.fill(bytemuck::cast_slice_mut(&mut items)).map(|()| items);
        }
        let mut items = Vec::new();
        for start in (0..count).step_by(PIECE) {
            let more = PIECE.min(count - start);
            memory::reserve(&mut items, more)?;
            items.resize(start + more, T::zeroed());
            self.fill(bytemuck::cast_slice_mut(&mut items[start..]))?;
        }
        items.shrink_to_fit();
        Ok(items)
    }
}

/// The graph, and its encoded labels and data. The checksum shows damage; the arrays are checked
/// as well, since anyone can compute a checksum.
pub(crate) fn read(input: Input<'_>, control: &Control) -> Result<(Graph, Vec<u8>)> {
    let mut sections = Sections { input, hash: Xxh3Default::new(), alignment: 1 };
    if sections.array::<u8, 8>()? != MAGIC {
        malformed!("the file is not a snapshot, or its beginning is damaged");
    }
    let ([version, flags], [order, arcs, encoded]): ([u32; 2], [u64; 3]) =
        (sections.array()?, sections.array()?);
    if version != PLAIN_VERSION && version != PREPARED_VERSION {
        malformed!(
            "the snapshot has version {version}, and this release reads versions {PLAIN_VERSION} and {PREPARED_VERSION}; upgrade short-digraph"
        );
    }
    if flags > DIRECTED + WEIGHTED || order.max(arcs) > MAX_COUNT as u64 || encoded > u32::MAX.into() {
        malformed!("the snapshot's header is damaged");
    }
    let weighted = flags & WEIGHTED != 0;
    sections.alignment = if version == PREPARED_VERSION { ALIGNMENT } else { 1 };
    let index_sizes = if version == PREPARED_VERSION { sections.index_sizes()? } else { Vec::new() };
    let header =
        HEADER_BYTES + if version == PREPARED_VERSION { 8 * (1 + index_sizes.len() as u64) } else { 0 };
    let sizes = [header, 4 * (order + 1), 4 * arcs, if weighted { 8 * arcs } else { 0 }, encoded];
    let needed =
        sizes.iter().chain(&index_sizes).map(|bytes| bytes.next_multiple_of(sections.alignment)).sum::<u64>()
            + CHECKSUM_BYTES;
    if let Some(length) = sections.input.length.filter(|&length| length < needed) {
        malformed!("the snapshot is cut off: it has {length} of its {needed} bytes");
    }
    let (offsets, targets) = (sections.padded(sizes[1])?, sections.padded(sizes[2])?);
    let weights = weighted.then(|| sections.padded(sizes[3])).transpose()?;
    let (encoded, index) = (sections.padded(encoded)?, sections.index(&index_sizes)?);
    if sections.hash.digest128() != u128::from_be_bytes(sections.array()?) {
        malformed!("the snapshot is damaged: its checksum does not match");
    }
    if !sections.input.peek()?.is_empty() {
        malformed!("the snapshot is damaged: more bytes follow its end");
    }
    let graph = ShortDigraph::from_stored_csr(offsets, targets, weights, flags & DIRECTED != 0, control)
        .map(Graph::from);
    let with_index = |graph: Graph| match index {
        Some((tree, derived)) => graph.with_index(tree, &derived, control),
        None => Ok(graph),
    };
    match graph.and_then(with_index) {
        Err(error) if error.kind == ErrorKind::InvalidArgument => {
            refuse!(Parse, "the snapshot is damaged: {error}")
        }
        outcome => Ok((outcome?, encoded)),
    }
}
