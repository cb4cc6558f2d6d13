import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import test from 'ava'
import { Graph, writeGraph } from 'short-digraph'
import { snapshotChecksum } from '../../dist/lib/files/snapshot.js'
import { decodeValue, encodeValue } from '../../dist/lib/files/values.js'
import { refusal } from '../support/errors.mjs'
import { seeded } from '../support/graphs.mjs'
import { read, refuses, saved, scratch, wholeOf } from './support.mjs'

const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url))

/** Made by version-1.py from the documented layout, without this package. */
const VERSION_1 = fixture('version-1.sdg')

const VALUES = [
  undefined,
  null,
  false,
  true,
  -0,
  'é😀',
  '\ud800',
  -(2n ** 70n),
  new Date(86_400_000),
  new Map([[1, 'a']]),
  new Set([2]),
  Buffer.from([3]),
  Int16Array.of(-4),
  BigUint64Array.of(5n),
]

const fixtureGraph = () =>
  Graph.fromEdges([{ source: 'b', target: 'a', weight: 1.5, label: 'road' }, ['a', 'b', -2], [7, 7, 0]], {
    directed: false,
    vertices: ['b', 'a', 7, null],
    vertexData: { x: Float32Array.of(1, 2, 3, 4) },
    edgeData: { name: ['p', 'q', 'r'] },
    data: { values: VALUES },
  })

function bytesOf(t, graph) {
  const path = join(scratch(t), 'graph.sdg')
  writeGraph(graph, path)
  return readFileSync(path)
}

test('a version 1 file opens, and is what is written', (t) => {
  t.deepEqual(wholeOf(read(VERSION_1)), wholeOf(fixtureGraph()))
  t.deepEqual(bytesOf(t, fixtureGraph()), VERSION_1)
})

test('every kind of label keeps its type and its place', (t) => {
  const lists = [
    [-3, -2],
    [0.5, 2 ** 60],
    [2, 1],
    ['a', 'b'],
    ['b', ''],
    [1n, 1, '1', NaN, true, null, Infinity],
    [2 ** 53 - 2, 2 ** 53 - 1],
  ]
  for (const vertices of lists) {
    const graph = read(bytesOf(t, Graph.fromEdges([vertices.slice(0, 2)], { directed: true, vertices })))
    t.deepEqual(graph.vertices(), vertices)
    t.deepEqual(
      vertices.map((label) => graph.indexOf(label)),
      [...vertices.keys()],
    )
  }
})

test('a column named __proto__ is ordinary', (t) => {
  const vertexData = JSON.parse('{"__proto__":[1,2]}')
  const graph = read(bytesOf(t, Graph.fromEdges([[1, 2]], { directed: true, vertexData })))
  t.deepEqual(Object.entries(graph.vertexData), [['__proto__', [1, 2]]])
})

test('data that would not come back the same is refused', (t) => {
  const loop = []
  loop.push(loop)
  for (const data of [
    loop,
    Symbol('s'),
    /x/,
    new URL('data:,'),
    new (class Point {
      x = 1
    })(),
    { [Symbol('s')]: 1 },
  ]) {
    t.throws(
      () => bytesOf(t, Graph.fromEdges([], { directed: true, data })),
      refusal('ERR_UNSUPPORTED_GRAPH'),
    )
  }
})

test('a snapshot that is cut off, extended or changed in any byte is refused', (t) => {
  const options = { format: 'snapshot' }
  for (let at = 0; at < VERSION_1.length; at++) {
    refuses(t, VERSION_1.subarray(0, at), undefined, /cut off/, options)
    refuses(t, gzipSync(VERSION_1.subarray(0, at)), undefined, /cut off/, options)
    refuses(t, VERSION_1.with(at, VERSION_1[at] ^ 0x80), undefined, /snapshot/, options)
    refuses(t, gzipSync(VERSION_1.with(at, VERSION_1[at] ^ 0x80)), undefined, /snapshot/, options)
  }
  refuses(t, Buffer.concat([VERSION_1, Buffer.of(0)]), undefined, /more bytes/)
  refuses(t, VERSION_1.with(8, 3), undefined, /version 3.*upgrade/)
})

test('a right checksum does not excuse wrong content', (t) => {
  refuses(t, fixture('target-out-of-range.sdg'), undefined, /damaged.*4 vertices/)
  refuses(t, fixture('one-way-edge.sdg'), undefined, /damaged.*no matching/)
  refuses(t, fixture('repeated-label.sdg'), undefined, /damaged.*repeats/)
})

test('mutated data decodes or is refused', (t) => {
  const [bytes, random, codes] = [encodeValue([VALUES, { a: [1] }]), seeded(3), new Set()]
  for (let round = 0; round < 5000; round++) {
    try {
      decodeValue(
        bytes.with(Math.floor(random() * bytes.length), Math.floor(random() * (round % 2 ? 256 : 28))),
      )
    } catch (error) {
      codes.add(error.code)
    }
  }
  t.deepEqual([...codes], ['ERR_PARSE'])
})

test('the checksum is read from a snapshot, gzipped or not', async (t) => {
  const expected = VERSION_1.subarray(-16).toString('hex')
  t.is(await snapshotChecksum(saved(t, 'a.sdg', VERSION_1)), expected)
  t.is(await snapshotChecksum(saved(t, 'a.sdg.gz', gzipSync(VERSION_1))), expected)
  await t.throwsAsync(snapshotChecksum(saved(t, 'a.sdg', '1 2\n')), refusal('ERR_PARSE'))
  await t.throwsAsync(snapshotChecksum(join(scratch(t), 'a.sdg')), refusal('ERR_IO'))
})
