// Lists of vertices, as the native side hands over several at once.

import { requireHeap, tabulate } from '../boundary/heap.js'
import type { Labels } from '../labels/labels.js'

/** The heap that an array, and an object around it, take beside their entries. */
const BYTES_PER_LIST = 128
/** That of an entry, with the room that a long array keeps for growing. */
const BYTES_PER_VERTEX = 12

/** The labels of each list. `vertices` holds one after the other, and `lengths` says how long each is. */
export function labelLists<V>(
  subject: string,
  labels: Labels<V>,
  [vertices, lengths]: [Uint32Array, Uint32Array],
): V[][] {
  requireHeap(subject, BYTES_PER_LIST * lengths.length + BYTES_PER_VERTEX * vertices.length)
  let end = 0
  return tabulate(subject, lengths.length, (i) => {
    end += lengths[i]
    return labels.pick(vertices, end - lengths[i], lengths[i])
  })
}
