// Trees of shortest paths by weight.

import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { distanceLimit } from '../routes/options.js'
import type { Graph } from '../structure/graph.js'
import { stateOf, type GraphState } from '../structure/state.js'
import { lookUp, pathTree, type PathTree } from './tree.js'

/** The options of {@link dijkstra} and {@link nearestSource}. */
export interface DijkstraOptions {
  /** The greatest distance to explore. Vertices beyond it count as unreachable. */
  limit?: number
  /** Measure the distance from each vertex to the source, not from the source. */
  reverse?: boolean
}

/** Shortest paths between each vertex and the source nearest to it. */
export interface PathForest<V> extends PathTree<V> {
  /** The source nearest to `vertex`; `null` if it is unreachable. */
  source(vertex: V): V | null
}

const OPTIONS = ['limit', 'reverse']

function grow<V>(
  call: Call,
  options: DijkstraOptions,
  { handle, labels, order }: GraphState<V>,
  sources: Uint32Array,
  origins?: Uint32Array,
): Outcome<PathTree<V>> {
  const limit = options.limit === undefined ? Infinity : distanceLimit(options.limit)
  const reverse = flag('reverse', options.reverse, false)
  const [distances, before] = [allocate(Float64Array, order), allocate(Uint32Array, order)]
  return then(native.dijkstra(call, handle, sources, reverse, limit, distances, before, origins), () =>
    pathTree(
      labels,
      distances,
      before,
      reverse,
      (index) => (origins ? origins[index] : sources[0]) === index,
    ),
  )
}

const dijkstraTask = task(
  'dijkstra',
  OPTIONS,
  <V>(call: Call, options: DijkstraOptions, graph: Graph<V>, source: NoInfer<V>) => {
    const state = stateOf(graph)
    return grow(call, options, state, Uint32Array.of(state.labels.require(source)))
  },
)

/** Shortest paths by weight from `source` to every vertex. A negative weight is `ERR_NEGATIVE_WEIGHT`. */
export const dijkstra = blocking(dijkstraTask)
/** {@link dijkstra} off the event loop. */
export const dijkstraAsync = background(dijkstraTask)

const nearestSourceTask = task(
  'nearestSource',
  OPTIONS,
  <V>(call: Call, options: DijkstraOptions, graph: Graph<V>, sources: Iterable<NoInfer<V>>) => {
    const state = stateOf(graph)
    const { labels } = state
    const origins = allocate(Uint32Array, state.order)
    const tree = grow(call, options, state, labels.requireAll('sources', sources), origins)
    return then(tree, (found): PathForest<V> => ({
      ...found,
      source: (vertex) => lookUp(labels, origins, vertex),
    }))
  },
)

/** For every vertex, the nearest of `sources` by weight and the path from it, in one search. */
export const nearestSource = blocking(nearestSourceTask)
/** {@link nearestSource} off the event loop. */
export const nearestSourceAsync = background(nearestSourceTask)
