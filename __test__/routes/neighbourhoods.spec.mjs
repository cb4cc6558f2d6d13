import test from 'ava'
import * as api from 'short-digraph'
import { badArgument, refusal } from '../support/errors.mjs'
import { build, cycle, edgeList, hypercube, lettered } from '../support/graphs.mjs'

const { distanceGraph, longestPath, topologicalGenerations, verticesWithin } = api
const [directed, weighted] = [true, true]
const spelled = (values) => [...values].map((entry) => entry.join('')).join(' ')

test('verticesWithin holds only the near vertices, nearest first', (t) => {
  const graph = lettered('ad1 db2 bc4 ea5', { directed })
  const near = verticesWithin(graph, ['a'], 3, { weighted })
  t.true(near instanceof api.VertexValues)
  t.deepEqual([spelled(near), near.data], ['a0 d1 b3', Float64Array.of(0, 1, 3)])
  t.deepEqual([near.get('b'), ...[...'bcz'].map((v) => near.has(v))], [3, true, false, false])
  t.throws(() => near.get('c'), refusal('ERR_UNKNOWN_VERTEX'))
  t.is(spelled(verticesWithin(graph, ['e', 'b', 'e'], 1.5)), 'e0 b0 a1 c1')
  t.is(spelled(verticesWithin(graph, ['d'], Infinity, { weighted, reverse: true })), 'd0 a1 e6')
  t.is(spelled(verticesWithin(graph, [], 9)), '')
  for (const limit of [-1, NaN, '1', undefined])
    t.throws(() => verticesWithin(graph, ['a'], limit), badArgument(/limit/))
  t.throws(() => verticesWithin(graph, 'a', 1), badArgument(/sources/))
})

test('ancestors and the orders of searches speak in labels', (t) => {
  const graph = lettered('ac ab bd ce dc fb', { directed })
  t.deepEqual(api.reachableFrom(graph, 'd', { reverse: true }).toArray(), [...'abdf'])
  t.deepEqual(api.breadthFirstOrder(graph, 'a'), [...'abcde'])
  t.deepEqual(api.depthFirstOrder(graph, 'a'), [...'abdce'])
})

test('the critical path runs on through tasks that take no time', (t) => {
  const plan = lettered('sa0 ab3 ac1 cd1 db0.5 bz0', { directed })
  t.deepEqual(longestPath(plan, { weighted }), { distance: 3, path: [...'sabz'] })
  t.deepEqual(longestPath(plan), { distance: 5, path: [...'sacdbz'] })
  t.deepEqual(topologicalGenerations(lettered('ca ba bd ad', { directed })), [['b', 'c'], ['a'], ['d']])
  const empty = build(0, [], directed)
  t.deepEqual([longestPath(empty), topologicalGenerations(empty)], [{ distance: 0, path: [] }, []])
  for (const call of [longestPath, topologicalGenerations]) {
    t.throws(() => call(lettered('ab ba', { directed })), refusal('ERR_UNSUPPORTED_GRAPH', /'a' → 'b' → 'a'/))
    t.throws(() => call(lettered('ab')), refusal('ERR_UNSUPPORTED_GRAPH', /digraph/))
  }
})

test('the distance graph joins the pairs at exactly k hops', (t) => {
  t.is(spelled(edgeList(distanceGraph(lettered('ab5 bc5 cd5 aa5'), 2))), 'ac bd')
  t.is(spelled(edgeList(distanceGraph(cycle(4, directed), 3))), '03 10 21 32')
  // Each vertex of the 10-cube has "10 choose k" others at k hops.
  t.deepEqual(
    [0, 1, 2, 5, 10, 11, 2 ** 31].map((k) => distanceGraph(hypercube(10), k).size / 512),
    [0, 10, 45, 252, 1, 0, 0],
  )
  for (const k of [-1, 1.5, '1', undefined]) t.throws(() => distanceGraph(cycle(4), k), badArgument(/\bk\b/))
})
