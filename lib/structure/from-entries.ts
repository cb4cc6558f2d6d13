// The entries of an adjacency that hold more than a neighbour, such as `['b', 1]` and `{ node: 'b', weight: 1 }`.

import { isPlain, isRecord } from '../boundary/options.js'
import { looseWeight } from './loose-weights.js'

type Entry = Record<string, unknown>

/** What people call the neighbour. An object with only one of `LABEL_NAMES` may be a vertex itself. */
const POINTER_NAMES = 'node vertex neighbor neighbour target to dest destination dst'.split(' ')
const LABEL_NAMES = ['id', 'name', 'key', 'label']
const WEIGHT_NAMES = ['weight', 'cost', 'distance', 'dist', 'length', 'wt', 'w']

/** The first of `names` that `entry` has, as it is spelled there. */
function nameAmong(entry: Entry, names: string[]): string | undefined {
  return (
    names.find((name) => entry[name] !== undefined) ??
    Object.keys(entry).find((name) => entry[name] !== undefined && names.includes(name.toLowerCase()))
  )
}

/** The neighbour, and its weight or the attributes that may hold one, if `entry` is more than a label. */
export function splitEntry(entry: unknown): [neighbour: unknown, about: unknown] | undefined {
  if (Array.isArray(entry)) {
    const isPair = entry.length === 2 && (typeof entry[1] !== 'string' || looseWeight(entry[1]) !== undefined)
    return isPair ? [entry[0], entry[1]] : undefined
  }
  if (!isRecord(entry)) return undefined
  const [pointer, weight] = [nameAmong(entry, POINTER_NAMES), nameAmong(entry, WEIGHT_NAMES)]
  if (weight) {
    const others = Object.keys(entry).filter((name) => name !== weight)
    const isOnlyName = others.length === 1 && typeof entry[others[0]] === 'string'
    const neighbour = pointer ?? nameAmong(entry, LABEL_NAMES) ?? (isOnlyName ? others[0] : undefined)
    if (neighbour) return [entry[neighbour], entry[weight]]
  }
  if (pointer) {
    const { [pointer]: neighbour, ...attributes } = entry
    return [neighbour, attributes]
  }
  const [only, ...more] = isPlain(entry) ? Object.entries(entry) : []
  const isWeighted = only && more.length === 0 && typeof only[1] === 'number'
  return isWeighted && !nameAmong(entry, LABEL_NAMES) ? only : undefined
}

/** What is said of each of the parallel edges, if `about` is NetworkX's `{ 0: { weight: 3 }, 1: { weight: 4 } }`. */
export function parallelEdges(about: unknown): unknown[] | undefined {
  if (!isPlain(about)) return undefined
  const isEdge = ([key, edge]: [string, unknown]): boolean =>
    isPlain(edge) && (/^\d+$/.test(key) || nameAmong(edge, WEIGHT_NAMES) !== undefined)
  const entries = Object.entries(about)
  return entries.length > 0 && entries.every(isEdge) ? Object.values(about) : undefined
}

/** The weight in `about`, which is either that or the attributes of an edge. */
export function weightIn(about: unknown): unknown {
  if (!isPlain(about)) return about
  const name = nameAmong(about, WEIGHT_NAMES)
  return name && about[name]
}

/** An attribute in `about` that is a number, and so may be a weight by another name. */
export function numberIn(about: unknown): string | undefined {
  if (!isPlain(about)) return undefined
  return Object.keys(about).find((name) => typeof about[name] === 'number' && !LABEL_NAMES.includes(name))
}
