// JSON that is an array of arrays: edges, perhaps below a header, or something that only looks like them.

import { invalid } from '../errors.js'

const isNumber = (value: unknown): value is number => typeof value === 'number'

/** Three rows of three may well be edges, so they must have a zero diagonal, symmetry, or no cell above 1. */
function mayBeMatrix(rows: unknown[][]): boolean {
  if (rows.length < 3 || rows.some((row) => row.length !== rows.length)) return false
  if (rows.length > 3 || rows.every((row, i) => row[i] === 0)) return true
  const isSymmetric = rows.every((row, i) => row.every((cell, j) => cell === rows[j][i]))
  const cells = rows.flat()
  return cells.every(isNumber) && (isSymmetric || cells.every((cell) => Math.abs(cell) <= 1))
}

/** The rows as records, if the first has a pair of `endNames` that no other row has among its ends. */
function recordsOf([header, ...body]: unknown[][], endNames: string[][]): object[] | undefined {
  if (body.length === 0 || !header.every((name) => typeof name === 'string')) return undefined
  const ends = endNames.find((pair) => pair.every((name) => header.includes(name)))
  const ids = ends && body.flatMap((row) => ends.map((name) => row[header.indexOf(name)]))
  // Among other single letters, `u` and `v` are vertices.
  const isLikeAnId = (id: unknown): boolean =>
    ends!.some((name) => id === name || (name.length === 1 && typeof id === 'string' && id.length === 1))
  if (!ids || ids.some(isLikeAnId)) return undefined
  return body.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))
}

/** The edges in `list`, which is not empty. */
export function edgesOfRows(list: unknown[], endNames: string[][]): unknown[] {
  if (!list.every(Array.isArray)) return list
  const records = recordsOf(list, endNames)
  if (records) return records
  if (mayBeMatrix(list))
    throw invalid(
      'the JSON may be an adjacency matrix, which is for Graph.fromMatrix; if its rows are edges, put them under `edges`',
    )
  if (
    (list.length === 2 || list.length === 3) &&
    list.every((row) => row.length > 3 && row.length === list[0].length)
  )
    throw invalid(
      'the JSON seems to list the sources and then the targets, as an edge_index does; save the transpose, or pass the lists to Graph.fromArrays',
    )
  return list
}
