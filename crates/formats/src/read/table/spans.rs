//! Tells columns such as `from` and `to` that hold no ends, but the years or the pages of an edge.

use std::collections::HashSet;

use super::names::Name;
use super::sample::Row;
use super::values::{Kind, Values};
use crate::input::tokens::real;

/// The two columns before `ends` that may be the true ends, if `ends` hold numbers that are unlike ids.
pub fn ends_before(names: &[Name], rows: &[Row], ends: [usize; 2]) -> Option<[usize; 2]> {
    let first = ends[0].min(ends[1]);
    if first < 2 || rows.len() < 2 || ends.iter().any(|&at| names.get(at).is_none_or(Name::says_vertex)) {
        return None;
    }
    let [from, to] = ends.map(|at| Values::new(rows, at));
    if [from.kind, to.kind].iter().any(|kind| matches!(kind, Kind::Text | Kind::Empty)) {
        return None;
    }
    let number = |row: &Row, side: usize| real(row.field(ends[side])).filter(|number| !number.is_nan());
    let spans: Vec<(f64, f64)> = rows.iter().filter_map(|row| number(row, 0).zip(number(row, 1))).collect();
    let numbers = || spans.iter().flat_map(|&(from, to)| [from, to]);
    let distinct = numbers().map(f64::to_bits).collect::<HashSet<_>>().len();
    // Edges are often written from their lower end too, but then their ids count up from 0 or 1.
    let are_spans =
        spans.iter().all(|(from, to)| from <= to) && numbers().any(|number| number > distinct as f64);
    let loops = spans.iter().filter(|(from, to)| from == to).count();
    if !are_spans && (loops < 2 || 20 * loops < rows.len()) {
        return None;
    }
    let are_years = numbers().all(|number| (1800.0..2100.0).contains(&number));
    let may_be_end = |&at: &usize| {
        let kind = Values::new(rows, at).kind;
        !names[at].is_no_end()
            && !names[at].is_measure()
            && (kind == Kind::Text || kind == Kind::Whole && are_years)
    };
    let mut columns = (0..first).filter(may_be_end);
    let [u, v] = [columns.next()?, columns.next()?];
    // Two columns of categories repeat their pairs.
    let pairs: HashSet<_> = rows.iter().map(|row| (row.field(u), row.field(v))).collect();
    (2 * pairs.len() > rows.len()).then_some([u, v])
}
