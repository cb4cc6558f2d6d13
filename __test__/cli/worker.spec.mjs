import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import test from 'ava'
import { writeGraph } from 'short-digraph'
import { distribute } from 'short-digraph/bullmq'
import { scratch } from '../files/support.mjs'
import { closedPort, kill, startRedis } from '../integration/support/redis.mjs'
import { path } from '../support/graphs.mjs'

const MAIN = fileURLToPath(new URL('../../dist/lib/cli/main.js', import.meta.url))

const start = (...args) => spawn(process.execPath, [MAIN, 'worker', ...args])

const testWithRedis = spawnSync('redis-server', ['--version']).status === 0 ? test : test.skip

testWithRedis('worker does the shards of its queue until it is stopped (needs redis-server)', async (t) => {
  const [{ connection }, folder, order] = [await startRedis(t), scratch(t), 300]
  const snapshot = join(folder, 'path.sdg')
  writeGraph(path(order), snapshot)
  const names = ['--queue', 'paths', '--prefix', 'app']
  const child = start('--redis', connection, '--snapshots', folder, ...names, '--threads', '1')
  t.teardown(() => kill(child))
  t.regex(String(await once(child.stderr, 'data')), /ready/)
  const index = await distribute('wienerIndex', snapshot, {
    connection,
    queue: 'paths',
    prefix: 'app',
    shardSize: 100,
  })
  t.is(index, (order ** 3 - order) / 6)
  child.kill('SIGTERM')
  t.deepEqual(await once(child, 'close'), [0, null])
})

test('worker fails in one line without its options, its folder or its server', async (t) => {
  const [folder, redis] = [scratch(t), `redis://127.0.0.1:${await closedPort()}`]
  const cases = [
    [2, /needs --redis URL/, '--snapshots', folder],
    [1, /--snapshots must be a folder/, '--redis', redis, '--snapshots', join(folder, 'missing')],
    [1, /keyPrefix; take it out of --redis/, '--redis', `${redis}?keyPrefix=app:`, '--snapshots', folder],
    [1, /Redis at 127\.0\.0\.1.*--redis/, '--redis', redis, '--snapshots', folder],
  ]
  for (const [expected, message, ...args] of cases) {
    const child = start(...args)
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')])
    t.is(status, expected)
    t.regex(stderr, /^short-digraph: .*\n$/)
    t.regex(stderr, message)
  }
})
