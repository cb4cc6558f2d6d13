// A social graph far larger than the cache: one batch of sources, many, and single searches.

import { connectedComponents, dijkstra, distancesDistribution, distancesFrom, Graph } from 'short-digraph'
import { renumbered, social, weighted, type Edges } from '../harness/graphs.mjs'
import { time } from '../harness/measure.mjs'
import { boost, cpp, python, rust } from '../harness/peers.mjs'
import { compare, count, duration, figure, isSelected, result, times, type Peer } from '../harness/report.mjs'

const [ORDER, LINKS] = [2_000_000, 10]
const BATCH = 512
const TARGETS = { targets: { fastest: 2 }, fromThreads: 1.4 }

const finiteSum = (values: Float64Array): number =>
  values.reduce((sum, value) => (value < Infinity ? sum + value : sum), 0)
const spaced = (count: number): number[] =>
  Array.from({ length: count }, (_, i) => Math.floor(((2 * i + 1) * ORDER) / (2 * count)))
/** Every peer starts from the source of the middle edge. */
const startOf = ({ sources }: Edges): number => sources[sources.length >>> 1]

function peersFor(job: string, edges: Edges, ...widths: string[]): Peer[] {
  const inCrate = widths.map((width) => rust(`graph, buckets of ${width}`, 'graph', job, edges, width))
  return [
    ...(widths.length > 0 ? inCrate : [rust('graph', 'graph', job, edges)]),
    boost(job, edges),
    python('SciPy', job, edges),
    python('NetworKit', job, edges),
  ]
}

async function batches(edges: Edges): Promise<void> {
  if (!isSelected('batches of 512 sources')) return
  console.log('\nbatches of 512 sources')
  const [graph, sources] = [Graph.fromArrays(edges), spaced(BATCH)]
  let expected = 0
  let single = 0
  for (const source of sources) {
    const start = performance.now()
    const { data } = distancesFrom(graph, source)
    single += (performance.now() - start) / 1000 / BATCH
    for (let v = 0; v < ORDER; v++) expected += data[v]
  }
  const first = await time(
    (fresh: Graph<number>) => distancesDistribution(fresh, { sources }),
    (counts) => counts.reduce((sum, { distance, pairs }) => sum + distance * pairs, 0),
    () => Graph.fromArrays(edges),
  )
  if (first.answer !== expected) throw new Error('the distribution differs from that of single searches')
  const searches = first.seconds / single
  const text = `${duration(first.seconds)}, or ${searches.toFixed(1)} single searches of ${duration(single)}`
  result('batches', 'The first distribution from 512 sources', text, ['35', searches <= 35])

  const bulk =
    (await time(() => distancesDistribution(graph, { sources: spaced(16 * BATCH) }), String)).seconds / 16
  const perArc = (seconds: number): string => `${((1e9 * seconds) / (2 * graph.size)).toFixed(1)} ns per arc`
  result('batches', '512 sources among many', `${duration(bulk)}, ${perArc(bulk)}`)
  const limit = await cpp('limit', 'limits', 'traffic', edges).run(60)
  if (!limit) return
  const [reads, changes] = [limit.answer].flat() as number[]
  result(
    'batches',
    `Only reading ${count(reads)} sets and changing ${count(changes)}, as those must`,
    `${duration(limit.seconds)}, ${perArc(limit.seconds)}`,
  )
  figure(
    '=> a batch in bulk',
    `${times(bulk / limit.seconds)} that, target 1.5×`,
    bulk <= 1.5 * limit.seconds,
  )
}

async function hops(title: string, edges: Edges): Promise<void> {
  const graph = Graph.fromArrays(edges)
  await compare({
    title,
    ours: (options) => distancesFrom(graph, startOf(edges), options),
    answer: ({ data }) => finiteSum(data),
    peers: peersFor('hops', edges, '1'),
    ...TARGETS,
  })
}

async function components(title: string, edges: Edges): Promise<void> {
  const graph = Graph.fromArrays(edges)
  await compare({
    title,
    ours: (options) => connectedComponents(graph, options),
    answer: ({ count }) => count,
    peers: peersFor('weak_components', edges),
    ...TARGETS,
  })
}

export default async function large(): Promise<void> {
  const edges = social(ORDER, LINKS)
  await batches(edges)
  await hops('distancesFrom, large social', edges)
  const directed = 'distancesFrom, large social, directed'
  if (isSelected(directed)) await hops(directed, social(ORDER, LINKS, true))
  const withWeights = weighted(edges)
  const graph = Graph.fromArrays(withWeights)
  await compare({
    title: 'dijkstra, large social',
    ours: (options) => dijkstra(graph, startOf(edges), options),
    answer: ({ distances }) => finiteSum(distances.data),
    peers: peersFor('dijkstra', withWeights, '1', '8'),
    ...TARGETS,
  })
  await components('connectedComponents, large social', edges)
  await components('connectedComponents, large social, numbered at random', renumbered(edges))
}
