// Trees of shortest paths with negative arcs.

import { allocate, native, type Call } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { pathTree } from '../weighted/tree.js'
import type { ReverseOption } from './options.js'

const bellmanFordTask = task(
  'bellmanFord',
  ['reverse'],
  <V>(call: Call, options: ReverseOption, graph: Graph<V>, source: NoInfer<V>) => {
    const { handle, labels, order } = stateOf(graph)
    const [from, reverse] = [labels.require(source), flag('reverse', options.reverse, false)]
    const [distances, before] = [allocate(Float64Array, order), allocate(Uint32Array, order)]
    return then(native.bellmanFord(call, handle, from, reverse, distances, before), () =>
      pathTree(labels, distances, before, reverse, (index) => index === from),
    )
  },
)

/**
 * What `dijkstra` gives, with negative arcs allowed. A negative cycle that the search reaches is
 * `ERR_NEGATIVE_CYCLE`, whose `cycle` holds its vertices.
 */
export const bellmanFord = blocking(bellmanFordTask)
/** {@link bellmanFord} off the event loop. */
export const bellmanFordAsync = background(bellmanFordTask)
