//! The formats, and the file names that suggest them.

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    EdgeList,
    Csv,
    Tsv,
    Dimacs,
    MatrixMarket,
    Metis,
    GraphMl,
    Graph6,
    Sparse6,
    Json,
    Snapshot,
    Gml,
    Gexf,
    Pajek,
    Dot,
    Tntp,
    GeoJson,
    Matrix,
    AdjacencyList,
}

const FORMATS: [(Format, &str, &[&str]); 19] = [
    (Format::EdgeList, "edgelist", &["txt", "edges", "edgelist", "el"]),
    (Format::Csv, "csv", &["csv"]),
    (Format::Tsv, "tsv", &["tsv", "tab"]),
    (Format::Dimacs, "dimacs", &["gr", "dimacs", "col", "clq"]),
    (Format::MatrixMarket, "mtx", &["mtx", "mm"]),
    (Format::Metis, "metis", &["graph", "metis"]),
    (Format::GraphMl, "graphml", &["graphml"]),
    (Format::Graph6, "graph6", &["g6"]),
    (Format::Sparse6, "sparse6", &["s6"]),
    (Format::Json, "json", &["json"]),
    (Format::Snapshot, "snapshot", &["sdg"]),
    (Format::Gml, "gml", &["gml"]),
    (Format::Gexf, "gexf", &["gexf"]),
    (Format::Pajek, "pajek", &["net", "paj", "pajek"]),
    (Format::Dot, "dot", &["dot", "gv"]),
    (Format::Tntp, "tntp", &["tntp"]),
    (Format::GeoJson, "geojson", &["geojson"]),
    (Format::Matrix, "matrix", &[]),
    (Format::AdjacencyList, "adjlist", &["adjlist"]),
];

/// What follows the last dot, in lower case, once `.gz` is taken off.
pub(crate) fn extension(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

impl Format {
    /// The name by which options know the format.
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        FORMATS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Whether a row of a table is an edge.
    pub(crate) fn is_edge_table(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv | Self::Tsv)
    }

    /// The format that a file's name suggests.
    pub fn of_path(path: &str) -> Option<Self> {
        let extension = extension(path);
        FORMATS.iter().find(|entry| entry.2.contains(&extension.as_str())).map(|entry| entry.0)
    }
}
