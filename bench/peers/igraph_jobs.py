"""igraph, which runs on one thread."""

import igraph

from common import Edges, Job, finite_sum, mixed_sum

NOTE = "one thread"


def load(edges: Edges) -> igraph.Graph:
    return igraph.Graph(edges.order, edges.pairs(), edges.directed)


def wiener(edges: Edges) -> Job:
    pairs = edges.order * (edges.order - 1)
    return Job(load(edges).average_path_length, lambda mean: edges.wiener(mean * pairs), NOTE)


def matrix(edges: Edges) -> Job:
    return Job(load(edges).distances, finite_sum, f"{NOTE}; includes making lists")


def diameter(edges: Edges) -> Job:
    return Job(load(edges).diameter, int, NOTE)


def components(edges: Edges) -> Job:
    # The base class gives the bare membership list.
    graph = load(edges)
    return Job(lambda: igraph.GraphBase.connected_components(graph), lambda labels: max(labels) + 1, NOTE)


def triangles(edges: Edges) -> Job:
    graph = load(edges)

    def count(shares: list[float]) -> int:
        return round(sum(share * d * (d - 1) / 2 for share, d in zip(shares, graph.degree())) / 3)

    return Job(lambda: graph.transitivity_local_undirected(mode="zero"), count, NOTE)


def molecules(edges: Edges) -> Job:
    pieces = edges.pieces()
    return Job(lambda: sum(igraph.Graph(n, pairs).average_path_length() * n * (n - 1) for n, pairs in pieces), edges.wiener)


def betweenness(edges: Edges) -> Job:
    graph, weights = load(edges), None if edges.weights is None else edges.weights.tolist()
    return Job(lambda: graph.betweenness(weights=weights), mixed_sum, NOTE)


def ten_paths(edges: Edges) -> Job:
    graph, (source, target) = load(edges), edges.ends()
    graph.es["weight"] = edges.weights.tolist()
    return Job(
        lambda: graph.get_k_shortest_paths(source, target, 10, weights="weight", output="epath"),
        lambda paths: [float(edges.weights[path].sum()) for path in paths],
        NOTE,
    )


def bellman_ford(edges: Edges) -> Job:
    graph = load(edges)
    graph.es["weight"] = edges.weights.tolist()
    return Job(lambda: graph.distances(edges.start, weights="weight", algorithm="bellman_ford"), finite_sum, NOTE)
