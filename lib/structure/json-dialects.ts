// The ways in which libraries write a graph as JSON, each taken apart into the same pieces.

import { isRecord } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import { edgesOfRows } from './from-rows.js'

export type Item = Record<string, unknown>

/** The attributes of some nodes or edges, of which those in `skipped` are no data. */
export interface Attributes {
  items: Item[]
  skipped: string[]
}

export interface Pieces {
  /** Absent if the JSON lists only edges. An id is `undefined` where the nodes go by position. */
  ids?: unknown[]
  nodes: Attributes
  /** Source, target, source and so on. */
  ends: unknown[]
  edges: Attributes
  /** Which edges are undirected, and so two arcs in a digraph. */
  isTwoWay?: (edge: number) => boolean
  /** What the JSON says of its direction. */
  directed: boolean | 'mixed' | undefined
  /** Whether a number at the end of an edge may be the position of a node, as in D3. */
  hasPositions?: boolean
  data: unknown
}

/** The names of the ends in node-link JSON, vis, ngraph and tables that were saved as records. */
const END_NAMES = [
  ['source', 'target'],
  ['from', 'to'],
  ['fromId', 'toId'],
  ['src', 'dst'],
  ['u', 'v'],
  ['Source', 'Target'],
  ['From', 'To'],
]

export function own(item: Item, name: string): unknown {
  return Object.hasOwn(item, name) ? item[name] : undefined
}

function itemsOf(name: string, list: unknown, wrap?: (value: unknown) => Item | undefined): Item[] {
  if (!Array.isArray(list)) throw invalid(`the JSON's ${name} must be an array, not ${show(list)}`)
  return Array.from(list, (value: unknown, i) => {
    const item = isRecord(value) ? value : wrap?.(value)
    if (item) return item
    throw invalid(
      `${name}[${i}] must be an object${wrap ? ' or [source, target, weight?]' : ''}, not ${show(value)}`,
    )
  })
}

const recordOrNone = (value: unknown): Item => (isRecord(value) ? value : {})
const endsOf = (edges: Item[], [source, target]: string[]): unknown[] =>
  edges.flatMap((edge) => [edge[source], edge[target]])
const booleanOrNone = (value: unknown): boolean | undefined =>
  typeof value === 'boolean' ? value : undefined

/** Attributes that are one value of any type. On an edge, a number is its weight and text its label. */
function wrapped(value: unknown, isEdge: boolean): Item {
  if (isRecord(value) || value === undefined) return recordOrNone(value)
  if (isEdge && typeof value === 'number') return { weight: value }
  return isEdge && typeof value === 'string' ? { label: value } : { value }
}

function graphology(json: Item): Pieces {
  const [nodes, edges] = [itemsOf('nodes', json.nodes), itemsOf('edges', json.edges)]
  const attributes = (items: Item[]): Attributes => ({
    items: items.map((item) => recordOrNone(item.attributes)),
    skipped: [],
  })
  const ids = nodes.map((node) => node.key)
  if (ids.includes(undefined)) throw invalid(`nodes[${ids.indexOf(undefined)}] has no key`)
  // The default type, `mixed`, leaves the direction to the edges.
  const { type } = recordOrNone(json.options)
  const undirected = edges.filter((edge) => edge.undirected === true).length
  const byEdges = undirected === 0 || (undirected === edges.length ? false : 'mixed')
  return {
    ids,
    nodes: attributes(nodes),
    ends: endsOf(edges, END_NAMES[0]).map((end) => (isRecord(end) ? end.key : end)),
    edges: attributes(edges),
    isTwoWay: (edge) => type === 'undirected' || edges[edge].undirected === true,
    directed:
      booleanOrNone(json.directed) ??
      (type === 'directed' || type === 'undirected' ? type === 'directed' : byEdges),
    data: json.attributes,
  }
}

function graphlib(json: Item): Pieces {
  const [nodes, edges] = [itemsOf('nodes', json.nodes), itemsOf('edges', json.edges)]
  const beside = (item: Item, name: string): Item => (item[name] === undefined ? {} : { [name]: item[name] })
  // graphlib's graphs are directed unless they say otherwise.
  const directed = recordOrNone(json.options).directed !== false
  return {
    ids: nodes.map((node) => node.v),
    nodes: {
      items: nodes.map((node) => ({ ...beside(node, 'parent'), ...wrapped(node.value, false) })),
      skipped: [],
    },
    ends: endsOf(edges, ['v', 'w']),
    edges: {
      items: edges.map((edge) => ({ ...beside(edge, 'name'), ...wrapped(edge.value, true) })),
      skipped: [],
    },
    isTwoWay: () => !directed,
    directed,
    data: json.value,
  }
}

