import {
  chmodSync,
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import test from 'ava'
import Graphology from 'graphology'
import { Graph, readGraph, writeGraph, writeGraphAsync } from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { cycle, randomEdges, range } from '../support/graphs.mjs'
import { edgesOf, saved, scratch, shapeOf, wholeOf } from './support.mjs'

const TABLES = ['txt', 'csv', 'tsv']
const WEIGHTS = [0, 1, -3, 0.1, 1 / 3, 1e21, 2 ** 53, 5e-324, Number.MAX_VALUE, 1.234]

function written(t, graph, name, options) {
  const path = join(scratch(t), name)
  writeGraph(graph, path, options)
  return path
}

const textOf = (...args) => readFileSync(written(...args), 'utf8')

for (const extension of [...TABLES, 'gr', 'mtx', 'json', 'sdg']) {
  test(`.${extension} gives back the graph, plain or gzipped`, async (t) => {
    const folder = scratch(t)
    for (let seed = 0; seed < 16; seed++) {
      const [directed, weighted, order] = [seed % 2 === 0, seed % 4 < 2, 1 + seed]
      const ends = [
        ...randomEdges(seed + 1, order, 2 * seed),
        ...range(order).map((v) => [v, (v + 1) % order]),
      ]
      const edges = ends.map(([u, v], i) => [
        u + 1,
        v + 1,
        ...(weighted ? [WEIGHTS[i % WEIGHTS.length]] : []),
      ])
      const graph = Graph.fromEdges(edges, { directed })
      const path = join(folder, `${seed}.${extension}${seed % 3 ? '' : '.gz'}`)
      await (seed < 8 ? writeGraph : writeGraphAsync)(graph, path)
      t.deepEqual(wholeOf(readGraph(path)), wholeOf(graph))
      t.deepEqual(
        wholeOf(readGraph(seed % 3 ? readFileSync(path) : gunzipSync(readFileSync(path)))),
        wholeOf(graph),
      )
    }
    for (const directed of [false, true]) {
      const empty = Graph.fromEdges([], { directed })
      if (directed && extension.endsWith('sv'))
        t.throws(() => written(t, empty, `a.${extension}`), refusal('ERR_UNSUPPORTED_GRAPH'))
      else t.deepEqual(shapeOf(readGraph(written(t, empty, `a.${extension}`))), shapeOf(empty))
    }
  })
}

const AWKWARD = [
  'source',
  'target',
  'a b',
  ' a',
  'a ',
  '\u00a0a',
  '\ufeffa',
  '"',
  'a,b',
  'a;b',
  'a\tb',
  'a\r\nb',
  '#a',
  '%a',
  '//',
  'sep=;',
  '*Vertices',
  'p',
  '<?xml',
  '{"',
  '007',
  '-5',
  '=1+1',
  "'=1",
  "''@",
  "'a",
  ' =a',
  '\t+',
  '-a',
  '😀',
  '__proto__',
]

test('any printable label comes back from a table, wherever it stands', (t) => {
  const folder = scratch(t)
  for (const extension of [...TABLES, 'json']) {
    const path = join(folder, `labels.${extension}`)
    for (const label of AWKWARD) {
      const graph = Graph.fromEdges(
        [
          [label, 'target'],
          ['target', label],
        ],
        { directed: true },
      )
      writeGraph(graph, path)
      t.deepEqual(shapeOf(readGraph(path)), shapeOf(graph), `${extension} ${label}`)
    }
    const all = Graph.fromEdges(
      AWKWARD.flatMap((u) => AWKWARD.map((v) => [u, v])),
      { directed: false },
    )
    writeGraph(all, path)
    t.deepEqual(shapeOf(readGraph(path)), shapeOf(all))
  }
})

test('a label in CSV is no formula and no control sequence', (t) => {
  const graph = (...edges) => Graph.fromEdges(edges, { directed: false })
  t.is(
    textOf(t, graph(['+1', '=A1'], ['-2+3', '@x'], ['-4', 'a;=b']), 'a.csv'),
    `source,target\n'+1,'=A1\n'-2+3,'@x\n-4,"a;=b"\n`,
  )
  for (const label of ['\x1b[2J', '\x9b', '', '\ud800']) {
    for (const extension of TABLES)
      t.throws(() => written(t, graph([label, 'a']), `a.${extension}`), refusal('ERR_UNSUPPORTED_GRAPH'))
  }
  t.notRegex(textOf(t, graph(['\x1b[2J', '\x9b']), 'a.json'), /[^\P{Cc}\n]/u)
})

test('DIMACS and Matrix Market are written as their specifications say', (t) => {
  const [arc, edge] = [true, false].map((directed) =>
    Graph.fromEdges([[1, 2, 7]], { directed, vertices: [1, 2, 3] }),
  )
  t.is(textOf(t, arc, 'a.gr'), 'p sp 3 1\na 1 2 7\n')
  t.is(textOf(t, edge, 'a.mtx'), '%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 7\n')
})

test('JSON keeps data, and graphology reads it', (t) => {
  const options = {
    directed: true,
    vertexData: { x: [1, null] },
    edgeData: { tags: [['a']] },
    data: { name: 'g' },
  }
  const graph = Graph.fromEdges([{ source: 'a', target: 'b', weight: 2, label: 'road' }], options)
  const path = written(t, graph, 'a.json')
  t.deepEqual(wholeOf(readGraph(path)), wholeOf(graph))
  const theirs = Graphology.from(JSON.parse(readFileSync(path, 'utf8')))
  t.deepEqual(theirs.getEdgeAttributes(theirs.edges('a', 'b')[0]), { weight: 2, label: 'road', tags: ['a'] })
})

test('what a format cannot hold is refused, unless it is dropped', (t) => {
  const edge = (u, v, options) => Graph.fromEdges([[u, v]], { directed: true, ...options })
  const cases = [
    ['a.csv', edge(1, 2, { vertices: [1, 2, 3] }), 'isolated', [[1, 2]]],
    ['a.txt', edge(1, 2, { edgeData: { km: [3] } }), 'data', [[1, 2]]],
    ['a.mtx', edge(1, 2, { data: 0 }), 'data', [[1, 2]]],
    ['a.gr', edge(0, 2), 'labels', [[1, 2]]],
    ['a.mtx', edge('b', 'a'), 'labels', [[2, 1]]],
    ['a.csv', edge(1, '1'), 'labels', [[0, 1]]],
    ['a.json', edge(null, true), 'labels', [[0, 1]]],
    ['a.json', edge(1, 2, { vertexData: { x: [NaN, 1] } }), 'data', [[1, 2]]],
    ['a.json', edge(1, 2, { data: new Map() }), 'data', [[1, 2]]],
    ['a.json', edge(1, 2, { edgeData: { weight: [1] } }), 'data', [[1, 2]]],
    ['a.sdg', edge({}, {}), 'labels', [[0, 1]]],
    ['a.sdg', edge([0], [1], { key: String }), 'labels', [[0, 1]]],
    ['a.sdg', edge(1, 2, { data: () => 1 }), 'data', [[1, 2]]],
  ]
  for (const [name, graph, what, edges] of cases) {
    const path = saved(t, name, 'old')
    t.throws(
      () => writeGraph(graph, path),
      refusal('ERR_UNSUPPORTED_GRAPH', new RegExp(`drop: \\['${what}'\\]`)),
    )
    t.is(readFileSync(path, 'utf8'), 'old')
    writeGraph(graph, path, { drop: [what] })
    t.deepEqual(edgesOf(readGraph(path)), edges)
  }
})

test('an unknown format, a bad path and a disposed graph are refused', (t) => {
  const graph = cycle(3)
  t.throws(() => written(t, graph, 'a.gml'), refusal('ERR_INVALID_ARGUMENT', /gml is read but not written/))
  t.throws(() => written(t, graph, 'a'), refusal('ERR_INVALID_ARGUMENT'))
  t.throws(() => written(t, graph, 'a.csv', { drop: ['weights'] }), refusal('ERR_INVALID_ARGUMENT'))
  t.throws(() => written(t, graph, 'missing/a.csv'), refusal('ERR_IO', /a\.csv/))
  t.is(readGraph(written(t, graph, 'a', { format: 'snapshot' })).size, 3)
  graph.dispose()
  t.throws(() => written(t, graph, 'a.csv'), refusal('ERR_DISPOSED'))
})

test('an aborted write leaves the old file, and no other', async (t) => {
  const path = saved(t, 'a.txt.gz', 'old')
  const controller = new AbortController()
  const pending = writeGraphAsync(cycle(3_000_000), path, { signal: controller.signal })
  const files = () => readdirSync(dirname(path))
  while (files().length === 1 && statSync(path).size === 3);
  controller.abort(new Error('enough'))
  await t.throwsAsync(pending, { message: 'enough' })
  while (files().length > 1) await new Promise(setImmediate)
  t.is(readFileSync(path, 'utf8'), 'old')
})

test('a file is replaced while a reader has it open, and the reader keeps the old one', (t) => {
  const path = saved(t, 'a.txt', 'old')
  const reader = openSync(path)
  writeGraph(cycle(3), path)
  const kept = readFileSync(reader, 'utf8')
  closeSync(reader)
  t.deepEqual([kept, readGraph(path).size], ['old', 3])
})

const testOnPosix = process.platform === 'win32' ? test.skip : test

testOnPosix('replacing a file keeps its mode, and the links that lead to it', (t) => {
  const path = saved(t, 'a.csv', 'old')
  const link = join(dirname(path), 'link.csv')
  chmodSync(path, 0o640)
  symlinkSync('a.csv', link)
  writeGraph(cycle(3), link)
  t.true(lstatSync(link).isSymbolicLink())
  t.is(statSync(path).mode & 0o777, 0o640)
  t.is(readGraph(path).size, 3)
})

test('labels from 0 are written from 1, as DIMACS and Matrix Market demand, and come back', (t) => {
  const mark = 'short-digraph: vertex 1 has the label 0'
  const edge = Graph.fromArrays({ sources: [0], targets: [1], order: 3, directed: false })
  t.is(textOf(t, edge, 'a.gr'), `c ${mark}\np edge 3 1\ne 1 2\n`)
  t.is(
    textOf(t, edge, 'a.mtx'),
    `%%MatrixMarket matrix coordinate pattern symmetric\n% ${mark}\n3 3 1\n2 1\n`,
  )
  t.is(textOf(t, edge, 'a.gr', { drop: ['labels'] }), 'p edge 3 1\ne 1 2\n')
  const arcs = [undefined, [7]].map((weights) =>
    Graph.fromArrays({ sources: [1], targets: [0], weights, directed: true }),
  )
  for (const graph of [edge, ...arcs])
    for (const name of ['a.gr', 'a.mtx'])
      t.deepEqual(wholeOf(readGraph(written(t, graph, name))), wholeOf(graph))
})
