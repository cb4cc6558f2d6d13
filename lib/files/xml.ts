// What the writers of GraphML and GEXF share: escaped text, and columns with a type.

import { GraphError, show } from '../errors.js'
import type { Column, Columns } from '../structure/data.js'
import type { GraphState } from '../structure/state.js'
import { checkOpen, ownEdgeData } from '../structure/to-json.js'
import { ByteWriter } from './bytes.js'
import { checkTextual } from './fields.js'

/** What the reader takes: in all, and in one tag or text, where a character may take 6 bytes. */
const MAX_FILE_BYTES = 2 ** 31
const MAX_TEXT_LENGTH = 2 ** 20

/** XML 1.0 has no way to write these. */
const NO_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u
/** A parser would turn tabs and line ends into spaces, or into each other. */
const TO_ESCAPE = /[&<>"\t\n\r\u007f-\u009f\u2028]/g
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** A column whose values are all of one type, under the name that both formats give it. */
export interface TypedColumn {
  name: string
  type: 'boolean' | 'long' | 'double' | 'string'
  values: Column
}

function typeOf(value: unknown): TypedColumn['type'] | undefined {
  if (typeof value === 'number')
    return Number.isSafeInteger(value) && !Object.is(value, -0) ? 'long' : 'double'
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'long' : undefined
  return typeof value === 'string' ? 'string' : typeof value === 'boolean' ? 'boolean' : undefined
}

export class XmlWriter {
  private readonly out = new ByteWriter()

  constructor(
    private readonly format: string,
    private readonly state: GraphState<unknown>,
  ) {
    checkOpen(state, format)
    checkTextual(state.labels, format)
    this.line('<?xml version="1.0" encoding="UTF-8"?>')
  }

  unheld(what: string, drop = 'data'): GraphError {
    return new GraphError(
      'ERR_UNSUPPORTED_GRAPH',
      `${this.format} cannot hold ${what}; write a snapshot, or pass \`drop: ['${drop}']\``,
    )
  }

  /** `value` as the text of an element or of an attribute. */
  text(value: unknown, drop = 'data'): string {
    if (typeof value !== 'string') return Object.is(value, -0) ? '-0' : String(value)
    if (NO_XML.test(value) || value.length > MAX_TEXT_LENGTH || (value === '' && drop === 'labels'))
      throw this.unheld(`the text ${show(value)}, which is empty, too long or has a control character`, drop)
    return value.replace(TO_ESCAPE, (letter) => ENTITIES[letter] ?? `&#${letter.charCodeAt(0)};`)
  }

  id(label: unknown): string {
    return this.text(label, 'labels')
  }

  /** Each column with its type. An entry that is `undefined` is left out of the file. */
  typed(columns: Columns = {}): TypedColumn[] {
    return Object.entries(columns).map(([name, values]) => {
      const types = new Set<TypedColumn['type'] | undefined>()
      let hasBigints = false
      for (let i = 0; i < values.length; i++) {
        if (values[i] !== undefined) types.add(typeOf(values[i]))
        hasBigints ||= typeof values[i] === 'bigint'
      }
      if (types.has('double') && !hasBigints) types.delete('long')
      if (types.size > 1 || types.has(undefined))
        throw this.unheld(`${show(name)}, whose values are not all strings, all numbers or all booleans`)
      return { name, type: [...types][0] ?? 'string', values }
    })
  }

  /** The columns of the edges, of which none may be taken for their weights or labels when it is read. */
  edgeColumns(): TypedColumn[] {
    const columns = this.typed(ownEdgeData(this.state))
    const clash = columns.find(({ name }) => name === 'label' || name.toLowerCase() === 'weight')
    if (clash)
      throw this.unheld(
        `an edge column named ${show(clash.name)} apart from the edges' own ${clash.name.toLowerCase()}s`,
      )
    return columns
  }

  line(text: string): void {
    this.out.text(`${text}\n`)
    if (this.out.length > MAX_FILE_BYTES)
      throw new GraphError('ERR_TOO_LARGE', `a ${this.format} file may have 2 GiB at most; write a snapshot`)
  }

  /** An element with `attributes`, around `inside` if there is any. */
  element(name: string, attributes: string, inside: string): void {
    this.line(inside ? `<${name} ${attributes}>${inside}</${name}>` : `<${name} ${attributes}/>`)
  }

  view(): Uint8Array {
    return this.out.view()
  }
}
