import { getEventListeners } from 'node:events'
import { readFile } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import * as library from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { build, cycle, path, range } from '../support/graphs.mjs'
import { around, endless, inChild, underWay } from './support.mjs'

const { Graph, distanceBlocks, distancesFromAsync, shortestPathAsync, wienerIndexAsync } = library

const NOT_ALGORITHMS = /^([A-Z_]|default$|module\.exports$|distanceBlocks$|(read|write)Graph)|Async$/
const algorithms = Object.keys(library).filter((name) => !NOT_ALGORITHMS.test(name))

/** Arguments that `name` accepts. */
function argumentsOf(name) {
  const ring = range(90).map((v) => [v, (v + 1) % 90, 1 + (v % 7)])
  if (/^(topological|longestPath)/.test(name)) return [build(90, ring.slice(1), true)]
  const routes = {
    allShortestPaths: [3, 48],
    kShortestPaths: [3, 50, 4],
    verticesWithin: [[3], 5],
    distanceGraph: [2],
  }[name]
  if (routes || /FirstOrder$|bellmanFord/.test(name)) return [build(90, ring), ...(routes ?? [3])]
  const more = { shortestPath: [3, 50], nearestSource: [[3, 50]], distancesBetween: [[3], [50]] }[name]
  return [build(90, ring), ...(more ?? (/From$|Of$|dijkstra/.test(name) ? [3] : []))]
}

/** All that a result holds, as plain values. */
function contentOf(result) {
  if (result instanceof Graph) return result.toJSON()
  if (typeof result !== 'object' || result === null || ArrayBuffer.isView(result)) return result
  if (Symbol.iterator in result) return [...result]
  const fields = Object.entries(result).filter(([, value]) => typeof value !== 'function')
  return fields.map(([name, value]) => [name, contentOf(value)])
}

test('every algorithm has an Async form that agrees with it, reports progress and takes threads', async (t) => {
  t.true(algorithms.length >= 25)
  for (const name of algorithms) {
    const [args, reports] = [argumentsOf(name), []]
    const result = await library[`${name}Async`](...args, {
      threads: 2,
      onProgress: (each) => reports.push(each),
    })
    t.deepEqual(contentOf(result), contentOf(library[name](...args, { threads: 1 })), name)
    t.true(reports.at(-1).total > 0 && reports.at(-1).done === reports.at(-1).total, name)
  }
})

test('every Async form rejects, and never throws, for an aborted signal, a bad option or a disposed graph', async (t) => {
  const reason = new Error('too late')
  for (const name of algorithms) {
    const [inBackground, args] = [library[`${name}Async`], argumentsOf(name)]
    await t.throwsAsync(inBackground(...args, { signal: AbortSignal.abort(reason) }), { is: reason }, name)
    for (const bad of [{ threads: 0 }, { threads: 1.5 }, { signal: {} }, { onProgress: 1 }, { thread: 1 }]) {
      await t.throwsAsync(inBackground(...args, bad), refusal('ERR_INVALID_ARGUMENT'), name)
    }
    args[0].dispose()
    await t.throwsAsync(inBackground(...args), refusal('ERR_DISPOSED'), name)
  }
})

test('a failure in the background is a GraphError that speaks in labels', async (t) => {
  const graph = Graph.fromEdges([['up', 'down', -1]], { directed: true })
  await t.throwsAsync(library.dijkstraAsync(graph, 'up'), refusal('ERR_NEGATIVE_WEIGHT', /'up'.*'down'/))
})

test('1,000 concurrent calls on one graph each get their own answer', async (t) => {
  const [order, graph] = [1200, cycle(1200, true)]
  const calls = [
    async (v) => (await distancesFromAsync(graph, v)).get(0) === (order - v) % order,
    async (v) => (await shortestPathAsync(graph, 0, v)).distance === v,
    async (v) => (await library.distancesAllPairsAsync(graph, { sources: [0, v] })).get(v, v + 7) === 7,
    async () => (await library.diameterAsync(graph)) === order - 1,
    async () => (await wienerIndexAsync(graph)) === (order * order * (order - 1)) / 2,
  ]
  t.deepEqual(await Promise.all(range(1000).map((v) => calls[v % 5](v))), Array(1000).fill(true))
})

