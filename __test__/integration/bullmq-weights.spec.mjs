// Statistics by weights, and on prepared snapshots.

import ava from 'ava'
import * as library from 'short-digraph'
import { distribute } from 'short-digraph/bullmq'
import { native } from '../../dist/lib/boundary/native.js'
import { refusal } from '../support/errors.mjs'
import { build, cycle, edgeList, grid, path, randomEdges, range, seeded } from '../support/graphs.mjs'
import { cluster, folder, save, until } from './support/cluster.mjs'
import { closedPort } from './support/redis.mjs'

const test = ava.serial
const STATISTICS = ['wienerIndex', 'averageDistance', 'eccentricity', 'closeness', 'harmonicCentrality']
const weighted = true

const numbers = (result) => (typeof result === 'number' ? [result] : [...result.data])
const isClose = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 1e-12 * Math.min(a, b)

function weigh(graph, weightOf) {
  const random = seeded(7)
  return graph.withWeights(range(graph.size).map(() => weightOf(random())))
}

const WEIGHTS = {
  whole: (x) => Math.floor(20 * x),
  'whole or closed': (x) => (x < 0.1 ? Infinity : Math.ceil(20 * x)),
  real: (x) => 0.01 + x,
}

for (const [kind, weightOf] of Object.entries(WEIGHTS)) {
  test(`weights that are ${kind} give the results of one process`, async (t) => {
    const { connection, snapshotDir, worker } = await cluster(t)
    await Promise.all([worker(), worker()])
    const shapes = {
      grid: grid(20, 25),
      'trees, loops and islands': build(500, randomEdges(1, 500, 450)),
      'strong digraph': build(400, [...edgeList(cycle(400, true)), ...randomEdges(3, 400, 2400)], true),
    }
    const graphs = Object.entries(shapes).map(([name, shape]) => [name, weigh(shape, weightOf)])
    for (const [name, graph] of [...graphs, ['prepared grid', library.prepare(graphs[0][1])]]) {
      const snapshot = save(graph, snapshotDir)
      const check = async (statistic) => {
        const found = numbers(await distribute(statistic, snapshot, { connection, weighted, shardSize: 133 }))
        const expected = numbers(library[statistic](graph, { weighted }))
        const isRounded = kind === 'real' || statistic === 'harmonicCentrality'
        const settled = found.map((value, i) =>
          isRounded && isClose(value, expected[i]) ? expected[i] : value,
        )
        t.deepEqual(settled, expected, `${statistic} of ${name}`)
      }
      await Promise.all(STATISTICS.map(check))
    }
  })
}

test('the order in which shards finish changes no bit', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const snapshot = save(
    weigh(grid(20, 20), (x) => 1000 ** x),
    snapshotDir,
  )
  const submit = () => distribute('averageDistance', snapshot, { connection, weighted, shardSize: 20 })
  const backwards = submit()
  await until(async () => (await queue.getWaitingCount()) === 20)
  for (const job of await queue.getWaiting()) await job.changePriority({ priority: 400 - job.data.start })
  await worker()
  t.is(await backwards, await submit())
})

test('calls by hops and by weights share no job, and a worker of the first release knows none by weights', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const snapshot = save(
    weigh(cycle(100), () => 3),
    snapshotDir,
  )
  const results = [false, true].map((flag) =>
    distribute('eccentricity', snapshot, { connection, weighted: flag }),
  )
  await until(async () => (await queue.getWaitingCount()) === 2)
  const known = ({ name, data }) =>
    name === 'shard-v1' && ['distribution', 'eccentricity', 'closeness'].includes(data.measure)
  t.is((await queue.getWaiting()).filter(known).length, 1)
  await worker()
  t.deepEqual(
    (await Promise.all(results)).map(numbers),
    [50, 150].map((value) => Array(100).fill(value)),
  )
})

