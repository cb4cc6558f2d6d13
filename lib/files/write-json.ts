// Writes JSON files: in graphology's form, or as node-link.

import { GraphError, show } from '../errors.js'
import type { GraphState } from '../structure/state.js'
import { ownEdgeData, toJson, type GraphJson } from '../structure/to-json.js'
import { ByteWriter } from './bytes.js'
import { checkTextual } from './fields.js'
import { classOf, MAX_DEPTH } from './values.js'

/** What the reader takes. */
const MAX_FILE_BYTES = 500 * 2 ** 20

function unheld(what: string, drop = 'data'): GraphError {
  return new GraphError(
    'ERR_UNSUPPORTED_GRAPH',
    `JSON cannot hold ${what}; write a snapshot, or pass \`drop: ['${drop}']\``,
  )
}

/** Refuses what `JSON.stringify` would drop or change. A property that is `undefined` reads back the same. */
function checkValue(value: unknown, depth = 0): void {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return
  if (depth === MAX_DEPTH) throw unheld(`a value that contains itself, or nests more than ${MAX_DEPTH} deep`)
  if (Array.isArray(value)) for (const item of value) checkValue(item, depth + 1)
  else if (typeof value !== 'object' || classOf(value) !== 'Object') throw unheld(`the value ${show(value)}`)
  else for (const item of Object.values(value)) if (item !== undefined) checkValue(item, depth + 1)
}

/** The graph in graphology's form, if a file would give it back. */
function checkedJson(state: GraphState<unknown>): GraphJson {
  checkTextual(state.labels, 'JSON')
  for (const name of ['weight', 'label']) {
    if (Object.hasOwn(ownEdgeData(state), name))
      throw unheld(`an edge column named ${show(name)} apart from the edges' own ${name}s`)
  }
  const json = toJson(state)
  const rounded = json.nodes.find(({ key }) => Number.isInteger(key) && !Number.isSafeInteger(key))
  if (rounded) throw unheld(`the label ${show(rounded.key)} as a number`, 'labels')
  return json
}

/** An object of the properties of `head`, and then of `lists`. Each property and each item has a line. */
function textOf(head: object, lists: Record<string, unknown[]>): Uint8Array {
  const out = new ByteWriter()
  const put = (before: string, value: unknown): void => {
    checkValue(value)
    // JSON escapes the other control characters itself.
    const escape = (letter: string): string => `\\u00${letter.charCodeAt(0).toString(16)}`
    out.text(before + JSON.stringify(value).replace(/[\x7f-\x9f]/g, escape))
    if (out.length > MAX_FILE_BYTES)
      throw new GraphError('ERR_TOO_LARGE', 'a JSON file may have 500 MiB at most; write a snapshot')
  }
  Object.entries(head).forEach(([name, value], i) => put(`${i === 0 ? '{' : ',\n'}"${name}":`, value))
  for (const [name, items] of Object.entries(lists)) {
    out.text(`,\n"${name}":[`)
    items.forEach((item, i) => put(i === 0 ? '\n' : ',\n', item))
    out.text('\n]')
  }
  out.text('}\n')
  return out.view()
}

export function toGraphology(state: GraphState<unknown>): Uint8Array {
  const { options, attributes, nodes, edges } = checkedJson(state)
  return textOf({ options, attributes }, { nodes, edges })
}

/** As NetworkX writes it, with `edges` where D3's examples have `links`. */
export function toNodeLink(state: GraphState<unknown>): Uint8Array {
  const { vertexData = {}, edgeData = {} } = state.attached
  const clash = Object.hasOwn(vertexData, 'id')
    ? 'id'
    : ['source', 'target'].find((name) => Object.hasOwn(edgeData, name))
  if (clash) throw unheld(`a column named ${show(clash)} in the node-link form`)
  const { attributes, nodes, edges } = checkedJson(state)
  // Parallel edges are next to each other. Without `multigraph`, NetworkX would keep one of them.
  const multigraph = edges.some(
    (edge, i) => i > 0 && edge.source === edges[i - 1].source && edge.target === edges[i - 1].target,
  )
  return textOf(
    { directed: state.directed, multigraph, graph: attributes },
    {
      nodes: nodes.map((node) => ({ id: node.key, ...node.attributes })),
      edges: edges.map((edge) => ({ source: edge.source, target: edge.target, ...edge.attributes })),
    },
  )
}
