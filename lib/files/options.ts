// The options of reading and writing, and their checks.

import { fileURLToPath } from 'node:url'
import type { FileOptions } from '#native'
import { withoutArrayAdvice } from '../boundary/heap.js'
import { checkOptions, choice, flag, isRecord, whole } from '../boundary/options.js'
import { GraphError, invalid, show } from '../errors.js'

/** A format that {@link writeGraph} writes. `'mtx'` is Matrix Market, and `'json'` is graphology's form. */
export type WriteFormat =
  'edgelist' | 'csv' | 'tsv' | 'dimacs' | 'mtx' | 'json' | 'node-link' | 'graphml' | 'gexf' | 'snapshot'

/** A format that {@link readGraph} reads. */
export type ReadFormat =
  | WriteFormat
  | 'metis'
  | 'graph6'
  | 'sparse6'
  | 'gml'
  | 'pajek'
  | 'dot'
  | 'tntp'
  | 'geojson'
  | 'matrix'
  | 'adjlist'

/** The options of {@link readGraph}. Whatever is left out is worked out from the file. */
export interface ReadOptions {
  /** The default is told from the content and the name. */
  format?: ReadFormat
  /** Overrules the file. Where neither says, the graph is undirected. */
  directed?: boolean
  /**
   * The columns of a table, by name or by position from 0. In a format with attributes, `weight` names
   * one of the edges. `weight: null` reads no weights.
   */
  columns?: { source?: string | number; target?: string | number; weight?: string | number | null }
  /** Whether a table's first row is a header or a count line, rather than an edge. */
  header?: boolean
  /** Whether a table's lines that begin with `#` or `%` are comments. */
  comments?: boolean
  /** The character between a table's fields. A space stands for any run of spaces and tabs. */
  delimiter?: string
  /** The decimal mark of a table's weights. The other mark then groups thousands. */
  decimal?: '.' | ','
  /** Whether an id such as `7.0`, `007` or JSON's `"7"` is the number 7. By default ids stay as written. */
  numericIds?: boolean
  /** The vertex attribute whose values are to be the labels, in place of the ids. */
  labels?: string
  /** The encoding of a file without a byte-order mark, such as `'windows-1252'`. The default is UTF-8. */
  encoding?: string
  /** Which graph of a file that has several, from 0. The default is the first. */
  index?: number
  /** Maps a snapshot instead of copying it, so that processes share its pages. The file must not be changed in place. */
  mmap?: boolean
  /** Drops loops, and keeps only the lightest of parallel edges. */
  simplify?: boolean
}

/** The options of {@link writeGraph}. */
export interface WriteOptions {
  /** The default is told from the name. */
  format?: WriteFormat
  /**
   * What to leave out, where the format would otherwise refuse the graph: `'data'` (columns, edge
   * labels and the graph's value), `'labels'` (vertices are numbered in index order), and
   * `'isolated'` (vertices without edges, in the formats that cannot list them).
   */
  drop?: readonly ('data' | 'labels' | 'isolated')[]
}

export const DROPPABLE = ['data', 'labels', 'isolated'] as const
export const WRITE_FORMATS: WriteFormat[] = [
  'edgelist',
  'csv',
  'tsv',
  'dimacs',
  'mtx',
  'json',
  'node-link',
  'graphml',
  'gexf',
  'snapshot',
]
export const READ_FORMATS: ReadFormat[] = [
  ...WRITE_FORMATS,
  'metis',
  'graph6',
  'sparse6',
  'gml',
  'pajek',
  'dot',
  'tntp',
  'geojson',
  'matrix',
  'adjlist',
]
export const READ_OPTIONS = [
  'format',
  'directed',
  'columns',
  'header',
  'comments',
  'delimiter',
  'decimal',
  'numericIds',
  'labels',
  'encoding',
  'index',
  'mmap',
  'simplify',
]

/** Stands for standard input or output. Only the command line has it. */
export const STANDARD_STREAM = Symbol('standard stream')

/** A path as the native side takes it: `undefined` for {@link STANDARD_STREAM}. */
export function pathOf(path: unknown, expected: string): string | undefined {
  if (path === STANDARD_STREAM) return undefined
  let text = path
  try {
    // A browser's `URL` is another class than Node's.
    if (isRecord(path) && typeof path.href === 'string' && 'protocol' in path) text = fileURLToPath(path.href)
  } catch {
    throw invalid(`${show(String(path))} is not the URL of a local file; nothing is fetched`)
  }
  if (typeof text === 'string' && text !== '' && !text.includes('\0')) return text
  throw invalid(`expected ${expected}, not ${show(path)}`)
}

/** `message`, after the file and the line that it is about. */
export function placed(message: string, path: string | undefined, line: number | undefined): string {
  const name = path !== undefined && show(path.length > 80 ? `…${path.slice(-79)}` : path)
  const place = [name, line !== undefined && `line ${line}`].filter(Boolean).join(', ')
  return place ? `${place}: ${message}` : message
}

/** `error`, with a message that begins with the file and the line. */
export function located(error: unknown, path: string | undefined): unknown {
  if (!(error instanceof GraphError)) return error
  const { code, line } = error
  const message = placed(
    code === 'ERR_TOO_LARGE' ? withoutArrayAdvice(error.message) : error.message,
    path,
    line,
  )
  return message === error.message ? error : new GraphError(code, message, { line })
}

function column(name: string, value: unknown): string | number | undefined {
  if (value === undefined || typeof value === 'string') return value
  if (typeof value === 'number') return whole(`columns.${name}`, value, 0)
  throw invalid(`columns.${name} must be a name or a position, not ${show(value)}`)
}

export function fileOptions(options: ReadOptions): FileOptions {
  const { source, target, weight } = checkOptions('columns', options.columns, ['source', 'target', 'weight'])
  const optional = (name: 'directed' | 'header' | 'comments' | 'numericIds'): boolean | undefined =>
    options[name] === undefined ? undefined : flag(name, options[name])
  const { delimiter, encoding } = options
  if (
    delimiter !== undefined &&
    (typeof delimiter !== 'string' || !/^[\t !$&'()*,/:;<=>?@\\^_`|~]$/.test(delimiter))
  ) {
    throw invalid(
      `delimiter must be one character such as ',', ';', '|', a tab or a space, not ${show(delimiter)}`,
    )
  }
  if (encoding !== undefined && typeof encoding !== 'string') {
    throw invalid(`encoding must be a name such as 'windows-1252', not ${show(encoding)}`)
  }
  if (options.labels !== undefined && typeof options.labels !== 'string')
    throw invalid(`labels must be the name of a vertex attribute, not ${show(options.labels)}`)
  const format = choice('format', options.format, READ_FORMATS)
  return {
    format: format === 'node-link' ? 'json' : format,
    directed: optional('directed'),
    source: column('source', source),
    target: column('target', target),
    weight: column('weight', weight ?? undefined),
    unweighted: weight === null,
    header: optional('header'),
    comments: optional('comments'),
    delimiter: delimiter?.charCodeAt(0),
    decimal: choice('decimal', options.decimal, ['.', ','])?.charCodeAt(0),
    numericIds: optional('numericIds'),
    encoding,
    index: whole('index', options.index, 0) ?? 0,
    mmap: flag('mmap', options.mmap, false),
  }
}
