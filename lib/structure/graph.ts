/// <reference lib="esnext.disposable" preserve="true" />

import type { NumberColumn } from '../boundary/columns.js'
import { native, type Call } from '../boundary/native.js'
import { checkOptions, isRecord, whole } from '../boundary/options.js'
import { background, task, then, threadsOf, type AsyncOptions, type ThreadOptions } from '../boundary/task.js'
import { invalid, show } from '../errors.js'
import { INSPECT } from '../views/preview.js'
import { ARRAYS_INPUT, fromArrays, fromCsr, type ArraysInput, type CsrInput } from './build.js'
import type { Columns } from './data.js'
import { reverse, simplify, subgraph, withEdges, withWeights, type WithEdgesOptions } from './derive.js'
import { allEdges, copyStar, edgeRange, unpackEdges, type Edge, type Star } from './edges.js'
import { fromAdjacency, type Adjacency, type WeightedAdjacency } from './from-adjacency.js'
import { fromEdges, type EdgeInput, type EdgesOptions, type ExactEdge } from './from-edges.js'
import { fromGraphology, fromJson, type GraphologyGraph, type JsonOptions } from './from-json.js'
import { fromMatrix, type Matrix } from './from-matrix.js'
import { fromShared, share, type ShareToken } from './share.js'
import { GraphState, STATE, stateOf } from './state.js'
import { toJson, type GraphJson } from './to-json.js'

const BLOCKING_ARRAYS_INPUT = [...ARRAYS_INPUT, 'threads']

const fromArraysAsync = background(
  task('Graph.fromArrays', ARRAYS_INPUT, (call: Call, input: ArraysInput) =>
    then(fromArrays(call, input), graphOf),
  ),
)

function checkIndex(thing: 'vertex' | 'edge', index: number, count: number): number {
  if (count === 0 || index === undefined) throw invalid(`the graph has no ${thing} at ${show(index)}`)
  return whole(`the index of the ${thing}`, index, 0, count - 1)!
}

/**
 * A graph or digraph that does not change, whose vertices have labels of type `V`. Labels are told
 * apart as the keys of a `Map` are. Loops, parallel edges and isolated vertices are kept.
 */
export class Graph<V = unknown> {
  readonly #state: GraphState<V>

  private constructor(state: unknown) {
    if (!(state instanceof GraphState))
      throw invalid('build a Graph with Graph.fromEdges, Graph.fromArrays or readGraph')
    this.#state = state
  }

  /**
   * Builds a graph from labelled edges, which are read once.
   *
   * @example
   * Graph.fromEdges([['a', 'b'], ['b', 'c']], { directed: false })
   */
  static fromEdges<V>(edges: Iterable<ExactEdge<V>>, options: EdgesOptions<V>): Graph<V>
  /** Builds a graph from labelled edges whose type does not give their length, such as `number[][]`. */
  static fromEdges<V>(edges: Iterable<EdgeInput<V>>, options: EdgesOptions<V>): Graph<V>
  static fromEdges<V>(edges: Iterable<EdgeInput<V>>, options: EdgesOptions<V>): Graph<V> {
    return new Graph(fromEdges(edges, options))
  }

  /** Builds a graph from each vertex's neighbours. If undirected, an edge listed from both ends is one edge. */
  static fromAdjacency(
    adjacency: Readonly<Record<string, Iterable<string>>>,
    options: EdgesOptions<string>,
  ): Graph<string>
  /** Builds a weighted graph from each vertex's neighbours and their weights, as in `{ a: { b: 1 } }`. */
  static fromAdjacency(
    adjacency: Readonly<Record<string, Readonly<Record<string, number | { weight?: number }>>>>,
    options: EdgesOptions<string>,
  ): Graph<string>
  /** Builds a weighted graph from a `Map` of `Map`s, or from lists of `['b', 1]` or `{ node: 'b', weight: 1 }`. */
  static fromAdjacency<V>(
    adjacency: WeightedAdjacency<V>,
    options: EdgesOptions<V> & { key?: undefined },
  ): Graph<V>
  /** Builds a graph from each vertex's neighbours. An object's keys stand for numbers if its neighbours are numbers. */
  static fromAdjacency<V>(adjacency: Adjacency<V>, options: EdgesOptions<V>): Graph<V>
  /** Builds a weighted graph from a `Map` of `Map`s, whose labels have a `key`. */
  static fromAdjacency<V>(
    adjacency: ReadonlyMap<V, ReadonlyMap<V, number>>,
    options: EdgesOptions<V>,
  ): Graph<V>
  static fromAdjacency<V>(adjacency: unknown, options: EdgesOptions<V>): Graph<V> {
    return new Graph(fromAdjacency(adjacency, options))
  }

