// Labels as plain values, which a snapshot or a message can carry.

import { types } from 'node:util'
import { GraphError, show } from '../errors.js'
import { AscendingLabels, ListLabels, RangeLabels, type Labels } from './labels.js'
import { listedLabels } from './numbering.js'

/** Whether `label` is the same vertex once it has been copied. */
function isPrimitive(label: unknown): boolean {
  return label === null || !['object', 'function', 'symbol'].includes(typeof label)
}

/** The first of consecutive integers, ascending numbers, or a list. `refusal` words what cannot be stored. */
export function storedLabels<V>(labels: Labels<V>, refusal: (what: string) => string): unknown {
  if (labels instanceof RangeLabels) return labels.first
  if (labels instanceof AscendingLabels) return labels.values
  const list = labels.toArray()
  const odd = list.findIndex((label) => !isPrimitive(label))
  if (odd < 0 && !labels.key) return list
  const what = labels.key ? "a graph's `key` function" : `the identity of the label ${show(list[odd])}`
  throw new GraphError('ERR_UNSUPPORTED_GRAPH', refusal(what))
}

/** The labels that {@link storedLabels} gave; `undefined` if `stored` does not fit `order` vertices. */
export function labelsFromStored(stored: unknown, order: number): Labels<unknown> | undefined {
  if (
    typeof stored === 'number' &&
    Number.isSafeInteger(stored) &&
    Number.isSafeInteger(stored + (order - 1))
  ) {
    return new RangeLabels(order, stored) as Labels<unknown>
  }
  if (types.isFloat64Array(stored) && stored.length === order) {
    let ascends = !Number.isNaN(stored[0])
    for (let i = 1; i < order; i++) ascends &&= stored[i] > stored[i - 1]
    if (ascends) return new AscendingLabels(stored) as Labels<unknown>
  }
  if (!Array.isArray(stored) || stored.length !== order || !stored.every(isPrimitive)) return undefined
  // Strings that ascend are distinct, which saves building their table now.
  const ascends = stored.every((label, i) => typeof label === 'string' && (i === 0 || label > stored[i - 1]))
  return ascends ? new ListLabels(stored) : listedLabels(stored, undefined, 'labels')
}
