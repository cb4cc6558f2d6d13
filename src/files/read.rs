//! Reads a file of any format. Strings cross as UTF-8 in one array, with the end of each in another.

use napi::Either;
use napi_derive::napi;
use short_digraph_formats::{
    Attribute, Column, Content, Format, Labels, Loaded, Owner, ReadOptions, Source, Strings, Warning, read,
};

use crate::boundary::{Built, Bytes, Call, NewArray, NewBytes, NewIndices, NewValues, Outcome};

/// The checked options of `readGraph`.
#[napi(object, object_to_js = false)]
pub struct FileOptions {
    pub format: Option<String>,
    pub directed: Option<bool>,
    pub source: Option<Either<u32, String>>,
    pub target: Option<Either<u32, String>>,
    pub weight: Option<Either<u32, String>>,
    pub unweighted: bool,
    pub header: Option<bool>,
    pub comments: Option<bool>,
    pub delimiter: Option<u8>,
    pub decimal: Option<u8>,
    pub numeric_ids: Option<bool>,
    pub encoding: Option<String>,
    pub index: u32,
    pub mmap: bool,
}

#[napi(object, object_from_js = false)]
pub struct PackedStrings {
    pub bytes: NewBytes,
    pub ends: NewIndices,
}

#[napi(object, object_from_js = false)]
pub struct FileAttribute {
    #[napi(ts_type = "'graph' | 'vertex' | 'edge'")]
    pub owner: &'static str,
    pub name: String,
    /// Like each of the values, it begins with a letter for its type.
    pub fallback: Option<String>,
    /// For each value, the index of its vertex, or the origin of its edge.
    pub rows: NewIndices,
    pub values: PackedStrings,
}

#[napi(object, object_from_js = false)]
pub struct FileWarning {
    pub message: String,
    pub line: Option<f64>,
}

/// Either `json`, or a graph with one of the four kinds of labels.
#[napi(object, object_from_js = false)]
#[derive(Default)]
pub struct FileContent {
    pub format: String,
    pub gzip: bool,
    pub notes: Vec<String>,
    pub warnings: Vec<FileWarning>,
    pub json: Option<NewBytes>,
    pub json_values: f64,
    pub graph: Option<Built>,
    pub directed: bool,
    pub first_label: Option<f64>,
    pub number_labels: Option<NewValues>,
    pub text_labels: Option<PackedStrings>,
    pub encoded: Option<NewBytes>,
    pub attributes: Vec<FileAttribute>,
}

impl From<FileOptions> for ReadOptions {
    fn from(given: FileOptions) -> Self {
        let column = |given| match given {
            None => Column::Usual,
            Some(Either::A(position)) => Column::At(position as usize),
            Some(Either::B(name)) => Column::Named(name),
        };
        Self {
            format: given.format.as_deref().and_then(Format::named),
            directed: given.directed,
            source: column(given.source),
            target: column(given.target),
            weight: if given.unweighted { Column::Absent } else { column(given.weight) },
            header: given.header,
            comments: given.comments,
            delimiter: given.delimiter,
            decimal: given.decimal,
            numeric_ids: given.numeric_ids,
            encoding: given.encoding,
            index: given.index as usize,
            mmap: given.mmap,
        }
    }
}

impl From<Strings> for PackedStrings {
    fn from(Strings { bytes, ends }: Strings) -> Self {
        Self { bytes: NewArray(bytes), ends: NewArray(ends) }
    }
}

impl From<Attribute> for FileAttribute {
    fn from(Attribute { owner, name, default, rows, values }: Attribute) -> Self {
        let owner = match owner {
            Owner::Graph => "graph",
            Owner::Vertex => "vertex",
            Owner::Edge => "edge",
        };
        Self { owner, name, fallback: default, rows: NewArray(rows), values: values.into() }
    }
}

impl From<Loaded> for FileContent {
    fn from(Loaded { content, format, gzip, notes, warnings }: Loaded) -> Self {
        let warning = |Warning { message, line }| FileWarning { message, line: line.map(|line| line as f64) };
        let warnings = warnings.into_iter().map(warning).collect();
        let mut file = Self { format: format.name().to_owned(), gzip, notes, warnings, ..Self::default() };
        match content {
            Content::Json { text, values } => {
                (file.json, file.json_values) = (Some(NewArray(text)), values as f64)
            }
            Content::Snapshot { graph, encoded } => {
                file.directed = graph.is_directed();
                (file.graph, file.encoded) = (Some((*graph).into()), Some(NewArray(encoded)));
            }
            Content::Graph { built, labels, attributes } => {
                file.directed = built.graph.is_directed();
                file.graph = Some((*built).into());
                file.attributes = attributes.into_iter().map(Into::into).collect();
                match labels {
                    Labels::From(first) => file.first_label = Some(first as f64),
                    Labels::Numbers(numbers) => file.number_labels = Some(NewArray(numbers)),
                    Labels::Text(texts) => file.text_labels = Some(texts.into()),
                }
            }
        }
        file
    }
}

/// Reads `bytes`, or else `path`, or else standard input.
#[napi(catch_unwind)]
pub fn read_file(
    mut call: Call,
    path: Option<String>,
    bytes: Option<Bytes>,
    options: FileOptions,
) -> Outcome<FileContent> {
    /// Stands for the size of a file, since asking for it could block.
    const USUAL_WORK: u64 = 1 << 28;
    let bytes = call.read_optional(bytes);
    call.run(bytes.as_ref().map_or(USUAL_WORK, |bytes| bytes.len() as u64), move |control| {
        let source = match (bytes.as_deref(), path.as_deref()) {
            (Some(bytes), Some(path)) => Source::Named(bytes, path),
            (Some(bytes), None) => Source::Bytes(bytes),
            (None, Some(path)) => Source::Path(path),
            (None, None) => Source::StandardInput,
        };
        read(source, &options.into(), control).map(Into::into)
    })
}

/// The format that a file's name suggests.
#[napi(catch_unwind)]
pub fn format_of_path(path: String) -> Option<&'static str> {
    Format::of_path(&path).map(Format::name)
}
