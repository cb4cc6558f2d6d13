// The antipodal graph, the Szeged index and distance-regularity, all by hops.

import { native, type Call } from '../boundary/native.js'
import { choice, flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { graphOf, type Graph } from '../structure/graph.js'
import { GraphState, stateOf } from '../structure/state.js'
import { asInteger, type BigintOption } from './options.js'

/** The options of {@link szegedIndex}. */
export interface SzegedOptions<Big extends boolean> extends BigintOption<Big> {
  /** `'low'`, which is also the default `'auto'`, takes O(n + m) memory; `'high'` compares rows of the distance matrix. */
  algorithm?: 'auto' | 'low' | 'high'
  /**
   * The arcs of a digraph that count. The default, as in SageMath, is those that lead to a higher
   * index, so the value depends on the numbering; `'all'` does not.
   */
  arcs?: 'ascending' | 'all'
}

/** `b` is b₀ to b_(d−1), and `c` is c₁ to c_d, where d is the diameter of each component. */
export interface IntersectionArray {
  b: number[]
  c: number[]
}

const antipodalGraphTask = task('antipodalGraph', [], <V>(call: Call, _: object, graph: Graph<V>) => {
  const { handle, labels } = stateOf(graph)
  return then(native.antipodalGraph(call, handle), (built) => graphOf(new GraphState(built, labels, false)))
})

/** The graph that joins the vertices whose distance is the diameter, infinite or not. Needs an undirected graph with a vertex. */
export const antipodalGraph = blocking(antipodalGraphTask)
/** {@link antipodalGraph} off the event loop. */
export const antipodalGraphAsync = background(antipodalGraphTask)

const szegedIndexTask = task(
  'szegedIndex',
  ['algorithm', 'arcs', 'bigint'],
  <V, Big extends boolean = false>(call: Call, options: SzegedOptions<Big>, graph: Graph<V>) => {
    const high = choice('algorithm', options.algorithm, ['auto', 'low', 'high']) === 'high'
    const all = choice('arcs', options.arcs, ['ascending', 'all']) === 'all'
    const big = flag('bigint', options.bigint, false)
    return then(native.szegedIndex(call, stateOf(graph).handle, high, all), (sum) =>
      asInteger<Big>('the Szeged index', sum, big),
    )
  },
)

/** The sum over edges uv of nᵤ·nᵥ, where nᵤ counts the vertices nearer to u than to v. Needs a (strongly) connected graph. */
export const szegedIndex = blocking(szegedIndexTask)
/** {@link szegedIndex} off the event loop. */
export const szegedIndexAsync = background(szegedIndexTask)

const intersectionArrayTask = task('intersectionArray', [], <V>(call: Call, _: object, graph: Graph<V>) =>
  then(native.intersectionArray(call, stateOf(graph).handle), (found): IntersectionArray | null =>
    found ? { b: Array.from(found[0]), c: Array.from(found[1]) } : null,
  ),
)

/** The intersection array of a simple undirected graph, or `null` if it is not distance-regular. Components that share one qualify. */
export const intersectionArray = blocking(intersectionArrayTask)
/** {@link intersectionArray} off the event loop. */
export const intersectionArrayAsync = background(intersectionArrayTask)

const isDistanceRegularTask = task('isDistanceRegular', [], <V>(call: Call, _: object, graph: Graph<V>) =>
  then(native.intersectionArray(call, stateOf(graph).handle), Boolean),
)

/** Whether a simple undirected graph has an {@link intersectionArray}. */
export const isDistanceRegular = blocking(isDistanceRegularTask)
/** {@link isDistanceRegular} off the event loop. */
export const isDistanceRegularAsync = background(isDistanceRegularTask)
