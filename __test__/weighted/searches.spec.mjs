import test from 'ava'
import * as api from 'short-digraph'
import { badArgument, refusal } from '../support/errors.mjs'
import { build, lettered, randomCases, range, seeded } from '../support/graphs.mjs'
import { checkPath, naiveDistances, rowsOf } from '../support/reference.mjs'

const { dijkstra, floydWarshall, Graph, nearestSource } = api
const [weighted, directed] = [true, true]

/** Every way to find the distance and a path from `u` to `v`, as `[distance, path]`. */
function everyRoute(graph, u, v) {
  const route = api.shortestPath(graph, u, v, { weighted })
  const ofTree = (tree, end) => [tree.distances.get(end), tree.path(end)]
  const ofMatrices = ({ distances, predecessors }) => [distances.get(u, v), predecessors.path(u, v)]
  return [
    [route?.distance ?? Infinity, route && route.path],
    ofTree(dijkstra(graph, u), v),
    ofTree(dijkstra(graph, v, { reverse: true }), u),
    ofTree(nearestSource(graph, [u, u]), v),
    [
      api.distancesFrom(graph, u, { weighted }).get(v),
      api.shortestPathAllPairs(graph, { weighted }).path(u, v),
    ],
    ofMatrices(api.distancesAndPredecessorsAllPairs(graph, { weighted, sources: [u, v, u] })),
    ofMatrices(floydWarshall(graph, { weighted, distances: true })),
  ]
}

const routeEverywhere = test.macro((t, graph, [u, v], distance, path) => {
  everyRoute(graph, u, v).forEach((found, way) =>
    t.deepEqual(found, [distance, path && [...path]], `way ${way}`),
  )
  t.deepEqual(
    [...api.distancesAllPairs(graph, { weighted, sources: [u, u], targets: [v] }).data],
    [distance, distance],
  )
})

test('the lightest of parallel edges wins', routeEverywhere, lettered('ab5 ba2 ab9 bc3 bc1'), 'ac', 3, 'abc')
test(
  'the lightest of parallel arcs wins',
  routeEverywhere,
  lettered('ab5 ab2 ab9 ba1', { directed }),
  'ab',
  2,
  'ab',
)
test('a loop never changes d(v, v)', routeEverywhere, lettered('aa5 aa0 ab1'), 'aa', 0, 'a')
test('a weight of 0 is an edge', routeEverywhere, lettered('ab0 bc0 ac1'), 'ac', 0, 'abc')
test('a weight of 1e-9 is an edge', routeEverywhere, lettered('ab1e-9 bc1e-9 ac1'), 'ac', 2e-9, 'abc')
test(
  'a zero-weight cycle enters no path',
  routeEverywhere,
  lettered('ab0 bc0 ca0 cd1', { directed }),
  'ad',
  1,
  'abcd',
)
test('an undirected edge works both ways', routeEverywhere, lettered('ab1 bc2'), 'ca', 3, 'cba')
test('an arc works one way', routeEverywhere, lettered('ab1', { directed }), 'ba', Infinity, null)

test('a zero-weight cycle gives the source no predecessor', (t) => {
  for (const graph of [lettered('aa0 ab0 bc0 ca0', { directed }), lettered('aa0 ab0 bc0 ca0')]) {
    for (const v of graph.vertices()) {
      const trees = [
        dijkstra(graph, v),
        dijkstra(graph, v, { reverse: true }),
        nearestSource(graph, graph.vertices()),
      ]
      for (const tree of trees) t.is(tree.predecessor(v), null)
      t.is(api.shortestPathAllPairs(graph, { weighted }).get(v, v), null)
      t.is(floydWarshall(graph, { weighted }).predecessors.get(v, v), null)
    }
  }
})

test('the triangle weighted 10, 1, 1 has diameter 2, and 1 by hops', (t) => {
  const graph = lettered('ab10 bc1 ca1')
  for (const algorithm of ['auto', 'standard', 'iFUB', 'DiFUB', 'DHV'])
    t.is(api.diameter(graph, { weighted, algorithm }), 2)
  t.is(api.diameter(graph), 1)
})

const cases = randomCases(60, { most: 12, weights: [0, 0, 0.25, 1, 2, 7, 1000] })

test('every search agrees with Bellman and Ford, and every path is simple and shortest', (t) => {
  for (const input of cases) {
    const distances = naiveDistances(input)
    t.deepEqual(rowsOf(api.distancesAllPairs(input.graph, { weighted })), distances)
    distances.forEach((row, u) => {
      const v = (7 * u + input.seed) % input.order
      for (const [distance, path] of everyRoute(input.graph, u, v)) {
        t.is(distance, row[v], `seed ${input.seed}`)
        checkPath(t, input, path, [u, v], row[v])
      }
    })
  }
})

test('nearestSource gives each vertex its nearest source within the limit, in either direction', (t) => {
  for (const input of cases) {
    const distances = naiveDistances(input)
    const sources = [0, input.order >> 1, input.order - 1]
    for (const [reverse, limit] of [[false], [true], [false, 2], [true, 0]]) {
      const forest = nearestSource(input.graph, sources, { reverse, limit })
      const between = (source, v) => (reverse ? distances[v][source] : distances[source][v])
      for (const v of range(input.order)) {
        const least = Math.min(...sources.map((source) => between(source, v)))
        const [expected, source, path] = [least > limit ? Infinity : least, forest.source(v), forest.path(v)]
        t.deepEqual(
          [forest.distances.get(v), source === null ? Infinity : between(source, v)],
          [expected, expected],
        )
        t.is(source === v, sources.includes(v))
        t.is(forest.predecessor(v), path?.at(reverse ? 1 : -2) ?? null)
        checkPath(t, input, path, reverse ? [v, source] : [source, v], expected)
      }
    }
  }
})

