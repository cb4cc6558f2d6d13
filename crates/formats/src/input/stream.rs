//! A file as it is read: a buffer that can be looked into, and taken by lines or by blocks of lines.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use memchr::{memchr2, memrchr2};
use short_digraph_core::{Control, Error, ErrorKind, Result, memory, refuse};

use super::decode::{Decoded, encoding_of};
use super::{Reader, Source};

/// The bytes read at a time, and looked at to tell a format.
pub const BLOCK: usize = 1 << 19;
/// The longest line of a format that goes by lines.
pub const MAX_LINE: usize = 64 << 20;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub fn line_too_long() -> Error {
    ErrorKind::Parse.because(format!("the line is longer than {} MiB, which is the limit", MAX_LINE >> 20))
}

/// The lines of a text, without their ends: LF, CRLF or a bare CR.
#[derive(Clone)]
pub struct Lines<'a>(pub &'a [u8]);

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.0.is_empty() {
            return None;
        }
        let (line, rest) = self.0.split_at(memchr2(b'\n', b'\r', self.0).unwrap_or(self.0.len()));
        self.0 = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or(rest);
        Some(line)
    }
}

/// The number of the line that holds `text[offset]`.
pub fn line_at(text: &[u8], offset: usize) -> u64 {
    Lines(&text[..text.len().min(offset + 1)]).count().max(1) as u64
}

/// The length of the whole lines in `text[from..]` and all before. A last CR may be half of a CRLF.
fn whole_lines(text: &[u8], from: usize) -> Option<usize> {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let from = from.saturating_sub(1).min(text.len());
    memrchr2(b'\n', b'\r', &text[from..]).map(|at| from + at + 1)
}

fn read_error(error: io::Error) -> Error {
    match error.downcast::<Error>() {
        Ok(own) => own,
        Err(cause) if cause.raw_os_error().is_some() => {
            ErrorKind::Io.because(format!("the file cannot be read: {cause}"))
        }
        Err(cause) => ErrorKind::Parse.because(format!("the gzip data is cut off or damaged: {cause}")),
    }
}

pub struct Input<'a> {
    reader: Reader<'a>,
    buffer: Vec<u8>,
    /// `buffer[start..]` is read but not yet taken, and `buffer[start..whole]` is whole lines.
    start: usize,
    whole: usize,
    ended: bool,
    /// The lines taken so far.
    pub line: u64,
    /// The length of the content, where it is known beforehand.
    pub length: Option<u64>,
    pub gzip: bool,
}

impl<'a> Input<'a> {
    pub fn open(source: Source<'a>, control: &'a Control) -> Result<Self> {
        let (reader, length) = source.open(control)?;
        let buffer = Vec::new();
        let mut input =
            Self { reader, buffer, start: 0, whole: 0, ended: false, line: 0, length, gzip: false };
        if input.peek()?.starts_with(b"\x1F\x8B") {
            input.wrap(|reader| Box::new(MultiGzDecoder::new(reader)));
            input.gzip = true;
        }
        Ok(input)
    }

    fn wrap(&mut self, layer: impl FnOnce(Reader<'a>) -> Reader<'a>) {
        let mut unread = Cursor::new(std::mem::take(&mut self.buffer));
        unread.set_position(self.start as u64);
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        // A terminal would be asked for its end a second time.
        self.reader = layer(if self.ended { Box::new(unread) } else { Box::new(unread.chain(rest)) });
        (self.start, self.whole, self.ended, self.length) = (0, 0, false, None);
    }

    /// Turns the rest into UTF-8, and returns the name of its encoding if that is another.
    pub fn decode(&mut self, asked: Option<&str>) -> Result<Option<&'static str>> {
        let (encoding, mark) = encoding_of(self.peek()?, asked)?;
        self.start += mark;
        let foreign = encoding != encoding_rs::UTF_8;
        if foreign {
            self.wrap(|reader| Box::new(Decoded::new(reader, encoding)));
        }
        while self.peek()?.starts_with(BYTE_ORDER_MARK) {
            self.start += BYTE_ORDER_MARK.len();
        }
        Ok(foreign.then(|| encoding.name()))
    }

