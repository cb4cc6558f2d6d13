// Trees of shortest paths by weight.

import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { invalid, show } from '../errors.js'
import type { Labels } from '../labels/labels.js'
import type { Graph } from '../structure/graph.js'
import { stateOf, type GraphState } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { walkBack } from '../views/matrices.js'
import { VertexValues } from '../views/vertex-values.js'

/** The options of {@link dijkstra} and {@link nearestSource}. */
export interface DijkstraOptions {
  /** The greatest distance to explore. Vertices beyond it count as unreachable. */
  limit?: number
  /** Measure the distance from each vertex to the source, not from the source. */
  reverse?: boolean
}

/** Shortest paths between a source and every vertex. */
export interface PathTree<V> {
  distances: VertexValues<V>
  /** The vertex next to `vertex` on the source's side of its path; `null` for a source or an unreachable vertex. */
  predecessor(vertex: V): V | null
  /** The path from the source to `vertex`, or with `reverse` from `vertex` to the source; `null` if there is none. */
  path(vertex: V): V[] | null
}

/** Shortest paths between each vertex and the source nearest to it. */
export interface PathForest<V> extends PathTree<V> {
  /** The source nearest to `vertex`; `null` if it is unreachable. */
  source(vertex: V): V | null
}

const NONE = 0xffffffff
const OPTIONS = ['limit', 'reverse']

function lookUp<V>(labels: Labels<V>, links: Uint32Array, vertex: V): V | null {
  const link = links[labels.require(vertex)]
  return link === NONE ? null : labels.at(link)
}

function grow<V>(
  call: Call,
  options: DijkstraOptions,
  { handle, labels, order }: GraphState<V>,
  sources: Uint32Array,
  origins?: Uint32Array,
): Outcome<PathTree<V>> {
  const { limit = Infinity } = options
  if (typeof limit !== 'number' || !(limit >= 0))
    throw invalid(`limit must be a number from 0 up, not ${show(limit)}`)
  const reverse = flag('reverse', options.reverse, false)
  const [distances, before] = [allocate(Float64Array, order), allocate(Uint32Array, order)]
  return then(
    native.dijkstra(call, handle, sources, reverse, limit, distances, before, origins),
    (): PathTree<V> => ({
      distances: new VertexValues(new Axis(labels), distances),
      predecessor: (vertex) => lookUp(labels, before, vertex),
      path(vertex) {
        const last = labels.require(vertex)
        if (before[last] === NONE && (origins ? origins[last] : sources[0]) !== last) return null
        const path = walkBack(labels, before, last)
        return reverse ? path : path.toReversed()
      },
    }),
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
