// Makes edges of listings: an adjacency list or a matrix may give an undirected edge from both its ends.

import { allocate } from '../boundary/native.js'
import { invalid, show } from '../errors.js'
import type { Labels } from '../labels/labels.js'
import type { IndexedEdges } from './build.js'

/** The positions of the listings of each lower end, in input order. The array is used again for the next. */
function* byLowerEnd({ sources, targets }: IndexedEdges, order: number): Generator<number[]> {
  // A link is a position plus 1.
  const [first, next] = [allocate(Uint32Array, order), allocate(Uint32Array, sources.length)]
  for (let i = sources.length - 1; i >= 0; i--) {
    const lower = Math.min(sources[i], targets[i])
    next[i] = first[lower]
    first[lower] = i + 1
  }
  const positions: number[] = []
  for (const head of first) {
    positions.length = 0
    for (let i = head - 1; i >= 0; i = next[i] - 1) positions.push(i)
    if (positions.length > 1) yield positions
  }
}

/** Marks each listing that answers an earlier one of the same weight from the other end. */
function answersOf<V>(listings: IndexedEdges, labels: Labels<V>): Uint8Array {
  const { sources, targets, weights } = listings
  const isAnswer = allocate(Uint8Array, sources.length)
  const higherOf = (i: number): number => Math.max(sources[i], targets[i])
  const sideOf = (i: number): number => Math.sign(targets[i] - sources[i])
  // For each higher end: its listings from the lower end at hand, less those from itself.
  const balances = allocate(Float64Array, labels.count)
  for (const positions of byLowerEnd(listings, labels.count)) {
    if (weights) positions.sort((i, j) => higherOf(i) - higherOf(j) || weights[i] - weights[j])
    for (const i of positions) balances[higherOf(i)] = 0
    // A listing of another weight that has stayed without an answer, and the side that it is from.
    let spare: { position: number; side: number } | undefined
    for (let at = 0; at < positions.length; at++) {
      const [i, next] = [positions[at], positions[at + 1] as number | undefined]
      const higher = higherOf(i)
      if (balances[higher] * sideOf(i) < 0) isAnswer[i] = 1
      balances[higher] += sideOf(i)
      if (!weights || (next !== undefined && higherOf(next) === higher && weights[next] === weights[i]))
        continue
      const side = Math.sign(balances[higher])
      balances[higher] = 0
      if (spare && higherOf(spare.position) === higher && spare.side * side < 0) {
        const ends = [Math.min(sources[i], targets[i]), higher].map((end) => show(labels.at(end)))
        const [u, v] = spare.side > 0 ? ends : ends.toReversed()
        const both = `${weights[spare.position]} from ${u} to ${v}, and ${weights[i]} back`
        throw invalid(`an undirected edge has one weight, not ${both}; pass \`directed: true\``)
      }
      if (side !== 0) spare = { position: i, side }
    }
  }
  return isAnswer
}

/** Drops the listings that answer others, in place. */
export function pairOff<V>(listings: IndexedEdges, labels: Labels<V>): IndexedEdges {
  const { sources, targets, weights } = listings
  const isAnswer = answersOf(listings, labels)
  let kept = 0
  for (let i = 0; i < sources.length; i++) {
    if (isAnswer[i]) continue
    if (weights) weights[kept] = weights[i]
    sources[kept] = sources[i]
    targets[kept++] = targets[i]
  }
  return {
    sources: sources.subarray(0, kept),
    targets: targets.subarray(0, kept),
    weights: weights?.subarray(0, kept),
  }
}
