// GML, GEXF, Pajek, DOT and TNTP.

import test from 'ava'
import { range } from '../support/graphs.mjs'
import { edgesOf, read, reads, refuses, shapeOf, wholeOf } from './support.mjs'

const GML = `Creator "a test" # and a comment
graph
[
  name "R&amp;D & Z&#252;rich &auml;&yuml;"
  edge [ source 7 target 2 weight 1.5E0 label "back" ]
  node [ id 7 label "x" graphics [ x -1.5 point [ y 1 ] point [ y 2 ] ] ]
  node [ id 2 label "y
z" big 9007199254740993 far +INF tags "_networkx_list_start" tags "t" ]
  directed 1
]
graph [ node [ id 0 ] ]`

test('GML gives nested lists as objects, and repeated keys as arrays', (t) => {
  t.deepEqual(wholeOf(reads(t, GML)), {
    directed: true,
    weighted: true,
    vertices: [2, 7],
    edges: [[7, 2, 1.5]],
    labels: ['back'],
    vertexData: {
      label: ['y\nz', 'x'],
      graphics: [undefined, { x: -1.5, point: [{ y: 1 }, { y: 2 }] }],
      big: [9007199254740993n, undefined],
      far: [Infinity, undefined],
      tags: [['t'], undefined],
    },
    edgeData: {},
    data: { name: 'R&D & Zürich äÿ' },
  })
  t.deepEqual(read(GML, { index: 1 }).vertices(), [0])
})

test('`labels` takes the labels from a vertex attribute', (t) => {
  t.deepEqual(edgesOf(reads(t, GML, { labels: 'label' })), [['x', 'y\nz', 1.5]])
  const json = (...names) => JSON.stringify({ nodes: names.map((name, id) => ({ id, name })), links: [] })
  t.deepEqual(read(json('5', '3'), { labels: 'name' }).vertices(), [5, 3])
  t.deepEqual(read(json('5', '03'), { labels: 'name' }).vertices(), ['5', '03'])
  refuses(t, json('a', 'a'), undefined, /name\[1\] repeats/, { labels: 'name' })
  refuses(t, json('a', undefined), undefined, /vertex 1 has no string or number/, { labels: 'name' })
  refuses(t, GML, undefined, /no vertex attribute 'toString'.*'label'/, { labels: 'toString' })
})

test('bad GML is refused with its line', (t) => {
  const gml = (line) => `graph [\nnode [ id 1 ]\n${line}\n]`
  refuses(t, gml('node [ label "a" ]'), 3, /id is missing/)
  refuses(t, gml('node [ id 1 ]'), 3, /same id/)
  refuses(t, gml('edge [ source 1 target 2 ]'), 3, /id of no node/)
  refuses(t, gml('edge [ source 1 target 1 weight "heavy" ]'), 3, /weight 'heavy'/)
  refuses(t, gml('directed 2'), 3, /neither 0 nor 1/)
  refuses(t, gml('name "open'), 3, /never closed/)
  refuses(t, gml('node [ id 2'), 4, /cut off/)
})

const gexf = (body, type = 'directed') =>
  `<?xml version="1.0"?>\n<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz"><meta/>\n<graph defaultedgetype="${type}">\n${body}\n</graph></gexf>`

test('GEXF gives typed attributes, positions, nested nodes and mutual edges', (t) => {
  const graph = reads(
    t,
    gexf(`
    <attributes class="node"><attribute id="0" title="hub" type="boolean"><default>false</default></attribute></attributes>
    <attributes class="edge"><attribute id="0" title="km" type="float"/></attributes>
    <nodes><node id="a" label="A"><attvalues><attvalue for="0" value="true"/></attvalues>
      <viz:position x="1.5" y="-2"/><viz:size value="3"/><nodes><node id="b"/></nodes></node></nodes>
    <edges><edge source="a" target="a" label="loop"/>
      <edge source="b" target="a" type="mutual" weight="2.5"><attvalues><attvalue for="0" value="9"/></attvalues></edge></edges>`),
  )
  t.like(wholeOf(graph), {
    directed: true,
    edges: [
      ['a', 'a', 1],
      ['a', 'b', 2.5],
      ['b', 'a', 2.5],
    ],
    labels: ['loop', undefined, undefined],
  })
  t.deepEqual(graph.vertexData, {
    hub: [true, false],
    label: ['A', undefined],
    x: [1.5, undefined],
    y: [-2, undefined],
    size: [3, undefined],
  })
  t.deepEqual(graph.edgeData, { km: [undefined, 9, 9] })
})

