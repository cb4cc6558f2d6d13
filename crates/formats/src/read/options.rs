//! What the caller knows of a file.

use short_digraph_core::{Result, refuse};

use crate::Format;

/// A column of a table, or an attribute.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Column {
    /// Whichever the file suggests.
    #[default]
    Usual,
    Absent,
    Named(String),
    /// Counted from 0.
    At(usize),
}

/// Whatever is left out is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub directed: Option<bool>,
    pub source: Column,
    pub target: Column,
    pub weight: Column,
    pub header: Option<bool>,
    /// Whether lines that begin with `#` or `%` are comments.
    pub comments: Option<bool>,
    /// A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    /// The decimal mark of weights: a point or a comma. The other then groups thousands.
    pub decimal: Option<u8>,
    /// Whether an id such as `7.0` or `007` is the number 7.
    pub numeric_ids: Option<bool>,
    /// A label of the WHATWG Encoding Standard.
    pub encoding: Option<String>,
    /// Which of several graphs, counted from 0.
    pub index: usize,
    /// Whether to map a snapshot, rather than copy it into memory.
    pub mmap: bool,
}

impl ReadOptions {
    /// Whether the caller has chosen the column of either end.
    pub(super) fn chooses_ends(&self) -> bool {
        self.source != Column::Usual || self.target != Column::Usual
    }

    /// Whether the caller has said that each row is an edge, so that no other reading need be weighed.
    pub(super) fn insists_on_edges(&self) -> bool {
        self.chooses_ends()
            || matches!(self.weight, Column::At(_) | Column::Named(_))
            || self.format == Some(Format::EdgeList)
    }

    /// Refuses options that `format` would ignore.
    pub(super) fn check(&self, format: Format) -> Result<()> {
        use Format::*;
        let weight_fits = match self.weight {
            Column::Usual => true,
            Column::Absent => format != Snapshot,
            Column::Named(_) => {
                matches!(format, GraphMl | Gexf | Gml | Dot | Pajek | Tntp | Json | GeoJson | AdjacencyList)
            }
            Column::At(_) => false,
        };
        let has_fields = matches!(format, Matrix | AdjacencyList);
        let misfits = [
            ("columns", self.chooses_ends() || !weight_fits),
            ("header", self.header.is_some() && format != Matrix),
            ("comments", self.comments.is_some() && !has_fields),
            ("delimiter", self.delimiter.is_some() && !has_fields),
            ("decimal", self.decimal.is_some() && format != Matrix),
            ("numericIds", self.numeric_ids.is_some() && format != Json),
        ];
        let name = format.name();
        if let Some((option, _)) = misfits.iter().find(|(_, misfits)| *misfits && !format.is_edge_table()) {
            refuse!(InvalidArgument, "`{option}` is for edge lists, CSV and TSV, and this file is {name}");
        }
        if self.index > 0 && !matches!(format, Graph6 | Sparse6 | GraphMl | Gml | Dot | Pajek) {
            refuse!(InvalidArgument, "`index` is {}, but a file in {name} holds one graph", self.index);
        }
        Ok(())
    }
}
