// The constructors that take columns of indices, and the last step of all the others.

import { toIndices, toWeights, type NumberColumn } from '../boundary/columns.js'
import { native, type Call, type Handle, type Outcome } from '../boundary/native.js'
import { checkOptions, flag, MAX_COUNT, whole } from '../boundary/options.js'
import { then } from '../boundary/task.js'
import { GraphError } from '../errors.js'
import { RangeLabels, type Labels } from '../labels/labels.js'
import {
  checkColumns,
  DATA_OPTIONS,
  mapColumns,
  reorder,
  reorderAll,
  type Column,
  type Columns,
  type DataOptions,
} from './data.js'
import { GraphState } from './state.js'

/** The input of {@link Graph.fromArrays}: edge `i` leads from `sources[i]` to `targets[i]`. */
export interface ArraysInput extends DataOptions {
  sources: NumberColumn
  targets: NumberColumn
  weights?: NumberColumn
  /** The number of vertices. The default is one more than the highest index. */
  order?: number
  directed: boolean
  /** A promise that `sources` ascends. It is checked. Edges in order are built faster, promised or not. */
  sorted?: boolean
}

/** The input of {@link Graph.fromCsr}: the arcs of `v` lead to `indices[offsets[v]]` up to, but not including, `indices[offsets[v + 1]]`. */
export interface CsrInput extends DataOptions {
  offsets: NumberColumn
  indices: NumberColumn
  /** One per entry of `indices`. */
  weights?: NumberColumn
  /** An undirected graph lists each edge from both ends, and a loop once. Its `edgeData` goes by the lower end's listing. */
  directed: boolean
}

/** Edges whose ends are indices, in input order. */
export interface IndexedEdges {
  sources: Uint32Array
  targets: Uint32Array
  weights?: Float64Array
  edgeLabels?: Column
}

export const ARRAYS_INPUT = ['sources', 'targets', 'weights', 'order', 'directed', 'sorted', ...DATA_OPTIONS]
const CSR_INPUT = ['offsets', 'indices', 'weights', 'directed', ...DATA_OPTIONS]

export function checkOrder(order: unknown): number | undefined {
  if (Number.isInteger(order) && (order as number) > MAX_COUNT) {
    throw new GraphError('ERR_TOO_LARGE', `order is ${order}; a graph has at most ${MAX_COUNT} vertices`)
  }
  return whole('order', order, 0)
}

export function optionalWeights(weights: NumberColumn | undefined): Float64Array | undefined {
  return weights === undefined ? undefined : toWeights('weights', weights)
}

/** Wraps a graph just built. If there are edge columns, it must have been built with `trace`. */
export function attach<V>(
  handle: Handle,
  labels: Labels<V>,
  directed: boolean,
  options: DataOptions,
  edgeLabels?: Column,
): GraphState<V> {
  const state = new GraphState(handle, labels, directed)
  const vertexData = checkColumns('vertexData', options.vertexData, state.order)
  const edgeData = checkColumns('edgeData', options.edgeData, state.size)
  const origins = edgeData || edgeLabels ? native.takeOrigins(handle) : undefined
  state.attached = {
    edgeLabels: edgeLabels && reorder(edgeLabels, origins),
    vertexData: reorderAll(vertexData),
    edgeData: reorderAll(edgeData, origins),
    data: options.data,
  }
  return state
}

export function fromIndexed<V>(
  edges: IndexedEdges,
  labels: Labels<V>,
  directed: boolean,
  options: DataOptions,
): GraphState<V> {
  const { sources, targets, weights, edgeLabels } = edges
  const trace = options.edgeData !== undefined || edgeLabels !== undefined
  const handle = native.fromEdges(
    0,
    labels.count,
    directed,
    sources,
    targets,
    weights,
    false,
    trace,
  ) as Handle
  return attach(handle, labels, directed, options, edgeLabels)
}

/** The data as it is now, for a call that ends after the caller could have changed it. */
function snapshot(
  { vertexData, edgeData, data }: DataOptions,
  order: number | undefined,
  size: number,
): DataOptions {
  const copy = (columns: Columns | undefined): Columns | undefined =>
    columns && mapColumns(columns, (column) => reorder(column))
  const rows = order ?? Object.values(vertexData ?? {})[0]?.length ?? 0
  return {
    vertexData: copy(checkColumns('vertexData', vertexData, rows)),
    edgeData: copy(checkColumns('edgeData', edgeData, size)),
    data,
  }
}

export function fromArrays(call: Call, input: ArraysInput): Outcome<GraphState<number>> {
  const directed = flag('directed', input.directed)
  const sorted = flag('sorted', input.sorted, false)
  const order = checkOrder(input.order)
  const sources = toIndices('sources', input.sources)
  const targets = toIndices('targets', input.targets)
  const weights = optionalWeights(input.weights)
  const options = typeof call === 'number' ? input : snapshot(input, order, sources.length)
  const built = native.fromEdges(
    call,
    order,
    directed,
    sources,
    targets,
    weights,
    sorted,
    options.edgeData !== undefined,
  )
  return then(built, (handle) =>
    attach(handle, new RangeLabels(order ?? native.orderOf(handle)), directed, options),
  )
}

export function fromCsr(given: CsrInput): GraphState<number> {
  const input = checkOptions('Graph.fromCsr', given, CSR_INPUT)
  const directed = flag('directed', input.directed)
  const offsets = toIndices('offsets', input.offsets)
  const indices = toIndices('indices', input.indices)
  const handle = native.fromCsr(
    offsets,
    indices,
    optionalWeights(input.weights),
    directed,
    input.edgeData !== undefined,
  )
  return attach(handle, new RangeLabels(native.orderOf(handle)), directed, input)
}
