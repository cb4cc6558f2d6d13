// Counts and sums of the distances of all pairs. None needs a matrix.

import { tabulate } from '../boundary/heap.js'
import { native, type Call } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { invalid } from '../errors.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import {
  asInteger,
  isWeighted,
  type BigintOption,
  type SourcesOption,
  type WeightedOption,
} from './options.js'
import { SAMPLE_OPTIONS, sampleOf, type SampleOptions } from './sample.js'

/** The ordered pairs of distinct vertices at one distance. */
export interface DistanceCount {
  distance: number
  /** Their exact number. */
  pairs: number
  /** Their share of all the pairs counted. */
  fraction: number
}

/** `counts` holds the pairs at distance 1, 2 and so on, none of them 0, and last those that are unreachable. */
export function distributionOf(counts: ArrayLike<number>): DistanceCount[] {
  const finite = counts.length - 1
  let total = 0
  for (let i = 0; i <= finite; i++) total += counts[i]
  const entry = (i: number): DistanceCount => ({
    distance: i < finite ? i + 1 : Infinity,
    pairs: counts[i],
    fraction: counts[i] / total,
  })
  return tabulate('the distribution', counts[finite] > 0 ? finite + 1 : finite, entry, 100)
}

const distancesDistributionTask = task(
  'distancesDistribution',
  ['sources'],
  <V>(call: Call, options: SourcesOption<NoInfer<V>>, graph: Graph<V>) => {
    const { handle, labels } = stateOf(graph)
    return then(
      native.distancesDistribution(call, handle, Axis.of(labels, 'sources', options.sources).indices),
      distributionOf,
    )
  },
)

/**
 * How many ordered pairs lie at each hop distance, ascending, with `Infinity` last. A source that
 * repeats counts once, and the `pairs` of disjoint `sources` add up.
 */
export const distancesDistribution = blocking(distancesDistributionTask)
/** {@link distancesDistribution} off the event loop. */
export const distancesDistributionAsync = background(distancesDistributionTask)

const averageDistanceTask = task(
  'averageDistance',
  ['weighted', ...SAMPLE_OPTIONS],
  <V>(call: Call, options: WeightedOption & SampleOptions, graph: Graph<V>) => {
    const { handle, order } = stateOf(graph)
    return native.averageDistance(call, handle, isWeighted(options), sampleOf(options, order))
  },
)

/** The mean distance of the ordered pairs of distinct vertices at a finite distance; `NaN` if there is none. */
export const averageDistance = blocking(averageDistanceTask)
/** {@link averageDistance} off the event loop. */
export const averageDistanceAsync = background(averageDistanceTask)

const wienerIndexTask = task(
  'wienerIndex',
  ['bigint', 'weighted'],
  <V, Big extends boolean = false>(
    call: Call,
    options: WeightedOption & BigintOption<Big>,
    graph: Graph<V>,
  ) => {
    const [weighted, big] = [isWeighted(options), flag('bigint', options.bigint, false)]
    if (weighted && big)
      throw invalid('a sum of weights is not an exact integer; leave out `bigint` or `weighted`')
    return then(native.wienerIndex(call, stateOf(graph).handle, weighted), (sum) =>
      asInteger<Big>('the Wiener index', sum, big),
    )
  },
)

/** The sum of the distances of all unordered pairs, or of all ordered pairs in a digraph; `Infinity` if one is. */
export const wienerIndex = blocking(wienerIndexTask)
/** {@link wienerIndex} off the event loop. */
export const wienerIndexAsync = background(wienerIndexTask)
