// What a `Graph` holds, for the rest of the facade.

import { native, type Handle } from '../boundary/native.js'
import { GraphError, invalid, show } from '../errors.js'
import type { Labels } from '../labels/labels.js'
import type { Column, Columns } from './data.js'
import type { Graph } from './graph.js'

/** What travels with a graph beside its structure. The columns are in index order. */
export interface Attachments {
  edgeLabels?: Column
  vertexData?: Columns
  edgeData?: Columns
  data?: unknown
}

export class GraphState<V> {
  readonly order: number
  readonly size: number
  readonly weighted: boolean

  constructor(
    private nativeGraph: Handle | undefined,
    readonly labels: Labels<V>,
    readonly directed: boolean,
    public attached: Attachments = {},
    readonly prepared = false,
  ) {
    this.order = labels.count
    this.size = native.sizeOf(this.handle)
    this.weighted = native.isWeighted(this.handle)
  }

  get disposed(): boolean {
    return this.nativeGraph === undefined
  }

  get handle(): Handle {
    if (this.nativeGraph) return this.nativeGraph
    throw new GraphError('ERR_DISPOSED', 'the graph has been disposed; build it again to use it')
  }

  dispose(): void {
    if (this.nativeGraph) native.dispose(this.nativeGraph)
    this.nativeGraph = undefined
  }
}

/** The key under which a `Graph` shows its state to the rest of the facade. */
export const STATE = Symbol('state')

function peek(value: unknown): GraphState<unknown> | undefined {
  const state = (value as { [STATE]?: unknown } | null | undefined)?.[STATE]
  return state instanceof GraphState ? state : undefined
}

/** The state of a graph that has not been disposed. */
export function stateOf<V>(graph: Graph<V>): GraphState<V> {
  const state = peek(graph)
  if (!state)
    throw invalid(`expected a Graph, not ${show(graph)}; build one with Graph.fromEdges or readGraph`)
  void state.handle
  return state as GraphState<V>
}

/** The labels of `value`, if it is a graph. */
export function labelsOf(value: unknown): Labels<unknown> | undefined {
  return peek(value)?.labels
}
