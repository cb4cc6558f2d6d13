//! The folders of the core import only downwards.

use std::path::Path;

/// From the top.
const ROOMS: [&str; 9] = [
    "routes",
    "centrality",
    "distances",
    "planner",
    "methods",
    "connectivity",
    "search",
    "structure",
    "runtime",
];

fn sources_in(folder: &Path) -> Vec<(String, String)> {
    let read = |path: &Path| match path.is_dir() {
        true => sources_in(path),
        false => vec![(path.display().to_string(), std::fs::read_to_string(path).unwrap())],
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| read(&entry.unwrap().path())).collect()
}

/// The first name of each path that starts at the root of the crate.
fn imports(source: &str) -> Vec<&str> {
    let names = source.split("crate::").skip(1).flat_map(|rest| {
        let list =
            rest.strip_prefix('{').map_or(rest.split([' ', ',', ';']).next(), |list| list.split(';').next());
        list.unwrap()
            .split(',')
            .filter_map(|path| path.split(|c: char| !c.is_alphanumeric()).find(|name| !name.is_empty()))
    });
    names.map(|name| if name == "Graph" { "planner" } else { name }).collect()
}

#[test]
fn each_room_imports_only_from_those_below() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let folders = std::fs::read_dir(&root).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), ROOMS.len());
    assert_eq!(
        imports("use crate::{Graph, search::Bfs};\nuse crate::methods::Plain;"),
        ["planner", "search", "methods"]
    );
    for (level, room) in ROOMS.iter().enumerate() {
        for (path, source) in sources_in(&root.join(room)) {
            let upward = imports(&source).into_iter().find(|name| ROOMS[..level].contains(name));
            assert_eq!(upward, None, "{path}");
        }
    }
}

#[test]
fn results_name_no_method() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (path, source) in ROOMS[..3].iter().flat_map(|room| sources_in(&root.join(room))) {
        let named = ["bitset", "hierarchy", "Hierarchy", "Plain", "Choice"]
            .into_iter()
            .find(|name| source.contains(name));
        assert_eq!(named, None, "{path}");
    }
}
