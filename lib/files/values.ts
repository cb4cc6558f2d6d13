// The snapshot's encoding of JavaScript values, as docs/files.md lays it out. It is our own, and not
// V8's, so that a file does not depend on the runtime that wrote it.

import { Buffer } from 'node:buffer'
import { constants, isUtf8 } from 'node:buffer'
import { types } from 'node:util'
import { MAX_ARRAY_LENGTH, MAX_MAP_SIZE, requireHeap } from '../boundary/heap.js'
import { allocate, type ArrayType } from '../boundary/native.js'
import { GraphError, show } from '../errors.js'
import { ByteWriter, hasLoneSurrogate } from './bytes.js'

/** The tags below `NUMBER` are positions in this list. */
const CONSTANTS: unknown[] = [undefined, null, false, true]
const NUMBER = 4
const UTF8 = 5
const UTF16 = 6
const BIGINT = 7
const DATE = 8
const ARRAY = 9
const OBJECT = 10
const MAP = 11
const SET = 12
const BUFFER = 13
/** The tags from here on are positions in `TYPED_ARRAYS`. */
const TYPED = 16
const TYPED_ARRAYS: ArrayType<ArrayBufferView>[] = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
]

export const MAX_DEPTH = 200
/** The most properties of an object: V8 slows to a halt not far above. */
const MAX_PROPERTIES = 2 ** 22
const MAX_BIGINT_DIGITS = 2 ** 16

/** The name of the class of `value`, or `'Object'` for a plain one. It holds for values of other realms too. */
export function classOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as object | null
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return 'Object'
  return Object.hasOwn(prototype, 'constructor') ? prototype.constructor.name : ''
}

class Encoder extends ByteWriter {
  private head(tag: number, count: number): void {
    this.put(5, (buffer, at) => buffer.writeUInt32LE(count, buffer.writeUInt8(tag, at)))
  }

  private double(tag: number, value: number): void {
    this.put(9, (buffer, at) => buffer.writeDoubleLE(value, buffer.writeUInt8(tag, at)))
  }

  private string(tag: number, text: string): void {
    const encoding = tag === UTF16 ? 'utf16le' : 'utf8'
    this.head(tag, Buffer.byteLength(text, encoding))
    this.text(text, encoding)
  }

  private entries(tag: number, count: number, entries: Iterable<[unknown, unknown]>, depth: number): void {
    this.head(tag, count)
    for (const entry of entries) for (const part of entry) this.value(part, depth)
  }

  value(value: unknown, depth: number): void {
    if (typeof value === 'number') return this.double(NUMBER, value)
    if (typeof value === 'string') return this.string(hasLoneSurrogate(value) ? UTF16 : UTF8, value)
    if (typeof value === 'bigint' && String(value).length <= MAX_BIGINT_DIGITS)
      return this.string(BIGINT, String(value))
    if (CONSTANTS.includes(value))
      return this.put(1, (buffer, at) => buffer.writeUInt8(CONSTANTS.indexOf(value), at))
    if (depth === MAX_DEPTH)
      throw unheld(`a value that contains itself, or nests more than ${MAX_DEPTH} deep`)
    if (typeof value !== 'object' || !this.object(value!, depth + 1)) throw unheld(show(value))
  }

  /** Tells whether `value` is of a kind that can be written. */
  private object(value: object, depth: number): boolean {
    const name = classOf(value)
    if (types.isTypedArray(value)) {
      const kind = TYPED_ARRAYS.findIndex((type) => type.name === name)
      if (kind < 0 && !Buffer.isBuffer(value)) return false
      this.head(kind < 0 ? BUFFER : TYPED + kind, value.length)
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      this.put(bytes.length, (buffer, at) => buffer.set(bytes, at))
    } else if ((name === 'Array' && Array.isArray(value)) || (name === 'Set' && types.isSet(value))) {
      const count = Array.isArray(value) ? value.length : value.size
      if (count > MAX_ARRAY_LENGTH) return false
      this.head(name === 'Set' ? SET : ARRAY, count)
      for (const item of value) this.value(item, depth)
    } else if (name === 'Map' && types.isMap(value)) {
      this.entries(MAP, value.size, value, depth)
    } else if (name === 'Date' && types.isDate(value)) {
      this.double(DATE, value.getTime())
    } else {
      if (name !== 'Object' || Object.getOwnPropertySymbols(value).length > 0) return false
      const entries = Object.entries(value)
      if (entries.length > MAX_PROPERTIES) return false
      this.entries(OBJECT, entries.length, entries, depth)
    }
    return true
  }
}

