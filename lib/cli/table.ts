// Rows on standard output, as CSV or as a JSON array of objects, at the pace of their reader.

import { csvField } from '../files/fields.js'
import type { Graph } from '../structure/graph.js'
import type { Arguments } from './command.js'
import { json, print, printable } from './terminal.js'

const CHUNK_LENGTH = 2 ** 16

/** A label as text. Only a snapshot or JSON can have one that is no string or number. */
export function labelText(label: unknown): string {
  return typeof label === 'object' ? json(label) : printable(String(label))
}

/** A table whose columns are vertices, but for the last, which is a number. */
export class Table {
  private readonly isJson: boolean
  private readonly beforeNumber: string
  private text: string
  private separator = '\n'

  constructor(
    args: Arguments,
    private readonly names: string[],
  ) {
    this.isJson = args.has('json')
    this.text = this.isJson ? '[' : names.join(',')
    this.beforeNumber = `"${names.at(-1)}":`
  }

  /** A vertex as it is written in `column`. */
  cell(column: number, label: unknown): string {
    return this.isJson ? `"${this.names[column]}":${json(label)},` : `${csvField(labelText(label))},`
  }

  /** Adds a row of `cells` and `value`, and tells whether it is time to {@link flush}. */
  add(cells: string, value: number): boolean {
    if (this.isJson) {
      this.text += `${this.separator}{${cells}${this.beforeNumber}${value === Infinity ? null : value}}`
      this.separator = ',\n'
    } else {
      this.text += `\n${cells}${value}`
    }
    return this.text.length >= CHUNK_LENGTH
  }

  flush(): Promise<void> {
    const { text } = this
    this.text = ''
    return print(text)
  }

  end(): Promise<void> {
    this.text += this.isJson ? '\n]\n' : '\n'
    return this.flush()
  }
}

/** Prints one number for each vertex, or for those at `indices`. */
export async function printByVertex(
  args: Arguments,
  graph: Graph<unknown>,
  name: string,
  values: ArrayLike<number>,
  indices?: Uint32Array,
): Promise<void> {
  const table = new Table(args, ['vertex', name])
  for (let row = 0; row < (indices?.length ?? graph.order); row++) {
    const index = indices ? indices[row] : row
    if (table.add(table.cell(0, graph.vertexAt(index)), values[index])) await table.flush()
  }
  return table.end()
}
