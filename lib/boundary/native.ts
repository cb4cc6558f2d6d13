// The addon, told how to make errors and typed arrays. Nothing else imports it directly.

// This comes first, for its error where there is no binary.
import './load.js'
import native = require('#native')
import { GraphError, show, type GraphErrorCode } from '../errors.js'

export { native }
export type { Call, Handle, Outcome } from '#native'

/** Smaller arrays are simply tried. */
const ASK_FROM_BYTES = 64 * 2 ** 10

export interface ArrayType<T> {
  new (length: number): T
  readonly BYTES_PER_ELEMENT: number
}

/**
 * A typed array of zeros, or `ERR_TOO_LARGE` that says what `subject` needs and gives `advice`.
 * There must be room for `beside` more bytes per element, for an array that is to go with it.
 */
export function allocate<T>(
  type: ArrayType<T>,
  length: number,
  subject = 'the result',
  advice = 'work on a smaller graph',
  beside = 0,
): T {
  const bytes = length * (type.BYTES_PER_ELEMENT + beside)
  let obstacle: string
  try {
    if (bytes < ASK_FROM_BYTES || native.hasRoom(bytes)) return new type(length)
    obstacle = `only ${inUnits(native.availableMemory())} is free`
  } catch (error) {
    obstacle = `the runtime cannot allocate that (${(error as Error).message})`
  }
  const needs = `${BigInt(bytes)} bytes (${inUnits(bytes)})`
  throw new GraphError('ERR_TOO_LARGE', `${subject} needs ${needs}, and ${obstacle}; ${advice}`)
}

function inUnits(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`
}

const VERTEX = /<vertex>/g
const unlabelled = new WeakMap<object, { template: string; vertices: number[] }>()

/** The native side knows vertices only by index. This gives its error the labels that `labelAt` has for them. */
export function relabel(error: unknown, labelAt: (index: number) => unknown): unknown {
  const found = error instanceof GraphError && unlabelled.get(error)
  if (!found) return error
  let next = 0
  const message = found.template.replace(VERTEX, () => show(labelAt(found.vertices[next++])))
  const cycle = error.code === 'ERR_NEGATIVE_CYCLE' ? found.vertices.map(labelAt) : undefined
  return new GraphError(error.code, message, { cycle })
}

const ARRAY_TYPES: Record<string, ArrayType<ArrayBufferView>> = { Uint8Array, Uint32Array, Float64Array }

native.connect(
  (code, message, vertices, line, interval) => {
    const error = new GraphError(code as GraphErrorCode, message, {
      line: line ?? undefined,
      interval: interval ? { lower: interval[0], upper: interval[1] } : undefined,
    })
    if (vertices.length > 0) unlabelled.set(error, { template: message, vertices })
    return error
  },
  (type, length) => allocate(ARRAY_TYPES[type], length),
)
