//! The one error type of the workspace.

use std::fmt;

/// The result of anything that can be refused or cancelled.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, as a caller would branch on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    InvalidArgument,
    UnsupportedGraph,
    NotConnected,
    NegativeWeight,
    NegativeCycle,
    TooLarge,
    NoConvergence,
    Parse,
    Io,
    Disposed,
    Cancelled,
    Internal,
}

impl ErrorKind {
    /// The `code` of the matching JavaScript error.
    pub fn code(self) -> &'static str {
        match self {
            Self::InvalidArgument => "ERR_INVALID_ARGUMENT",
            Self::UnsupportedGraph => "ERR_UNSUPPORTED_GRAPH",
            Self::NotConnected => "ERR_NOT_CONNECTED",
            Self::NegativeWeight => "ERR_NEGATIVE_WEIGHT",
            Self::NegativeCycle => "ERR_NEGATIVE_CYCLE",
            Self::TooLarge => "ERR_TOO_LARGE",
            Self::NoConvergence => "ERR_NO_CONVERGENCE",
            Self::Parse => "ERR_PARSE",
            Self::Io => "ERR_IO",
            Self::Disposed => "ERR_DISPOSED",
            Self::Cancelled => "ERR_CANCELLED",
            Self::Internal => "ERR_INTERNAL",
        }
    }

    /// An error of this kind. The message names the value at fault and the way out.
    #[cold]
    pub fn because(self, message: impl Into<String>) -> Error {
        Error { kind: self, message: message.into(), vertices: Vec::new(), line: None, interval: None }
    }
}

/// A refusal, with what is needed to explain it in the caller's own labels.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub kind: ErrorKind,
    /// Holds one [`Error::VERTEX`] for each entry of `vertices`; or, if they are a negative cycle, for the first.
    pub message: String,
    pub vertices: Vec<u32>,
    /// The line of the file at fault, counted from 1.
    pub line: Option<u64>,
    /// The best enclosure that an iteration reached.
    pub interval: Option<(f64, f64)>,
}

impl Error {
    /// Stands for a vertex in a message, since only the caller knows its label.
    pub const VERTEX: &str = "<vertex>";

    /// Supplies the vertices that the message speaks of, in order.
    pub fn naming(self, vertices: impl Into<Vec<u32>>) -> Self {
        Self { vertices: vertices.into(), ..self }
    }

    /// Supplies the line of the file at fault.
    pub fn at_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |text: String, v: &u32| text.replacen(Self::VERTEX, &v.to_string(), 1);
        f.write_str(&self.vertices.iter().fold(self.message.clone(), named))
    }
}

impl std::error::Error for Error {}

/// Returns early with an error of the given kind and a formatted message.
#[macro_export]
macro_rules! refuse {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::ErrorKind::$kind.because(format!($($message)+)))
    };
}
