// igraph's betweenness on real graphs, as `__test__/fixtures/centrality/make.py` wrote it down.

import { readFileSync } from 'node:fs'
import { betweenness, edgeBetweenness, readGraph } from 'short-digraph'
import { dataPath, testWithData } from '../support/data.mjs'

const figures = JSON.parse(
  readFileSync(new URL('../fixtures/centrality/igraph.json', import.meta.url), 'utf8'),
)

/** The highest value, and the sums of those whose index leaves each remainder by 7. */
function digest(values) {
  const sums = Array(7).fill(0)
  values.forEach((value, i) => (sums[i % 7] += value))
  return [values.reduce((a, b) => Math.max(a, b)), ...sums]
}

for (const { file, directed, weighted, vertices, edges } of figures) {
  testWithData(`betweenness of ${file} by ${weighted ? 'weights' : 'hops'} is igraph's`, (t) => {
    const graph = readGraph(dataPath(file), { directed })
    const found = [betweenness(graph, { weighted }).data, edgeBetweenness(graph, { weighted })].flatMap(
      digest,
    )
    const expected = [...vertices, ...edges]
    t.deepEqual(
      found.map((value, i) => (Math.abs(value - expected[i]) <= 1e-9 * value ? expected[i] : value)),
      expected,
    )
  })
}
