//! Random graphs of many shapes, kept as plain edge lists for the references to read.

use proptest::prelude::*;
use short_digraph_core::planner::{Choice, Forced};
use short_digraph_core::{Control, EdgeList, Graph, Metric, ShortDigraph};

pub use crate::random::Random;

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Sparse,
    Dense,
    Tree,
    /// A long cycle with a few chords.
    Ring,
    /// A grid with some edges missing.
    Roads,
    /// Hubs, twins and pendant trees.
    Social,
    /// A dense core with a long tail, so that a search goes from pulling back to pushing.
    Lollipop,
    /// Two graphs of other shapes, and a few isolated vertices.
    Islands,
}

pub const SHAPES: [Shape; 8] = [
    Shape::Sparse,
    Shape::Dense,
    Shape::Tree,
    Shape::Ring,
    Shape::Roads,
    Shape::Social,
    Shape::Lollipop,
    Shape::Islands,
];

fn edges_of(shape: Shape, n: usize, random: &mut Random) -> Vec<(usize, usize)> {
    if n == 0 {
        return Vec::new();
    }
    let mut anywhere =
        |count: usize, n: usize| (0..count).map(|_| (random.below(n), random.below(n))).collect::<Vec<_>>();
    match shape {
        Shape::Sparse => anywhere(n * 3 / 2, n),
        Shape::Dense => anywhere(n * 7, n),
        Shape::Ring => (0..n).map(|v| (v, (v + 1) % n)).chain(anywhere(n % 4, n)).collect(),
        Shape::Lollipop => {
            anywhere(5 * n, n * 4 / 5 + 1).into_iter().chain((n * 4 / 5 + 1..n).map(|v| (v - 1, v))).collect()
        }
        Shape::Tree => {
            let reach = 1 + random.below(n);
            (1..n).map(|v| (v - 1 - random.below(v.min(reach)), v)).collect()
        }
        Shape::Roads => {
            let width = n.isqrt();
            let across = (1..n).filter(|v| v % width > 0).map(|v| (v - 1, v));
            across.chain((width..n).map(|v| (v, v - width))).filter(|_| random.below(12) > 0).collect()
        }
        Shape::Social => {
            let mut edges = vec![(0, 0)];
            for v in 1..n {
                let (kind, model) = (random.below(6), random.below(v));
                if kind < 2 && edges.len() < 6 * n {
                    let others = edges.iter().filter(|&&(a, b)| a != b && (a == model || b == model));
                    let copied: Vec<_> = others.map(|&(a, b)| (v, a + b - model)).collect();
                    let linked = kind == 0 || copied.is_empty();
                    edges.extend(copied.into_iter().chain(linked.then_some((model, v))));
                } else {
                    for _ in 0..=kind / 4 {
                        let (a, b) = edges[random.below(edges.len())];
                        edges.push((v, [a, b][random.below(2)]));
                    }
                }
            }
            edges
        }
        Shape::Islands => {
            let first = random.below(n);
            let mut edges = edges_of(SHAPES[random.below(7)], first, random);
            let second = edges_of(SHAPES[random.below(7)], (n - first) * 9 / 10, random);
            edges.extend(second.into_iter().map(|(u, v)| (first + u, first + v)));
            edges
        }
    }
}

/// How to weigh the edges.
#[derive(Clone, Copy, Debug)]
pub enum Weights {
    None,
    /// Small integers, many of them 0, so that ties abound.
    Whole,
    /// Tenths, whose sums are rounded.
    Tenths,
    /// Powers of two from far below 1 to far above.
    Wild,
    /// Whole numbers whose sums need 16 bits, or 32, or more.
    Large,
    /// 1e-9 beside 1e12.
    FarApart,
}

#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub shape: Shape,
    pub order: usize,
    pub directed: bool,
    pub weights: Weights,
    pub seed: u64,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub order: usize,
    pub directed: bool,
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
    pub weights: Option<Vec<f64>>,
}

