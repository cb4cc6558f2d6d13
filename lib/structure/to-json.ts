import { requireHeap } from '../boundary/heap.js'
import { isPlain } from '../boundary/options.js'
import { native } from '../boundary/native.js'
import { GraphError, show } from '../errors.js'
import type { Column, Columns } from './data.js'
import { checkedAttachments } from './derive.js'
import { allEdges } from './edges.js'
import { isMissing, looseWeight } from './loose-weights.js'
import type { GraphState } from './state.js'

/** A graph in graphology's serialized form. */
export interface GraphJson {
  options: { type: 'directed' | 'undirected'; multi: true; allowSelfLoops: true }
  /** The graph's `data` if that is a plain object, and else `{ data }`. */
  attributes: Record<string, unknown>
  nodes: { key: string | number; attributes?: Record<string, unknown> }[]
  edges: { source: string | number; target: string | number; attributes?: Record<string, unknown> }[]
}

type Entry = [name: string, value: unknown]

function unsupported(problem: string): GraphError {
  return new GraphError('ERR_UNSUPPORTED_GRAPH', `JSON cannot hold this graph: ${problem}`)
}

/** The values of `columns` at `index`, after `first`, as the `attributes` of a node or an edge. */
function attributesAt(
  columns: Columns | undefined,
  index: number,
  first: Entry[] = [],
): { attributes?: Record<string, unknown> } {
  const rest = Object.entries(columns ?? {}).map(([name, column]): Entry => [name, column[index]])
  const entries = [...first, ...rest].filter(([, value]) => value !== undefined)
  return entries.length > 0 ? { attributes: Object.fromEntries(entries) } : {}
}

/** Refuses a graph with a closed edge, since `format` has no number for it that would be read back. */
export function checkOpen<V>({ handle, labels }: GraphState<V>, format: string): void {
  const ends = native.firstClosed(handle)
  if (!ends) return
  const edge = `from ${show(labels.at(ends[0]))} to ${show(labels.at(ends[1]))}`
  const advice = 'write a snapshot, or give it a finite weight with withWeights'
  throw new GraphError('ERR_UNSUPPORTED_GRAPH', `${format} cannot hold the closed edge ${edge}; ${advice}`)
}

/** The columns of the edges, but for one named `weight`, in any case, that only repeats their weights. */
export function ownEdgeData<V>(state: GraphState<V>): Columns {
  const repeatsWeights = (name: string, column: Column): boolean => {
    if (!state.weighted || name.toLowerCase() !== 'weight') return false
    for (const { index, weight } of allEdges(state)) {
      if ((isMissing(column[index]) ? 1 : looseWeight(column[index])) !== weight) return false
    }
    return true
  }
  return Object.fromEntries(
    Object.entries(state.attached.edgeData ?? {}).filter((entry) => !repeatsWeights(...entry)),
  )
}

export function toJson<V>(state: GraphState<V>): GraphJson {
  checkOpen(state, 'JSON')
  const { labels, order, size } = state
  const attached = checkedAttachments(state)
  const { vertexData, data } = attached
  const edgeData = Object.hasOwn(attached.edgeData ?? {}, 'weight')
    ? ownEdgeData(state)
    : (attached.edgeData ?? {})
  const widths = [Object.keys(vertexData ?? {}).length, Object.keys(edgeData).length]
  requireHeap(
    'the JSON',
    order * (120 + 32 * widths[0]) + size * (180 + 32 * widths[1]),
    Math.max(order, size),
  )
  for (const [name, taken] of [
    ['weight', state.weighted],
    ['label', attached.edgeLabels],
  ] as const) {
    if (taken && Object.hasOwn(edgeData, name))
      throw unsupported(`the edge column ${show(name)} clashes with the edges' own ${name}; rename it`)
  }
  const keyOf = (label: V): string | number => {
    const key: unknown = labels.key ? labels.key(label) : label
    if (typeof key === 'string' || (typeof key === 'number' && Number.isFinite(key))) return key
    if (typeof key === 'bigint') {
      if (labels.indexOf(String(key) as V) < 0) return String(key)
      throw unsupported(`the labels ${show(key)} and ${show(String(key))} would be written alike`)
    }
    throw unsupported(`the label ${show(label)} is no string or finite number; give the graph a \`key\``)
  }
  return {
    options: { type: state.directed ? 'directed' : 'undirected', multi: true, allowSelfLoops: true },
    attributes: isPlain(data) ? { ...data } : data === undefined ? {} : { data },
    nodes: labels
      .toArray()
      .map((label, index) => ({ key: keyOf(label), ...attributesAt(vertexData, index) })),
    edges: Array.from(allEdges(state), ({ index, source, target, weight, label }) => ({
      source: keyOf(source),
      target: keyOf(target),
      ...attributesAt(edgeData, index, [
        ['weight', weight],
        ['label', label],
      ]),
    })),
  }
}
