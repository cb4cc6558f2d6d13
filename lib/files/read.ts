import { types } from 'node:util'
import type { FileContent } from '#native'
import { checkAttached } from '../boundary/columns.js'
import { native, type Call, type Outcome } from '../boundary/native.js'
import { flag } from '../boundary/options.js'
import {
  background,
  blocking,
  HOLDS_A_FILE,
  isPending,
  task,
  then,
  type AsyncOptions,
  type ThreadOptions,
} from '../boundary/task.js'
import { simplify } from '../structure/derive.js'
import { graphOf, type Graph } from '../structure/graph.js'
import type { GraphState } from '../structure/state.js'
import { emitWarning } from '../warnings.js'
import { archivedBytes } from './archive.js'
import { fromContent } from './content.js'
import { fromJsonFile } from './json.js'
import {
  fileOptions,
  located,
  pathOf,
  placed,
  READ_OPTIONS,
  type ReadFormat,
  type ReadOptions,
} from './options.js'
import { relabel } from './relabel.js'
import { fromSnapshot } from './snapshot.js'

/** A graph, and how its file was understood. */
export interface Loaded {
  graph: Graph<unknown>
  format: ReadFormat
  gzip: boolean
  notes: string[]
  warnings: string[]
}

/** Runs `work`, blocking or not, and says in its errors which file they are about. */
export function aboutFile<T>(path: string | undefined, work: () => Outcome<T>): Outcome<T> {
  const fail = (error: unknown): never => {
    throw located(error, path)
  }
  try {
    const outcome = work()
    return isPending(outcome) ? outcome.catch(fail) : outcome
  } catch (error) {
    return fail(error)
  }
}

function stateOfFile(file: FileContent, options: ReadOptions): GraphState<unknown> {
  if (file.json) return fromJsonFile(file, options)
  return file.encoded ? fromSnapshot(file.graph!, file.directed, file.encoded) : fromContent(file)
}

function load(call: Call, given: ReadOptions, source: unknown): Outcome<Loaded> {
  const checked = fileOptions(given)
  const options = {
    directed: checked.directed,
    numericIds: checked.numericIds,
    columns: { weight: given.columns?.weight },
  }
  const { labels } = given
  const simplified = flag('simplify', given.simplify, false)
  if (types.isAnyArrayBuffer(source) || types.isUint8Array(source))
    checkAttached('the source', types.isUint8Array(source) ? source.buffer : source)
  const bytes = types.isAnyArrayBuffer(source)
    ? new Uint8Array(source)
    : types.isUint8Array(source)
      ? source
      : undefined
  const path = bytes ? undefined : pathOf(source, 'a path, a file URL or the bytes of a file')
  const open = (): Outcome<FileContent> =>
    then(path === undefined ? bytes : archivedBytes(call, path, Boolean(checked.mmap)), (content) =>
      native.readFile(call, path, content, checked),
    )
  return aboutFile(path, () =>
    then(open(), (file) => {
      const read = stateOfFile(file, options)
      const whole = labels === undefined ? read : relabel(read, labels)
      const state = simplified ? simplify(whole) : whole
      if (simplified) {
        file.notes.push(`simplified from ${whole.size} edges`)
        whole.dispose()
      }
      const warnings = file.warnings.map(({ message, line }) => placed(message, path, line))
      return {
        graph: graphOf(state),
        format: file.format as ReadFormat,
        gzip: file.gzip,
        notes: file.notes,
        warnings,
      }
    }),
  )
}

/** {@link readGraphAsync} for the command line, which also says how the file was understood. */
export const loadAsync = background(task('readGraph', READ_OPTIONS, load), HOLDS_A_FILE)

const read = task('readGraph', READ_OPTIONS, (call: Call, options: ReadOptions, source: unknown) =>
  then(load(call, options, source), ({ graph, warnings }) => {
    warnings.forEach(emitWarning)
    return graph
  }),
)

/**
 * Reads a graph from a file, or from the bytes of one: an edge list, CSV, TSV, DIMACS, Matrix Market,
 * METIS, GraphML, GEXF, GML, Pajek, DOT, TNTP, graph6, sparse6, JSON, GeoJSON, an adjacency matrix or
 * list, or a snapshot, gzipped or not. Ids are numbers if all are plain safe integers, and else strings.
 * A file that could mean something else is refused, or read with a `GraphWarning` through
 * `process.emitWarning`. Either names the option that settles it.
 *
 * @example
 * readGraph('flights.csv', { directed: true, columns: { source: 'from', target: 'to', weight: 'km' } })
 */
export const readGraph = blocking(read) as <V = string | number>(
  source: string | URL | Uint8Array | ArrayBuffer,
  options?: ReadOptions & ThreadOptions,
) => Graph<V>

/** {@link readGraph} off the event loop. Bytes are copied before it returns. */
export const readGraphAsync = background(read, HOLDS_A_FILE) as <V = string | number>(
  source: string | URL | Uint8Array | ArrayBuffer,
  options?: ReadOptions & AsyncOptions,
) => Promise<Graph<V>>
