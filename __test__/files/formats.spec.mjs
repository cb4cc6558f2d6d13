import { gzipSync } from 'node:zlib'
import test from 'ava'
import Graphology from 'graphology'
import { readGraph } from 'short-digraph'
import { edgesOf, GRAPHML, read, reads, refuses, SAMPLES, saved, shapeOf, utf16 } from './support.mjs'

const SAVINGS = {
  'as it is': (text) => text,
  gzipped: (text) => gzipSync(text),
  'gzipped in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 2)), gzipSync(text.slice(2))]),
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16': (text) => utf16(`\ufeff${text}`),
  'in big-endian UTF-16, gzipped': (text) => gzipSync(utf16(`\ufeff${text}`).swap16()),
  'in UTF-16 without a mark': utf16,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with bare CR': (text) => text.replaceAll('\n', '\r'),
  'with stray spaces': (text) => text.replaceAll('\n', '  \n '),
  'without the last line end': (text) => text.trimEnd(),
}

for (const [name, text] of Object.entries(SAMPLES)) {
  test(`${name} is told by its content, however it is saved`, (t) => {
    const vertices = name.endsWith('6') ? [0, 1, 2, 3] : [1, 2, 3, 4]
    const expected = { directed: false, vertices, edges: vertices.slice(1).map((v) => [v - 1, v]) }
    for (const [how, save] of Object.entries(SAVINGS)) t.deepEqual(shapeOf(read(save(text))), expected, how)
    t.deepEqual(shapeOf(read(text, { format: name === 'konect' ? 'edgelist' : name })), expected)
    t.deepEqual(shapeOf(readGraph(saved(t, 'graph.txt', text))), expected)
  })
}

test('DIMACS keeps direction, lengths and isolated vertices', (t) => {
  t.deepEqual(shapeOf(read('c x\np sp 3 2\nc y\na 2 1 7\n\na 2 1 -4\n')), {
    directed: true,
    vertices: [1, 2, 3],
    edges: [
      [2, 1, 7],
      [2, 1, -4],
    ],
  })
  t.deepEqual(edgesOf(read('p tw 3 1\n3 1\n')), [[1, 3]])
  t.deepEqual(edgesOf(read('p col 2 1\nn 1 9\ne 1 2\n')), [[1, 2]])
  t.deepEqual(edgesOf(read('p edge 2 1\nd 2 L2\nv 0 0\nv 0 1\nx SEED 7\ne 1 2\n')), [[1, 2]])
  refuses(t, 'p sp 2 1\na 1 2\n', 2, /weight is missing/)
  refuses(t, 'p sp 2 1\ne 1 2 1\n', 2, /begin with 'a'/)
  refuses(t, 'p max 2 1\n', 1, /'max' are not read/)
})

const banner = (kind) => `%%MatrixMarket matrix coordinate ${kind}\n`

test('Matrix Market gives the graph of its matrix', (t) => {
  t.deepEqual(shapeOf(read(`${banner('real general')}% x\n\n3 3 2\n2 1 1.5D+01\n1 1 0\n`)), {
    directed: true,
    vertices: [1, 2, 3],
    edges: [
      [1, 1, 0],
      [2, 1, 15],
    ],
  })
  const symmetric = '%MatrixMarket MATRIX Coordinate Integer Symmetric\n2 2 2\n2 1 5\n2 2 6\n'
  t.deepEqual(edgesOf(read(symmetric)), [
    [1, 2, 5],
    [2, 2, 6],
  ])
  t.deepEqual(edgesOf(read(symmetric, { directed: true })), [
    [1, 2, 5],
    [2, 1, 5],
    [2, 2, 6],
  ])
  t.deepEqual(edgesOf(read(`${banner('real skew-symmetric')}2 2 1\n2 1 5\n`)), [
    [1, 2, -5],
    [2, 1, 5],
  ])
  refuses(t, `${banner('real general')}2 3 0\n`, 2, /square/)
  refuses(t, `${banner('complex general')}1 1 0\n`, 1, /'complex'/)
  refuses(t, '2 2 1\n1 2\n', 1, /banner/, { format: 'mtx' })
})

const metis = { format: 'metis' }

