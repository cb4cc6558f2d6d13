//! Finds the two columns that hold the ends of the edges, by weighing the evidence for every pair.
//!
//! The *default* is the pair with usual names, or else the first two columns. Another pair is its *rival*
//! if it scores more. The rival is read if the default cannot have been meant. Otherwise programs may rely
//! on the default, so it is kept with a warning.

use short_digraph_core::Result;

use super::names::{self, Name, Naming, WEIGHED_COLUMNS};
use super::sample::{Row, listed};
use super::spans;
use super::values::{Kind, Values, is_date};
use super::vocabulary::{DESCRIPTIONS, VERTEX_KEYS, has};
use crate::input::tokens::quoted;
use crate::malformed;
use crate::read::{Column, Context};

/// The points of each piece of evidence. Shared values give up to 1.
mod points {
    pub const DEFAULT: f64 = 0.3;
    pub const NAMED: f64 = 1.2;
    pub const NUMBERED: f64 = 0.4;
    /// For each column that is named like no end, and for dates or fractions.
    pub const UNFIT: f64 = -1.5;
    pub const OTHER_KINDS: f64 = -0.35;
    pub const ALL_LOOPS: f64 = -1.0;
    /// For a clock beside a column that is none.
    pub const CLOCK: f64 = -0.6;
    /// For a counter in the first column, beside a column that is none. It is also what a tree can look like, so this grows with the rows.
    pub const COUNTER_PER_ROW: f64 = -1.0 / 16.0;
    pub const COUNTER_AT_MOST: f64 = -1.5;
    /// For each column before the pair that might have been an end. Beyond two it no longer matters.
    pub const PASSED_OVER: f64 = -0.25;
}

/// The evidence for one pair of columns.
#[derive(Clone, Copy)]
struct Reading {
    ends: [usize; 2],
    naming: Option<Naming>,
    sharing: f64,
    score: f64,
}

struct Table<'a> {
    header: Option<&'a Row>,
    /// Empty without a header.
    names: &'a [Name],
    rows: &'a [Row],
    values: Vec<Values<'a>>,
}

/// The one column in `found`, if there is any.
pub fn only(found: &[usize], header: &Row) -> Result<Option<usize>> {
    if let [a, b, ..] = *found {
        let name = quoted(header.get(a));
        malformed!(at header.line, "columns {a} and {b} are both named like {name}; choose by position with `columns`");
    }
    Ok(found.first().copied())
}

