import test from 'ava'
import { distanceBlocks, distancesAllPairs, distancesAllPairsAsync, GraphBuilder } from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { cycle } from '../support/graphs.mjs'
import { inChild } from './support.mjs'

for (const manner of ['a loop that never yields', 'a loop that awaits']) {
  test(`10,000 graphs that ${manner} builds and drops do not pile up`, async (t) => {
    const { peak, total } = await inChild(
      async ({ library, data: yields }) => {
        const input = { sources: [0], targets: [1], order: 40_000, directed: true }
        let [peak, total] = [0, 0]
        for (let i = 0; i < 10_000; i++) {
          total += (yields ? await library.Graph.fromArraysAsync(input) : library.Graph.fromArrays(input))
            .byteLength
          if (i % 50 === 0) peak = Math.max(peak, process.memoryUsage.rss())
        }
        return { peak, total }
      },
      { data: manner.endsWith('awaits') },
    )
    t.true(peak < total / 4, `${peak} bytes at the peak, of ${total} built`)
  })
}

test('a call that is aborted while it waits lets go of its result at once', async (t) => {
  const held = await inChild(async ({ library, graphs }) => {
    const [graph, ahead, behind] = [graphs.cycle(3_000_000), new AbortController(), new AbortController()]
    const start = ({ signal }) => library.closenessAsync(graph, { signal, threads: 1 }).catch(() => {})
    const running = graphs
      .range(Math.max(2, require('node:os').availableParallelism()))
      .map(() => start(ahead))
    const before = process.memoryUsage().arrayBuffers
    const waiting = graphs.range(10).map(() => start(behind))
    const extra = () => process.memoryUsage().arrayBuffers - before
    const full = extra()
    behind.abort()
    await Promise.all(waiting)
    for (let round = 0; round < 200 && extra() > full / 2; round++) {
      await require('node:timers/promises').setTimeout(10)
      globalThis.gc()
    }
    const share = extra() / full
    ahead.abort()
    await Promise.all(running)
    return share
  })
  t.true(held <= 0.5, `${held} of the memory is still held`)
})

test('a matrix past all memory is refused with its size, and comes in blocks instead', async (t) => {
  const graph = cycle(1_000_000)
  const expected = refusal('ERR_TOO_LARGE', /4000000000000 bytes/)
  t.throws(() => distancesAllPairs(graph), expected)
  await t.throwsAsync(distancesAllPairsAsync(graph), expected)
  const { value: block } = await distanceBlocks(graph, { rows: 2 }).next()
  t.is(block.data.byteLength, 8_000_000)
  t.is(block.get(1, 500_001), 500_000)
})

test('builders that are dropped do not pile up, even in a loop that never yields', async (t) => {
  const { peak, total } = await inChild(({ library }) => {
    const chunk = new Uint32Array(1_000_000)
    let peak = 0
    for (let i = 0; i < 200; i++) {
      new library.GraphBuilder({ directed: true }).addEdges(chunk, chunk)
      peak = Math.max(peak, process.memoryUsage.rss())
    }
    return { peak, total: 200 * 2 * chunk.byteLength }
  })
  t.true(peak < total / 3, `${peak} bytes at the peak, of ${total} added`)
})

test('a builder can be disposed, which leaves a graph that it has built', (t) => {
  const [unused, used] = [0, 1].map(() => new GraphBuilder({ directed: true }).addEdges([0], [1]))
  const graph = used.build()
  for (const builder of [unused, unused, used]) builder[Symbol.dispose]()
  t.throws(() => unused.addEdges([1], [2]), refusal('ERR_DISPOSED', /builder/))
  t.throws(() => unused.build(), refusal('ERR_DISPOSED', /builder/))
  t.true(graph.hasEdge(0, 1))
})
