//! Doubts about a table's first edge that only the whole file can settle.

use std::collections::HashSet;

use short_digraph_core::{Result, memory};

use super::sample::Row;
use crate::input::tokens::{is_missing, plain_integer, quoted};
use crate::malformed;
use crate::read::edges::Edges;
use crate::read::{Context, Labels};

/// What the first edge may really be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suspicion {
    /// Column names, if neither occurs again.
    Names,
    /// `0,1`, which pandas writes above columns without names, if it does not fit the other edges.
    Numbering,
    /// The numbers of vertices and of edges, if they fit the rest.
    Counts(u64, u64),
}

fn size_fits(size: u64, edges: u64) -> bool {
    size == edges || size.saturating_mul(2) == edges
}

/// Whether a first row of these two numbers is worth a closer look, in a file that has `order` ids and `rows`
/// rows with it. This spares nearly every ordinary file a pass over its edges.
pub fn may_count([declared, size]: [u64; 2], order: usize, rows: usize) -> bool {
    let others = rows.saturating_sub(1) as u64;
    let is_possible = size <= declared.saturating_mul(declared.saturating_sub(1));
    let is_in_reach = (order.saturating_sub(2) as u64..=2 * order as u64).contains(&declared);
    others > 0 && (size_fits(size, others) || others >= 3 && is_possible && is_in_reach)
}

/// Whether a column after the ends has a plain integer in the first of `rows` only, and something else below.
fn has_odd_integer(rows: &[Row]) -> bool {
    let is_other = |field: &[u8]| plain_integer(field).is_none() && !is_missing(field);
    rows.len() > 2 && (2..rows[0].width()).any(|at| rows[1..].iter().all(|row| is_other(row.field(at))))
}

/// Whether the first edge occurs again, though hardly another of those in `rows` does.
fn recurs_alone(rows: &[Row], edges: &Edges) -> bool {
    let mut pairs = edges.sources.iter().zip(&edges.targets);
    let (first, others) = (pairs.next(), rows.len() - 1);
    let distinct = pairs.clone().take(others).collect::<HashSet<_>>().len();
    others > 1 && 10 * distinct >= 9 * others && pairs.any(|pair| Some(pair) == first)
}

impl Suspicion {
    /// Refuses the file, or warns, if its first edge, which the first of `rows` gave, still looks like something else.
    pub fn settle(
        self,
        rows: &[Row],
        edges: &Edges,
        order: usize,
        labels: &Labels,
        advice: &str,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let row = &rows[0];
        let has_any = |marks: &[u8]| row.text.iter().any(|byte| marks.contains(byte));
        let (others, text) = (edges.len().saturating_sub(1) as u64, quoted(&row.text));
        let later_ends = || edges.sources.iter().skip(1).chain(edges.targets.iter().skip(1));
        let is_apart =
            || others > 0 && !later_ends().any(|&v| v == edges.sources[0] || v == edges.targets[0]);
        match self {
            // Between blanks, many other programs begin with the edge `0 1`.
            Self::Numbering
                if has_any(b",;") && others > 1 && is_apart() && order < 2 * edges.len()
                    || has_any(b",;|\t") && (has_odd_integer(rows) || recurs_alone(rows, edges)) =>
            {
                let advice = "pass `header: true` to skip it, or `header: false` to keep it";
                context.warn(
                    row.line,
                    format!("{text} is read as an edge, but may be the header that pandas writes; {advice}"),
                );
                Ok(())
            }
            Self::Names if is_apart() => {
                malformed!(at row.line, "{text} may be a header or an edge; {advice}");
            }
            Self::Counts(declared, size) if may_count([declared, size], order, edges.len()) => {
                let (size_fits, is_near) = (size_fits(size, others), size.abs_diff(others) <= others / 10);
                let mut used = memory::zeroed::<bool>(order)?;
                later_ends().for_each(|&v| used[v as usize] = true);
                let distinct = used.iter().filter(|&&used| used).count() as u64;
                let last = used.iter().rposition(|&used| used).unwrap_or(0);
                let highest = match labels {
                    Labels::From(first) => (first + last as i64) as f64,
                    Labels::Numbers(numbers) => numbers[last],
                    _ => 0.0,
                };
                let order_fits = distinct == declared || distinct < declared && highest <= declared as f64;
                if size_fits && order_fits {
                    malformed!(at row.line, "{text} may count the vertices and edges, or be an edge; {advice}");
                }
                // A file that was cut off or edited no longer has the edges that it declares.
                let is_stranger = !used[edges.targets[0] as usize];
                let is_count = match labels {
                    Labels::Text(_) => distinct == declared && is_stranger,
                    _ if size > declared => is_stranger && 2 * distinct >= declared,
                    _ => distinct == declared && is_near,
                };
                if order_fits && is_count {
                    malformed!(at row.line, "{text} may count the vertices and edges, though {others} edges follow, or be an edge; {advice}");
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
