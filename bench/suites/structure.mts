// Building graphs, strong components and triangles.

import { Graph, stronglyConnectedComponents, trianglesCount, type Star } from 'short-digraph'
import {
  randomDigraph,
  realWhole,
  roads,
  seeded,
  shuffled,
  social,
  usa,
  type Edges,
} from '../harness/graphs.mjs'
import { Graphology } from '../harness/javascript.mjs'
import { peakMemory, retained } from '../harness/measure.mjs'
import { javascript, python } from '../harness/peers.mjs'
import { compare, figure, isSelected, megabytes, result, times } from '../harness/report.mjs'

/** Changes if an arc, its weight or its place does. */
function digest({ offsets, indices, weights }: Star): number[] {
  let [rows, arcs] = [0, 0]
  for (let v = 0; v < offsets.length; v++) rows += offsets[v] % 1009
  for (let i = 0; i < indices.length; i++) arcs += (i % 7) * ((indices[i] % 1009) + weights![i])
  return [rows, arcs]
}

async function buildRows(name: string, edges: Edges): Promise<void> {
  // Each graph is freed before the next is built, as SciPy's is.
  let last: Graph<number> | undefined
  const free = (): undefined => void last?.dispose()
  const title = `build, USA size, ${name}`
  const seconds = await compare({
    title,
    prepare: free,
    ours: (options) => (last = Graph.fromArrays({ ...edges, ...options })),
    answer: (graph) => digest(graph.forwardStar()),
    peers: [python('SciPy', 'star', edges, 'tocsr')],
    targets: { SciPy: 3 },
    aloneTarget: 1.7,
  })
  if (seconds !== undefined) {
    free()
    const peak = await peakMemory(() => (last = Graph.fromArrays(edges)))
    const ratio = peak / last!.byteLength
    result(
      'loading',
      `The peak of a build, USA size, ${name}`,
      `${megabytes(peak)}, ${times(ratio)} the graph`,
      ['1.25×', ratio <= 1.25],
    )
  }
  const rebuild = (): Graph<number> => (free(), (last = Graph.fromArrays(edges)))
  const reverseTitle = `reverse star, USA size, ${name}`
  const reversed = await compare({
    title: reverseTitle,
    prepare: rebuild,
    ours: (_, graph) => (graph.inDegree(0), graph),
    answer: (graph) => digest(graph.reverseStar()),
    peers: [python('SciPy', 'star', edges, 'tocsc')],
    targets: { SciPy: 2.5 },
    threaded: false,
  })
  if (reversed !== undefined) {
    const starBytes = rebuild().byteLength
    const ratio = (await peakMemory(() => last!.inDegree(0))) / starBytes
    figure(`${reverseTitle}, peak memory`, `${times(ratio)} the star, target 1.25×`, ratio <= 1.25)
  }
  free()
}

async function labelledRow(): Promise<void> {
  const [below, names] = [
    seeded(8),
    Array.from({ length: 100_000 }, (_, i) => `user-${(i * 7919) % 100_003}`),
  ]
  const edges = Array.from({ length: 1_000_000 }, () => [
    names[below(names.length)],
    names[below(names.length)],
  ])
  const ours = (): Graph<string> => Graph.fromEdges(edges, { directed: true })
  const theirs = () => {
    const graph = new Graphology({ type: 'directed' })
    for (const [u, v] of edges) graph.mergeEdge(u, v)
    return graph
  }
  const title = 'fromEdges, a million string-labelled edges'
  const seconds = await compare({
    title,
    ours,
    answer: (graph) => [graph.order, graph.simplify().size],
    peers: [
      javascript('graphology', () => () => {
        const graph = theirs()
        return [graph.order, graph.size - graph.selfLoopCount]
      }),
    ],
    targets: { graphology: 5 },
    threaded: false,
  })
  if (seconds === undefined) return
  // A look-up builds the table of labels, which then counts too.
  const [graph, heap] = await retained(() => [ours()].find((built) => built.hasVertex(names[0]))!)
  const [own, [, other]] = [heap + graph.byteLength, await retained(theirs)]
  result(
    'loading',
    'A graph of a million string-labelled edges',
    `${megabytes(own)}, and ${megabytes(other)} in graphology`,
    ['a tenth', 10 * own <= other],
  )
}

async function componentsRow(name: string, edges: Edges | undefined): Promise<void> {
  if (!edges) return
  const graph = Graph.fromArrays(edges)
  await compare({
    title: `strong components, ${name}`,
    ours: () => stronglyConnectedComponents(graph),
    answer: ({ count }) => count,
    peers: (['SciPy', 'NetworKit', 'igraph', 'rustworkx', 'SageMath'] as const).map((library) =>
      python(library, 'components', edges),
    ),
    targets: { fastest: 1.5 },
    threaded: false,
  })
}

async function trianglesRow(name: string, edges: Edges | undefined): Promise<void> {
  if (!edges) return
  const graph = Graph.fromArrays(edges)
  await compare({
    title: `triangles, ${name}`,
    ours: (options) => trianglesCount(graph, options),
    answer: ({ data }) => data.reduce((sum, count) => sum + count, 0) / 3,
    peers: (['NetworKit', 'igraph', 'rustworkx', 'SageMath', 'SciPy'] as const).map((library) =>
      python(library, 'triangles', edges),
    ),
    targets: { fastest: 3 },
  })
}

export default async function structure(): Promise<void> {
  if (isSelected('build, USA size, road order, shuffled; reverse star, USA size')) {
    const edges = usa()
    await buildRows('road order', edges)
    await buildRows('shuffled', shuffled(edges))
  }
  await labelledRow()
  await componentsRow('wiki-Vote.txt', realWhole('wiki-Vote.txt', true))
  await componentsRow('p2p-Gnutella04.txt', realWhole('p2p-Gnutella04.txt', true))
  await componentsRow('random digraph of 500,000 vertices', randomDigraph(500_000, 2_000_000))
  await componentsRow('generated roads of 500,000 vertices', roads(500_000, true))
  for (const name of ['facebook_combined.txt', 'email-Enron.txt.gz', 'ca-AstroPh.mtx'])
    await trianglesRow(name, realWhole(name))
  await trianglesRow('generated social network of 200,000 vertices', social(200_000, 8))
}
