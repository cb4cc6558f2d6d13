// The orders in which searches discover vertices.

import { native, type Call, type Outcome } from '../boundary/native.js'
import { background, blocking, task, then } from '../boundary/task.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'

function searchOrder<V>(call: Call, graph: Graph<V>, source: V, depthFirst: boolean): Outcome<V[]> {
  const { handle, labels } = stateOf(graph)
  return then(native.searchOrder(call, handle, labels.require(source), depthFirst), (found) =>
    labels.pick(found),
  )
}

const breadthFirstOrderTask = task(
  'breadthFirstOrder',
  [],
  <V>(call: Call, _: object, graph: Graph<V>, source: NoInfer<V>) => searchOrder(call, graph, source, false),
)

/** The vertices that `source` reaches, as a breadth-first search discovers them, taking neighbours in index order. */
export const breadthFirstOrder = blocking(breadthFirstOrderTask)
/** {@link breadthFirstOrder} off the event loop. */
export const breadthFirstOrderAsync = background(breadthFirstOrderTask)

const depthFirstOrderTask = task(
  'depthFirstOrder',
  [],
  <V>(call: Call, _: object, graph: Graph<V>, source: NoInfer<V>) => searchOrder(call, graph, source, true),
)

/** The vertices that `source` reaches, as a depth-first search discovers them, taking neighbours in index order. */
export const depthFirstOrder = blocking(depthFirstOrderTask)
/** {@link depthFirstOrder} off the event loop. */
export const depthFirstOrderAsync = background(depthFirstOrderTask)
