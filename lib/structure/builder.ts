/// <reference lib="esnext.disposable" preserve="true" />

import { toIndices, type NumberColumn } from '../boundary/columns.js'
import { native } from '../boundary/native.js'
import { checkOptions, flag } from '../boundary/options.js'
import { GraphError, invalid } from '../errors.js'
import { RangeLabels } from '../labels/labels.js'
import { attach, checkOrder, optionalWeights } from './build.js'
import { checkColumns, DATA_OPTIONS, type DataOptions } from './data.js'
import { graphOf, type Graph } from './graph.js'

/** The options of a {@link GraphBuilder}. */
export interface BuilderOptions extends DataOptions {
  directed: boolean
  /** The number of vertices. The default is one more than the highest index. */
  order?: number
}

/**
 * Builds a graph from chunks of edges, such as the batches of a stream. They are sorted in place,
 * so the peak is the finished graph and 4 bytes per arc.
 *
 * @example
 * const builder = new GraphBuilder({ directed: true })
 * builder.addEdges([0, 1], [1, 2]).addEdges([2], [0])
 * const graph = builder.build()
 */
export class GraphBuilder {
  #stream: native.Stream | undefined
  #isDisposed = false
  readonly #directed: boolean
  readonly #data: DataOptions

  constructor(options: BuilderOptions) {
    const { directed, order, ...data } = checkOptions('GraphBuilder', options, [
      'directed',
      'order',
      ...DATA_OPTIONS,
    ])
    this.#directed = flag('directed', directed)
    this.#data = data
    this.#stream = native.openStream(this.#directed, checkOrder(order))
  }

  /** Copies in a chunk of edges, given as vertex indices. A chunk that is refused leaves the builder as it was. */
  addEdges(sources: NumberColumn, targets: NumberColumn, weights?: NumberColumn): this {
    native.addToStream(
      this.#open(),
      toIndices('sources', sources),
      toIndices('targets', targets),
      optionalWeights(weights),
    )
    return this
  }

  /** Builds the graph, which uses up the builder. Data that is known only now may be given here. */
  build(options?: DataOptions): Graph<number> {
    const stream = this.#open()
    const data = { ...this.#data, ...checkOptions('build', options, DATA_OPTIONS) }
    // Checked first, so that a wrong column does not cost the edges.
    const [order, size] = native.streamCounts(stream)
    checkColumns('vertexData', data.vertexData, order)
    const trace = checkColumns('edgeData', data.edgeData, size) !== undefined
    const handle = native.buildStream(stream, trace)
    native.disposeStream(stream)
    this.#stream = undefined
    return graphOf(attach(handle, new RangeLabels(native.orderOf(handle)), this.#directed, data))
  }

  /** Frees the edges now, if the graph is not going to be built. A graph that has been built stays. */
  dispose(): void {
    if (!this.#stream) return
    native.disposeStream(this.#stream)
    this.#stream = undefined
    this.#isDisposed = true
  }

  /** {@link GraphBuilder.dispose}, for `using`. */
  [Symbol.dispose](): void {
    this.dispose()
  }

  #open(): native.Stream {
    if (this.#stream) return this.#stream
    if (this.#isDisposed)
      throw new GraphError('ERR_DISPOSED', 'the builder has been disposed; make a new GraphBuilder')
    throw invalid('this builder has already built its graph; make a new GraphBuilder')
  }
}