  /**
   * Builds a graph from an adjacency matrix, whose entries are the weights. 0, `null` and `Infinity` are no
   * edge. If undirected, an edge may stand on either side of the diagonal, or on both.
   *
   * @example
   * Graph.fromMatrix([[0, 4], [4, 0]], { directed: false, vertices: ['a', 'b'] })
   */
  static fromMatrix<V = number>(rows: Matrix, options: EdgesOptions<V>): Graph<V> {
    return new Graph(fromMatrix(rows, options))
  }

  /** Builds a graph from columns of indices: the fastest way. Its labels are 0 to `order - 1`, and take no memory. */
  static fromArrays(input: ArraysInput & ThreadOptions): Graph<number> {
    const checked = checkOptions('Graph.fromArrays', input, BLOCKING_ARRAYS_INPUT)
    return new Graph(fromArrays(threadsOf(checked), checked))
  }

  /** {@link Graph.fromArrays} off the event loop. The columns are copied before it returns. */
  static fromArraysAsync(input: ArraysInput & AsyncOptions, options?: AsyncOptions): Promise<Graph<number>> {
    return fromArraysAsync(isRecord(input) && options ? { ...input, ...options } : input)
  }

  /** Builds a graph from a forward star, which is checked and copied. Its rows need not be sorted. */
  static fromCsr(input: CsrInput): Graph<number> {
    return new Graph(fromCsr(input))
  }

  /** Builds a graph from a graphology instance. Attributes become `vertexData`, `edgeData` and `data`. */
  static fromGraphology(graph: GraphologyGraph, options?: JsonOptions): Graph<string> {
    return new Graph(fromGraphology(graph, options))
  }

  /** Builds a graph from parsed JSON: that of graphology, Cytoscape, graphlib, ngraph or vis, the node-link form of D3 and NetworkX, or an array of edges. */
  static fromJSON<V = string | number>(data: unknown, options?: JsonOptions): Graph<V> {
    return new Graph(fromJson(data, options, 'Graph.fromJSON'))
  }

  /** The graph that another thread of this process has shared, with no copy of its arrays or its index. */
  static fromShared<V = unknown>(token: ShareToken<V>): Graph<V> {
    return new Graph(fromShared(token))
  }

  /** The number of vertices. */
  get order(): number {
    return this.#state.order
  }

  /** The number of edges. */
  get size(): number {
    return this.#state.size
  }

  /** Whether edges have a direction. */
  get directed(): boolean {
    return this.#state.directed
  }

  /** Whether edges have weights. */
  get weighted(): boolean {
    return this.#state.weighted
  }

  /** Whether the graph has been through `prepare`. */
  get prepared(): boolean {
    return this.#state.prepared
  }

  /** The native bytes held now. They grow with what is built on first use, such as a digraph's reverse star. */
  get byteLength(): number {
    return this.#state.disposed ? 0 : native.byteLength(this.#state.handle)
  }

