import { native, type Call, type Outcome } from '../boundary/native.js'
import { choice } from '../boundary/options.js'
import {
  background,
  blocking,
  HOLDS_A_FILE,
  task,
  type AsyncOptions,
  type ThreadOptions,
} from '../boundary/task.js'
import { GraphError, invalid, show } from '../errors.js'
import { RangeLabels, type Labels } from '../labels/labels.js'
import { checkedAttachments } from '../structure/derive.js'
import type { Graph } from '../structure/graph.js'
import { GraphState, stateOf } from '../structure/state.js'
import { checkOpen } from '../structure/to-json.js'
import { csvField, packFields, wordField } from './fields.js'
import { toGexf } from './gexf.js'
import { toGraphml } from './graphml.js'
import { DROPPABLE, pathOf, WRITE_FORMATS, type WriteFormat, type WriteOptions } from './options.js'
import { aboutFile } from './read.js'
import { encodeSnapshot } from './snapshot.js'
import { toGraphology, toNodeLink } from './write-json.js'

type Droppable = (typeof DROPPABLE)[number]

const TITLES = { edgelist: 'an edge list', csv: 'CSV', tsv: 'TSV', dimacs: 'DIMACS', mtx: 'Matrix Market' }

/** The formats that hold data, whose text is made here. */
const WRITERS = { json: toGraphology, 'node-link': toNodeLink, graphml: toGraphml, gexf: toGexf }

/** The format that the option or else the name asks for. */
export function formatToWrite(path: string | undefined, asked: unknown): WriteFormat {
  const named = path === undefined ? undefined : native.formatOfPath(path)
  const format = choice('format', asked, WRITE_FORMATS) ?? WRITE_FORMATS.find((each) => each === named)
  if (format) return format
  const problem = named
    ? `${named} is read but not written`
    : `${show(path)} does not tell a format that is written`
  throw invalid(
    `${problem}; end the name in .txt, .csv, .tsv, .gr, .mtx, .json, .graphml, .gexf or .sdg, or name the format`,
  )
}

function checkDrop(drop: unknown = []): Droppable[] {
  if (!Array.isArray(drop)) throw invalid(`drop must be an array such as ['data'], not ${show(drop)}`)
  return drop.flatMap((each) => choice('each of drop', each, DROPPABLE) ?? [])
}

const isNumbered = (format: WriteFormat): boolean => format === 'dimacs' || format === 'mtx'

/** Where the labels must count from, for a format that numbers its vertices. */
const firstNumber = (labels: Labels<unknown>): number => (labels.count > 0 && labels.at(0) === 0 ? 0 : 1)

/** Refuses a graph of which a format with one edge per line would lose something, and says all that it would. */
function checkHeld(state: GraphState<unknown>, format: keyof typeof TITLES, drop: Droppable[]): void {
  const { labels, attached, order } = state
  const lost = new Map<Droppable, string>()
  const data = Object.entries(attached).flatMap(([name, value]) => (value === undefined ? [] : name))
  if (data.length > 0) lost.set('data', `the graph's ${data.join(' and ')}`)
  if (isNumbered(format)) {
    const first = firstNumber(labels)
    let index = labels instanceof RangeLabels && labels.first === first ? order : 0
    while (index < order && labels.at(index) === index + first) index++
    if (index < order)
      lost.set('labels', `labels that do not count up from 0 or 1, such as ${show(labels.at(index))}`)
  } else if (!drop.includes('isolated')) {
    const isolated = native.firstIsolated(state.handle)
    if (isolated != null) lost.set('isolated', `isolated vertices, such as ${show(labels.at(isolated))}`)
  }
  if (state.directed && state.size === 0 && (format === 'csv' || format === 'tsv')) {
    throw new GraphError(
      'ERR_UNSUPPORTED_GRAPH',
      `${TITLES[format]} cannot hold the direction of a graph without edges; choose another format`,
    )
  }
  if (lost.size === 0) return
  const advice = `write a snapshot or JSON, or pass \`drop: ['${[...drop, ...lost.keys()].join("', '")}']\``
  throw new GraphError(
    'ERR_UNSUPPORTED_GRAPH',
    `${TITLES[format]} cannot hold ${[...lost.values()].join(', nor ')}; ${advice}`,
  )
}

function save(
  call: Call,
  path: string | undefined,
  state: GraphState<unknown>,
  format: WriteFormat,
  drop: Droppable[],
): Outcome<void> {
  const { handle, labels } = state
  if (format === 'snapshot')
    return native.writeSnapshot(call, handle, path, encodeSnapshot(labels, state.attached))
  if (format === 'json' || format === 'node-link' || format === 'graphml' || format === 'gexf')
    return native.writeBytes(call, path, WRITERS[format](state))
  checkOpen(state, TITLES[format])
  checkHeld(state, format, drop)
  if (isNumbered(format)) return native.writeText(call, handle, path, format, firstNumber(labels))
  if (labels instanceof RangeLabels) return native.writeText(call, handle, path, format, labels.first)
  const fields = packFields(labels, TITLES[format], format === 'edgelist' ? wordField : csvField)
  return native.writeText(call, handle, path, format, 0, ...fields)
}

const write = task(
  'writeGraph',
  ['format', 'drop'],
  (call: Call, options: WriteOptions, graph: Graph<unknown>, destination: unknown) => {
    const whole = stateOf(graph)
    const path = pathOf(destination, 'a path or a file URL')
    const [format, drop] = [formatToWrite(path, options.format), checkDrop(options.drop)]
    const labels = drop.includes('labels')
      ? new RangeLabels(whole.order, isNumbered(format) ? 1 : 0)
      : whole.labels
    const attached = drop.includes('data') ? {} : checkedAttachments(whole)
    const kept = new GraphState(whole.handle, labels as Labels<unknown>, whole.directed, attached)
    return aboutFile(path, () => save(call, path, kept, format, drop))
  },
)

/**
 * Writes a graph as an edge list, CSV, TSV, DIMACS, Matrix Market, JSON, GraphML, GEXF or a snapshot (`.sdg`),
 * gzipped if the name ends in `.gz`. The file is replaced all at once, or not at all. A graph that
 * the format cannot hold is refused with `ERR_UNSUPPORTED_GRAPH`, unless `drop` allows the loss.
 *
 * @example
 * writeGraph(graph, 'roads.sdg')
 */
export const writeGraph = blocking(write) as <V>(
  graph: Graph<V>,
  path: string | URL,
  options?: WriteOptions & ThreadOptions,
) => void

/** {@link writeGraph} off the event loop. Labels and data are read before it returns. */
export const writeGraphAsync = background(write, HOLDS_A_FILE) as <V>(
  graph: Graph<V>,
  path: string | URL,
  options?: WriteOptions & AsyncOptions,
) => Promise<void>
