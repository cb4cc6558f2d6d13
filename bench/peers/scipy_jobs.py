"""SciPy's sparse matrices and csgraph, which run on one thread."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from common import Edges, Job, finite_sum

NOTE = "one thread"
ROWS = 256


def coordinates(edges: Edges) -> sparse.coo_array:
    weights = np.ones(len(edges.sources)) if edges.weights is None else edges.weights
    return sparse.coo_array((weights, (edges.sources, edges.targets)), shape=(edges.order, edges.order))


def load(edges: Edges) -> sparse.csr_array:
    """An undirected graph is given both ways, which SciPy searches faster than with `directed=False`."""
    arcs = coordinates(edges).tocsr()
    return arcs if edges.directed else arcs + arcs.T


def wiener(edges: Edges) -> Job:
    graph, blocks = load(edges), np.array_split(np.arange(edges.order), 1 + edges.order // ROWS)
    return Job(lambda: sum(csgraph.dijkstra(graph, indices=block).sum() for block in blocks), edges.wiener, NOTE)


def matrix(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: csgraph.dijkstra(graph), finite_sum, NOTE)


def predecessors(edges: Edges) -> Job:
    def answer(result: Any) -> list[float]:
        sound = sum(int(((before >= 0) & (row[before.clip(0)] + 1 == row)).sum()) for row, before in zip(*result))
        return [finite_sum(result[0]), sound]

    graph = load(edges)
    return Job(lambda: csgraph.dijkstra(graph, return_predecessors=True), answer, NOTE)


def floyd_warshall(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: csgraph.floyd_warshall(graph), finite_sum, NOTE)


def star(edges: Edges, conversion: str) -> Job:
    def digest(built: Any) -> list[float]:
        places = np.arange(built.nnz) % 7
        return [int((built.indptr % 1009).sum()), float(places @ (built.indices % 1009 + built.data))]

    return Job(getattr(coordinates(edges), conversion), digest, NOTE)


def components(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: csgraph.connected_components(graph, connection="strong"), lambda found: int(found[0]), NOTE)


def triangles(edges: Edges) -> Job:
    lower = sparse.tril(load(edges)).tocsr()
    return Job(lambda: (lower @ lower).multiply(lower).sum(), round, f"{NOTE}; the total only")


def dijkstra(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: csgraph.dijkstra(graph, indices=edges.start), finite_sum, NOTE)


def ten_paths(edges: Edges) -> Job:
    graph, (source, target) = load(edges), edges.ends()
    return Job(lambda: csgraph.yen(graph, source, target, 10), lambda lengths: lengths.tolist(), NOTE)


def bellman_ford(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: csgraph.bellman_ford(graph, indices=edges.start), finite_sum, NOTE)


def hops(edges: Edges) -> Job:
    def answer(tree: Any) -> float:
        depths, before = [0] * edges.order, tree[1].tolist()
        for v in tree[0][1:].tolist():
            depths[v] = depths[before[v]] + 1
        return sum(depths)

    graph = load(edges)
    return Job(lambda: csgraph.breadth_first_order(graph, edges.start), answer, f"{NOTE}; the tree only")


def weak_components(edges: Edges) -> Job:
    """Strong components are the same in a graph that is given both ways, and SciPy finds them without a transpose."""
    return components(edges)


def spectral_radius(edges: Edges) -> Job:
    """ARPACK, asked for our precision and started from our vector."""
    graph, ones = load(edges), np.ones(edges.order)
    solver, which = (linalg.eigs, "LR") if edges.directed else (linalg.eigsh, "LA")
    return Job(lambda: solver(graph, 1, which=which, v0=ones, tol=1e-10, return_eigenvectors=False), lambda found: float(found[0].real), "no enclosure")
