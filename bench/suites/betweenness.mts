// The betweenness of every vertex.

import { createRequire } from 'node:module'
import type { AbstractGraph } from 'graphology-types'
import { betweenness, Graph } from 'short-digraph'
import { core, real, roads, social, weighted, type Edges } from '../harness/graphs.mjs'
import { toGraphology } from '../harness/javascript.mjs'
import { javascript, python } from '../harness/peers.mjs'
import { compare, type Peer } from '../harness/report.mjs'

// Its types describe a default export that its CommonJS build does not have.
const inGraphology = createRequire(import.meta.url)('graphology-metrics/centrality/betweenness') as (
  graph: AbstractGraph,
  options: object,
) => Record<string, number>

/** A sum in which it matters which vertex has which value. */
const mixedSum = (values: number[]): number =>
  values.reduce((sum, value, v) => sum + value * (1 + (v % 7)), 0)

function graphology(edges: Edges): Peer {
  return javascript('graphology-metrics', () => {
    const [graph, getEdgeWeight] = [toGraphology(edges), edges.weights ? 'weight' : null]
    return () => mixedSum(Object.values(inGraphology(graph, { normalized: false, getEdgeWeight })))
  })
}

async function row(name: string, edges: Edges | undefined, target: number): Promise<void> {
  if (!edges) return
  const byWeights = edges.weights !== undefined
  // rustworkx's betweenness takes no weights.
  const libraries = byWeights
    ? (['NetworKit', 'igraph'] as const)
    : (['igraph', 'NetworKit', 'rustworkx'] as const)
  await compare({
    title: `betweenness by ${byWeights ? 'weights' : 'hops'}, ${name}, ${edges.order} vertices`,
    prepare: () => Graph.fromArrays(edges),
    ours: (options, graph) => betweenness(graph, { ...options, weighted: byWeights }),
    answer: ({ data }) => mixedSum([...data]),
    // graphology cannot be stopped, so large graphs are spared it.
    peers: [
      ...libraries.map((library) => python(library, 'betweenness', edges)),
      ...(edges.order < 5000 ? [graphology(edges)] : []),
    ],
    targets: { fastest: target },
  })
}

export default async function suite(): Promise<void> {
  const [facebook, power, streets] = [
    real('facebook_combined.txt', false),
    real('power.graph'),
    core(roads(12_000)),
  ]
  await row('facebook', facebook, 20)
  await row('ca-CondMat', real('ca-CondMat.txt', false), 20)
  await row('generated social', social(10_000), 20)
  await row('wiki-Vote, directed', real('wiki-Vote.txt', true), 20)
  await row('power grid', power, 12)
  await row('rome99, directed', real('rome99.gr', true), 12)
  await row('generated roads', streets, 12)
  await row('Bremen, directed', real('roads/bremen-t.gr.gz', true), 12)
  await row('facebook', facebook && weighted(facebook), 4)
  await row('power grid', power && weighted(power), 4)
  await row('generated roads', weighted(streets), 4)
}