test('bad GEXF is refused with its line', (t) => {
  const node = '<node id="a"/>\n'
  refuses(t, gexf(`${node}<edge source="a" target="b"/>`), 5, /id of no node/)
  refuses(t, gexf(`${node}<edge source="a" target="a" weight="x"/>`), 5, /weight 'x'/)
  refuses(t, gexf(node, 'sideways'), 3, /'sideways'/)
  refuses(
    t,
    gexf(`${node}<edge source="a" target="a"/>\n<edge source="a" target="a" type="undirected"/>`),
    6,
    /mixed/,
  )
})

test("each of Pajek's sections gives the same arcs", (t) => {
  const sections = ['*Arcs\n1 2 1\n1 3\n3 2 1 c Blue', '*arcslist\n1 2 3\n3 2', '*Matrix\n0 1 1\n0 0 0 0 1 0']
  for (const section of sections) {
    const graph = reads(t, `% a comment\n*Network n\n*Vertices 3\n${section}\n*Edges\n`)
    t.deepEqual(
      [graph.directed, edgesOf(graph).map(([u, v, weight = 1]) => [u, v, weight])],
      [
        true,
        [
          [1, 2, 1],
          [1, 3, 1],
          [3, 2, 1],
        ],
      ],
    )
  }
  t.deepEqual(shapeOf(reads(t, '*Vertices 3 1\n*Matrix\n0 4\n')), {
    directed: false,
    vertices: [1, 2, 3],
    edges: [[1, 3, 4]],
  })
})

test("Pajek's labels, coordinates, parameters and relations are data", (t) => {
  const text =
    '*Vertices 3\n2 "St. Gallen" 0.5 0.25 box ic Red\n1 Bern\n*Edges :2 "roads"\n1 2 -3 l "A 1" w 4\n*Partition p\n*Vertices 3\n1\n1\n2\n*Network m\n*Vertices 1\n'
  const graph = reads(t, text)
  t.like(wholeOf(graph), { edges: [[1, 2, -3]], labels: ['A 1'], edgeData: { relation: [2], w: [4] } })
  t.deepEqual(
    Object.entries(graph.vertexData).map(([name, column]) => [name, column[1]]),
    [
      ['label', 'St. Gallen'],
      ['x', 0.5],
      ['y', 0.25],
      ['shape', 'box'],
      ['ic', 'Red'],
    ],
  )
  t.is(read(text, { index: 1 }).order, 1)
})

test('bad Pajek is refused with its line', (t) => {
  const mixed = '*Vertices 2\n*Arcs\n1 2\n*Edges\n1 2\n'
  refuses(t, mixed, 5, /mixed.*`directed: true`/)
  t.is(read(mixed, { directed: true }).size, 3)
  refuses(t, '*Vertices 2\n*Arcs\n1 3\n', 3, /no vertex '3'/)
  refuses(t, '*Vertices 2\n*Arcs\n1 2 1,5\n', 3, /weight '1,5'/)
  refuses(t, '*Vertices 2\n*Matrix\n0 1\n1', 4, /3 of its 2 by 2/)
  refuses(t, '*Vertices 2\n*Events\n', 2, /'\*Events'/)
})

test('DOT is read by its grammar', (t) => {
  const cases = {
    'a -> {b c} -> d': 'ab ac bd cd',
    '{a b} -> c; a, b -> d': 'ac ad bc bd',
    'subgraph s {a} subgraph s {b} -> c': 'ac bc',
    'a -> subgraph {b -> {c}}': 'ab ac bc',
    'a:p:n -> b:"q" [][x=1; y=2,] NODE [shape=box] rankdir=LR': 'ab',
    '/* x */ a // y\n# z\n-> b': 'ab',
    '"a" + "b" -> "\\"c\\\nd"': 'ab"cd',
    'node1 -> Zürich -> 😀': 'Zürich😀 node1Zürich',
    '007 -> 7 -> -.5 -> <<b>x</b>>': '-.5<b>x</b> 0077 7-.5',
  }
  for (const [body, edges] of Object.entries(cases))
    t.is(
      edgesOf(reads(t, `DiGraph "g" {${body}}`))
        .map((ends) => ends.join(''))
        .join(' '),
      edges,
      body,
    )
  t.is(read(`graph {${range(100_000).join(' -- ')}}`).size, 99_999)
  t.is(read('graph {a} graph {b c}', { index: 1 }).order, 2)
})

