// A Redis that goes away, and perhaps comes back.

import { once } from 'node:events'
import test from 'ava'
import { distribute } from 'short-digraph/bullmq'
import { refusal } from '../support/errors.mjs'
import { cycle } from '../support/graphs.mjs'
import { cluster, launch, save, until } from './support/cluster.mjs'
import { kill, startRedis } from './support/redis.mjs'

/** A call that waited this out would outlast the test. */
const FOR_EVER = 2 ** 31 - 1

const connections = {
  options: ({ port }, options) => ({ host: '127.0.0.1', port, ...options }),
  'options with a limit of retries': ({ port }, options) => ({
    host: '127.0.0.1',
    port,
    maxRetriesPerRequest: 1,
    ...options,
  }),
  "a caller's client": ({ client }, options) => client(options),
  'a client without an offline queue': ({ client }, options) =>
    client({ enableOfflineQueue: false, ...options }),
}

for (const [name, connect] of Object.entries(connections)) {
  test(`a call outlasts the retries of ioredis, given ${name}`, async (t) => {
    const setting = await cluster(t)
    const { port, server, snapshotDir, queue, worker } = setting
    let tries = 0
    const connection = connect(setting, { retryStrategy: (count) => ((tries = count), 5) })
    const result = distribute('wienerIndex', save(cycle(100), snapshotDir), {
      connection,
      redisTimeout: FOR_EVER,
    })
    await until(() => queue.getWaitingCount())
    await kill(server)
    // By default ioredis drops its requests at every 21st.
    await until(() => tries > 3 * 21)
    await startRedis(t, { port })
    await worker()
    t.is(await result, 100 ** 3 / 8)
  })
}

test("redisTimeout ends the wait of a caller's client", async (t) => {
  const { client, server, snapshotDir, queue } = await cluster(t)
  const options = { connection: client({ retryStrategy: () => 5 }), redisTimeout: 1500 }
  const result = distribute('wienerIndex', save(cycle(100), snapshotDir), options)
  await until(() => queue.getWaitingCount())
  server.kill('SIGKILL')
  await t.throwsAsync(result, refusal('ERR_IO', /no answer in 1500 ms/))
})

test('a client that its owner closes ends the call', async (t) => {
  const { client, snapshotDir, queue } = await cluster(t)
  const connection = client()
  const result = distribute('wienerIndex', save(cycle(100), snapshotDir), {
    connection,
    redisTimeout: FOR_EVER,
  })
  await until(() => queue.getWaitingCount())
  connection.disconnect()
  await t.throwsAsync(result, refusal('ERR_IO', /Connection is closed/))
})

const outages = { dead: kill, frozen: (server) => server.kill('SIGSTOP') }

for (const [name, strike] of Object.entries(outages)) {
  test(`an abort does not wait for a Redis that is ${name}, and lets the process end`, async (t) => {
    const { connection, server, snapshotDir, queue } = await cluster(t)
    const child = launch(
      t,
      `import { distribute } from 'short-digraph/bullmq'
      const controller = new AbortController()
      process.once('SIGTERM', () => controller.abort('enough'))
      const options = { connection: '${connection}', redisTimeout: ${FOR_EVER}, signal: controller.signal }
      await distribute('closeness', ${JSON.stringify(save(cycle(10), snapshotDir))}, options).catch(console.log)`,
    )
    await until(() => queue.getWaitingCount())
    await strike(server)
    child.kill('SIGTERM')
    const [[printed], ended] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')])
    t.is(String(printed), 'enough\n')
    t.deepEqual(ended, [0, null])
  })
}

test('an abort does not wait for a first connection', async (t) => {
  const { client, server, snapshotDir } = await cluster(t)
  server.kill('SIGSTOP')
  const [connection, controller] = [client({ lazyConnect: true }), new AbortController()]
  connection.once('connect', () => controller.abort(new Error('enough')))
  const options = { connection, redisTimeout: FOR_EVER, signal: controller.signal }
  await t.throwsAsync(distribute('closeness', save(cycle(10), snapshotDir), options), { message: 'enough' })
})

for (const [name, kind] of Object.entries({ throws: '', rejects: 'async' })) {
  test(`a worker outlasts an onError that ${name}`, async (t) => {
    const { connection, port, server, snapshotDir, queue } = await cluster(t)
    const child = launch(
      t,
      `import { startWorker } from 'short-digraph/bullmq'
      const onError = ${kind} () => { console.log('told'); throw new Error('the logger is down') }
      await startWorker({ ...${JSON.stringify({ connection, snapshotDir })}, onError })`,
    )
    const { id } = await queue.add('another', {})
    await once(child.stdout, 'data')
    t.regex(await until(async () => (await queue.getJob(id)).failedReason), /is not a shard/)
    await Promise.all([once(child.stdout, 'data'), kill(server)])
    await startRedis(t, { port })
    t.is(await distribute('wienerIndex', save(cycle(100), snapshotDir), { connection }), 100 ** 3 / 8)
  })
}
