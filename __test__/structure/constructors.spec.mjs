import test from 'ava'
import * as arrow from 'apache-arrow'
import { Graph, GraphBuilder } from 'short-digraph'
import { badArgument, refusal } from '../support/errors.mjs'
import { edgeList, randomCases, range } from '../support/graphs.mjs'
import { arcsOf } from '../support/reference.mjs'

const directed = true
const columnsOf = (edges) => ({
  sources: edges.map((edge) => edge[0]),
  targets: edges.map((edge) => edge[1]),
  weights: edges.map((edge) => edge[2]),
})

/** Edges by source, target and input order, with the lower end first if they have no direction. */
const inIndexOrder = ({ edges, directed }) =>
  edges
    .map(([u, v, ...rest]) => (directed || u <= v ? [u, v, ...rest] : [v, u, ...rest]))
    .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])

const rowsOf = (input) => range(input.order).map((v) => arcsOf(input).filter(([source]) => source === v))

test('every constructor gives the same edges, by source, target and input order', (t) => {
  for (const input of randomCases(60, { most: 12, weights: range(50) })) {
    const { order, edges, directed } = input
    const options = { directed, vertices: range(order) }
    const builder = new GraphBuilder({ directed, order })
    for (let i = 0; i < edges.length; i += 3)
      builder.addEdges(...Object.values(columnsOf(edges.slice(i, i + 3))))
    const rows = rowsOf(input)
    const { targets: indices, weights } = columnsOf(rows.flat())
    const offsets = range(order + 1).map((v) => rows.slice(0, v).flat().length)
    for (const graph of [
      Graph.fromEdges(edges, options),
      Graph.fromEdges(edges.values(), options),
      Graph.fromEdges(
        edges.map(([source, target, weight]) => ({ source, target, weight })),
        options,
      ),
      Graph.fromArrays({ ...columnsOf(edges), order, directed }),
      Graph.fromArrays({ ...columnsOf(inIndexOrder(input)), order, directed, sorted: true }),
      Graph.fromCsr({ offsets, indices, weights, directed }),
      builder.build(),
    ]) {
      t.like(graph, { order, size: edges.length, directed, weighted: true })
      t.deepEqual(edgeList(graph), inIndexOrder(input), `seed ${input.seed}`)
    }
  }
})

test('an adjacency gives each edge once, from whichever ends it is listed', (t) => {
  for (const input of randomCases(60, { most: 8 })) {
    const { directed, order, edges } = input
    const full = rowsOf(input).map((row) => row.map(([, v]) => v))
    const upward = range(order).map((u) =>
      inIndexOrder(input)
        .filter(([source]) => source === u)
        .map(([, v]) => v),
    )
    for (const rows of [full, upward]) {
      for (const adjacency of [rows, { ...rows }, new Map([...rows.entries()].toReversed())]) {
        const graph = Graph.fromAdjacency(adjacency, { directed })
        t.like(graph, { order, size: edges.length })
        t.deepEqual(edgeList(graph), inIndexOrder(input), `seed ${input.seed}`)
      }
    }
  }
})

test('an undirected adjacency has as many parallel edges as the end that lists more', (t) => {
  const graph = Graph.fromAdjacency(
    { b: ['a', 'a', 'a'], a: new Set('bc') },
    { directed: false, edgeData: { id: [0, 1, 2, 3] } },
  )
  t.deepEqual(graph.outNeighbors('a'), ['b', 'b', 'b', 'c'])
  t.deepEqual(graph.edgeData.id, [0, 1, 2, 3])
})

test("an object's keys take the type of its neighbours, or of `vertices`", (t) => {
  const vertices = (adjacency, options) => Graph.fromAdjacency(adjacency, { directed, ...options }).vertices()
  t.deepEqual(vertices({ 1: [2], 2: [], 3: [] }), [1, 2, 3])
  t.deepEqual(vertices({ 1: [2n], 2: [1n] }), [1n, 2n])
  t.deepEqual(vertices({ 1: ['2'], 2: [] }), ['1', '2'])
  t.deepEqual(vertices({ 1: ['1', 2], '007': [] }), ['1', 2, '007'])
  t.deepEqual(vertices({ 0: [], 1: [] }, { vertices: [1, 0] }), [1, 0])
})

