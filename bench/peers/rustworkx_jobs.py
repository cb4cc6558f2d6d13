"""rustworkx, which uses all cores where it can."""

from typing import Any

import numpy as np
import rustworkx as rx

from common import Edges, Job, finite_sum, mixed_sum

SLICE = 1 << 20


def load(edges: Edges) -> Any:
    graph = rx.PyDiGraph() if edges.directed else rx.PyGraph()
    graph.add_nodes_from([None] * edges.order)
    weights = np.ones(len(edges.sources)) if edges.weights is None else edges.weights
    for start in range(0, len(weights), SLICE):
        columns = (column[start : start + SLICE].tolist() for column in (edges.sources, edges.targets, weights))
        graph.extend_from_weighted_edge_list(list(zip(*columns)))
    return graph


def wiener(edges: Edges) -> Job:
    graph, pairs = load(edges), edges.order * (edges.order - 1)
    return Job(lambda: rx.unweighted_average_shortest_path_length(graph), lambda mean: edges.wiener(mean * pairs))


def matrix(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: rx.distance_matrix(graph), finite_sum)


def floyd_warshall(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: rx.floyd_warshall_numpy(graph, weight_fn=float), finite_sum)


def components(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: rx.strongly_connected_components(graph), len)


def triangles(edges: Edges) -> Job:
    graph = load(edges)
    wedges = sum(d * (d - 1) // 2 for d in map(graph.degree, graph.node_indices()))
    return Job(lambda: rx.transitivity(graph), lambda share: round(share * wedges / 3), "the total only")


def dijkstra(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: rx.dijkstra_shortest_path_lengths(graph, edges.start, float), lambda found: sum(found.values()))


def molecules(edges: Edges) -> Job:
    def ordered_sum(order: int, pairs: list[tuple[int, int]]) -> float:
        graph = rx.PyGraph()
        graph.extend_from_edge_list(pairs)
        return rx.graph_unweighted_average_shortest_path_length(graph) * order * (order - 1)

    pieces = edges.pieces()
    return Job(lambda: sum(ordered_sum(*piece) for piece in pieces), edges.wiener)


def betweenness(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: rx.betweenness_centrality(graph, normalized=False), lambda found: mixed_sum([found[v] for v in range(edges.order)]))


def tenth_walk(edges: Edges) -> Job:
    graph, (source, target) = load(edges), edges.ends()
    return Job(lambda: rx.k_shortest_path_lengths(graph, source, 10, float, goal=target), lambda found: found[target])


def bellman_ford(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: rx.bellman_ford_shortest_path_lengths(graph, edges.start, float), lambda found: sum(found.values()))
