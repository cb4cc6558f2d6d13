// Writes GEXF 1.2, which Gephi, NetworkX and sigma.js all read.

import { allEdges } from '../structure/edges.js'
import type { GraphState } from '../structure/state.js'
import { XmlWriter, type TypedColumn } from './xml.js'

export function toGexf(state: GraphState<unknown>): Uint8Array {
  const xml = new XmlWriter('GEXF', state)
  const { vertexData, edgeLabels, data } = state.attached
  if (data !== undefined) throw xml.unheld("the graph's data")
  const [ofNodes, ofEdges] = [
    xml.typed(vertexData),
    [...xml.typed(edgeLabels && { label: edgeLabels }), ...xml.edgeColumns()],
  ]
  // Labels that are text have a place of their own, in which Gephi shows them.
  const isLabel = ({ name, type }: TypedColumn): boolean => name === 'label' && type === 'string'
  const labelOf = (columns: TypedColumn[], row: number): string => {
    const label = columns.find(isLabel)?.values[row]
    return label === undefined ? '' : ` label="${xml.text(label)}"`
  }
  const valuesOf = (columns: TypedColumn[], row: number): string => {
    const values = columns.map((column, i) => {
      const value = column.values[row]
      const text = column.type === 'double' ? xml.text(value).replace('Infinity', 'INF') : xml.text(value)
      return value === undefined || isLabel(column) ? '' : `<attvalue for="${i}" value="${text}"/>`
    })
    return values.some(Boolean) ? `<attvalues>${values.join('')}</attvalues>` : ''
  }
  const declare = (owner: string, columns: TypedColumn[]): void => {
    if (columns.every(isLabel)) return
    xml.line(`<attributes class="${owner}">`)
    columns.forEach((column, i) => {
      if (!isLabel(column))
        xml.line(`<attribute id="${i}" title="${xml.text(column.name)}" type="${column.type}"/>`)
    })
    xml.line('</attributes>')
  }

  xml.line('<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">')
  xml.line(`<graph mode="static" defaultedgetype="${state.directed ? 'directed' : 'undirected'}">`)
  declare('node', ofNodes)
  declare('edge', ofEdges)
  xml.line('<nodes>')
  for (let v = 0; v < state.order; v++)
    xml.element('node', `id="${xml.id(state.labels.at(v))}"${labelOf(ofNodes, v)}`, valuesOf(ofNodes, v))
  xml.line('</nodes>\n<edges>')
  for (const { index, source, target, weight } of allEdges(state)) {
    const ends = `id="${index}" source="${xml.id(source)}" target="${xml.id(target)}"`
    const own = weight === undefined ? '' : ` weight="${xml.text(weight)}"`
    xml.element('edge', ends + own + labelOf(ofEdges, index), valuesOf(ofEdges, index))
  }
  xml.line('</edges>\n</graph>\n</gexf>')
  return xml.view()
}
