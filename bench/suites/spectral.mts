// The spectral radius, against ARPACK through SciPy.

import { Graph, spectralRadius } from 'short-digraph'
import { core, grid, real, social, type Edges } from '../harness/graphs.mjs'
import { python } from '../harness/peers.mjs'
import { compare } from '../harness/report.mjs'

async function row(name: string, edges: Edges | undefined): Promise<void> {
  if (!edges) return
  await compare({
    title: `spectral radius, ${name}`,
    prepare: () => Graph.fromArrays(edges),
    ours: (options, graph) => spectralRadius(graph, options),
    answer: ({ lower, upper }) => (lower + upper) / 2,
    peers: [python('SciPy', 'spectral_radius', edges)],
    targets: { SciPy: 1 },
  })
}

export default async function spectral(): Promise<void> {
  for (const name of ['roads/bremen-t.gr.gz', 'wing.graph', 'NY.gr.gz', 'power.graph', 'email-Enron.txt.gz'])
    await row(name, real(name, false))
  await row('a path of 2,000', grid(2000, 1))
  await row('a grid of 200 by 200', grid(200, 200))
  for (const name of ['roads/bremen-t.gr.gz', 'roads/rome-d.gr.gz', 'rome99.gr', 'wiki-Vote.txt'])
    await row(`${name}, directed`, real(name, true))
  await row('generated web, directed', core(social(100_000, 5, true)))
}
