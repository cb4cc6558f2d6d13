//! The DOT language (Graphviz, "DOT Language"), as a grammar for the parser generator `peg`.
//!
//! The grammar has no recursion: it gives one step at a time, and the reader keeps the open subgraphs. So
//! no file can overflow the stack, and reading can be cancelled.
//!
//! The ready-made DOT parsers are not used. `dot-parser` is under the GPL; `graphviz-rust` and npm's
//! `@ts-graphviz/ast` refuse valid files, such as `{a b} -> c` or a label of two lines; and npm's
//! `dotparser` makes one vertex of `007` and `7`.

use std::borrow::Cow;

use crate::read::Owner;

pub type Id<'a> = Cow<'a, str>;
pub type Settings<'a> = Vec<(Id<'a>, Id<'a>)>;

pub enum Step<'a> {
    /// `strict digraph name {`
    Graph {
        strict: bool,
        directed: bool,
    },
    /// `subgraph name {`, or `{`
    Open(Option<Id<'a>>),
    Close,
    /// `node [shape=box]`, or `rankdir=LR`
    Defaults(Owner, Settings<'a>),
    /// `a`, or `a, b`. Ports are dropped.
    Nodes(Vec<Id<'a>>),
    Arrow {
        directed: bool,
    },
    /// `[color=red]`
    Attributes(Settings<'a>),
    Semicolon,
    EndOfFile,
}

/// The parts of `"a" + "b"` as one string. A backslash escapes only a quote and a line end.
fn joined<'a>(parts: Vec<&'a str>) -> Id<'a> {
    if let [only] = parts[..]
        && !only.contains('\\')
    {
        return only.into();
    }
    let unescape = |piece: &str| {
        piece.replace("\\\"", "\"").replace("\\\r\n", "").replace("\\\n", "").replace("\\\r", "")
    };
    let whole = |part: &&str| part.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\\\");
    parts.iter().map(whole).collect::<String>().into()
}

peg::parser! {
    pub grammar dot() for str {
        rule _ = quiet! { ([' ' | '\t' | '\n' | '\r' | '\u{C}' | '\u{A0}' | '\u{1A}'] / comment())* }
        rule comment() = ("//" / "#") [^ '\n' | '\r']* / "/*" (!"*/" [_])* "*/"

        rule letter() = ['a'..='z' | 'A'..='Z' | '_' | '\u{80}'..='\u{9F}' | '\u{A1}'..]
        rule word() -> &'input str = $(letter() (letter() / ['0'..='9'])*)
        rule keyword(name: &'static str) = quiet! {
            found:word() {? if found.eq_ignore_ascii_case(name) { Ok(()) } else { Err(name) } }
        }
        rule reserved() = keyword("node") / keyword("edge") / keyword("graph") / keyword("digraph")
            / keyword("subgraph") / keyword("strict")

        // Graphviz would make two ids of `1a` and of `1e5`. The first is refused, and the second is a number.
        rule numeral() -> &'input str
            = found:$("-"? ("." digits() / digits() ("." digits()?)?) (['e' | 'E'] ['+' | '-']? digits())?)
              !(letter() / ".") { found }
        rule digits() = ['0'..='9']+
        rule string() -> &'input str = "\"" inside:$(("\\" [_] / [^ '"'])*) "\"" { inside }
        rule html() -> &'input str = "<" inside:$(("<" [^ '>']* ">" / [^ '<' | '>'])*) ">" { inside }

        rule id() -> Id<'input> = quiet! {
            !reserved() found:word() { found.into() }
            / found:(numeral() / html()) { found.into() }
            / parts:(string() ++ (_ "+" _)) { joined(parts) }
        } / expected!("a name, a number or text in quotes")

        rule setting() -> (Id<'input>, Id<'input>) = name:id() _ "=" _ value:id() { (name, value) }
        rule list() -> Settings<'input> = "[" _ all:(one:setting() _ ([';' | ','] _)? { one })* "]" { all }
        rule lists() -> Settings<'input> = all:(list() ++ _) { all.concat() }
        rule node() -> Id<'input> = name:id() (_ ":" _ id())*<,2> { name }

        rule owner() -> Owner
            = keyword("graph") { Owner::Graph } / keyword("node") { Owner::Vertex } / keyword("edge") { Owner::Edge }
        rule is_directed() -> bool = keyword("digraph") { true } / keyword("graph") { false }

        rule any_step() -> Step<'input>
            = owner:owner() _ settings:lists() { Step::Defaults(owner, settings) }
            / strict:(keyword("strict") _)? directed:is_directed() _ (id() _)? "{" {
                Step::Graph { strict: strict.is_some(), directed }
            }
            / name:(keyword("subgraph") _ name:id()? _ { name })? "{" { Step::Open(name.flatten()) }
            / "}" { Step::Close }
            / "->" { Step::Arrow { directed: true } }
            / "--" { Step::Arrow { directed: false } }
            / one:setting() { Step::Defaults(Owner::Graph, vec![one]) }
            / names:(node() ++ (_ "," _)) { Step::Nodes(names) }
            / settings:lists() { Step::Attributes(settings) }
            / ";" { Step::Semicolon }
            / ![_] { Step::EndOfFile }

        /// The next step, and where it begins and ends.
        #[no_eof]
        pub rule step() -> (usize, Step<'input>, usize) = _ start:position!() step:any_step() end:position!() {
            (start, step, end)
        }
    }
}
