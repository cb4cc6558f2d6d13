// Weighted adjacencies, and adjacency matrices.

import test from 'ava'
import { Graph } from 'short-digraph'
import { edgesOf, shapeOf, warned } from '../files/support.mjs'
import { badArgument } from '../support/errors.mjs'

const [DIRECTED, UNDIRECTED] = [{ directed: true }, { directed: false }]

test('every usual form of a weighted adjacency gives the same graph', (t) => {
  const rows = [
    [
      'a',
      [
        ['b', 2],
        ['c', 0],
      ],
    ],
    ['b', [['a', 2]]],
    ['d', []],
  ]
  const objectOf = (row) => Object.fromEntries(rows.map(([vertex, entries]) => [vertex, row(entries)]))
  for (const adjacency of [
    objectOf((entries) => entries),
    objectOf(Object.fromEntries),
    objectOf((entries) => new Map(entries)),
    objectOf((entries) => entries.map(([node, weight]) => ({ node, weight }))),
    objectOf((entries) => entries.map(([to, cost]) => ({ to, cost }))),
    objectOf((entries) => Object.fromEntries(entries.map(([node, weight]) => [node, { weight }]))),
    objectOf((entries) => entries.map(([node, dist]) => ({ node, dist }))),
    objectOf((entries) => entries.map(([name, weight]) => ({ name, weight }))),
    objectOf((entries) => entries.map(([dest, wt]) => ({ dest, wt }))),
    objectOf((entries) => entries.map(([city, cost]) => ({ city, cost }))),
    objectOf((entries) => entries.map(([node, weight]) => ({ [node]: weight }))),
    objectOf((entries) => entries.map(([node, weight]) => [node, String(weight)])),
    objectOf((entries) => Object.fromEntries(entries.map(([node, Weight]) => [node, { Weight }]))),
    new Map(rows.map(([vertex, entries]) => [vertex, new Map(entries)])),
  ]) {
    const edges = [
      ['a', 'b', 2],
      ['a', 'c', 0],
    ]
    t.deepEqual(shapeOf(Graph.fromAdjacency(adjacency, UNDIRECTED)), {
      directed: false,
      vertices: [...'abcd'],
      edges,
    })
    t.deepEqual(edgesOf(Graph.fromAdjacency(adjacency, DIRECTED)), [...edges, ['b', 'a', 2]])
  }
})

test('keys stand for numbers where other labels are numbers', (t) => {
  for (const adjacency of [{ 0: [[1, 5]] }, [{ 1: 5 }], new Map([[0, { 1: 5 }]])])
    t.deepEqual(edgesOf(Graph.fromAdjacency(adjacency, DIRECTED)), [[0, 1, 5]])
  t.deepEqual(edgesOf(Graph.fromAdjacency({ 0: { 1: 5 } }, DIRECTED)), [['0', '1', 5]])
})

test("NetworkX's multigraph gives an edge for each key", (t) => {
  const keyed = { 0: { weight: 3 }, 1: { weight: 4 } }
  t.deepEqual(edgesOf(Graph.fromAdjacency({ a: { b: keyed }, b: { a: keyed } }, UNDIRECTED)), [
    ['a', 'b', 3],
    ['a', 'b', 4],
  ])
  t.is(Graph.fromAdjacency({ a: { b: { 0: {}, 1: {} } } }, DIRECTED).size, 2)
  t.is(Graph.fromAdjacency({ a: { b: { style: {}, font: {} } } }, DIRECTED).size, 1)
})

test('arrays and objects can be labels, with a warning unless a row, a key or the vertices show it', (t) => {
  const [pair, entry, unknown] = [['b', 1], { node: 'b', weight: 1 }, { city: 'b', km: 1 }]
  for (const [adjacency, options, edge, warning = /^$/] of [
    [
      new Map([
        ['a', [pair]],
        [pair, []],
      ]),
      {},
      ['a', pair],
    ],
    [{ a: [pair] }, { key: String }, ['a', pair]],
    [{ a: [pair] }, { vertices: ['a', pair] }, ['a', pair]],
    [new Map([['a', [entry]]]), { vertices: ['a', entry] }, ['a', entry]],
    [new Map([['a', [entry]]]), {}, ['a', entry], /read as a vertex.*a Map from neighbours to weights/],
    [[[pair]], {}, [0, pair], /read as a vertex.*`vertices` or `key`/],
    [{ a: [unknown] }, {}, ['a', unknown], /read as a vertex.*\{ node, weight \}/],
  ]) {
    const { graph, warnings } = warned(() => Graph.fromAdjacency(adjacency, { ...DIRECTED, ...options }))
    t.deepEqual(edgesOf(graph), [edge])
    t.regex(warnings.join(), warning)
  }
})

