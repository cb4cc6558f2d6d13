//! Matrices of distances and of predecessors, row by row. Integer cells count hops, and `f64` adds weights.

use super::{Cell, Distance};
use crate::planner::{self, Output, Request};
use crate::{Control, Graph, Metric, Result, ShortDigraph, memory, refuse};

/// The rows and the columns of a matrix. Both may repeat.
#[derive(Clone, Copy, Default)]
pub struct Table<'a> {
    pub sources: &'a [u32],
    /// `None` stands for every vertex.
    pub targets: Option<&'a [u32]>,
    /// If this is one block of a larger matrix, the rows of that. They share the cost of whatever is built.
    pub rows_in_all: Option<usize>,
}

pub(super) fn metric_of<D: Distance>() -> Metric {
    if D::IS_WHOLE { Metric::Hops } else { Metric::Weights }
}

/// Refuses `cells` unless it has one row of `columns` for each of `sources`.
pub(super) fn check_shape<T>(
    graph: &ShortDigraph,
    sources: &[u32],
    columns: usize,
    cells: &[T],
) -> Result<()> {
    graph.require_vertices(sources)?;
    if sources.len().checked_mul(columns) != Some(cells.len()) {
        refuse!(
            InvalidArgument,
            "a matrix of {} by {columns} cannot have {} cells",
            sources.len(),
            cells.len()
        );
    }
    Ok(())
}

/// Refuses a type of cell that cannot hold every vertex.
pub(super) fn check_holds_vertices<T: Cell>(graph: &ShortDigraph) -> Result<()> {
    if graph.order() > T::FAR.to_whole() as usize {
        refuse!(
            InvalidArgument,
            "{} vertices need cells of more than {} bytes",
            graph.order(),
            size_of::<T>()
        );
    }
    Ok(())
}

/// Fills `cells` with the distances of `table`. It fails if one does not fit a cell.
///
/// ```
/// # use short_digraph_core::{Control, EdgeList, ShortDigraph, distances::{Table, distance_matrix}};
/// let edges = EdgeList { directed: true, sources: &[0, 1], targets: &[1, 2], ..EdgeList::default() };
/// let graph = ShortDigraph::from_edges(&edges, &Control::default()).unwrap().into();
/// let (table, mut cells) = (Table { sources: &[0, 1], ..Table::default() }, [0u8; 6]);
/// distance_matrix(&graph, table, &mut cells, &Control::default()).unwrap();
/// assert_eq!(cells, [0, 1, 2, 255, 0, 1]);
/// ```
pub fn distance_matrix<D: Distance>(
    graph: &Graph,
    table: Table<'_>,
    cells: &mut [D],
    control: &Control,
) -> Result<()> {
    let Table { sources, targets, rows_in_all } = table;
    check_shape(graph, sources, targets.map_or(graph.order(), <[u32]>::len), cells)?;
    let request = Request::checked(graph, sources, metric_of::<D>(), Output::Distances(targets))?;
    let repeats = rows_in_all.map_or(1.0, |rows| (rows as f64 / sources.len() as f64).max(1.0));
    planner::distances(graph, &request.repeated(repeats), cells, control)
}

/// Fills `predecessors` with a tree of shortest paths from each of `sources`, and `distances`, if given,
/// from the same searches. By hops, a predecessor is the lowest vertex that will do.
pub fn predecessor_matrix<P: Cell, D: Distance>(
    graph: &Graph,
    sources: &[u32],
    predecessors: &mut [P],
    distances: Option<&mut [D]>,
    control: &Control,
) -> Result<()> {
    let order = graph.order();
    check_holds_vertices::<P>(graph)?;
    check_shape(graph, sources, order, predecessors)?;
    distances.as_ref().map_or(Ok(()), |cells| check_shape(graph, sources, order, cells))?;
    let request = Request::checked(graph, sources, metric_of::<D>(), Output::Trees)?;
    let mut distance_rows = distances.unwrap_or_default().chunks_mut(order.max(1));
    let rows = memory::collect(predecessors.chunks_mut(order.max(1)).map(|row| (row, distance_rows.next())))?;
    planner::trees(graph, &request, rows, control)
}
