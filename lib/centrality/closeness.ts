// How central a vertex is, by its distances to the others.

import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { isWeighted, type VerticesOption, type WeightedOption } from '../distances/options.js'
import { SAMPLE_OPTIONS, sampleOf, type SampleOptions } from '../distances/sample.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'

function centrality<V>(
  call: Call,
  options: VerticesOption<V> & WeightedOption & SampleOptions,
  graph: Graph<V>,
  harmonic: boolean,
): Outcome<VertexValues<V>> {
  const { handle, labels, order } = stateOf(graph)
  const axis = Axis.of(labels, 'vertices', options.vertices)
  const data = allocate(Float64Array, axis.length)
  return then(
    native.centrality(
      call,
      handle,
      harmonic,
      axis.indices,
      isWeighted(options),
      data,
      sampleOf(options, order),
    ),
    () => new VertexValues(axis, data),
  )
}

const closenessTask = task(
  'closeness',
  ['vertices', 'weighted', ...SAMPLE_OPTIONS],
  <V>(call: Call, options: VerticesOption<NoInfer<V>> & WeightedOption & SampleOptions, graph: Graph<V>) =>
    centrality(call, options, graph, false),
)

/** For each vertex, (r / (n − 1)) · (r / Σd) over the r others that it reaches; 0 if there are none. */
export const closeness = blocking(closenessTask)
/** {@link closeness} off the event loop. */
export const closenessAsync = background(closenessTask)

const harmonicCentralityTask = task(
  'harmonicCentrality',
  ['vertices', 'weighted', ...SAMPLE_OPTIONS],
  <V>(call: Call, options: VerticesOption<NoInfer<V>> & WeightedOption & SampleOptions, graph: Graph<V>) =>
    centrality(call, options, graph, true),
)

/** For each vertex, the sum of 1 / d over all the others. */
export const harmonicCentrality = blocking(harmonicCentralityTask)
/** {@link harmonicCentrality} off the event loop. */
export const harmonicCentralityAsync = background(harmonicCentralityTask)
