// The Wiener index and the distribution of distances, on graphs of every kind.

import { singleSourceLength } from 'graphology-shortest-path/unweighted.js'
import { closeness, distancesDistribution, Graph, wienerIndex } from 'short-digraph'
import { core, cycle, grid, real, roads, social, tree, type Edges } from '../harness/graphs.mjs'
import { toGraphology } from '../harness/javascript.mjs'
import { peakMemory, time } from '../harness/measure.mjs'
import { boost, cpp, javascript, python } from '../harness/peers.mjs'
import {
  compare,
  count,
  duration,
  figure,
  isSelected,
  megabytes,
  tabulate,
  times,
  type Peer,
} from '../harness/report.mjs'

function graphology(edges: Edges): Peer {
  return javascript('graphology', () => {
    const graph = toGraphology(edges)
    return (check) => {
      let sum = 0
      graph.forEachNode((source) => {
        check()
        for (const distance of Object.values(singleSourceLength(graph, source))) sum += distance
      })
      return edges.directed ? sum : sum / 2
    }
  })
}

async function row(name: string, edges: Edges | undefined, targets: Record<string, number>): Promise<void> {
  if (!edges) return
  // A graph keeps what it learns of itself, so each run gets a new one.
  const prepare = (): Graph<number> => Graph.fromArrays(edges)
  const libraries = ['SageMath', 'igraph', 'NetworKit', 'rustworkx'] as const
  // These two are many times slower than the rest, so large graphs are spared them.
  const slow = edges.order < 10_000 ? [python('SciPy', 'wiener', edges), graphology(edges)] : []
  const seconds = await compare({
    title: `Wiener index, ${name}, ${edges.order} vertices`,
    prepare,
    ours: (options, graph) => wienerIndex(graph, options),
    answer: (index) => index,
    peers: [boost('wiener', edges), ...libraries.map((library) => python(library, 'wiener', edges)), ...slow],
    targets,
  })
  if (seconds === undefined) return
  const scan = await cpp('limit', 'limits', 'scan', edges).run(60)
  if (scan)
    figure(
      'one scan of the arcs per 512 sources',
      `${duration(scan.seconds)}; we take ${times(seconds / scan.seconds)} that`,
    )
  await compare({
    title: `distribution, ${name}`,
    prepare,
    ours: (options, graph) => distancesDistribution(graph, options),
    answer: (counts) => counts.map(({ pairs }) => pairs),
    // Its histogram comes from the same searches as its sum, so Boost stands for the rest.
    peers: [boost('distribution', edges)],
    targets: { fastest: targets.fastest },
  })
}

async function growth(name: string, make: (order: number) => Edges): Promise<void> {
  if (!isSelected(`growth, ${name}`)) return
  console.log(`\ngrowth, ${name}`)
  for (const edges of [make(20_000), make(200_000)]) {
    const graph = Graph.fromArrays(edges)
    const bytes = await peakMemory(() => wienerIndex(graph))
    const { seconds } = await time(
      (fresh: Graph<number>) => wienerIndex(fresh),
      Number,
      () => Graph.fromArrays(edges),
    )
    tabulate('growth of all pairs', {
      Graph: name,
      Vertices: count(edges.order),
      'Wiener index': duration(seconds),
      'Peak beyond the graph': megabytes(bytes),
    })
  }
}

/** The memory of a call on a long thin graph, whose elimination tree could be as tall as the graph is long. */
async function strip(): Promise<void> {
  if (!isSelected('memory, strip')) return
  const graph = Graph.fromArrays(grid(4, 30_000))
  const vertices = Array.from({ length: 512 }, (_, i) => Math.floor((i * graph.order) / 512))
  const bytes = await peakMemory(() => closeness(graph, { vertices }))
  console.log()
  figure(
    'memory, strip',
    `${Math.round(bytes / graph.order)} bytes per vertex, target 250`,
    bytes < 250 * graph.order,
  )
}

export default async function allPairs(): Promise<void> {
  for (const name of ['facebook_combined.txt', 'ca-CondMat.txt', 'email-Enron.txt.gz']) {
    await row(name, real(name), { fastest: 150, SageMath: 60 })
  }
  await row('power.graph', real('power.graph'), { fastest: 30, SageMath: 12 })
  await row('rome99.gr, directed', real('rome99.gr'), { fastest: 30, SageMath: 12 })
  await row('generated roads', core(roads(25_000)), { fastest: 30, SageMath: 12 })
  await row('wing.graph', real('wing.graph'), { fastest: 25 })
  await row('generated web, directed', core(social(15_000, 5, true)), { fastest: 1 })
  await row('generated tree', tree(15_000), { fastest: 1 })
  await row('cycle', cycle(15_000), { fastest: 1 })
  await strip()
  await growth('generated social network', social)
  await growth('generated roads', (order) => core(roads(order)))
}
