// Prefixes, and Redis Cluster.

import test from 'ava'
import { Cluster, Redis } from 'ioredis'
import { distribute, startWorker } from 'short-digraph/bullmq'
import { refusal } from '../support/errors.mjs'
import { cycle } from '../support/graphs.mjs'
import { cluster, folder, save, until } from './support/cluster.mjs'
import { closedPort, startRedis } from './support/redis.mjs'

/** Two nodes, each with half of the slots. */
async function startRedisCluster(t) {
  const nodes = []
  for (const first of [0, 8192]) {
    const bus = await closedPort()
    const args = ['--cluster-enabled', 'yes', '--cluster-port', bus, '--cluster-announce-ip', '127.0.0.1']
    const node = await startRedis(t, { args: [...args, '--dir', folder(t)] })
    const client = new Redis(node.connection).on('error', () => {})
    t.teardown(() => client.disconnect())
    await client.cluster('ADDSLOTSRANGE', first, first + 8191)
    if (nodes.length > 0) await client.cluster('MEET', '127.0.0.1', nodes[0].port, nodes[0].bus)
    nodes.push({ ...node, bus, client })
  }
  for (const { client } of nodes) await until(async () => /state:ok/.test(await client.cluster('INFO')))
  return nodes
}

test('a keyPrefix is refused wherever it is given', async (t) => {
  const [address, snapshotDir] = [{ host: '127.0.0.1', port: await closedPort() }, folder(t)]
  const [snapshot, keyPrefix] = [save(cycle(10), snapshotDir), 'app:']
  const url = `redis://127.0.0.1:${address.port}?keyPrefix=${keyPrefix}`
  const connections = [
    url,
    { url },
    { ...address, keyPrefix },
    new Redis({ ...address, keyPrefix, lazyConnect: true }),
    new Redis(url, { lazyConnect: true }),
    new Cluster([address], { keyPrefix, lazyConnect: true }),
    new Cluster([address], { redisOptions: { keyPrefix }, lazyConnect: true }),
  ]
  const refused = refusal('ERR_INVALID_ARGUMENT', /keyPrefix.*pass `prefix`/)
  for (const connection of connections) {
    await t.throwsAsync(distribute('closeness', snapshot, { connection }), refused)
    await t.throwsAsync(startWorker({ connection, snapshotDir }), refused)
  }
})

test('a bad prefix is refused, and so is a client that would give up on a worker', async (t) => {
  const [connection, snapshotDir] = [{ host: '127.0.0.1', port: await closedPort() }, folder(t)]
  const invalid = (options, message) =>
    t.throwsAsync(
      startWorker({ connection, snapshotDir, ...options }),
      refusal('ERR_INVALID_ARGUMENT', message),
    )
  for (const prefix of ['', 1, null]) await invalid({ prefix }, /prefix must be/)
  await invalid({ connection: new Redis({ ...connection, lazyConnect: true }) }, /maxRetriesPerRequest: null/)
})

test('every key starts with the prefix', async (t) => {
  const { connection, snapshotDir, worker, client } = await cluster(t)
  const observer = client()
  const before = await until(async () => (await observer.keys('*'))[0])
  await worker({ prefix: 'app:graphs' })
  const options = { connection, prefix: 'app:graphs', shardSize: 30 }
  t.is(await distribute('wienerIndex', save(cycle(100), snapshotDir), options), 100 ** 3 / 8)
  t.deepEqual(
    (await observer.keys('*')).filter((key) => !key.startsWith('app:graphs:short-digraph:')),
    [before],
  )
})

test('a Redis Cluster takes any queue and prefix, and keeps a hash tag that they have', async (t) => {
  const [nodes, snapshotDir] = [await startRedisCluster(t), folder(t)]
  const snapshot = save(cycle(100), snapshotDir)
  const connection = new Cluster([{ host: '127.0.0.1', port: nodes[0].port }]).on('error', () => {})
  t.teardown(() => connection.disconnect())
  const cases = [
    [{}, '{bull}:short-digraph'],
    [{ prefix: 'app' }, '{app}:short-digraph'],
    [{ prefix: 'my{app}' }, 'my{app}:short-digraph'],
    [{ queue: '{graphs}' }, 'bull:{graphs}'],
  ]
  for (const [names, key] of cases) {
    const worker = await startWorker({ connection, snapshotDir, ...names })
    t.teardown(() => worker.close())
    t.is(await distribute('wienerIndex', snapshot, { connection, shardSize: 30, ...names }), 100 ** 3 / 8)
    t.is(await connection.exists(`${key}:meta`), 1)
  }
  await t.throwsAsync(
    distribute('wienerIndex', snapshot, { connection: nodes[0].connection }),
    refusal('ERR_IO', /takes a Cluster client/),
  )
})