    fn read_more(&mut self) -> Result<()> {
        self.buffer.drain(..self.start);
        (self.start, self.whole) = (0, 0);
        memory::reserve(&mut self.buffer, BLOCK)?;
        let count =
            (&mut self.reader).take(BLOCK as u64).read_to_end(&mut self.buffer).map_err(read_error)?;
        self.ended = count < BLOCK;
        Ok(())
    }

    /// The next bytes, which stay to be taken: half a block at least, or all that are left.
    pub fn peek(&mut self) -> Result<&[u8]> {
        if !self.ended && self.buffer.len() - self.start < BLOCK / 2 {
            self.read_more()?;
        }
        Ok(&self.buffer[self.start..])
    }

    /// Whether [`Self::peek`] showed all that is left.
    pub fn is_buffered(&self) -> bool {
        self.ended
    }

    /// The next whole lines, which stay to be taken. Empty at the end of the file.
    pub fn peek_lines(&mut self) -> Result<&[u8]> {
        let mut searched = 0;
        while self.whole <= self.start {
            let unread = &self.buffer[self.start..];
            if self.ended {
                return Ok(&self.buffer[self.start..]);
            } else if let Some(length) = whole_lines(unread, searched) {
                self.whole = self.start + length;
            } else if unread.len() > MAX_LINE {
                return Err(line_too_long().at_line(self.line + 1));
            } else {
                searched = unread.len();
                self.read_more()?;
            }
        }
        Ok(&self.buffer[self.start..self.whole])
    }

    /// Takes the next line, and gives its number too.
    pub fn next_line(&mut self) -> Result<Option<(u64, &[u8])>> {
        let mut lines = Lines(self.peek_lines()?);
        let available = lines.0.len();
        let Some(length) = lines.next().map(<[u8]>::len) else { return Ok(None) };
        let taken = available - lines.0.len();
        self.start += taken;
        self.line += 1;
        Ok(Some((self.line, &self.buffer[self.start - taken..][..length])))
    }

    /// Takes lines until `count` have been taken in all.
    pub fn skip_to(&mut self, count: u64) -> Result<()> {
        while self.line < count && self.next_line()?.is_some() {}
        Ok(())
    }

    /// Takes the next whole lines into `block`, without counting them. It is left empty at the end.
    pub fn next_block(&mut self, block: &mut Vec<u8>) -> Result<()> {
        block.clear();
        let length = self.peek_lines()?.len();
        let end = self.start + length;
        // The buffers are swapped, so only the unfinished line is copied.
        memory::reserve(block, self.buffer.len() - end)?;
        block.extend_from_slice(&self.buffer[end..]);
        std::mem::swap(block, &mut self.buffer);
        block.truncate(end);
        block.drain(..self.start);
        (self.start, self.whole) = (0, 0);
        Ok(())
    }

    /// Takes all the rest, for a format that does not go by lines.
    fn into_rest(mut self, format: &str, limit: usize) -> Result<Vec<u8>> {
        while !self.ended {
            self.read_more()?;
            if self.length.unwrap_or(self.buffer.len() as u64) > limit as u64 {
                let limit = limit >> 20;
                refuse!(TooLarge, "a {format} file may have {limit} MiB at most; use an edge list or CSV");
            }
        }
        self.buffer.drain(..self.start);
        Ok(self.buffer)
    }

    /// [`Self::into_rest`], which must be UTF-8.
    pub fn into_text(self, format: &str, limit: usize) -> Result<String> {
        String::from_utf8(self.into_rest(format, limit)?).map_err(|error| {
            let advice = "name its code page, such as `encoding: 'windows-1252'`";
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            ErrorKind::Parse.because(format!("the {format} is not UTF-8; {advice}")).at_line(line)
        })
    }

    /// Takes bytes until `into` is full, and tells whether there were enough.
    pub fn fill(&mut self, into: &mut [u8]) -> Result<bool> {
        let (buffered, mut rest) = into.split_at_mut(into.len().min(self.buffer.len() - self.start));
        buffered.copy_from_slice(&self.buffer[self.start..][..buffered.len()]);
        self.start += buffered.len();
        while !rest.is_empty() && !self.ended {
            match self.reader.read(rest) {
                Ok(0) => self.ended = true,
                Ok(count) => rest = &mut rest[count..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(read_error(error)),
            }
        }
        Ok(rest.is_empty())
    }
}
