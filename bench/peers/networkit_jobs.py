"""NetworKit, which uses all cores where it can."""

from typing import Any

import networkit as nk
import numpy as np

from common import Edges, Job, finite_sum, mixed_sum


def load(edges: Edges) -> nk.Graph:
    graph = nk.Graph(edges.order, weighted=edges.weights is not None, directed=edges.directed)
    ends = (edges.sources.astype(np.uint64), edges.targets.astype(np.uint64))
    graph.addEdges(ends if edges.weights is None else (edges.weights, ends))
    return graph


def wiener(edges: Edges) -> Job:
    graph, variant = load(edges), nk.centrality.ClosenessVariant.GENERALIZED

    def answer(closeness: Any) -> int:
        return edges.wiener(sum(round((edges.order - 1) / score) for score in closeness.scores()))

    return Job(lambda: nk.centrality.Closeness(graph, True, variant).run(), answer)


def matrix(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.distance.APSP(graph).run(), lambda found: finite_sum(found.getDistances(asarray=True)))


def diameter(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.distance.Diameter(graph, nk.distance.DiameterAlgo.EXACT).run(), lambda found: found.getDiameter()[0])


def components(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.components.StronglyConnectedComponents(graph).run(), lambda found: found.numberOfComponents())


def triangles(edges: Edges) -> Job:
    graph = load(edges)

    def count(found: Any) -> int:
        return round(sum(share * graph.degree(v) * (graph.degree(v) - 1) / 2 for v, share in enumerate(found.scores())) / 3)

    return Job(lambda: nk.centrality.LocalClusteringCoefficient(graph, turbo=True).run(), count)


def dijkstra(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.distance.Dijkstra(graph, edges.start, False).run(), lambda found: finite_sum(found.getDistances(asarray=True)))


def betweenness(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.centrality.Betweenness(graph).run(), lambda found: mixed_sum(found.scores()) / (1 if edges.directed else 2))


def kadabra(edges: Edges, variant: str) -> Job:
    """The variant is the error allowed, and then the true top ten. The answer is their scores, from ten runs."""
    graph, (error, *vertices) = load(edges), variant.split()

    def run() -> Any:
        return nk.centrality.KadabraBetweenness(graph, float(error), 0.1, k=10).run()

    return Job(run, lambda first: [scores[int(v)] for scores in [first.scores(), *(run().scores() for _ in range(9))] for v in vertices])


def hops(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.distance.BFS(graph, edges.start, False).run(), lambda found: finite_sum(found.getDistances(asarray=True)))


def weak_components(edges: Edges) -> Job:
    graph = load(edges)
    return Job(lambda: nk.components.ParallelConnectedComponents(graph).run(), lambda found: found.numberOfComponents())
