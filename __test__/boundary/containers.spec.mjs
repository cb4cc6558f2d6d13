// The memory check under the limits of a container, and of `ulimit -v`.

import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import test from 'ava'
import { inChild } from './support.mjs'

const MB = 2 ** 20
const onLinux = process.platform === 'linux' ? test : test.skip
const canMount = spawnSync('unshare', ['--map-root-user', '--mount', 'true']).status === 0
const withMounts = canMount ? test : test.skip

/** How each of some requests for about `data` bytes ends, and then a small one. */
async function oversized({ library, graphs, data: bytes }) {
  const { Graph } = library
  const graph = graphs.path(Math.floor(Math.sqrt(bytes / 2)))
  const input = { sources: [0], targets: [1], order: bytes / 4, directed: true }
  const codes = []
  for (const request of [
    () => library.distancesAllPairs(graph),
    () => library.distancesAllPairsAsync(graph),
    () => library.shortestPathAllPairsAsync(graph),
    () => library.floydWarshall(graph),
    () => library.szegedIndex(graphs.cycle(graph.order), { algorithm: 'high' }),
    () => library.antipodalGraphAsync(graphs.build(graph.order, [])),
    () => Graph.fromArrays(input),
    () => Graph.fromArraysAsync(input),
  ]) {
    codes.push(
      await Promise.resolve()
        .then(request)
        .then(
          () => 'granted',
          (error) => error.code,
        ),
    )
  }
  return [...codes, await library.wienerIndexAsync(graphs.cycle(100))]
}
const REFUSED = [...Array(8).fill('ERR_TOO_LARGE'), 100 ** 3 / 8]

/** Leaves the command about `room` bytes of address space, beyond what Node takes to start. */
async function limitedTo(room, launcher) {
  const status = await inChild(() => require('node:fs').readFileSync('/proc/self/status', 'utf8'), {
    launcher,
  })
  const kilobytes = Number(/VmPeak:\s*(\d+)/.exec(status)[1]) + room / 1024
  return ['sh', '-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh']
}

onLinux('under ulimit -v, an oversized request is ERR_TOO_LARGE', async (t) => {
  t.deepEqual(await inChild(oversized, { data: 4000 * MB, launcher: await limitedTo(1000 * MB) }), REFUSED)
})

onLinux('under ulimit -v, modest requests that add up end in ERR_TOO_LARGE', async (t) => {
  const hoard = async ({ library, graphs }) => {
    const [graph, kept] = [graphs.path(1000), []]
    const requests = [
      () => library.Graph.fromArrays({ sources: [0], targets: [1], order: 500_000, directed: true }),
      () => library.distancesAllPairsAsync(graph),
    ]
    try {
      for (;;) kept.push(await requests[kept.length % 2]())
    } catch (error) {
      return [error.code, kept[1].get(0, 999)]
    }
  }
  t.deepEqual(await inChild(hoard, { launcher: await limitedTo(300 * MB) }), ['ERR_TOO_LARGE', 999])
})

/** Shows the command the files of a control group, in a mount namespace of its own. */
function inContainer(t, files, group, mount) {
  const folder = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  mkdirSync(join(folder, 'group/child'), { recursive: true })
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, 'group', name), `${text}\n`)
  writeFileSync(join(folder, 'cgroup'), `${group}\n`)
  writeFileSync(join(folder, 'mountinfo'), `1 1 0:1 / ${folder}/group rw - ${mount}\n`)
  const script = 'for f in cgroup mountinfo; do mount --bind "$0/$f" /proc/$$/$f || exit; done; exec "$@"'
  return ['unshare', '--map-root-user', '--mount', 'sh', '-c', script, folder]
}

// Each group is full, but mostly of file cache, which does not count.
const LIMIT = 500 * MB
const GROUPS = {
  v1: [
    {
      'memory.limit_in_bytes': LIMIT,
      'memory.usage_in_bytes': LIMIT,
      'memory.stat': `total_rss ${200 * MB}`,
    },
    '4:memory:/',
    'cgroup cgroup rw,memory',
  ],
  v2: [
    { 'memory.max': LIMIT, 'memory.current': LIMIT, 'memory.stat': `anon ${200 * MB}` },
    '0::/',
    'cgroup2 cgroup2 rw',
  ],
}

