// Puts the results of shards together. Counts add up as integers and values have their own places,
// so the order in which shards finish changes nothing.

import { allocate } from '../boundary/native.js'
import { asInteger } from '../distances/options.js'
import { distributionOf, type DistanceCount } from '../distances/sums.js'
import { GraphError } from '../errors.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'
import type { Shard, Snapshot } from './shard.js'

function misfit({ start, end }: Shard): GraphError {
  return new GraphError('ERR_IO', `the result for the sources ${start} to ${end} is damaged; submit again`)
}

/** The ordered pairs at each distance. */
export class Counts {
  /** `finite[k]` are at distance `k + 1`. */
  private readonly finite: bigint[] = []
  private unreachable = 0n

  constructor(private readonly snapshot: Snapshot) {}

  add(shard: Shard, counts: Float64Array): void {
    const pairs = (shard.end - shard.start) * (this.snapshot.graph.order - 1)
    const total = counts.reduce((sum, count) => sum + count, 0)
    if (counts.length === 0 || total !== pairs || !counts.every(Number.isInteger)) throw misfit(shard)
    counts.subarray(0, -1).forEach((count, k) => (this.finite[k] = (this.finite[k] ?? 0n) + BigInt(count)))
    this.unreachable += BigInt(counts.at(-1)!)
  }

  private sum(): bigint {
    return this.finite.reduce((sum, count, k) => sum + count * BigInt(k + 1), 0n)
  }

  distancesDistribution(): DistanceCount[] {
    return distributionOf([...this.finite, this.unreachable].map(Number))
  }

  averageDistance(): number {
    return Number(this.sum()) / Number(this.finite.reduce((sum, count) => sum + count, 0n))
  }

  /** For a (strongly) connected graph. */
  wienerIndex(big: boolean): number | bigint {
    const index = this.sum() / (this.snapshot.graph.directed ? 1n : 2n)
    return asInteger('the Wiener index', index > 2n ** 53n ? index : Number(index), big)
  }
}

/** One value for each vertex. */
export class Values {
  private readonly data: Float64Array

  constructor(private readonly snapshot: Snapshot) {
    this.data = allocate(Float64Array, snapshot.graph.order)
  }

  add(shard: Shard, values: Float64Array): void {
    if (values.length !== shard.end - shard.start) throw misfit(shard)
    values.forEach((value, i) => (this.data[this.snapshot.sources[shard.start + i]] = value))
  }

  view(): VertexValues {
    return new VertexValues(new Axis(stateOf(this.snapshot.graph).labels), this.data)
  }
}
