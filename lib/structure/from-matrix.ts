import { asWeight, entriesOf, Growing } from '../boundary/columns.js'
import { callback, checkOptions, flag, iterable } from '../boundary/options.js'
import { invalid, show } from '../errors.js'
import { RangeLabels, type Labels } from '../labels/labels.js'
import { listedLabels } from '../labels/numbering.js'
import { fromIndexed } from './build.js'
import { EDGES_OPTIONS, type EdgesOptions } from './from-edges.js'
import { pairOff } from './pair-off.js'
import type { GraphState } from './state.js'

/** A square matrix, row by row. 0, `null`, `Infinity` and `false` are no edge. */
export type Matrix = Iterable<ArrayLike<number | bigint | boolean | null | undefined>>

const NO_EDGE: unknown[] = [0, 0n, null, undefined, Infinity, false]

export function fromMatrix<V>(matrix: Matrix, given: EdgesOptions<V>): GraphState<V> {
  const options = checkOptions('Graph.fromMatrix', given, EDGES_OPTIONS)
  const directed = flag('directed', options.directed)
  const key = callback('key', options.key)
  const vertices = options.vertices === undefined ? undefined : listedLabels(options.vertices, key)
  const [sources, targets] = [new Growing(Uint32Array, 64), new Growing(Uint32Array, 64)]
  const weights = new Growing(Float64Array, 64)
  let [order, count, hasBooleans, hasNumbers] = [vertices?.count, 0, false, false]
  for (const listed of iterable('the matrix', matrix)) {
    const row = entriesOf(`row ${count} of the matrix`, listed)
    order ??= row.length
    if (row.length !== order || count === order) {
      const fault =
        count === order ? `has more than ${order} rows` : `has ${row.length} entries in row ${count}`
      throw invalid(`the matrix ${fault}; for ${order} vertices it must be ${order} by ${order}`)
    }
    for (let column = 0; column < order; column++) {
      const cell = row[column]
      hasBooleans ||= typeof cell === 'boolean'
      if (cell === 0 || NO_EDGE.includes(cell)) continue
      const weight = cell === true ? 1 : asWeight(cell)
      if (weight === undefined)
        throw invalid(
          `the matrix has ${show(cell)} in row ${count}, column ${column}; it must be a finite number, or 0, null or Infinity for no edge`,
        )
      hasNumbers ||= cell !== true
      sources.push(count)
      targets.push(column)
      weights.push(weight)
    }
    count++
  }
  if (count < (order ?? 0))
    throw invalid(`the matrix has ${count} rows; for ${order} vertices it must be ${order} by ${order}`)
  const labels = vertices ?? (new RangeLabels(count) as Labels<unknown> as Labels<V>)
  const arcs = {
    sources: sources.view(),
    targets: targets.view(),
    weights: hasBooleans && !hasNumbers ? undefined : weights.view(),
  }
  return fromIndexed(directed ? arcs : pairOff(arcs, labels), labels, directed, options)
}