impl Recipe {
    pub fn sample(self) -> Sample {
        let random = &mut Random(self.seed);
        let mut edges = edges_of(self.shape, self.order, random);
        if self.directed {
            // From no arc turned back to all of them, so that some digraphs are strongly connected.
            let two_way = random.below(5);
            let back: Vec<_> =
                edges.iter().filter(|_| random.below(4) < two_way).map(|&(u, v)| (v, u)).collect();
            edges.extend(back);
        }
        let mut names: Vec<u32> = (0..self.order as u32).collect();
        random.shuffle(&mut names);
        random.shuffle(&mut edges);
        let mut weigh =
            |weight: fn(usize) -> f64| Some(edges.iter().map(|_| weight(random.below(40))).collect());
        let weights = match self.weights {
            Weights::None => None,
            Weights::Whole => weigh(|k| (k % 5) as f64),
            Weights::Tenths => weigh(|k| k as f64 / 10.0),
            Weights::Large if self.seed.is_multiple_of(3) => weigh(|k| (1 + 99 * k) as f64),
            Weights::Large => weigh(|k| (1 + 50_000_000 * k) as f64),
            Weights::FarApart => weigh(|k| [1e-9, 3e-9, 0.7, 1e12][k % 4]),
            Weights::Wild => weigh(|k| 2f64.powi(2 * k as i32 - 40)),
        };
        let (sources, targets) = edges.iter().map(|&(u, v)| (names[u], names[v])).unzip();
        Sample { order: self.order, directed: self.directed, sources, targets, weights }
    }
}

impl Sample {
    pub fn of(order: usize, directed: bool, edges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let (sources, targets) = edges.into_iter().unzip();
        Self { order, directed, sources, targets, weights: None }
    }

    pub fn list(&self) -> EdgeList<'_> {
        let Self { order, directed, sources, targets, weights } = self;
        EdgeList {
            order: Some(*order),
            directed: *directed,
            sources,
            targets,
            weights: weights.as_deref(),
            sorted: false,
        }
    }

    pub fn graph(&self) -> Graph {
        ShortDigraph::from_edges(&self.list(), &Control::default()).unwrap().into()
    }

    /// A new graph for each way of serving a request: the planner's choice, and each method with and
    /// without reduction and transposition.
    pub fn graphs(&self, metric: Metric) -> impl Iterator<Item = Graph> {
        let methods = Choice::ALL.into_iter().filter(move |method| method.serves(metric));
        let forced = methods
            .flat_map(|method| [false, true].map(|both| Forced { method, reduces: both, transposes: both }));
        [None].into_iter().chain(forced.map(Some)).map(|forced| self.graph().forcing(forced))
    }

    /// One of [`Self::graphs`], for tests that would take too long on all.
    pub fn some_graph(&self, metric: Metric, seed: u64) -> Graph {
        let mut graphs: Vec<Graph> = self.graphs(metric).collect();
        graphs.swap_remove(Random(seed).below(graphs.len()))
    }

    /// `(source, target, weight)` in input order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let weight = |i: usize| self.weights.as_ref().map_or(1.0, |weights| weights[i]);
        (0..self.sources.len()).map(move |i| (self.sources[i] as usize, self.targets[i] as usize, weight(i)))
    }

    /// An undirected edge gives two arcs, and a loop one.
    pub fn arcs(&self) -> Vec<(usize, usize, f64)> {
        let both = |(u, v, w)| [Some((u, v, w)), (!self.directed && u != v).then_some((v, u, w))];
        self.edges().flat_map(both).flatten().collect()
    }

    pub fn all(&self) -> Vec<u32> {
        (0..self.order as u32).collect()
    }
}

pub fn recipes(orders: std::ops::Range<usize>, weights: &'static [Weights]) -> impl Strategy<Value = Recipe> {
    let parts = (
        prop::sample::select(&SHAPES[..]),
        orders,
        any::<bool>(),
        prop::sample::select(weights),
        any::<u64>(),
    );
    parts.prop_map(|(shape, order, directed, weights, seed)| Recipe { shape, order, directed, weights, seed })
}

pub const UNWEIGHTED: &[Weights] = &[Weights::None];
pub const WEIGHTED: &[Weights] =
    &[Weights::Whole, Weights::Tenths, Weights::Wild, Weights::Large, Weights::FarApart];
pub const ANY_WEIGHTS: &[Weights] = &[Weights::None, Weights::Whole, Weights::Tenths, Weights::Wild];
