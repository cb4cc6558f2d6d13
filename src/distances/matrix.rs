//! Matrices. The type of the array to fill chooses the cells, and a `Float64Array` means weights.

use napi_derive::napi;
use short_digraph_core::ErrorKind;
use short_digraph_core::distances::{self, Cell, Distance, Table};

use super::Chosen;
use crate::boundary::CellsOut::{F64, U8, U16, U32};
use crate::boundary::{Call, CellsOut, Handle, Indices, Outcome, Output};

fn mismatch(call: Call) -> Outcome<()> {
    call.run(0, |_| Err(ErrorKind::Internal.because("the matrices are of types that do not go together")))
}

#[napi(catch_unwind)]
pub fn distance_matrix(
    mut call: Call,
    graph: Handle,
    sources: Option<Indices>,
    targets: Option<Indices>,
    cells: CellsOut,
    rows_in_all: Option<u32>,
) -> Outcome<()> {
    let (sources, targets) = (Chosen::read(&mut call, sources), call.read_optional(targets));
    macro_rules! fill {
        ($cells:ident) => {{
            let mut cells = call.fill($cells);
            call.run(sources.work(&graph), move |control| {
                let (sources, rows_in_all) =
                    (&sources.or_all(&graph)?, rows_in_all.map(|rows| rows as usize));
                let table = Table { sources, targets: targets.as_deref(), rows_in_all };
                distances::distance_matrix(&graph, table, &mut cells, control)
            })
        }};
    }
    match cells {
        U8(cells) => fill!(cells),
        U16(cells) => fill!(cells),
        U32(cells) => fill!(cells),
        F64(cells) => fill!(cells),
    }
}

#[napi(catch_unwind)]
pub fn predecessor_matrix(
    mut call: Call,
    graph: Handle,
    sources: Option<Indices>,
    weighted: bool,
    predecessors: CellsOut,
    distances: Option<CellsOut>,
) -> Outcome<()> {
    let sources = Chosen::read(&mut call, sources);
    macro_rules! fill {
        ($predecessors:ident, $kind:ident) => {{
            let mut distances = match distances {
                None => None,
                Some($kind(cells)) => Some(call.fill(cells)),
                Some(_) => return mismatch(call),
            };
            let mut predecessors = call.fill($predecessors);
            call.run(sources.work(&graph), move |control| {
                distances::predecessor_matrix(
                    &graph,
                    &sources.or_all(&graph)?,
                    &mut predecessors,
                    distances.as_deref_mut(),
                    control,
                )
            })
        }};
    }
    match (predecessors, weighted) {
        (U16(cells), false) => fill!(cells, U16),
        (U32(cells), false) => fill!(cells, U32),
        (U16(cells), true) => fill!(cells, F64),
        (U32(cells), true) => fill!(cells, F64),
        _ => mismatch(call),
    }
}

#[napi(catch_unwind)]
pub fn floyd_warshall(
    call: Call,
    graph: Handle,
    distances: CellsOut,
    predecessors: Option<CellsOut>,
) -> Outcome<()> {
    fn fill<D: Distance, T: Cell>(
        mut call: Call,
        graph: Handle,
        distances: Output<D>,
        predecessors: Option<Output<T>>,
    ) -> Outcome<()> {
        let (mut distances, mut predecessors) =
            (call.fill(distances), predecessors.map(|cells| call.fill(cells)));
        call.run((graph.order() as u64).saturating_pow(3) / 16, move |control| {
            distances::floyd_warshall(&graph, &mut distances, predecessors.as_deref_mut(), control)
        })
    }
    match (distances, predecessors) {
        (U16(distances), None) => fill::<_, u16>(call, graph, distances, None),
        (U32(distances), None) => fill::<_, u32>(call, graph, distances, None),
        (F64(distances), None) => fill::<_, u16>(call, graph, distances, None),
        (U16(distances), Some(U16(before))) => fill(call, graph, distances, Some(before)),
        (U32(distances), Some(U32(before))) => fill(call, graph, distances, Some(before)),
        (F64(distances), Some(U16(before))) => fill(call, graph, distances, Some(before)),
        (F64(distances), Some(U32(before))) => fill(call, graph, distances, Some(before)),
        _ => mismatch(call),
    }
}
