//! The elements and the text of an XML document.
//!
//! A document type is passed over, so no entity but XML's own five is known, and nothing is fetched.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use short_digraph_core::{Error, ErrorKind, Result, memory};

use super::draft::{MAX_DEPTH, MAX_TOKEN, locate};
use crate::input::tokens::quoted;

pub struct Document<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// Where the last tag or text began.
    pub offset: usize,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self { text, reader, depth: 0, offset: 0 }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        locate(self.text, self.offset, ErrorKind::Parse.because(message))
    }

    /// Enters the root element, and gives its name.
    pub fn root(&mut self) -> Result<String> {
        let root = self.child()?.ok_or_else(|| self.error("the file has no XML element"))?;
        Ok(root.local_name().into_inner().to_owned())
    }

    /// Refuses anything after the root element, which has been left.
    pub fn end(&mut self) -> Result<()> {
        self.child()?.map_or(Ok(()), |_| Err(self.error("a second document follows the first")))
    }

    fn malformed(&self, cause: impl std::fmt::Display) -> Error {
        let cause: String =
            cause.to_string().chars().take(200).filter(|letter| !letter.is_control()).collect();
        self.error(format!("the XML is malformed: {}", cause.replace('`', "'")))
    }

    fn next(&mut self) -> Result<Event<'a>> {
        self.offset = self.reader.buffer_position() as usize;
        let event = self.reader.read_event().map_err(|cause| self.malformed(cause))?;
        match event {
            _ if event.len() > MAX_TOKEN => {
                return Err(self.error(format!(
                    "a tag or text is longer than {} MiB, which is the limit",
                    MAX_TOKEN >> 20
                )));
            }
            Event::Start(_) if self.depth == MAX_DEPTH => {
                return Err(
                    self.error(format!("the XML nests more than {MAX_DEPTH} deep, which is the limit"))
                );
            }
            Event::Eof if self.depth > 0 => {
                return Err(self.error("the XML ends with elements still open; it may be cut off"));
            }
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth -= 1,
            _ => {}
        }
        Ok(event)
    }

    /// Enters the next child of the current element, or leaves that element if it has no more.
    pub fn child(&mut self) -> Result<Option<BytesStart<'a>>> {
        loop {
            match self.next()? {
                Event::Start(element) => return Ok(Some(element)),
                Event::End(_) | Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    /// Leaves the current element.
    pub fn skip(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.next()?;
        }
        Ok(())
    }

    /// Leaves the current element, and gives its text unless it has elements inside.
    pub fn text(&mut self) -> Result<Option<String>> {
        let mut text = Vec::new();
        loop {
            let part = match self.next()? {
                Event::Text(part) => part.xml10_content(),
                Event::CData(part) => part.xml10_content(),
                Event::GeneralRef(name) => {
                    match name.resolve_char_ref().map_err(|cause| self.malformed(cause))? {
                        Some(letter) => letter.to_string().into(),
                        None => escape::resolve_xml_entity(&name).map(Cow::from).ok_or_else(|| {
                            self.error(format!(
                                "the entity {} is not expanded; write its text in its place",
                                quoted(name.as_bytes())
                            ))
                        })?,
                    }
                }
                Event::Start(_) => return self.skip().and_then(|()| self.skip()).map(|()| None),
                Event::End(_) | Event::Eof => return Ok(String::from_utf8(text).ok()),
                _ => continue,
            };
            memory::reserve(&mut text, part.len())?;
            text.extend_from_slice(part.as_bytes());
        }
    }

    /// The values of the attributes of `element` that have these names.
    pub fn attributes<'e, const N: usize>(
        &self,
        element: &'e BytesStart<'_>,
        names: [&str; N],
    ) -> Result<[Option<Cow<'e, str>>; N]> {
        let mut values = [const { None }; N];
        for attribute in element.attributes() {
            let attribute = attribute.map_err(|cause| self.malformed(cause))?;
            if let Some(at) = names.iter().position(|&name| name == attribute.key.0) {
                values[at] = Some(
                    attribute
                        .normalized_value(XmlVersion::Implicit1_0)
                        .map_err(|cause| self.malformed(cause))?,
                );
            }
        }
        Ok(values)
    }
}
