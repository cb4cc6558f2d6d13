//! What the values in a column of the sample are like, and what two columns have in common.

use std::collections::HashSet;

use super::sample::Row;
use super::weights::is_weight;
use crate::input::tokens::{is_missing, real, whole_number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Empty,
    Whole,
    /// Numbers, of which some are not whole.
    Fraction,
    /// Dates, times of day, or the seconds since 1970 or their fractions.
    Clock,
    Text,
}

pub struct Values<'a> {
    pub kind: Kind,
    /// By row, with `7.0` as `7`.
    ids: Vec<&'a [u8]>,
    distinct: HashSet<&'a [u8]>,
    /// Whether they go up by 1 from row to row. One row in ten may not, as where a cycle closes.
    pub is_counter: bool,
}

/// `2024-01-31`, `31/01/2024`, `31.01.2024` or `12:30`, and whatever follows.
pub fn is_date(field: &[u8]) -> bool {
    let start = field.split(|byte| b" T".contains(byte)).next().unwrap_or_default();
    let lengths = |mark: u8| -> Vec<usize> {
        let digits = |part: &[u8]| if part.iter().all(u8::is_ascii_digit) { part.len() } else { 0 };
        start.split(|&byte| byte == mark).take(4).map(digits).collect()
    };
    b"-/.".iter().any(|&mark| matches!(lengths(mark)[..], [4, 1..=2, 1..=2] | [1..=2, 1..=2, 4]))
        || matches!(lengths(b':')[..], [1..=2, 2] | [1..=2, 2, _])
}

/// From 1989 to 2039, in seconds or in their thousandths, millionths or billionths.
fn is_epoch_time(field: &[u8]) -> bool {
    let is_in_range =
        |value: f64| [1.0, 1e3, 1e6, 1e9].iter().any(|unit| (6e8..2.2e9).contains(&(value / unit)));
    real(field).is_some_and(is_in_range)
}

impl<'a> Values<'a> {
    pub fn new(rows: &'a [Row], at: usize) -> Self {
        let id = |row: &'a Row| row.field(at).strip_suffix(b".0").unwrap_or(row.field(at));
        let ids: Vec<&[u8]> = rows.iter().map(id).collect();
        let distinct: HashSet<&[u8]> = ids.iter().copied().filter(|id| !is_missing(id)).collect();
        let all = |test: fn(&[u8]) -> bool| distinct.iter().all(|id| test(id));
        let kind = match () {
            () if distinct.is_empty() => Kind::Empty,
            () if all(is_date) || all(is_epoch_time) => Kind::Clock,
            () if all(|id| id.iter().all(u8::is_ascii_digit) || whole_number(id).is_some()) => Kind::Whole,
            () if all(is_weight) => Kind::Fraction,
            () => Kind::Text,
        };
        let is_step =
            |pair: &&[&[u8]]| whole_number(pair[0]).is_some_and(|id| whole_number(pair[1]) == Some(id + 1));
        let steps = ids.windows(2).filter(is_step).count();
        Self { kind, is_counter: steps > 0 && steps + 1 + ids.len() / 10 >= ids.len(), ids, distinct }
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Whether each row has a value of its own.
    pub fn is_key(&self) -> bool {
        self.distinct.len() == self.len()
    }

    /// Whether they are numbers that rise at least twice, and never fall.
    pub fn may_be_ticks(&self) -> bool {
        self.kind != Kind::Text && self.distinct.len() > 2 && self.ids.is_sorted_by_key(|id| real(id))
    }

    /// Whether all are dates or times that no one would take for a number.
    pub fn are_dates(&self) -> bool {
        self.kind == Kind::Clock && self.distinct.iter().all(|id| is_date(id))
    }

    /// The number of values that both columns have.
    pub fn common(&self, other: &Self) -> usize {
        self.distinct.intersection(&other.distinct).count()
    }

    /// The number of values that either column has.
    pub fn together(&self, other: &Self) -> usize {
        self.distinct.len() + other.distinct.len() - self.common(other)
    }

    /// The share of the rows in which both columns have the same value.
    pub fn loops(&self, other: &Self) -> f64 {
        self.ids.iter().zip(&other.ids).filter(|(u, v)| u == v).count() as f64 / self.len().max(1) as f64
    }

    /// How much the two look like the ends of edges by the values that they share, from 0 to 1.
    ///
    /// One shared word is a sign, but small numbers meet by chance. Columns of categories share all their
    /// values too, but then the same pairs recur, and many are loops.
    pub fn sharing(&self, other: &Self) -> f64 {
        let common = self.common(other);
        let overlap = common as f64 / self.together(other).max(1) as f64;
        if common == 0 || self.kind != Kind::Text && (common < 2 || overlap < 0.2) {
            return 0.0;
        }
        let edges: HashSet<_> = self.ids.iter().zip(&other.ids).filter(|(u, v)| u != v).collect();
        (0.4 + 0.6 * overlap) * edges.len() as f64 / self.len() as f64
    }
}
