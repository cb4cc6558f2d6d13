import { readFileSync } from 'node:fs'
import test from 'ava'
import {
  closeness,
  dijkstra,
  distancesAllPairs,
  distancesBetween,
  eccentricity,
  floydWarshall,
  Graph,
  prepare,
  prepareAsync,
  readGraph,
  shortestPath,
  writeGraph,
} from 'short-digraph'
import { read, saved } from '../files/support.mjs'
import { dataPath, testWithData } from '../support/data.mjs'
import { refusal } from '../support/errors.mjs'
import { build, cycle, edgeList, grid, lettered, range } from '../support/graphs.mjs'

const weighted = true

test('a prepared graph has the labels, data and answers of the graph, and outlives it', (t) => {
  const graph = lettered('ab1 bc2 ac5 cd1 ef1', { edgeData: { name: [...'pqrst'] }, data: 'roads' })
  const prepared = prepare(graph)
  t.deepEqual([graph.prepared, prepared.prepared, prepare(prepared).prepared], [false, true, true])
  t.deepEqual(prepared.toJSON(), graph.toJSON())
  graph.edgeData.name[0] = 'changed'
  graph.dispose()
  t.is(prepared.edgeData.name[0], 'p')
  t.deepEqual(shortestPath(prepared, 'a', 'd', { weighted }), { distance: 4, path: [...'abcd'] })
  t.deepEqual(shortestPath(prepared, 'd', 'a'), { distance: 2, path: [...'dca'] })
  t.deepEqual(shortestPath(prepared, 'b', 'b', { weighted }), { distance: 0, path: ['b'] })
  t.is(shortestPath(prepared, 'a', 'e'), null)
  t.false(prepared.reverse().prepared)
})

test('any graph can be prepared, and refuses what it refused before', (t) => {
  t.is(prepare(build(0, [])).order, 0)
  t.is(shortestPath(prepare(build(2, [])), 0, 1, { weighted }), null)
  t.throws(() => shortestPath(prepare(cycle(5)), 0, 2, { weighted }), refusal('ERR_UNSUPPORTED_GRAPH'))
  const negative = prepare(lettered('ab-1 bc1'))
  t.is(shortestPath(negative, 'a', 'c').distance, 2)
  t.throws(() => shortestPath(negative, 'a', 'c', { weighted }), refusal('ERR_NEGATIVE_WEIGHT'))
  t.is(shortestPath(negative.withWeights([2, 3]), 'a', 'c', { weighted }).distance, 5)
})

test('preparing can be aborted', async (t) => {
  const controller = new AbortController()
  const preparing = prepareAsync(grid(400, 400), { signal: controller.signal })
  setTimeout(() => controller.abort(), 30)
  await t.throwsAsync(preparing, { name: 'AbortError', any: true })
})

test('distancesBetween takes its sources and targets in pairs', (t) => {
  for (const graph of [cycle(3000), prepare(cycle(3000))]) {
    const [sources, targets] = [range(3000), range(3000).map((v) => (7 * v) % 3000)]
    const around = (u, i) => Math.min(Math.abs(u - targets[i]), 3000 - Math.abs(u - targets[i]))
    t.deepEqual(distancesBetween(graph, sources, targets), Float64Array.from(sources, around))
    t.deepEqual(distancesBetween(graph, [], []), new Float64Array(0))
    t.throws(() => distancesBetween(graph, [1, 2], [3]), refusal('ERR_INVALID_ARGUMENT', /2 entries.*1/))
    t.throws(() => distancesBetween(graph, [1], [3000]), refusal('ERR_UNKNOWN_VERTEX'))
  }
  t.deepEqual(
    [...distancesBetween(lettered('ab2 cd1'), ['a', 'a'], new Set('bc'), { weighted })],
    [2, Infinity],
  )
})

test('Infinity closes an edge to searches by weights alone', (t) => {
  for (const open of [lettered('ab1 ac5 bc1 cd1'), prepare(lettered('ab1 ac5 bc1 cd1'))]) {
    const graph = open.withWeights([1, 5, Infinity, Infinity])
    t.is(graph.prepared, open.prepared)
    t.deepEqual(shortestPath(graph, 'b', 'c', { weighted }), { distance: 6, path: [...'bac'] })
    t.is(shortestPath(graph, 'a', 'd', { weighted }), null)
    t.is(shortestPath(graph, 'b', 'd').distance, 2)
    t.deepEqual([...dijkstra(graph, 'a').distances.data], [0, 1, 5, Infinity])
    t.is(floydWarshall(graph, { weighted, distances: true }).distances.get('b', 'd'), Infinity)
    t.deepEqual(edgeList(graph.subgraph(['c', 'b'])), [['c', 'b', Infinity]])
    t.is(
      graph
        .withEdges([['d', 'e', 1]])
        .reverse()
        .simplify()
        .findEdge('c', 'd').weight,
      Infinity,
    )

    const path = saved(t, 'closed.sdg', '')
    writeGraph(graph, path)
    t.deepEqual(edgeList(readGraph(path)), edgeList(graph))
    t.throws(() => graph.toJSON(), refusal('ERR_UNSUPPORTED_GRAPH', /closed edge from 'b' to 'c'/))
    t.throws(() => writeGraph(graph, path, { format: 'csv' }), refusal('ERR_UNSUPPORTED_GRAPH', /closed/))
  }
  t.throws(() => Graph.fromEdges([[0, 1, Infinity]], { directed: true }), refusal('ERR_INVALID_ARGUMENT'))
})

