// Matrices of distances and of predecessors.

import { allocate, native, type ArrayType, type Call, type Outcome } from '../boundary/native.js'
import { choice, flag } from '../boundary/options.js'
import { background, blocking, task, then, withSecondTry } from '../boundary/task.js'
import { invalid } from '../errors.js'
import type { Graph } from '../structure/graph.js'
import { stateOf, type GraphState } from '../structure/state.js'
import { Axis } from '../views/axis.js'
import { DistanceMatrix, PredecessorMatrix, type DistanceArray } from '../views/matrices.js'
import { isWeighted, type SourcesOption, type WeightedOption } from './options.js'

/** The options of {@link distancesAllPairs}. */
export interface MatrixOptions<V> extends SourcesOption<V>, WeightedOption {
  /** The vertices of the columns, in the order wanted. By weights, each search stops once they are settled. */
  targets?: Iterable<V>
  /**
   * The type of the cells. The default is `'uint16'` up to 65,535 vertices and `'uint32'` above, and
   * `'float64'` by weights. A distance that does not fit is an error.
   */
  dtype?: 'uint8' | 'uint16' | 'uint32' | 'float64'
}

/** The options of {@link floydWarshall}. */
export interface FloydWarshallOptions<Paths extends boolean = boolean, Distances extends boolean = boolean> {
  /** Whether to return `predecessors`. The default is `true`. */
  paths?: Paths
  /** Whether to return `distances`. The default is `false`. */
  distances?: Distances
  /** Add up the edges' weights, which may be negative, instead of counting edges. */
  weighted?: boolean
}

/** The matrices that {@link floydWarshall} was asked for. */
export interface FloydWarshallResult<
  V,
  Paths extends boolean = boolean,
  Distances extends boolean = boolean,
> {
  distances: Distances extends true ? DistanceMatrix<V> : undefined
  predecessors: Paths extends true ? PredecessorMatrix<V> : undefined
}

export const MATRIX_OPTIONS = ['sources', 'targets', 'dtype', 'weighted']

const CELLS = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float64: Float64Array }

function indexType(order: number): ArrayType<Uint16Array | Uint32Array> {
  return order <= 0xffff ? Uint16Array : Uint32Array
}

export function distanceType(
  order: number,
  options: Pick<MatrixOptions<never>, 'dtype' | 'weighted'>,
): ArrayType<DistanceArray> {
  const weighted = isWeighted(options)
  const allowed = weighted ? (['float64'] as const) : (['uint8', 'uint16', 'uint32'] as const)
  const dtype = choice(`dtype, by ${weighted ? 'weights' : 'hops'},`, options.dtype, allowed)
  return dtype ? CELLS[dtype] : weighted ? Float64Array : indexType(order)
}

/** The cells of a matrix. `beside` is the bytes per cell of another that is needed with it. */
function allocateCells<T, V>(type: ArrayType<T>, rows: Axis<V>, columns: Axis<V>, beside = 0): T {
  const subject = `${beside ? 'a pair of matrices' : 'a matrix'} of ${rows.length} × ${columns.length}`
  const advice =
    "take fewer rows with `sources`, stream them with distanceBlocks, halve hop distances with dtype: 'uint8', " +
    'or use a function that needs no matrix, such as distancesDistribution or eccentricity'
  return allocate(type, rows.length * columns.length, subject, advice, beside)
}

/** Two matrices, neither of which is made unless both fit. */
function allocatePair<A, B, V>(
  first: ArrayType<A>,
  second: ArrayType<B>,
  rows: Axis<V>,
  columns: Axis<V>,
): [A, B] {
  return [allocateCells(first, rows, columns, second.BYTES_PER_ELEMENT), allocateCells(second, rows, columns)]
}

/** If the matrix is one of several blocks, `rowsInAll` is the rows of those that are still to come. */
export function fillDistances<V>(
  call: Call,
  { handle }: GraphState<V>,
  rows: Axis<V>,
  columns: Axis<V>,
  type: ArrayType<DistanceArray>,
  rowsInAll?: number,
): Outcome<DistanceMatrix<V>> {
  return then(
    withSecondTry(call, () => allocateCells(type, rows, columns)),
    (cells) => {
      const filled = native.distanceMatrix(call, handle, rows.indices, columns.indices, cells, rowsInAll)
      return then(filled, () => new DistanceMatrix(rows, columns, cells))
    },
  )
}

