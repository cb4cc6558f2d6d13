// Searches from one vertex, and between given pairs.

import { allocate, native, type Call } from '../boundary/native.js'
import { background, blocking, task, then } from '../boundary/task.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'
import { isWeighted, type WeightedOption } from './options.js'

/** A shortest path. */
export interface Route<V> {
  distance: number
  /** Its vertices, both ends included. */
  path: V[]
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

const shortestPathTask = task(
  'shortestPath',
  ['weighted'],
  <V>(call: Call, options: WeightedOption, graph: Graph<V>, source: NoInfer<V>, target: NoInfer<V>) => {
    const { handle, labels } = stateOf(graph)
    const [from, to] = [labels.require(source), labels.require(target)]
    const room = typeof call === 'number' ? PATH_ROOM : undefined
    return then(
      native.shortestPath(call, handle, from, to, isWeighted(options), room),
      (route): Route<V> | null => {
        if (typeof route === 'number')
          return { distance: route, path: labels.pick(PATH_ROOM, 1, PATH_ROOM[0]) }
        return route ? { distance: route[0], path: labels.pick(route[1]) } : null
      },
    )
  },
)

/** A shortest path from `source` to `target`, or `null`. It searches from both ends, or climbs the index of a prepared graph. */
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