test('METIS gives each edge once, with the weights that its flags announce', (t) => {
  t.deepEqual(shapeOf(read('4 1\n\n3\n% x\n2\n\n')), {
    directed: false,
    vertices: [1, 2, 3, 4],
    edges: [[2, 3]],
  })
  const graph = read('3 2 111 2\n9 1 2 3 7 2 5\n8 3 4 1 5\n7 5 6 1 7\n')
  t.deepEqual(edgesOf(graph), [
    [1, 2, 5],
    [1, 3, 7],
  ])
  t.deepEqual(graph.vertexData, { size: [9, 8, 7], weight1: [1, 3, 5], weight2: [2, 4, 6] })
  t.is(read('2 1\n2\n1\n', { directed: true }).size, 2)
  refuses(t, '3 2\n2 3\n1\n\n', 2, /vertex 1 lists 3/, metis)
  refuses(t, '3 1\n\n\n1\n', 4, /vertex 3 lists 1/, metis)
  refuses(t, '2 1 1\n2 5\n1 6\n', 2, /same weight/, metis)
  refuses(t, '2 1 1\n2 5\n1\n', 3, /weight is missing/, metis)
})

test('a format that counts from 1 refuses id 0, an id past its order, and other counts than declared', (t) => {
  const heads = [
    ['p tw 3 2\n', ''],
    ['p edge 3 2\n', 'e '],
    [`${banner('pattern general')}3 3 2\n`, ''],
  ]
  for (const [head, tag] of heads) {
    const file = (...edges) => `${head}${edges.map((edge) => `${tag}${edge}\n`).join('')}${' '.repeat(40)}`
    const first = head.split('\n').length
    refuses(t, file('1 2', '0 1'), first + 1, /no vertex 0/)
    refuses(t, file('1 4', '2 1'), first, /no vertex '4'/)
    refuses(t, file('1 2').trimEnd(), first, /1 of the 2 entries/)
    refuses(t, file('1 2', '2 3', '1 3'), first + 2, /more entries than the 2/)
  }
  refuses(t, `p tw 2 200000\n${'1 2\n'.repeat(400_000)}`, 200_002, /more entries/)
  refuses(t, '2 1\n2\n0\n', 3, /no vertex 0/, metis)
  refuses(t, '3 2\n2\n1 3\n', 3, /2 of the 3 vertices/, metis)
  refuses(t, '2 1\n2\n1\n1\n', 4, /more vertices/, metis)
  refuses(t, '2 2\n2\n1\n', 1, /declares 2 edges/, metis)
})

test("graph6 and sparse6 decode the examples of McKay's description", (t) => {
  const file = '>>graph6<<DQc\n:Fa@x^\n'
  t.deepEqual(edgesOf(read(file)), [
    [0, 2],
    [0, 4],
    [1, 3],
    [3, 4],
  ])
  t.deepEqual(shapeOf(read(file, { index: 1 })), {
    directed: false,
    vertices: [0, 1, 2, 3, 4, 5, 6],
    edges: [
      [0, 1],
      [0, 2],
      [1, 2],
      [5, 6],
    ],
  })
  t.is(read(':~B?x\n').order, 12345)
  t.like(read(`~??~${'~'.repeat(325)}w\n`), { order: 63, size: (63 * 62) / 2 })
  t.like(read(`{${'~'.repeat(295)}\n`), { order: 60, size: (60 * 59) / 2 })
  refuses(t, file, undefined, /graphs are 0 to 1/, { index: 2 }, 'ERR_INVALID_ARGUMENT')
  refuses(t, 'DQc\nDQ\n', 2, /needs 2 characters/, { index: 1 })
})

const key = (id, owner, name, type, inside = '') =>
  `<key id="${id}" for="${owner}" attr.name="${name}" attr.type="${type}">${inside}</key>`
const NODES = '<node id="a"/><node id="b"/>\n'

test('GraphML gives typed attributes, defaults and weights, in any order and nested', (t) => {
  const keys =
    key('w', 'edge', 'weight', 'double', '<default>1</default>') +
    key('l', 'edge', 'label', 'string') +
    key('on', 'edge', 'open', 'boolean') +
    key('n', 'node', 'count', 'long', '<default>0</default>') +
    key('t', 'graph', 'title', 'string')
  const body = `<data key="t">R&amp;D <![CDATA[<1>]]>&#33;</data>
    <edge source="b&lt;" target="a"><data key="w"> 2.5 </data><data key="l">back</data></edge>
    <edge source="a" target="c"><data key="on">True</data></edge>
    <node id="b&lt;"><data key="n">9007199254740993</data><graph><node id="c"/></graph></node><node id="a"><port name="p"/></node>`
  const graph = read(GRAPHML(body, keys, 'directed'))
  t.deepEqual(shapeOf(graph), {
    directed: true,
    vertices: ['a', 'b<', 'c'],
    edges: [
      ['a', 'c', 1],
      ['b<', 'a', 2.5],
    ],
  })
  t.is(graph.edgeLabel('b<', 'a'), 'back')
  t.deepEqual(
    [graph.vertexData, graph.edgeData, graph.data],
    [{ count: [0, 9007199254740993n, 0] }, { open: [true, undefined] }, { title: 'R&D <1>!' }],
  )
  const latin = GRAPHML('<node id="é"/>').replace('?>', ' encoding="ISO-8859-1"?>')
  t.deepEqual(read(Buffer.from(latin, 'latin1')).vertices(), ['é'])
})

