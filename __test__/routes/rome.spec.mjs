// NetworkX's answers, from fixtures/routes/figures.py.

import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import * as api from 'short-digraph'
import { dataPath, testWithData } from '../support/data.mjs'
import { edgeList } from '../support/graphs.mjs'

const { figures, queries } = JSON.parse(
  readFileSync(new URL('../fixtures/routes/rome99.json', import.meta.url), 'utf8'),
)
const weighted = true

const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16)
const byVertex = (values) => digest([...values].toSorted(([u], [v]) => u - v))
const lengths = (routes) => routes.map(({ distance }) => distance)

function rome() {
  const graph = api.readGraph(dataPath('rome99.gr'), { directed: true })
  const arcs = edgeList(graph)
  const from = (edges) => api.Graph.fromEdges(edges, { directed: true, vertices: graph.vertices() })
  const sloped = from(arcs.map(([u, v, weight]) => [u, v, weight + ((u * 37) % 1000) - ((v * 37) % 1000)]))
  return { graph, sloped, uphill: from(arcs.filter(([u, v]) => u < v)).simplify() }
}

testWithData("routes through Rome are NetworkX's, prepared and not", (t) => {
  const { graph: plain, sloped, uphill } = rome()
  for (const graph of [plain, api.prepare(plain)]) {
    for (const { ends, step, expected } of queries) {
      const [u, v] = ends
      const without = (avoid) => api.shortestPath(graph, u, v, { weighted, avoid })?.distance ?? null
      const parallel = graph.outEdges(step[0]).filter(({ target }) => target === step[1])
      const found = {
        withoutVertex: without({ vertices: [step[0]] }),
        withoutStep: without({ edges: parallel.map(({ index }) => index) }),
        tenByWeights: lengths(api.kShortestPaths(graph, u, v, 10, { weighted })),
        fortyByHops: digest(lengths(api.kShortestPaths(graph, u, v, 40))),
        allByHops: digest(api.allShortestPaths(graph, u, v).paths),
        allByWeights: digest(api.allShortestPaths(graph, u, v, { weighted }).paths),
        withinMetres: byVertex(api.verticesWithin(graph, ends, 2000, { weighted })),
        withinHopsTo: byVertex(api.verticesWithin(graph, [v], 9, { reverse: true })),
        bellmanFord: byVertex(api.bellmanFord(sloped, u).distances),
        breadthFirst: digest(api.breadthFirstOrder(graph, u)),
        depthFirst: digest(api.depthFirstOrder(graph, u)),
        ancestors: digest(api.reachableFrom(uphill, v, { reverse: true }).toArray()),
      }
      t.deepEqual(found, expected, `from ${u} to ${v}`)
    }
  }
})

testWithData("Rome's longest paths, generations and pairs at three hops are NetworkX's", (t) => {
  const { graph, uphill } = rome()
  const found = {
    longestByWeights: api.longestPath(uphill, { weighted }).distance,
    longestByHops: api.longestPath(uphill).distance,
    generations: digest(api.topologicalGenerations(uphill)),
    atThreeHops: digest(edgeList(api.distanceGraph(graph, 3))),
  }
  t.deepEqual(found, figures)
})
