// Eccentricity and its extremes.

import { allocate, native, type Call } from '../boundary/native.js'
import { choice } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'
import { isWeighted, type VerticesOption, type WeightedOption } from './options.js'

const ECCENTRICITY = ['auto', 'standard', 'bounds', 'DHV'] as const
const DIAMETER = ['auto', 'standard', 'iFUB', 'DHV', 'DiFUB', '2sweep', 'multi-sweep', '2Dsweep'] as const
const RADIUS = ['auto', 'standard', 'DHV'] as const

/** The options of {@link eccentricity}. */
export interface EccentricityOptions<V> extends VerticesOption<V>, WeightedOption {
  /** All are exact. `'bounds'` and `'DHV'` need an undirected graph. The default, `'auto'`, adapts to the graph. */
  algorithm?: (typeof ECCENTRICITY)[number]
}

/** The options of {@link diameter}. */
export interface DiameterOptions<V> extends WeightedOption {
  /**
   * `'2sweep'`, `'multi-sweep'` and `'2Dsweep'` give lower bounds; the rest are exact. A digraph takes
   * `'standard'`, `'DiFUB'`, `'2Dsweep'` and the default, `'auto'`, which adapts to the graph.
   */
  algorithm?: (typeof DIAMETER)[number]
  /** Where the first search starts. The default is a vertex of the highest degree. */
  source?: V
}

/** The options of {@link radius}. */
export interface RadiusOptions extends WeightedOption {
  /** All are exact. `'DHV'` needs an undirected graph. The default, `'auto'`, adapts to the graph. */
  algorithm?: (typeof RADIUS)[number]
}

function algorithmOf(options: { algorithm?: string }, known: readonly string[]): string {
  return choice('algorithm', options.algorithm, known) ?? 'auto'
}

const eccentricityTask = task(
  'eccentricity',
  ['algorithm', 'vertices', 'weighted'],
  <V>(call: Call, options: EccentricityOptions<NoInfer<V>>, graph: Graph<V>) => {
    const { handle, labels } = stateOf(graph)
    const axis = Axis.of(labels, 'vertices', options.vertices)
    const data = allocate(Float64Array, axis.length)
    const filled = native.eccentricity(
      call,
      handle,
      axis.indices,
      algorithmOf(options, ECCENTRICITY),
      isWeighted(options),
      data,
    )
    return then(filled, () => new VertexValues(axis, data))
  },
)

/** The distance from each vertex to the one furthest from it; `Infinity` unless it reaches all. */
export const eccentricity = blocking(eccentricityTask)
/** {@link eccentricity} off the event loop. */
export const eccentricityAsync = background(eccentricityTask)

const diameterTask = task(
  'diameter',
  ['algorithm', 'source', 'weighted'],
  <V>(call: Call, options: DiameterOptions<NoInfer<V>>, graph: Graph<V>) => {
    const { handle, labels } = stateOf(graph)
    const source = options.source === undefined ? undefined : labels.require(options.source)
    return native.diameter(call, handle, algorithmOf(options, DIAMETER), source, isWeighted(options))
  },
)

/** The greatest distance; `Infinity` unless the graph is (strongly) connected, and 0 if it is empty. */
export const diameter = blocking(diameterTask)
/** {@link diameter} off the event loop. */
export const diameterAsync = background(diameterTask)

const radiusTask = task(
  'radius',
  ['algorithm', 'weighted'],
  <V>(call: Call, options: RadiusOptions, graph: Graph<V>) =>
    native.radius(call, stateOf(graph).handle, algorithmOf(options, RADIUS), isWeighted(options)),
)

/** The least eccentricity; 0 if the graph is empty. */
export const radius = blocking(radiusTask)
/** {@link radius} off the event loop. */
export const radiusAsync = background(radiusTask)

const centerTask = task('center', ['weighted'], <V>(call: Call, options: WeightedOption, graph: Graph<V>) => {
  const { handle, labels } = stateOf(graph)
  return then(native.center(call, handle, isWeighted(options)), (indices) => labels.pick(indices))
})

/** The vertices of least eccentricity, in index order. */
export const center = blocking(centerTask)
/** {@link center} off the event loop. */
export const centerAsync = background(centerTask)

const peripheryTask = task(
  'periphery',
  ['weighted'],
  <V>(call: Call, options: WeightedOption, graph: Graph<V>) => {
    const { handle, labels } = stateOf(graph)
    return then(native.periphery(call, handle, isWeighted(options)), (indices) => labels.pick(indices))
  },
)

/** The vertices of greatest eccentricity, in index order. */
export const periphery = blocking(peripheryTask)
/** {@link periphery} off the event loop. */
export const peripheryAsync = background(peripheryTask)