test('bad GraphML is refused with its line', (t) => {
  const weight = key('w', 'edge', 'weight', 'double')
  const edge = (data) => `<edge source="a" target="b"><data key="w">${data}</data></edge>\n`
  refuses(t, GRAPHML(`${NODES}<edge source="a" target="c"/>`), 5, /target is the id of no node/)
  refuses(t, GRAPHML(`${NODES}<edge source="" target="a"/>`), 5, /source is missing or empty/)
  refuses(t, GRAPHML(`${NODES}<node id="a"/>`), 5, /same id/)
  refuses(t, GRAPHML(`${NODES}<hyperedge/>`), 5, /hyperedges/)
  refuses(t, GRAPHML(NODES + edge('x'), weight), 5, /weight 'x'/)
  refuses(t, GRAPHML(NODES).replace('</graph></graphml>\n', ''), 5, /cut off/)
  const mixed = GRAPHML(
    `${NODES}<edge source="a" target="b"/>\n<edge source="a" target="b" directed="true"/>`,
  )
  refuses(t, mixed, 6, /mixed/)
  t.deepEqual(edgesOf(read(mixed, { directed: true })), [
    ['a', 'b'],
    ['a', 'b'],
    ['b', 'a'],
  ])
})

test('an attribute that is not used never stops GraphML from loading', (t) => {
  const keys =
    key('n', 'node', 'size', 'int', '<default>many</default>') + key('n', 'edge', 'open', 'boolean')
  const body = `<node id="a"><data key="n">1,5</data><data key="labels">:P</data></node><node id="b"/>
    <edge source="a" target="b"><data key="n">maybe</data></edge>`
  const graph = reads(t, GRAPHML(body, keys))
  t.deepEqual(graph.vertexData, { size: ['1,5', 'many'], labels: [':P', undefined] })
  t.deepEqual(graph.edgeData, { open: ['maybe'] })
})

test("GraphML's weights are found wherever their key stands, and are read as Java reads them", (t) => {
  const weight = key('w', 'edge', 'weight', 'float')
  const edge = (data) => `<edge source="a" target="b"><data key="w">${data}</data></edge>\n`
  const weightsOf = (...rest) => edgesOf(reads(t, ...rest)).map((each) => each[2])
  for (const body of [weight + NODES + edge(2), NODES + edge(2) + weight])
    t.deepEqual(weightsOf(GRAPHML(body)), [2])
  const spellings = ['0x1.4p+1', '-0X.8P0f', '0x0.0000000000001p-1022', '1.5f'].map(edge).join('')
  t.deepEqual(weightsOf(GRAPHML(NODES + spellings, weight)), [2.5, -0.5, Number.MIN_VALUE, 1.5])
  const partial = GRAPHML(NODES + edge(3) + edge('') + edge('NaN'), weight)
  t.deepEqual(weightsOf(partial, {}, /^line 6: this edge and 1 more have no weight/), [3, 1, 1])
})

test("the lengths of OSMnx's GraphML, which are text, serve as weights", (t) => {
  const file = GRAPHML(
    `${NODES}<edge source="a" target="b" id="0"><data key="d1">81.107</data></edge>`,
    key('d1', 'edge', 'length', 'string'),
  )
  for (const graph of [read(file).withWeights('length'), read(file, { columns: { weight: 'length' } })])
    t.deepEqual(edgesOf(graph), [['a', 'b', 81.107]])
  refuses(t, file, undefined, /no edge attribute 'km'; the edges have 'length'/, {
    columns: { weight: 'km' },
  })
})

test('a colouring file may count each edge twice', (t) => {
  t.is(reads(t, 'p edge 3 4\ne 1 2\ne 2 3\n', {}, /^line 1: .* count each twice/).size, 2)
  refuses(t, 'p sp 3 4\na 1 2 1\na 2 3 1\n', 3, /2 of the 4 entries/)
})

test('a file that does not fit its name is refused with the option that reads it', (t) => {
  for (const name of ['a.graph', 'a.mtx', 'a.gr', 'a.gml']) {
    const path = saved(t, name, '0 1\n1 2\n2 0\n')
    t.throws(() => readGraph(path), { code: 'ERR_PARSE', message: /`format: 'edgelist'`/ })
    t.is(readGraph(path, { format: 'edgelist' }).size, 3)
  }
  t.is(readGraph(saved(t, 'a.net', '0 1\n1 2\n2 0\n')).size, 3)
})

