// The JSON of other libraries, and GeoJSON.

import test from 'ava'
import { Graph } from 'short-digraph'
import { edgesOf, read, reads, refuses, shapeOf, warned } from './support.mjs'

/** Vertices a, b and c, of which a has the size 5, and an edge from b to a of weight 2 and 3 km. */
const about = { weight: 2, km: 3 }
const cytoscapeNodes = [{ data: { id: 'a', size: 5 } }, { data: { id: 'b' } }, { data: { id: 'c' } }]
const cytoscapeEdges = [{ data: { source: 'b', target: 'a', ...about } }]
const nodes = [{ id: 'a', size: 5 }, { id: 'b' }, { id: 'c' }]
const DIALECTS = {
  Cytoscape: { elements: { nodes: cytoscapeNodes, edges: cytoscapeEdges } },
  'bare Cytoscape': { nodes: cytoscapeNodes, edges: cytoscapeEdges },
  'flat Cytoscape': { elements: [...cytoscapeEdges, ...cytoscapeNodes] },
  "Cytoscape's elements": [...cytoscapeNodes, ...cytoscapeEdges.map((edge) => ({ group: 'edges', ...edge }))],
  graphlib: {
    options: { directed: true },
    nodes: [{ v: 'a', value: { size: 5 } }, { v: 'b' }, { v: 'c' }],
    edges: [{ v: 'b', w: 'a', value: about }],
  },
  ngraph: {
    nodes: [{ id: 'a', data: { size: 5 } }, { id: 'b' }, { id: 'c' }],
    links: [{ fromId: 'b', toId: 'a', data: about }],
  },
  vis: { nodes, edges: [{ from: 'b', to: 'a', ...about }] },
  'edges as arrays': { nodes, edges: [['b', 'a', about]] },
  "NetworkX's adjacency": { directed: true, nodes, adjacency: [[], [{ id: 'a', ...about }], []] },
}

for (const [name, json] of Object.entries(DIALECTS)) {
  test(`the JSON of ${name} is read from a file, and by Graph.fromJSON`, (t) => {
    for (const graph of [
      reads(t, JSON.stringify(json), { directed: true }),
      Graph.fromJSON(json, { directed: true }),
    ]) {
      t.deepEqual(shapeOf(graph), { directed: true, vertices: ['a', 'b', 'c'], edges: [['b', 'a', 2]] })
      t.deepEqual([graph.vertexData, graph.edgeData], [{ size: [5, undefined, undefined] }, { km: [3] }])
    }
    const large = JSON.stringify(json).replaceAll('"a"', '9007199254740993').replaceAll('"b"', '1')
    t.deepEqual(edgesOf(read(large, { directed: true })), [['1', '9007199254740993', 2]])
  })
}

test("direction comes from graphlib's options and from vis's arrows", (t) => {
  const graphlib = {
    options: { directed: false },
    nodes: [{ v: 'a' }, { v: 'b' }],
    edges: [{ v: 'a', w: 'b', value: 4 }],
  }
  t.deepEqual(shapeOf(Graph.fromJSON(graphlib)), {
    directed: false,
    vertices: ['a', 'b'],
    edges: [['a', 'b', 4]],
  })
  t.is(Graph.fromJSON(graphlib, { directed: true }).size, 2)
  t.true(Graph.fromJSON({ nodes, edges: [{ from: 'b', to: 'a', arrows: 'to' }] }).directed)
  t.throws(() => Graph.fromJSON(DIALECTS.vis), { message: /does not say whether it is directed/ })
})

