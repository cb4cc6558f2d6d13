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

/** The sum of the distances by weights from each vertex. */
export class Sums {
  private readonly sums: Float64Array
  private pairs = 0n

  constructor(private readonly snapshot: Snapshot) {
    this.sums = allocate(Float64Array, snapshot.graph.order)
  }

  add(shard: Shard, found: Float64Array): void {
    const isSound = (value: number, i: number): boolean =>
      value >= 0 && (i % 2 === 1 || Number.isInteger(value))
    if (found.length !== 2 * (shard.end - shard.start) || !found.every(isSound)) throw misfit(shard)
    this.snapshot.sources.subarray(shard.start, shard.end).forEach((source, i) => {
      this.pairs += BigInt(found[2 * i])
      this.sums[source] = found[2 * i + 1]
    })
  }

  /** In the order of the vertices, as one process adds them, so that it rounds alike. */
  private sum(): number {
    const sum = this.sums.reduce((total, part) => total + part, 0)
    if (Number.isFinite(sum)) return sum
    throw new GraphError('ERR_TOO_LARGE', 'the sum of the distances overflows; scale the weights down')
  }

  averageDistance(): number {
    return this.sum() / Number(this.pairs)
  }

  /** For a graph that its open edges (strongly) connect. */
  wienerIndex(): number {
    return this.sum() / (this.snapshot.graph.directed ? 1 : 2)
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

/** For each vertex, the sum of every shard's share. */
export class Shares {
  /** The whole part of each sum, and its next 32 bits twice. Each is a sum of whole numbers, and so is exact. */
  private readonly digits: Float64Array

  constructor(private readonly snapshot: Snapshot) {
    this.digits = allocate(Float64Array, 3 * snapshot.graph.order)
  }

  add(shard: Shard, shares: Float64Array): void {
    const isSound = (share: number): boolean => share >= 0 && share < Infinity
    if (shares.length !== this.snapshot.graph.order || !shares.every(isSound)) throw misfit(shard)
    shares.forEach((share, v) => {
      for (let at = 3 * v, rest = share; at < 3 * v + 3; at++) {
        this.digits[at] += Math.floor(rest)
        rest = (rest - Math.floor(rest)) * 2 ** 32
      }
    })
  }

  view(divisor: number): VertexValues {
    const { digits, snapshot } = this
    const data = allocate(Float64Array, snapshot.graph.order)
    for (let v = 0; v < data.length; v++) {
      data[v] = (digits[3 * v] + (digits[3 * v + 1] + digits[3 * v + 2] / 2 ** 32) / 2 ** 32) / divisor
    }
    return new VertexValues(new Axis(stateOf(snapshot.graph).labels), data)
  }
}