impl Table<'_> {
    fn is_named_unfit(&self, at: usize) -> bool {
        self.values.len() > 2 && self.names.get(at).is_some_and(Name::is_no_end)
    }

    /// Whether a column numbers, dates or names the rows themselves.
    fn marks_rows(&self, at: usize) -> bool {
        let own = &self.values[at];
        let shares = |(other, values): (usize, &Values<'_>)| other != at && own.common(values) > 0;
        let is_own_key = || own.is_key() && own.len() > 1 && !self.values.iter().enumerate().any(shares);
        self.is_named_unfit(at) || own.is_counter || own.kind == Kind::Clock || is_own_key()
    }

    fn weigh(&self, ends: [usize; 2], naming: Option<Naming>, passed_over: usize) -> Reading {
        let [a, b] = ends.map(|at| &self.values[at]);
        let is_named = naming >= Some(Naming::Roles);
        let is_unfit = |&at: &usize| {
            let values = &self.values[at];
            let is_measure = self.names.get(at).is_some_and(Name::is_measure) && naming.is_none();
            self.is_named_unfit(at)
                || is_measure
                || values.are_dates()
                || matches!(values.kind, Kind::Fraction | Kind::Empty)
        };
        let counter = (points::COUNTER_PER_ROW * a.len() as f64).max(points::COUNTER_AT_MOST);
        let sharing = a.sharing(b);
        let evidence = [
            (true, sharing),
            (is_named, points::NAMED),
            (naming == Some(Naming::Numbered), points::NUMBERED),
            (true, points::UNFIT * ends.into_iter().filter(is_unfit).count() as f64),
            (a.kind != b.kind && sharing == 0.0, points::OTHER_KINDS),
            ((a.kind == Kind::Clock) != (b.kind == Kind::Clock), points::CLOCK),
            (ends[0] == 0 && a.is_counter && !b.is_counter && !is_named, counter),
            (true, points::ALL_LOOPS * a.loops(b)),
            (true, points::PASSED_OVER * passed_over.min(2) as f64),
        ];
        let score = evidence.iter().filter(|(holds, _)| *holds).map(|(_, points)| points).sum();
        Reading { ends, naming, sharing, score }
    }

    /// The default, and its rival if it has one.
    fn readings(&self, default: [usize; 2], has_usual_names: bool) -> (Reading, Option<Reading>) {
        let marks: Vec<bool> = (0..self.values.len()).map(|at| self.marks_rows(at)).collect();
        let weigh = |ends: [usize; 2], naming| {
            self.weigh(ends, naming, marks[..ends[0].min(ends[1])].iter().filter(|&&marks| !marks).count())
        };
        let naming = |[a, b]: [usize; 2]| self.names.get(a)?.naming(self.names.get(b)?);
        let default = weigh(default, if has_usual_names { Some(Naming::Roles) } else { naming(default) });
        let pairs = (0..self.values.len()).flat_map(|a| (a + 1..self.values.len()).map(move |b| [a, b]));
        let readings = pairs.map(|[a, b]| {
            let ends = if naming([b, a]) > naming([a, b]) { [b, a] } else { [a, b] };
            weigh(ends, naming(ends))
        });
        // Even with no evidence of its own, the pair after a column that marks the rows is worth a thought.
        let (first, rows) = (&self.values[0], self.rows.len());
        let follows_mark = |rival: &Reading| {
            let [second, third] = rival.ends.map(|at| self.values[at].kind);
            let stands_out =
                first.is_counter || first.kind == Kind::Clock || first.kind != second && rows > 4;
            rival.ends == [1, 2] && !has_usual_names && marks[0] && stands_out && second == third
        };
        // Small numbers in further columns often happen to be ids too. They count only after a mark, or
        // over many rows after what may be a clock that counts from 0.
        let shares = |rival: &Reading| {
            let is_after_mark = marks[0] && rival.ends[0] > 0 && rows > 2;
            let is_after_ticks = rival.ends == [1, 2] && rows >= 12 && first.may_be_ticks();
            // Two values between them are a category, such as a colour.
            let [a, b] = rival.ends.map(|at| &self.values[at]);
            rival.sharing > 0.0
                && a.together(b) > 2
                && (a.kind == Kind::Text || is_after_mark || is_after_ticks)
        };
        let rivals = readings.filter(|rival| {
            rival.score > default.score + points::DEFAULT
                && !(has_usual_names && rival.ends.iter().all(|at| default.ends.contains(at)))
                && (rival.naming.is_some() || shares(rival) || follows_mark(rival))
        });
        (default, rivals.reduce(|best, next| if next.score > best.score { next } else { best }))
    }

    /// Whether the header itself speaks against the default.
    fn rules_out(&self, default: &Reading) -> bool {
        let is_misplaced = |(at, name): (usize, &Name)| (0..2).any(|side| name.is_end(side) && at != side);
        let weights = names::weight_columns(self.names);
        default.naming < Some(Naming::Roles)
            && (default.ends.iter().any(|at| self.is_named_unfit(*at) || weights.contains(at))
                || default.sharing == 0.0 && self.names.iter().enumerate().any(is_misplaced))
    }

    /// Whether the default cannot have been meant, beside `rival`.
    fn gives_way(&self, default: &Reading, rival: &Reading) -> bool {
        let [a, b] = default.ends.map(|at| &self.values[at]);
        let first_marks_rows = self.marks_rows(default.ends[0]) && !rival.ends.contains(&default.ends[0]);
        let has_nothing_in_common = a.common(b) == 0;
        let rival_shares_words = rival.sharing > 0.0 && self.values[rival.ends[0]].kind == Kind::Text;
        if self.header.is_none() {
            return first_marks_rows && has_nothing_in_common && rival_shares_words;
        }
        let is_better_named = rival.naming >= Some(Naming::Roles) && default.naming < Some(Naming::Roles);
        let says_directions = is_better_named && rival.naming == Some(Naming::Directions);
        // Counts in later columns share small numbers too.
        let rival_shares_ids = rival_shares_words || rival.sharing > 0.0 && rival.ends == [1, 2];
        let is_reversed = rival.ends == [default.ends[1], default.ends[0]];
        let overlaps = rival.ends.iter().any(|at| default.ends.contains(at));
        match () {
            () if is_reversed => says_directions,
            () if a.are_dates() && b.are_dates() => true,
            () if first_marks_rows => is_better_named || has_nothing_in_common && rival_shares_ids,
            () => says_directions && default.sharing == 0.0 && (rival.sharing > 0.0 || overlaps),
        }
    }

    /// Refuses a table of vertices, or warns of one that may be.
    fn check_for_vertices(&self, header: &Row, context: &mut Context<'_>) -> Result<()> {
        let ([key, about, ..], [ids, next, ..]) = (self.names, &self.values[..]) else { return Ok(()) };
        if !has(VERTEX_KEYS, &key.folded) || !ids.is_key() || ids.len() == 0 || ids.sharing(next) > 0.0 {
            return Ok(());
        }
        let advice = "if its rows are edges, choose their ends with `columns`";
        if has(DESCRIPTIONS, &about.folded) || about.is_measure() || self.values.len() > 2 && key.is_no_end()
        {
            malformed!(at header.line, "{} heads a table of vertices, not of edges; {advice}", quoted(&header.text));
        } else if ids.kind != next.kind {
            context.warn(
                header.line,
                format!("{} may head a table of vertices, not of edges; {advice}", quoted(&header.text)),
            );
        }
        Ok(())
    }

    /// The option that reads `ends`.
    fn option(&self, ends: [usize; 2]) -> String {
        let weight = ends[1] + 1;
        let is_last_number = self.header.is_none()
            && self.values.len() == weight + 1
            && matches!(self.values[weight].kind, Kind::Whole | Kind::Fraction);
        let weight = if is_last_number { format!(", weight: {weight}") } else { String::new() };
        format!("`columns: {{ source: {}, target: {}{weight} }}`", ends[0], ends[1])
    }

    fn shown(&self, ends: [usize; 2]) -> String {
        match self.header {
            Some(header) => {
                format!("{} and {}", quoted(header.field(ends[0])), quoted(header.field(ends[1])))
            }
            None => format!("columns {} and {}", ends[0], ends[1]),
        }
    }

    fn warn(&self, read: [usize; 2], other: [usize; 2], context: &mut Context<'_>) {
        let (shown, options) =
            ([read, other].map(|ends| self.shown(ends)), [read, other].map(|ends| self.option(ends)));
        let line = self.header.or(self.rows.first()).map(|row| row.line);
        let message = format!("the ends are read from {}, but may be {}", shown[0], shown[1]);
        context
            .warn(line, format!("{message}; pass {} for those, or {} to keep these", options[1], options[0]));
    }

    fn decide(
        &self,
        default: [usize; 2],
        has_usual_names: bool,
        context: &mut Context<'_>,
    ) -> Result<[usize; 2]> {
        let (default, rival) = self.readings(default, has_usual_names);
        let is_ruled_out = self.rules_out(&default);
        // Coordinates share values too, and after `node` they are no ends.
        let are_coordinates = |rival: &Reading| {
            let is_one = |&at: &usize| {
                self.names.get(at).is_some_and(Name::is_measure) && self.values[at].kind != Kind::Text
            };
            rival.ends.iter().all(is_one) && !self.is_named_unfit(0)
        };
        let has_edges = rival.filter(|rival| !are_coordinates(rival)).is_some_and(|rival| {
            rival.naming >= Some(Naming::Roles)
                || rival.sharing > 0.0
                || rival.ends == [1, 2] && rival.naming.is_some()
        });
        if let Some(header) = self.header.filter(|_| !has_edges && default.naming.is_none()) {
            self.check_for_vertices(header, context)?;
        }
        let Some(rival) = rival else {
            if let Some(header) = self.header.filter(|_| is_ruled_out) {
                let names = listed(header.all().map(quoted));
                malformed!(at header.line, "it is not clear which of {names} are the source and the target; name them with `columns`");
            }
            return Ok(default.ends);
        };
        if is_ruled_out || self.gives_way(&default, &rival) {
            if rival.naming.is_none() && !(is_ruled_out && rival.sharing > 0.0 && rival.ends == [1, 2]) {
                self.warn(rival.ends, default.ends, context);
            }
            return Ok(rival.ends);
        }
        let is_third = rival.ends[1] == 2 && rival.sharing > 0.0 && self.values[2].kind == Kind::Text;
        if self.header.is_none() && is_third && self.values[0].common(&self.values[1]) == 0 {
            let option = self.option(rival.ends);
            malformed!(at self.rows[0].line, "the third column seems to hold vertices; choose the source and the target, as with {option}");
        }
        // The order of the ends is nothing to an undirected graph.
        if rival.ends != [default.ends[1], default.ends[0]] || context.options.directed == Some(true) {
            self.warn(default.ends, rival.ends, context);
        }
        Ok(default.ends)
    }
}