test("vis's arrows may point backwards or both ways, and must not be mixed with lines", (t) => {
  const vis = (arrows, ...more) => JSON.stringify({ nodes, edges: [{ from: 'a', to: 'b', arrows }, ...more] })
  const [forth, back] = [
    ['a', 'b'],
    ['b', 'a'],
  ]
  for (const [arrows, edges] of [
    ['from', [back]],
    [{ from: { enabled: true }, to: false }, [back]],
    ['middle', [forth]],
    ['to, from', [forth, back]],
  ])
    t.like(shapeOf(reads(t, vis(arrows))), { directed: true, edges })
  t.true(Graph.fromJSON({ ...DIALECTS.vis, options: { edges: { arrows: 'to' } } }).directed)
  const mixed = vis('to', { from: 'b', to: 'c' })
  refuses(t, mixed, undefined, /mixes directed and undirected edges/)
  t.deepEqual(edgesOf(reads(t, mixed, { directed: true })), [forth, ['b', 'c'], ['c', 'b']])
  t.deepEqual(edgesOf(reads(t, mixed, { directed: false })), [forth, ['b', 'c']])
})

test('an array of arrays may have a header, and is refused where it is something other than edges', (t) => {
  t.deepEqual(edgesOf(reads(t, '[["source","target"],["a","b"],["b","c"]]')), [
    ['a', 'b'],
    ['b', 'c'],
  ])
  t.deepEqual(edgesOf(reads(t, '[["weight","to","from"],[2,"a","b"]]', { directed: true })), [['b', 'a', 2]])
  for (const text of ['[["u","v"],["x","y"]]', '[["source","target"],["target","sink"]]'])
    t.is(reads(t, text).size, 2)
  refuses(t, '[[1,1,0],[1,0,1],[0,1,1]]', undefined, /Graph\.fromMatrix.*under `edges`/)
  for (const text of ['{"edges":[[1,1,0],[1,0,1],[0,1,1]]}', '[[0,1,5],[1,2,4],[2,0,3]]'])
    t.is(reads(t, text).size, 3)
  refuses(t, '[[0,1,2,3],[1,2,3,0]]', undefined, /edge_index.*transpose/)
  refuses(t, '[[0 1 0]\n [1 0 1]\n [0 1 0]]\n', 1, /NumPy prints.*savetxt/)
})

test('edges need no list of nodes', (t) => {
  for (const text of [
    '[[2,1,5]]',
    '[{"source":2,"target":1,"weight":5}]',
    '{"edges":[{"from":2,"to":1,"weight":5}]}',
  ])
    t.deepEqual(edgesOf(reads(t, text)), [[1, 2, 5]])
})

test('a weight may be text or in another case, and is 1 where it is missing', (t) => {
  const json = (name, ...weights) => ({
    directed: true,
    nodes: ['a'],
    links: weights.map((weight) => ({ source: 'a', target: 'a', [name]: weight })),
  })
  const weightsOf = (graph) => edgesOf(graph).map((edge) => edge[2])
  for (const name of ['weight', 'Weight']) {
    t.deepEqual(weightsOf(reads(t, JSON.stringify(json(name, '2.5', 3)))), [2.5, 3])
    t.deepEqual(
      weightsOf(
        reads(
          t,
          JSON.stringify(json(name, 2, null, undefined)),
          {},
          /^line 1: edge 1 and 1 more have no weight/,
        ),
      ),
      [2, 1, 1],
    )
    const { graph, warnings } = warned(() => Graph.fromJSON(json(name, '2.5', undefined)))
    t.deepEqual(
      [weightsOf(graph), graph.edgeData, warnings.length],
      [[2.5, 1], { [name]: ['2.5', undefined] }, 1],
    )
    t.deepEqual(weightsOf(Graph.fromJSON(graph.toJSON())), [2.5, 1])
    t.false(Graph.fromJSON(json(name, 'heavy')).weighted)
  }
  t.false(reads(t, JSON.stringify(json('Weight', 'heavy'))).weighted)
})