test('a malformed adjacency is refused with the vertex at fault', (t) => {
  const attempt = (adjacency, options) => () => Graph.fromAdjacency(adjacency, { directed, ...options })
  for (const row of ['bc', 7, new Date(), null])
    t.throws(attempt({ a: row }), badArgument(/neighbours of 'a'/))
  t.throws(attempt('a'), badArgument(/must be a Map, an object or an array/))
  t.throws(
    attempt({ a: ['b'] }, { vertices: ['a'] }),
    refusal('ERR_UNKNOWN_VERTEX', /the adjacency has the vertex 'b'/),
  )
})

test('`directed` is required, and an unknown option is refused', (t) => {
  for (const construct of [
    (options) => Graph.fromEdges([], options),
    (options) => Graph.fromAdjacency({}, options),
    (options) => Graph.fromArrays({ sources: [], targets: [], ...options }),
    (options) => Graph.fromCsr({ offsets: [0], indices: [], ...options }),
    (options) => new GraphBuilder(options).build(),
    (options) => Graph.fromJSON({ nodes: [], links: [] }, options),
  ]) {
    t.like(construct({ directed }), { order: 0, size: 0, directed, weighted: false })
    for (const options of [undefined, {}, { directed: 1 }])
      t.throws(() => construct(options), badArgument(/directed/))
    t.throws(() => construct({ directed, colour: 1 }), badArgument(/no option 'colour'/))
  }
  t.throws(() => new Graph(), badArgument(/Graph.fromEdges/))
})

test('a malformed edge is refused with its position', (t) => {
  for (const edge of [[0], [0, 1, 2, 3], 'ab', null, { from: 0, to: 1 }, [0, 1, 5]]) {
    t.throws(() => Graph.fromEdges([[0, 1], edge], { directed }), badArgument(/edge 1 /))
  }
  t.throws(
    () =>
      Graph.fromEdges(
        [
          [0, 1, 5],
          [0, 1],
        ],
        { directed },
      ),
    badArgument(/edge 1 has none/),
  )
  t.throws(() => Graph.fromEdges(7, { directed }), badArgument(/edges must be an array/))
})

test('columns may be any typed array, or a view into a larger one', (t) => {
  const small = [
    Int8Array,
    Uint8Array,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
  ]
  for (const type of [...small, BigInt64Array, BigUint64Array]) {
    const column = (...values) =>
      type.from([9, ...values], small.includes(type) ? Number : BigInt).subarray(1)
    const graph = Graph.fromArrays({
      sources: column(2, 0),
      targets: column(1, 3),
      weights: column(7, 8),
      directed,
    })
    t.deepEqual(
      edgeList(graph),
      [
        [0, 3, 8],
        [2, 1, 7],
      ],
      type.name,
    )
    t.is(graph.order, 4)
  }
})

test('Arrow columns go straight in: 64-bit, sliced, chunked and dictionary-coded ones too', (t) => {
  const types = ['Int8', 'Uint16', 'Int32', 'Uint32', 'Int64', 'Uint64', 'Float16', 'Float32', 'Float64']
  for (const type of [
    ...types.map((name) => new arrow[name]()),
    new arrow.Dictionary(new arrow.Int32(), new arrow.Int8()),
  ]) {
    const vector = (...values) =>
      arrow.vectorFromArray(values.map(type.bitWidth === 64 ? BigInt : Number), type)
    const graph = Graph.fromArrays({
      sources: vector(9, 2, 0, 9).slice(1, 3),
      targets: vector(1).concat(vector(3)),
      weights: vector(7, 8),
      edgeData: { name: arrow.vectorFromArray(['x', null]) },
      directed,
    })
    t.deepEqual(
      edgeList(graph),
      [
        [0, 3, 8],
        [2, 1, 7],
      ],
      String(type),
    )
    t.deepEqual(graph.edgeData.name, [null, 'x'])
  }
})

test('a null in an Arrow column is refused, and never read as 0', (t) => {
  const holed = arrow.vectorFromArray([1, null], new arrow.Int32())
  const input = { sources: [0, 1], targets: [0, 1], directed }
  for (const name of ['sources', 'targets', 'weights']) {
    t.throws(
      () => Graph.fromArrays({ ...input, [name]: holed }),
      badArgument(new RegExp(`${name}\\[1\\] is null`)),
    )
  }
})

