// What reaches what.

import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { RangeLabels } from '../labels/labels.js'
import type { ReverseOption } from '../routes/options.js'
import { graphOf, type Graph } from '../structure/graph.js'
import { GraphState, stateOf } from '../structure/state.js'
import { Components } from '../views/components.js'
import { VertexSet } from '../views/vertex-set.js'

function reach<V>(
  call: Call,
  graph: Graph<V>,
  vertex: V,
  way: 'from' | 'to' | 'both',
): Outcome<VertexSet<V>> {
  const { handle, labels, order } = stateOf(graph)
  const words = allocate(Uint32Array, Math.ceil(order / 32))
  return then(
    native.reach(call, handle, labels.require(vertex), way === 'to', way === 'both', words),
    () => new VertexSet(labels, words),
  )
}

const reachableFromTask = task(
  'reachableFrom',
  ['reverse'],
  <V>(call: Call, options: ReverseOption, graph: Graph<V>, source: NoInfer<V>) =>
    reach(call, graph, source, flag('reverse', options.reverse, false) ? 'to' : 'from'),
)

/** The vertices to which a path leads from `source`, itself included. With `reverse`, those from which one leads to it. */
export const reachableFrom = blocking(reachableFromTask)
/** {@link reachableFrom} off the event loop. */
export const reachableFromAsync = background(reachableFromTask)

const stronglyConnectedComponentOfTask = task(
  'stronglyConnectedComponentOf',
  [],
  <V>(call: Call, _: object, graph: Graph<V>, vertex: NoInfer<V>) => reach(call, graph, vertex, 'both'),
)

/** The vertices that `vertex` reaches and that reach it. */
export const stronglyConnectedComponentOf = blocking(stronglyConnectedComponentOfTask)
/** {@link stronglyConnectedComponentOf} off the event loop. */
export const stronglyConnectedComponentOfAsync = background(stronglyConnectedComponentOfTask)

function components<V>(call: Call, graph: Graph<V>, strong: boolean): Outcome<Components<V>> {
  const { handle, labels, order } = stateOf(graph)
  const data = allocate(Uint32Array, order)
  return then(native.components(call, handle, strong, data), (count) => new Components(labels, count, data))
}

const stronglyConnectedComponentsTask = task(
  'stronglyConnectedComponents',
  [],
  <V>(call: Call, _: object, graph: Graph<V>) => components(call, graph, true),
)

/** The strongly connected components, numbered as Tarjan's algorithm closes them, so that arcs lead to lower numbers. */
export const stronglyConnectedComponents = blocking(stronglyConnectedComponentsTask)
/** {@link stronglyConnectedComponents} off the event loop. */
export const stronglyConnectedComponentsAsync = background(stronglyConnectedComponentsTask)

const connectedComponentsTask = task('connectedComponents', [], <V>(call: Call, _: object, graph: Graph<V>) =>
  components(call, graph, false),
)

/** The components that remain when direction is ignored, numbered in the order of their first vertices. */
export const connectedComponents = blocking(connectedComponentsTask)
/** {@link connectedComponents} off the event loop. */
export const connectedComponentsAsync = background(connectedComponentsTask)

const condensationTask = task('condensation', [], <V>(call: Call, _: object, graph: Graph<V>) => {
  const { handle, labels, order } = stateOf(graph)
  const data = allocate(Uint32Array, order)
  return then(native.condensation(call, handle, data), (built) => {
    const state = new GraphState(built, new RangeLabels(native.orderOf(built)), true)
    return { graph: graphOf(state), components: new Components(labels, state.order, data) }
  })
})

/** The strongly connected components, and the simple acyclic digraph whose vertices are their numbers. */
export const condensation = blocking(condensationTask)
/** {@link condensation} off the event loop. */
export const condensationAsync = background(condensationTask)

const topologicalOrderTask = task('topologicalOrder', [], <V>(call: Call, _: object, graph: Graph<V>) => {
  const { handle, labels, order } = stateOf(graph)
  const indices = allocate(Uint32Array, order)
  return then(native.topologicalOrder(call, handle, indices), () => labels.pick(indices))
})

/** The vertices of an acyclic digraph, so that every arc leads to a later one. The error for a cyclic one names a cycle. */
export const topologicalOrder = blocking(topologicalOrderTask)
/** {@link topologicalOrder} off the event loop. */
export const topologicalOrderAsync = background(topologicalOrderTask)
