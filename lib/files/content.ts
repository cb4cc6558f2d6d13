// Gives a graph that was parsed natively its labels and attributes.

import { Buffer } from 'node:buffer'
import type { FileAttribute, FileContent, PackedStrings } from '#native'
import { requireHeap, tabulate } from '../boundary/heap.js'
import { native } from '../boundary/native.js'
import { labelsFromAscending, ListLabels, RangeLabels, type Labels } from '../labels/labels.js'
import { attach } from '../structure/build.js'
import type { GraphState } from '../structure/state.js'

function unpack({ bytes, ends }: PackedStrings): string[] {
  const subject = "the file's text"
  requireHeap(subject, 2 * bytes.length + 40 * ends.length)
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  return tabulate(subject, ends.length, (i) => buffer.toString('utf8', i === 0 ? 0 : ends[i - 1], ends[i]))
}

function labelsOfFile(file: FileContent, order: number): Labels<string> | Labels<number> {
  if (file.textLabels) return new ListLabels(unpack(file.textLabels))
  return file.numberLabels ? labelsFromAscending(file.numberLabels) : new RangeLabels(order, file.firstLabel)
}

/** A value from its text, whose first letter gives its type. */
function valueOf(encoded: string): unknown {
  const [type, text] = [encoded[0], encoded.slice(1)]
  if (type === 's') return text
  if (type === 'b' || type === 'j') return JSON.parse(text)
  return type === 'i' && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text)
}

/** The columns of `count` owners. */
function columnsOf(attributes: FileAttribute[], count: number): Map<string, unknown[]> {
  requireHeap('the table of attributes', 16 * attributes.length * count)
  const columnOf = ({ fallback, rows, values }: FileAttribute): unknown[] => {
    const usual = fallback === undefined ? undefined : valueOf(fallback)
    const column = tabulate('a data column', count, () => usual)
    const texts = unpack(values)
    // Nested values take many times the heap of their text.
    requireHeap(
      "the file's text",
      texts.reduce((sum, text) => sum + (text[0] === 'j' ? 24 * text.length : 32), 0),
    )
    texts.forEach((text, i) => (column[rows[i]] = valueOf(text)))
    return column
  }
  return new Map(attributes.map((attribute) => [attribute.name, columnOf(attribute)]))
}

export function fromContent(file: FileContent): GraphState<unknown> {
  const handle = file.graph!
  const labels = labelsOfFile(file, native.orderOf(handle)) as Labels<unknown>
  const columns = (owner: FileAttribute['owner'], count: number): Map<string, unknown[]> =>
    columnsOf(
      file.attributes.filter((attribute) => attribute.owner === owner),
      count,
    )
  const [ofGraph, ofEdges] = [columns('graph', 1), columns('edge', native.sizeOf(handle))]
  const edgeLabels = ofEdges.get('label')
  ofEdges.delete('label')
  const data = {
    vertexData: Object.fromEntries(columns('vertex', labels.count)),
    edgeData: Object.fromEntries(ofEdges),
    data:
      ofGraph.size > 0 ? Object.fromEntries([...ofGraph].map(([name, [value]]) => [name, value])) : undefined,
  }
  return attach(handle, labels, file.directed, data, edgeLabels)
}
