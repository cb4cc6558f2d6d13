//! The headers of Neo4j's import files, such as `:START_ID(Person),weight:float,:END_ID(Movie)`.

use short_digraph_core::{Control, Result, memory};

use super::sample::Row;
use crate::read::Labels;
use crate::read::edges::Edges;
use crate::read::ids::{Ids, Keys};

const NUMBER_TYPES: [&str; 6] = ["int", "long", "float", "double", "byte", "short"];

/// The name, the type and the id space in `name:type(space)`.
fn parts(field: &str) -> Option<[&str; 3]> {
    let (name, rest) = field.split_once(':')?;
    let (kind, space) = rest.split_once('(').unwrap_or((rest, ""));
    Some([name, kind, space.split(')').next()?])
}

/// What any other table would call the column.
pub fn plain_name(field: &str) -> &str {
    match parts(field) {
        Some([_, "START_ID", _]) => "source",
        Some([_, "END_ID", _]) => "target",
        Some([_, "ID", _]) => "id",
        Some([name, kind, _]) if NUMBER_TYPES.iter().any(|number| kind.eq_ignore_ascii_case(number)) => name,
        _ => field,
    }
}

/// The id spaces of the two ends, if they differ.
pub fn id_spaces(header: &Row, ends: [usize; 2]) -> Option<[&str; 2]> {
    let space = |at: usize| match parts(str::from_utf8(header.field(at)).ok()?)? {
        [_, "START_ID" | "END_ID", space] => Some(space),
        _ => None,
    };
    Some([space(ends[0])?, space(ends[1])?]).filter(|[sources, targets]| sources != targets)
}

/// The same edges between vertices such as `Person:1` and `Movie:1`, if any id occurs in both `spaces`.
pub fn keep_apart(
    edges: &Edges,
    order: usize,
    labels: &Labels,
    spaces: [&str; 2],
    control: &Control,
) -> Result<Option<(Edges, usize, Labels)>> {
    let mut is_source = memory::zeroed::<bool>(order)?;
    edges.sources.iter().for_each(|&u| is_source[u as usize] = true);
    if !edges.targets.iter().any(|&v| is_source[v as usize]) {
        return Ok(None);
    }
    let (mut ids, mut ends) = (Ids::default(), Keys::default());
    for at in 0..edges.len() {
        control.check_at(at)?;
        for (space, end) in spaces.into_iter().zip([edges.sources[at], edges.targets[at]]) {
            ends.push(format!("{space}:{}", labels.text(end)).as_bytes())?;
        }
    }
    ids.append(&ends, control)?;
    let (mut apart, order, labels) = ids.finish(control)?;
    apart.weights = edges.weights.as_ref().map(|all| memory::collect(all.iter().copied())).transpose()?;
    Ok(Some((apart, order, labels)))
}
