// Named columns of data on vertices and edges, and how they follow when those are reordered.

import { Buffer } from 'node:buffer'
import { types } from 'node:util'
import { entriesOf } from '../boundary/columns.js'
import { tabulate } from '../boundary/heap.js'
import { allocate, type ArrayType } from '../boundary/native.js'
import { isRecord } from '../boundary/options.js'
import { invalid, show } from '../errors.js'

/** One value per vertex or per edge: a plain array or a typed array. */
export interface Column {
  readonly length: number
  [index: number]: unknown
}

/** Columns by name. */
export type Columns = Record<string, Column>

/** Columns by name, as a constructor takes them: arrays, typed arrays or Arrow vectors. */
export type ColumnsInput = Record<
  string,
  ArrayLike<unknown> | { readonly length: number; toArray(): unknown }
>

/** The options with which every constructor attaches data. */
export interface DataOptions {
  /** Named columns with one value per vertex, in index order: that of `vertices`, where it is given. They are copied. */
  vertexData?: ColumnsInput
  /** Named columns with one value per edge, in input order. They are copied, and sorted with the edges. */
  edgeData?: ColumnsInput
  /** One value for the whole graph. */
  data?: unknown
}

export const DATA_OPTIONS = ['vertexData', 'edgeData', 'data']

export function mapColumns(columns: Columns, change: (column: Column, name: string) => Column): Columns {
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, change(column, name)]))
}

/** The columns of the option `name`, each checked to have `count` entries. `undefined` if there are none. */
export function checkColumns(
  name: 'vertexData' | 'edgeData',
  input: unknown,
  count: number,
): Columns | undefined {
  if (input === undefined) return undefined
  if (!isRecord(input)) throw invalid(`${name} must be an object of named columns, not ${show(input)}`)
  if (Object.keys(input).length === 0) return undefined
  return mapColumns(input as Columns, (column, key) => {
    const entries = entriesOf(`${name}[${show(key)}]`, column)
    if (entries.length === count) return entries
    const [has, things] = [entries.length, name === 'vertexData' ? 'vertices' : 'edges']
    const where = has < count ? `position ${has} is missing` : `position ${count} is one too many`
    throw invalid(`${name}[${show(key)}] has ${has} entries for ${count} ${things}: ${where}`)
  })
}

/**
 * A new column of the same type, with `column[origins[i]]` at `i`; without `origins`, a copy.
 * Positions past its end give `undefined`, or 0 in a typed array.
 */
export function reorder(
  column: Column,
  origins?: Uint32Array,
  length = origins?.length ?? column.length,
): Column {
  if (!types.isTypedArray(column))
    return tabulate('a data column', length, (i) => column[origins ? origins[i] : i])
  const type = (Buffer.isBuffer(column) ? Uint8Array : column.constructor) as ArrayType<Column>
  const result = allocate(type, length)
  for (let i = 0; i < length; i++) {
    const from = origins ? origins[i] : i
    if (from < column.length) result[i] = column[from]
  }
  return result
}

export function reorderAll(
  columns: Columns | undefined,
  origins?: Uint32Array,
  length?: number,
): Columns | undefined {
  return columns && mapColumns(columns, (column) => reorder(column, origins, length))
}

/** `head`, filled up to `headLength`, and then `tail`. It is a typed array only if both are of that type. */
export function concatenate(
  head: Column | undefined,
  headLength: number,
  tail: Column | undefined,
  tailLength: number,
): Column {
  const length = headLength + tailLength
  if (head && (!tail || tail.constructor === head.constructor)) {
    const joined = reorder(head, undefined, length)
    for (let i = 0; tail && i < tailLength; i++) joined[headLength + i] = tail[i]
    return joined
  }
  return tabulate('a data column', length, (i) => (i < headLength ? head?.[i] : tail?.[i - headLength]))
}
