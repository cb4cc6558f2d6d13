//! What the names in a header say about their columns.

use super::neo4j;
use super::sample::Row;
use super::vocabulary::{
    CLEAR, DIRECTIONS, FILLERS, MEASURES, NO_ENDS, NUMBERS, ROLES, Sides, THINGS, USUAL, VERTICES, WEIGHTS,
    has,
};
use crate::read::{Column, ReadOptions};

/// The columns among which two ends are looked for, unless they have clear or usual names.
pub const WEIGHED_COLUMNS: usize = 48;
const LONGEST_NAME: usize = 64;

/// How surely two names are those of a source and a target.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Naming {
    /// `score1` and `score2`
    Numbered,
    /// `sender` and `receiver`, or `gene1` and `gene2`
    Roles,
    /// `start_city` and `end_city`, or `von` and `nach`
    Directions,
}

pub struct Name {
    /// Its letters and digits, in lower case.
    pub folded: String,
    /// The same without fillers at its ends: `fromnodeid` is `from`.
    core: String,
    /// Split at marks, at digits and where the case changes: `FromNodeID2` is `from`, `node`, `id` and `2`.
    words: Vec<String>,
}

fn words_of(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut words = vec![String::new()];
    for (at, &letter) in letters.iter().enumerate() {
        let before = letters[at.saturating_sub(1)];
        let begins_word = letter.is_uppercase()
            && (before.is_lowercase() || letters.get(at + 1).is_some_and(|after| after.is_lowercase()));
        if !letter.is_alphanumeric() || begins_word || letter.is_numeric() != before.is_numeric() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphanumeric()) {
            word.extend(letter.to_lowercase());
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

impl Name {
    pub fn new(name: &[u8]) -> Self {
        let words =
            words_of(neo4j::plain_name(&String::from_utf8_lossy(&name[..name.len().min(LONGEST_NAME)])));
        let folded = words.concat();
        let shortened =
            FILLERS.iter().fold(folded.as_str(), |name, end| name.strip_suffix(end).unwrap_or(name));
        let core =
            FILLERS.iter().fold(shortened, |name, start| name.strip_prefix(start).unwrap_or(name)).to_owned();
        Self { folded, core, words }
    }

    /// Without the number that ends it: `gene1` and `gene_2` are both `gene`.
    fn stem(&self) -> &str {
        self.folded.trim_end_matches(|letter: char| letter.is_ascii_digit())
    }

    /// Whether the two could be ids of one kind, such as `user1` and `user7`, or `City A` and `City C`.
    pub fn is_akin_to(&self, other: &Self) -> bool {
        let is_lettered = |name: &Self| name.words.len() == 2 && name.words[1].len() == 1;
        self.stem() == other.stem() && !self.stem().is_empty()
            || is_lettered(self) && is_lettered(other) && self.words[0] == other.words[0]
    }

    /// Whether it suggests a header, whatever the column means.
    pub fn is_column_word(&self) -> bool {
        let is_suffix = |rest: &str| ["", "a", "b", "id", "name"].contains(&rest);
        VERTICES.split(' ').any(|word| self.stem().strip_prefix(word).is_some_and(is_suffix))
    }

    pub fn is_no_end(&self) -> bool {
        self.folded.is_empty() || has(NO_ENDS, &self.folded)
    }

    /// Whether it says that its values are vertices, as `source` and `from_node` do and `from` does not.
    pub fn says_vertex(&self) -> bool {
        self.words
            .iter()
            .any(|word| FILLERS.contains(&word.as_str()) || CLEAR[0].iter().any(|list| has(list, word)))
    }

    pub fn begins_like_a_weight(&self) -> bool {
        self.words.first().is_some_and(|word| word == "weight" || word == "weights")
    }

    pub fn is_measure(&self) -> bool {
        self.words.iter().any(|word| has(MEASURES, word))
    }

    /// How far it is from being just one of `list`, if only fillers are added. The nearest of several counts.
    fn distance_from(&self, list: &str) -> Option<u8> {
        let has_word = |wanted: &str| self.words.iter().any(|word| word == wanted);
        match () {
            () if has(list, &self.folded) => Some(0),
            () if !has(list, &self.core) => None,
            () if has_word(&self.core) => Some(1 + u8::from(has_word("name"))),
            () => Some(3),
        }
    }

    /// Whether it is clearly that of a source (side 0) or of a target (side 1).
    pub fn is_end(&self, side: usize) -> bool {
        CLEAR.iter().any(|sides| self.distance_from(sides[side]).is_some())
    }

    /// What is left without a word of `list`. German and Dutch join their words, as in `Startort`.
    fn without(&self, list: &str) -> Option<Vec<&str>> {
        let mut rest: Vec<&str> = self.words.iter().map(String::as_str).collect();
        if let Some(at) = rest.iter().position(|word| has(list, word)) {
            rest.remove(at);
            return Some(rest);
        }
        let joined =
            list.split(' ').find_map(|word| self.folded.strip_prefix(word).filter(|rest| rest.len() > 2));
        joined.map(|rest| vec![rest])
    }

    /// Whether this is the name of a source, and `target` that of its target.
    pub fn naming(&self, target: &Self) -> Option<Naming> {
        let rests = |sides: &Sides| self.without(sides[0]).zip(target.without(sides[1]));
        let is_measure = |rest: &[&str]| rest.iter().any(|word| has(MEASURES, word));
        let is_thing = |word: &&str| has(VERTICES, word) || has(THINGS, word);
        let fits = |sides: &Sides| {
            rests(sides).is_some_and(|(a, b)| !is_measure(&a) && (a == b || a.iter().chain(&b).all(is_thing)))
        };
        if DIRECTIONS.iter().any(fits) {
            return Some(Naming::Directions);
        } else if ROLES.iter().any(fits) {
            return Some(Naming::Roles);
        }
        let (stem, _) = NUMBERS.iter().filter_map(rests).find(|(a, b)| a == b && !is_measure(a))?;
        Some(if stem.iter().any(is_thing) { Naming::Roles } else { Naming::Numbered })
    }
}

pub fn names_of(row: &Row) -> Vec<Name> {
    row.iter().map(Name::new).collect()
}

/// The columns whose names are nearest to one of `list`.
fn columns_among(names: &[Name], list: &str) -> Vec<usize> {
    let distances: Vec<Option<u8>> = names.iter().map(|name| name.distance_from(list)).collect();
    let nearest = distances.iter().flatten().min();
    (0..names.len()).filter(|&at| nearest.is_some() && distances[at].as_ref() == nearest).collect()
}

/// The columns of sources and of targets, by the first of `pairs` of which `names` has both.
fn ends_among(names: &[Name], pairs: &[Sides]) -> Option<[Vec<usize>; 2]> {
    let mut candidates = pairs.iter().map(|sides| sides.map(|list| columns_among(names, list)));
    candidates.find(|ends| ends.iter().all(|found| !found.is_empty()))
}

pub fn clear_ends(names: &[Name]) -> Option<[Vec<usize>; 2]> {
    let [mut sources, targets] = ends_among(names, &CLEAR)?;
    // Beside `from` and `to`, `source` says where the row comes from.
    if sources.len() == 2
        && names[targets[0]].core == "to"
        && sources.iter().any(|&at| names[at].core == "from")
    {
        sources.retain(|&at| names[at].core != "source");
    }
    Some([sources, targets])
}

pub fn usual_ends(names: &[Name]) -> Option<[Vec<usize>; 2]> {
    ends_among(names, &USUAL)
}

/// Whether any two of `names` go together as ends.
pub fn has_pair(names: &[Name]) -> bool {
    let weighed = || names.iter().take(WEIGHED_COLUMNS).enumerate();
    let pairs_with = |(at, source): (usize, &Name)| {
        weighed().any(|(other, target)| other != at && source.naming(target) >= Some(Naming::Roles))
    };
    usual_ends(names).is_some() || weighed().any(pairs_with)
}

pub fn weight_columns(names: &[Name]) -> Vec<usize> {
    WEIGHTS.iter().map(|name| columns_among(names, name)).find(|found| !found.is_empty()).unwrap_or_default()
}

/// The columns with the caller's `name`: exactly, or else in any case.
pub fn columns_named(row: &Row, name: &str) -> Vec<usize> {
    let by = |same: fn(&[u8], &[u8]) -> bool| -> Vec<usize> {
        (0..row.len()).filter(|&at| same(row.get(at), name.as_bytes())).collect()
    };
    Some(by(<[u8]>::eq)).filter(|found| !found.is_empty()).unwrap_or_else(|| by(<[u8]>::eq_ignore_ascii_case))
}

/// The names that the caller gave for columns.
pub fn asked(options: &ReadOptions) -> impl Iterator<Item = &str> {
    let columns = [&options.source, &options.target, &options.weight];
    columns
        .into_iter()
        .filter_map(|column| if let Column::Named(name) = column { Some(name.as_str()) } else { None })
}

/// Whether `row` has every name that the caller gave, or else clear names for both ends.
pub fn is_header(row: &Row, options: &ReadOptions) -> bool {
    if asked(options).next().is_none() {
        // Splitting names is slow beside reading a small file, and numbers are none.
        return row.bytes.iter().any(u8::is_ascii_alphabetic) && clear_ends(&names_of(row)).is_some();
    }
    row.width() >= 2 && asked(options).all(|name| !columns_named(row, name).is_empty())
}
