// What further threads and processes add to the memory of one large prepared graph.

import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { Graph, prepare, writeGraph } from 'short-digraph'
import { core, roads, weighted } from '../harness/graphs.mjs'
import { settle } from '../harness/measure.mjs'
import { duration, isSelected, megabytes, result } from '../harness/report.mjs'

const HOLDER = new URL('../harness/holder.mjs', import.meta.url)
const HOLDERS = 4

/** The bytes that a process has of its own, now and at most: the pages of a mapped file are not among them. */
function ownBytes(pid: number | 'self', field = 'RssAnon'): number {
  return (
    1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1])
  )
}

/** The holders start idle, so that the memory of Node itself is not counted. Each then answers 1,000 routes. */
async function inThreads(graph: Graph<number>): Promise<number> {
  const workers = Array.from({ length: HOLDERS }, () => new Worker(HOLDER))
  await Promise.all(workers.map((worker) => once(worker, 'message')))
  await settle()
  const before = ownBytes('self')
  workers.forEach((worker) => worker.postMessage(graph.share(), []))
  await Promise.all(workers.map((worker) => once(worker, 'message')))
  const added = ownBytes('self') - before
  await Promise.all(workers.map((worker) => worker.terminate()))
  return added
}

async function inProcesses(path: string): Promise<{ added: number; peak: number; seconds: number }> {
  const children = Array.from({ length: HOLDERS }, () => fork(HOLDER))
  await Promise.all(children.map((child) => once(child, 'message')))
  const total = (): number => children.reduce((sum, child) => sum + ownBytes(child.pid!), 0)
  const before = total()
  let seconds = 0
  for (const child of children) {
    child.send(path)
    ;[seconds] = await once(child, 'message')
  }
  const [added, peak] = [total() - before, ownBytes(children[0].pid!, 'VmHWM') - statSync(path).size]
  children.forEach((child) => child.kill())
  return { added, peak, seconds }
}

export default async function sharing(): Promise<void> {
  if (!isSelected('sharing')) return
  const graph = prepare(Graph.fromArrays(weighted(core(roads(2_900_000)))))
  const [bytes, folder] = [graph.byteLength, mkdtempSync(join(tmpdir(), 'short-digraph-'))]
  console.log(`\nsharing a prepared road network of ${graph.order} vertices and ${megabytes(bytes)}`)
  const report = (who: string, added: number): void =>
    result('servers', `What ${HOLDERS} ${who}`, megabytes(added), ['a tenth', added < bytes / 10])
  try {
    report(`threads add to a prepared graph of ${megabytes(bytes)}`, await inThreads(graph))
    writeGraph(graph, join(folder, 'roads.sdg'))
    const { added, peak, seconds } = await inProcesses(join(folder, 'roads.sdg'))
    report('processes add that map its snapshot', added)
    result(
      'servers',
      'Mapping and checking that snapshot',
      `${duration(seconds)}, and ${megabytes(peak)} beside the file meanwhile`,
    )
  } finally {
    rmSync(folder, { recursive: true })
  }
}
