// What lies within a distance, and at one.

import { native, type Call } from '../boundary/native.js'
import { flag, whole } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { isWeighted, type WeightedOption } from '../distances/options.js'
import { invalid } from '../errors.js'
import { graphOf, type Graph } from '../structure/graph.js'
import { GraphState, stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'
import { distanceLimit, type ReverseOption } from './options.js'

const verticesWithinTask = task(
  'verticesWithin',
  ['weighted', 'reverse'],
  <V>(
    call: Call,
    options: WeightedOption & ReverseOption,
    graph: Graph<V>,
    sources: Iterable<NoInfer<V>>,
    limit: number,
  ) => {
    const { handle, labels } = stateOf(graph)
    const [from, reverse] = [labels.requireAll('sources', sources), flag('reverse', options.reverse, false)]
    return then(
      native.verticesWithin(call, handle, from, distanceLimit(limit), reverse, isWeighted(options)),
      ([vertices, distances]) => new VertexValues(new Axis(labels, vertices), distances),
    )
  },
)

/**
 * The distances of only those vertices that are at most `limit` from the nearest of `sources`, nearest first.
 * It costs what it explores, however large the graph.
 *
 * @example
 * for (const [place, minutes] of verticesWithin(roads, [depot], 15, { weighted: true })) console.log(place, minutes)
 */
export const verticesWithin = blocking(verticesWithinTask)
/** {@link verticesWithin} off the event loop. */
export const verticesWithinAsync = background(verticesWithinTask)

const distanceGraphTask = task(
  'distanceGraph',
  [],
  <V>(call: Call, _: object, graph: Graph<V>, k: number) => {
    const { handle, labels, directed } = stateOf(graph)
    const hops = whole('k', k, 0)
    if (hops === undefined) throw invalid('distanceGraph needs k, the number of hops')
    return then(native.distanceGraph(call, handle, hops), (built) =>
      graphOf(new GraphState(built, labels, directed)),
    )
  },
)

/** The graph on the same labels that joins u to v ≠ u if v is exactly `k` hops from u. It is directed if `graph` is. */
export const distanceGraph = blocking(distanceGraphTask)
/** {@link distanceGraph} off the event loop. */
export const distanceGraphAsync = background(distanceGraphTask)
