import { readFileSync } from 'node:fs'
import { distancesDistribution, readGraph, stronglyConnectedComponents, trianglesCount } from 'short-digraph'
import { dataPath, expectedFigures, testWithData } from '../support/data.mjs'
import { readWarned } from './support.mjs'

testWithData("every real file gives igraph's figures", (t) => {
  for (const [name, { pairsAtDistance, ...expected }] of Object.entries(expectedFigures())) {
    const graph = readGraph(dataPath(name), { directed: expected.directed })
    const components = stronglyConnectedComponents(graph)
    const found = {
      directed: graph.directed,
      order: graph.order,
      size: graph.size,
      components: components.count,
      largestComponent: components.largest().length,
      triangles: trianglesCount(graph).data.reduce((sum, each) => sum + each) / 3,
    }
    t.deepEqual(found, expected, name)
    if (!pairsAtDistance) continue
    const finite = distancesDistribution(graph).filter(({ distance }) => distance < Infinity)
    t.deepEqual(
      finite.map(({ pairs }) => pairs),
      pairsAtDistance,
      name,
    )
  }
})

testWithData('every real file is told by its content alone', (t) => {
  for (const [name, { order, size }] of Object.entries(expectedFigures())) {
    t.like(readGraph(readFileSync(dataPath(name))), { order, size }, name)
  }
})

testWithData('no real file gives a warning', (t) => {
  for (const name of Object.keys(expectedFigures()))
    t.deepEqual(readWarned(dataPath(name)).warnings, [], name)
})

testWithData('each of the graph6 graphs is strongly regular with parameters (35, 16, 6, 8)', (t) => {
  for (let index = 0; index < 20; index++) {
    const graph = readGraph(dataPath('sr351668.g6'), { index })
    const common = (u, v) => graph.outNeighbors(u).filter((w) => graph.hasEdge(v, w)).length
    const fits = (u, v) => common(u, v) === (u === v ? 16 : graph.hasEdge(u, v) ? 6 : 8)
    t.is(graph.order, 35)
    t.true(graph.vertices().every((u) => graph.vertices().every((v) => fits(u, v))))
  }
})