test("a worker searches with a snapshot's index", async (t) => {
  const { connection, snapshotDir, worker } = await cluster(t)
  const graph = weigh(grid(20, 20), WEIGHTS.whole)
  const [snapshot, prepared] = [save(library.prepare(graph), snapshotDir), []]
  const expected = [
    library.wienerIndex(graph, { weighted }),
    library.wienerIndex(graph),
    library.harmonicCentrality(graph).data,
  ]
  for (const name of ['weightedSums', 'distancesDistribution', 'centrality']) {
    const real = native[name]
    t.teardown(() => (native[name] = real))
    native[name] = (call, handle, ...rest) => {
      prepared.push(native.isPrepared(handle))
      return real(call, handle, ...rest)
    }
  }
  await worker()
  const options = { connection, shardSize: 200 }
  t.is(await distribute('wienerIndex', snapshot, { ...options, weighted }), expected[0])
  t.is(await distribute('wienerIndex', snapshot, options), expected[1])
  t.deepEqual((await distribute('harmonicCentrality', snapshot, options)).data, expected[2])
  t.deepEqual(prepared, Array(6).fill(true))
})

test('a sum that overflows is refused, as in one process', async (t) => {
  const { connection, snapshotDir, worker } = await cluster(t)
  await worker()
  const [graph, refused] = [weigh(path(100), () => 1e304), refusal('ERR_TOO_LARGE', /overflows/)]
  t.throws(() => library.wienerIndex(graph, { weighted }), refused)
  await t.throwsAsync(distribute('wienerIndex', save(graph, snapshotDir), { connection, weighted }), refused)
})

test('a closed edge that cuts the graph makes the Wiener index infinite, without Redis', async (t) => {
  const connection = `redis://127.0.0.1:${await closedPort()}`
  const graphs = [
    path(3).withWeights([1, Infinity]),
    cycle(3, true).withWeights([Infinity, 1, 1]),
    cycle(3, true).withWeights([1, 1, Infinity]),
  ]
  for (const graph of graphs) {
    t.is(await distribute('wienerIndex', save(graph, folder(t)), { connection, weighted }), Infinity)
  }
})

test('what one process refuses is refused in the same words, without Redis', async (t) => {
  const connection = `redis://127.0.0.1:${await closedPort()}`
  const sound = path(3).withWeights([1, 2])
  const graphs = [
    path(3),
    library.Graph.fromEdges([['a', 'b', -1]], { directed: true }),
    path(3).withWeights([1e308, 1e308]),
  ]
  const cases = [
    ...STATISTICS.flatMap((statistic) => graphs.map((graph) => [statistic, graph, { weighted }])),
    ['wienerIndex', build(0, []), { weighted }],
    ['wienerIndex', sound, { weighted, bigint: true }],
    ['closeness', sound, { weighted: 'yes' }],
  ]
  for (const [statistic, graph, options] of cases) {
    const { code, message } = t.throws(() => library[statistic](graph, options))
    await t.throwsAsync(distribute(statistic, save(graph, folder(t)), { connection, ...options }), {
      code,
      message,
    })
  }
  await t.throwsAsync(
    distribute('distancesDistribution', save(sound, folder(t)), { connection, weighted }),
    refusal('ERR_INVALID_ARGUMENT', /counts edges/),
  )
})

test('betweenness is that of one process, by hops and by weights', async (t) => {
  const { connection, snapshotDir, worker } = await cluster(t)
  await Promise.all([worker(), worker()])
  for (const shape of [grid(15, 20), build(400, randomEdges(1, 400, 700), true)]) {
    const graph = weigh(shape, (x) => Math.ceil(5 * x) / 10)
    const snapshot = save(graph, snapshotDir)
    for (const options of [{}, { weighted, normalized: true }]) {
      const { data } = await distribute('betweenness', snapshot, { ...options, connection, shardSize: 70 })
      t.true(library.betweenness(graph, options).data.every((value, v) => isClose(value, data[v])))
    }
  }
  const refused = (graph, options) =>
    distribute('betweenness', save(graph, snapshotDir), { connection, ...options })
  await t.throwsAsync(
    refused(path(3).withWeights([0, 1]), { weighted }),
    refusal('ERR_UNSUPPORTED_GRAPH', /weighs 0/),
  )
  await t.throwsAsync(refused(path(40_000), { shardSize: 2 }), refusal('ERR_TOO_LARGE', /at least 4$/))
})
