// More than one path between two vertices.

import { native, type Call } from '../boundary/native.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { isWeighted, type WeightedOption } from '../distances/options.js'
import type { Route } from '../distances/path.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { labelLists } from './lists.js'
import { avoided, pathCount, type AvoidOption } from './options.js'

/** The options of {@link allShortestPaths}. */
export interface AllShortestPathsOptions extends WeightedOption {
  /** The most paths to accept: more are `ERR_TOO_LARGE`. The default is 10,000. */
  max?: number
}

/** Every shortest path between two vertices. */
export interface ShortestPaths<V> {
  /** The length of each. */
  distance: number
  /** The vertices of each, both ends included. */
  paths: V[][]
}

const allShortestPathsTask = task(
  'allShortestPaths',
  ['weighted', 'max'],
  <V>(
    call: Call,
    options: AllShortestPathsOptions,
    graph: Graph<V>,
    source: NoInfer<V>,
    target: NoInfer<V>,
  ) => {
    const { handle, labels } = stateOf(graph)
    const [from, to] = [labels.require(source), labels.require(target)]
    const { max = 10_000 } = options
    return then(
      native.allShortestPaths(call, handle, from, to, isWeighted(options), pathCount('max', max)),
      (found): ShortestPaths<V> | null =>
        found ? { distance: found[0], paths: labelLists('the list of paths', labels, found[1]) } : null,
    )
  },
)

/**
 * Every shortest sequence of vertices from `source` to `target` without a repeat, once each; or `null` if
 * there is none. More than `max` are refused before any is made.
 */
export const allShortestPaths = blocking(allShortestPathsTask)
/** {@link allShortestPaths} off the event loop. */
export const allShortestPathsAsync = background(allShortestPathsTask)

const kShortestPathsTask = task(
  'kShortestPaths',
  ['weighted', 'avoid'],
  <V>(
    call: Call,
    options: WeightedOption & AvoidOption<NoInfer<V>>,
    graph: Graph<V>,
    source: NoInfer<V>,
    target: NoInfer<V>,
    k: number,
  ) => {
    const state = stateOf(graph)
    const { labels } = state
    const [from, to, count] = [labels.require(source), labels.require(target), pathCount('k', k)]
    const avoid = avoided(state, options)
    return then(
      native.kShortestPaths(call, state.handle, from, to, count, isWeighted(options), ...avoid),
      ([distances, paths]): Route<V>[] =>
        labelLists('the list of paths', labels, paths).map((path, i) => ({ distance: distances[i], path })),
    )
  },
)

/**
 * Up to `k` paths from `source` to `target`, shortest first. They are distinct sequences of vertices without
 * a repeat. Over a million paths, or over 2^24 vertices on them and 16 times the graph's, are `ERR_TOO_LARGE`.
 */
export const kShortestPaths = blocking(kShortestPathsTask)
/** {@link kShortestPaths} off the event loop. */
export const kShortestPathsAsync = background(kShortestPathsTask)
