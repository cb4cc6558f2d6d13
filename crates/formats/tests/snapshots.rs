//! Snapshots of prepared graphs that have been forged, or replaced while in use.

use short_digraph_core::distances::{self, Metric, Table};
use short_digraph_core::{Control, EdgeList, ErrorKind, Graph, ShortDigraph};
use short_digraph_formats::{Content, Destination, ReadOptions, Source, read, write_bytes, write_snapshot};
use xxhash_rust::xxh3::xxh3_128;

fn snapshot(directed: bool) -> Vec<u8> {
    let (sources, targets) = (&[0, 1, 2, 3, 4, 5, 1, 7], &[1, 2, 3, 4, 5, 0, 4, 8]);
    let weights = Some(&[1.0, 2.0, 0.0, 4.0, 5.0, 6.0, 7.0, 8.0][..]);
    let (list, control) =
        (EdgeList { directed, sources, targets, weights, ..EdgeList::default() }, &Control::new(1));
    let graph = Graph::from(ShortDigraph::from_edges(&list, control).unwrap()).prepare(control).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("graph.sdg");
    write_snapshot(&graph, &[], Destination::Path(path.to_str().unwrap()), control).unwrap();
    std::fs::read(path).unwrap()
}

/// Asserts that the index agrees with plain searches on the graph's own arrays.
fn assert_sound(graph: &Graph, control: &Control) {
    let all: Vec<u32> = graph.vertices().collect();
    let (mut table, mut row) = (vec![0.0; all.len().pow(2)], vec![0.0; all.len()]);
    if distances::distance_matrix(
        graph,
        Table { sources: &all, targets: Some(&all), rows_in_all: None },
        &mut table,
        control,
    )
    .is_err()
    {
        return;
    }
    for (&u, metric) in all.iter().flat_map(|u| [(u, Metric::Hops), (u, Metric::Weights)]) {
        distances::distances_from(graph, u, metric, &mut row, control).unwrap();
        for (&v, &expected) in all.iter().zip(&row) {
            let route = distances::shortest_path(graph, u, v, metric, control).unwrap();
            let is_right = |found: f64| found == expected || (found - expected).abs() <= 1e-12 * expected;
            assert!(is_right(route.as_ref().map_or(f64::INFINITY, |route| route.distance)));
            assert!(metric == Metric::Hops || is_right(table[u as usize * all.len() + v as usize]));
            assert!(
                route
                    .iter()
                    .flat_map(|route| route.vertices.windows(2))
                    .all(|ends| graph.has_edge(ends[0], ends[1]))
            );
        }
    }
}

#[test]
fn a_forged_index_is_refused_or_gives_right_answers() {
    let (control, mut outcomes) = (&Control::new(1), [0, 0]);
    for whole in [false, true].map(snapshot) {
        let body = &whole[..whole.len() - 16];
        for (at, change) in (8..body.len()).flat_map(|at| [1, 2, 3, 0x80, 0xff].map(|change| (at, change))) {
            let mut bytes = body.to_vec();
            bytes[at] ^= change;
            bytes.extend(xxh3_128(&bytes).to_be_bytes());
            match read(Source::Bytes(&bytes), &ReadOptions::default(), control) {
                Ok(loaded) => {
                    let Content::Snapshot { graph, .. } = loaded.content else { panic!("it is a snapshot") };
                    assert_sound(&graph, control);
                    outcomes[0] += 1;
                }
                Err(error) => {
                    assert_eq!(error.kind, ErrorKind::Parse, "{error}");
                    outcomes[1] += usize::from(error.message.contains("in its index"));
                }
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn a_file_is_replaced_while_one_reader_has_it_open_and_another_has_mapped_it() {
    let (control, folder) = (&Control::new(1), tempfile::tempdir().unwrap());
    let path = folder.path().join("graph.sdg");
    let (name, old) = (path.to_str().unwrap(), snapshot(true));
    std::fs::write(&path, &old).unwrap();
    let mut open = std::fs::File::open(&path).unwrap();
    let mapped =
        read(Source::Path(name), &ReadOptions { mmap: true, ..ReadOptions::default() }, control).unwrap();

    write_bytes(b"new", Destination::Path(name), control).unwrap();

    let (Content::Snapshot { graph, .. }, mut seen) = (mapped.content, Vec::new()) else {
        panic!("it is a snapshot")
    };
    assert_sound(&graph, control);
    std::io::Read::read_to_end(&mut open, &mut seen).unwrap();
    assert_eq!((seen, std::fs::read(&path).unwrap()), (old, b"new".to_vec()));
    drop((open, graph));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}
