// The critical path and the generations of an acyclic digraph.

import { native, type Call } from '../boundary/native.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { isWeighted } from '../distances/options.js'
import type { Route } from '../distances/path.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { labelLists } from './lists.js'

/** The options of {@link longestPath}. */
export interface LongestPathOptions {
  /** Add up the edges' weights, which may be negative, instead of counting edges. */
  weighted?: boolean
}

const longestPathTask = task(
  'longestPath',
  ['weighted'],
  <V>(call: Call, options: LongestPathOptions, graph: Graph<V>) => {
    const { handle, labels } = stateOf(graph)
    return then(native.longestPath(call, handle, isWeighted(options)), ([distance, vertices]): Route<V> => ({
      distance,
      path: labels.pick(vertices),
    }))
  },
)

/** A longest path of an acyclic digraph, wherever it begins and ends: the critical path. The error for a cyclic one names a cycle. */
export const longestPath = blocking(longestPathTask)
/** {@link longestPath} off the event loop. */
export const longestPathAsync = background(longestPathTask)

const topologicalGenerationsTask = task(
  'topologicalGenerations',
  [],
  <V>(call: Call, _: object, graph: Graph<V>) => {
    const { handle, labels } = stateOf(graph)
    return then(native.topologicalGenerations(call, handle), (generations) =>
      labelLists('the list of generations', labels, generations),
    )
  },
)

/** The vertices of an acyclic digraph in groups. Each is in the first group after those of all its predecessors. */
export const topologicalGenerations = blocking(topologicalGenerationsTask)
/** {@link topologicalGenerations} off the event loop. */
export const topologicalGenerationsAsync = background(topologicalGenerationsTask)
