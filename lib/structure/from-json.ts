// Builds a graph from the pieces of its JSON.

import { requireHeap } from '../boundary/heap.js'
import { checkOptions, flag, isRecord } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import { RangeLabels, type Labels } from '../labels/labels.js'
import { FixedNumbering, listedLabels, NaturalNumbering } from '../labels/numbering.js'
import { emitWarning } from '../warnings.js'
import { fromIndexed, type IndexedEdges } from './build.js'
import { DATA_OPTIONS, reorder, reorderAll, type Columns, type DataOptions } from './data.js'
import { readEdges } from './from-edges.js'
import { own, piecesOf, type Attributes, type Item, type Pieces } from './json-dialects.js'
import { isMissing, lackOfWeights, looseWeight } from './loose-weights.js'
import type { GraphState } from './state.js'

/** The options of {@link Graph.fromJSON} and {@link Graph.fromGraphology}. Data given here replaces the input's. */
export interface JsonOptions extends DataOptions {
  /** Overrules the input, and is required where that does not say. In a digraph, an edge marked undirected becomes two arcs. */
  directed?: boolean
  /** The edge attribute that holds the weight: by default `weight`, in any case. `null` takes none. An edge without it weighs 1. */
  weight?: string | null
  /** Whether an id such as `'7'` is the number 7. If not, and no id is a number, a link's numbers are positions of nodes. */
  numericIds?: boolean
}

/** What we use of a graphology graph. */
export interface GraphologyGraph {
  export(): unknown
}

/** Who reads the JSON. */
export interface Reader {
  name: string
  /** A file is undirected unless it says otherwise, and is refused for a `weight` that is no number. */
  isFile: boolean
  /** `edge` is the position of the edge that the warning is about. */
  warn(message: string, edge?: number): void
}

const JSON_OPTIONS = ['directed', 'weight', 'numericIds', ...DATA_OPTIONS]

/** One column for each attribute that any item has, but for those in `skip`. */
export function columnsOf({ items, skipped }: Attributes, skip: unknown[] = []): Columns {
  const names = new Set<string>()
  for (const item of items) for (const name in item) names.add(name)
  const kept = [...names].filter((name) => !skipped.includes(name) && !skip.includes(name))
  requireHeap('the table of attributes', 16 * kept.length * items.length)
  return Object.fromEntries(kept.map((name) => [name, items.map((item) => own(item, name))]))
}

/** The graph's attributes, if it has any. graphology exports the very object that it goes on changing. */
function detached(attributes: unknown): unknown {
  if (!isRecord(attributes)) return attributes
  return Object.keys(attributes).length > 0 ? { ...attributes } : undefined
}

/** `id` as a number, if it spells a safe integer. */
function asNumber(id: unknown): unknown {
  const number = typeof id === 'string' ? looseWeight(id) : undefined
  return Number.isSafeInteger(number) ? number! + 0 : id
}

// NetworkX writes a tuple as an array.
const keyFor = (ids: unknown[]): ((label: unknown) => string) | undefined =>
  ids.some(Array.isArray) ? (label) => JSON.stringify(label) : undefined

/** The labels of the nodes, unless only edges are listed, and the label at each end of an edge. */
function identify(
  pieces: Pieces,
  numericIds: boolean | undefined,
  reader: Reader,
): [Labels<unknown> | undefined, unknown[]] {
  const [ids, ends] = [pieces.ids, pieces.ends].map((list) => (numericIds ? list?.map(asNumber) : list)) as [
    unknown[] | undefined,
    unknown[],
  ]
  if (!ids) return [undefined, ends]
  if (ids.includes(undefined)) return [new RangeLabels(ids.length) as Labels<unknown>, ends]
  const labels = listedLabels(ids, keyFor(ids), 'nodes')
  const has = (label: unknown): boolean => label !== undefined && labels.indexOf(label) >= 0
  // Some programs write an id as a number in one place, and as text in the other.
  const respelled = (end: unknown): unknown => (typeof end === 'number' ? String(end) : asNumber(end))
  const byId = ends.map((end) => (has(end) || !has(respelled(end)) ? end : respelled(end)))
  if (!pieces.hasPositions || ids.some((id) => typeof id === 'number')) return [labels, byId]
  const byPosition = ends.map((end) => (Number.isInteger(end) ? (ids[end as number] ?? end) : end))
  if (!byId.every(has)) return [labels, byPosition]
  if (!byPosition.every(has)) return [labels, byId]
  const differing = byId.findIndex((end, i) => end !== byPosition[i])
  if (differing >= 0 && numericIds === undefined) {
    const [end, node] = [ends[differing], byPosition[differing]].map(show)
    const advice = 'pass `numericIds: true` for ids, or `numericIds: false` for positions'
    reader.warn(
      `the end ${end} is read as a position among the nodes, and so is ${node}, but may be an id; ${advice}`,
      differing >> 1,
    )
  }
  return [labels, byPosition]
}

/** The attribute that holds the weights, where the caller has named none. */
function usualWeight(items: Item[], reader: Reader): string | undefined {
  const spellings = new Set<string>()
  for (const item of items)
    for (const name in item) if (name.length === 6 && name.toLowerCase() === 'weight') spellings.add(name)
  const name = spellings.has('weight') ? 'weight' : [...spellings][0]
  const given =
    name === undefined ? [] : items.map((item) => own(item, name)).filter((value) => !isMissing(value))
  const areNumbers = given.every((value) => typeof value === 'number' || looseWeight(value) !== undefined)
  return given.length > 0 && (areNumbers || (reader.isFile && name === 'weight')) ? name : undefined
}

