import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import ava from 'ava'
import { Redis } from 'ioredis'
import * as library from 'short-digraph'
import { distribute } from 'short-digraph/bullmq'
import { refusal } from '../support/errors.mjs'
import { build, cycle, grid, hypercube, randomEdges, range } from '../support/graphs.mjs'
import { cluster, folder, launch, save, until } from './support/cluster.mjs'
import { kill, startRedis } from './support/redis.mjs'

const test = ava.serial
const { Graph, closeness, distancesDistribution } = library
const STATISTICS = [
  'distancesDistribution',
  'wienerIndex',
  'averageDistance',
  'eccentricity',
  'closeness',
  'harmonicCentrality',
]

const plain = (result) => (result instanceof library.VertexValues ? [...result] : result)

/** A graph whose four shards each take long enough to be interrupted. */
const slow = { graph: grid(220, 220), shardSize: 12_100 }
const slowResult = distancesDistribution(slow.graph)

test('two worker processes give exactly the single-process results', async (t) => {
  const { connection, snapshotDir, workerProcess } = await cluster(t)
  await Promise.all([workerProcess(), workerProcess()])
  const ring = Array.from({ length: 1500 }, (_, v) => [v, (v + 1) % 1500])
  const graphs = {
    grid: grid(40, 45),
    'trees, loops and islands': build(3000, randomEdges(1, 3000, 2500)),
    digraph: build(2000, randomEdges(2, 2000, 4000), true),
    'strong digraph': build(1500, [...ring, ...randomEdges(3, 1500, 300)], true),
    labelled: Graph.fromEdges(
      randomEdges(4, 700, 4000).map((ends) => ends.map((v) => `v${v}`)),
      { directed: false },
    ),
    single: build(1, []),
  }
  for (const [name, graph] of Object.entries(graphs)) {
    const snapshot = save(graph, snapshotDir)
    for (const statistic of STATISTICS) {
      const result = await distribute(statistic, snapshot, { connection, shardSize: 333 })
      t.deepEqual(plain(result), plain(library[statistic](graph)), `${statistic} of ${name}`)
    }
  }
})

test('the Wiener index of a star is (n − 1)² in shards of the default sizes, and Redis is left without its shards', async (t) => {
  const { port, snapshotDir, worker } = await cluster(t)
  const client = new Redis({ host: '127.0.0.1', port, maxRetriesPerRequest: null })
  t.teardown(() => client.disconnect())
  await worker({ connection: client, queue: 'other' })
  const [star, reports] = [
    build(
      150_000,
      range(149_999).map((v) => [0, v + 1]),
    ),
    [],
  ]
  const index = await distribute('wienerIndex', save(star, snapshotDir), {
    connection: { host: '127.0.0.1', port },
    queue: 'other',
    bigint: true,
    onProgress: (progress) => reports.push(progress),
  })
  t.is(index, 149_999n ** 2n)
  t.deepEqual(reports.at(-1), { done: 150_000, total: 150_000 })
  t.true(reports.every(({ done }, i) => i === 0 || done >= reports[i - 1].done))
  t.deepEqual(await client.keys('*distribution*'), [])
})

test('an empty or split graph needs no worker', async (t) => {
  const { connection, snapshotDir } = await cluster(t)
  const [empty, split] = [save(build(0, []), snapshotDir, 'a.sdg'), save(build(2, []), snapshotDir, 'b.sdg')]
  t.deepEqual(await distribute('distancesDistribution', empty, { connection }), [])
  t.is(await distribute('averageDistance', empty, { connection }), NaN)
  t.deepEqual([...(await distribute('closeness', empty, { connection }))], [])
  await t.throwsAsync(distribute('wienerIndex', empty, { connection }), refusal('ERR_UNSUPPORTED_GRAPH'))
  t.is(await distribute('wienerIndex', split, { connection }), Infinity)
  await t.throwsAsync(
    distribute('wienerIndex', split, { connection, bigint: true }),
    refusal('ERR_NOT_CONNECTED'),
  )
})

/** Submits the slow graph, and freezes its only worker with a shard in hand. */
async function frozenInMidShard(t) {
  const setting = await cluster(t)
  const { connection, snapshotDir, queue, workerProcess } = setting
  const victim = await workerProcess({ stallTimeout: 1000 })
  const options = { connection, shardSize: slow.shardSize }
  const result = distribute('distancesDistribution', save(slow.graph, snapshotDir), options)
  await until(() => queue.getActiveCount())
  victim.kill('SIGSTOP')
  const [{ id }] = await queue.getActive()
  return { ...setting, victim, result, id }
}

test('the shard of a worker that is killed goes to another', async (t) => {
  const { victim, result, workerProcess } = await frozenInMidShard(t)
  await kill(victim)
  await workerProcess({ stallTimeout: 1000 })
  t.deepEqual(await result, slowResult)
})

