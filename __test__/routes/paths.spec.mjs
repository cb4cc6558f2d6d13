import test from 'ava'
import { allShortestPaths, kShortestPaths, prepare, shortestPath, shortestPathAsync } from 'short-digraph'
import { badArgument, refusal } from '../support/errors.mjs'
import { build, grid, lettered, range } from '../support/graphs.mjs'

const weighted = true
const spelled = (route) => route && `${route.path.join('')} ${route.distance}`
const bothWays = (graph) => [graph, prepare(graph)]

/** The edges have their indices in this order. */
const TOWN = 'ab4 ab1 ac2 ad9 bd1 cd1 de1'

test('a path keeps off what is avoided, for that query alone', (t) => {
  for (const graph of bothWays(lettered(TOWN))) {
    const without = (avoid) => spelled(shortestPath(graph, 'e', 'a', { weighted, avoid }))
    t.is(without({ vertices: ['b'] }), 'edca 4')
    t.is(without({ vertices: new Set('bc') }), 'eda 10')
    t.is(without({ vertices: ['c'], edges: Uint32Array.of(1, 1) }), 'edba 6')
    t.is(without({ edges: [0] }), 'edba 3')
    t.is(without({}), 'edba 3')
    for (const cut of [{ edges: [6] }, { vertices: ['d'] }, { vertices: ['a'] }, { vertices: ['e'] }])
      t.is(without(cut), null)
    t.is(shortestPath(graph, 'a', 'a', { avoid: { vertices: ['a'] } }), null)
    t.deepEqual(shortestPath(graph, 'e', 'a', { weighted }), { distance: 3, path: [...'edba'] })
  }
})

test('a path may be as long as the limit, and no longer', (t) => {
  for (const graph of bothWays(lettered(TOWN))) {
    t.is(spelled(shortestPath(graph, 'a', 'e', { weighted, limit: 3 })), 'abde 3')
    t.is(shortestPath(graph, 'a', 'e', { weighted, limit: 2.9 }), null)
    t.is(spelled(shortestPath(graph, 'a', 'e', { limit: 2 })), 'ade 2')
    t.is(shortestPath(graph, 'a', 'e', { limit: 1.9 }), null)
    t.is(spelled(shortestPath(graph, 'a', 'a', { limit: 0 })), 'a 0')
  }
})

test('the edges of a path are the parallel ones that it takes', (t) => {
  for (const graph of bothWays(lettered(TOWN))) {
    const edgesOf = (from, to, options) => shortestPath(graph, from, to, { edges: true, ...options }).edges
    t.deepEqual(edgesOf('e', 'a', { weighted }), [6, 4, 1])
    t.deepEqual(edgesOf('e', 'a', { weighted, avoid: { edges: [1, 2] } }), [6, 4, 0])
    t.deepEqual(edgesOf('a', 'b'), [0])
    t.deepEqual(edgesOf('a', 'a'), [])
    t.deepEqual(shortestPath(graph, 'a', 'b', { edges: false }), { distance: 1, path: ['a', 'b'] })
  }
})

test('a background query reads what to avoid before it returns', async (t) => {
  const edges = Uint32Array.of(4)
  const pending = shortestPathAsync(lettered(TOWN), 'a', 'd', { weighted, avoid: { edges }, edges: true })
  edges[0] = 5
  t.deepEqual(await pending, { distance: 3, path: [...'acd'], edges: [2, 5] })
})

test('a prepared graph finds the way round a long wall, and sees when either end is shut in', (t) => {
  const wall = range(59).map((row) => 60 * row + 30)
  for (const graph of bothWays(grid(60, 60))) {
    t.is(shortestPath(graph, 0, 59, { avoid: { vertices: wall } }).distance, 3 * 59)
    t.is(shortestPath(graph, 0, 59, { avoid: { vertices: [...wall, 3570] } }), null)
    t.is(shortestPath(graph, 1000, 0, { avoid: { vertices: [1, 60, 999, 940] } }), null)
    t.is(shortestPath(graph, 0, 1000, { avoid: { vertices: [1, 60, 999, 940] } }), null)
  }
})

