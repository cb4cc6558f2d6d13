//! Large graphs of each kind that the planner tells apart. Its tests and its benchmark share them.

use short_digraph_core::{Control, EdgeList, ShortDigraph};

use crate::random::Random;

type Edges = Vec<(u32, u32)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Social,
    /// A social graph whose links go one way, but for a third.
    Web,
    /// Random edges, three per vertex, and no hubs.
    Expander,
    Road,
    /// A road network in which a tenth of the streets are one-way.
    OneWayRoad,
    Grid,
    /// A three-dimensional grid.
    Solid,
    Strip,
    Tree,
    Path,
    Cycle,
    /// Components of 10 to 200 vertices.
    Islands,
    /// A road network with one vertex joined to one in twenty.
    RoadWithHub,
    /// A social graph with ten long paths hanging from it.
    CoreWithTails,
    /// A social graph and a road network, side by side.
    SocialAndRoad,
}

pub const KINDS: [Kind; 15] = {
    use Kind::*;
    [
        Social,
        Web,
        Expander,
        Road,
        OneWayRoad,
        Grid,
        Solid,
        Strip,
        Tree,
        Path,
        Cycle,
        Islands,
        RoadWithHub,
        CoreWithTails,
        SocialAndRoad,
    ]
};

fn social(order: u32, random: &mut Random) -> Edges {
    let mut edges = vec![(0, 1)];
    for v in 2..order {
        let known = edges.len();
        for _ in 0..5 {
            let (a, b) = edges[random.below(known)];
            edges.push((v, [a, b][random.below(2)]));
        }
    }
    edges
}

/// A grid whose vertices are `steps` apart along each axis.
fn grid(order: u32, steps: &[u32]) -> Edges {
    let along = |v: u32, axis: usize| {
        (v % steps.get(axis + 1).unwrap_or(&order) >= steps[axis]).then(|| (v - steps[axis], v))
    };
    (0..order).flat_map(|v| (0..steps.len()).filter_map(move |axis| along(v, axis))).collect()
}

/// A connected grid with most cycles missing.
fn road(order: u32, random: &mut Random) -> Edges {
    let mut edges = Vec::new();
    for ways in grid(order, &[1, order.isqrt()]).chunk_by(|a, b| a.1 == b.1) {
        let kept = random.below(ways.len());
        edges.extend((0..ways.len()).filter(|&way| way == kept || random.below(10) < 3).map(|way| ways[way]));
    }
    edges
}

fn shifted(edges: Edges, by: u32) -> impl Iterator<Item = (u32, u32)> {
    edges.into_iter().map(move |(u, v)| (u + by, v + by))
}

/// The arcs, and some of them turned back too.
fn returned(edges: Edges, is_returned: impl FnMut(&(u32, u32)) -> bool) -> Edges {
    let back: Edges = edges.iter().copied().filter(is_returned).map(|(u, v)| (v, u)).collect();
    [edges, back].concat()
}

impl Kind {
    fn edges(self, order: u32, random: &mut Random) -> Edges {
        let any = |random: &mut Random, bound: u32| random.below(bound as usize) as u32;
        match self {
            Self::Social => social(order, random),
            Self::Web => returned(social(order, random), |_| random.below(3) == 0),
            Self::Expander => (0..order)
                .map(|v| (v, (v + 1) % order))
                .chain((0..order / 2).map(|_| (any(random, order), any(random, order))))
                .collect(),
            Self::Road => road(order, random),
            Self::OneWayRoad => {
                let streets =
                    grid(order, &[1, order.isqrt()]).into_iter().filter(|_| random.below(10) < 7).collect();
                returned(streets, |_| random.below(10) > 0)
            }
            Self::Grid => grid(order, &[1, order.isqrt()]),
            Self::Solid => {
                let side = f64::from(order).cbrt() as u32;
                grid(order, &[1, side, side * side])
            }
            Self::Strip => grid(order, &[1, 4]),
            Self::Tree => (1..order).map(|v| (any(random, v), v)).collect(),
            Self::Path => grid(order, &[1]),
            Self::Cycle => (0..order).map(|v| (v, (v + 1) % order)).collect(),
            Self::Islands => {
                let (mut edges, mut first) = (Vec::new(), 0);
                while first < order {
                    let size = (10 + any(random, 191)).min(order - first);
                    edges.extend(shifted(road(size, random), first));
                    first += size;
                }
                edges
            }
            Self::RoadWithHub => road(order, random)
                .into_iter()
                .chain((0..order / 20).map(|_| (0, any(random, order))))
                .collect(),
            Self::CoreWithTails => {
                let (core, tail) = (order - order / 4, order / 40);
                let tails = (core..order).map(|v| (if (v - core) % tail == 0 { v - core } else { v - 1 }, v));
                social(core, random).into_iter().chain(tails).collect()
            }
            Self::SocialAndRoad => social(order / 2, random)
                .into_iter()
                .chain(shifted(road(order - order / 2, random), order / 2))
                .collect(),
        }
    }

    /// A graph of this kind, with whole weights from 1 to 1,000.
    pub fn graph(self, order: u32) -> ShortDigraph {
        let random = &mut Random(order.into());
        let (sources, targets): (Vec<u32>, Vec<u32>) = self.edges(order, random).into_iter().unzip();
        let weights: Vec<f64> = sources.iter().map(|_| 1.0 + random.below(1000) as f64).collect();
        let directed = matches!(self, Self::Web | Self::OneWayRoad);
        let (order, weights) = (Some(order as usize), Some(&weights[..]));
        let list = EdgeList { order, directed, sources: &sources, targets: &targets, weights, sorted: false };
        ShortDigraph::from_edges(&list, &Control::default()).unwrap()
    }
}

/// The `count` vertices nearest to the middle one, and then to the next that is left.
pub fn near(graph: &ShortDigraph, count: usize) -> Vec<u32> {
    let (mut found, mut is_found, mut head) = (Vec::new(), vec![false; graph.order()], 0);
    let mut seeds = graph.vertices().cycle().skip(graph.order() / 2);
    while found.len() < count {
        let next =
            found.get(head).map_or_else(|| vec![seeds.next().unwrap()], |&u| graph.forward().row(u).to_vec());
        head = found.len().min(head + 1);
        found.extend(next.into_iter().filter(|&v| !std::mem::replace(&mut is_found[v as usize], true)));
    }
    found.truncate(count);
    found
}

pub fn scattered(graph: &ShortDigraph, count: usize) -> Vec<u32> {
    Random(count as u64).vertices(graph.order(), count)
}
