// What a server feels of a long job: the delay of its event loop, and the time that an abort takes.

import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { availableParallelism } from 'node:os'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import * as library from 'short-digraph'
import { Graph, type AsyncOptions } from 'short-digraph'
import { core, cycle, roads, social, weighted } from '../harness/graphs.mjs'
import { peakMemory, settle, time } from '../harness/measure.mjs'
import { duration, figure, isSelected, megabytes, result } from '../harness/report.mjs'

type Job = (options: AsyncOptions) => Promise<unknown>

const ignore = (): void => {}

/** The 99th percentile of the seconds that `call` takes, over 200 calls. */
async function latency(call: () => Promise<unknown>): Promise<number> {
  const samples = []
  while (samples.length < 200) {
    await sleep(3)
    const start = performance.now()
    await call()
    samples.push((performance.now() - start) / 1000)
  }
  return samples.toSorted((a, b) => a - b)[197]
}

async function promptness(jobs: number): Promise<void> {
  const title = `event loop, long jobs: ${jobs}`
  if (!isSelected(title)) return
  console.log(`\n${title}`)
  const [large, small] = [Graph.fromArrays(social(500_000)), Graph.fromArrays(social(1000))]
  await settle()
  const controller = new AbortController()
  const options = { signal: controller.signal, onProgress: ignore }
  const running = Array.from({ length: jobs }, () => library.closenessAsync(large, options).catch(ignore))
  const delay = monitorEventLoopDelay({ resolution: 1 })
  delay.enable()
  const file = await latency(() => readFile(new URL(import.meta.url)))
  const query = await latency(() => library.distancesFromAsync(small, 0))
  delay.disable()
  controller.abort()
  await Promise.all([...running, once(process, 'beforeExit')])
  const p99 = delay.percentile(99) / 1e9
  const during = jobs === 1 ? 'during a long job' : `during ${jobs} long jobs`
  const text = `${duration(p99)}; at most ${duration(delay.max / 1e9)}`
  result('servers', `Event-loop delay at p99, ${during}`, text, ['10 ms', p99 < 0.01])
  result('servers', `A small \`Async\` query at p99, ${during}`, duration(query))
  figure('readFile at p99', duration(file))
}

interface Abort {
  delay: number
  seconds: number
  /** The seconds that all threads spent in the kernel meanwhile, such as on pages that were new or freed. */
  inKernel: number
  /** And in our code or V8's. What is left is waiting, such as for the disk or the host. */
  inUse: number
}

/** From an abort after `delay` milliseconds to the end of the native work; `undefined` if it had ended. */
async function abortTime(job: Job, delay: number): Promise<Abort | undefined> {
  const controller = new AbortController()
  const outcome = job({ signal: controller.signal }).then(() => 'ended')
  // If the job ends first, a timer that held the event loop would be counted in the next abort.
  const waited = sleep(delay, undefined, { ref: false })
  if ((await Promise.race([outcome, waited])) === 'ended') return undefined
  const [start, usage] = [performance.now(), process.cpuUsage()]
  controller.abort()
  // The promise rejects at once, but the event loop has work until the threads have stopped.
  await Promise.all([outcome.catch(ignore), once(process, 'beforeExit')])
  return {
    delay,
    seconds: (performance.now() - start) / 1000,
    inKernel: process.cpuUsage(usage).system / 1e6,
    inUse: process.cpuUsage(usage).user / 1e6,
  }
}

function jobsOn(graph: Graph<number>): Record<string, Job> {
  const sources = Array.from({ length: 200 }, (_, i) => 97 * i)
  return {
    distancesAllPairs: (options) => library.distancesAllPairsAsync(graph, { ...options, sources }),
    shortestPathAllPairs: (options) => library.shortestPathAllPairsAsync(graph, { ...options, sources }),
    distancesDistribution: (options) => library.distancesDistributionAsync(graph, options),
    closeness: (options) => library.closenessAsync(graph, options),
    'weighted closeness': (options) => library.closenessAsync(graph, { ...options, weighted: true }),
    eccentricity: (options) => library.eccentricityAsync(graph, options),
    diameter: (options) => library.diameterAsync(graph, options),
    szegedIndex: (options) => library.szegedIndexAsync(graph, options),
    dijkstra: (options) => library.dijkstraAsync(graph, 0, options),
    condensation: (options) => library.condensationAsync(graph, options),
    trianglesCount: (options) => library.trianglesCountAsync(graph, options),
    spectralRadius: (options) => library.spectralRadiusAsync(graph, options),
  }
}

