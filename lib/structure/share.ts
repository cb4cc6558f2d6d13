// One graph in several threads. Its native memory is shared; its labels and data travel in the token.

import { randomUUID } from 'node:crypto'
import { types } from 'node:util'
import { allocate, native } from '../boundary/native.js'
import { isRecord } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import { labelsFromStored, storedLabels } from '../labels/stored.js'
import { checkedAttachments, copiedAttachments } from './derive.js'
import { GraphState, type Attachments } from './state.js'

declare const LABEL: unique symbol

/** What `graph.share()` gives, for `postMessage` or `workerData` to carry. Its content is private. */
export interface ShareToken<V = unknown> {
  readonly sharedGraph: string
  /** It exists only for the type of the labels. */
  readonly [LABEL]?: V
}

interface Token extends ShareToken {
  labels: unknown
  attached: Attachments
}

/** For each array of numeric labels, its copy in shared memory. */
const sharedNumbers = new WeakMap<Float64Array, Float64Array>()

/** A renderer may have no `SharedArrayBuffer`. Then each thread gets a copy. */
function inSharedMemory(numbers: Float64Array): Float64Array {
  if (typeof SharedArrayBuffer !== 'function' || types.isSharedArrayBuffer(numbers.buffer)) return numbers
  if (!sharedNumbers.has(numbers)) {
    const SharedDoubles = class extends SharedArrayBuffer {
      static readonly BYTES_PER_ELEMENT = 8
      constructor(length: number) {
        super(8 * length)
      }
    }
    const copy = new Float64Array(allocate(SharedDoubles, numbers.length, 'the labels'))
    copy.set(numbers)
    sharedNumbers.set(numbers, copy)
  }
  return sharedNumbers.get(numbers)!
}

export function share<V>(state: GraphState<V>): ShareToken<V> {
  const labels = storedLabels(
    state.labels,
    (what) => `another thread cannot get ${what}; use strings or numbers as labels`,
  )
  const token: Token = {
    labels: types.isFloat64Array(labels) ? inSharedMemory(labels) : labels,
    attached: checkedAttachments(state),
    sharedGraph: native.share(state.handle, randomUUID()),
  }
  return token as ShareToken<V>
}

export function fromShared(given: unknown): GraphState<unknown> {
  const refusal = (): Error =>
    invalid(`Graph.fromShared takes the token that graph.share() gave, not ${show(given)}`)
  if (!isRecord(given) || typeof given.sharedGraph !== 'string' || !isRecord(given.attached)) throw refusal()
  const handle = native.fromShared(given.sharedGraph)
  try {
    const labels = labelsFromStored(given.labels, native.orderOf(handle))
    if (!labels) throw refusal()
    const state = new GraphState(
      handle,
      labels,
      native.isDirected(handle),
      given.attached,
      native.isPrepared(handle),
    )
    // In the thread that made it, a token still has the first graph's own columns.
    state.attached = copiedAttachments(state)
    return state
  } catch (error) {
    native.dispose(handle)
    throw error
  }
}
