// Inputs on which a naive search would overflow its stack, run for years or fill the memory.

import test from 'ava'
import * as api from 'short-digraph'
import { underWay } from '../boundary/support.mjs'
import { refusal } from '../support/errors.mjs'
import { build, cycle, grid, path, range } from '../support/graphs.mjs'

const { allShortestPaths, kShortestPaths, prepare } = api
const weighted = true
const MILLION = 1_000_000

const zeroClique = (order) => range(order).flatMap((v) => range(v).map((u) => [u, v, 0]))

test('more shortest paths than memory holds are refused, whatever max is', (t) => {
  const cases = [
    [grid(30, 30), 899, {}],
    [build(200, zeroClique(200)), 199, { weighted }],
  ]
  for (const [plain, target, options] of cases) {
    for (const graph of [plain, prepare(plain)]) {
      t.throws(() => allShortestPaths(graph, 0, target, options), refusal('ERR_TOO_LARGE', /10000/))
      t.throws(
        () => allShortestPaths(graph, 0, target, { ...options, max: Infinity }),
        refusal('ERR_TOO_LARGE'),
      )
      for (const k of [1e9, Infinity])
        t.throws(() => kShortestPaths(graph, 0, target, k, options), refusal('ERR_TOO_LARGE', /lower k/))
    }
  }
  // Its paths number Σ 12! / i!, of which a count without cycles finds only 4,096.
  t.throws(() => allShortestPaths(build(14, zeroClique(14)), 0, 13, { weighted }), refusal('ERR_TOO_LARGE'))
})

test('a clique of weight 0 that leads nowhere is not searched through in every order', (t) => {
  const graph = build(62, [...zeroClique(60), [60, 0, 1], [0, 61, 1]])
  t.deepEqual(allShortestPaths(graph, 60, 61, { weighted }), { distance: 2, paths: [[60, 0, 61]] })
  t.deepEqual(kShortestPaths(graph, 60, 61, Infinity, { weighted }), [{ distance: 2, path: [60, 0, 61] }])
})

test('a distance graph of a million million edges is refused', (t) => {
  const sources = new Uint32Array(MILLION)
  const star = api.Graph.fromArrays({ sources, targets: sources.map((_, i) => i + 1), directed: false })
  t.throws(() => api.distanceGraph(star, 2), refusal('ERR_TOO_LARGE'))
})

test('nothing recurses on a path of a million vertices', (t) => {
  const [line, last] = [
    path(MILLION, true).withWeights(new Float64Array(MILLION - 1).fill(-0.5)),
    MILLION - 1,
  ]
  t.is(api.depthFirstOrder(line, 0).length, MILLION)
  t.is(api.breadthFirstOrder(line, 0).length, MILLION)
  t.is(api.topologicalGenerations(line).length, MILLION)
  t.is(api.longestPath(line).distance, last)
  t.is(api.verticesWithin(line, [last], Infinity, { reverse: true }).data.length, MILLION)
  t.is(api.bellmanFord(line, 0).distances.get(last), -last / 2)
  t.is(api.distanceGraph(line, 2).size, MILLION - 2)
  const downhill = cycle(MILLION, true).withWeights(new Float64Array(MILLION).fill(-0.1))
  t.is(t.throws(() => api.bellmanFord(downhill, 5), refusal('ERR_NEGATIVE_CYCLE')).cycle.length, MILLION)
  for (const ring of [cycle(MILLION), prepare(cycle(MILLION))]) {
    t.is(api.shortestPath(ring, 0, 1, { avoid: { edges: [0] }, edges: true }).edges.length, last)
    t.deepEqual(
      kShortestPaths(ring, 0, 7, 3).map(({ distance }) => distance),
      [7, MILLION - 7],
    )
    t.deepEqual(
      allShortestPaths(ring, 0, MILLION / 2).paths.map(({ length }) => length),
      [500_001, 500_001],
    )
  }
})

test('long searches stop when they are aborted', async (t) => {
  const ring = cycle(3 * MILLION, true)
  // Each path through the middle of this graph is found only after a look at all those before it.
  const fan = build(
    500_002,
    range(500_000).flatMap((v) => [
      [0, v + 2],
      [v + 2, 1],
    ]),
    true,
  )
  const jobs = [
    (options) => api.distanceGraphAsync(ring, 100_000, options),
    (options) => api.kShortestPathsAsync(fan, 0, 1, 500_000, options),
  ]
  for (const job of jobs) {
    const [controller, reason] = [new AbortController(), new Error('enough')]
    const { result } = await underWay(job, { signal: controller.signal })
    controller.abort(reason)
    await t.throwsAsync(result, { is: reason })
  }
})

test('a query that follows others, or a refusal, gets what a new graph gives', (t) => {
  for (const make of [() => grid(12, 12), () => prepare(grid(12, 12))]) {
    const used = make()
    const ask = (graph, v) => [
      api.shortestPath(graph(), v, 143 - v, { avoid: { vertices: [66, 77], edges: [v] }, edges: true }),
      kShortestPaths(graph(), v, 70, 6),
      [...api.verticesWithin(graph(), [v], 3)],
      api.depthFirstOrder(graph(), v),
    ]
    for (const v of range(20)) {
      t.throws(() => allShortestPaths(used, v, 143, { max: 0 }), refusal('ERR_TOO_LARGE'))
      t.deepEqual(
        ask(() => used, v),
        ask(make, v),
      )
    }
  }
})

test('a limit that is the sum along a path admits it, prepared or not', (t) => {
  const weights = [0.3, 0.1, 0.1, 0.1]
  const plain = build(
    5,
    weights.map((weight, u) => [u, u + 1, weight]),
    true,
  )
  const limit = weights.reduce((sum, weight) => sum + weight)
  for (const graph of [plain, prepare(plain)])
    t.deepEqual(api.shortestPath(graph, 0, 4, { weighted, limit }), { distance: limit, path: range(5) })
})

test('the paths round a long wall are found, though the index knows nothing of it', (t) => {
  const [side, k] = [300, 10]
  const avoid = { vertices: range(side - 1).map((row) => row * side + 150) }
  const lengths = kShortestPaths(prepare(grid(side, side)), 145, 155, k, { avoid }).map(
    ({ distance }) => distance,
  )
  t.deepEqual(lengths, Array(k).fill(2 * (side - 1) + 10))
  t.throws(
    () => kShortestPaths(path(3), 0, 2, 1, { avoid: [1] }),
    refusal('ERR_INVALID_ARGUMENT', /vertices, edges/),
  )
})

test('the paths between neighbours in a grid of weight 0 are too many', (t) => {
  const level = grid(300, 300)
  const graph = level.withWeights(new Float64Array(level.size))
  t.throws(() => allShortestPaths(graph, 0, 1, { weighted }), refusal('ERR_TOO_LARGE'))
})

test('a closed edge makes no cycle for the longest path', (t) => {
  const graph = cycle(2, true).withWeights([1, Infinity])
  t.deepEqual(api.longestPath(graph, { weighted }), { distance: 1, path: [0, 1] })
})
