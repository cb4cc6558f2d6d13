//! The keys and values of GML. A value is a number, a string in quotes, or a list of keys and values in brackets.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;
use short_digraph_core::{Result, memory};

use crate::input::tokens::quoted;
use crate::malformed;
use crate::read::draft::{MAX_DEPTH, MAX_TOKEN};

/// The names of the characters 160 to 255 of ISO 8859-1, by which GML writes them.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn \
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde \
    Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde \
    Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";

pub enum Item<'a> {
    /// What stands without quotes: a number, if the file is well-formed.
    Word(&'a str),
    Text(Cow<'a, str>),
    List(Vec<(&'a str, Item<'a>)>),
}

fn entity(name: &str) -> Option<char> {
    match name.strip_prefix('#') {
        Some(number) => {
            let hex = number.strip_prefix(['x', 'X']);
            char::from_u32(hex.map_or(number.parse(), |digits| u32::from_str_radix(digits, 16)).ok()?)
        }
        None => resolve_xml_entity(name).and_then(|text| text.chars().next()).or_else(|| {
            LATIN_1.split(' ').position(|known| known == name).map(|at| char::from(160 + at as u8))
        }),
    }
}

/// An ampersand that begins no known entity stands for itself.
fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('&') else { return text.into() };
    let mut whole = first.to_owned();
    for part in rest.split('&') {
        let known = part.split_once(';').and_then(|(name, after)| Some((entity(name)?, after)));
        let (letter, after) = known.unwrap_or(('&', part));
        whole.push(letter);
        whole.push_str(after);
    }
    whole.into()
}

pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// Where the last key began.
    pub offset: usize,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, offset: 0, depth: 0 }
    }

    /// Passes blanks and comments, and shows the next byte.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            match rest.bytes().next() {
                Some(b'#') => self.at += rest.find(['\n', '\r']).unwrap_or(rest.len()),
                other => return other,
            }
        }
    }

    fn word(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.find(|letter: char| letter.is_whitespace() || "[]\"".contains(letter));
        self.at += length.unwrap_or(rest.len());
        &rest[..length.unwrap_or(rest.len())]
    }

    /// The next key of the current list. If there is none, the list is left.
    pub fn key(&mut self) -> Result<Option<&'a str>> {
        let next = self.peek();
        self.offset = self.at;
        match next {
            None if self.depth > 0 => malformed!("the GML ends with a list still open; it may be cut off"),
            None => Ok(None),
            Some(b']') if self.depth > 0 => {
                (self.at, self.depth) = (self.at + 1, self.depth - 1);
                Ok(None)
            }
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80..) => Ok(Some(self.word())),
            Some(_) => {
                let line = self.text[self.at..].split(['\n', '\r']).next().unwrap_or_default();
                malformed!("{} stands where GML has a key, such as 'node' or 'id'", quoted(line.as_bytes()))
            }
        }
    }

    /// Enters the value of the last key, if that is a list.
    pub fn enter(&mut self) -> Result<bool> {
        if self.peek() != Some(b'[') {
            return Ok(false);
        } else if self.depth == MAX_DEPTH {
            malformed!("the GML nests more than {MAX_DEPTH} deep, which is the limit");
        }
        (self.at, self.depth) = (self.at + 1, self.depth + 1);
        Ok(true)
    }

    /// The value of the last key.
    pub fn item(&mut self) -> Result<Item<'a>> {
        self.item_within(self.at + MAX_TOKEN)
    }

    fn item_within(&mut self, end: usize) -> Result<Item<'a>> {
        let check = |at: usize| {
            if at > end {
                malformed!("a value is longer than {} MiB, which is the limit", MAX_TOKEN >> 20);
            }
            Ok(())
        };
        check(self.at)?;
        if self.enter()? {
            let mut list = Vec::new();
            while let Some(key) = self.key()? {
                memory::push(&mut list, (key, self.item_within(end)?))?;
            }
            return Ok(Item::List(list));
        }
        match self.peek() {
            None | Some(b']') => malformed!("a key has no value"),
            Some(b'"') => {
                let Some((text, _)) = self.text[self.at + 1..].split_once('"') else {
                    malformed!("a quote is opened and never closed");
                };
                self.at += text.len() + 2;
                check(self.at).map(|()| Item::Text(unescaped(text)))
            }
            Some(_) => Ok(Item::Word(self.word())),
        }
    }

    /// Passes the value of the last key, however long it is.
    pub fn skip(&mut self) -> Result<()> {
        if !self.enter()? {
            return self.item().map(drop);
        }
        while self.key()?.is_some() {
            self.skip()?;
        }
        Ok(())
    }
}
