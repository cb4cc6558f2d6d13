//! Mutated files, read with overflow checks on.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use short_digraph_core::{Control, ErrorKind};
use short_digraph_formats::{Content, Format, ReadOptions, Source, read};

const FILES: &[(Format, &str)] = &[
    (Format::EdgeList, "# from to\n3 2\n10 20\n20 30\n4294967295 30\n30 10\n10 10\n"),
    (Format::EdgeList, "% bip posweighted\n% 2 2 2\n1 1 0.5 7\n2 1 3 8\n"),
    (Format::Csv, "Roads\nfrom;to;weight;type\na;\"b\nc\";1,5;Directed\n'=d;a;2;Directed\n"),
    (Format::Dimacs, "c x\np sp 3 3\na 1 2 5\na 2 3 1.5\na 3 1 7\nc the end of the file\n"),
    (Format::MatrixMarket, "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 1e3\n3 1 2\n"),
    (Format::Metis, "4 2 111 2\n9 1 2 3 7 2 5\n8 3 4 1 5\n7 5 6 1 7\n1 1 1\n"),
    (Format::MatrixMarket, "%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n1\n"),
    (Format::EdgeList, "(0, 0) (0, 1) {'weight': 2, 'a': ['}']}\n(0, 1) b {}\n"),
    (Format::Csv, "nr,StartCity,EndCity,km\n1,a,b,\"1,200.5\"\n2,b,c,\n3,c,a,4\n"),
    (Format::Csv, "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n"),
    (Format::Csv, "_id,_start,_end\n0,,\n1,,\n,0,1\n"),
    (Format::Matrix, ",a,b,c\na,0,1,0\nc,0,2,0\nb,1,0,2\n"),
    (Format::Matrix, "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n"),
    (Format::AdjacencyList, "a: b, c\nb: a\nc:\n"),
    (Format::AdjacencyList, "#x\n# GMT y\na 2\nb {'weight': 1}\nc {}\nb 0\n"),
    (
        Format::Gml,
        "graph [ directed 1 node [ id 1 g [ x 1 x \"&auml;\" ] ]\nedge [ source 1 target 1 weight 2 ] ]",
    ),
    (Format::Dot, "strict digraph { edge [weight=2]\na:p -> subgraph s { b \"c\" + \"d\" } -> <e> [x=1] }"),
    (
        Format::Pajek,
        "*Vertices 3 1\n1 \"a b\" 0 1 box c Red\n*Arcs :1\n1 2 3 l x\n*Arcslist\n1 2 3\n*Matrix\n0 1\n",
    ),
    (
        Format::Tntp,
        "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n~\tinit node\tterm node\tlength\t;\n1 2 5 ;\n2 7 1 ;\n",
    ),
    (
        Format::Gexf,
        "<gexf><graph><attributes class='node'><attribute id='0' type='long'><default>1</default></attribute></attributes>\
         <node id='a'><attvalue for='0' value='2'/></node><edge source='a' target='a' type='mutual' weight='2'/></graph></gexf>",
    ),
    (Format::Graph6, ">>graph6<<DQc\n"),
    (Format::Sparse6, ":Fa@x^\n"),
    (Format::Json, "{\"nodes\":[{\"id\":9007199254740993},\"a\\\"\"],\n\"links\":[{\"source\":-1}]}"),
    (
        Format::GraphMl,
        "<graphml><key id='weight' attr.type='int'><default>1</default></key><key id='k'/><graph><node id='a'>\
         <data key='k'>&lt;</data></node><edge source='a' target='b'><data key='k'/></edge><node id='b'/></graph></graphml>",
    ),
];

const PIECES: &[&str] = &[
    "",
    "0",
    "1",
    "-1",
    "18446744073709551615",
    "1e999",
    "\"",
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "#",
    "%",
    "<",
    "/",
    "&",
    "[",
    "}",
    "{",
    "]",
    "(",
    "'",
    "*",
    ":",
    "\\",
    "~",
    "\u{FEFF}",
    "é",
    "</graph>",
];

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 50_000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The graph and its labels as text, or the line at fault.
fn outcome(bytes: &[u8], options: &ReadOptions) -> Result<String, (ErrorKind, Option<u64>)> {
    match read(Source::Bytes(bytes), options, &Control::new(1))
        .map_err(|error| (error.kind, error.line))?
        .content
    {
        Content::Graph { built, labels, .. } => {
            Ok(format!("{:?} {labels:?}", built.graph.edges().collect::<Vec<_>>()))
        }
        Content::Snapshot { .. } => panic!("no mutation makes a snapshot"),
        Content::Json { values, .. } => Ok(values.to_string()),
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_mutated_file_is_read_or_refused_at_one_of_its_lines(
        (format, file) in select(FILES),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(PIECES)), 1..4),
        (is_named, directed) in any::<(bool, Option<bool>)>(),
    ) {
        let mut bytes = file.as_bytes().to_vec();
        for (at, length, piece) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), piece.bytes());
        }
        let options = ReadOptions { format: is_named.then_some(format), directed, ..ReadOptions::default() };
        if let Err((kind, line)) = outcome(&bytes, &options) {
            let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count() as u64;
            prop_assert!(matches!(kind, ErrorKind::Parse | ErrorKind::TooLarge));
            prop_assert!(line.is_none_or(|line| (1..=lines).contains(&line)));
        }
    }

    /// A blank at the start of a row keeps it off the fast path.
    #[test]
    fn the_fast_path_agrees_with_the_general_parser(
        rows in prop::collection::vec("(0|-?[0-9]{1,17})[ \t][0-9]{1,9} (-?[0-9]{1,16}(\\.[0-9]{0,3})?(e-?[0-9]{1,3})?|1,5)\r?\n", 1..6),
    ) {
        let options = ReadOptions { format: Some(Format::EdgeList), header: Some(false), ..ReadOptions::default() };
        let file = |indent: &str| rows.iter().flat_map(|row| [indent, row]).collect::<String>();
        prop_assert_eq!(outcome(file("").as_bytes(), &options), outcome(file(" ").as_bytes(), &options));
    }
}
