// Turns the numeric columns that users have into the two kinds that the native side reads.

import { types } from 'node:util'
import { invalid, show } from '../errors.js'
import { MAX_COUNT } from './options.js'
import { scratch, type ScratchType } from './scratch.js'

/** Numbers in a plain array, a typed array, or an Apache Arrow vector. */
export type NumberColumn =
  ArrayLike<number> | ArrayLike<bigint> | { readonly length: number; toArray(): unknown }

/** What we use of an Arrow vector. */
interface Vector {
  readonly length: number
  readonly nullCount?: number
  toArray(): unknown
  get?(index: number): unknown
}

export function isVector(column: unknown): column is Vector {
  return typeof (column as Vector | undefined)?.toArray === 'function'
}

/** An array whose buffer has been transferred looks empty, and would make a graph without edges. */
export function checkAttached(name: string, buffer: ArrayBufferLike): void {
  try {
    new Uint8Array(buffer, 0, 0).at(0)
  } catch {
    throw invalid(`${name} is detached: its buffer has been transferred; pass a copy to postMessage instead`)
  }
}

/** The entries of a column, without a copy where it has them in one piece. */
export function entriesOf(name: string, column: unknown): ArrayLike<unknown> {
  if (Array.isArray(column)) return column
  if (types.isTypedArray(column)) {
    if (column.length === 0) checkAttached(name, column.buffer)
    return column
  }
  if (!isVector(column)) {
    throw invalid(`${name} must be an array, a typed array or an Arrow vector, not ${show(column)}`)
  }
  // `toArray` gives the raw storage. That hides nulls, and is not the values for decimals and half floats.
  const stored = column.toArray()
  const usable = !column.nullCount && (Array.isArray(stored) || types.isTypedArray(stored))
  const faithful = usable && stored.length === column.length && !types.isUint16Array(stored)
  return faithful ? stored : Array.from({ length: column.length }, (_, i) => column.get?.(i))
}

function isNonNegative(column: Int32Array): boolean {
  let signs = 0
  for (let i = 0; i < column.length; i++) signs |= column[i]
  return signs >= 0
}

/** The low halves of 64-bit integers, if all of them are indices. It makes no BigInt. */
function narrowed(column: BigInt64Array | BigUint64Array): Uint32Array | undefined {
  const halves = new Uint32Array(column.buffer, column.byteOffset, 2 * column.length)
  const indices = scratch(Uint32Array, column.length)
  let high = 0
  for (let i = 0; i < indices.length; i++) {
    indices[i] = halves[2 * i]
    high |= halves[2 * i + 1]
  }
  return high === 0 ? indices : undefined
}

/** A column of vertex indices or offsets. 32-bit typed arrays are used where they lie. */
export function toIndices(name: string, column: NumberColumn): Uint32Array {
  if (column instanceof Uint32Array && column.length > 0) return column
  const entries = entriesOf(name, column)
  if (entries.length === 0) return new Uint32Array(0)
  if (!Array.isArray(entries)) {
    if (types.isUint32Array(entries)) return entries
    if (types.isInt32Array(entries) && isNonNegative(entries)) {
      return new Uint32Array(entries.buffer, entries.byteOffset, entries.length)
    }
    const low = (types.isBigInt64Array(entries) || types.isBigUint64Array(entries)) && narrowed(entries)
    if (low) return low
  }
  const indices = scratch(Uint32Array, entries.length)
  for (let i = 0; i < indices.length; i++) {
    const entry = entries[i]
    const index = typeof entry === 'bigint' ? Number(entry) : entry
    if (typeof index !== 'number' || index >>> 0 !== index) {
      throw invalid(`${name}[${i}] is ${show(entry)}; it must be a whole number from 0 to ${MAX_COUNT}`)
    }
    indices[i] = index
  }
  return indices
}

/** `value` as a weight, if it is a finite number or a bigint that a number holds exactly. */
export function asWeight(value: unknown): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : undefined
}

export const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i

/** {@link asWeight}, but also `Infinity`, and text that spells either. */
function asNewWeight(value: unknown): number | undefined {
  if (typeof value !== 'string') return value === Infinity ? value : asWeight(value)
  if (/^\s*\+?inf(inity)?\s*$/i.test(value)) return Infinity
  return DECIMAL.test(value) ? asWeight(Number(value)) : undefined
}

/** A `Float64Array` is used where it lies, and checked natively. */
function converted(
  name: string,
  column: NumberColumn,
  convert: typeof asWeight,
  allowed: string,
): Float64Array {
  const entries = entriesOf(name, column)
  if (types.isFloat64Array(entries)) return entries
  const weights = scratch(Float64Array, entries.length)
  for (let i = 0; i < weights.length; i++) {
    const weight = convert(entries[i])
    if (weight === undefined)
      throw invalid(`${name}[${i}] is ${show(entries[i])}; a weight must be ${allowed}`)
    weights[i] = weight
  }
  return weights
}

/** A column of weights for a constructor. */
export function toWeights(name: string, column: NumberColumn): Float64Array {
  return converted(name, column, asWeight, 'a finite number')
}

/** A column of weights for `withWeights`. */
export function toNewWeights(name: string, column: NumberColumn): Float64Array {
  return converted(name, column, asNewWeight, 'a finite number, or Infinity to close the edge')
}

/** A typed array that grows. */
export class Growing<T extends Uint32Array | Float64Array> {
  items: T
  length = 0

  constructor(
    private readonly type: ScratchType<T>,
    capacity: number,
  ) {
    this.items = scratch(type, capacity)
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = scratch(this.type, 2 * this.length + 16)
      larger.set(this.items)
      this.items = larger
    }
    this.items[this.length++] = value
  }

  /** What has been pushed, without a copy. */
  view(): T {
    return this.length === this.items.length ? this.items : (this.items.subarray(0, this.length) as T)
  }
}