test('a grid has as many shortest paths as the binomial coefficient says, in tenths too', (t) => {
  const square = grid(8, 8)
  for (const graph of bothWays(square.withWeights(Array(square.size).fill(0.1)))) {
    for (const options of [{}, { weighted }]) {
      const { paths } = allShortestPaths(graph, 0, 63, { ...options, max: 3432 })
      t.deepEqual([paths.length, new Set(paths.map(String)).size], [3432, 3432])
      t.throws(
        () => allShortestPaths(graph, 0, 63, { ...options, max: 3431 }),
        refusal('ERR_TOO_LARGE', /3431/),
      )
      const hops = kShortestPaths(graph, 0, 63, 3433, options).map(({ path }) => path.length - 1)
      t.deepEqual(hops, [...Array(3432).fill(14), 16])
    }
  }
})

test('paths tie if only rounding tells them apart', (t) => {
  t.deepEqual(allShortestPaths(lettered('ab0.1 bc0.2 ac0.3'), 'a', 'c', { weighted }).paths, [
    [...'abc'],
    [...'ac'],
  ])
  t.deepEqual(allShortestPaths(lettered('ab0.1 bc0.2 ac0.30000001'), 'a', 'c', { weighted }).paths, [
    [...'abc'],
  ])
  const huge = build(3, [
    [0, 1, 1e14],
    [1, 2, 1],
    [0, 2, 1e14],
  ])
  t.deepEqual(allShortestPaths(huge, 0, 2, { weighted }), { distance: 1e14, paths: [[0, 2]] })
})

test('the k shortest paths are sequences of vertices, and may be fewer than k', (t) => {
  for (const graph of bothWays(lettered(TOWN))) {
    const all = ['abde 3', 'acde 4', 'ade 10']
    for (const k of [0, 1, 2, 3, 4, 1e12, Infinity])
      t.deepEqual(kShortestPaths(graph, 'a', 'e', k, { weighted }).map(spelled), all.slice(0, k))
    t.deepEqual(kShortestPaths(graph, 'a', 'e', 5, { weighted, avoid: { edges: [1] } }).map(spelled), [
      'acde 4',
      'abde 6',
      'ade 10',
    ])
    t.deepEqual(kShortestPaths(graph, 'b', 'b', 5), [{ distance: 0, path: ['b'] }])
  }
  const apart = lettered('ab', { directed: true })
  t.deepEqual([kShortestPaths(apart, 'b', 'a', 5), allShortestPaths(apart, 'b', 'a')], [[], null])
})

test('bad arguments are refused by name', (t) => {
  const graph = lettered(TOWN)
  const path = (options) => () => shortestPath(graph, 'a', 'e', options)
  for (const limit of [-1, NaN, '3', null]) t.throws(path({ limit }), badArgument(/limit/))
  for (const edge of [-1, 7, 0.5, '1', graph.edgeAt(0)])
    t.throws(path({ avoid: { edges: [edge] } }), badArgument(/avoid\.edges/))
  for (const avoid of [['b'], null, 'b', { nodes: [] }, { vertices: 'b' }, { edges: 1 }])
    t.throws(path({ avoid }), badArgument(/avoid/))
  t.throws(path({ avoid: { vertices: ['z'] } }), refusal('ERR_UNKNOWN_VERTEX'))
  t.throws(path({ edges: [1] }), badArgument(/edges/))
  for (const count of [-1, 1.5, NaN, '2', null]) {
    t.throws(() => kShortestPaths(graph, 'a', 'e', count), badArgument(/^k /))
    t.throws(() => allShortestPaths(graph, 'a', 'e', { max: count }), badArgument(/^max /))
  }
  for (const [edges, code] of [
    ['ab', 'ERR_UNSUPPORTED_GRAPH'],
    ['ab-1', 'ERR_NEGATIVE_WEIGHT'],
  ]) {
    t.throws(() => shortestPath(lettered(edges), 'a', 'b', { weighted, limit: 1 }), refusal(code))
    t.throws(() => kShortestPaths(lettered(edges), 'a', 'b', 0, { weighted }), refusal(code))
    t.throws(() => allShortestPaths(lettered(edges), 'a', 'b', { weighted }), refusal(code))
  }
})
