// What a call asks of Redis, what it leaves there, and what it makes of the leavings of others.

import { once } from 'node:events'
import test from 'ava'
import { Worker } from 'bullmq'
import { distribute } from 'short-digraph/bullmq'
import { refusal } from '../support/errors.mjs'
import { cycle, hypercube, path } from '../support/graphs.mjs'
import { cluster, folder, launch, save, until } from './support/cluster.mjs'
import { kill } from './support/redis.mjs'

/** The most unfinished shards that a call has in Redis. */
const WINDOW = 2048

/** Starts a call, and returns a function that aborts it. */
function abortable(t, statistic, snapshot, options) {
  const controller = new AbortController()
  const result = distribute(statistic, snapshot, { ...options, signal: controller.signal })
  return () => {
    controller.abort(new Error('enough'))
    return t.throwsAsync(result, { message: 'enough' })
  }
}

/** Submits from a process that then dies, leaving `count` jobs. */
async function abandon(t, { queue }, count, ...args) {
  const child = launch(
    t,
    `import { distribute } from 'short-digraph/bullmq'
    await distribute(...${JSON.stringify(args)})`,
  )
  await until(async () => (await queue.getWaitingCount()) === count)
  await kill(child)
}

test.serial('no script or transaction grows with the shards that are submitted or withdrawn', async (t) => {
  const { connection, snapshotDir, queue, client } = await cluster(t)
  const observer = client()
  const monitor = await observer.monitor()
  t.teardown(() => monitor.disconnect())
  let [steps, most, inTransaction, ended] = [0, 0, false, false]
  monitor
    .on('error', () => {})
    .on('monitor', (_, [name], source) => {
      steps = source === 'lua' || inTransaction ? steps + 1 : 0
      most = Math.max(most, steps)
      if (/^(multi|exec)$/i.test(name)) inTransaction = /multi/i.test(name)
      ended ||= name === 'echo'
    })
  const abort = abortable(t, 'closeness', save(cycle(32_768), snapshotDir), { connection, shardSize: 1 })
  await until(async () => (await queue.getWaitingCount()) >= WINDOW)
  t.is(await queue.getWaitingCount(), WINDOW)
  await abort()
  t.is(await queue.getWaitingCount(), 0)
  await observer.echo('end')
  await until(() => ended)
  t.true(most > 0 && most < 50, `${most} steps at once`)
})

test.serial('more shards than fit the window all count, and leave neither jobs nor results', async (t) => {
  const { connection, snapshotDir, worker, client } = await cluster(t)
  await worker()
  const order = WINDOW + 300
  const { data } = await distribute('eccentricity', save(path(order), snapshotDir), {
    connection,
    shardSize: 1,
  })
  t.deepEqual(
    data,
    Float64Array.from({ length: order }, (_, v) => Math.max(v, order - 1 - v)),
  )
  t.deepEqual(await client().keys('*eccentricity*'), [])
})

test('no result stays among the events, after a success or an abort', async (t) => {
  const { connection, snapshotDir, queue, worker, client } = await cluster(t)
  const [snapshot, observer] = [save(hypercube(8), snapshotDir), client()]
  const hasResults = async () =>
    (await observer.xrange(queue.keys.events, '-', '+')).flat(2).includes('returnvalue')
  const abort = abortable(t, 'closeness', snapshot, { connection, shardSize: 64 })
  await until(async () => (await queue.getWaitingCount()) === 4)
  await queue.setGlobalRateLimit(1, 600_000)
  const first = await worker()
  await until(hasResults)
  await abort()
  t.false(await hasResults())
  await first.close()
  await Promise.all([queue.removeGlobalRateLimit(), queue.removeRateLimitKey()])
  await worker()
  await distribute('closeness', snapshot, { connection, shardSize: 64 })
  t.false(await hasResults())
})

test('the failures of an earlier call do not fail a later one', async (t) => {
  const setting = await cluster(t)
  const { connection, snapshotDir, queue, worker } = setting
  const [snapshot, options] = [save(cycle(100), folder(t)), { connection, shardSize: 25 }]
  await abandon(t, setting, 4, 'wienerIndex', snapshot, options)
  save(cycle(99), snapshotDir)
  const misled = await worker()
  await until(async () => (await queue.getFailedCount()) === 4)
  await misled.close()
  save(cycle(100), snapshotDir)
  const abort = abortable(t, 'wienerIndex', snapshot, options)
  const staying = distribute('wienerIndex', snapshot, options)
  await until(async () => (await queue.getWaitingCount()) === 4)
  await abort()
  await worker()
  t.is(await staying, 100 ** 3 / 8)
})

test('a damaged result fails one call, and not the next', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const submit = () => distribute('wienerIndex', save(cycle(100), snapshotDir), { connection })
  const impostor = new Worker(queue.name, async () => 'AAAA', { connection: { url: connection } })
  await t.throwsAsync(submit, refusal('ERR_IO', /is damaged/))
  await impostor.close()
  await worker()
  t.is(await submit(), 100 ** 3 / 8)
})

test('calls for one graph under two names share no job', async (t) => {
  const { connection, snapshotDir, queue, worker } = await cluster(t)
  const abort = abortable(t, 'wienerIndex', save(cycle(100), folder(t), 'draft.sdg'), { connection })
  await until(() => queue.getWaitingCount())
  const result = distribute('wienerIndex', save(cycle(100), snapshotDir, 'roads ü.sdg'), { connection })
  await until(async () => (await queue.getWaitingCount()) === 2)
  await abort()
  t.is(await queue.getWaitingCount(), 1)
  await worker()
  t.is(await result, 100 ** 3 / 8)
})

test('a submitter and a worker need no global that a browser replaces', async (t) => {
  const { connection, snapshotDir } = await cluster(t)
  const given = JSON.stringify({ connection, snapshotDir, snapshot: save(cycle(100), snapshotDir) })
  const child = launch(
    t,
    `import { distribute, startWorker } from 'short-digraph/bullmq'
    // BullMQ and ioredis use these globals, so they are withheld from this module alone.
    for (const name of ['setTimeout', 'clearTimeout', 'setImmediate', 'URL', 'Buffer']) {
      const real = globalThis[name]
      const isOurs = () => /lib.bullmq/.test(new Error().stack.split('\\n')[3])
      Object.defineProperty(globalThis, name, { get: () => (isOurs() ? undefined : real) })
    }
    const { connection, snapshotDir, snapshot } = ${given}
    const worker = await startWorker({ connection, snapshotDir })
    console.log(String(await distribute('wienerIndex', snapshot, { connection })))
    await worker.close()`,
  )
  const [[printed], ended] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')])
  t.is(Number(printed), 100 ** 3 / 8)
  t.deepEqual(ended, [0, null])
})