for (const [version, group] of Object.entries(GROUPS)) {
  withMounts(`the memory check honours the limit that cgroup ${version} states`, async (t) => {
    const launcher = inContainer(t, ...group)
    t.deepEqual(await inChild(oversized, { data: 400 * MB, launcher }), REFUSED)
    const fitting = ({ library, graphs }) => library.distancesAllPairs(graphs.path(6000)).get(0, 5999)
    t.is(await inChild(fitting, { launcher }), 5999)
  })
}

/** Whether a matrix of about `data` bytes is granted. */
function isGranted({ library, graphs, data: bytes }) {
  try {
    return library.distancesAllPairs(graphs.path(Math.floor(Math.sqrt(bytes / 2)))).data.length > 0
  } catch (error) {
    return error.code
  }
}

/** Each leaves 150 MiB of a limit of 500. */
const CROWDED = {
  'tmpfs in v1': [
    { 'memory.limit_in_bytes': LIMIT, 'memory.stat': `total_cache ${350 * MB}\ntotal_shmem ${350 * MB}` },
    ...GROUPS.v1.slice(1),
  ],
  'tmpfs in v2': [
    { 'memory.max': LIMIT, 'memory.stat': `file ${350 * MB}\nshmem ${350 * MB}` },
    ...GROUPS.v2.slice(1),
  ],
  "a parent's other children": [
    {
      'memory.max': LIMIT,
      'memory.stat': `anon ${350 * MB}`,
      'child/memory.max': 'max',
      'child/memory.stat': 'anon 0',
    },
    '0::/child',
    GROUPS.v2[2],
  ],
}

for (const [crowd, group] of Object.entries(CROWDED)) {
  withMounts(`the memory check counts ${crowd}`, async (t) => {
    const launcher = inContainer(t, ...group)
    t.is(await inChild(isGranted, { data: 200 * MB, launcher }), 'ERR_TOO_LARGE')
    t.is(await inChild(isGranted, { data: 60 * MB, launcher }), true)
  })
}

withMounts('memory that is granted and not yet touched counts against the next request', async (t) => {
  const twice = async ({ library, graphs }) => {
    const [order, size, weighted] = [4000, 2e6, true]
    const column = (type, value) => type.from({ length: size }, (_, i) => value(i))
    const dense = library.Graph.fromArrays({
      sources: column(Uint32Array, (i) => i % order),
      targets: column(Uint32Array, (i) => Math.floor(i * Math.PI) % order),
      weights: column(Float64Array, (i) => 1 + (i % 7) / 10),
      order,
      directed: false,
    })
    const outcome = (promise) => promise.then(() => 'granted').catch((error) => error.code)
    const ask = () => outcome(library.distancesAllPairsAsync(graphs.cycle(11_000)))
    // This takes many seconds to fill its matrix.
    const stop = new AbortController()
    const slow = outcome(library.distancesAllPairsAsync(dense, { weighted, threads: 1, signal: stop.signal }))
    const beside = await ask()
    stop.abort({ code: 'aborted' })
    return [await slow, beside, await ask()]
  }
  t.deepEqual(await inChild(twice, { launcher: inContainer(t, ...GROUPS.v2) }), [
    'aborted',
    'ERR_TOO_LARGE',
    'granted',
  ])
})

onLinux('results and graphs that were dropped are collected before a request is refused', async (t) => {
  const repeat = async ({ library, graphs }) => {
    const [graph, input] = [graphs.cycle(12_000), { sources: [0], targets: [1], order: 72e6, directed: true }]
    const requests = [
      () => library.distancesAllPairs(graph, { threads: 1 }).data.byteLength,
      () => library.Graph.fromArrays({ ...input, threads: 1 }).byteLength,
      async () => (await library.distancesAllPairsAsync(graph, { threads: 1 })).data.byteLength,
      async () => (await library.Graph.fromArraysAsync({ ...input, threads: 1 })).byteLength,
    ]
    let total = 0
    for (const at of [0, 0, 1, 1, 0, 2, 2, 3, 3, 2]) total += await requests[at]()
    return total
  }
  // The room is for one of them at a time. Left alone, glibc would take 64 MB of it for each thread that allocates.
  const oneHeap = ['env', 'MALLOC_ARENA_MAX=1']
  const launcher = [...oneHeap, ...(await limitedTo(500 * MB, oneHeap))]
  t.true((await inChild(repeat, { launcher })) >= 10 * 288e6)
})
