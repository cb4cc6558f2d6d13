import { types } from 'node:util'
import { requireHeap } from '../boundary/heap.js'
import { allocate } from '../boundary/native.js'
import { callback, checkOptions, flag, isPlain, isRecord, iterable } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import type { Labels } from '../labels/labels.js'
import { FixedNumbering, listedLabels, NaturalNumbering, undefinedLabel } from '../labels/numbering.js'
import { IndexTable } from '../labels/table.js'
import { emitWarning } from '../warnings.js'
import { fromIndexed } from './build.js'
import { EDGES_OPTIONS, type EdgesOptions } from './from-edges.js'
import { numberIn, parallelEdges, splitEntry, weightIn } from './from-entries.js'
import { lackOfWeights, looseWeight } from './loose-weights.js'
import { pairOff } from './pair-off.js'
import type { GraphState } from './state.js'

/** Each vertex with its neighbours: a `Map`, an object, or an array whose positions are the vertices. */
export type Adjacency<V> =
  ReadonlyMap<V, Iterable<V>> | Readonly<Record<string, Iterable<V>>> | readonly Iterable<V>[]

/**
 * The same with weights: `{ a: { b: 1 } }` or a `Map` of `Map`s, and in a plain object also
 * `{ a: [['b', 1]] }` and `{ a: [{ node: 'b', weight: 1 }] }`.
 */
export type WeightedAdjacency<V> =
  | ReadonlyMap<V, ReadonlyMap<V, number>>
  | Readonly<
      Record<string, ReadonlyMap<V, number> | Iterable<readonly [V, number] | { node: V; weight?: number }>>
    >

/** `areKeys` tells whether the neighbours were the keys of an object. */
type Row = [vertex: unknown, neighbours: unknown[], weights?: unknown[], areKeys?: boolean]

const ROW_BYTES = 96

function toRow([vertex, neighbours]: [unknown, unknown]): Row {
  if (vertex === undefined) throw undefinedLabel('a key of the adjacency')
  let row: Row
  if (types.isMap(neighbours)) row = [vertex, [...neighbours.keys()], [...neighbours.values()]]
  else if (isPlain(neighbours)) row = [vertex, Object.keys(neighbours), Object.values(neighbours), true]
  else {
    // Naming the vertex costs more than reading its row, so the usual lists do without.
    const isList = Array.isArray(neighbours) || neighbours instanceof Set
    const listed = isList
      ? neighbours
      : iterable(`the neighbours of ${show(vertex)}`, neighbours as unknown[])
    row = [vertex, Array.isArray(listed) ? listed : [...listed]]
  }
  if (row[1].includes(undefined)) throw undefinedLabel(`a neighbour of ${show(vertex)}`)
  return withParallelEdges(row)
}

/** Lists a neighbour once for each of its parallel edges. */
function withParallelEdges(row: Row): Row {
  const [vertex, neighbours, weights, areKeys] = row
  if (!weights?.some(parallelEdges)) return row
  const lists = weights.map((about) => parallelEdges(about) ?? [about])
  return [vertex, lists.flatMap((list, i) => list.map(() => neighbours[i])), lists.flat(), areKeys]
}

/** Takes entries apart. The keys of an object are text, so no array or object among its neighbours has a row. */
function withEntriesSplit(row: Row, vertices: Labels<unknown> | undefined): Row {
  const [vertex, neighbours, weights] = row
  if (weights || !neighbours.some((entry) => typeof entry === 'object')) return row
  const entries = neighbours.map((entry) =>
    vertices && vertices.indexOf(entry) >= 0 ? undefined : splitEntry(entry),
  )
  if (!entries.some(Boolean)) return row
  return [
    vertex,
    entries.map((entry, i) => (entry ? entry[0] : neighbours[i])),
    entries.map((entry) => entry?.[1]),
  ]
}

/** An object's keys are always strings, so in `{ 0: [1], 1: [0] }` they stand for the numbers. */
function retypeKeys(rows: Row[], hasKeys: boolean, vertices: Labels<unknown> | undefined): void {
  const lists = vertices
    ? [vertices.toArray()]
    : rows.map(([, neighbours, , areKeys]) => (areKeys ? [] : neighbours))
  if (!hasKeys) lists.push(rows.map(([vertex]) => vertex))
  const has = (type: string): boolean => lists.some((list) => list.some((label) => typeof label === type))
  const [numbers, bigints] = [has('number'), has('bigint')]
  if (!numbers && !bigints) return
  const strings = new IndexTable()
  for (const list of lists) {
    for (const label of list) if (typeof label === 'string' && !strings.get(label)) strings.add(label, 1)
  }
  const retyped = (key: string): unknown => {
    const value = numbers ? Number(key) : /^-?\d+$/.test(key) ? BigInt(key) : key
    return String(value) === key && !strings.get(key) ? value : key
  }
  for (const row of rows) {
    if (hasKeys) row[0] = retyped(row[0] as string)
    if (row[3]) row[1] = (row[1] as string[]).map(retyped)
  }
}

