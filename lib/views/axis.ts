// The vertices along one side of a result, and the nested forms made from them.

import { MAX_MAP_SIZE, requireHeap, tabulate } from '../boundary/heap.js'
import { GraphError, invalid, show } from '../errors.js'
import { TABLE_BYTES_EACH, type Labels } from '../labels/labels.js'
import { IndexTable } from '../labels/table.js'

/** The heap that an entry of a `Map` or of an object takes at most, its number included. */
const BYTES_PER_ENTRY = 80
/** V8 slows to a standstill on an object with more named properties than this. */
const MAX_PROPERTIES = 2 ** 23 - 16

/** All vertices in index order, or those that a call was given, in its order. */
export class Axis<V> {
  readonly length: number
  private positions: IndexTable | undefined

  constructor(
    readonly labels: Labels<V>,
    readonly indices?: Uint32Array,
    private readonly name = 'vertices',
  ) {
    this.length = indices?.length ?? labels.count
  }

  /** The vertices of the option `name`, or all if it is absent. */
  static of<V>(labels: Labels<V>, name: string, chosen: Iterable<V> | undefined): Axis<V> {
    return new Axis(labels, chosen === undefined ? undefined : labels.requireAll(name, chosen), name)
  }

  at(position: number): V {
    return this.labels.at(this.indices ? this.indices[position] : position)
  }

  has(vertex: V): boolean {
    const index = this.labels.indexOf(vertex)
    if (index < 0 || !this.indices) return index >= 0
    return (this.positions ??= tableOf(this.indices)).get(index) !== undefined
  }

  positionOf(vertex: V): number {
    const index = this.labels.require(vertex)
    if (!this.indices) return index
    const position = (this.positions ??= tableOf(this.indices)).get(index)
    if (position !== undefined) return position
    throw new GraphError('ERR_UNKNOWN_VERTEX', `${show(vertex)} is not among the ${this.name} of this result`)
  }

  toArray(): V[] {
    return tabulate('the list of vertices', this.length, (position) => this.at(position))
  }

  /** Refuses `copies` nested forms of this axis, if they would not fit the heap. */
  requireRoom(form: 'Map' | 'object', copies = 1): void {
    const most = form === 'Map' ? MAX_MAP_SIZE : MAX_PROPERTIES
    requireHeap(`the ${form}`, copies * (this.length + 4) * BYTES_PER_ENTRY, this.length, most)
  }

  toMap<T>(valueAt: (position: number) => T): Map<V, T> {
    const map = new Map<V, T>()
    for (let position = 0; position < this.length; position++) map.set(this.at(position), valueAt(position))
    return map
  }

  /** Makes objects with one property per vertex. It refuses labels that are the same as strings. */
  objectMaker(): <T>(valueAt: (position: number) => T) => Record<string, T> {
    const owners = new Map<string, V>()
    const names = this.toArray().map((label) => {
      const name = nameOf(this.labels.key ? this.labels.key(label) : label)
      if (owners.has(name) && !Object.is(owners.get(name), label)) {
        throw invalid(
          `the labels ${show(owners.get(name))} and ${show(label)} are both ${show(name)} as property names; use toMap()`,
        )
      }
      owners.set(name, label)
      return name
    })
    // `fromEntries` defines properties, where assigning to `__proto__` would not.
    return (valueAt) => Object.fromEntries(names.map((name, position) => [name, valueAt(position)]))
  }
}

function nameOf(label: unknown): string {
  try {
    return String(label)
  } catch {
    throw invalid(`the label ${show(label)} cannot be a property name; use toMap()`)
  }
}

function tableOf(indices: Uint32Array): IndexTable {
  requireHeap('the table of vertices', indices.length * TABLE_BYTES_EACH)
  const table = new IndexTable()
  indices.forEach((index, position) => table.get(index) ?? table.add(index, position))
  return table
}
