// Matrices of distances and predecessors, and Floyd-Warshall.

import {
  distancesAllPairs,
  distancesAndPredecessorsAllPairs,
  floydWarshall,
  Graph,
  type DistanceMatrix,
} from 'short-digraph'
import { core, randomDigraph, real, roads, weighted, type Edges } from '../harness/graphs.mjs'
import { time } from '../harness/measure.mjs'
import { boost, cpp, python } from '../harness/peers.mjs'
import { compare, duration, figure, times } from '../harness/report.mjs'

function sumOf({ data, unreachable }: DistanceMatrix<number>): number {
  let sum = 0
  for (let i = 0; i < data.length; i++) if (data[i] !== unreachable) sum += data[i]
  return sum
}

/** Libraries break ties differently, so what is compared is how many predecessors are one step nearer. */
function countSound(order: number, distances: ArrayLike<number>, predecessors: ArrayLike<number>): number {
  let sound = 0
  for (let row = 0; row < distances.length; row += order) {
    for (let cell = row; cell < row + order; cell++) {
      if (predecessors[cell] < order && distances[row + predecessors[cell]] + 1 === distances[cell]) sound++
    }
  }
  return sound
}

async function rows(name: string, edges: Edges | undefined, target: number): Promise<void> {
  if (!edges) return
  // SageMath's and igraph's matrices are Python objects, which past this size do not fit in memory.
  const boxed = edges.order < 6000 ? (['igraph', 'SageMath'] as const) : []
  const seconds = await compare({
    title: `distance matrix, ${name}, ${edges.order} vertices`,
    // A graph keeps what it learns of itself, so each run gets a new one.
    prepare: () => Graph.fromArrays(edges),
    ours: (options, fresh) => distancesAllPairs(fresh, options),
    answer: sumOf,
    peers: [
      boost('matrix', edges),
      ...(['rustworkx', 'NetworKit', 'SciPy', ...boxed] as const).map((library) =>
        python(library, 'matrix', edges),
      ),
    ],
    targets: { fastest: target },
  })
  const floor = seconds && (await cpp('limit', 'limits', 'fill', edges).run(60))
  if (seconds && floor) {
    const plain = await time(() => new Uint16Array(edges.order ** 2).fill(1), Boolean)
    figure(
      'filling such an array in JavaScript',
      `${duration(plain.seconds)}; we take ${times(seconds / plain.seconds)} that`,
    )
    figure(
      'filling it on all cores, with huge pages',
      `${duration(floor.seconds)}; we take ${times(seconds / floor.seconds)} that`,
    )
  }
  await compare({
    title: `distances and predecessors, ${name}`,
    prepare: () => Graph.fromArrays(edges),
    ours: (options, fresh) => distancesAndPredecessorsAllPairs(fresh, options),
    answer: ({ distances, predecessors }) => [
      sumOf(distances),
      countSound(edges.order, distances.data, predecessors.data),
    ],
    peers: [
      boost('predecessors', edges),
      ...(['SciPy', ...boxed.slice(1)] as const).map((library) => python(library, 'predecessors', edges)),
    ],
    targets: { fastest: 8 },
  })
}

export default async function matrices(): Promise<void> {
  await rows('facebook_combined.txt', real('facebook_combined.txt'), 30)
  await rows('ca-CondMat.txt', real('ca-CondMat.txt'), 30)
  await rows('power.graph', real('power.graph'), 10)
  await rows('generated roads', core(roads(15_000)), 10)

  const dense = weighted(randomDigraph(2000, 200_000))
  const graph = Graph.fromArrays(dense)
  await compare({
    title: 'Floyd-Warshall by weights, random digraph, 2000 vertices',
    ours: (options) => floydWarshall(graph, { ...options, weighted: true, distances: true, paths: false }),
    answer: ({ distances }) => sumOf(distances!),
    peers: [python('SciPy', 'floyd_warshall', dense), python('rustworkx', 'floyd_warshall', dense)],
    targets: { SciPy: 5 },
  })
}
