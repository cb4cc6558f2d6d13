//! The snapshot: a graph's own arrays, as docs/files.md lays them out.
//!
//! Version 1 is a header of 40 bytes, the offsets, targets and weights, the labels and data as the
//! caller encoded them, and the XXH3-128 hash of all that. Version 2, for a prepared graph, adds the
//! arrays of its index, and starts every array at a multiple of 64 bytes. Numbers are little-endian.

mod sections;

use std::io::{self, Write};
use std::ops::RangeInclusive;

use short_digraph_core::planner::TreeArrays;
use short_digraph_core::{Array, Control, ErrorKind, Graph, MAX_COUNT, Result, ShortDigraph, refuse};
use xxhash_rust::xxh3::Xxh3Default;

pub(crate) use self::sections::Sections;
use crate::malformed;

const _: () = assert!(cfg!(target_endian = "little"), "arrays are written as they lie in memory");

/// As in PNG, these bytes show up a transfer that has changed line ends or dropped the high bit.
const MAGIC: [u8; 8] = *b"\x89SDG\r\n\x1A\n";
const PLAIN_VERSION: u32 = 1;
const PREPARED_VERSION: u32 = 2;
const ALIGNMENT: u64 = 64;
/// The arrays of a tree, and then up to 9 for each metric.
const INDEX_ARRAYS: RangeInclusive<u64> = 6..=24;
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

/// The size in bytes of each array of the index, which ends the header of version 2.
fn index_sizes(sections: &mut Sections<'_>) -> Result<Vec<u64>> {
    let [count] = sections.numbers::<u64, 1>()?;
    let sizes = sections.array::<u64>(count.min(*INDEX_ARRAYS.end()) as usize)?;
    if !INDEX_ARRAYS.contains(&count) || sizes.iter().any(|&bytes| bytes > 1 << 40) {
        malformed!("the snapshot's header is damaged");
    }
    sections.skip_padding(HEADER_BYTES + 8 * (1 + count)).and_then(|()| sizes.into_vec())
}

fn index(sections: &mut Sections<'_>, sizes: &[u64]) -> Result<Option<(TreeArrays, Vec<Array<u8>>)>> {
    let &[vertices, depths, starts, links, ref derived @ ..] = sizes else { return Ok(None) };
    let tree = TreeArrays {
        vertices: sections.padded(vertices)?,
        depths: sections.padded(depths)?,
        starts: sections.padded(starts)?,
        links: sections.padded(links)?,
    };
    Ok(Some((tree, derived.iter().map(|&bytes| sections.padded(bytes)).collect::<Result<_>>()?)))
}

/// The graph, and its encoded labels and data. The checksum shows damage; the arrays are checked
/// as well, since anyone can compute a checksum.
pub(crate) fn read(mut sections: Sections<'_>, control: &Control) -> Result<(Graph, Vec<u8>)> {
    if sections.numbers::<u8, 8>()? != MAGIC {
        malformed!("the file is not a snapshot, or its beginning is damaged");
    }
    let ([version, flags], [order, arcs, encoded]): ([u32; 2], [u64; 3]) =
        (sections.numbers()?, sections.numbers()?);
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
    let index_sizes = if version == PREPARED_VERSION { index_sizes(&mut sections)? } else { Vec::new() };
    let header =
        HEADER_BYTES + if version == PREPARED_VERSION { 8 * (1 + index_sizes.len() as u64) } else { 0 };
    let sizes = [header, 4 * (order + 1), 4 * arcs, if weighted { 8 * arcs } else { 0 }, encoded];
    let needed =
        sizes.iter().chain(&index_sizes).map(|bytes| bytes.next_multiple_of(sections.alignment)).sum::<u64>()
            + CHECKSUM_BYTES;
    if let Some(length) = sections.length().filter(|&length| length < needed) {
        malformed!("the snapshot is cut off: it has {length} of its {needed} bytes");
    }
    let (offsets, targets) = (sections.padded(sizes[1])?, sections.padded(sizes[2])?);
    let weights = weighted.then(|| sections.padded(sizes[3])).transpose()?;
    let (encoded, index) = (sections.padded::<u8>(encoded)?.into_vec()?, index(&mut sections, &index_sizes)?);
    if sections.hash.digest128() != u128::from_be_bytes(sections.numbers()?) {
        malformed!("the snapshot is damaged: its checksum does not match");
    }
    if !sections.is_at_end()? {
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