test('XML entities are neither fetched nor expanded', (t) => {
  const other = saved(t, 'other.txt', 'OTHER FILE')
  const type = `<!DOCTYPE graphml [<!ENTITY out SYSTEM "${other}"><!ENTITY in "inside">]>`
  const file = (body) => GRAPHML(body, key('k', 'node', 'k', 'string')).replace('\n', `${type}\n`)
  t.is(read(file(NODES)).order, 2)
  for (const name of ['out', 'in']) {
    refuses(t, file(`<node id="a"><data key="k">&${name};</data></node>`), 4, /not expanded/)
    refuses(t, file(`<node id="&${name};"/>`), 4, /entity/)
  }
})

test("JSON is read in graphology's form and as node-link", (t) => {
  const theirs = new Graphology({ type: 'directed' })
  theirs.mergeEdge('b', 'a', { weight: 2, km: 3 })
  const text = JSON.stringify(theirs.export())
  t.deepEqual(shapeOf(read(text)), { directed: true, vertices: ['b', 'a'], edges: [['b', 'a', 2]] })
  t.deepEqual(edgesOf(read(text, { columns: { weight: 'km' } })), [['b', 'a', 3]])
  const [a, b] = ['9007199254740992', '9007199254740993']
  const large = `{"nodes":[{"id":${a},"x":1},{"id":${b}},{"id":1}],"links":[{"source":${b},"target":1,"weight":2}]}`
  t.deepEqual(shapeOf(read(large)), { directed: false, vertices: [a, b, '1'], edges: [[b, '1', 2]] })
  refuses(t, '{"nodes":[],\r"links":[,]}', 2, /malformed/)
  refuses(t, '{"nodes":[1],"links":[{"source":1,"target":2}]}', 1, /the end 2/)
  refuses(t, '{"nodes":[1],"links":[{"source":1,"target":1,"weight":"x"}]}', 1, /weight 'x'/)
})

test('a format that is not read is refused by name', (t) => {
  const files = {
    'N-Triples': '<a> <knows> <b> .\n<c> <name> "Cy"@en .\n',
    Turtle: '@prefix ex: <urn:x> .\nex:a ex:knows ex:b .\n',
    TGF: '1 Ann\n2 Bob\n#\n1 2 knows\n',
    fromAdjacency: '{"a":["b"]}',
    fromMatrix: '[[0,1,0],[1,0,1],[0,1,0]]',
    HTML: '<!DOCTYPE html>\n<html>Not found</html>',
    "root is 'svg'": '<?xml version="1.0"?><svg/>',
    digraph6: '&DI?AO?\n',
    'JSON Lines': '{"source":1}\n{"source":2}\n',
    'Git LFS': 'version https://git-lfs.github.com/spec/v1\nsize 1\n',
    ZIP: 'PK\x03\x04',
    bzip2: 'BZh91AY&SY',
    'UTF-32': Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]),
  }
  for (const [name, content] of Object.entries(files))
    t.throws(() => read(content), { code: 'ERR_PARSE', message: new RegExp(name) }, name)
})

test('a symmetric matrix may not list an entry and its mirror image', (t) => {
  refuses(t, `${banner('pattern symmetric')}3 3 3\n2 1\n3 1\n1 2\n`, undefined, /entries 2 1 and 1 2/)
  t.is(read(`${banner('pattern symmetric')}3 3 3\n2 1\n1 1\n2 3\n`).size, 3)
})

test('a bad edge of a JSON file is refused with its line', (t) => {
  const good = '{"source":2,"target":1,"weight":1,"note":["\\",[",{}]}'
  const faults = [
    ['{"source":1,"target":3,"weight":1}', /the end 3/],
    ['{"source":1,"weight":1}', /an end of edge 1/],
    ['{"source":1,"target":2,"weight":"x"}', /weight 'x'/],
    ['{"source":1,"target":2,"weight":1e999}', /finite/],
    ['7', /must be an object/],
  ]
  for (const [bad, message] of faults) {
    for (const end of ['\n', '\r\n', '\r']) {
      const lines = [
        '{"graph":{"links":[1,2]},',
        '"links":[',
        `${good},`,
        `${bad},`,
        `${good}],`,
        '"nodes":[1,2]}',
      ]
      refuses(t, lines.join(end), 4, message)
    }
  }
  const twoWay = `{"options":{"type":"undirected"},"nodes":[{"key":1},{"key":2}],"edges":[\n${good},\n${faults[0][0]},\n${good}]}`
  refuses(t, twoWay, 3, /edge 1 has the end 3/, { directed: true })
})
