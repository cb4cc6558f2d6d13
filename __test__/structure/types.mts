// What a strict TypeScript user writes. types.spec.mjs compiles it; it is never run.

import * as api from 'short-digraph'
import { Graph } from 'short-digraph'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
/** `typeOf(value).is<T>()` compiles only if the value has just the type `T`. */
declare function typeOf<A>(value: A): { is<B>(...mismatch: Same<A, B> extends true ? [] : [A]): void }

declare const pairs: number[][]
declare const triples: Set<[string, string, number]>
declare const maybe: string | undefined
declare const either: boolean
const directed = true

const graph = Graph.fromEdges([['a', 'b', 1]], { directed })
typeOf(graph).is<Graph<string>>()
typeOf(Graph.fromEdges([['a', 'b']], { directed })).is<Graph<string>>()
typeOf(Graph.fromEdges([['a', 1]], { directed })).is<Graph<string | number>>()
typeOf(Graph.fromEdges([['a', 'b', 1]] as const, { directed })).is<Graph<'a' | 'b'>>()
typeOf(Graph.fromEdges([{ source: 1n, target: 2n, weight: 1 }], { directed })).is<Graph<bigint>>()
typeOf(Graph.fromEdges(pairs, { directed })).is<Graph<number>>()
typeOf(Graph.fromEdges(pairs, { directed, key: (v) => v.toFixed() })).is<Graph<number>>()
typeOf(Graph.fromEdges(triples, { directed })).is<Graph<string>>()
typeOf(Graph.fromEdges([], { directed, vertices: ['a'] })).is<Graph<string>>()
typeOf(Graph.fromEdges([[[0, 0], [0, 1], 2]], { directed, key: (v) => v.join() })).is<Graph<number[]>>()
typeOf(Graph.fromAdjacency({ a: [] }, { directed })).is<Graph<string>>()
typeOf(Graph.fromAdjacency({ 0: [1] }, { directed })).is<Graph<number>>()
typeOf(Graph.fromAdjacency({ a: { b: 1 }, b: {} }, { directed })).is<Graph<string>>()
typeOf(Graph.fromAdjacency({ a: [['b', 1]] }, { directed })).is<Graph<string>>()
typeOf(Graph.fromAdjacency({ a: [{ node: 'b', weight: 1 }] }, { directed })).is<Graph<string>>()
typeOf(Graph.fromAdjacency(new Map([[1, new Map([[2, 5]])]]), { directed })).is<Graph<number>>()
typeOf(Graph.fromAdjacency({ a: [[0, 1]] }, { directed, key: String })).is<Graph<number[]>>()
typeOf(Graph.fromMatrix([[0, null]], { directed })).is<Graph<number>>()
typeOf(Graph.fromMatrix(pairs, { directed, vertices: ['a'] })).is<Graph<string>>()
typeOf(Graph.fromAdjacency(pairs, { directed })).is<Graph<number>>()
typeOf(Graph.fromAdjacency(new Map([['a', new Set('b')]]), { directed })).is<Graph<string>>()
typeOf(Graph.fromArrays({ sources: [0], targets: new BigInt64Array(1), directed })).is<Graph<number>>()
typeOf(graph.withEdges([['a', 'z', 2]])).is<Graph<string>>()

export const general: [Graph, api.DistanceMatrix, api.VertexValues, api.Components] = [
  graph,
  api.distancesAllPairs(graph),
  api.closeness(graph),
  api.connectedComponents(graph),
]

typeOf(api.diameter(graph, { algorithm: 'DiFUB', source: 'a', threads: 1 })).is<number>()
typeOf(api.centerAsync(graph, { signal: AbortSignal.abort() })).is<Promise<string[]>>()
typeOf(api.shortestPath(graph, 'a', 'b')).is<api.Route<string> | null>()
typeOf(api.shortestPath<string>(graph, 'a', 'b', { limit: 1 })).is<api.Route<string> | null>()
typeOf(api.shortestPath(graph, 'a', 'b', { edges: true })).is<api.RouteWithEdges<string> | null>()
typeOf(api.kShortestPathsAsync(graph, 'a', 'b', 2)).is<Promise<api.Route<string>[]>>()
typeOf(api.bellmanFord(graph, 'a')).is<api.PathTree<string>>()
typeOf(api.nearestSource(graph, ['a']).source('b')).is<string | null>()
typeOf(api.wienerIndex(graph)).is<number>()
typeOf(api.wienerIndex(graph, { bigint: true })).is<bigint>()
typeOf(api.wienerIndex(graph, { bigint: either })).is<number | bigint>()
typeOf(api.szegedIndexAsync(graph, { bigint: true })).is<Promise<bigint>>()
typeOf(api.floydWarshall(graph).predecessors).is<api.PredecessorMatrix<string>>()
typeOf(api.floydWarshall(graph, { weighted: true }).distances).is<undefined>()
typeOf(api.floydWarshall(graph, { distances: true }).distances).is<api.DistanceMatrix<string>>()
typeOf(api.floydWarshall(graph, { paths: either }).predecessors).is<
  api.PredecessorMatrix<string> | undefined
>()

// @ts-expect-error `directed` is required.
Graph.fromEdges(pairs, {})
// @ts-expect-error A number is no vertex of this graph.
api.distancesFrom(graph, 1)
// @ts-expect-error A vertex may not widen the graph's type.
api.dijkstra(graph, maybe)
// @ts-expect-error Nor may one in an option.
api.distancesAllPairs(graph, { sources: [maybe] })
// @ts-expect-error Nor one to avoid.
api.shortestPath(graph, 'a', 'b', { avoid: { vertices: [1] } })
// @ts-expect-error The radius has no such algorithm.
api.radius(graph, { algorithm: 'iFUB' })
// @ts-expect-error Only the Async form takes a signal.
api.diameter(graph, { signal: AbortSignal.abort() })
