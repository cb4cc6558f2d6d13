//! Writes graph files. The caller has checked that the format can hold the graph's labels and data.

mod output;
mod text;

use short_digraph_core::{Control, Graph, Result};

pub use output::Destination;
pub use text::{Names, first_isolated, write_text};

/// Writes a snapshot, with the graph's labels and data as the caller has `encoded` them.
pub fn write_snapshot(graph: &Graph, encoded: &[u8], to: Destination<'_>, control: &Control) -> Result<()> {
    to.write(control, |out| crate::snapshot::write(graph, encoded, out, control))
}

/// Writes a file that the caller has made whole.
pub fn write_bytes(bytes: &[u8], to: Destination<'_>, control: &Control) -> Result<()> {
    to.write(control, |out| bytes.chunks(1 << 20).try_for_each(|piece| out.write_all(piece)))
}
