// Reads JSON files.

import { Buffer, constants } from 'node:buffer'
import type { FileContent } from '#native'
import { requireHeap } from '../boundary/heap.js'
import { isRecord } from '../boundary/options.js'
import { GraphError, invalid } from '../errors.js'
import { readJson, type Reader } from '../structure/from-json.js'
import type { GraphState } from '../structure/state.js'
import { fromGeoJson, isGeoJson } from './geojson.js'
import { lineOfItem } from './json-lines.js'
import type { ReadOptions } from './options.js'

/** The heap that a value takes, parsed and then on its way into the graph. */
const BYTES_PER_VALUE = 100

const CONTENT_CODES = ['ERR_INVALID_ARGUMENT', 'ERR_UNKNOWN_VERTEX']
/** How the messages begin that are about one edge or feature. */
const ITEM_AT_FAULT = /^(?:(?:an end of )?edge |edges\[|links\[|feature )(\d+)/
const GRAPH_KEYS = ['nodes', 'edges', 'links', 'elements']

/** `file.json` is well-formed. It adds to the file's notes and warnings, and sets its format. */
export function fromJsonFile(file: FileContent, options: ReadOptions): GraphState<unknown> {
  const [bytes, values] = [file.json!, file.jsonValues]
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new GraphError('ERR_TOO_LARGE', 'the JSON is longer than a string can be')
  requireHeap('the JSON', 2 * bytes.length + BYTES_PER_VALUE * values, values)
  const json: unknown = JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString())
  const list = isRecord(json) ? ['links', 'edges', 'features'].find((name) => json[name]) : undefined
  const lineOf = (item?: number): number | undefined =>
    item === undefined || !list ? undefined : lineOfItem(bytes, list, item)
  const reader: Reader = {
    name: 'readGraph',
    isFile: true,
    warn: (message, item) => file.warnings.push({ message, line: lineOf(item) }),
  }
  const { directed, numericIds } = options
  const weight = options.columns?.weight as string | null | undefined
  try {
    if (isGeoJson(json)) {
      file.format = 'geojson'
      return fromGeoJson(json, { directed, weight }, reader, file.notes)
    }
    if (file.format === 'geojson')
      throw invalid('the file is not GeoJSON, whose `type` would be such as FeatureCollection')
    if (Array.isArray(json) || (isRecord(json) && GRAPH_KEYS.some((name) => name in json)))
      return readJson(json, { directed, weight, numericIds }, reader)
    throw invalid(
      'JSON without `nodes`, `edges`, `links` or `elements` is not read; an object of neighbours is for Graph.fromAdjacency',
    )
  } catch (error) {
    if (!(error instanceof GraphError) || !CONTENT_CODES.includes(error.code)) throw error
    const position = ITEM_AT_FAULT.exec(error.message)?.[1]
    throw new GraphError('ERR_PARSE', error.message, {
      line: lineOf(position === undefined ? undefined : Number(position)),
    })
  }
}