/// The columns of the source and the target, in a table of `width` columns. `asked` are the caller's choices.
pub fn ends_of(
    header: Option<(&Row, &[Name])>,
    rows: &[Row],
    width: usize,
    asked: [Option<usize>; 2],
    context: &mut Context<'_>,
) -> Result<[usize; 2]> {
    let (header, names) = (header.map(|header| header.0), header.map_or(&[][..], |header| header.1));
    let clear = names::clear_ends(names);
    let named = clear.clone().or_else(|| names::usual_ends(names));
    let mut default = [0, 1];
    for (side, end) in default.iter_mut().enumerate() {
        let alone = || (0..names.len()).filter(|&at| asked != [None; 2] && names[at].is_end(side)).collect();
        let found = named.as_ref().map_or_else(alone, |named| named[side].clone());
        *end = match (asked[side], header) {
            (Some(at), _) => at,
            (None, Some(header)) => only(&found, header)?.unwrap_or(side),
            (None, None) => side,
        };
    }
    let width = width.min(WEIGHED_COLUMNS);
    let is_bare_pair = header.is_none() && (width == 2 || context.options.weight == Column::At(2));
    if asked != [None; 2] || is_bare_pair || default.iter().any(|&at| at >= width) {
        return Ok(default);
    }
    let both = |test: fn(&[u8]) -> bool| rows.iter().all(|row| default.iter().all(|&at| test(row.field(at))));
    // `from` and `to` can also be the dates between which an edge exists.
    let may_be_dates = both(|field| field.is_empty() || is_date(field));
    let mut table = Table { header, names, rows, values: Vec::new() };
    let (mut ends, warnings) = (default, context.warnings.len());
    if !(clear.is_some() && !may_be_dates || named.is_some() && both(<[u8]>::is_empty)) {
        table.values = (0..width).map(|at| Values::new(rows, at)).collect();
        ends = table.decide(default, named.is_some(), context)?;
    }
    if let Some(other) = spans::ends_before(names, rows, ends).filter(|_| context.warnings.len() == warnings)
    {
        table.warn(ends, other, context);
    }
    Ok(ends)
}
