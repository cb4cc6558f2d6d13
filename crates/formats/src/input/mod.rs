//! From a file to lines of UTF-8: opening, gunzipping, decoding and splitting, in bounded memory.

mod decode;
pub(crate) mod pair;
pub(crate) mod pipe;
mod stream;
pub(crate) mod tokens;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use short_digraph_core::{Control, Error, ErrorKind, Result};

use self::pipe::{Pipe, open_at_once, standard_input};

pub(crate) use stream::{BLOCK, Input, Lines, MAX_LINE, line_at, line_too_long};

/// Where a graph is read from.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    Path(&'a str),
    Bytes(&'a [u8]),
    /// The bytes of a file that the host has read, and its path, which may tell its format.
    Named(&'a [u8], &'a str),
    StandardInput,
}

type Reader<'a> = Box<dyn Read + Send + 'a>;

/// Repeats `step` while it would block: a pipe may have been opened non-blocking, by us or by another process.
pub(crate) fn patiently<T>(control: &Control, mut step: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        control.check().map_err(io::Error::other)?;
        match step() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                control.announce_wait();
                std::thread::sleep(Duration::from_millis(1));
            }
            outcome => return outcome,
        }
    }
}

/// Reports the bytes read as progress, and stops when the call is cancelled.
struct Watched<'a> {
    reader: Reader<'a>,
    control: &'a Control,
}

impl Read for Watched<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = patiently(self.control, || self.reader.read(into))?;
        self.control.advance(count);
        Ok(count)
    }
}

pub(crate) fn cannot_open(cause: io::Error) -> Error {
    ErrorKind::Io.because(format!("the file cannot be opened: {cause}"))
}

pub(crate) fn open_file(path: &str) -> Result<File> {
    open_at_once(Path::new(path), File::options().read(true)).map_err(cannot_open)
}

impl<'a> Source<'a> {
    /// The bytes, and their number where it is known.
    fn open(self, control: &'a Control) -> Result<(Reader<'a>, Option<u64>)> {
        let (reader, length): (Reader<'a>, _) = match self {
            Self::Bytes(bytes) | Self::Named(bytes, _) => (Box::new(bytes), Some(bytes.len() as u64)),
            // std's own reader turns the UTF-16 of a Windows console into UTF-8.
            Self::StandardInput if cfg!(windows) && io::stdin().is_terminal() => {
                (Box::new(io::stdin()), None)
            }
            Self::StandardInput => {
                (Box::new(Pipe { file: standard_input().map_err(cannot_open)?, control }), None)
            }
            Self::Path(path) => {
                let file = open_file(path)?;
                match file.metadata().ok().filter(|about| about.is_file()) {
                    Some(about) => (Box::new(file), Some(about.len())),
                    None => (Box::new(Pipe { file, control }), None),
                }
            }
        };
        control.plan(length.unwrap_or(0) as usize);
        Ok((Box::new(Watched { reader, control }), length))
    }
}
