// The price of sharing a job among worker processes, and the time of the shards of larger graphs.
// It needs redis-server. BULLMQ_SECONDS sizes the job; the default is 60.

import { spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { createServer, type AddressInfo } from 'node:net'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { distancesDistribution, Graph, writeGraph } from 'short-digraph'
import { distribute } from 'short-digraph/bullmq'
import { core, roads, social, type Edges } from '../harness/graphs.mjs'
import { duration, isSelected, result, tabulate } from '../harness/report.mjs'

const SECONDS = Number(process.env.BULLMQ_SECONDS ?? 60)
const SHARD_SIZE = 8192
const CORES = availableParallelism()

const require = createRequire(import.meta.url)
const internal = <T,>(path: string): T => require(join(require.resolve('short-digraph'), '../lib', path))

async function timed<T>(run: () => T | Promise<T>): Promise<[seconds: number, result: T]> {
  const start = performance.now()
  const result = await run()
  return [(performance.now() - start) / 1000, result]
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** Starts a process, adds it to `children`, and waits until it says that it is ready. */
function start(children: ChildProcess[], command: string, args: string[]): Promise<void> {
  const child = spawn(command, args)
  children.push(child)
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => /Ready to accept|is ready/.test(String(text)) && resolve())
    }
    child.on('error', reject).on('exit', () => reject(new Error(`${command} ended before it was ready`)))
  })
}

/** A graph whose distribution takes about `SECONDS`. The time grows a little faster than the square of the order. */
async function sizedGraph(): Promise<Graph<number>> {
  for (let order = 20_000; ; order *= 2) {
    const graph = Graph.fromArrays(social(order))
    const [seconds] = await timed(() => distancesDistribution(graph))
    if (seconds > SECONDS / 30)
      return Graph.fromArrays(social(Math.round(order * (SECONDS / seconds) ** 0.45)))
  }
}

async function overhead(folder: string): Promise<void> {
  const title = `overhead of ${CORES} worker processes`
  if (!isSelected(title)) return
  if (spawnSync('redis-server', ['--version']).status !== 0)
    return console.log(`\nSkipped ${title}: install redis-server.`)
  const [graph, snapshot, port] = [await sizedGraph(), join(folder, 'job.sdg'), await freePort()]
  console.log(`\n${title}: distancesDistribution, social, ${graph.order} vertices`)
  writeGraph(graph, snapshot)
  const [connection, children] = [`redis://127.0.0.1:${port}`, [] as ChildProcess[]]
  const command = join(require.resolve('short-digraph'), '../lib/cli/main.js')
  const worker = [command, 'worker', '--redis', connection, '--snapshots', folder, '--threads', '1']
  try {
    await start(children, 'redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''])
    await Promise.all(Array.from({ length: CORES }, () => start(children, process.execPath, worker)))
    // This includes the reading of the snapshot, by the submitter and by each worker.
    const [shared, merged] = await timed(() => distribute('distancesDistribution', snapshot, { connection }))
    const [alone, expected] = await timed(() => distancesDistribution(graph))
    if (!isDeepStrictEqual(merged, expected)) throw new Error('the workers and the single process disagree')
    const share = shared / alone - 1
    const text = `${duration(shared)} against ${duration(alone)}`
    result('servers', `${CORES} BullMQ workers of one thread, against one process`, text, [
      '15% more',
      share < 0.15,
    ])
  } finally {
    const running = children.filter((child) => child.kill('SIGKILL'))
    await Promise.all(running.map((child) => once(child, 'exit')))
  }
}

/** Times the middle shard of a graph as a worker runs it. */
async function shard(folder: string, edges: Edges): Promise<{ order: number; seconds: number }> {
  const { loadSnapshot, measureShard } =
    internal<typeof import('../../dist/lib/bullmq/shard.js')>('bullmq/shard.js')
  const { snapshotChecksum } =
    internal<typeof import('../../dist/lib/files/snapshot.js')>('files/snapshot.js')
  const file = join(folder, 'shard.sdg')
  writeGraph(Graph.fromArrays(edges), file)
  const snapshot = await loadSnapshot(file, await snapshotChecksum(file), {})
  const { graph, checksum, ordering } = snapshot
  const start = SHARD_SIZE * Math.floor(graph.order / SHARD_SIZE / 2)
  const job = { file, checksum, ordering, measure: 'distribution', start, end: start + SHARD_SIZE } as const
  const [seconds] = await timed(() => measureShard(snapshot, job))
  const { order } = graph
  graph.dispose()
  return { order, seconds }
}

/** Times a shard at each of `orders`, which grow fourfold, and carries the last growth on for two more steps. */
async function projection(
  folder: string,
  name: string,
  make: (order: number) => Edges,
  orders: number[],
): Promise<void> {
  if (!isSelected(`shard, ${name}`)) return
  const shards = []
  for (const order of orders) shards.push(await shard(folder, make(order)))
  const [before, last] = shards.slice(-2)
  for (const steps of [1, 2])
    shards.push({
      order: last.order * 4 ** steps,
      seconds: last.seconds * (last.seconds / before.seconds) ** steps,
    })
  const rough = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 2 })
  for (const [i, { order, seconds }] of shards.entries()) {
    tabulate('projection', {
      'Generated graph': name,
      Vertices: rough(order),
      'One shard, measured': i < orders.length ? duration(seconds) : '',
      'All pairs, projected': `${rough(((order / SHARD_SIZE) * seconds * CORES) / 3600)} core-hours`,
    })
  }
}

export default async function bullmq(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  try {
    await overhead(folder)
    console.log()
    await projection(folder, 'social', social, [250_000, 1_000_000, 4_000_000])
    await projection(folder, 'roads', (order) => core(roads(order)), [250_000, 1_000_000])
  } finally {
    rmSync(folder, { recursive: true })
  }
}