function unheld(what: string): GraphError {
  const held = 'primitives, arrays, typed arrays, plain objects, Maps, Sets and Dates'
  return new GraphError(
    'ERR_UNSUPPORTED_GRAPH',
    `a snapshot cannot hold ${what}, only ${held}; remove it, or pass \`drop: ['data']\``,
  )
}

export function encodeValue(value: unknown): Uint8Array {
  const encoder = new Encoder()
  encoder.value(value, 0)
  return encoder.view()
}

export function damaged(problem: string): GraphError {
  return new GraphError('ERR_PARSE', `the snapshot is damaged: ${problem}`)
}

class Decoder {
  at = 0
  /** The heap that may be used before it is asked for again. */
  private allowance = 0

  constructor(private readonly buffer: Buffer) {}

  /** Passes over `count` bytes, and returns where they begin. */
  private take(count: number): number {
    if (count > this.buffer.length - this.at) throw damaged('its labels and data end too soon')
    return (this.at += count) - count
  }

  private spend(bytes: number): void {
    if ((this.allowance -= bytes) >= 0) return
    this.allowance = this.at < 2 ** 14 ? 2 ** 20 : 2 ** 23
    requireHeap("the snapshot's data", bytes + this.allowance)
  }

  private string(tag: number, length: number): string {
    const start = this.take(length)
    if (length > 3 * constants.MAX_STRING_LENGTH) throw damaged('a string is too long')
    this.spend(2 * length)
    const text = this.buffer.toString(tag === UTF16 ? 'utf16le' : 'utf8', start, this.at)
    const isWhole =
      tag === UTF16
        ? length % 2 === 0
        : !text.includes('\uFFFD') || isUtf8(this.buffer.subarray(start, this.at))
    if (!isWhole) throw damaged('a string is malformed')
    return text
  }

  private list<T>(count: number, most: number, bytesEach: number, read: () => T): T[] {
    if (count > most || count > this.buffer.length - this.at) throw damaged('a list is too long')
    this.spend(200 + bytesEach * count)
    const items: T[] = []
    for (let i = 0; i < count; i++) items.push(read())
    return items
  }

  value(depth: number): unknown {
    const { buffer } = this
    const tag = buffer[this.take(1)]
    this.spend(tag < DATE ? 32 : 256)
    if (tag < NUMBER) return CONSTANTS[tag]
    if (tag === NUMBER) return buffer.readDoubleLE(this.take(8))
    if (tag === DATE) return new Date(buffer.readDoubleLE(this.take(8)))
    const count = buffer.readUInt32LE(this.take(4))
    if (tag === UTF8 || tag === UTF16) return this.string(tag, count)
    if (tag === BIGINT) {
      const digits = this.string(tag, count)
      if (count > MAX_BIGINT_DIGITS || !/^-?\d+$/.test(digits)) throw damaged('a bigint is malformed')
      return BigInt(digits)
    }
    if (depth === MAX_DEPTH) throw damaged(`its data nests more than ${MAX_DEPTH} deep`)
    const item = (): unknown => this.value(depth + 1)
    const entry = (): [unknown, unknown] => [item(), item()]
    if (tag === ARRAY) return this.list(count, MAX_ARRAY_LENGTH, 24, item)
    if (tag === SET) return new Set(this.list(count, MAX_MAP_SIZE, 80, item))
    if (tag === MAP) return new Map(this.list(count, MAX_MAP_SIZE, 160, entry))
    if (tag === OBJECT) {
      const entries = this.list(count, MAX_PROPERTIES, 160, entry)
      if (entries.some(([name]) => typeof name !== 'string')) throw damaged('a property has no name')
      return Object.fromEntries(entries as [string, unknown][])
    }
    const type = tag === BUFFER ? Uint8Array : TYPED_ARRAYS[tag - TYPED]
    if (!type) throw damaged(`its data has the unknown tag ${tag}`)
    const start = this.take(count * type.BYTES_PER_ELEMENT)
    const array = allocate<ArrayBufferView>(type, count, "the snapshot's data")
    new Uint8Array(array.buffer).set(buffer.subarray(start, this.at))
    return tag === BUFFER ? Buffer.from(array.buffer) : array
  }
}

export function decodeValue(bytes: Uint8Array): unknown {
  const decoder = new Decoder(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
  const value = decoder.value(0)
  if (decoder.at < bytes.length) throw damaged('more bytes follow its labels and data')
  return value
}
