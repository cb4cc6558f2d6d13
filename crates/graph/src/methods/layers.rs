//! How many neighbours of a vertex lie further from a source, and how many nearer.

use crate::search::Bfs;
use crate::{ErrorKind, Result, ShortDigraph, memory};

/// Those two numbers, by the distance of the vertex.
pub(crate) type Layers = [[u32; 2]];

/// The layers around the source of `bfs`; `None` if two vertices at one distance differ in them.
pub(crate) fn layers_of(graph: &ShortDigraph, bfs: &Bfs) -> Result<Option<Vec<[u32; 2]>>> {
    let mut layers = Vec::new();
    for &v in bfs.visited() {
        let depth = bfs.depths[v as usize];
        let around = graph.forward().row(v).iter().map(|&u| bfs.depths[u as usize]);
        let counts = around.fold([0, 0], |[b, c], d| [b + u32::from(d > depth), c + u32::from(d < depth)]);
        match layers.get(depth as usize) {
            None => memory::push(&mut layers, counts)?,
            Some(&known) if known != counts => return Ok(None),
            Some(_) => {}
        }
    }
    Ok(Some(layers))
}

/// A mismatch travels as an error, since that is what stops the other threads.
const MISMATCH: ErrorKind = ErrorKind::UnsupportedGraph;

pub(super) fn require_match(matches: bool) -> Result<()> {
    if matches { Ok(()) } else { Err(MISMATCH.because("the layers differ")) }
}

/// Whether a job ended without a mismatch.
pub(super) fn all_matched<T>(outcome: Result<T>) -> Result<bool> {
    match outcome {
        Err(error) if error.kind == MISMATCH => Ok(false),
        outcome => outcome.map(|_| true),
    }
}
