//! The k shortest paths that repeat no vertex (Yen, 1971, with the partition of Lawler, 1972).
//!
//! The paths not yet found fall into *branches*: those that follow a found path up to a *fork*, and leave it
//! there in a new way. A branch waits in a heap under a lower bound, and is searched only when that is the
//! least. The search is guided, and gives way once another branch has become more promising, so most
//! branches cost one look at the arcs of their fork.
//!
//! O(k n m log n) at worst. On roads it is the guide, and about one step per vertex of the result.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::VertexLists;
use super::corridor::Corridor;
use super::indexed_path::IndexedPath;
use super::simple_paths::each_simple_path;
use crate::planner::{self, Guide};
use crate::search::{Avoid, Guided, OpenArcs, excess_of};
use crate::{Control, Graph, Metric, NONE, Result, memory, refuse};

const MOST_PATHS: usize = 1_000_000;

/// The most vertices on all the paths together.
fn most_vertices(graph: &Graph) -> usize {
    graph.order().saturating_mul(16).max(1 << 24)
}

fn require_few(graph: &Graph, paths: usize, vertices: usize) -> Result<()> {
    let most = most_vertices(graph);
    if paths > MOST_PATHS || vertices > most {
        refuse!(
            TooLarge,
            "there would be over {MOST_PATHS} paths, or over {most} vertices on them in all; lower k"
        );
    }
    Ok(())
}

/// Up to `k` shortest sequences of vertices between `ends` without a repeat, and their lengths, which ascend.
pub fn k_shortest_paths(
    graph: &Graph,
    ends: [u32; 2],
    k: usize,
    metric: Metric,
    avoid: Avoid<'_>,
    control: &Control,
) -> Result<(Vec<f64>, VertexLists)> {
    graph.require_vertices(&ends)?;
    let k = k.min(MOST_PATHS + 1);
    graph.with_barriers(avoid, control, |barriers| {
        let both_ways @ [arcs, backward] = &OpenArcs::both_ways(graph, metric, barriers, control)?;
        let is_futile = k == 0 || ends.iter().any(|&end| barriers.bars(end));
        let first =
            (!is_futile).then(|| planner::route_within(graph, both_ways, ends, f64::INFINITY, control));
        let Some(first) = first.transpose()?.flatten() else { return Ok(Default::default()) };
        if require_few(graph, k, k.saturating_mul(first.vertices.len())).is_err() {
            refuse_if_surely_too_many(graph, arcs, ends, k, control)?;
        }
        let mut found = vec![Found { path: IndexedPath::new(first.vertices)?, parent: NONE, fork: 0 }];
        control.plan(k);
        let is_barred = !(avoid.vertices.is_empty() && avoid.edges.is_empty());
        let mut find_the_rest = |guide: &mut Guide<'_>| {
            found.truncate(1);
            let steps_left = if is_barred { guide.steps_worth_taking(graph) } else { usize::MAX };
            graph.with_guided(|search| {
                let (found, branches, taken) = (&mut found, BinaryHeap::new(), Vec::new());
                Yen { arcs, target: ends[1], guide, search, found, branches, taken, steps_left, control }
                    .run(graph, k)
            })
        };
        if k > 1
            && !planner::with_guide(graph, backward, ends[1], first.distance, control, &mut find_the_rest)?
        {
            planner::with_ball_guide(graph, backward, ends[1], first.distance, control, find_the_rest)?;
        }
        control.advance(k + 1 - found.len());
        by_length(&found, arcs, control)
    })
}

/// Spares the wait for a refusal, where a lower bound on the number of paths already shows it.
fn refuse_if_surely_too_many(
    graph: &Graph,
    arcs: &OpenArcs<'_>,
    ends: [u32; 2],
    k: usize,
    control: &Control,
) -> Result<()> {
    /// Listing paths in any order is far quicker than by length, but may take long too. This is a moment's worth.
    const MOST_STEPS: usize = 1 << 25;
    let corridor = &mut Corridor::new(graph, arcs, ends, |_, _, _| true, control)?;
    let fewest_each =
        planner::route(graph, ends, Metric::Hops, control)?.map_or(0, |route| route.vertices.len());
    let require_few_of = |count: u64| {
        let paths = count.min(k as u64) as usize;
        require_few(graph, paths, paths.saturating_mul(fewest_each))
    };
    require_few_of(corridor.count_some_paths(control)?.paths)?;
    corridor.turn_outwards(control)?;
    require_few_of(corridor.count_some_paths(control)?.paths)?;
    if k <= MOST_PATHS {
        return Ok(());
    }
    let mut listed = 0;
    each_simple_path(corridor, MOST_STEPS, control, |_| {
        listed += 1;
        require_few_of(listed)
    })
}

/// The paths were found in this order, but for rounding.
fn by_length(found: &[Found], arcs: &OpenArcs<'_>, control: &Control) -> Result<(Vec<f64>, VertexLists)> {
    let mut order = memory::with_capacity(found.len())?;
    for (number, one) in found.iter().enumerate() {
        control.check()?;
        order.push((arcs.length_of(&one.path.vertices), number));
    }
    order.sort_unstable_by_key(|&(length, number)| (length.to_bits(), number));
    let mut paths = VertexLists::default();
    order.iter().try_for_each(|&(_, number)| paths.push(found[number].path.vertices.iter().copied()))?;
    Ok((memory::collect(order.iter().map(|&(length, _)| length))?, paths))
}

struct Found {
    path: IndexedPath,
    /// The number of the path from which it branched, or [`NONE`]; and the position at which it did.
    parent: u32,
    fork: u32,
}

