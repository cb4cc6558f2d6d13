// The graph that a command works on, and the flags that say how to read it.

import { isatty } from 'node:tty'
import { READ_FORMATS, STANDARD_STREAM, type ReadOptions } from '../files/options.js'
import { loadAsync, type Loaded } from '../files/read.js'
import type { Graph } from '../structure/graph.js'
import { stateOf } from '../structure/state.js'
import { UsageError, type Arguments, type Flags } from './command.js'
import { step } from './progress.js'
import { warn } from './terminal.js'

export const JSON_FLAG: Flags = { json: { help: 'print JSON' } }
export const WEIGHTED_FLAG: Flags = {
  weighted: { help: "add up the edges' weights instead of counting edges" },
}

export const READER_FLAGS: Flags = {
  format: { value: 'NAME', help: READ_FORMATS.join(', ') },
  directed: { help: 'read the edges as directed' },
  undirected: { help: 'read the edges as undirected; the default, unless the file says otherwise' },
  source: { value: 'COLUMN', help: 'the column of sources: a name, or a position from 0' },
  target: { value: 'COLUMN', help: 'the column of targets' },
  weight: { value: 'COLUMN', help: 'the column, or the edge attribute, of weights' },
  'no-weight': { help: 'read no weights' },
  header: { help: 'the first row is a header or a count line' },
  'no-header': { help: 'the first row is an edge' },
  comments: { help: 'lines that begin with # or % are comments' },
  'no-comments': { help: 'such lines are edges' },
  delimiter: { value: 'CHAR', help: 'the character between fields, or tab, or space' },
  decimal: { value: 'MARK', help: 'the decimal mark of weights: . or ,' },
  'numeric-ids': { help: 'an id such as 7.0 or 007 is the number 7' },
  'no-numeric-ids': { help: 'ids stay as written; the default' },
  labels: { value: 'NAME', help: 'the vertex attribute to take the labels from' },
  encoding: { value: 'NAME', help: 'such as windows-1252; the default is UTF-8' },
  index: { value: 'N', help: 'which graph of a file that has several, from 0' },
  simplify: { help: 'drop loops, and all but the lightest of parallel edges' },
}

function readOptions(args: Arguments): ReadOptions {
  const column = (name: string): string | number | undefined =>
    /^\d+$/.test(args.text(name) ?? '') ? args.whole(name, 0) : args.text(name)
  const delimiter = args.text('delimiter')
  return {
    format: args.oneOf('format', READ_FORMATS),
    directed: args.either('directed', 'undirected'),
    columns: {
      source: column('source'),
      target: column('target'),
      weight: args.either('weight', 'no-weight') === false ? null : column('weight'),
    },
    header: args.either('header', 'no-header'),
    comments: args.either('comments', 'no-comments'),
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter === 'space' ? ' ' : delimiter,
    decimal: args.oneOf('decimal', ['.', ',']),
    numericIds: args.either('numeric-ids', 'no-numeric-ids'),
    labels: args.text('labels'),
    encoding: args.text('encoding'),
    index: args.whole('index', 0),
    simplify: args.has('simplify'),
  }
}

/** Reads the file that the first operand names, and prints its warnings. */
export async function load(args: Arguments): Promise<Loaded> {
  const [[file], options] = [args.operands, readOptions(args)]
  if (file === '') throw new UsageError('the name of the file is empty')
  // A bar would be drawn over what is being typed.
  const isTyped = file === '-' && isatty(0)
  const loaded = await step('reading', args, (running) =>
    loadAsync(file === '-' ? STANDARD_STREAM : file, {
      ...options,
      ...running,
      ...(isTyped && { onProgress: undefined }),
    }),
  )
  loaded.warnings.forEach(warn)
  return loaded
}

/** The vertex that is written as `text`. */
export function vertexNamed(graph: Graph<unknown>, text: string): unknown {
  const readings = [text, Number(text), /^-?\d+$/.test(text) ? BigInt(text) : text]
  const { labels } = stateOf(graph)
  return labels.at(
    labels.require(readings.find((label) => String(label) === text && graph.hasVertex(label)) ?? text),
  )
}
