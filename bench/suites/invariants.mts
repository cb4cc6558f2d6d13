// Diameter, eccentricities and the Szeged index, and the cost of a call on tiny graphs.

import {
  connectedComponents,
  diameter,
  eccentricity,
  Graph,
  radius,
  szegedIndex,
  wienerIndex,
  type ThreadOptions,
} from 'short-digraph'
import { core, cycle, hypercube, molecules, real, social, type Edges } from '../harness/graphs.mjs'
import { time } from '../harness/measure.mjs'
import { python, rust } from '../harness/peers.mjs'
import { compare, duration, figure, isSelected, times, type Peer } from '../harness/report.mjs'

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0)

const sumSweep = (job: string, edges: Edges): Peer => rust('ExactSumSweep', 'webgraph', job, edges)

async function diameterRow(
  name: string,
  edges: Edges | undefined,
  targets: Record<string, number> = {},
): Promise<void> {
  if (!edges) return
  const sage = (edges.directed ? ['DiFUB'] : ['DHV', 'iFUB']).map((variant) =>
    python('SageMath', 'diameter', edges, variant),
  )
  await compare({
    title: `diameter, ${name}`,
    prepare: () => Graph.fromArrays(edges),
    ours: (options, graph) => diameter(graph, options),
    answer: (value) => value,
    peers: [
      ...(edges.directed ? [] : [python('NetworKit', 'diameter', edges)]),
      ...sage,
      python('igraph', 'diameter', edges),
    ],
    targets: { fastest: 1, ...targets },
  })
}

/** The radius and all eccentricities, against the specialist alone. */
async function extremesRows(name: string, edges: Edges | undefined): Promise<void> {
  if (!edges) return
  const jobs = {
    radius: (options: ThreadOptions, graph: Graph<number>) => radius(graph, options),
    eccentricity: (options: ThreadOptions, graph: Graph<number>) => sum(eccentricity(graph, options).data),
    diameter: (options: ThreadOptions, graph: Graph<number>) => diameter(graph, options),
  }
  for (const [job, ours] of Object.entries(jobs)) {
    await compare({
      title: `${job} (ExactSumSweep), ${name}`,
      prepare: () => Graph.fromArrays(edges),
      ours,
      answer: (value) => value,
      peers: [sumSweep(job, edges)],
      targets: { fastest: 1 },
    })
  }
}

/** `'auto'` should never be much slower than the best named algorithm. */
async function autoRow(name: string, edges: Edges | undefined): Promise<void> {
  if (!edges || !isSelected(`auto, ${name}`)) return
  console.log(`\nauto, ${name}`)
  const fresh = (): Graph<number> => Graph.fromArrays(edges)
  const against = async <A extends string>(
    job: string,
    run: (graph: Graph<number>, algorithm: A | 'auto') => number,
    named: A[],
  ): Promise<void> => {
    const auto = await time((graph: Graph<number>) => run(graph, 'auto'), Number, fresh)
    const rivals = []
    for (const algorithm of named)
      rivals.push({
        algorithm,
        ...(await time((graph: Graph<number>) => run(graph, algorithm), Number, fresh)),
      })
    if (rivals.some(({ answer }) => answer !== auto.answer))
      throw new Error(`the algorithms for ${job} disagree on ${name}`)
    const best = Math.min(...rivals.map(({ seconds }) => seconds))
    const others = rivals.map(({ algorithm, seconds }) => `${algorithm} ${duration(seconds)}`).join(', ')
    figure(
      `${job}, ${name}`,
      `auto ${duration(auto.seconds)}, ${times(auto.seconds / best)} the best of ${others}`,
      auto.seconds < 2 * best,
    )
  }
  await against(
    'diameter',
    (graph, algorithm) => diameter(graph, { algorithm }),
    edges.directed ? ['standard', 'DiFUB'] : ['standard', 'iFUB', 'DHV'],
  )
  await against(
    'radius',
    (graph, algorithm) => radius(graph, { algorithm }),
    edges.directed ? ['standard'] : ['standard', 'DHV'],
  )
  await against(
    'eccentricity',
    (graph, algorithm) => sum(eccentricity(graph, { algorithm }).data),
    edges.directed ? ['standard'] : ['standard', 'bounds', 'DHV'],
  )
}

/** The peers only build each graph and take its mean distance. */
async function moleculeRow(): Promise<void> {
  const all = molecules(10_000)
  const groups = connectedComponents(Graph.fromArrays(all))
  const inputs = groups.groups().map(({ 0: first, length }) => ({
    first,
    order: length,
    sources: [] as number[],
    targets: [] as number[],
  }))
  all.sources.forEach((u, i) => {
    const { first, sources, targets } = inputs[groups.get(u)]
    sources.push(u - first)
    targets.push(all.targets[i] - first)
  })
  await compare({
    title: 'build and two indices, 10,000 molecules',
    ours: () => {
      let total = 0
      for (const { order, sources, targets } of inputs) {
        const graph = Graph.fromArrays({ order, sources, targets, directed: false })
        const wiener = wienerIndex(graph)
        if (szegedIndex(graph) < wiener) throw new Error('the Szeged index is never below the Wiener index')
        total += wiener
      }
      return total
    },
    answer: (total) => total,
    peers: [python('igraph', 'molecules', all), python('rustworkx', 'molecules', all)],
    targets: { igraph: 1 },
    threaded: false,
  })
}

export default async function invariants(): Promise<void> {
  const [condMat, power, web] = [real('ca-CondMat.txt'), real('power.graph'), core(social(15_000, 5, true))]
  await diameterRow('NY.gr.gz', real('NY.gr.gz'), { SageMath: 100 })
  await diameterRow('FLA.gr.gz', real('FLA.gr.gz'), { SageMath: 50 })
  for (const name of ['email-Enron.txt.gz', 'facebook_combined.txt', 'power.graph', 'wing.graph'])
    await diameterRow(name, real(name))
  await diameterRow('generated web, directed', web)
  await diameterRow('cycle', cycle(10_000))
  await diameterRow('hypercube', hypercube(13))

  if (condMat) {
    await compare({
      title: 'all eccentricities, ca-CondMat.txt',
      prepare: () => Graph.fromArrays(condMat),
      ours: (options, graph) => eccentricity(graph, options),
      answer: ({ data }) => sum(data),
      peers: ['DHV', 'bounds'].map((variant) => python('SageMath', 'eccentricity', condMat, variant)),
      targets: { 'SageMath DHV': 5 },
    })
  }
  for (const [name, edges] of [
    ['facebook_combined.txt', real('facebook_combined.txt')],
    ['power.graph', power],
  ] as const) {
    if (!edges) continue
    await compare({
      title: `Szeged index, ${name}`,
      prepare: () => Graph.fromArrays(edges),
      ours: (options, graph) => szegedIndex(graph, options),
      answer: (index) => index,
      peers: ['low', 'high'].map((variant) => python('SageMath', 'szeged', edges, variant)),
      targets: { SageMath: 20 },
    })
  }
  for (const name of ['NY.gr.gz', 'email-Enron.txt.gz', 'facebook_combined.txt', 'power.graph'])
    await extremesRows(name, real(name))
  await extremesRows('generated web, directed', web)
  await moleculeRow()

  await autoRow('ca-CondMat.txt', condMat)
  await autoRow('power.graph', power)
  await autoRow('generated web, directed', web)
  await autoRow('cycle', cycle(5000))
  await autoRow('hypercube', hypercube(12))
}