test('an entry needs no weight, but a number by an unknown name is not dropped in silence', (t) => {
  for (const [adjacency, warning] of [
    [{ a: [{ to: 'b' }], b: [] }, /^$/],
    [{ a: [{ to: 'b', colour: 'red' }] }, /^$/],
    [{ a: [{ to: 'b', km: 3 }] }, /'km' is ignored/],
    [{ a: { b: { km: 3 } } }, /'km' is ignored/],
  ]) {
    const { graph, warnings } = warned(() => Graph.fromAdjacency(adjacency, DIRECTED))
    t.deepEqual(edgesOf(graph), [['a', 'b']])
    t.regex(warnings.join(), warning)
  }
})

test('a missing weight is 1 with a warning, and a bad or contradictory one is refused', (t) => {
  const { graph, warnings } = warned(() =>
    Graph.fromAdjacency({ a: [{ node: 'b', weight: 2 }], b: ['c'] }, DIRECTED),
  )
  t.deepEqual(edgesOf(graph), [
    ['a', 'b', 2],
    ['b', 'c', 1],
  ])
  t.regex(warnings.join(), /the edge from 'b' to 'c' has no weight/)
  t.false(Graph.fromAdjacency({ a: [{ node: 'b' }], b: { c: {} } }, DIRECTED).weighted)
  t.throws(
    () => Graph.fromAdjacency({ a: { b: 'far' } }, DIRECTED),
    badArgument(/'a' to 'b' has the weight 'far'/),
  )
  t.throws(
    () => Graph.fromAdjacency({ a: { b: 1 }, b: { a: 2 } }, UNDIRECTED),
    badArgument(/1 from 'a' to 'b', and 2 back/),
  )
})

test('parallel edges answer each other in any order', (t) => {
  const adjacency = {
    a: [
      ['b', 1],
      ['b', 2],
      ['b', 3],
    ],
    b: [
      ['a', 3],
      ['a', 1],
    ],
  }
  t.deepEqual(edgesOf(Graph.fromAdjacency(adjacency, UNDIRECTED)), [
    ['a', 'b', 1],
    ['a', 'b', 2],
    ['a', 'b', 3],
  ])
})

test('in a matrix, 0, null and Infinity are no edge', (t) => {
  const rows = [[0, 4, null], Float64Array.of(4, -1, Infinity), [2n, 0, 0]]
  t.deepEqual(edgesOf(Graph.fromMatrix(rows, DIRECTED)), [
    [0, 1, 4],
    [1, 0, 4],
    [1, 1, -1],
    [2, 0, 2],
  ])
  t.deepEqual(edgesOf(Graph.fromMatrix(rows, { ...UNDIRECTED, vertices: [...'xyz'] })), [
    ['x', 'y', 4],
    ['x', 'z', 2],
    ['y', 'y', -1],
  ])
  t.deepEqual(
    edgesOf(
      Graph.fromMatrix(
        [
          [false, true],
          [true, false],
        ],
        UNDIRECTED,
      ),
    ),
    [[0, 1]],
  )
  t.is(Graph.fromMatrix([], DIRECTED).order, 0)
})

test('a bad matrix is refused with the place at fault', (t) => {
  const attempt = (rows, options) => () => Graph.fromMatrix(rows, { ...UNDIRECTED, ...options })
  t.throws(attempt([[0, 1], [1]]), badArgument(/1 entries in row 1/))
  t.throws(attempt([[0, 1]]), badArgument(/1 rows/))
  t.throws(attempt([[0], [0]]), badArgument(/more than 1 rows/))
  t.throws(attempt([[0]], { vertices: ['a', 'b'] }), badArgument(/2 by 2/))
  t.throws(
    attempt([
      [0, NaN],
      [0, 0],
    ]),
    badArgument(/NaN in row 0, column 1/),
  )
  t.throws(
    attempt([
      [0, 1],
      [2, 0],
    ]),
    badArgument(/`directed: true`/),
  )
  t.throws(attempt([7]), badArgument(/row 0 of the matrix/))
})
