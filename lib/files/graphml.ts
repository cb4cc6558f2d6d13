// Writes GraphML (Brandes et al., GraphML Primer).

import { isPlain } from '../boundary/options.js'
import { show } from '../errors.js'
import { allEdges } from '../structure/edges.js'
import type { GraphState } from '../structure/state.js'
import { XmlWriter, type TypedColumn } from './xml.js'

export function toGraphml(state: GraphState<unknown>): Uint8Array {
  const xml = new XmlWriter('GraphML', state)
  const { vertexData, edgeLabels, data = {} } = state.attached
  if (!isPlain(data)) throw xml.unheld(`the graph's data ${show(data)}, which is no plain object`)
  const columns = {
    graph: xml.typed(Object.fromEntries(Object.entries(data).map(([name, value]) => [name, [value]]))),
    node: xml.typed(vertexData),
    edge: [...xml.typed(edgeLabels && { label: edgeLabels }), ...xml.edgeColumns()],
  }
  const declare = (id: string, owner: string, { name, type }: Omit<TypedColumn, 'values'>): void =>
    xml.line(`<key id="${id}" for="${owner}" attr.name="${xml.text(name)}" attr.type="${type}"/>`)
  const dataOf = (owner: keyof typeof columns, row: number): string =>
    columns[owner]
      .map(({ values }, i) =>
        values[row] === undefined ? '' : `<data key="${owner[0]}${i}">${xml.text(values[row])}</data>`,
      )
      .join('')

  xml.line('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
  for (const [owner, list] of Object.entries(columns))
    list.forEach((column, i) => declare(`${owner[0]}${i}`, owner, column))
  if (state.weighted) declare('weight', 'edge', { name: 'weight', type: 'double' })
  xml.line(`<graph edgedefault="${state.directed ? 'directed' : 'undirected'}">${dataOf('graph', 0)}`)
  for (let v = 0; v < state.order; v++)
    xml.element('node', `id="${xml.id(state.labels.at(v))}"`, dataOf('node', v))
  for (const { index, source, target, weight } of allEdges(state)) {
    const own = weight === undefined ? '' : `<data key="weight">${xml.text(weight)}</data>`
    xml.element('edge', `source="${xml.id(source)}" target="${xml.id(target)}"`, own + dataOf('edge', index))
  }
  xml.line('</graph>\n</graphml>')
  return xml.view()
}
