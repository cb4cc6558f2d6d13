//! Searches from one source or between one pair, by hops and by weights. Only `bellman_ford` takes
//! negative weights.

mod ball;
mod barriers;
mod bellman_ford;
mod bfs;
mod ceiling;
mod dijkstra;
mod finishing;
mod guided;
mod numbering;
mod pair;
mod queue;
mod rounds;
mod single;
mod thick;

pub(crate) use ball::Ball;
pub use barriers::Avoid;
pub(crate) use barriers::{Barriers, NO_BARRIERS, OpenArcs};
pub use bellman_ford::bellman_ford;
pub(crate) use bellman_ford::require_no_negative_cycle;
pub(crate) use bfs::Bfs;
pub(crate) use dijkstra::Dijkstra;
pub use dijkstra::{Tree, dijkstra};
pub(crate) use guided::{Guided, excess_of};
pub(crate) use numbering::Numbering;
pub use pair::Route;
pub(crate) use pair::{PairSearch, with_slack};
pub(crate) use queue::Queue;
pub(crate) use single::Search;
pub use single::distances_from;
pub(crate) use thick::{ThickLevels, Ways, fetch_ahead, members};
