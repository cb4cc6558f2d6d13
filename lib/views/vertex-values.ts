import { show } from '../errors.js'
import type { Axis } from './axis.js'
import { INSPECT, preview } from './preview.js'

/** One number for each vertex. */
export class VertexValues<V = unknown> implements Iterable<[V, number]> {
  /** The values, in index order or in the order of the `vertices` that were asked for. */
  readonly data: Float64Array
  readonly #axis: Axis<V>

  /** @internal */
  constructor(axis: Axis<V>, data: Float64Array) {
    this.#axis = axis
    this.data = data
  }

  /** The value of `vertex`. */
  get(vertex: V): number {
    return this.data[this.#axis.positionOf(vertex)]
  }

  /** Whether there is a value for `vertex`. */
  has(vertex: V): boolean {
    return this.#axis.has(vertex)
  }

  /** Iterates over `[vertex, value]`. */
  *[Symbol.iterator](): IterableIterator<[V, number]> {
    for (let position = 0; position < this.data.length; position++)
      yield [this.#axis.at(position), this.data[position]]
  }

  /** The values by vertex. */
  toMap(): Map<V, number> {
    this.#axis.requireRoom('Map')
    return this.#axis.toMap((position) => this.data[position])
  }

  /** The values by each vertex's label, or key, as a string. Labels that collide as strings are refused. */
  toObject(): Record<string, number> {
    this.#axis.requireRoom('object', 3)
    return this.#axis.objectMaker()((position) => this.data[position])
  }

  /** @internal */
  [INSPECT](): string {
    const { length } = this.data
    return preview(`VertexValues(${length})`, length, (i) => `${show(this.#axis.at(i))} => ${this.data[i]}`)
  }
}