test('a limit includes the vertices at just that distance', (t) => {
  const graph = lettered('ab1 bc2 cd1')
  const tree = dijkstra(graph, 'a', { limit: 3 })
  t.deepEqual(
    [[...tree.distances.data], tree.predecessor('d'), tree.path('d')],
    [[0, 1, 3, Infinity], null, null],
  )
  t.deepEqual([...nearestSource(graph, []).distances.data], range(4).fill(Infinity))
  for (const limit of [-1, NaN, '3', null])
    t.throws(() => dijkstra(graph, 'a', { limit }), badArgument(/limit/))
})

const takers =
  'distancesAllPairs shortestPathAllPairs distancesAndPredecessorsAllPairs eccentricity diameter radius center periphery wienerIndex averageDistance closeness harmonicCentrality'
const searches = [
  (graph) => dijkstra(graph, 'a'),
  (graph) => nearestSource(graph, ['a']),
  (graph) => api.distancesFrom(graph, 'a', { weighted }),
  (graph) => api.shortestPath(graph, 'a', 'b', { weighted }),
  ...takers.split(' ').map((name) => (graph) => api[name](graph, { weighted })),
]

test('a negative weight is an error for every search, which names the edge even if it is out of reach', (t) => {
  for (const search of searches) {
    t.throws(
      () => search(lettered('ab1 xy-2', { directed })),
      refusal('ERR_NEGATIVE_WEIGHT', /'x' to 'y'.*-2/),
    )
  }
  t.is(api.diameter(lettered('xy-2')), 1)
})

test('a graph without weights is refused by every weighted search', (t) => {
  for (const search of [...searches, (graph) => floydWarshall(graph, { weighted })]) {
    t.throws(() => search(lettered('ab')), refusal('ERR_UNSUPPORTED_GRAPH', /no weights/))
  }
})

test('weights whose sum would overflow are refused, and never read as unreachable', (t) => {
  for (const search of searches)
    t.throws(() => search(lettered('ac1e308 cb1e308')), refusal('ERR_TOO_LARGE', /overflow/))
})

test('Floyd-Warshall takes negative arcs, and leaves unreachable pairs infinite', (t) => {
  for (const { order, edges, seed } of cases) {
    // A potential makes arcs negative, and leaves the weight of every cycle as it was.
    const random = seeded(seed)
    const potential = range(order).map(() => Math.floor(20 * random()))
    const input = {
      seed,
      order,
      directed,
      edges: edges.map(([u, v, w]) => [u, v, w + potential[u] - potential[v]]),
    }
    const found = floydWarshall(build(order, input.edges, directed), { weighted, distances: true })
    const expected = naiveDistances(input)
    t.deepEqual(rowsOf(found.distances), expected)
    expected[0].forEach((distance, v) => checkPath(t, input, found.predecessors.path(0, v), [0, v], distance))
  }
})

test('Floyd-Warshall reports a negative cycle by one of its vertices', (t) => {
  for (const graph of [
    lettered('ax1 xy1 yz1 zx-3', { directed }),
    lettered('ax1 xx-1', { directed }),
    lettered('ab1 xy-1'),
  ]) {
    t.throws(() => floydWarshall(graph, { weighted }), refusal('ERR_NEGATIVE_CYCLE', /through '[xyz]'/))
  }
})

test('a weight that is no finite number is refused wherever a graph is built', (t) => {
  const columns = [NaN, Infinity, -Infinity].flatMap((bad) => [
    [1, bad],
    Float64Array.of(1, bad),
    Float32Array.of(1, bad),
  ])
  for (const weights of [...columns, [1, '2'], [1, null], [1, 2n ** 60n]]) {
    const edges = [
      [0, 1, weights[0]],
      [1, 0, weights[1]],
    ]
    const json = { nodes: [0, 1], links: edges.map(([source, target, km]) => ({ source, target, km })) }
    for (const construct of [
      () => Graph.fromEdges(edges, { directed }),
      () => Graph.fromArrays({ sources: [0, 1], targets: [1, 0], weights, directed }),
      () => Graph.fromCsr({ offsets: [0, 1, 2], indices: [1, 0], weights, directed }),
      () => new api.GraphBuilder({ directed }).addEdges([0, 1], [1, 0], weights),
      // JSON may spell a weight, or lack one.
      ...([null, '2'].includes(weights[1]) ? [] : [() => Graph.fromJSON(json, { directed, weight: 'km' })]),
      () => build(2, [[0, 1, 1]]).withEdges(edges),
      // It alone takes Infinity, for a closed edge, and text that spells a number.
      ...([Infinity, '2'].includes(weights[1]) ? [] : [() => lettered('ab bc').withWeights(weights)]),
    ]) {
      t.throws(construct, badArgument(/(weights\[1\]|edge 1) .*finite/))
    }
  }
})