function cytoscape(json: Item): Pieces {
  const { elements } = json
  const grouped = (name: string): Item[] => itemsOf(`elements.${name}`, (elements as Item)[name] ?? [])
  const all = isRecord(elements) ? [] : itemsOf('elements', elements)
  const isEdge = ({ group, data }: Item): boolean =>
    group ? group === 'edges' : isRecord(data) && 'source' in data && 'target' in data
  const nodes = (isRecord(elements) ? grouped('nodes') : all.filter((element) => !isEdge(element))).map(
    ({ data, position }): Item => ({ ...recordOrNone(position), ...recordOrNone(data) }),
  )
  const edges = (isRecord(elements) ? grouped('edges') : all.filter(isEdge)).map(({ data }) =>
    recordOrNone(data),
  )
  const nameless = nodes.findIndex((node) => node.id === undefined)
  if (nameless >= 0) throw invalid(`node ${nameless} has no id in its data`)
  // NetworkX writes each id as text, and the vertex itself as `value`.
  const hasValues = 'multigraph' in json && nodes.every((node) => node.value !== undefined)
  return {
    ids: nodes.map((node) => (hasValues ? node.value : node.id)),
    nodes: { items: nodes, skipped: hasValues ? ['id', 'value'] : ['id'] },
    ends: endsOf(edges, END_NAMES[0]),
    edges: { items: edges, skipped: END_NAMES[0] },
    directed: booleanOrNone(json.directed),
    data:
      Array.isArray(json.data) && json.data.every(Array.isArray) ? Object.fromEntries(json.data) : json.data,
  }
}

/** The nodes of node-link JSON, and the property with their ids. Without one they go by position. */
function listedNodes(list: unknown): { nodes: Item[]; id?: string } {
  const nodes = itemsOf('nodes', list, (id) => ({ id }))
  if (nodes.some((node) => node.id !== undefined)) {
    const missing = nodes.findIndex((node) => node.id === undefined)
    if (missing >= 0) throw invalid(`nodes[${missing}] has no id`)
    return { nodes, id: 'id' }
  }
  const names = new Set(nodes.map((node) => node.name))
  return { nodes, id: names.size === nodes.length && !names.has(undefined) ? 'name' : undefined }
}

/** NetworkX's `adjacency_data`, which lists an undirected edge from both its ends. */
function adjacency(json: Item): Pieces {
  const { nodes } = listedNodes(json.nodes)
  const lists = json.adjacency as unknown[]
  if (lists.length !== nodes.length)
    throw invalid(`the JSON has ${nodes.length} nodes, and adjacency has ${lists.length} lists`)
  const [ends, items, done] = [[] as unknown[], [] as Item[], new Set<unknown>()]
  const identity = (id: unknown): unknown => (Array.isArray(id) ? JSON.stringify(id) : id)
  lists.forEach((list, i) => {
    for (const neighbour of itemsOf(`adjacency[${i}]`, list)) {
      if (json.directed === false && done.has(identity(neighbour.id))) continue
      ends.push(nodes[i].id, neighbour.id)
      items.push(neighbour)
    }
    done.add(identity(nodes[i].id))
  })
  return {
    ids: nodes.map((node) => node.id),
    nodes: { items: nodes, skipped: ['id'] },
    ends,
    edges: { items, skipped: ['id'] },
    isTwoWay: () => json.directed === false,
    directed: booleanOrNone(json.directed),
    data:
      Array.isArray(json.graph) && json.graph.every(Array.isArray)
        ? Object.fromEntries(json.graph)
        : json.graph,
  }
}

/** `[u, v]`, `[u, v, weight]` or `[u, v, attributes]`. */
function edgeOfArray(edge: unknown): Item | undefined {
  if (!Array.isArray(edge) || edge.length < 2 || edge.length > 3) return undefined
  return { ...wrapped(edge[2], true), source: edge[0], target: edge[1] }
}

/** Whether vis draws an arrow that points backwards, and one that points forwards. */
function arrowsOf(arrows: unknown): [from: boolean, to: boolean] {
  const isOn = (end: unknown): boolean => end === true || (isRecord(end) && end.enabled !== false)
  const has = (place: string): boolean =>
    isRecord(arrows)
      ? isOn(arrows[place])
      : typeof arrows === 'string' && arrows.toLowerCase().includes(place)
  return [has('from'), has('to') || (has('middle') && !has('from'))]
}

