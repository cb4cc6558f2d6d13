// What a submitter and a worker must agree on: the order of the sources, a shard, and its result.

import { Buffer } from 'node:buffer'
import { createHash } from 'node:crypto'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { background, task, then, type AsyncOptions } from '../boundary/task.js'
import { GraphError, show } from '../errors.js'
import { readGraphAsync } from '../files/read.js'
import { snapshotChecksum } from '../files/snapshot.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'

/** The name of a shard's job. It changes with the meaning of a job's data or of its result. */
export const JOB_NAME = 'shard-v1'

/** A worker refuses a measure that it does not know, but would overlook a new field. So the metric is in the name. */
export const MEASURES = [
  'distribution',
  'eccentricity',
  'closeness',
  'harmonicCentrality',
  'weighted-sums',
  'weighted-eccentricity',
  'weighted-closeness',
  'weighted-harmonicCentrality',
  'betweenness',
  'weighted-betweenness',
] as const
export type Measure = (typeof MEASURES)[number]

/** The data of a job: the searches from the sources `start` up to `end` of the clustered order. */
export interface Shard {
  /** The snapshot's name in the shared folder. */
  file: string
  checksum: string
  /** The digest of the clustered order, which another release might make differently. */
  ordering: string
  measure: Measure
  start: number
  end: number
}

/** A job's id. It covers all of the data, so that no call inherits another's job for another file. */
export function idOf({ file, checksum, ordering, measure, start, end }: Shard): string {
  // An id may hold no colon, and a file's name may.
  const name = createHash('sha256').update(file).digest('hex').slice(0, 16)
  return [measure, checksum, ordering, name, start, end].join('-')
}

/** A snapshot in memory. */
export interface Snapshot {
  graph: Graph<unknown>
  checksum: string
  /** All vertex indices, in the clustered order. */
  sources: Uint32Array
  ordering: string
}

const clusteredOrder = background(
  task('clusteredOrder', [], (call: Call, _: object, graph: Graph<unknown>) => {
    const { handle, order } = stateOf(graph)
    const sources = allocate(Uint32Array, order)
    return then(native.clusteredOrder(call, handle, sources), () => sources)
  }),
)

async function digestOf(sources: Uint32Array): Promise<string> {
  const [hash, piece] = [createHash('sha256'), 2 ** 18]
  for (let start = 0; start < sources.length; start += piece) {
    hash.update(sources.subarray(start, start + piece))
    await nextTurn()
  }
  return hash.digest('hex').slice(0, 16)
}

/** Reads the snapshot at `path`, which was found to have `checksum`. */
export async function loadSnapshot(path: string, checksum: string, options: AsyncOptions): Promise<Snapshot> {
  const graph = await readGraphAsync<unknown>(path, { ...options, format: 'snapshot' })
  try {
    if ((await snapshotChecksum(path)) !== checksum) {
      throw new GraphError('ERR_IO', `${show(path)} was replaced while it was being read; try again`)
    }
    const sources = await clusteredOrder(graph, options)
    return { graph, checksum, sources, ordering: await digestOf(sources) }
  } catch (error) {
    graph.dispose()
    throw error
  }
}

/**
 * The counts that `distributionOf` takes, or one value for each of the shard's sources. `'weighted-sums'` gives
 * two for each: the other vertices that it reaches, and the sum of its distances to them. Betweenness
 * gives the shard's share for every vertex of the graph.
 */
export const measureShard = background(
  task('shard', [], (call: Call, _: object, snapshot: Snapshot, shard: Shard): Outcome<Float64Array> => {
    const { handle, order } = stateOf(snapshot.graph)
    const sources = snapshot.sources.subarray(shard.start, shard.end)
    const { measure } = shard
    if (measure === 'distribution') return native.distancesDistribution(call, handle, sources)
    const length = measure.endsWith('betweenness')
      ? order
      : sources.length * (measure === 'weighted-sums' ? 2 : 1)
    const values = allocate(Float64Array, length)
    const weighted = measure.startsWith('weighted-')
    const fill = (): Outcome<void> => {
      switch (measure) {
        case 'weighted-sums':
          return native.weightedSums(call, handle, sources, values)
        case 'eccentricity':
        case 'weighted-eccentricity':
          return native.eccentricity(call, handle, sources, 'standard', weighted, values)
        case 'closeness':
        case 'weighted-closeness':
          return native.centrality(call, handle, false, sources, weighted, values)
        case 'harmonicCentrality':
        case 'weighted-harmonicCentrality':
          return native.centrality(call, handle, true, sources, weighted, values)
        case 'betweenness':
        case 'weighted-betweenness':
          return native.betweenness(call, handle, sources, { ofEdges: false, weighted, divisor: 1 }, values)
      }
    }
    return then(fill(), () => values)
  }),
)

/** Numbers as text, bit for bit. JSON has no `Infinity`. */
export function encode(values: Float64Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64')
}

export function decode(text: string): Float64Array {
  const bytes = Buffer.from(text, 'base64')
  const values = new Float64Array(Math.floor(bytes.length / 8))
  bytes.copy(new Uint8Array(values.buffer))
  return values
}
