// Redis, a shared folder, and the processes that use them.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Queue } from 'bullmq'
import { Redis } from 'ioredis'
import { writeGraph } from 'short-digraph'
import { startWorker } from 'short-digraph/bullmq'
import { kill, startRedis } from './redis.mjs'

export function folder(t) {
  const path = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  t.teardown(() => rmSync(path, { recursive: true, force: true }))
  return path
}

export function save(graph, directory, name = 'graph.sdg') {
  writeGraph(graph, join(directory, name))
  return join(directory, name)
}

/** The first truthy value of `probe`. */
export async function until(probe) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(2)) {
    const found = await probe()
    if (found) return found
  }
  throw new Error(`still false after a minute: ${probe}`)
}

/** Runs the module `source` in a process that lives as long as the test `t`. */
export function launch(t, source) {
  const stdio = ['ignore', 'pipe', 'inherit']
  const child = spawn(process.execPath, ['--input-type=module', '-e', source], { stdio })
  t.teardown(() => kill(child))
  return child
}

export async function cluster(t) {
  const redis = await startRedis(t)
  const [{ connection }, snapshotDir] = [redis, folder(t)]
  const queue = new Queue('short-digraph', { connection: { url: connection } }).on('error', () => {})
  t.teardown(() => queue.getBackend().close(true))
  return {
    ...redis,
    snapshotDir,
    queue,
    /** A client of the caller's own. */
    client(options) {
      const client = new Redis({ host: '127.0.0.1', port: redis.port, ...options }).on('error', () => {})
      t.teardown(() => client.disconnect())
      return client
    },
    /** A worker in this process. */
    async worker(options) {
      const worker = await startWorker({ connection, snapshotDir, threads: 1, ...options })
      t.teardown(() => worker.close())
      return worker
    },
    /** A worker in a process of its own, which prints each error that it outlasts. */
    async workerProcess(options) {
      const given = JSON.stringify({ connection, snapshotDir, threads: 1, ...options })
      const child = launch(
        t,
        `import { startWorker } from 'short-digraph/bullmq'
        await startWorker({ ...${given}, onError: (error) => console.log(error.message) })
        console.log('ready')`,
      )
      await once(child.stdout, 'data')
      return child
    },
  }
}