test('withWeights reads text that spells a number, and no other', (t) => {
  const graph = lettered('ab bc cd de', { edgeData: { length: ['1.5', ' 2e1 ', '.5', 'Infinity'] } })
  t.deepEqual(
    edgeList(graph.withWeights('length')).map((edge) => edge[2]),
    [1.5, 20, 0.5, Infinity],
  )
  for (const bad of ['', ' ', '1,5', '0x10', '3 km', '1e999', NaN, -Infinity, null])
    t.throws(() => graph.withWeights([1, 1, bad, 1]), refusal('ERR_INVALID_ARGUMENT', /weights\[2\]/))
  t.throws(
    () => graph.withWeights(Float64Array.of(1, NaN, 1, 1)),
    refusal('ERR_INVALID_ARGUMENT', /weights\[1\]/),
  )
})

test('a version 2 file opens prepared, and is written again as it was', (t) => {
  // Made by version-2.py from the documented layout, without this package.
  const bytes = readFileSync(new URL('../fixtures/files/version-2.sdg', import.meta.url))
  const graph = read(bytes)
  t.deepEqual([graph.prepared, graph.vertices()], [true, [10, 11, 12, 13]])
  t.deepEqual(shortestPath(graph, 12, 10, { weighted }), { distance: 5, path: [12, 11, 10] })
  t.deepEqual([shortestPath(graph, 10, 13), shortestPath(graph, 13, 10)], [null, null])
  const path = saved(t, 'again.sdg', '')
  writeGraph(graph, path)
  t.deepEqual(readFileSync(path), bytes)
  for (let at = 0; at < bytes.length; at++) {
    for (const damaged of [bytes.subarray(0, at), bytes.with(at, bytes[at] ^ 0x80)])
      t.throws(() => read(damaged, { format: 'snapshot' }), refusal('ERR_PARSE'))
  }
})

for (const name of ['bremen-t.gr.gz', 'seattle-d.gr.gz', 'rome-d.gr.gz']) {
  testWithData(`${name} has SciPy's distances, prepared and not`, (t) => {
    const { rows } = JSON.parse(readFileSync(dataPath('roads/expected.json'), 'utf8'))[name]
    const [sources, targets, distances, sums, eccentricities] = range(5).map((i) => rows.map((row) => row[i]))
    const plain = readGraph(dataPath(`roads/${name}`))
    const path = saved(t, 'roads.sdg', '')
    writeGraph(prepare(plain), path)
    for (const graph of [plain, readGraph(path)]) {
      t.is(graph.prepared, graph !== plain)
      const routes = sources.map((u, i) => shortestPath(graph, u, targets[i], { weighted }))
      const lengthOf = (route) =>
        route.path.slice(1).reduce((sum, v, i) => sum + graph.findEdge(route.path[i], v).weight, 0)
      t.deepEqual([routes.map((route) => route.distance), routes.map(lengthOf)], [distances, distances])
      t.deepEqual([...distancesBetween(graph, sources, targets, { weighted })], distances)
      const table = distancesAllPairs(graph, { sources, targets, weighted })
      t.deepEqual(
        sources.map((u, i) => table.get(u, targets[i])),
        distances,
      )
      t.deepEqual(
        [...closeness(graph, { vertices: sources, weighted }).data],
        sums.map((sum) => (graph.order - 1) / sum),
      )
      t.deepEqual([...eccentricity(graph, { vertices: sources, weighted }).data], eccentricities)
    }
  })
}

test('a version 2 file that was large enough to be customized in halves opens', (t) => {
  // A one-way ring of 1,100 vertices whose arc from v weighs 1 + v % 7, written by `prepare` and `writeGraph`.
  const graph = readGraph(new URL('../fixtures/files/version-2-ring.sdg.gz', import.meta.url))
  const path = range(1000).map((step) => (900 + step) % 1100)
  const distance = path.slice(0, -1).reduce((sum, v) => sum + 1 + (v % 7), 0)
  t.true(graph.prepared)
  t.deepEqual(shortestPath(graph, 900, path.at(-1), { weighted }), { distance, path })
})

test('a path too long for the room that blocking calls share comes whole', (t) => {
  for (const length of [4094, 4095, 4096, 70_000])
    t.deepEqual(shortestPath(prepare(cycle(80_000, true)), 0, length).path, range(length + 1))
})
