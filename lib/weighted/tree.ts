// The result of a search from one source or the nearest of several.

import type { Labels } from '../labels/labels.js'
import { Axis } from '../views/axis.js'
import { walkBack } from '../views/matrices.js'
import { VertexValues } from '../views/vertex-values.js'

/** Shortest paths between a source and every vertex. */
export interface PathTree<V> {
  distances: VertexValues<V>
  /** The vertex next to `vertex` on the source's side of its path; `null` for a source or an unreachable vertex. */
  predecessor(vertex: V): V | null
  /** The path from the source to `vertex`, or with `reverse` from `vertex` to the source; `null` if there is none. */
  path(vertex: V): V[] | null
}

const NONE = 0xffffffff

/** The vertex that `links` has for `vertex`, if any. */
export function lookUp<V>(labels: Labels<V>, links: Uint32Array, vertex: V): V | null {
  const link = links[labels.require(vertex)]
  return link === NONE ? null : labels.at(link)
}

/** The tree of the arrays that a search has filled. */
export function pathTree<V>(
  labels: Labels<V>,
  distances: Float64Array,
  before: Uint32Array,
  reverse: boolean,
  isSource: (index: number) => boolean,
): PathTree<V> {
  return {
    distances: new VertexValues(new Axis(labels), distances),
    predecessor: (vertex) => lookUp(labels, before, vertex),
    path(vertex) {
      const last = labels.require(vertex)
      if (before[last] === NONE && !isSource(last)) return null
      const path = walkBack(labels, before, last)
      return reverse ? path : path.toReversed()
    },
  }
}