test.serial('timers, files and small queries go on while long jobs fill every core', async (t) => {
  const [controller, reason] = [new AbortController(), new Error('enough')]
  const [graph, large] = [cycle(1_000_000), path(1_000_000)]
  // More than libuv has threads.
  const jobs = range(8).map(() => wienerIndexAsync(graph, { signal: controller.signal }))
  await sleep(100)
  t.regex(await readFile(new URL(import.meta.url), 'utf8'), /small queries go on/)
  t.is(await wienerIndexAsync(cycle(100)), 100 ** 3 / 8)
  t.is((await distancesFromAsync(graph, 0)).get(500_000), 500_000)
  t.is(await library.diameterAsync(large), 999_999)
  controller.abort(reason)
  await Promise.all(jobs.map((job) => t.throwsAsync(job, { is: reason })))
})

test('an abort stops the work itself, of all the calls that share the signal', async (t) => {
  const reasons = await inChild(async ({ library, graphs, support }) => {
    const [controller, graph] = [new AbortController(), graphs.cycle(3_000_000)]
    const options = { signal: controller.signal }
    const { result } = await support.underWay(support.endless, options)
    const names = ['wienerIndex', 'closeness', 'harmonicCentrality', 'szegedIndex', 'eccentricity', 'center']
    const others = [...names, ...names].map((name) => library[`${name}Async`](graph, options))
    controller.abort('enough')
    return (await Promise.allSettled([result, ...others])).map(({ reason }) => reason)
  })
  t.deepEqual(reasons, Array(13).fill('enough'))
})

test('calls leave no listener on their signal, and it still stops a later call', async (t) => {
  const [controller, reason] = [new AbortController(), new Error('enough')]
  const { signal } = controller
  await Promise.all(range(50).map(() => wienerIndexAsync(cycle(10), { signal })))
  t.deepEqual(getEventListeners(signal, 'abort'), [])
  const { result } = await underWay(endless, { signal })
  controller.abort(reason)
  await t.throwsAsync(result, { is: reason })
})

test('an onProgress that throws, or rejects, stops the work with that error', async (t) => {
  const outcomes = await inChild(async ({ library, graphs, support }) => {
    let calls = 0
    const onProgress = () => {
      throw new Error(`call ${++calls}`)
    }
    const messageOf = (job) => job.catch((error) => error.message)
    return [
      await messageOf(support.endless({ onProgress })),
      await messageOf(support.endless({ onProgress: async () => onProgress() })),
      await messageOf(library.diameterAsync(graphs.cycle(5), { onProgress })),
    ]
  })
  t.deepEqual(outcomes, ['call 1', 'call 2', 'call 3'])
})

test('progress never falls, and counts the sources', async (t) => {
  const reports = []
  await library.distancesDistributionAsync(cycle(12_000), { onProgress: (each) => reports.push(each) })
  t.true(reports.every(({ done, total }, i) => done <= total && done >= (reports[i - 1]?.done ?? 0)))
  t.deepEqual(reports.at(-1), { done: 12_000, total: 12_000 })
})

test('distanceBlocks gives every row once, and computes none ahead of its reader', async (t) => {
  const [rows, reports] = [[], []]
  for await (const block of distanceBlocks(cycle(100), {
    rows: 30,
    onProgress: ({ done }) => reports.push(done),
  })) {
    await sleep(5)
    rows.push(...block.data)
    t.is(reports.at(-1), rows.length / 100)
  }
  t.deepEqual(reports, [30, 60, 90, 100])
  t.deepEqual(
    rows,
    range(100).flatMap((u) => range(100).map((v) => around(100, u, v))),
  )
})

test('distanceBlocks stops at an abort, and at a disposed graph', async (t) => {
  const [controller, reason, graph] = [new AbortController(), new Error('enough'), cycle(100)]
  const [aborted, disposed] = [controller.signal, undefined].map((signal) =>
    distanceBlocks(graph, { rows: 1, signal }),
  )
  await Promise.all([aborted.next(), disposed.next()])
  controller.abort(reason)
  await t.throwsAsync(aborted.next(), { is: reason })
  graph.dispose()
  await t.throwsAsync(disposed.next(), refusal('ERR_DISPOSED'))
})
