// Counts of triangles and of walks.

import { allocate, native, type Call } from '../boundary/native.js'
import { whole } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { invalid, show } from '../errors.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'

/** The options of {@link spectralRadius}. */
export interface SpectralOptions {
  /** The most that `upper - lower` may be, as a share of `upper`: from 1e-15 to 1. The default is 1e-10. */
  precision?: number
  /** After this many of each of its two methods, the call fails with `ERR_NO_CONVERGENCE`. The default is a few minutes of work, and from 1,000 to 10 million. */
  maxIterations?: number
}

const trianglesCountTask = task('trianglesCount', [], <V>(call: Call, _: object, graph: Graph<V>) => {
  const { handle, labels, order } = stateOf(graph)
  const data = allocate(Float64Array, order)
  return then(native.trianglesCount(call, handle, data), () => new VertexValues(new Axis(labels), data))
})

/** The number of triangles through each vertex, ignoring direction, loops and parallel edges. */
export const trianglesCount = blocking(trianglesCountTask)
/** {@link trianglesCount} off the event loop. */
export const trianglesCountAsync = background(trianglesCountTask)

const spectralRadiusTask = task(
  'spectralRadius',
  ['precision', 'maxIterations'],
  <V>(call: Call, options: SpectralOptions, graph: Graph<V>) => {
    const { precision = 1e-10 } = options
    if (typeof precision !== 'number') throw invalid(`precision must be a number, not ${show(precision)}`)
    const most = whole('maxIterations', options.maxIterations, 1, Number.MAX_SAFE_INTEGER)
    return then(native.spectralRadius(call, stateOf(graph).handle, precision, most), ([lower, upper]) => ({
      lower,
      upper,
    }))
  },
)

/**
 * An interval that is sure to hold the spectral radius of the adjacency matrix. Parallel edges count,
 * a loop counts 1, and weights are ignored. Needs a (strongly) connected graph with a vertex.
 */
export const spectralRadius = blocking(spectralRadiusTask)
/** {@link spectralRadius} off the event loop. */
export const spectralRadiusAsync = background(spectralRadiusTask)