const distancesAllPairsTask = task(
  'distancesAllPairs',
  MATRIX_OPTIONS,
  <V>(call: Call, options: MatrixOptions<NoInfer<V>>, graph: Graph<V>) => {
    const state = stateOf(graph)
    const rows = Axis.of(state.labels, 'sources', options.sources)
    const columns = Axis.of(state.labels, 'targets', options.targets)
    return fillDistances(call, state, rows, columns, distanceType(state.order, options))
  },
)

/**
 * The distance from every source to every target.
 *
 * @example
 * distancesAllPairs(graph).get('a', 'c')
 */
export const distancesAllPairs = blocking(distancesAllPairsTask)
/** {@link distancesAllPairs} off the event loop. */
export const distancesAllPairsAsync = background(distancesAllPairsTask)

const shortestPathAllPairsTask = task(
  'shortestPathAllPairs',
  ['sources', 'weighted'],
  <V>(call: Call, options: SourcesOption<NoInfer<V>> & WeightedOption, graph: Graph<V>) => {
    const { handle, labels, order } = stateOf(graph)
    const [rows, columns] = [Axis.of(labels, 'sources', options.sources), new Axis(labels)]
    const weighted = isWeighted(options)
    return then(
      withSecondTry(call, () => allocateCells(indexType(order), rows, columns)),
      (before) => {
        const filled = native.predecessorMatrix(call, handle, rows.indices, weighted, before)
        return then(filled, () => new PredecessorMatrix(rows, columns, before))
      },
    )
  },
)

/** A shortest path from every source to every vertex. By hops, each predecessor is the one of lowest index. */
export const shortestPathAllPairs = blocking(shortestPathAllPairsTask)
/** {@link shortestPathAllPairs} off the event loop. */
export const shortestPathAllPairsAsync = background(shortestPathAllPairsTask)

const distancesAndPredecessorsAllPairsTask = task(
  'distancesAndPredecessorsAllPairs',
  ['sources', 'weighted'],
  <V>(call: Call, options: SourcesOption<NoInfer<V>> & WeightedOption, graph: Graph<V>) => {
    const { handle, labels, order } = stateOf(graph)
    const [rows, columns] = [Axis.of(labels, 'sources', options.sources), new Axis(labels)]
    const [type, weighted] = [distanceType(order, options), isWeighted(options)]
    return then(
      withSecondTry(call, () => allocatePair(type, indexType(order), rows, columns)),
      ([cells, before]) =>
        then(native.predecessorMatrix(call, handle, rows.indices, weighted, before, cells), () => ({
          distances: new DistanceMatrix(rows, columns, cells),
          predecessors: new PredecessorMatrix(rows, columns, before),
        })),
    )
  },
)

/** {@link distancesAllPairs} and {@link shortestPathAllPairs} from the same searches. */
export const distancesAndPredecessorsAllPairs = blocking(distancesAndPredecessorsAllPairsTask)
/** {@link distancesAndPredecessorsAllPairs} off the event loop. */
export const distancesAndPredecessorsAllPairsAsync = background(distancesAndPredecessorsAllPairsTask)

const floydWarshallTask = task(
  'floydWarshall',
  ['paths', 'distances', 'weighted'],
  <V, Paths extends boolean = true, Distances extends boolean = false>(
    call: Call,
    options: FloydWarshallOptions<Paths, Distances>,
    graph: Graph<V>,
  ) => {
    const { handle, labels, order } = stateOf(graph)
    const [paths, distances] = [
      flag('paths', options.paths, true),
      flag('distances', options.distances, false),
    ]
    if (!paths && !distances) throw invalid('floydWarshall was asked for nothing; set `paths` or `distances`')
    const [all, type] = [new Axis(labels), distanceType(order, options)]
    const make = () =>
      paths ? allocatePair(type, indexType(order), all, all) : ([allocateCells(type, all, all)] as const)
    return then(withSecondTry(call, make), ([cells, before]) =>
      then(native.floydWarshall(call, handle, cells, before), () => {
        const result: Partial<FloydWarshallResult<V>> = {}
        if (distances) result.distances = new DistanceMatrix(all, all, cells)
        if (before) result.predecessors = new PredecessorMatrix(all, all, before)
        return result as FloydWarshallResult<V, Paths, Distances>
      }),
    )
  },
)

/**
 * All pairs by Floyd and Warshall's algorithm, in O(n³). It suits dense graphs, and allows negative
 * weights. A negative cycle is `ERR_NEGATIVE_CYCLE`, whose `cycle` holds its vertices.
 */
export const floydWarshall = blocking(floydWarshallTask)
/** {@link floydWarshall} off the event loop. */
export const floydWarshallAsync = background(floydWarshallTask)
