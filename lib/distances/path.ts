// Searches from one vertex, and between given pairs.

import { tabulate } from '../boundary/heap.js'
import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { avoided, distanceLimit, type AvoidOption } from '../routes/options.js'
import type { Graph } from '../structure/graph.js'
import { stateOf, type GraphState } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'
import { isWeighted, type WeightedOption } from './options.js'

/** A path and its length. */
export interface Route<V> {
  distance: number
  /** Its vertices, both ends included. */
  path: V[]
}

/** A path, and the edges that it takes. */
export interface RouteWithEdges<V> extends Route<V> {
  /** The index of the edge for each step. Of parallel edges, it is the first of the shortest that are not avoided. */
  edges: number[]
}

/** The options of {@link shortestPath}. */
export interface ShortestPathOptions<V, Edges extends boolean = boolean>
  extends WeightedOption, AvoidOption<V> {
  /** The greatest distance to accept. The search stops there, and a longer path counts as none. */
  limit?: number
  /** Also give the index of each edge taken. */
  edges?: Edges
}

const distancesFromTask = task(
  'distancesFrom',
  ['weighted'],
  <V>(call: Call, options: WeightedOption, graph: Graph<V>, source: NoInfer<V>) => {
    const { handle, labels, order } = stateOf(graph)
    const data = allocate(Float64Array, order)
    const filled = native.distancesFrom(call, handle, labels.require(source), isWeighted(options), data)
    return then(filled, () => new VertexValues(new Axis(labels), data))
  },
)

/** The distance from `source` to every vertex. */
export const distancesFrom = blocking(distancesFromTask)
/** {@link distancesFrom} off the event loop. */
export const distancesFromAsync = background(distancesFromTask)

/** Where a blocking call gets its path, unless that is longer. It is read before any other code runs. */
const PATH_ROOM = new Uint32Array(4096)

function plainPath<V>(
  call: Call,
  { handle, labels }: GraphState<V>,
  from: number,
  to: number,
  weighted: boolean,
): Outcome<Route<V> | null> {
  const room = typeof call === 'number' ? PATH_ROOM : undefined
  return then(native.shortestPath(call, handle, from, to, weighted, room), (route) => {
    if (typeof route === 'number') return { distance: route, path: labels.pick(PATH_ROOM, 1, PATH_ROOM[0]) }
    return route ? { distance: route[0], path: labels.pick(route[1]) } : null
  })
}

function restrictedPath<V>(
  call: Call,
  state: GraphState<V>,
  from: number,
  to: number,
  options: ShortestPathOptions<V>,
): Outcome<Route<V> | RouteWithEdges<V> | null> {
  const limit = options.limit === undefined ? Infinity : distanceLimit(options.limit)
  const [withEdges, avoid] = [flag('edges', options.edges, false), avoided(state, options)]
  return then(
    native.restrictedPath(call, state.handle, from, to, isWeighted(options), limit, withEdges, ...avoid),
    (found) => {
      if (!found) return null
      const [distance, vertices, edges] = found
      const path = state.labels.pick(vertices)
      return edges
        ? { distance, path, edges: tabulate('the list of edges', edges.length, (i) => edges[i]) }
        : { distance, path }
    },
  )
}

const shortestPathTask = task(
  'shortestPath',
  ['weighted', 'limit', 'avoid', 'edges'],
  <V, Edges extends boolean = false>(
    call: Call,
    options: ShortestPathOptions<NoInfer<V>, Edges>,
    graph: Graph<V>,
    source: NoInfer<V>,
    target: NoInfer<V>,
  ) => {
    const state = stateOf(graph)
    const [from, to] = [state.labels.require(source), state.labels.require(target)]
    const isPlain = options.limit === undefined && options.avoid === undefined && options.edges === undefined
    const route = isPlain
      ? plainPath(call, state, from, to, isWeighted(options))
      : restrictedPath(call, state, from, to, options)
    return route as Outcome<(Edges extends true ? RouteWithEdges<V> : Route<V>) | null>
  },
)

/**
 * A shortest path from `source` to `target`, or `null`. It searches from both ends, or uses the index of a prepared graph.
 *
 * @example
 * const { edges } = shortestPath(roads, a, b, { weighted: true, edges: true })
 * shortestPath(roads, a, b, { weighted: true, avoid: { edges: [edges[0]] }, limit: 60 })
 */
export const shortestPath = blocking(shortestPathTask)
/** {@link shortestPath} off the event loop. */
export const shortestPathAsync = background(shortestPathTask)

const distancesBetweenTask = task(
  'distancesBetween',
  ['weighted'],
  <V>(
    call: Call,
    options: WeightedOption,
    graph: Graph<V>,
    sources: Iterable<NoInfer<V>>,
    targets: Iterable<NoInfer<V>>,
  ) => {
    const { handle, labels } = stateOf(graph)
    const [from, to] = [labels.requireAll('sources', sources), labels.requireAll('targets', targets)]
    const data = allocate(Float64Array, from.length)
    return then(native.distancesBetween(call, handle, from, to, isWeighted(options), data), () => data)
  },
)

/** The distance from each of `sources` to the target at the same position; `Infinity` where there is no path. */
export const distancesBetween = blocking(distancesBetweenTask)
/** {@link distancesBetween} off the event loop. */
export const distancesBetweenAsync = background(distancesBetweenTask)
