import { allocate, type Call } from '../boundary/native.js'
import { callback, checkOptions, whole } from '../boundary/options.js'
import { checkSignal } from '../boundary/supervise.js'
import { background, task, threadsOf, type AsyncOptions } from '../boundary/task.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import type { DistanceMatrix } from '../views/matrices.js'
import { distanceType, fillDistances, MATRIX_OPTIONS, type MatrixOptions } from './matrix.js'

/** The options of {@link distanceBlocks}. `onProgress` counts rows, once per block. */
export interface BlocksOptions<V> extends MatrixOptions<V>, AsyncOptions {
  /** The rows in a block. The default makes blocks of at most 128 MiB. */
  rows?: number
}

const BLOCK_BYTES = 2 ** 27

const fillBlockTask = task(
  'distanceBlocks',
  [],
  <V>(
    call: Call,
    _: object,
    graph: Graph<V>,
    rows: Axis<V>,
    columns: Axis<V>,
    type: ReturnType<typeof distanceType>,
    rowsInAll: number,
  ) => fillDistances(call, stateOf(graph), rows, columns, type, rowsInAll),
)
const fillBlock = background(fillBlockTask)

/**
 * The distance matrix a block of rows at a time, for one that would not fit in memory. Each block is
 * computed off the event loop, and only when the reader asks for it.
 *
 * @example
 * for await (const block of distanceBlocks(graph, { rows: 1024 })) write(block.sources(), block.data)
 */
export function distanceBlocks<V>(
  graph: Graph<V>,
  options?: BlocksOptions<NoInfer<V>>,
): AsyncGenerator<DistanceMatrix<V>, void> {
  const given = checkOptions('distanceBlocks', options, [
    ...MATRIX_OPTIONS,
    'rows',
    'threads',
    'signal',
    'onProgress',
  ])
  const { labels, order } = stateOf(graph)
  const sources = Axis.of(labels, 'sources', given.sources)
  const columns = Axis.of(labels, 'targets', given.targets)
  const type = distanceType(order, given)
  const fitting = Math.floor(BLOCK_BYTES / (type.BYTES_PER_ELEMENT * Math.max(columns.length, 1)))
  const rows = whole('rows', given.rows, 1) ?? Math.max(fitting, 1)
  const running = { threads: threadsOf(given) || undefined, signal: checkSignal(given.signal) }
  const onProgress = callback('onProgress', given.onProgress)

  return (async function* () {
    for (let start = 0; start < sources.length; start += rows) {
      const indices = allocate(Uint32Array, Math.min(rows, sources.length - start))
      indices.forEach((_, i) => (indices[i] = sources.indices?.[start + i] ?? start + i))
      const own = new Axis(labels, indices, 'sources')
      const block = await fillBlock(graph, own, columns, type, sources.length - start, running)
      await onProgress?.({ done: start + indices.length, total: sources.length })
      yield block
    }
  })()
}