test('numbers that may be positions or ids stay positions, with a warning whose options both work', (t) => {
  const json = (...ends) =>
    JSON.stringify({ nodes: ['1', '2', '3'], links: [{ source: ends[0], target: ends[1] }] })
  t.deepEqual(edgesOf(reads(t, json(1, 2), {}, /position.*`numericIds: true`/)), [['2', '3']])
  t.deepEqual(edgesOf(reads(t, json(1, 2), { numericIds: false })), [['2', '3']])
  t.deepEqual(edgesOf(reads(t, json(1, 2), { numericIds: true })), [[1, 2]])
  t.deepEqual(edgesOf(reads(t, json(0, 2))), [['1', '3']])
  t.deepEqual(edgesOf(reads(t, json(1, 3))), [['1', '3']])
})

test("Python's NaN and Infinity do not stop a file from loading", (t) => {
  const graph = reads(t, '{"nodes":[{"id":"NaN","x":NaN,"y":[-Infinity,Infinity]}],"edges":[]}')
  t.deepEqual([graph.vertices(), graph.vertexData], [['NaN'], { x: [null], y: [[-Infinity, Infinity]] }])
})

const feature = (type, coordinates, properties) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
})
const collection = (...features) =>
  `{"type":"FeatureCollection","features":[\n${features.map((each) => JSON.stringify(each)).join(',\n')}]}`
/** A degree of a great circle on a sphere of the Earth's mean radius. */
const DEGREE = (2 * Math.PI * 6_371_008.8) / 360
const ROADS = collection(
  feature(
    'LineString',
    [
      [0, 0],
      [1, 0],
      [1, 0],
      [4, 0, 250],
    ],
    { name: 'Equator', minutes: 8 },
  ),
  feature('Point', [9, 9], { kind: 'inn' }),
  feature(
    'MultiLineString',
    [
      [
        [1, 2],
        [1, 0],
      ],
      [
        [179.5, 0],
        [-179.5, 0],
      ],
    ],
    { minutes: 3 },
  ),
)

test('GeoJSON lines meet at shared coordinates, and weigh their metres', (t) => {
  const graph = reads(t, ROADS)
  const inDegrees = edgesOf(graph).map(([u, v, metres]) => [u, v, Number((metres / DEGREE).toFixed(9))])
  t.deepEqual(inDegrees, [
    [0, 1, 1],
    [1, 2, 3],
    [1, 3, 2],
    [4, 5, 1],
  ])
  t.deepEqual(graph.vertexData, {
    longitude: Float64Array.of(0, 1, 4, 1, 179.5, -179.5),
    latitude: Float64Array.of(0, 0, 0, 2, 0, 0),
  })
  t.deepEqual(graph.edgeData, { name: ['Equator', 'Equator', undefined, undefined], minutes: [8, 8, 3, 3] })
  t.true(read(ROADS, { directed: true }).hasEdge(3, 1) && !read(ROADS, { directed: true }).hasEdge(1, 3))
  // Over the pole, from 60° north to 60° north.
  t.is(
    Math.round(edgesOf(read('{"type":"LineString","coordinates":[[10,60],[-170,60]]}'))[0][2]),
    Math.round(60 * DEGREE),
  )
})

test("a feature's weight is shared among its edges by their lengths", (t) => {
  const edges = edgesOf(reads(t, ROADS, { columns: { weight: 'minutes' } }))
  t.deepEqual(
    edges.map((edge) => Number(edge[2].toFixed(9))),
    [2, 6, 2, 1],
  )
})

test('GeoJSON that is not lines in degrees is refused', (t) => {
  const line = feature('LineString', [
    [0, 0],
    [1, 1],
  ])
  refuses(
    t,
    collection(
      line,
      feature('LineString', [
        [2600000, 1200000],
        [0, 0],
      ]),
    ),
    3,
    /not a longitude and then a latitude/,
  )
  refuses(t, collection(feature('Point', [0, 0])), undefined, /no LineString/)
  refuses(t, collection(line, feature('Curve', [])), 3, /none of GeoJSON's/)
  refuses(
    t,
    JSON.stringify({ ...line, crs: { properties: { name: 'EPSG:2056' } } }),
    undefined,
    /'EPSG:2056'/,
  )
  refuses(t, '{"nodes":[]}', undefined, /not GeoJSON/, { format: 'geojson' })
})
