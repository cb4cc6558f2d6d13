// What holds for every algorithm.

import { createRequire } from 'node:module'
import test from 'ava'
import * as api from 'short-digraph'
import { badArgument, refusal } from '../support/errors.mjs'
import { lettered } from '../support/graphs.mjs'

const required = createRequire(import.meta.url)('short-digraph')
const others = ['distanceBlocks', 'readGraph', 'writeGraph']
const algorithms = Object.keys(required).filter(
  (name) => /^[a-z]/.test(name) && !name.endsWith('Async') && !others.includes(name),
)

/** The arguments after the graph, for the algorithms that have any. */
const argumentsWith = (v) => ({
  distancesFrom: [v],
  shortestPath: ['a', v],
  distancesBetween: [['a'], [v]],
  dijkstra: [v],
  nearestSource: [['a', v]],
  reachableFrom: [v],
  stronglyConnectedComponentOf: [v],
  verticesWithin: [['a', v], 1],
  allShortestPaths: ['a', v],
  kShortestPaths: ['a', v, 2],
  bellmanFord: [v],
  breadthFirstOrder: [v],
  depthFirstOrder: [v],
})

const graph = lettered('ab1 bc2')
const usual = { ...argumentsWith('b'), distanceGraph: [2] }
const run = (name, options, on = graph) => api[name](on, ...(usual[name] ?? []), options)

test('import and require give the same exports', (t) => {
  t.true(algorithms.includes('diameter'))
  for (const [name, value] of Object.entries(required)) t.is(api[name], value, name)
})

test('every algorithm has an Async form', (t) => {
  for (const name of algorithms) t.is(api[`${name}Async`]?.name, `${name}Async`)
})

test('every algorithm refuses an unknown option, and lists those that it has', (t) => {
  for (const name of algorithms) {
    t.throws(
      () => run(name, { colour: 1 }),
      badArgument(new RegExp(`${name} has no option 'colour'.*threads`)),
    )
    t.throws(() => run(name, { signal: AbortSignal.abort() }), badArgument(/only the Async functions/))
    for (const options of ['iFUB', null, ['a']])
      t.throws(() => run(name, options), badArgument(/object of options/))
  }
})

test('every algorithm refuses a thread count that is no count', (t) => {
  for (const name of algorithms) {
    for (const threads of [0, -1, 1.5, NaN, '2'])
      t.throws(() => run(name, { threads }), badArgument(/threads must be/))
  }
})

test('every algorithm refuses what is not a graph, and a disposed one', (t) => {
  const disposed = lettered('ab1')
  disposed.dispose()
  for (const name of algorithms) {
    for (const value of [null, [['a', 'b']], graph.toJSON(), new Proxy(graph, {})]) {
      t.throws(() => run(name, {}, value), badArgument(/expected a Graph/), name)
    }
    t.throws(() => run(name, {}, disposed), refusal('ERR_DISPOSED'), name)
  }
})

test('an unknown vertex is named, as an argument and in an option', (t) => {
  const unknown = refusal('ERR_UNKNOWN_VERTEX', /'z' is not a vertex/)
  for (const [name, rest] of Object.entries(argumentsWith('z')))
    t.throws(() => api[name](graph, ...rest), unknown)
  t.throws(() => api.diameter(graph, { source: 'z' }), unknown)
  for (const [option, names] of Object.entries({
    sources: [
      'distancesAllPairs',
      'shortestPathAllPairs',
      'distancesAndPredecessorsAllPairs',
      'distanceBlocks',
      'distancesDistribution',
    ],
    targets: ['distancesAllPairs', 'distanceBlocks'],
    vertices: ['eccentricity', 'closeness', 'harmonicCentrality'],
  })) {
    for (const name of names) {
      t.throws(() => run(name, { [option]: ['a', 'z'] }), unknown)
      t.throws(() => run(name, { [option]: 'ab' }), badArgument(new RegExp(`${option} must be an array`)))
    }
  }
})

test('a GraphError is an Error with a name and a code', (t) => {
  const error = t.throws(() => api.distancesFrom(graph, 'z'), { instanceOf: Error, name: 'GraphError' })
  t.deepEqual({ ...error }, { code: 'ERR_UNKNOWN_VERTEX' })
})
