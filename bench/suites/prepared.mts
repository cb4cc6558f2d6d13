// Prepared graphs against the route planners, and weighted all pairs against a search per source.

import { availableParallelism } from 'node:os'
import { closeness, distancesAllPairs, distancesBetween, Graph, prepare, shortestPath } from 'short-digraph'
import { core, real, realWeighted, roads, seeded, weighted, type Edges } from '../harness/graphs.mjs'
import { peakMemory, time } from '../harness/measure.mjs'
import { compare, count, duration, isSelected, megabytes, tabulate, type Peer } from '../harness/report.mjs'
import { specialists } from '../harness/specialists.mjs'

const PAIRS = 1000
const BY_WEIGHTS = { weighted: true }

const sum = (values: ArrayLike<number>): number => Float64Array.from(values).reduce((a, b) => a + b, 0)

function randomVertices(edges: Edges, seed: number, length = PAIRS): number[] {
  const below = seeded(seed)
  return Array.from({ length }, () => below(edges.order))
}

async function routes(name: string, edges: Edges): Promise<void> {
  const [sources, targets] = [randomVertices(edges, 11), randomVertices(edges, 12)]
  const peers = specialists(edges, sources, targets)
  const sumOfPairs = (graph: Graph<number>): number =>
    sum(distancesBetween(graph, sources, targets, BY_WEIGHTS))
  await compare({
    title: `prepare, ${name}, ${edges.order} vertices`,
    prepare: () => Graph.fromArrays(edges),
    ours: (options, graph) => prepare(graph, options),
    answer: sumOfPairs,
    peers: peers('prepare'),
    targets: { fastest: 5 },
  })
  const graph = Graph.fromArrays(edges)
  const [bare, prepared] = [graph.reverseStar() && graph.byteLength, prepare(graph)]
  if (isSelected(`prepare, ${name}`))
    tabulate('size of the index', {
      Graph: name,
      'Index, per vertex': `${count((prepared.byteLength - bare) / edges.order)} bytes`,
    })
  await compare({
    title: `${count(PAIRS)} paths, ${name}`,
    ours: () =>
      sources.reduce((all, u, i) => all + shortestPath(prepared, u, targets[i], BY_WEIGHTS)!.distance, 0),
    answer: (all) => all,
    peers: peers('paths'),
    targets: { RoutingKit: 1 },
    threaded: false,
  })
  await compare({
    title: `${count(PAIRS)} distances between pairs, ${name}`,
    ours: (options) => distancesBetween(prepared, sources, targets, { ...options, ...BY_WEIGHTS }),
    answer: sum,
    peers: peers('pairs'),
    targets: { RoutingKit: 2.5 },
  })
  await compare({
    title: `a table of ${count(PAIRS)} by ${count(PAIRS)}, ${name}`,
    ours: (options) => distancesAllPairs(prepared, { ...options, ...BY_WEIGHTS, sources, targets }),
    answer: ({ data }) => sum(data),
    peers: peers('table'),
    targets: { RoutingKit: 5 },
  })
  const weights = Float64Array.from(graph.edges(), (edge) => edge.weight!)
  await compare({
    title: `withWeights, ${name}`,
    ours: () => prepared.withWeights(weights),
    answer: sumOfPairs,
    peers: peers('customize'),
    targets: { RoutingKit: 0.5 },
    threaded: false,
  })
}

/** Our own search per source on all cores, from a sample of the sources and scaled up. Calls on so few get no other method. */
function searchPerSource(edges: Edges, sample: number[]): Peer {
  return {
    name: 'Dijkstra per source',
    async run() {
      const [graph, size] = [Graph.fromArrays(edges), Math.min(4 * availableParallelism(), 12)]
      const inParts = (): number[] =>
        sample.flatMap((_, i) =>
          i % size > 0
            ? []
            : [...closeness(graph, { ...BY_WEIGHTS, vertices: sample.slice(i, i + size) }).data],
        )
      const { seconds, answer } = await time(inParts, (values) => values)
      return {
        seconds: (seconds * edges.order) / sample.length,
        answer,
        note: `scaled from ${sample.length} sources`,
      }
    },
  }
}

async function allCloseness(name: string, whole: Edges, [target, inTenths]: [number, number]): Promise<void> {
  const tenths = { ...whole, weights: whole.weights!.map((weight) => weight / 10) }
  const sample = randomVertices(whole, 13, 96)
  for (const edges of [whole, tenths]) {
    await compare({
      title: `all closeness by weights${edges === tenths ? ' in tenths' : ''}, ${name}`,
      prepare: () => Graph.fromArrays(edges),
      ours: (options, graph) => closeness(graph, { ...options, ...BY_WEIGHTS }),
      answer: ({ data }) => sample.map((v) => data[v]),
      peers: [searchPerSource(edges, sample)],
      targets: { Dijkstra: edges === tenths ? inTenths : target },
      threaded: false,
    })
  }
}

async function growth(order: number): Promise<void> {
  if (!isSelected(`growth of the index, ${order}`)) return
  const edges = weighted(core(roads(order)))
  const graph = Graph.fromArrays(edges)
  const [bare, start] = [graph.byteLength, performance.now()]
  let prepared = graph
  const peak = await peakMemory(() => (prepared = prepare(graph)))
  const seconds = (performance.now() - start) / 1000
  const [sources, targets] = [randomVertices(edges, 11, 100), randomVertices(edges, 12, 100)]
  const paths = await time(
    () => sources.map((u, i) => shortestPath(prepared, u, targets[i], BY_WEIGHTS)!),
    ([first]) => first.distance,
  )
  if (paths.answer !== shortestPath(graph, sources[0], targets[0], BY_WEIGHTS)!.distance)
    throw new Error('the index gives another distance')
  console.log('\ngrowth of the index')
  tabulate('growth of the index', {
    Vertices: count(edges.order),
    '`prepare`': duration(seconds),
    'Peak beyond the graph': megabytes(peak),
    'Index, per vertex': `${count((prepared.byteLength - bare) / edges.order)} bytes`,
    'A path': duration(paths.seconds / 100),
  })
  for (const each of [graph, prepared]) each.dispose()
}

export default async function preparedGraphs(): Promise<void> {
  for (const name of ['bremen-t', 'seattle-d', 'rome-d']) {
    const edges = realWeighted(`roads/${name}.gr.gz`)
    if (edges) await routes(name, edges)
    if (edges) await allCloseness(name, edges, [150, 75])
  }
  for (const name of ['NY.gr.gz', 'FLA.gr.gz']) {
    const edges = real(name)
    if (edges) await routes(name, weighted(edges))
    if (edges && name === 'NY.gr.gz') await allCloseness(name, weighted(edges), [150, 75])
  }
  for (const name of ['facebook_combined.txt', 'ca-CondMat.txt', 'email-Enron.txt.gz']) {
    const edges = real(name)
    if (edges) await allCloseness(name, weighted(edges), [8, 8])
  }
  for (const order of [240_000, 2_400_000, 24_000_000]) await growth(order)
}
