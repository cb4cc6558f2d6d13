// Paths around obstacles, the k shortest, negative weights and neighbourhoods, on road networks.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { bellmanFord, Graph, kShortestPaths, prepare, shortestPath, verticesWithin } from 'short-digraph'
import { realWeighted, roads, seeded, weighted, type Edges } from '../harness/graphs.mjs'
import { time } from '../harness/measure.mjs'
import { boost, folderOf, python } from '../harness/peers.mjs'
import { compare, duration, figure, isSelected, result, times, type Peer } from '../harness/report.mjs'

const BY_WEIGHTS = { weighted: true }
const QUERIES = 200

function randomPairs({ order }: Edges, count: number): [number, number][] {
  const below = seeded(13)
  return Array.from({ length: count }, () => [below(order), below(order)])
}

/** `choose` picks the position of the edge to avoid, given the number of edges on the shortest path. */
async function avoiding(title: string, edges: Edges, choose: (count: number) => number): Promise<void> {
  if (!isSelected(title)) return
  const plain = Graph.fromArrays(edges)
  const prepared = prepare(plain)
  const queries = randomPairs(edges, QUERIES).map(([u, v]) => {
    const taken = shortestPath(prepared, u, v, { ...BY_WEIGHTS, edges: true })!.edges
    return { u, v, options: { ...BY_WEIGHTS, avoid: { edges: [taken[choose(taken.length)]] } } }
  })
  const distancesOn = (graph: Graph<number>): number[] =>
    queries.map(({ u, v, options }) => shortestPath(graph, u, v, options)?.distance ?? -1)
  const unprepared: Peer = {
    name: 'unprepared',
    run: () =>
      time(
        () => distancesOn(plain),
        (all) => all,
      ),
  }
  await compare({
    title,
    ours: () => distancesOn(prepared),
    answer: (all) => all,
    peers: [unprepared],
    targets: { unprepared: 10 },
    threaded: false,
  })
}

async function tenPaths(name: string, edges: Edges): Promise<void> {
  const title = `the ten shortest paths, ${name}`
  if (!isSelected(title)) return
  const [plain, pairs] = [Graph.fromArrays(edges), randomPairs(edges, 50)]
  const prepared = prepare(plain)
  const lengths = (graph: Graph<number>, [u, v]: number[]): number[] =>
    kShortestPaths(graph, u, v, 10, BY_WEIGHTS).map(({ distance }) => distance)
  // The peers take up to minutes over one pair.
  writeFileSync(join(folderOf(edges), 'ends'), Uint32Array.from(pairs[0]))
  const seconds = await compare({
    title,
    ours: () => lengths(prepared, pairs[0]),
    answer: (all) => all,
    peers: [python('SciPy', 'ten_paths', edges), python('igraph', 'ten_paths', edges)],
    targets: { fastest: 20 },
    threaded: false,
  })
  const walk = await python('rustworkx', 'tenth_walk', edges).run(60)
  if (walk) {
    const text = `${duration(walk.seconds)}, ${times(walk.seconds / seconds!)}`
    figure('rustworkx, only the length of the tenth walk, which may repeat vertices', text)
  }
  const alone = await time(() => lengths(plain, pairs[0]), Boolean)
  const [withIndex, without] = [
    await time(() => pairs.flatMap((pair) => lengths(prepared, pair)), String),
    await time(() => pairs.flatMap((pair) => lengths(plain, pair)), String),
  ]
  if (withIndex.answer !== without.answer) throw new Error('the index gives other lengths')
  figure('unprepared', duration(alone.seconds))
  const means = [withIndex, without].map((all) => duration(all.seconds / pairs.length))
  result(
    'small routes',
    `The ten shortest paths, mean of ${pairs.length} pairs, ${name}`,
    `${means[0]}, and unprepared ${means[1]}`,
  )
}

/**
 * Each vertex gets a height, and an arc weighs more or less by what it climbs, as for a vehicle that charges
 * downhill. No cycle changes its weight. All is then divided by `divisor`.
 */
function withSlopes(edges: Edges, divisor: number): Edges {
  const [below, weights] = [seeded(14), edges.weights!]
  const typical = weights.toSorted()[weights.length >>> 1]
  const heights = Array.from({ length: edges.order }, () => below(4 * typical))
  const sloped = weights.map((weight, i) => weight + heights[edges.targets[i]] - heights[edges.sources[i]])
  return { ...edges, weights: sloped.map((weight) => weight / divisor) }
}

async function negativeWeights(title: string, edges: Edges): Promise<void> {
  const graph = Graph.fromArrays(edges)
  await compare({
    title,
    // Every peer starts from the source of the middle edge.
    ours: () => bellmanFord(graph, edges.sources[edges.sources.length >>> 1]),
    answer: ({ distances }) => distances.data.reduce((sum, distance) => sum + distance, 0),
    peers: [
      boost('bellman_ford', edges),
      ...(['igraph', 'rustworkx', 'SciPy'] as const).map((library) => python(library, 'bellman_ford', edges)),
    ],
    targets: { fastest: 2 },
    threaded: false,
  })
}

/** The mean time of a `verticesWithin` by weights whose limit is the distance of the hundredth vertex. */
async function hundredNearest(edges: Edges): Promise<number> {
  const graph = Graph.fromArrays(edges)
  const queries = randomPairs(edges, 1000).flatMap(([source]) => {
    for (let limit = 1; limit < 2 ** 30; limit *= 2) {
      const { data } = verticesWithin(graph, [source], limit, BY_WEIGHTS)
      if (data.length >= 100) return [{ source, limit: data[99] }]
    }
    return []
  })
  const { seconds } = await time(
    () => queries.map(({ source, limit }) => verticesWithin(graph, [source], limit, BY_WEIGHTS).data.length),
    Boolean,
  )
  return seconds / queries.length
}

export default async function routes(): Promise<void> {
  for (const name of ['bremen-t', 'seattle-d', 'rome-d']) {
    const edges = realWeighted(`roads/${name}.gr.gz`)
    if (!edges) continue
    await avoiding(`${QUERIES} paths that avoid a random edge, ${name}`, edges, seeded(15))
    await avoiding(`${QUERIES} paths that avoid the middle edge, ${name}`, edges, (count) => count >>> 1)
    await tenPaths(name, edges)
    await negativeWeights(`bellmanFord, ${name}`, withSlopes(edges, 1))
    await negativeWeights(`bellmanFord in tenths, ${name}`, withSlopes(edges, 10))
  }
  const title = 'The 100 vertices within a limit'
  const rome = isSelected(title) && realWeighted('rome99.gr')
  if (rome) {
    const [small, large] = [await hundredNearest(rome), await hundredNearest(weighted(roads(2_000_000)))]
    console.log()
    const text = `${duration(small)} on rome99, ${duration(large)} on 2 million vertices`
    result('small routes', title, text, ['50 µs and 2×', large < 50e-6 && large < 2 * small])
  }
}
