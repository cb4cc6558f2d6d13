// One graph in several threads, and one snapshot in several processes.

import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Worker } from 'node:worker_threads'
import test from 'ava'
import { closeness, Graph, prepare, readGraph, readGraphAsync, shortestPath, writeGraph } from 'short-digraph'
import { saved, scratch, wholeOf } from '../files/support.mjs'
import { badArgument, refusal } from '../support/errors.mjs'
import { build, cycle, grid, randomEdges, range } from '../support/graphs.mjs'

const weighted = true

/** A thread with the library as `library`, which answers each message with `answer(message, kept)`. */
function threadOf(t, answer) {
  const worker = new Worker(
    `const { parentPort } = require('node:worker_threads')
    const [library, kept] = [require(${JSON.stringify(fileURLToPath(new URL('../../dist/index.js', import.meta.url)))}), {}]
    parentPort.on('message', (message) => parentPort.postMessage((${answer})(library, message, kept)))`,
    { eval: true },
  )
  t.teardown(() => worker.terminate())
  const ask = (message) => {
    worker.postMessage(message, [])
    return once(worker, 'message').then(([reply]) => reply)
  }
  return { ask, worker }
}

test('a token gives the same graph, with its labels and with data of its own', (t) => {
  for (const vertices of [
    [5, 6, 7],
    [1, 2.5, 900],
    ['b', 'a', 7n],
  ]) {
    const edges = [{ source: vertices[2], target: vertices[0], weight: 2, label: 'road' }]
    const data = {
      vertexData: { x: Float32Array.of(1, 2, 3) },
      edgeData: { name: ['p'] },
      data: { year: 2024 },
    }
    const graph = Graph.fromEdges(edges, { directed: true, vertices, ...data })
    for (const token of [graph.share(), structuredClone(graph.share())]) {
      const same = Graph.fromShared(token)
      t.deepEqual(wholeOf(same), wholeOf(graph))
      same.vertexData.x[0] = 9
      t.is(graph.vertexData.x[0], 1)
    }
  }
})

test('a shared graph outlives the thread that built it, and dispose() in any holder', async (t) => {
  const builder = threadOf(t, (library, _, kept) => {
    const sources = Uint32Array.from({ length: 1000 }, (__, v) => v)
    kept.graph = library.prepare(
      library.Graph.fromArrays({ sources, targets: sources.map((v) => (v + 1) % 1000), directed: false }),
    )
    return kept.graph.share()
  })
  const token = await builder.ask()
  const graph = Graph.fromShared(token)
  await builder.worker.terminate()
  t.true(graph.prepared)
  const holder = threadOf(t, (library, message, kept) =>
    library.wienerIndex((kept.graph ??= library.Graph.fromShared(message))),
  )
  t.is(await holder.ask(graph.share()), 1000 ** 3 / 8)
  graph.dispose()
  t.is(await holder.ask(), 1000 ** 3 / 8)
  Graph.fromShared(token).dispose()
  await holder.worker.terminate()
  t.throws(() => Graph.fromShared(token), refusal('ERR_DISPOSED', /no holder left/))
})

test('threads that use one graph at once all get the right answers', async (t) => {
  const graph = grid(60, 50)
  const threads = range(3).map(() =>
    threadOf(t, (library, token) => {
      const own = library.Graph.fromShared(token)
      return [library.closeness(own).data, library.shortestPath(own, 0, 2999).distance]
    }),
  )
  const answers = await Promise.all(threads.map(({ ask }) => ask(graph.share())))
  for (const answer of answers) t.deepEqual(answer, [closeness(grid(60, 50)).data, 59 + 49])
})

test('what cannot be shared, and what is no token, are refused', (t) => {
  for (const graph of [
    Graph.fromEdges([[{}, 1]], { directed: true }),
    Graph.fromEdges([[1, 2]], { directed: true, key: String }),
  ])
    t.throws(() => graph.share(), refusal('ERR_UNSUPPORTED_GRAPH', /another thread/))
  const graph = cycle(3)
  for (const token of [undefined, graph, 'x', { ...graph.share(), labels: ['a'] }])
    t.throws(() => Graph.fromShared(token), badArgument(/token/))
  const token = graph.share()
  graph.dispose()
  t.throws(() => graph.share(), refusal('ERR_DISPOSED'))
  t.throws(() => Graph.fromShared(token), refusal('ERR_DISPOSED'))
})

function snapshotOf(t, graph, name = 'graph.sdg') {
  const path = join(scratch(t), name)
  writeGraph(graph, path)
  return path
}

test('a mapped snapshot gives the answers of its graph, prepared or not', async (t) => {
  for (let seed = 0; seed < 8; seed++) {
    const order = 300 + seed
    const edges = randomEdges(seed, order, 400).map((ends, i) => [...ends, 1 + (i % 5)])
    const graph = build(order, edges, seed % 2 === 0)
    const mapped = await readGraphAsync(snapshotOf(t, seed < 4 ? graph : prepare(graph)), { mmap: true })
    t.deepEqual([wholeOf(mapped), mapped.prepared], [wholeOf(graph), seed >= 4])
    const doubled = Array.from(graph.edges(), ({ weight }) => 2 * weight)
    const reweighted = mapped.withWeights(doubled)
    for (const [found, expected] of [
      [mapped, graph],
      [reweighted, graph.withWeights(doubled)],
    ]) {
      const distances = (each) =>
        range(order).map((v) => shortestPath(each, v, (7 * v) % order, { weighted })?.distance)
      t.deepEqual(distances(found), distances(expected))
      t.deepEqual(closeness(found, { weighted }).data, closeness(expected, { weighted }).data)
    }
    // Windows deletes no file that is still mapped.
    for (const each of [mapped, reweighted]) each.dispose()
  }
})

test('writing over a mapped snapshot leaves its readers unharmed', (t) => {
  const path = snapshotOf(t, prepare(cycle(5000)))
  const mapped = readGraph(path, { mmap: true })
  for (const graph of [mapped, cycle(3)]) writeGraph(graph, path)
  t.deepEqual([shortestPath(mapped, 0, 2500).distance, readGraph(path).order], [2500, 3])
  mapped.dispose()
})

test('a mapped snapshot is checked like any other', (t) => {
  const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url))
  const map = (bytes) => () => readGraph(saved(t, 'a.sdg', bytes), { mmap: true })
  const whole = fixture('version-2.sdg')
  for (let at = 4; at < whole.length; at += 13) {
    t.throws(map(whole.subarray(0, at)), refusal('ERR_PARSE', /cut off/))
    t.throws(map(whole.with(at, whole[at] ^ 1)), refusal('ERR_PARSE', /snapshot/))
  }
  t.throws(map(Buffer.concat([whole, Buffer.of(0)])), refusal('ERR_PARSE', /more bytes/))
  for (const name of ['target-out-of-range.sdg', 'one-way-edge.sdg'])
    t.throws(map(fixture(name)), refusal('ERR_PARSE', /damaged/))
})

test('only the path of a snapshot that is not gzipped can be mapped', (t) => {
  const sources = [
    snapshotOf(t, cycle(3), 'a.sdg.gz'),
    saved(t, 'a.txt', '1 2\n'),
    saved(t, 'a.sdg', ''),
    readFileSync(snapshotOf(t, cycle(3))),
  ]
  for (const source of sources) t.throws(() => readGraph(source, { mmap: true }), badArgument(/`mmap` needs/))
})
