// Graphs with an index.

import { native, type Call } from '../boundary/native.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { copiedAttachments } from '../structure/derive.js'
import { graphOf, type Graph } from '../structure/graph.js'
import { GraphState, stateOf } from '../structure/state.js'

const prepareTask = task('prepare', [], <V>(call: Call, _: object, graph: Graph<V>) => {
  const state = stateOf(graph)
  const attached = copiedAttachments(state)
  return then(native.prepare(call, state.handle), (handle) =>
    graphOf(new GraphState(handle, state.labels, state.directed, attached, true)),
  )
})

/**
 * The same graph with an index, on which a path or a distance takes microseconds if it is anything like a
 * road network. It shares the arrays of `graph`, serves hops and weights, and accepts any graph.
 *
 * @example
 * const roads = prepare(readGraph('roads.gr'))
 * shortestPath(roads, a, b, { weighted: true })
 */
export const prepare = blocking(prepareTask)
/** {@link prepare} off the event loop. */
export const prepareAsync = background(prepareTask)