  /** Writable named columns, by vertex index. */
  get vertexData(): Columns {
    return (this.#state.attached.vertexData ??= {})
  }

  /** Writable named columns, by edge index. */
  get edgeData(): Columns {
    return (this.#state.attached.edgeData ??= {})
  }

  /** One writable value for the whole graph. */
  get data(): unknown {
    return this.#state.attached.data
  }

  set data(value: unknown) {
    this.#state.attached.data = value
  }

  /** The labels in index order, which is the order of every typed array of results. */
  vertices(): V[] {
    return stateOf(this).labels.toArray()
  }

  /** The label of the vertex with this index. */
  vertexAt(index: number): V {
    return stateOf(this).labels.at(checkIndex('vertex', index, this.order))
  }

  /** The index of `vertex`, or -1. */
  indexOf(vertex: V): number {
    return stateOf(this).labels.indexOf(vertex)
  }

  /** Whether `vertex` is in the graph. */
  hasVertex(vertex: V): boolean {
    return this.indexOf(vertex) >= 0
  }

  /** The number of arcs that leave `vertex`. An undirected loop counts once. */
  outDegree(vertex: V): number {
    return native.degree(this.#state.handle, this.#index(vertex), false)
  }

  /** The number of arcs that enter `vertex`. */
  inDegree(vertex: V): number {
    return native.degree(this.#state.handle, this.#index(vertex), true)
  }

  /** The target of each arc that leaves `vertex`, in index order. */
  outNeighbors(vertex: V): V[] {
    return this.#state.labels.pick(native.neighbors(this.#state.handle, this.#index(vertex), false))
  }

  /** The source of each arc that enters `vertex`, in index order. */
  inNeighbors(vertex: V): V[] {
    return this.#state.labels.pick(native.neighbors(this.#state.handle, this.#index(vertex), true))
  }

  /** Iterates over the edges in index order. The source of an undirected edge is its end of lower index. */
  edges(): IterableIterator<Edge<V>> {
    return allEdges(stateOf(this))
  }

  /** The edges that leave `vertex`, each with `vertex` as its source. */
  outEdges(vertex: V): Edge<V>[] {
    return unpackEdges(this.#state, native.edgesOf(this.#state.handle, this.#index(vertex), false))
  }

  /** The edges that enter `vertex`, each with `vertex` as its target. */
  inEdges(vertex: V): Edge<V>[] {
    return unpackEdges(this.#state, native.edgesOf(this.#state.handle, this.#index(vertex), true))
  }

  /** The edge with this index, in logarithmic time. */
  edgeAt(index: number): Edge<V> {
    return edgeRange(stateOf(this), checkIndex('edge', index, this.size), index + 1)[0]
  }

  /** The first edge from `source` to `target`, as {@link Graph.edgeAt} gives it, in logarithmic time. */
  findEdge(source: V, target: V): Edge<V> | undefined {
    const index = native.findEdge(this.#state.handle, this.#index(source), this.#index(target))
    return index == null ? undefined : this.edgeAt(index)
  }

  /** Whether an edge leads from `source` to `target`, both of which must be vertices. */
  hasEdge(source: V, target: V): boolean {
    return native.hasEdge(this.#state.handle, this.#index(source), this.#index(target))
  }

  /** The label of the first edge from `source` to `target`; `undefined` if there is no such edge or label. */
  edgeLabel(source: V, target: V): unknown {
    return this.findEdge(source, target)?.label
  }

  /** A copy of the arcs by source. */
  forwardStar(): Star {
    return copyStar(this.#state, false)
  }

  /** A copy of the arcs by target. */
  reverseStar(): Star {
    return copyStar(this.#state, true)
  }

  /** A new graph with every arc turned round. */
  reverse(): Graph<V> {
    return new Graph(reverse(stateOf(this)))
  }

  /** A new graph with more edges, merged in linear time. New vertices come after the old, which keep their indices. */
  withEdges(edges: Iterable<EdgeInput<V>>, options?: WithEdgesOptions): Graph<V> {
    return new Graph(withEdges(stateOf(this), edges, options))
  }

  /**
   * A new graph whose weights are a column of `edgeData`, given by name, or an array by edge index. Text
   * may spell a number, and `Infinity` closes an edge to searches by weights. A prepared graph stays prepared.
   */
  withWeights(weights: string | NumberColumn | readonly string[]): Graph<V> {
    return new Graph(withWeights(stateOf(this), weights))
  }

  /** A new graph of `vertices`, indexed in the order given, and the edges among them. */
  subgraph(vertices: Iterable<V>): Graph<V> {
    return new Graph(subgraph(stateOf(this), vertices))
  }

  /** A new graph without loops, and with only the lightest of parallel edges: the first, in a tie. */
  simplify(): Graph<V> {
    return new Graph(simplify(stateOf(this)))
  }

  /** The graph in graphology's JSON form, which {@link Graph.fromJSON} reads. */
  toJSON(): GraphJson {
    return toJson(stateOf(this))
  }

  /**
   * A token from which {@link Graph.fromShared} gives this graph in another thread. The token does not keep
   * the graph alive, so hold on to the graph until then.
   *
   * @example
   * new Worker('./worker.js', { workerData: graph.share() })
   */
  share(): ShareToken<V> {
    return share(stateOf(this))
  }

  /** Frees the native memory now, or when the calls on it and its holders in other threads are done. Results stay usable. */
  dispose(): void {
    this.#state.dispose()
  }

  /** {@link Graph.dispose}, for `using`. */
  [Symbol.dispose](): void {
    this.dispose()
  }

  /** @internal */
  get [STATE](): GraphState<V> | undefined {
    return #state in this ? this.#state : undefined
  }

  /** @internal */
  [INSPECT](): string {
    const { order, size, directed, weighted, prepared, disposed } = this.#state
    return `Graph ${show({ order, size, directed, weighted, ...(prepared && { prepared }), ...(disposed && { disposed }) })}`
  }

  #index(vertex: V): number {
    return this.#state.labels.require(vertex)
  }
}

/** The public face of `state`. The constructor is private to keep it out of users' types. */
export function graphOf<V>(state: GraphState<V>): Graph<V> {
  return Reflect.construct(Graph, [state])
}
