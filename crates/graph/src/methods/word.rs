//! The multi-source search for graphs that fit one word, such as molecules.
//!
//! Laying a graph out for the bit sets would take longer than searching it. Here every vertex pulls at
//! every level, straight from the graph's own rows, and nothing is allocated.

use crate::ShortDigraph;

const MOST_VERTICES: usize = 64;
/// The most edges that [`Tiny::szeged_index`] takes.
const MOST_EDGES: usize = 256;

/// For each vertex, a set of vertices.
type Sets = [u64; MOST_VERTICES];

/// Calls `level(depth, within)` for depth 0, 1 and so on for as long as `within` grows, where
/// `within[u]` holds the vertices that `u` reaches in `depth` steps or fewer.
#[inline(always)]
fn grow(graph: &ShortDigraph, mut level: impl FnMut(u32, &Sets)) {
    let (star, order) = (graph.forward(), graph.order());
    let mut buffers = [std::array::from_fn(|v| 1 << v); 2];
    let [within, next]: &mut [Sets; 2] = &mut buffers;
    let (mut within, mut next) = (within, next);
    for depth in 0.. {
        level(depth, within);
        let mut grown = 0;
        for u in 0..order {
            next[u] =
                star.row(u as u32).iter().fold(within[u], |set, &v| set | within[v as usize % MOST_VERTICES]);
            grown |= next[u] ^ within[u];
        }
        if grown == 0 {
            break;
        }
        std::mem::swap(&mut within, &mut next);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Tiny<'a>(&'a ShortDigraph);

impl<'a> Tiny<'a> {
    pub fn new(graph: &'a ShortDigraph) -> Option<Self> {
        (graph.order() <= MOST_VERTICES).then_some(Self(graph))
    }

    pub fn has_few_edges(&self) -> bool {
        self.0.size() <= MOST_EDGES
    }

    /// The ordered pairs of distinct vertices at a finite distance, and the sum of their distances.
    pub fn total_hops(self) -> (u64, u128) {
        let graph = self.0;
        let (mut reached, mut hops) = (0, 0);
        grow(graph, |depth, within| {
            let now = within[..graph.order()].iter().map(|set| set.count_ones()).sum::<u32>();
            (hops, reached) = (hops + depth * (now - reached), now);
        });
        (u64::from(reached) - graph.order() as u64, hops.into())
    }

    /// The Szeged index over `edges`, of a graph that has few; `None` unless it is (strongly) connected.
    pub fn szeged_index(self, edges: impl Iterator<Item = [u32; 2]>) -> Option<u128> {
        let graph = self.0;
        let (mut ends, mut count) = ([(0, 0); MOST_EDGES], 0);
        for [u, v] in edges {
            ends[count] = (u as u8, v as u8);
            count += 1;
        }
        // A vertex is nearer to u than to v if, at some depth, u has reached it and v has not.
        let (mut nearer, mut common) = ([(0u64, 0u64); MOST_EDGES], 0u64);
        grow(graph, |_, within| {
            for (&(u, v), (to_u, to_v)) in ends[..count].iter().zip(&mut nearer) {
                let (a, b) = (within[u as usize % MOST_VERTICES], within[v as usize % MOST_VERTICES]);
                (*to_u, *to_v) = (*to_u | (a & !b), *to_v | (b & !a));
            }
            common = within[..graph.order()].iter().fold(!0, |common, set| common & set);
        });
        let products = nearer[..count].iter().map(|(to_u, to_v)| to_u.count_ones() * to_v.count_ones());
        (common.count_ones() as usize == graph.order()).then(|| products.sum::<u32>().into())
    }
}