/** The attribute `name` of each of `items`, as a weight. */
export function weightsOf(items: Item[], name: string, reader: Reader, noun = 'edge'): number[] {
  const none = reader.isFile
    ? '`columns: { weight: null }` reads no weights'
    : '`weight: null` takes no weights'
  const lacking: number[] = []
  const weights = items.map((item, i) => {
    const value = own(item, name)
    if (isMissing(value)) lacking.push(i)
    const weight = isMissing(value) ? 1 : looseWeight(value)
    if (weight === undefined)
      throw invalid(`${noun} ${i} has the weight ${show(value)}, which is no finite number; ${none}`)
    return weight
  })
  if (lacking.length === 0) return weights
  if (lacking.length === items.length)
    throw invalid(`${noun} 0 has no attribute ${show(name)}, and nor has any other`)
  reader.warn(`${lackOfWeights(`${noun} ${lacking[0]}`, lacking.length)}; ${none}`, lacking[0])
  return weights
}

/** `edges` with the reverse of each two-way edge right after it, and the position that each had. */
function withReverses(edges: IndexedEdges, isTwoWay: (edge: number) => boolean): [IndexedEdges, Uint32Array] {
  const listed: number[] = []
  edges.sources.forEach((source, i) =>
    isTwoWay(i) && source !== edges.targets[i] ? listed.push(i, i) : listed.push(i),
  )
  const origins = Uint32Array.from(listed)
  const endsFrom = (usual: Uint32Array, other: Uint32Array): Uint32Array =>
    origins.map((origin, i) => (origin === origins[i - 1] ? other : usual)[origin])
  const { sources, targets, weights, edgeLabels } = edges
  const doubled = {
    sources: endsFrom(sources, targets),
    targets: endsFrom(targets, sources),
    weights: weights && (reorder(weights, origins) as Float64Array),
    edgeLabels: edgeLabels && reorder(edgeLabels, origins),
  }
  return [doubled, origins]
}

function directionOf(stated: Pieces['directed'], asked: unknown, reader: Reader): boolean {
  if (asked !== undefined) return flag('directed', asked)
  if (stated === 'mixed')
    throw invalid('the graph mixes directed and undirected edges; choose with the option `directed`')
  if (stated === undefined && !reader.isFile)
    throw invalid('the JSON does not say whether it is directed; give the option `directed`')
  return stated ?? false
}

export function readJson(json: unknown, given: JsonOptions | undefined, reader: Reader): GraphState<unknown> {
  const options = checkOptions(reader.name, given, JSON_OPTIONS)
  if (options.weight != null && typeof options.weight !== 'string')
    throw invalid(`weight must be the name of an edge attribute, not ${show(options.weight)}`)
  const pieces = piecesOf(json, reader.name)
  const directed = directionOf(pieces.directed, options.directed, reader)
  const numericIds = options.numericIds === undefined ? undefined : flag('numericIds', options.numericIds)
  const [listed, ends] = identify(pieces, numericIds, reader)
  const { items } = pieces.edges
  const weight = options.weight === undefined ? usualWeight(items, reader) : options.weight
  const weights = weight == null ? undefined : weightsOf(items, weight, reader)
  const inputs = items.map((item, i) => ({
    source: ends[2 * i],
    target: ends[2 * i + 1],
    weight: weights?.[i],
    label: own(item, 'label'),
  }))
  const read = readEdges(
    inputs,
    listed ? new FixedNumbering(listed, ends.length) : new NaturalNumbering(keyFor(ends), ends.length),
  )
  const [edges, origins] = directed && pieces.isTwoWay ? withReverses(read, pieces.isTwoWay) : [read]
  // Where the weights had to be interpreted, their attribute stays as it was written.
  const isPlain =
    weight === 'weight' && (reader.isFile || items.every((item) => typeof own(item, weight) === 'number'))
  const taken = isPlain || options.weight !== undefined ? [weight, 'label'] : ['label']
  const ownEdgeData = (): Columns => columnsOf(pieces.edges, taken)
  return fromIndexed(edges, read.labels, directed, {
    vertexData: options.vertexData ?? columnsOf(pieces.nodes),
    edgeData: options.edgeData ?? (origins ? reorderAll(ownEdgeData(), origins) : ownEdgeData()),
    data: options.data ?? detached(pieces.data),
  })
}

export function fromJson(json: unknown, options: JsonOptions | undefined, name: string): GraphState<unknown> {
  const warnings: string[] = []
  const state = readJson(json, options, {
    name,
    isFile: false,
    warn: (message) => warnings.push(`${name}: ${message}`),
  })
  warnings.forEach(emitWarning)
  return state
}

export function fromGraphology(
  graph: GraphologyGraph,
  options: JsonOptions | undefined,
): GraphState<unknown> {
  if (typeof graph?.export !== 'function') throw invalid(`expected a graphology graph, not ${show(graph)}`)
  return fromJson(graph.export(), options, 'Graph.fromGraphology')
}
