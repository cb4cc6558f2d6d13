import { basename } from 'node:path'
import { checkOptions, choice, flag, whole } from '../boundary/options.js'
import { supervise, type Supervision, type Watched } from '../boundary/supervise.js'
import { betweennessAsync, pairsAmong } from '../centrality/betweenness.js'
import { stronglyConnectedComponentsAsync } from '../connectivity/components.js'
import { eccentricityAsync } from '../distances/extremes.js'
import { isWeighted, type BigintOption, type Integer, type WeightedOption } from '../distances/options.js'
import { wienerIndexAsync, type DistanceCount } from '../distances/sums.js'
import { GraphError, invalid } from '../errors.js'
import { pathOf } from '../files/options.js'
import { snapshotChecksum } from '../files/snapshot.js'
import type { Graph } from '../structure/graph.js'
import type { VertexValues } from '../views/vertex-values.js'
import { dijkstraAsync } from '../weighted/dijkstra.js'
import { QUEUE_OPTIONS, type QueueOptions } from './connection.js'
import { Jobs } from './jobs.js'
import { Counts, Shares, Sums, Values } from './merge.js'
import { Redis } from './redis.js'
import { decode, loadSnapshot, type Measure, type Shard, type Snapshot } from './shard.js'

/** What {@link distribute} computes, by the name of the function that gives the same in one process. */
export interface Statistics<Big extends boolean = false> {
  distancesDistribution: DistanceCount[]
  wienerIndex: Integer<Big>
  averageDistance: number
  eccentricity: VertexValues
  closeness: VertexValues
  harmonicCentrality: VertexValues
  betweenness: VertexValues
}

/** The options of {@link distribute}. `onProgress` counts sources, and `bigint` is for `'wienerIndex'`. */
export interface DistributeOptions<Big extends boolean = false>
  extends QueueOptions, Supervision, WeightedOption, BigintOption<Big> {
  /** The sources in every shard. By default they start at 65,536, and fall to 8,192 towards the end. */
  shardSize?: number
  /** For `'betweenness'`: divide by the number of pairs. */
  normalized?: boolean
}

type Statistic = keyof Statistics

const STATISTICS: Statistic[] = [
  'distancesDistribution',
  'wienerIndex',
  'averageDistance',
  'eccentricity',
  'closeness',
  'harmonicCentrality',
  'betweenness',
]
const OPTIONS = [...QUEUE_OPTIONS, 'weighted', 'shardSize', 'signal', 'onProgress']
const OWN_OPTIONS: Partial<Record<Statistic, string[]>> = {
  wienerIndex: ['bigint'],
  betweenness: ['normalized'],
}

/** One full batch of 512 searches for each of 16 threads. */
const SHARD_UNIT = 8192
const MOST_UNITS = 8
/** Redis keeps every finished shard until the call ends. */
const MOST_SHARDS = 65_536

/**
 * Cuts the sources into runs. Each shard has set-up work in proportion to the graph, so large ones waste least; small
 * ones at the end let the workers finish together.
 */
function cut(order: number, shardSize: number | undefined): { start: number; end: number }[] {
  if (shardSize !== undefined && order / shardSize > MOST_SHARDS) {
    const least = Math.ceil(order / MOST_SHARDS)
    throw invalid(
      `shardSize is ${shardSize}, which makes too many shards; for this graph it must be at least ${least}`,
    )
  }
  const runs: { start: number; end: number }[] = []
  for (let start = 0; start < order; start = runs.at(-1)!.end) {
    const size = shardSize ?? SHARD_UNIT * Math.min(Math.ceil((order - start) / (4 * SHARD_UNIT)), MOST_UNITS)
    runs.push({ start, end: Math.min(start + size, order) })
  }
  return runs
}

/** Every shard of betweenness leaves a number per vertex in Redis. These many take 4 GB, and 400 MB in one shard. */
const MOST_SHARES = 400e6
const MOST_SHARES_PER_SHARD = 40e6

function requireRoomForShares(order: number, shardSize: number | undefined): void {
  if (order <= MOST_SHARES_PER_SHARD && cut(order, shardSize).length * order <= MOST_SHARES) return
  const advice =
    order > MOST_SHARES_PER_SHARD
      ? 'estimate it in one process, with `sample`'
      : `pass a shardSize of at least ${Math.ceil(order / Math.floor(MOST_SHARES / order))}`
  throw new GraphError(
    'ERR_TOO_LARGE',
    `each shard of betweenness leaves ${order} numbers in Redis, too many in all; ${advice}`,
  )
}

/** Whether each vertex reaches every other. By weights, no path takes a closed edge. */
async function isConnected(graph: Graph<unknown>, weighted: boolean, signal: AbortSignal): Promise<boolean> {
  if ((await stronglyConnectedComponentsAsync(graph, { signal })).count !== 1) return false
  if (!weighted) return true
  for (const reverse of graph.directed ? [false, true] : [false]) {
    const { distances } = await dijkstraAsync(graph, graph.vertexAt(0), { reverse, signal })
    if (distances.data.includes(Infinity)) return false
  }
  return true
}

type Flags = Record<'weighted' | 'bigint' | 'normalized', boolean>

