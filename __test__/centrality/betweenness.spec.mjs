import test from 'ava'
import { betweenness, betweennessAsync, edgeBetweenness, edgeBetweennessAsync, prepare } from 'short-digraph'
import { badArgument, refusal } from '../support/errors.mjs'
import { build, cycle, grid, lettered, path, randomCases, range } from '../support/graphs.mjs'
import { checkClose } from '../support/reference.mjs'

/** Walks every path without a repeated vertex, and shares each pair among its shortest. */
function fromAllPaths(graph, weighted) {
  const [ofVertices, ofEdges] = [Array(graph.order).fill(0), Array(graph.size).fill(0)]
  for (const source of graph.vertices()) {
    const byEnd = range(graph.order).map(() => [])
    const walk = (u, edges, length) => {
      byEnd[u].push({ edges, length })
      for (const edge of graph.outEdges(u)) {
        if (edge.target === source || edges.some(({ target }) => target === edge.target)) continue
        walk(edge.target, [...edges, edge], length + (weighted ? edge.weight : 1))
      }
    }
    walk(source, [], 0)
    for (const paths of byEnd) {
      const least = paths.reduce((best, { length }) => Math.min(best, length), Infinity)
      const shortest = paths.filter(({ length }) => length === least)
      const share = 1 / shortest.length / (graph.directed ? 1 : 2)
      for (const { edges } of shortest) {
        for (const { index } of edges) ofEdges[index] += share
        for (const { target } of edges.slice(0, -1)) ofVertices[target] += share
      }
    }
  }
  return { ofVertices, ofEdges }
}

test('vertices and edges get their share of all shortest paths, prepared or not', async (t) => {
  for (const { graph } of randomCases(80, { most: 7, weights: [1, 2, 3] })) {
    for (const weighted of [false, true]) {
      const { ofVertices, ofEdges } = fromAllPaths(graph, weighted)
      checkClose(t, betweenness(graph, { weighted }).data, ofVertices)
      checkClose(t, edgeBetweenness(graph, { weighted }), ofEdges)
      checkClose(t, (await betweennessAsync(prepare(graph), { weighted })).data, ofVertices)
      checkClose(t, await edgeBetweennessAsync(graph, { weighted }), ofEdges)
    }
  }
})

test('normalized divides by the pairs, which for an edge include its ends', (t) => {
  const normalized = true
  t.deepEqual(betweenness(lettered('ha hb hc hd'), { normalized }).toObject(), {
    a: 0,
    b: 0,
    c: 0,
    d: 0,
    h: 1,
  })
  t.deepEqual([...betweenness(path(3, true), { normalized }).data], [0, 1 / 2, 0])
  t.deepEqual([...edgeBetweenness(path(3), { normalized })], [2 / 3, 2 / 3])
  t.deepEqual([...edgeBetweenness(path(3, true), { normalized })], [2 / 6, 2 / 6])
  for (const order of [0, 1, 2])
    t.deepEqual([...betweenness(build(order, []), { normalized }).data], Array(order).fill(0))
})

test('the results of disjoint sources add up to the whole, and a repeat counts once', (t) => {
  for (const { graph, order } of randomCases(20, { most: 200 })) {
    const [few, many] = [range(order).filter((v) => v % 9 === 0), range(order).filter((v) => v % 9 > 0)]
    for (const of of [
      (options) => betweenness(graph, options).data,
      (options) => edgeBetweenness(graph, options),
    ]) {
      const [first, second] = [of({ sources: [...few, ...few] }), of({ sources: many })]
      checkClose(
        t,
        first.map((value, i) => value + second[i]),
        [...of()],
      )
    }
  }
})

test('paths of 0.1 + 0.2 and of 0.3 tie, and one that is longer by a billionth does not', (t) => {
  t.is(betweenness(lettered('ab0.1 bc0.2 ac0.3'), { weighted: true }).get('b'), 0.5)
  t.is(betweenness(lettered('ab0.1 bc0.2000000003 ac0.3'), { weighted: true }).get('b'), 0)
})

test('by weights a closed edge carries nothing, and a weight of 0 or less is refused', (t) => {
  const [triangle, weighted] = [lettered('ab1 ac1 bc1'), true]
  t.deepEqual([...edgeBetweenness(triangle.withWeights([1, Infinity, 1]), { weighted })], [2, 0, 2])
  t.throws(
    () => betweenness(triangle.withWeights([1, 0, 1]), { weighted }),
    refusal('ERR_UNSUPPORTED_GRAPH', /'a' to 'c' weighs 0/),
  )
  t.throws(() => betweenness(triangle.withWeights([1, -1, 1]), { weighted }), refusal('ERR_NEGATIVE_WEIGHT'))
  t.throws(() => betweenness(path(3), { weighted }), refusal('ERR_UNSUPPORTED_GRAPH', /no weights/))
  t.throws(() => betweenness(triangle, { sources: ['z'] }), refusal('ERR_UNKNOWN_VERTEX'))
  t.throws(() => betweenness(triangle, { sources: ['a'], sample: 2 }), badArgument(/leave out/))
})

test('more paths than the largest double leave the values right', (t) => {
  const doubled = build(
    1101,
    range(2200).map((i) => [i >> 1, (i >> 1) + 1]),
  )
  t.is(betweenness(doubled).get(500), 300_000)

  // Each path from a source has one inner vertex fewer than it has edges. From a corner, they sum to this.
  const [side, square] = [600, grid(600, 600)]
  const inner = (column) =>
    side * range(side).reduce((sum, v) => sum + Math.abs(v - column) + v, 0) - (side * side - 1)
  for (const sources of [[0], range(20)]) {
    const { data } = betweenness(square, { sources })
    const expected = sources.reduce((sum, column) => sum + inner(column), 0) / 2
    t.true(Math.abs(data.reduce((sum, value) => sum + value) / expected - 1) < 1e-10)
  }
})

test('nothing recurses on a path of a million vertices', (t) => {
  t.is(betweenness(path(1_000_001)).get(500_000), 500_000 ** 2)
})

test('it reports its progress, and can be aborted', async (t) => {
  const controller = new AbortController()
  const onProgress = ({ done, total }) => done > 0 && done < total && controller.abort(new Error('enough'))
  const graph = cycle(300_000)
  await t.throwsAsync(betweennessAsync(graph, { signal: controller.signal, onProgress }), {
    message: 'enough',
  })
})