test("DOT's defaults hold for what follows them in their subgraph, and a strict graph merges its edges", (t) => {
  const graph = reads(
    t,
    `strict graph { title="T"; a; node [size=1]; edge [weight=2]
    { node [size="007"]; edge [weight=3]; a -- b [label=5] }
    b -- c; c -- b [weight="0.5"]; c -- d; d [size=2.5] }`,
  )
  t.deepEqual(edgesOf(graph), [
    ['a', 'b', 3],
    ['b', 'c', 0.5],
    ['c', 'd', 2],
  ])
  t.deepEqual(
    [graph.vertexData, graph.edgeLabel('a', 'b'), graph.data],
    [{ size: [undefined, '007', 1, 2.5] }, '5', { title: 'T' }],
  )
  t.is(reads(t, 'graph { a -- b [weight=2]\nb -- a }', {}, /^line 2: this edge has no weight/).size, 2)
})

test('bad DOT is refused with its line', (t) => {
  const faults = {
    'a -> b': /written '--'/,
    'a -- ;': /leads to nothing/,
    '-- b': /node is missing/,
    'a [x]': /malformed at '\]'/,
    '1a': /malformed/,
    'a -- b [weight=x]': /weight 'x'/,
  }
  for (const [body, message] of Object.entries(faults)) refuses(t, `graph {\n${body}\n}`, 2, message)
  refuses(t, 'graph {\na -- b', 2, /cut off/)
})

const tntp = (header, ...rows) =>
  `<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n${header}\n${rows.map((row) => `\t${row}\t;\n`).join('')}`

test('TNTP is weighted by free-flow time, or else by length, and keeps its columns', (t) => {
  const headers = [
    '~\tInit node\tTerm node\tCapacity\tLength (mi)\tFree Flow Time (min)\t;',
    '~ init_node term_node capacity length free_flow_time ;',
    '',
  ]
  for (const header of headers) {
    const text = tntp(header, '2 1 900 6 0.5', '1 2 800 7 0')
    t.like(wholeOf(reads(t, text)), {
      directed: true,
      vertices: [1, 2, 3],
      edges: [
        [1, 2, 0],
        [2, 1, 0.5],
      ],
      edgeData: { capacity: [800, 900], length: [7, 6], free_flow_time: [0, 0.5] },
      data: { number_of_zones: 1 },
    })
    t.deepEqual(edgesOf(read(text, { columns: { weight: 'capacity' } }))[0], [1, 2, 800])
    t.deepEqual(edgesOf(reads(t, text.replace('0.5', '0')))[0], [1, 2, 7])
  }
  t.deepEqual(read(tntp('', '1 2', '2 75')).vertices(), [1, 2, 3, 75])
})

test('bad TNTP is refused with its line', (t) => {
  refuses(t, tntp('', '1 2 9 5'), 7, /1 of the 2 entries/)
  refuses(t, tntp('', '1 2 9 5', '2 3 9'), 8, /3 fields where 4/)
  refuses(t, tntp('', '1 2 9 5', '2 x 9 5'), 8, /'x' is not the number of a node/)
  refuses(t, '<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\nOrigin 1\n', 1, /not trips or flows/)
})

test('a DOT subgraph may be opened any number of times, and has all that it ever mentioned', (t) => {
  const openings = Array.from({ length: 4000 }, (_, v) => `subgraph cluster_a { n${v} }\n`).join('')
  t.like(reads(t, `graph {\n${openings}}`), { order: 4000, size: 0 })
  t.like(reads(t, `graph {\n${openings}hub -- subgraph cluster_a {}\n}`), { order: 4001, size: 4000 })
})