async function aborts(name: string, prepare: () => Record<string, Job>): Promise<void> {
  if (!isSelected(`abort, ${name}`)) return
  console.log(`\nabort, ${name}: the worst of three tries each after 5, 20, 60, 150 and 400 ms`)
  const worst: [job: string, seconds: number][] = []
  for (const [job, start] of Object.entries(prepare())) {
    const all: Abort[] = []
    for (const delay of [5, 20, 60, 150, 400]) {
      const tries = []
      for (let i = 0; i < 3; i++) {
        await settle()
        tries.push(await abortTime(start, delay))
      }
      all.push(...tries.filter((abort) => abort !== undefined))
      if (tries.includes(undefined)) break
    }
    if (all.length === 0) continue
    const { seconds, delay, inKernel, inUse } = all.toSorted((a, b) => b.seconds - a.seconds)[0]
    figure(
      `abort ${job}, ${name}`,
      `${duration(seconds)} after ${delay} ms, with ${duration(inUse)} of work and ${duration(inKernel)} in the kernel; target 50 ms`,
      seconds < 0.05,
    )
    worst.push([job, seconds])
  }
  const [job, seconds] = worst.toSorted((a, b) => b[1] - a[1])[0]
  result('servers', `The slowest abort of ${worst.length} jobs: ${name}`, `${duration(seconds)}, in ${job}`)
}

async function overhead(): Promise<void> {
  if (!isSelected('cost of an Async call')) return
  console.log('\ncost of an Async call')
  const graph = Graph.fromArrays(cycle(10))
  const call = () => library.wienerIndexAsync(graph)
  const inTurn = await time(async () => {
    for (let i = 0; i < 1000; i++) await call()
  }, ignore)
  const together = await time(() => Promise.all(Array.from({ length: 1000 }, call)), ignore)
  result('servers', 'The cost of an `Async` call, one after another', duration(inTurn.seconds / 1000))
  result('servers', 'The same, 1,000 at once', duration(together.seconds / 1000))
}

async function memory(): Promise<void> {
  if (!isSelected('memory')) return
  console.log('\nmemory')
  const edges = social(5000)
  const { byteLength } = Graph.fromArrays(edges)
  const half = async (): Promise<number> => {
    let peak = 0
    for (let i = 0; i < 5000; i++) {
      await Graph.fromArraysAsync(edges)
      peak = Math.max(peak, process.memoryUsage.rss())
    }
    return peak
  }
  const [first, second] = [await half(), await half()]
  result(
    'servers',
    `10,000 graphs of ${megabytes(byteLength)} built and dropped`,
    `a peak of ${megabytes(first)} in the first half, ${megabytes(second)} in the second`,
    ['a tenth more', second < 1.1 * first],
  )

  const graph = Graph.fromArrays(social(40_000))
  let total = 0
  const peak = await peakMemory(async () => {
    for await (const { data } of library.distanceBlocks(graph, { rows: 512 })) total += data.byteLength
  })
  result(
    'servers',
    `\`distanceBlocks\`, ${megabytes(total)} in blocks of ${megabytes(512 * 2 * graph.order)}`,
    `a peak of ${megabytes(peak)}`,
  )
}

export default async function servers(): Promise<void> {
  await memory()
  await overhead()
  await promptness(1)
  await promptness(4 * availableParallelism())
  await aborts('social, a million vertices', () => jobsOn(Graph.fromArrays(weighted(social(1_000_000)))))
  await aborts('roads, a million vertices', () => jobsOn(Graph.fromArrays(weighted(core(roads(1_000_000))))))
  await aborts('other graphs', () => {
    const [edges, dense, ring] = [social(2_000_000), weighted(social(4000)), cycle(200_000)]
    const [small, regular] = [Graph.fromArrays(dense), Graph.fromArrays(ring)]
    return {
      fromArrays: (options) => Graph.fromArraysAsync(edges, options),
      floydWarshall: (options) => library.floydWarshallAsync(small, options),
      antipodalGraph: (options) => library.antipodalGraphAsync(regular, options),
      isDistanceRegular: (options) => library.isDistanceRegularAsync(regular, options),
    }
  })
}
