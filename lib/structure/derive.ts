// New graphs from old, with labels and data carried along.

import { toNewWeights, type NumberColumn } from '../boundary/columns.js'
import { allocate, native, type Handle } from '../boundary/native.js'
import { checkOptions, flag } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import { ExtendedNumbering } from '../labels/numbering.js'
import {
  checkColumns,
  concatenate,
  mapColumns,
  reorder,
  reorderAll,
  type Column,
  type Columns,
  type ColumnsInput,
} from './data.js'
import { capacityFor, readEdges, type EdgeInput } from './from-edges.js'
import { GraphState, type Attachments } from './state.js'

/** The options of {@link Graph.withEdges}. */
export interface WithEdgesOptions {
  /** A promise that the new edges come in the index order of their sources. It is checked. */
  sorted?: boolean
  /** Named columns with one value per new edge. A value that is not given is `undefined`, or 0 in a typed array. */
  edgeData?: ColumnsInput
}

/** The attachments of a graph. Users can add and replace columns, so these are checked again. */
export function checkedAttachments<V>({ attached, order, size }: GraphState<V>): Attachments {
  return {
    ...attached,
    vertexData: checkColumns('vertexData', attached.vertexData, order),
    edgeData: checkColumns('edgeData', attached.edgeData, size),
  }
}

/** The attachments for a new graph with the same vertices and edges. */
export function copiedAttachments<V>(state: GraphState<V>): Attachments {
  const { edgeData, vertexData, ...rest } = checkedAttachments(state)
  return { ...rest, vertexData: reorderAll(vertexData), edgeData: reorderAll(edgeData) }
}

/** The graph that `make` builds, with `attached` following its edges, and its vertices if `kept` lists them. */
function follow<V>(
  { labels, directed }: Pick<GraphState<V>, 'labels' | 'directed'>,
  { edgeLabels, edgeData, vertexData, data }: Attachments,
  make: (trace: boolean) => Handle,
  kept?: Uint32Array,
): GraphState<V> {
  const trace = edgeLabels !== undefined || edgeData !== undefined
  const handle = make(trace)
  const origins = trace ? native.takeOrigins(handle) : undefined
  return new GraphState(handle, labels, directed, {
    edgeLabels: edgeLabels && reorder(edgeLabels, origins),
    vertexData: reorderAll(vertexData, kept, labels.count),
    edgeData: reorderAll(edgeData, origins),
    data,
  })
}

export function reverse<V>(state: GraphState<V>): GraphState<V> {
  return follow(state, checkedAttachments(state), (trace) => native.reversed(state.handle, trace))
}

export function simplify<V>(state: GraphState<V>): GraphState<V> {
  return follow(state, checkedAttachments(state), (trace) => native.simplified(state.handle, trace))
}

/** `indices`, which are below `order`, without repeats. It costs what they are, however large `order` is. */
function distinct(indices: Uint32Array, order: number): Uint32Array {
  // Adding to a `Set` takes about as long as clearing this many bytes.
  const BYTES_PER_ENTRY = 512
  if (indices.length < order / BYTES_PER_ENTRY) return Uint32Array.from(new Set(indices))
  const seen = allocate(Uint8Array, order)
  return indices.filter((v) => !seen[v] && (seen[v] = 1))
}

export function subgraph<V>(state: GraphState<V>, vertices: Iterable<V>): GraphState<V> {
  const kept = distinct(state.labels.requireAll('vertices', vertices), state.order)
  const shape = { labels: state.labels.select(kept), directed: state.directed }
  return follow(shape, checkedAttachments(state), (trace) => native.subgraph(state.handle, kept, trace), kept)
}

export function withWeights<V>(
  state: GraphState<V>,
  source: string | NumberColumn | readonly string[],
): GraphState<V> {
  const attached = copiedAttachments(state)
  const { edgeData } = attached
  if (typeof source === 'string' && !Object.hasOwn(edgeData ?? {}, source)) {
    throw invalid(
      `there is no edge column ${show(source)}; the columns are ${show(Object.keys(edgeData ?? {}))}`,
    )
  }
  const column = typeof source === 'string' ? (edgeData![source] as NumberColumn) : (source as NumberColumn)
  const handle = native.withWeights(state.handle, toNewWeights('weights', column))
  return new GraphState(handle, state.labels, state.directed, attached, state.prepared)
}

export function withEdges<V>(
  state: GraphState<V>,
  edges: Iterable<EdgeInput<V>>,
  given?: WithEdgesOptions,
): GraphState<V> {
  const options = checkOptions('withEdges', given, ['sorted', 'edgeData'])
  const sorted = flag('sorted', options.sorted, false)
  const old = checkedAttachments(state)
  const more = readEdges(edges, new ExtendedNumbering(state.labels, capacityFor(edges)))
  const moreData = checkColumns('edgeData', options.edgeData, more.sources.length)
  const join = (head?: Column, tail?: Column): Column =>
    concatenate(head, state.size, tail, more.sources.length)
  const find = (columns: Columns | undefined, name: string): Column | undefined =>
    columns && Object.hasOwn(columns, name) ? columns[name] : undefined
  const attached = {
    ...old,
    edgeLabels: (old.edgeLabels || more.edgeLabels) && join(old.edgeLabels, more.edgeLabels),
    edgeData:
      (old.edgeData || moreData) &&
      mapColumns({ ...old.edgeData, ...moreData }, (_, name) =>
        join(find(old.edgeData, name), find(moreData, name)),
      ),
  }
  return follow({ labels: more.labels, directed: state.directed }, attached, (trace) =>
    native.withEdges(state.handle, more.sources, more.targets, more.weights, sorted, trace),
  )
}
