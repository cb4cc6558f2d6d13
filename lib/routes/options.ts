// The options and arguments that several route functions share.

import { Growing } from '../boundary/columns.js'
import { checkOptions, iterable } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import type { GraphState } from '../structure/state.js'

/** Keeps one query off some vertices and edges. The graph is not copied. */
export interface AvoidOption<V> {
  /** What no path may use. If one of its ends is avoided, there is no path. */
  avoid?: {
    /** Labels. */
    vertices?: Iterable<V>
    /** Edge indices, as `findEdge` and `edges: true` give them. An undirected edge is avoided both ways. */
    edges?: Iterable<number>
  }
}

/** Turns a search round. */
export interface ReverseOption {
  /** Go against the arcs: from each vertex to the source, not from the source. */
  reverse?: boolean
}

function edgeIndices(edges: Iterable<number>, size: number): Uint32Array {
  const indices = new Growing(Uint32Array, 16)
  for (const index of iterable('avoid.edges', edges)) {
    if (!Number.isInteger(index) || index < 0 || index >= size) {
      throw invalid(
        `avoid.edges holds ${show(index)}, which is not the index of one of the ${size} edges; findEdge(u, v).index is`,
      )
    }
    indices.push(index)
  }
  return indices.view()
}

/** The indices of the vertices and of the edges to avoid. */
export function avoided<V>(
  { labels, size }: GraphState<V>,
  options: AvoidOption<V>,
): [vertices: Uint32Array | undefined, edges: Uint32Array | undefined] {
  if (Array.isArray(options.avoid))
    throw invalid('avoid must be { vertices, edges }, with either or both, not a list')
  const { vertices, edges } = checkOptions('avoid', options.avoid, ['vertices', 'edges'])
  return [
    vertices === undefined ? undefined : labels.requireAll('avoid.vertices', vertices),
    edges === undefined ? undefined : edgeIndices(edges, size),
  ]
}

/** A greatest distance, which may be `Infinity`. */
export function distanceLimit(limit: unknown): number {
  if (typeof limit === 'number' && limit >= 0) return limit
  throw invalid(`limit must be a number from 0 up, not ${show(limit)}`)
}

/** A greatest number of paths, which may be `Infinity`. */
export function pathCount(name: string, count: unknown): number {
  if (typeof count === 'number' && count >= 0 && Math.floor(count) === count) return count
  throw invalid(`${name} must be a whole number from 0 up, not ${show(count)}`)
}
