//! The ways to search from many sources, behind one interface.
//!
//! A method holds no opinion on when it should be used, or with what settings: that is the planner's.

pub(crate) mod bitset;
mod columns;
mod distance;
pub(crate) mod flows;
pub(crate) mod hierarchy;
pub(crate) mod lanes;
mod layers;
mod line;
mod order;
mod plain;
pub(crate) mod reduce;
mod tally;
pub(crate) mod word;

pub(crate) use columns::copy_turned;
pub(crate) use distance::too_deep;
pub use distance::{Cell, Distance};
pub(crate) use layers::{Layers, layers_of};
pub(crate) use line::Length;
pub(crate) use order::{ByKey, order_by};
pub(crate) use plain::Plain;
pub(crate) use tally::{Reached, Tally, Total, by_vertex};

use crate::{Control, Direction, Metric, Result, ShortDigraph};

/// The searches that one method is to make.
pub(crate) struct Job<'a> {
    pub graph: &'a ShortDigraph,
    /// They may repeat. Each method says in what order it wants them.
    pub sources: Vec<u32>,
    pub direction: Direction,
    pub metric: Metric,
    pub control: &'a Control,
}

/// One source's row of predecessors, and of distances if they are wanted.
pub(crate) type TreeRow<'a, P, D> = (&'a mut [P], Option<&'a mut [D]>);

/// What every method can report. Rows come one per source of the job, in its order. The last two reports
/// are by hops, and a method that has nothing better for them makes plain searches.
pub(crate) trait Method {
    /// Tells a [`Tally`] on each thread how far the vertices lie, but not which they are.
    fn tally<T: Tally>(&self, job: &Job<'_>, new: &(impl Fn() -> T + Sync)) -> Result<Vec<T>>;

    /// Fills `rows` with the distance to each of `targets`, or to every vertex. It fails if one does not fit.
    fn distances<D: Distance>(
        &self,
        job: &Job<'_>,
        targets: Option<&[u32]>,
        rows: &mut [&mut [D]],
    ) -> Result<()>;

    /// Fills `rows` with trees of shortest paths. By hops, a predecessor is the lowest vertex that will do.
    fn trees<P: Cell, D: Distance>(&self, job: &Job<'_>, rows: &mut [TreeRow<'_, P, D>]) -> Result<()>;

    /// For each of `edges`, adds up the `masses` of the sources that are nearer to its first end, and of
    /// those nearer to its second. Returns each thread's share. Every source must reach every vertex.
    fn nearer(&self, job: &Job<'_>, edges: &[[u32; 2]], masses: &[u32]) -> Result<Vec<Vec<[u32; 2]>>> {
        Plain.nearer(job, edges, masses)
    }

    /// Whether `layers` are those around every source, in an undirected graph without isolated vertices.
    fn all_have_layers(&self, job: &Job<'_>, layers: &Layers) -> Result<bool> {
        Plain.all_have_layers(job, layers)
    }
}
