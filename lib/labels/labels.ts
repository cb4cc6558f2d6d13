// The labels of a graph's vertices, in the smallest form that they allow.

import { requireHeap, tabulate } from '../boundary/heap.js'
import { allocate } from '../boundary/native.js'
import { Growing } from '../boundary/columns.js'
import { iterable } from '../boundary/options.js'
import { GraphError, invalid, show } from '../errors.js'
import { IndexTable } from './table.js'

/** Gives tuples and objects an identity by value: labels with the same key are one vertex. */
export type KeyFunction<V> = (vertex: V) => string | number

/** The heap that an entry of an `IndexTable` takes, at the moment when the table doubles. */
export const TABLE_BYTES_EACH = 80

export abstract class Labels<V> {
  abstract readonly count: number
  declare readonly key?: KeyFunction<V>

  /** The label of the vertex `index`, which is in range. */
  abstract at(index: number): V
  /** The index of `label`, or -1. */
  abstract indexOf(label: V): number

  /** The index of `label`, which must be a vertex. */
  require(label: V): number {
    const index = this.indexOf(label)
    if (index >= 0) return index
    const other =
      typeof label === 'string' ? Number(label) : typeof label === 'number' ? String(label) : label
    const near =
      !this.key && other !== label && String(other) === String(label) && this.indexOf(other as V) >= 0
    const hint = near ? `, though ${show(other)} is` : '; hasVertex tells which are'
    throw new GraphError('ERR_UNKNOWN_VERTEX', `${show(label)} is not a vertex of the graph${hint}`)
  }

  /** The indices of `labels`, in their order. */
  requireAll(name: string, labels: Iterable<V>): Uint32Array {
    const indices = new Growing(Uint32Array, Array.isArray(labels) ? labels.length : 16)
    for (const label of iterable(name, labels)) indices.push(this.require(label))
    return indices.view()
  }

  /** The labels of `indices` in their order, or of `count` of them from `start` on. */
  pick(indices: ArrayLike<number>, start = 0, count = indices.length): V[] {
    // An array that starts at its full length is filled in half the time, but V8 makes a huge one a dictionary.
    if (count > 2 ** 16) return tabulate('the list of vertices', count, (i) => this.at(indices[start + i]))
    // oxlint-disable-next-line unicorn/no-new-array -- the argument is the length
    const picked = new Array<V>(count)
    for (let i = 0; i < count; i++) picked[i] = this.at(indices[start + i])
    return picked
  }

  toArray(): V[] {
    return tabulate('the list of vertices', this.count, (i) => this.at(i))
  }

  /** The labels of a new graph whose vertex `i` is the vertex `indices[i]` of this one. */
  select(indices: Uint32Array): Labels<V> {
    return labelsFromList(this.pick(indices), this.key)
  }
}

/** `first`, `first + 1` and so on, which take no memory. */
export class RangeLabels extends Labels<number> {
  constructor(
    readonly count: number,
    readonly first = 0,
  ) {
    super()
  }

  at(index: number): number {
    return this.first + index
  }

  indexOf(label: number): number {
    const inRange = Number.isInteger(label) && label >= this.first && label - this.first < this.count
    return inRange ? label - this.first + 0 : -1
  }
}

/** Ascending numbers, found by binary search. */
export class AscendingLabels extends Labels<number> {
  readonly count: number

  constructor(readonly values: Float64Array) {
    super()
    this.count = values.length
  }

  at(index: number): number {
    return this.values[index]
  }

  indexOf(label: number): number {
    if (typeof label !== 'number') return -1
    let [low, high] = [0, this.count]
    while (low < high) {
      const middle = low + ((high - low) >>> 1)
      if (this.values[middle] < label) low = middle + 1
      else high = middle
    }
    return this.values[low] === label ? low : -1
  }
}

/** Any distinct values. Unless it is given, their table is built at the first look-up. */
export class ListLabels<V> extends Labels<V> {
  readonly count: number

  constructor(
    readonly values: readonly V[],
    override readonly key?: KeyFunction<V>,
    private table?: IndexTable,
  ) {
    super()
    this.count = values.length
    // A label object may be changed later, so its key is taken now.
    if (key) this.table ??= this.buildTable()
  }

  at(index: number): V {
    return this.values[index]
  }

  indexOf(label: V): number {
    // It is never a vertex, and a key function would stumble over it.
    if (label === undefined) return -1
    this.table ??= this.buildTable()
    return this.table.get(this.key ? this.key(label) : label) ?? -1
  }

  private buildTable(): IndexTable {
    requireHeap('the table of labels', this.count * TABLE_BYTES_EACH)
    const table = new IndexTable()
    this.values.forEach((label, index) => table.add(identityOf(label, this.key), index))
    return table
  }
}

/** What tells `label` from others. */
export function identityOf<V>(label: V, key: KeyFunction<V> | undefined): unknown {
  if (!key) return label
  const identity = key(label)
  if (typeof identity === 'string' || typeof identity === 'number') return identity
  throw invalid(`key must return a string or a number, but gave ${show(identity)} for ${show(label)}`)
}

/** The labels for numbers that ascend strictly. */
export function labelsFromAscending(values: Float64Array): Labels<number> {
  const first = values[0] ?? 0
  const isRange = values.every((value, i) => value === first + i && Number.isSafeInteger(value))
  return isRange ? new RangeLabels(values.length, first) : new AscendingLabels(values)
}

/** The labels for distinct values, in their order. `table`, if given, holds their indices. */
export function labelsFromList<V>(values: V[], key?: KeyFunction<V>, table?: IndexTable): Labels<V> {
  const ascends = (value: V, i: number): boolean =>
    typeof value === 'number' && (i === 0 ? !Number.isNaN(value) : value > (values[i - 1] as number))
  if (key || !values.every(ascends)) return new ListLabels(values, key, table)
  const numbers = allocate(Float64Array, values.length)
  numbers.set(values as number[])
  return labelsFromAscending(numbers) as Labels<unknown> as Labels<V>
}