/** `pieces` with the directions that vis's arrows give. An edge with two, or with none among arrows, goes both ways. */
function withArrows(pieces: Pieces, edges: Item[], options: unknown): Pieces {
  const usual = recordOrNone(recordOrNone(options).edges).arrows
  const arrows = edges.map((edge) => arrowsOf(edge.arrows ?? usual))
  const bare = arrows.filter(([from, to]) => !from && !to).length
  if (bare === edges.length) return pieces
  const isReversed = (edge: number): boolean => arrows[edge][0] && !arrows[edge][1]
  return {
    ...pieces,
    ends: pieces.ends.map((end, i) => (isReversed(i >> 1) ? pieces.ends[i ^ 1] : end)),
    isTwoWay: (edge) => arrows[edge][0] === arrows[edge][1],
    directed: pieces.directed ?? (bare === 0 || 'mixed'),
  }
}

function nodeLink(json: Item): Pieces {
  const [name, list] = json.links ? ['links', json.links] : ['edges', json.edges]
  const hasOnlyEdges = json.nodes === undefined && Array.isArray(list) && list.length > 0
  const { nodes, id } = listedNodes(hasOnlyEdges ? [] : json.nodes)
  const edges = itemsOf(name, list, edgeOfArray)
  const names =
    END_NAMES.find((pair) => edges.length > 0 && pair.every((end) => end in edges[0])) ?? END_NAMES[0]
  const isNgraph = names[0] === 'fromId'
  const attributes = (items: Item[], skipped: string[], isEdge: boolean): Attributes =>
    isNgraph
      ? { items: items.map((item) => wrapped(item.data ?? undefined, isEdge)), skipped: [] }
      : { items, skipped }
  // D3's force layout replaces the ends of a link by the nodes themselves.
  const ends = endsOf(edges, names)
  const pieces = {
    ids: hasOnlyEdges ? undefined : nodes.map((node) => id && node[id]),
    nodes: attributes(nodes, id ? [id] : [], false),
    ends: ends.map((end) => (isRecord(end) ? end[id ?? 'index'] : end)),
    edges: attributes(edges, names, true),
    directed: booleanOrNone(json.directed),
    hasPositions: names[0] === 'source' && ends.every((end) => typeof end === 'number'),
    data: json.graph,
  }
  return names[0] === 'from' ? withArrows(pieces, edges, json.options) : pieces
}

/** Whether `item` is a node or an edge of Cytoscape's, which has all that matters under `data`. */
function isElement(item: unknown): item is { data: Item } {
  return isRecord(item) && isRecord(item.data) && !END_NAMES.some(([source]) => source in item)
}

function ofArray(list: unknown[]): Pieces {
  if (list.every(isElement)) return cytoscape({ elements: list })
  return nodeLink({ edges: edgesOfRows(list, END_NAMES) })
}

export function piecesOf(json: unknown, subject: string): Pieces {
  if (Array.isArray(json)) return ofArray(json)
  if (!isRecord(json))
    throw invalid(`${subject} takes an object with nodes and edges or links, not ${show(json)}`)
  if (json.nodes === undefined && json.elements !== undefined) return cytoscape(json)
  if (json.links) return nodeLink(json)
  if (Array.isArray(json.adjacency) && json.edges === undefined) return adjacency(json)
  const [node, edge] = [json.nodes, json.edges].map((list): unknown =>
    Array.isArray(list) ? list[0] : undefined,
  )
  const hasOnlyInnerId =
    isElement(node) && 'id' in node.data && !('id' in node || 'key' in node || 'name' in node)
  if (edge === undefined ? hasOnlyInnerId : isElement(edge) && 'source' in edge.data)
    return cytoscape({ ...json, elements: { nodes: json.nodes, edges: json.edges } })
  const hasGraphlibOptions = isRecord(json.options) && 'compound' in json.options
  if (isRecord(edge) ? 'v' in edge && 'w' in edge && !('source' in edge || 'u' in edge) : hasGraphlibOptions)
    return graphlib(json)
  const isKeyed =
    node === undefined ? isRecord(json.options) : isRecord(node) && 'key' in node && !('id' in node)
  return isKeyed ? graphology(json) : nodeLink(json)
}
