// The graphs of the benchmarks: real ones from GRAPH_DATA, and seeded ones of every kind.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Graph, readGraph, stronglyConnectedComponents } from 'short-digraph'

/** A graph as columns, which is how every peer gets it. */
export interface Edges {
  order: number
  directed: boolean
  sources: Uint32Array
  targets: Uint32Array
  weights?: Float64Array
}

/** A seeded source of whole numbers below a bound (xorshift32). */
export function seeded(seed: number): (bound: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1
  return (bound) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * bound)
  }
}

/** The edges that `make` gives to `add`: at most `most`. */
function collect(
  order: number,
  directed: boolean,
  most: number,
  make: (add: (u: number, v: number) => void) => void,
): Edges {
  const [sources, targets] = [new Uint32Array(most), new Uint32Array(most)]
  let size = 0
  make((u, v) => {
    sources[size] = u
    targets[size++] = v
  })
  return { order, directed, sources: sources.subarray(0, size), targets: targets.subarray(0, size) }
}

function edgesOf<V>(graph: Graph<V>): Edges {
  const { offsets, indices } = graph.forwardStar()
  return collect(graph.order, graph.directed, graph.size, (add) => {
    for (let u = 0; u < graph.order; u++) {
      for (const v of indices.subarray(offsets[u], offsets[u + 1])) if (graph.directed || u <= v) add(u, v)
    }
  })
}

/** The largest strongly connected component, without loops, parallel edges or weights. */
export function core(edges: Edges): Edges {
  const graph = Graph.fromArrays(edges).simplify()
  return edgesOf(graph.subgraph(stronglyConnectedComponents(graph).largest()))
}

/** The path of a real graph; `undefined`, and said so, if it is not there. */
export function dataFile(name: string): string | undefined {
  const path = process.env.GRAPH_DATA && join(process.env.GRAPH_DATA, name)
  if (path && existsSync(path)) return path
  console.log(`\nSkipped ${name}: set GRAPH_DATA to the folder that holds it.`)
  return undefined
}

/** A real graph, without loops, parallel edges or weights. */
export function realWhole(name: string, directed?: boolean): Edges | undefined {
  const path = dataFile(name)
  return path === undefined ? undefined : edgesOf(readGraph(path, { directed, simplify: true }))
}

/** The {@link core} of a real graph. */
export function real(name: string, directed?: boolean): Edges | undefined {
  const whole = realWhole(name, directed)
  return whole && core(whole)
}

/** A real digraph with its own weights. */
export function realWeighted(name: string): Edges | undefined {
  const path = dataFile(name)
  if (path === undefined) return undefined
  const graph = readGraph(path, { directed: true })
  return { ...edgesOf(graph), weights: graph.forwardStar().weights }
}

/** The same edges with whole weights from 1 to 1,000. */
export function weighted(edges: Edges): Edges {
  const below = seeded(5)
  return { ...edges, weights: new Float64Array(edges.sources.length).map(() => 1 + below(1000)) }
}

/** The numbers below `count`, in random order. */
function permutation(count: number): Uint32Array {
  const [below, order] = [seeded(6), new Uint32Array(count).map((_, i) => i)]
  for (let i = order.length - 1; i > 0; i--) {
    const [j, moved] = [below(i + 1), order[i]]
    order[i] = order[j]
    order[j] = moved
  }
  return order
}

/** The same graph with its vertices numbered at random. */
export function renumbered(edges: Edges): Edges {
  const numbers = permutation(edges.order)
  const [sources, targets] = [edges.sources, edges.targets].map((ends) => ends.map((v) => numbers[v]))
  return { ...edges, sources, targets }
}

/** The same edges in random order. */
export function shuffled(edges: Edges): Edges {
  const { sources, targets, weights } = edges
  const order = permutation(sources.length)
  return {
    ...edges,
    sources: order.map((i) => sources[i]),
    targets: order.map((i) => targets[i]),
    weights: weights?.map((_, i) => weights[order[i]]),
  }
}

/** Preferential attachment: each newcomer links to `links` ends of earlier edges. As a digraph, a third of the links are returned. */
export function social(order: number, links = 5, directed = false): Edges {
  const [below, ends] = [seeded(1), [0]]
  return collect(order, directed, 2 * order * links, (add) => {
    for (let v = 1; v < order; v++) {
      for (const u of new Set(Array.from({ length: links }, () => ends[below(ends.length)]))) {
        ends.push(u, v)
        add(v, u)
        if (directed && below(3) === 0) add(u, v)
      }
    }
  })
}

/**
 * A square grid that keeps 60.5% of its streets, which gives the 2.4 arcs per vertex of a real road
 * network. As a digraph, each street is two arcs, listed together as the DIMACS files list them.
 */
export function roads(order: number, directed = false): Edges {
  const [below, width] = [seeded(2), Math.ceil(Math.sqrt(order))]
  return collect(order, directed, Math.ceil(order * 1.22 + 1000) * (directed ? 2 : 1), (add) => {
    const street = (u: number, v: number): void => {
      if (v >= order || below(1000) >= 605) return
      add(u, v)
      if (directed) add(v, u)
    }
    for (let u = 0; u < order; u++) {
      if ((u + 1) % width > 0) street(u, u + 1)
      street(u, u + width)
    }
  })
}

/** The size of the road network of the USA: 24 million vertices and 58 million weighted arcs. */
export const usa = (): Edges => weighted(roads(24_000_000, true))

/** A tree in which each vertex hangs from any earlier one. */
export function tree(order: number): Edges {
  const below = seeded(3)
  return collect(order, false, order, (add) => {
    for (let v = 1; v < order; v++) add(below(v), v)
  })
}

export function cycle(order: number): Edges {
  return collect(order, false, order, (add) => {
    for (let v = 0; v < order; v++) add(v, (v + 1) % order)
  })
}

export function grid(width: number, height: number): Edges {
  return collect(width * height, false, 2 * width * height, (add) => {
    for (let v = 0; v < width * height; v++) {
      if (v % width > 0) add(v - 1, v)
      if (v >= width) add(v - width, v)
    }
  })
}

export function hypercube(dimension: number): Edges {
  return collect(2 ** dimension, false, dimension * 2 ** dimension, (add) => {
    for (let v = 0; v < 2 ** dimension; v++) {
      for (let bit = 1; bit < 2 ** dimension; bit *= 2) if ((v & bit) === 0) add(v, v | bit)
    }
  })
}

/** Arcs between random vertices, without loops or repeats. */
export function randomDigraph(order: number, size: number): Edges {
  const below = seeded(4)
  const arcs = collect(order, true, size, (add) => {
    for (let i = 0; i < size; i++) add(below(order), below(order))
  })
  return edgesOf(Graph.fromArrays(arcs).simplify())
}

/** `count` branched chains of 10 to 40 atoms with a few rings, one after the other in one edge list. */
export function molecules(count: number): Edges {
  const below = seeded(7)
  let first = 0
  const all = collect(0, false, 50 * count, (add) => {
    for (let i = 0; i < count; i++) {
      const atoms = 10 + below(31)
      for (let v = 1; v < atoms; v++) {
        add(first + (below(4) === 0 ? Math.max(0, v - 2 - below(3)) : v - 1), first + v)
        if (v >= 5 && below(10) === 0) add(first + v - 5, first + v)
      }
      first += atoms
    }
  })
  return { ...all, order: first }
}