test('a shard that two workers run counts once', async (t) => {
  const { victim, result, id, queue, workerProcess } = await frozenInMidShard(t)
  await workerProcess({ stallTimeout: 1000 })
  await until(async () => (await queue.getJob(id)).attemptsStarted === 2)
  victim.kill('SIGCONT')
  const [complaint] = await once(victim.stdout, 'data')
  t.regex(String(complaint), /lock|Missing key/i)
  t.deepEqual(await result, slowResult)
})

test('a shard that finishes twice counts once', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  let [done, finished] = [0, 0]
  const options = { connection, shardSize: slow.shardSize, onProgress: (progress) => (done = progress.done) }
  const result = distribute('distancesDistribution', save(slow.graph, snapshotDir), options)
  await worker()
  await until(() => queue.getCompletedCount())
  await queue.pause()
  await until(() => done)
  const [job] = await queue.getCompleted()
  job.opts.lifo = true
  await job.retry('completed')
  await queue.resume()
  await until(async () => (finished = (await queue.getJob(job.id)).attemptsMade) === 2)
  t.is(finished, 2)
  t.deepEqual(await result, slowResult)
})

test('a submitter that restarts picks up the finished shards, with no worker left to run them', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const [graph, options] = [hypercube(10), { connection, shardSize: 128 }]
  const snapshot = save(graph, snapshotDir)
  const first = launch(
    t,
    `import { distribute } from 'short-digraph/bullmq'
    await distribute('closeness', ${JSON.stringify(snapshot)}, ${JSON.stringify(options)})`,
  )
  await until(() => queue.getWaitingCount())
  await kill(first)
  const only = await worker()
  await until(async () => (await queue.getCompletedCount()) === 8)
  await only.close()
  t.deepEqual((await distribute('closeness', snapshot, options)).data, closeness(graph).data)
})

test('an abort withdraws the waiting shards, and the same call goes on from the finished ones', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const [snapshot, options] = [save(slow.graph, snapshotDir), { connection, shardSize: slow.shardSize }]
  const [controller, reason] = [new AbortController(), new Error('enough')]
  const first = distribute('averageDistance', snapshot, { ...options, signal: controller.signal })
  const leaving = await worker()
  await until(() => queue.getCompletedCount())
  await leaving.close()
  t.is(await queue.getActiveCount(), 0, 'a worker that closes gives its shard back')
  const finished = await queue.getCompletedCount()
  t.is(await queue.getWaitingCount(), 4 - finished)
  controller.abort(reason)
  await t.throwsAsync(first, { is: reason })
  t.is(await queue.getWaitingCount(), 0)
  await t.throwsAsync(distribute('closeness', snapshot, { ...options, signal: controller.signal }), {
    is: reason,
  })

  const second = distribute('distancesDistribution', snapshot, options)
  t.is(await until(() => queue.getWaitingCount()), 4 - finished)
  await worker()
  t.deepEqual(await second, slowResult)
})

test('submitters of one question each get the result, though one of them aborts', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const [snapshot, controller] = [save(cycle(1000), snapshotDir), new AbortController()]
  const submit = (signal) => distribute('wienerIndex', snapshot, { connection, shardSize: 50, signal })
  const [leaving, ...staying] = [submit(controller.signal), submit(), submit()]
  await until(() => queue.getWaitingCount())
  controller.abort(new Error('enough'))
  await t.throwsAsync(leaving, { message: 'enough' })
  await worker()
  t.deepEqual(await Promise.all(staying), [1000 ** 3 / 8, 1000 ** 3 / 8])
})

test('a worker reads its snapshot once', async (t) => {
  const { connection, snapshotDir, worker } = await cluster(t)
  const copy = save(cycle(100), snapshotDir)
  const own = save(cycle(100), folder(t))
  await worker()
  t.is(await distribute('wienerIndex', own, { connection }), 100 ** 3 / 8)
  rmSync(copy)
  t.deepEqual((await distribute('eccentricity', own, { connection })).data, new Float64Array(100).fill(50))
})

test('the shards are submitted again to a Redis that restarts empty', async (t) => {
  const { connection, port, server, snapshotDir, queue, worker } = await cluster(t)
  const result = distribute('wienerIndex', save(cycle(100), snapshotDir), {
    connection,
    redisTimeout: 60_000,
  })
  await until(() => queue.getWaitingCount())
  await kill(server)
  await startRedis(t, { port })
  await worker()
  t.is(await result, 100 ** 3 / 8)
})

test('the worker command does the shards, and ends at SIGTERM', async (t) => {
  const { connection, snapshotDir } = await cluster(t)
  const command = ['dist/lib/cli/main.js', 'worker', '--redis', connection, '--snapshots', snapshotDir]
  const worker = spawn(process.execPath, command)
  t.teardown(() => kill(worker))
  t.is(await distribute('wienerIndex', save(cycle(100), snapshotDir), { connection }), 100 ** 3 / 8)
  worker.kill('SIGTERM')
  t.deepEqual(await once(worker, 'exit'), [0, null])
})