/** One call of {@link distribute}. */
class Submission implements Watched {
  private readonly stopper = new AbortController()
  private done = 0
  private total = 0

  constructor(
    private readonly redis: Redis,
    private readonly path: string,
    private readonly shardSize: number | undefined,
  ) {}

  cancel(): void {
    this.stopper.abort()
  }

  progress(): [number, number] {
    return [this.done, this.total]
  }

  async compute(statistic: Statistic, { weighted, bigint, normalized }: Flags): Promise<unknown> {
    const { signal } = this.stopper
    const snapshot = await loadSnapshot(this.path, await snapshotChecksum(this.path), { signal })
    const { graph } = snapshot
    this.total = graph.order
    try {
      // With no vertex to search from, this only refuses the weights that every worker would.
      if (weighted) await eccentricityAsync(graph, { vertices: [], weighted, signal })
      if (statistic === 'betweenness') {
        requireRoomForShares(graph.order, this.shardSize)
        if (weighted) await betweennessAsync(graph, { sources: [], weighted, signal })
        const shares = await this.gather(
          snapshot,
          weighted ? 'weighted-betweenness' : statistic,
          new Shares(snapshot),
        )
        return shares.view(normalized ? pairsAmong(graph.order - 1, graph.directed) : 1)
      }
      if (statistic === 'eccentricity' || statistic === 'closeness' || statistic === 'harmonicCentrality') {
        const measure = weighted ? (`weighted-${statistic}` as const) : statistic
        return (await this.gather(snapshot, measure, new Values(snapshot))).view()
      }
      // The index of a graph in pieces is infinite, which one process tells at once.
      if (statistic === 'wienerIndex' && !(await isConnected(graph, weighted, signal))) {
        return await wienerIndexAsync(graph, { weighted, bigint, signal })
      }
      if (weighted && statistic !== 'distancesDistribution') {
        return (await this.gather(snapshot, 'weighted-sums', new Sums(snapshot)))[statistic]()
      }
      if (statistic === 'distancesDistribution' && graph.order ** 2 > 2 ** 53) {
        const advice = "'averageDistance' and 'wienerIndex' have no such limit"
        throw new GraphError(
          'ERR_TOO_LARGE',
          `there are more than 2^53 pairs, too many to count exactly; ${advice}`,
        )
      }
      return (await this.gather(snapshot, 'distribution', new Counts(snapshot)))[statistic](bigint)
    } finally {
      graph.dispose()
    }
  }

  private async gather<M extends Counts | Shares | Sums | Values>(
    snapshot: Snapshot,
    measure: Measure,
    merged: M,
  ): Promise<M> {
    const { checksum, ordering, graph } = snapshot
    if (graph.order === 0) return merged
    const common = { file: basename(this.path), checksum, ordering, measure }
    const shards = cut(graph.order, this.shardSize).map((run) => ({ ...common, ...run }))
    const take = (shard: Shard, result: string): void => {
      merged.add(shard, decode(result))
      this.done += shard.end - shard.start
    }
    await new Jobs(this.redis, shards, this.stopper.signal).run(take)
    return merged
  }
}

/**
 * Computes a statistic of the distances of all pairs on the workers of a queue (see {@link startWorker}).
 * The result is that of the function of the same name: exactly by hops and by whole weights, and within a
 * relative 1e-12 by other weights, for harmonic centrality by any, and for betweenness.
 *
 * The workers must have the file `snapshot` under the same name in their `snapshotDir`. The call waits
 * for as long as there are none. After a crash, an abort or a failure, the same call picks up the
 * shards that were finished.
 *
 * @example
 * writeGraph(graph, '/mnt/graphs/roads.sdg')
 * await distribute('averageDistance', '/mnt/graphs/roads.sdg', { connection: process.env.REDIS_URL })
 */
export async function distribute<S extends keyof Statistics, Big extends boolean = false>(
  statistic: S,
  snapshot: string | URL,
  options: DistributeOptions<Big>,
): Promise<Statistics<Big>[S]> {
  choice('the statistic', statistic ?? null, STATISTICS)
  const given = checkOptions('distribute', options, [...OPTIONS, ...(OWN_OPTIONS[statistic] ?? [])])
  const path = pathOf(snapshot, 'the path of a snapshot')!
  const [shardSize, bigint] = [whole('shardSize', given.shardSize, 1), flag('bigint', given.bigint, false)]
  const [weighted, normalized] = [isWeighted(given), flag('normalized', given.normalized, false)]
  if (weighted && statistic === 'distancesDistribution') {
    throw invalid("'distancesDistribution' counts edges, and cannot go by weights; leave out `weighted`")
  }
  if (weighted && bigint) {
    throw invalid('a sum of weights is not an exact integer; leave out `bigint` or `weighted`')
  }
  const submission = new Submission(new Redis(given), path, shardSize)
  let work: Promise<unknown> | undefined
  try {
    return (await supervise(
      submission,
      given,
      () => (work = submission.compute(statistic, { weighted, bigint, normalized })),
    )) as Statistics<Big>[S]
  } finally {
    // A caller that exits on the rejection must find its shards withdrawn.
    await work?.catch(() => {})
  }
}