/** The first neighbour that `isDoubtful`, as it stands in a warning. */
function doubtfulNeighbour(rows: Row[], isDoubtful: (neighbour: unknown) => unknown): string | undefined {
  for (const [vertex, neighbours, , areKeys] of rows) {
    const found = areKeys ? undefined : neighbours.find((one) => typeof one === 'object' && isDoubtful(one))
    if (found) return `${show(found)} among the neighbours of ${show(vertex)} is read as a vertex`
  }
  return undefined
}

/** Warns of objects that have become vertices, though none of them has a row. */
function doubtObjects(adjacency: unknown, rows: Row[]): void {
  const hasAnyKeys = types.isMap(adjacency) || Array.isArray(adjacency)
  const doubt = doubtfulNeighbour(rows, hasAnyKeys ? splitEntry : (one) => isPlain(one) || Array.isArray(one))
  if (!doubt || (types.isMap(adjacency) && doubtfulNeighbour(rows, (one) => adjacency.has(one)))) return
  const form = hasAnyKeys
    ? 'give each vertex a Map from neighbours to weights'
    : 'write it as { node, weight }'
  emitWarning(
    `Graph.fromAdjacency: ${doubt}; if it is an edge, ${form}, and else pass \`vertices\` or \`key\``,
  )
}

function rowsOf(adjacency: unknown, vertices: Labels<unknown> | undefined, hasKeyFunction: boolean): Row[] {
  if (types.isMap(adjacency) || Array.isArray(adjacency)) {
    requireHeap('the adjacency', ROW_BYTES * (types.isMap(adjacency) ? adjacency.size : adjacency.length))
    const rows = Array.from(adjacency.entries(), toRow)
    if (rows.some((row) => row[3])) retypeKeys(rows, false, vertices)
    return rows
  }
  if (!isRecord(adjacency))
    throw invalid(`the adjacency must be a Map, an object or an array, not ${show(adjacency)}`)
  const keys = Object.keys(adjacency)
  requireHeap('the adjacency', ROW_BYTES * keys.length)
  const whole = keys.map((key) => toRow([key, adjacency[key]]))
  const rows = hasKeyFunction ? whole : whole.map((row) => withEntriesSplit(row, vertices))
  retypeKeys(rows, true, vertices)
  return rows
}

/** Warns of a number that may be the weight, where no edge has one. */
function doubtAttributes(rows: Row[]): void {
  const name = numberIn(rows.find(([, , weights]) => weights?.some(numberIn))?.[2]?.find(numberIn))
  if (name === undefined) return
  const advice = 'if it is the weight, call it `weight`, and else list only the neighbours'
  emitWarning(`Graph.fromAdjacency: the edges have no weights, and ${show(name)} is ignored; ${advice}`)
}

/** The weight of each of the `count` listings, unless none has one. NetworkX gives `{ b: { weight: 1 } }`. */
function weightsOf(rows: Row[], count: number): Float64Array | undefined {
  if (!rows.some(([, , weights]) => weights)) return undefined
  const all = allocate(Float64Array, count)
  let [written, lacking, firstLacking] = [0, 0, '']
  for (const [vertex, neighbours, weights] of rows) {
    neighbours.forEach((neighbour, i) => {
      const edge = (): string => `the edge from ${show(vertex)} to ${show(neighbour)}`
      const given = weightIn(weights?.[i])
      const isAbsent = given === undefined || given === null || given === true
      if (isAbsent && lacking++ === 0) firstLacking = edge()
      const weight = isAbsent ? 1 : looseWeight(given)
      if (weight === undefined)
        throw invalid(`${edge()} has the weight ${show(given)}; it must be a finite number`)
      all[written++] = weight
    })
  }
  if (lacking === count) doubtAttributes(rows)
  else if (lacking > 0) emitWarning(`Graph.fromAdjacency: ${lackOfWeights(firstLacking, lacking)}`)
  return lacking === count ? undefined : all
}

export function fromAdjacency<V>(adjacency: unknown, given: EdgesOptions<V>): GraphState<V> {
  const options = checkOptions('Graph.fromAdjacency', given, EDGES_OPTIONS)
  const directed = flag('directed', options.directed)
  const key = callback('key', options.key)
  const vertices = options.vertices === undefined ? undefined : listedLabels(options.vertices, key)
  const rows = rowsOf(adjacency, vertices as Labels<unknown> | undefined, key !== undefined)
  const listings = rows.reduce((sum, [, neighbours]) => sum + neighbours.length, 0)
  const numbering = vertices
    ? new FixedNumbering(vertices, rows.length + listings, () => 'the adjacency has the vertex')
    : new NaturalNumbering(key, rows.length + listings)
  for (const [vertex, neighbours] of rows) {
    numbering.add(vertex as V)
    for (const neighbour of neighbours) numbering.add(neighbour as V)
  }
  const { labels, indices } = numbering.finish()
  if (!vertices && !key) doubtObjects(adjacency, rows)
  const arcs = {
    sources: allocate(Uint32Array, listings),
    targets: allocate(Uint32Array, listings),
    weights: weightsOf(rows, listings),
  }
  let [read, written] = [0, 0]
  for (const [, { length }] of rows) {
    arcs.sources.fill(indices[read++], written, written + length)
    for (let i = 0; i < length; i++) arcs.targets[written++] = indices[read++]
  }
  return fromIndexed(directed ? arcs : pairOff(arcs, labels), labels, directed, options)
}
