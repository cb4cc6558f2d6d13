// Writing GraphML, GEXF and node-link JSON, and edge lists that other programs can read.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { Graph, writeGraph } from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { range, seeded } from '../support/graphs.mjs'
import { readWarned, scratch, shapeOf, wholeOf } from './support.mjs'

const AWKWARD = [' <a> & "b" ', "]]>'&amp;", 'line\r\nend\ttab', 'é\u0085\u2028😀'].toSorted()

function written(t, graph, format, options) {
  const path = join(scratch(t), 'graph')
  writeGraph(graph, path, { format, ...options })
  return path
}

for (const format of ['graphml', 'gexf', 'node-link']) {
  test(`${format} gives back labels, weights and data, however awkward`, (t) => {
    for (const directed of [false, true]) {
      const [a, b, c] = AWKWARD
      const edges = [
        { source: b, target: a, weight: 0.1, label: c },
        { source: b, target: a, weight: -1e300 },
        { source: c, target: c, weight: 0 },
      ]
      const graph = Graph.fromEdges(edges, {
        directed,
        vertices: AWKWARD,
        vertexData: { [a]: AWKWARD, label: [c, undefined, '', b], open: [true, false, undefined, true] },
        edgeData: { km: [1, 2.5, undefined], ['__proto__']: [1, 2, 3] },
        data: format === 'gexf' ? undefined : { title: a, year: 2024 },
      })
      const { graph: read, warnings } = readWarned(written(t, graph, format), { format })
      t.deepEqual([wholeOf(read), warnings], [wholeOf(graph), []])
    }
  })
}

test('XML refuses what it would lose or change, unless that is dropped', (t) => {
  const graphWith = (options, label = 'a') => Graph.fromEdges([[label, 'b']], { directed: false, ...options })
  const cases = [
    [graphWith({}, 'bell\u0007'), 'labels'],
    [graphWith({}, ''), 'labels'],
    [graphWith({}, '\ud800'), 'labels'],
    [graphWith({ vertexData: { x: [1, 'one'] } }), 'data'],
    [graphWith({ vertexData: { x: [[1], [2]] } }), 'data'],
    [graphWith({ edgeData: { note: ['\0'] } }), 'data'],
    [graphWith({ edgeData: { Weight: [2] } }), 'data'],
    [graphWith({ data: new Date() }), 'data'],
  ]
  for (const format of ['graphml', 'gexf']) {
    for (const [graph, drop] of cases) {
      t.throws(
        () => written(t, graph, format),
        refusal('ERR_UNSUPPORTED_GRAPH', new RegExp(`drop: \\['${drop}'\\]`)),
      )
      t.is(readWarned(written(t, graph, format, { drop: [drop] })).graph.size, 1)
    }
  }
  t.throws(
    () => written(t, graphWith({ vertexData: { id: [1, 2] } }), 'node-link'),
    refusal('ERR_UNSUPPORTED_GRAPH', /'id'/),
  )
})

test('an edge list has its comment only where it would be misread without', (t) => {
  const text = (edges, directed = false) =>
    readFileSync(written(t, Graph.fromEdges(edges, { directed }), 'edgelist'), 'utf8')
  t.is(
    text([
      [0, 1],
      [1, 2],
    ]),
    '0 1\n1 2\n',
  )
  t.is(text([['a', 'b', 0.5]]), 'a b 0.5\n')
  t.true(text(range(140_000).map((v) => [v, v + 1])).startsWith('0 1\n'))
  t.regex(text([[0, 1]], true), /^# short-digraph edge list: directed\n/)
  for (const edges of [
    [
      ['source', 'target'],
      ['x', 'y'],
    ],
    [['a,b', 'c,d']],
    [['(a', 'b)']],
  ])
    t.regex(text(edges), /^# /)
})

test('any small edge list of ours reads back as its graph, with no warning', (t) => {
  const random = seeded(2)
  const pick = (list) => list[Math.floor(random() * list.length)]
  const pools = [
    [0, 1, 2, 3],
    [1, 2, 3, 4, 5, 6],
    [
      'a',
      'b:',
      'u',
      'v',
      'id',
      '(',
      ')',
      '{}',
      '[x',
      'x]',
      'graph',
      '{',
      '1',
      '1.0',
      'e',
      'p',
      ',',
      'a;b',
      '<a>',
      '*vertices',
    ],
  ]
  const path = join(scratch(t), 'graph.txt')
  for (let round = 0; round < 1500; round++) {
    const [pool, weighted] = [pools[round % 3], random() < 0.5]
    const edges = range(1 + Math.floor(5 * random())).map(() => [
      pick(pool),
      pick(pool),
      ...(weighted ? [pick([0, 1, 2, 3])] : []),
    ])
    const graph = Graph.fromEdges(edges, { directed: false })
    writeGraph(graph, path)
    const { graph: read, warnings } = readWarned(path)
    const asText = (each) => JSON.stringify(shapeOf(each)).replaceAll('"', '')
    t.deepEqual([asText(read), warnings], [asText(graph), []], JSON.stringify(edges))
  }
})
