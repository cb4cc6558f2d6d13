// Searches from one vertex.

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

const shortestPathTask = task(
  'shortestPath',
  ['weighted'],
  <V>(call: Call, options: WeightedOption, graph: Graph<V>, source: NoInfer<V>, target: NoInfer<V>) => {
    const { handle, labels } = stateOf(graph)
    const found = native.shortestPath(
      call,
      handle,
      labels.require(source),
      labels.require(target),
      isWeighted(options),
    )
    return then(found, (route): Route<V> | null =>
      route ? { distance: route[0], path: labels.pick(route[1]) } : null,
    )
  },
)

/** A shortest path from `source` to `target`, or `null`. It searches from both ends, and costs only what it explores. */
export const shortestPath = blocking(shortestPathTask)
/** {@link shortestPath} off the event loop. */
export const shortestPathAsync = background(shortestPathTask)