/// They compare by urgency. Lengths are held as their bits, which sort as they do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    /// No path of the branch is shorter.
    bound: Reverse<u64>,
    /// Once it has been searched: its shortest path, from the target back to the fork.
    way_back: Option<Box<[u32]>>,
    /// Among equals, a late fork leaves the fewest new branches.
    fork: u32,
    parent: u32,
    length_to_fork: u64,
    /// The steps that its next search may take in any case. They double, so that starting again costs little.
    patience: u32,
}

impl Branch {
    const FIRST_PATIENCE: u32 = 64;

    fn bound(&self) -> f64 {
        f64::from_bits(self.bound.0)
    }
}

struct Yen<'a, 'g> {
    arcs: &'a OpenArcs<'a>,
    target: u32,
    guide: &'a mut Guide<'g>,
    search: &'a mut Guided,
    found: &'a mut Vec<Found>,
    branches: BinaryHeap<Branch>,
    /// Where found paths go from the fork of the branch at hand. Sorted.
    taken: Vec<u32>,
    /// The steps after which it gives up on this guide.
    steps_left: usize,
    control: &'a Control,
}

impl Yen<'_, '_> {
    /// Says whether it has finished.
    fn run(&mut self, graph: &Graph, k: usize) -> Result<bool> {
        let mut vertices_in_all = self.found[0].path.vertices.len();
        while self.found.len() < k {
            self.branch_from_last()?;
            let Some(next) = self.next_path()? else { return Ok(self.steps_left > 0) };
            vertices_in_all += next.path.vertices.len();
            memory::push(self.found, next)?;
            require_few(graph, self.found.len(), vertices_in_all)?;
            self.control.advance(1);
        }
        Ok(true)
    }

    fn push(&mut self, branch: Branch) -> Result<()> {
        if self.branches.len() == self.branches.capacity() {
            let mut branches = std::mem::take(&mut self.branches).into_vec();
            memory::reserve(&mut branches, 1)?;
            self.branches = branches.into();
        }
        self.branches.push(branch);
        Ok(())
    }

    fn list_taken(&mut self, mut parent: u32, fork: u32) -> Result<()> {
        self.taken.clear();
        while let Some(one) = self.found.get(parent as usize) {
            memory::push(&mut self.taken, one.path.vertices[fork as usize + 1])?;
            parent = if one.fork == fork { one.parent } else { NONE };
        }
        self.taken.sort_unstable();
        Ok(())
    }

    /// Splits what is left of the branch that the last path came from.
    fn branch_from_last(&mut self) -> Result<()> {
        let last = self.found.len() - 1;
        let (parent, first_fork, vertices) =
            (last as u32, self.found[last].fork, &self.found[last].path.vertices);
        let mut length = self.arcs.length_of(&vertices[..=first_fork as usize]);
        for fork in first_fork..vertices.len() as u32 - 1 {
            self.control.check_at(fork as usize)?;
            self.list_taken(parent, fork)?;
            let path = &self.found[last].path;
            let (u, next) = (path.vertices[fork as usize], path.vertices[fork as usize + 1]);
            let (from, mut least, mut step) = (self.guide.bound(u), f64::INFINITY, f64::INFINITY);
            for (v, length) in self.arcs.of(u) {
                if v == next {
                    step = step.min(length);
                } else if !path.has_passed(v, fork) && self.taken.binary_search(&v).is_err() {
                    least = least.min(excess_of(self.arcs, length, [from, self.guide.bound(v)]));
                }
            }
            if least < f64::INFINITY {
                let (bound, length_to_fork) = (Reverse((length + from + least).to_bits()), length.to_bits());
                let patience = Branch::FIRST_PATIENCE;
                self.push(Branch { bound, way_back: None, fork, parent, length_to_fork, patience })?;
            }
            length += step;
        }
        Ok(())
    }

    fn next_path(&mut self) -> Result<Option<Found>> {
        while let Some(branch) = self.branches.pop().filter(|_| self.steps_left > 0) {
            self.control.check()?;
            let Branch { way_back: Some(way_back), parent, fork, .. } = branch else {
                self.search(branch)?;
                continue;
            };
            let shared = &self.found[parent as usize].path.vertices[..fork as usize];
            let mut vertices = memory::with_capacity(shared.len() + way_back.len())?;
            vertices.extend(shared.iter().chain(way_back.iter().rev()));
            return Ok(Some(Found { path: IndexedPath::new(vertices)?, parent, fork }));
        }
        Ok(None)
    }

    /// Puts `branch` back with its shortest path or with a higher bound, or drops it if it has no path.
    fn search(&mut self, branch: Branch) -> Result<()> {
        let Branch { parent, fork, patience, .. } = branch;
        self.guide.keep_up_with(branch.bound(), self.control)?;
        self.list_taken(parent, fork)?;
        let (path, rival) = (&self.found[parent as usize].path, self.branches.peek().map(Branch::bound));
        let start = path.vertices[fork as usize];
        let least = f64::from_bits(branch.length_to_fork) + self.guide.bound(start);
        self.search.start(self.arcs, start, &[self.target])?;
        let mut steps = 0;
        while let Some(u) = self.search.settle() {
            self.control.check_at(steps as usize)?;
            let length = least + self.search.excess();
            let bound = Reverse(length.to_bits());
            if u == self.target {
                let way_back = Some(self.search.way_back(u)?.into_boxed_slice());
                return self.push(Branch { bound, way_back, ..branch });
            }
            if steps >= patience && rival.is_some_and(|rival| length > rival) {
                return self.push(Branch { bound, patience: steps.saturating_mul(2), ..branch });
            }
            let admits =
                |v| !path.has_passed(v, fork) && (u != start || self.taken.binary_search(&v).is_err());
            self.search.expand(self.arcs, u, |v| self.guide.bound(v), admits)?;
            (steps, self.steps_left) = (steps + 1, self.steps_left.saturating_sub(1));
        }
        Ok(())
    }
}
