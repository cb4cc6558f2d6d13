//! Named values of a graph, its vertices and its edges, one of which may be the weight.

use std::borrow::Cow;
use std::collections::HashMap;

use short_digraph_core::{Result, memory, refuse};

use super::Column;
use crate::input::tokens::{count, is_missing, quoted, real, trim};
use crate::{Strings, malformed};

pub const MAX_NAMES: usize = 1 << 16;

/// What an attribute describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Graph,
    Vertex,
    Edge,
}

/// The type that a file declares for an attribute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Text,
    Boolean,
    Integer,
    Number,
}

impl Kind {
    /// By its name in GraphML or GEXF.
    pub fn named(name: Option<&str>) -> Self {
        match name.unwrap_or_default() {
            "boolean" => Self::Boolean,
            "int" | "long" | "integer" => Self::Integer,
            "float" | "double" => Self::Number,
            _ => Self::Text,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Text(Cow<'a, str>),
    Boolean(bool),
    /// Digits, perhaps too many for a double.
    Integer(Cow<'a, str>),
    Number(f64),
    Json(String),
}

fn is_integer(word: &str) -> bool {
    count(word.strip_prefix(['-', '+']).unwrap_or(word).as_bytes()).is_some() && word.len() < 40
}

/// A number as Java reads it, which GraphML follows: also `1.5f`, and `0x1.8p0` in hexadecimal.
fn java_number(word: &str) -> Option<f64> {
    if let Some(number) = real(word.as_bytes()) {
        return Some(number);
    }
    let word = word.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(word);
    let (sign, unsigned) = word.strip_prefix('-').map_or((1.0, word), |rest| (-1.0, rest));
    let Some(hex) = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) else {
        return real(word.as_bytes());
    };
    let (digits, exponent) = hex.split_once(['p', 'P']).filter(|_| hex.len() < 64)?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mantissa = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - 4 * fraction.len() as i32;
    // In two steps, since the whole power of two may lie beyond the doubles when the product does not.
    Some(sign * mantissa as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}

impl<'a> Value<'a> {
    /// `text` as a value of `kind`. What is none stays text, and a blank is no value unless it is text.
    pub fn typed(text: &'a str, kind: Kind) -> Option<Self> {
        let word = text.trim();
        Some(match kind {
            Kind::Text => Self::Text(text.into()),
            _ if word.is_empty() => return None,
            Kind::Boolean if word == "1" || word.eq_ignore_ascii_case("true") => Self::Boolean(true),
            Kind::Boolean if word == "0" || word.eq_ignore_ascii_case("false") => Self::Boolean(false),
            Kind::Boolean => Self::Text(text.into()),
            Kind::Integer if is_integer(word) => Self::Integer(word.into()),
            _ => java_number(word).map_or(Self::Text(text.into()), Self::Number),
        })
    }

    /// `text` in a format without types: a number if it spells one, unless with a leading zero like `007`.
    pub fn untyped(text: &'a str) -> Self {
        match real(text.as_bytes()).filter(|number| number.is_finite()) {
            _ if matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) => Self::Text(text.into()),
            Some(_) if is_integer(text) => Self::Integer(text.into()),
            Some(number) => Self::Number(number),
            None => Self::Text(text.into()),
        }
    }

    /// A letter for the type, and the text from which JavaScript makes the value.
    fn encoded(&self) -> (u8, Cow<'_, str>) {
        match self {
            Self::Text(text) => (b's', text.as_ref().into()),
            Self::Boolean(truth) => (b'b', if *truth { "true" } else { "false" }.into()),
            Self::Integer(digits) => (b'i', digits.as_ref().into()),
            Self::Number(number) => (b'n', format!("{number:?}").replace("inf", "Infinity").into()),
            Self::Json(text) => (b'j', text.into()),
        }
    }

    /// NaN if it says that there is no weight.
    fn as_weight(&self) -> Result<f64> {
        let weight = match self {
            Self::Number(number) => Some(*number),
            Self::Text(text) if is_missing(trim(text.as_bytes())) => Some(f64::NAN),
            Self::Text(text) | Self::Integer(text) => java_number(text.trim()),
            Self::Boolean(truth) => Some(f64::from(*truth)),
            Self::Json(_) => None,
        };
        let Some(weight) = weight.filter(|weight| !weight.is_infinite()) else {
            let shown = quoted(self.encoded().1.as_bytes());
            malformed!(
                "the weight {shown} is not a finite number; `columns: {{ weight: null }}` reads no weights"
            );
        };
        Ok(weight)
    }
}

/// The values of one attribute. Each is text behind a letter for its type: `s` for a string, `b` for a
/// boolean, `i` for an integer, `n` for any other number, and `j` for JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub owner: Owner,
    pub name: String,
    pub default: Option<String>,
    /// For each value, the index of its vertex, or the origin of its edge. Of two for one row, the last counts.
    pub rows: Vec<u32>,
    pub values: Strings,
}

impl Attribute {
    pub(super) fn new(owner: Owner, name: String) -> Self {
        Self { owner, name, default: None, rows: Vec::new(), values: Strings::default() }
    }

    pub(super) fn push(&mut self, row: usize, value: &Value<'_>) -> Result<()> {
        let (letter, text) = value.encoded();
        memory::push(&mut self.values.bytes, letter)?;
        self.values.push(text.as_bytes())?;
        memory::push(&mut self.rows, row as u32)
    }
}

/// The attributes of a file, as they are met.
#[derive(Default)]
pub struct Attributes {
    pub all: Vec<Attribute>,
    /// For each kind of owner, the position in `all` of each name.
    positions: [HashMap<String, usize>; 3],
    /// The edge attribute that holds the weights, and whether it is kept as data too.
    pub weight: Column,
    pub keeps_weight: bool,
    /// By edge, with NaN where there is none. Those at the end may be left out.
    weights: Vec<f64>,
    default_weight: Option<f64>,
    /// Whether the file has mentioned the weight attribute.
    knows_weight: bool,
}

impl Attributes {
    pub fn new(weight: &Column) -> Self {
        Self { weight: weight.clone(), ..Self::default() }
    }

    fn is_weight(&self, owner: Owner, name: &str) -> bool {
        owner == Owner::Edge
            && match &self.weight {
                Column::Named(asked) => asked == name,
                other => *other == Column::Usual && name.eq_ignore_ascii_case("weight"),
            }
    }

    fn entry(&mut self, owner: Owner, name: &str) -> Result<&mut Attribute> {
        let positions = &mut self.positions[owner as usize];
        if let Some(&at) = positions.get(name) {
            return Ok(&mut self.all[at]);
        }
        if positions.len() == MAX_NAMES {
            malformed!("there are more than {MAX_NAMES} attributes, which is the limit");
        }
        positions.insert(name.to_owned(), self.all.len());
        Ok(self.all.push_mut(Attribute::new(owner, name.to_owned())))
    }

    /// Makes an attribute known, with the value of the owners that are given none.
    pub fn declare(&mut self, owner: Owner, name: &str, default: Option<&Value<'_>>) -> Result<()> {
        if self.is_weight(owner, name) {
            self.knows_weight = true;
            self.default_weight = default.map(Value::as_weight).transpose()?.or(self.default_weight);
            return Ok(());
        }
        let attribute = self.entry(owner, name)?;
        if let Some((letter, text)) = default.map(Value::encoded) {
            attribute.default.get_or_insert_with(|| format!("{}{text}", char::from(letter)));
        }
        Ok(())
    }

    /// Gives a value to the `row`th owner of its kind.
    pub fn add(&mut self, owner: Owner, row: usize, name: &str, value: &Value<'_>) -> Result<()> {
        if self.is_weight(owner, name) {
            self.knows_weight = true;
            memory::lengthen(&mut self.weights, row + 1, f64::NAN)?;
            self.weights[row] = value.as_weight()?;
            if !self.keeps_weight {
                return Ok(());
            }
        }
        self.entry(owner, name)?.push(row, value)
    }

    /// Takes out the weights of `size` edges, with NaN where there is none, unless no edge has one.
    pub fn take_weights(&mut self, size: usize) -> Result<Option<Vec<f64>>> {
        if let Column::Named(name) = &self.weight
            && !self.knows_weight
        {
            let names = self.all.iter().filter(|attribute| attribute.owner == Owner::Edge).take(12);
            let names: Vec<String> = names.map(|attribute| quoted(attribute.name.as_bytes())).collect();
            let others = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            refuse!(Parse, "there is no edge attribute {}; the edges have {others}", quoted(name.as_bytes()));
        }
        let (mut weights, default) = (std::mem::take(&mut self.weights), self.default_weight);
        if default.is_none() && weights.iter().all(|weight| weight.is_nan()) {
            return Ok(None);
        }
        memory::lengthen(&mut weights, size, f64::NAN)?;
        weights
            .iter_mut()
            .filter(|weight| weight.is_nan())
            .for_each(|weight| *weight = default.unwrap_or(f64::NAN));
        Ok(Some(weights))
    }
}
