import test from 'ava'
import { bellmanFord, bellmanFordAsync, floydWarshall, floydWarshallAsync } from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { build, lettered, range } from '../support/graphs.mjs'

const directed = true
const BOTH = { weighted: true, distances: true }

const withOpposites = (arcs) =>
  arcs.flatMap(([u, v, weight]) => [
    [u, v, weight],
    [v, u, -weight],
  ])
const cycleOf = (t, call) => t.throws(call, refusal('ERR_NEGATIVE_CYCLE')).cycle

test('bellmanFord gives a tree as dijkstra does, from the source or to it', (t) => {
  const graph = lettered('ab4 ac1 bc-5 cd2 ea1', { directed })
  const from = bellmanFord(graph, 'a')
  t.deepEqual(from.distances.toObject(), { a: 0, b: 4, c: -1, d: 1, e: Infinity })
  t.deepEqual([from.path('d'), from.path('a'), from.path('e')], [[...'abcd'], ['a'], null])
  t.deepEqual([from.predecessor('c'), from.predecessor('a')], ['b', null])
  const to = bellmanFord(graph, 'd', { reverse: true })
  t.deepEqual([to.distances.get('e'), to.path('e')], [2, [...'eabcd']])
  t.is(bellmanFord(graph.withWeights([Infinity, 1, -0.1, 2, 1]), 'a').distances.get('d'), 3)
  t.throws(() => bellmanFord(lettered('ab'), 'a'), refusal('ERR_UNSUPPORTED_GRAPH'))
})

test('a negative cycle comes with its labels, in the order of its arcs, if it is reached', async (t) => {
  const graph = lettered('ax1 xz1 zy-3 yx1 yb1', { directed })
  t.deepEqual(
    cycleOf(t, () => bellmanFord(graph, 'a')),
    [...'xzy'],
  )
  t.deepEqual(
    cycleOf(t, () => bellmanFord(graph, 'b', { reverse: true })),
    [...'xzy'],
  )
  t.deepEqual(
    cycleOf(t, () => floydWarshall(graph, BOTH)),
    [...'xzy'],
  )
  for (const call of [() => bellmanFordAsync(graph, 'a'), () => floydWarshallAsync(graph, BOTH)])
    t.deepEqual((await t.throwsAsync(call, refusal('ERR_NEGATIVE_CYCLE', /'x'/))).cycle, [...'xzy'])
  t.is(bellmanFord(graph, 'b').distances.get('x'), Infinity)
  t.is(bellmanFord(lettered('ab1 xy-1'), 'a').distances.get('b'), 1)
})

test('a negative loop or undirected edge is a cycle however light', (t) => {
  for (const weight of [-1, -0.1, -Number.MIN_VALUE]) {
    for (const call of [(graph) => bellmanFord(graph, 'a'), (graph) => floydWarshall(graph, BOTH)]) {
      t.deepEqual(
        cycleOf(t, () => call(lettered(`ab0.1 bc0.7 cc${weight}`, { directed }))),
        ['c'],
      )
      t.deepEqual(
        cycleOf(t, () => call(lettered(`ab0.1 bc0.7 cd${weight}`))),
        ['c', 'd'],
      )
    }
  }
})

test('rounding hides no negative cycle, however far it lies', (t) => {
  for (const edges of [
    'ab1e12 bc1e-9 cb-2e-9',
    'ab0.1 bc1 cb-1.000000000000001',
    'ab0.1 bc4e15 cb-4000000000000001',
  ]) {
    const graph = lettered(edges, { directed })
    t.deepEqual(
      cycleOf(t, () => bellmanFord(graph, 'a')),
      ['b', 'c'],
    )
    t.deepEqual(
      cycleOf(t, () => floydWarshall(graph, BOTH)),
      ['b', 'c'],
    )
  }
})

test('rounding invents no negative cycle, and a vertex is at 0 from itself', (t) => {
  const cases = [
    [
      3,
      withOpposites([
        [0, 1, 0.3],
        [1, 2, 0.5],
      ]),
      [0, 2, 0.3 + 0.5],
    ],
    [
      66,
      withOpposites([
        [65, 1, 0.4],
        [1, 3, 0.6],
        [3, 64, 0.7],
      ]),
      [65, 64, 0.4 + 0.6 + 0.7],
    ],
    // As doubles, these three add up to less than 0.
    [
      3,
      [
        [0, 1, 0.3],
        [1, 2, -0.1],
        [2, 0, -0.2],
      ],
      [0, 2, 0.3 - 0.1],
    ],
  ]
  for (const [order, arcs, [u, v, distance]] of cases) {
    const graph = build(order, arcs, directed)
    const { distances } = floydWarshall(graph, BOTH)
    for (const w of range(order))
      t.deepEqual([distances.get(w, w), bellmanFord(graph, w).distances.get(w)], [0, 0])
    t.deepEqual([distances.get(u, v), bellmanFord(graph, u).distances.get(v)], [distance, distance])
  }
})

test('errors do not pile up where every cycle of a complete digraph weighs 0', (t) => {
  const heights = range(150).map((v) => Math.sin(v) * 10 ** (v % 4))
  const graph = build(
    150,
    range(150 * 150)
      .map((i) => [Math.floor(i / 150), i % 150])
      .map(([u, v]) => [u, v, heights[v] - heights[u]]),
    directed,
  )
  const { distances } = floydWarshall(graph, BOTH)
  for (const u of range(150)) {
    for (const row of [distances.row(u), bellmanFord(graph, u).distances])
      t.true(heights.every((height, v) => Math.abs(row.get(v) - (height - heights[u])) < 1e-11))
  }
})