test('an index that is negative, fractional or out of range is refused with its position', (t) => {
  const plain = [-1, 1.5, NaN, Infinity, 3, 2 ** 32, 2 ** 32 + 1, '1', null, undefined, -1n].map((bad) => [
    0,
    bad,
  ])
  const typed = [Int8Array.of(0, -1), Int32Array.of(0, -1), Uint32Array.of(0, 3), Float64Array.of(0, 0.5)]
  for (const bad of [...plain, ...typed, BigInt64Array.of(0n, -1n), BigUint64Array.of(0n, 2n ** 32n)]) {
    const input = { sources: [0, 1], targets: [0, 1], order: 3, directed }
    t.throws(() => Graph.fromArrays({ ...input, sources: bad }), badArgument(/sources\[1\]/))
    t.throws(() => Graph.fromArrays({ ...input, targets: bad }), badArgument(/targets\[1\]/))
    t.throws(
      () => new GraphBuilder({ directed, order: 3 }).addEdges([0, 1], bad),
      badArgument(/targets\[1\]/),
    )
    t.throws(
      () => Graph.fromCsr({ offsets: [0, 2, 2, 2], indices: bad, directed }),
      badArgument(/indices\[1\]/),
    )
  }
})

test('unequal columns, a bad order and a false `sorted` are refused', (t) => {
  const attempt = (input) => () =>
    Graph.fromArrays({ sources: [0, 2, 1], targets: [1, 1, 1], directed, ...input })
  t.throws(attempt({ targets: [1] }), badArgument(/sources has 3 entries, but targets has 1/))
  t.throws(attempt({ weights: [1, 2] }), badArgument(/weights has 2 entries/))
  t.throws(attempt({ sources: undefined }), badArgument(/sources must be an array/))
  for (const order of [-1, 3.5, NaN, '3']) t.throws(attempt({ order }), badArgument(/order must be/))
  t.throws(attempt({ order: 2 ** 32 }), refusal('ERR_TOO_LARGE', /4294967294/))
  for (const directed of [true, false])
    t.throws(attempt({ sorted: true, directed }), badArgument(/position 2/))
})

test('malformed CSR arrays are refused with the position', (t) => {
  for (const [input, message] of [
    [{ offsets: [], indices: [] }, /offsets is empty/],
    [{ offsets: [1, 1], indices: [0] }, /offsets\[0\] is 1/],
    [{ offsets: [0, 2, 1], indices: [0] }, /offsets\[2\] is 1/],
    [{ offsets: [0, -1], indices: [] }, /offsets\[1\] is -1/],
    [{ offsets: [0, 1], indices: [0, 0] }, /offsets\[1\] is 1/],
    [{ offsets: [0, 3], indices: [0, 0] }, /offsets\[1\] is 3/],
    [{ offsets: [0, 1], indices: [0], weights: [] }, /weights has 0 entries/],
    [{ offsets: [0, 1, 1], indices: [1], directed: false }, /row 0 lists 1/],
    [{ offsets: [0, 1, 2], indices: [1, 0], weights: [1, 2], directed: false }, /same weight/],
  ]) {
    t.throws(() => Graph.fromCsr({ directed, ...input }), badArgument(message))
  }
})

test('a graph shares no memory with its input', (t) => {
  const [offsets, indices, weights] = [Uint32Array.of(0, 2, 2), Uint32Array.of(1, 0), Float64Array.of(5, 6)]
  const graphs = [
    Graph.fromCsr({ offsets, indices, weights, directed }),
    Graph.fromArrays({ sources: [0, 0], targets: indices, weights, directed }),
  ]
  t.deepEqual([...indices, ...weights], [1, 0, 5, 6])
  for (const column of [offsets, indices, weights]) column.fill(99)
  for (const graph of graphs)
    t.deepEqual(edgeList(graph), [
      [0, 0, 6],
      [0, 1, 5],
    ])
})

test('a builder survives a refused chunk, and builds once', (t) => {
  const builder = new GraphBuilder({ directed }).addEdges([1], [0])
  t.throws(() => builder.addEdges([7, 8], [7]), badArgument(/2 entries/))
  t.throws(() => builder.addEdges([7], [7], [1]), badArgument(/weights/))
  t.throws(() => builder.build({ edgeData: { id: [] } }), badArgument(/position 0 is missing/))
  const graph = builder.build()
  t.deepEqual([graph.order, edgeList(graph)], [2, [[1, 0]]])
  t.throws(() => builder.build(), badArgument(/already built/))
  t.throws(() => builder.addEdges([0], [0]), badArgument(/already built/))
})
