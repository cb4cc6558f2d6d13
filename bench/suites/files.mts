// Reading an edge list, and loading its snapshot.

import { closeSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readGraph, writeGraph, type Graph } from 'short-digraph'
import { seeded } from '../harness/graphs.mjs'
import { peakMemory, time } from '../harness/measure.mjs'
import { PEER_SOURCES, pythonWithPeers, runPeer, SCRATCH } from '../harness/peers.mjs'
import { compare, duration, isSelected, megabytes, result, times, type Peer } from '../harness/report.mjs'

const SIZE = 10_000_000
const DEGREE = 10

const files = new Map<number, string>()

/**
 * A file of `size` edges in no order. It has every id from 0 and no loop or repeat, since the peers
 * differ on those: round `r` joins each vertex to one in the `r`th band of the vertices after it.
 */
function edgeList(size: number): string {
  if (files.has(size)) return files.get(size)!
  const [path, order, below] = [join(SCRATCH, `edges-${size}.txt`), size / DEGREE, seeded(size)]
  const band = Math.floor((order / 2 - 1) / DEGREE)
  const places = new Uint32Array(size).map((_, i) => i)
  const file = openSync(path, 'w')
  let text = ''
  for (let i = 0; i < size; i++) {
    const other = i + below(size - i)
    const [u, round] = [places[other] % order, Math.floor(places[other] / order)]
    places[other] = places[i]
    text += `${u} ${(u + 1 + round * band + below(band)) % order}\n`
    if (text.length < 2 ** 16 && i < size - 1) continue
    writeFileSync(file, text)
    text = ''
  }
  closeSync(file)
  files.set(size, path)
  return path
}

function digest(graph: Graph<number>): number[] {
  const { offsets } = graph.forwardStar()
  return [graph.order, offsets.reduce((sum, end, i) => sum + (end - (offsets[i - 1] ?? 0)) ** 2, 0)]
}

function peer(name: string, library: string, path: string, kind: string): Peer {
  return {
    name,
    async run(limit) {
      const python = pythonWithPeers()
      return python === undefined
        ? undefined
        : runPeer(python, [join(PEER_SOURCES, 'files.py'), library, path, kind], limit)
    },
  }
}

/** Each graph is freed before the next is read, as a peer's is. */
let last: Graph<number> | undefined
const free = (): undefined => void last?.dispose()
const load = (path: string, options?: object): Graph<number> => (last = readGraph<number>(path, options))

async function readRows(kind: 'directed' | 'undirected'): Promise<void> {
  const title = `readGraph, 10 million edges, ${kind}`
  if (!isSelected(title)) return
  const [path, snapshot] = [edgeList(SIZE), join(SCRATCH, 'edges.sdg')]
  const seconds = await compare({
    title,
    prepare: free,
    ours: (options) => load(path, { ...options, directed: kind === 'directed' }),
    answer: digest,
    peers: [
      peer('pandas with SciPy', 'pandas', path, kind),
      peer('NetworKit', 'networkit', path, kind),
      peer('igraph', 'igraph', path, kind),
    ],
    targets: { fastest: 3 },
  })
  const expected = digest(last!)
  writeGraph(last!, snapshot)
  const loaded = await time(() => load(snapshot), digest, free)
  if (String(loaded.answer) !== String(expected)) throw new Error('the snapshot holds another graph')
  const ratio = seconds! / loaded.seconds
  const text = `${duration(loaded.seconds)}, ${times(ratio)} as fast as its text`
  result('loading', `A snapshot of 10 million edges, ${kind}`, text, ['5×', ratio >= 5])
  rmSync(snapshot)
}

async function growthRows(): Promise<void> {
  if (!isSelected('growth with the file')) return
  console.log('\ngrowth with the file')
  for (const size of [SIZE / 4, SIZE, 4 * SIZE]) {
    const path = edgeList(size)
    const { seconds } = await time(() => load(path, { directed: true }), digest, free)
    free()
    const peak = await peakMemory(() => load(path, { directed: true }))
    const each = `${((1e9 * seconds) / size).toFixed(1)} ns and ${(peak / size).toFixed(1)} bytes per edge`
    result(
      'loading',
      `An edge list of ${megabytes(statSync(path).size)}`,
      `${duration(seconds)}; ${each} at the peak`,
    )
  }
}

export default async function fileRows(): Promise<void> {
  await readRows('directed')
  await readRows('undirected')
  await growthRows()
  free()
}
