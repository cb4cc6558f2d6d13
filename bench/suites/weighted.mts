// Shortest paths by weight on road networks.

import { bidirectional } from 'graphology-shortest-path/dijkstra.js'
import ngraphPath from 'ngraph.path'
import { dijkstra, distancesFrom, Graph, shortestPath } from 'short-digraph'
import { real, seeded, usa, weighted, type Edges } from '../harness/graphs.mjs'
import { toGraphology, toNgraph } from '../harness/javascript.mjs'
import { time } from '../harness/measure.mjs'
import { boost, javascript, python } from '../harness/peers.mjs'
import { compare, duration, isSelected, result, type Peer } from '../harness/report.mjs'

async function oneToAll(name: string, edges: Edges): Promise<void> {
  const graph = Graph.fromArrays(edges)
  await compare({
    title: `dijkstra, ${name}`,
    // Every peer starts from the source of the middle edge.
    ours: () => dijkstra(graph, edges.sources[edges.sources.length >>> 1]),
    answer: ({ distances }) =>
      distances.data.reduce((sum, distance) => (distance < Infinity ? sum + distance : sum), 0),
    peers: [
      boost('dijkstra', edges),
      ...(['SciPy', 'NetworKit', 'rustworkx'] as const).map((library) => python(library, 'dijkstra', edges)),
    ],
    targets: { fastest: 1.5 },
    threaded: false,
  })
  graph.dispose()
}

async function pointToPoint(name: string, edges: Edges): Promise<void> {
  const [graph, below] = [Graph.fromArrays(edges), seeded(9)]
  const pairs = Array.from({ length: 10 }, () => [below(edges.order), below(edges.order)])
  const lengthOf = (path: (string | number)[]): number =>
    path.slice(1).reduce<number>((sum, v, i) => sum + graph.findEdge(Number(path[i]), Number(v))!.weight!, 0)
  const peer = (title: string, prepare: () => (u: number, v: number) => (string | number)[]): Peer =>
    javascript(title, () => {
      const find = prepare()
      return (check) => pairs.reduce((sum, [u, v]) => (check(), sum + lengthOf(find(u, v))), 0)
    })
  const ngraph = (algorithm: 'nba' | 'aStar'): Peer =>
    peer(`ngraph.path ${algorithm}`, () => {
      const finder = ngraphPath[algorithm](toNgraph(edges), { distance: (_from, _to, link) => link.data })
      return (u, v) => finder.find(u, v).map(({ id }) => id)
    })
  await compare({
    title: `ten random paths, ${name}`,
    ours: () =>
      pairs.reduce((sum, [u, v]) => sum + shortestPath(graph, u, v, { weighted: true })!.distance, 0),
    answer: (sum) => sum,
    peers: [
      ngraph('nba'),
      ngraph('aStar'),
      peer('graphology', () => {
        const theirs = toGraphology(edges)
        return (u, v) => bidirectional(theirs, String(u), String(v), 'weight')
      }),
    ],
    targets: { fastest: 10 },
    threaded: false,
  })
}

/** The mean time of a weighted query between vertices ten hops apart. */
async function tenHops(edges: Edges): Promise<number> {
  const [graph, below] = [Graph.fromArrays(edges), seeded(10)]
  const sources = Array.from({ length: 100 }, () => below(edges.order))
  const pairs = sources.map((u) => [u, distancesFrom(graph, u).data.indexOf(10)])
  const { seconds } = await time(
    () => pairs.map(([u, v]) => shortestPath(graph, u, v, { weighted: true })),
    Boolean,
  )
  return seconds / pairs.length
}

export default async function weightedPaths(): Promise<void> {
  const [rome, ny, fla] = ['rome99.gr', 'NY.gr.gz', 'FLA.gr.gz']
    .map((name) => real(name))
    .map((edges) => edges && weighted(edges))
  for (const [name, edges] of [
    ['NY.gr.gz', ny],
    ['FLA.gr.gz', fla],
  ] as const) {
    if (!edges) continue
    await oneToAll(name, edges)
    await pointToPoint(name, edges)
  }
  if (rome && fla && isSelected('A path of ten hops')) {
    const [small, large] = [await tenHops(rome), await tenHops(fla)]
    console.log()
    const text = `${duration(small)} on rome99, ${duration(large)} on Florida`
    result('small routes', 'A path of ten hops, unprepared', text, ['2×', large < 2 * small])
  }
  if (isSelected('dijkstra, USA size')) await oneToAll('USA size', usa())
}
