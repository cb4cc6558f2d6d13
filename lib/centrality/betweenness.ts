// How central a vertex or an edge is, by the shortest paths through it.

import { allocate, native, type Call, type Outcome } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import { background, blocking, task, then } from '../boundary/task.js'
import { isWeighted, type SourcesOption, type WeightedOption } from '../distances/options.js'
import { SAMPLE_OPTIONS, sampleOf, type SampleOptions } from '../distances/sample.js'
import { invalid } from '../errors.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { VertexValues } from '../views/vertex-values.js'

/** The options of {@link betweenness} and {@link edgeBetweenness}. By weights, each must be positive. */
export interface BetweennessOptions<V> extends WeightedOption, SampleOptions, SourcesOption<V> {
  /** Count only the paths from these. One that repeats counts once, and the results of disjoint sets add up. */
  sources?: Iterable<V>
  /** Divide by the number of pairs in the whole sum. */
  normalized?: boolean
}

const OPTIONS = ['weighted', 'normalized', 'sources', ...SAMPLE_OPTIONS]

/** The pairs among so many vertices, or 1 if there is none. */
export function pairsAmong(count: number, directed: boolean): number {
  return count < 2 ? 1 : (count * (count - 1)) / (directed ? 1 : 2)
}

function values<V>(
  call: Call,
  options: BetweennessOptions<V>,
  graph: Graph<V>,
  ofEdges: boolean,
): Outcome<Float64Array> {
  const { handle, labels, order } = stateOf(graph)
  if (options.sources !== undefined && options.sample !== undefined) {
    throw invalid('`sample` chooses the sources itself; leave out `sources` or `sample`')
  }
  const [sources, sample] = [Axis.of(labels, 'sources', options.sources), sampleOf(options, order)]
  const normalized = flag('normalized', options.normalized, false)
  const pairs = normalized ? pairsAmong(ofEdges ? order : order - 1, graph.directed) : 1
  const divisor = sample ? (pairs * sample.count) / order : pairs
  const settings = { ofEdges, weighted: isWeighted(options), sample, divisor }
  const data = allocate(Float64Array, ofEdges ? graph.size : order)
  return then(native.betweenness(call, handle, sources.indices, settings, data), () => data)
}

const betweennessTask = task(
  'betweenness',
  OPTIONS,
  <V>(call: Call, options: BetweennessOptions<NoInfer<V>>, graph: Graph<V>) => {
    const all = new Axis(stateOf(graph).labels)
    return then(values(call, options, graph, false), (data) => new VertexValues(all, data))
  },
)

/**
 * For each vertex v, the sum over the pairs s ≠ v ≠ t of the share of their shortest paths that pass through v.
 * Pairs are ordered only in a digraph. Parallel edges make distinct paths, and lengths within a relative 1e-12 tie.
 */
export const betweenness = blocking(betweennessTask)
/** {@link betweenness} off the event loop. */
export const betweennessAsync = background(betweennessTask)

const edgeBetweennessTask = task(
  'edgeBetweenness',
  OPTIONS,
  <V>(call: Call, options: BetweennessOptions<NoInfer<V>>, graph: Graph<V>) =>
    values(call, options, graph, true),
)

/** The same as {@link betweenness} for each edge, by its index. The pairs at its own ends count. */
export const edgeBetweenness = blocking(edgeBetweennessTask)
/** {@link edgeBetweenness} off the event loop. */
export const edgeBetweennessAsync = background(edgeBetweennessTask)
