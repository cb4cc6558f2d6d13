import test from 'ava'
import * as api from 'short-digraph'
import { badArgument } from '../support/errors.mjs'
import { cycle, grid, path, randomCase, range } from '../support/graphs.mjs'

const NAMES = ['betweenness', 'edgeBetweenness', 'closeness', 'harmonicCentrality', 'averageDistance']
const numbers = (result) => (typeof result === 'number' ? [result] : [...(result.data ?? result)])

for (const name of NAMES) {
  const of = (graph, options) => numbers(api[name](graph, options))

  test(`${name} is the same for one seed, differs for another, and is exact from the order on`, async (t) => {
    const graph = grid(9, 11)
    t.deepEqual(
      of(graph, { sample: 20 }),
      numbers(await api[`${name}Async`](graph, { sample: 20, seed: 0, threads: 1 })),
    )
    t.notDeepEqual(of(graph, { sample: 20 }), of(graph, { sample: 20, seed: 1 }))
    for (const sample of [99, 2 ** 40, Infinity]) t.deepEqual(of(graph, { sample }), of(graph))
    for (const bad of [{ sample: 0 }, { sample: 1.5 }, { sample: '3' }, { sample: 3, seed: 0.5 }]) {
      t.throws(() => of(graph, bad), badArgument(/sample|seed/))
    }
  })

  test(`the estimates of ${name} centre on the exact value`, (t) => {
    for (const seed of [2, 3]) {
      const { graph, order } = randomCase(seed, { most: 60, connected: true, weights: [1, 2, 3] })
      const [exact, runs] = [of(graph, { weighted: true }), 1000]
      const estimates = range(runs).map((run) =>
        of(graph, { weighted: true, sample: Math.ceil(order / 2), seed: run }),
      )
      const mean = (i) => estimates.reduce((sum, values) => sum + values[i], 0) / runs
      t.deepEqual(
        exact.filter((value, i) => !(Math.abs(mean(i) - value) <= 0.1 * value)),
        [],
      )
    }
  })
}

test('where all vertices look alike, any sample gives the average distance', (t) => {
  t.is(api.averageDistance(cycle(101), { sample: 3 }), 25.5)
})

test('estimates measure from the vertex to the sample, and can be for some vertices only', (t) => {
  const graph = path(50, true)
  const { data } = api.closeness(graph, { sample: 10, vertices: [49, 0] })
  t.true(data[0] === 0 && data[1] > 0)
})
