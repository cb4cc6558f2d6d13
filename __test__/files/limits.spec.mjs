import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import test from 'ava'
import { GraphError, readGraph, readGraphAsync, writeGraph } from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { seeded } from '../support/graphs.mjs'
import { edgesOf, GRAPHML, read, readWarned, refuses, SAMPLES, saved, scratch, utf16 } from './support.mjs'

test('a short file that declares billions is refused', (t) => {
  const market = '%%MatrixMarket matrix coordinate pattern general\n'
  const large = (content, line, options) => refuses(t, content, line, /limit/, options, 'ERR_TOO_LARGE')
  large('p tw 4000000000 1\n1 2\n', 1)
  large('p sp 2 99999999999999999999999\n', 1)
  large(`${market}3000000000 3000000000 1\n1 2\n`, 2)
  large('4000000000 0\n', 1, { format: 'metis' })
  large(':~~~~~~~~\n', 1)
  large('*Vertices 4000000000\n', 1)
  large('<NUMBER OF NODES> 4000000000\n<NUMBER OF LINKS> 1\n1 2 ;\n', 2)
  large('%%MatrixMarket matrix array real general\n3000000000 3000000000\n1\n', 2)
  const many = Array.from({ length: 3000 }, (_, i) => i).join(' ')
  large(`graph {\n{${many}} -- {${many}} }`, 2)
  refuses(t, 'p tw 4000000000 4000000000\n1 2\n', 2, /1 of the 4000000000/)
  refuses(t, '4000000000 4000000000\n2\n1\n', 3, /2 of the 4000000000/, { format: 'metis' })
  refuses(t, '~~~~~~~~\n', 1, /needs \d+ characters/, { format: 'graph6' })
})

test('an endless line or quote is refused', (t) => {
  const megabytes = (text) => Array(80).fill(gzipSync(Buffer.alloc(2 ** 20, text)))
  refuses(t, Buffer.concat(megabytes('7')), 1, /longer than 64 MiB/)
  refuses(t, Buffer.concat([gzipSync('1 2\n2 3\n'), ...megabytes('7 ')]), 3, /longer than 64 MiB/)
  refuses(
    t,
    Buffer.concat([gzipSync('source,target\n1,2\n"'), ...megabytes('1,2\n')]),
    3,
    /quote is not closed/,
  )
  refuses(t, '1 '.repeat(20_000), 1, /more than 16384 fields/)
})

test('deep nesting is refused', (t) => {
  refuses(t, `{"nodes":\n${'['.repeat(100_000)}`, 2, /nests more than 256/)
  refuses(t, GRAPHML('<node id="a"><graph>'.repeat(100_000)), 4, /nests more than 256/)
  refuses(t, `<gexf><graph>${'<node id="a">'.repeat(100_000)}`, 1, /nests more than 256/)
  for (const start of ['graph [', 'graph [ ] other ['])
    refuses(t, `${start}\n${'a [ '.repeat(100_000)}`, 2, /nests more than 256/)
  refuses(t, `graph {\n${'{'.repeat(100_000)}`, 2, /nest more than 256/)
})

test('a cut-off or damaged gzip file is refused, wherever it is cut', (t) => {
  const packed = gzipSync(SAMPLES.edgelist)
  for (let length = 2; length < packed.length; length++)
    refuses(t, packed.subarray(0, length), undefined, /cut off/)
  const long = gzipSync('1 2\n'.repeat(1_000_000))
  refuses(t, long.subarray(0, -20), undefined, /cut off/)
  refuses(t, long.with(-6, long.at(-6) ^ 1), undefined, /damaged/)
  refuses(t, utf16('\ufeff1 2\n').subarray(0, -1), undefined, /not valid UTF-16/)
})

test('a file that cannot be read is ERR_IO, and errors name the file', async (t) => {
  const folder = scratch(t)
  t.throws(() => readGraph(join(folder, 'missing.txt')), refusal('ERR_IO', /missing\.txt/))
  await t.throwsAsync(readGraphAsync(folder), refusal('ERR_IO'))
  await t.throwsAsync(
    readGraphAsync(saved(t, 'bad.gr', 'p tw 1 1\n0 1\n')),
    refusal('ERR_PARSE', /bad\.gr', line 2: /),
  )
  for (const source of [undefined, 5, '', [49], new URL('data:,1')])
    t.throws(() => readGraph(source), refusal('ERR_INVALID_ARGUMENT'))
})

test('a source is a path, a file URL or bytes, which the Async form copies', async (t) => {
  const path = saved(t, 'edge.txt', '1 2\n')
  const bytes = new TextEncoder().encode('1 2\n')
  const pending = [path, pathToFileURL(path), bytes, bytes.buffer].map((source) => readGraphAsync(source))
  bytes.fill(0)
  for (const graph of await Promise.all(pending)) t.deepEqual(edgesOf(graph), [[1, 2]])
})

test('reading reports progress, and can be aborted', async (t) => {
  const path = saved(t, 'long.txt', '1 2\n'.repeat(500_000))
  const reports = []
  await readGraphAsync(path, { onProgress: (progress) => reports.push(progress) })
  t.true(reports.at(-1).total >= 2_000_000 && reports.at(-1).done === reports.at(-1).total)
  const controller = new AbortController()
  const pending = readGraphAsync(path, { signal: controller.signal })
  controller.abort(new Error('enough'))
  await t.throwsAsync(pending, { message: 'enough' })
})

const PIECES = [
  '0',
  '-1',
  '99999999999',
  '1e400',
  '"',
  '\n',
  '\r',
  ' ',
  '\t',
  ',',
  ';',
  '#',
  '%',
  '<',
  '&',
  '[',
  '{',
  '~',
  ':',
  '\0',
  '\ufeff',
  'é',
  'weight',
]

function mutated(bytes, random) {
  const pick = (count) => Math.floor(random() * count)
  const [at, length] = [pick(bytes.length + 1), pick(6)]
  const middle = [
    [],
    [pick(256)],
    PIECES[pick(PIECES.length)],
    bytes.subarray(pick(bytes.length)).subarray(0, 30),
  ][pick(4)]
  const result = Buffer.concat([
    bytes.subarray(0, at),
    Buffer.from(middle),
    bytes.subarray(pick(20) ? at + length * pick(2) : bytes.length),
  ])
  return pick(2) ? mutated(result, random) : result
}

test('a mutated file gives a graph or a refusal, never a panic', (t) => {
  const path = join(scratch(t), 'path.sdg')
  writeGraph(read('a b 1\nb c 2\n'), path)
  const weighted = GRAPHML(
    '<node id="a"/><edge source="a" target="a"><data key="w">1</data></edge>',
    '<key id="w" attr.name="weight" attr.type="int"><default>2</default></key>',
  )
  const more = [
    't\nfrom;to;weight;type\na;"b";1,5;Directed\n',
    '2 1 11\n4 2 5\n3 1 5\n',
    'p sp 2 1\na 1 2 3\n',
    weighted,
    "a b {'weight': 1.5, 'x': (1, 'y')}\n(0, 1) b {}\n",
    ',a,b,c\na,0,1,0\nb,1,0,"1,5"\nc,0,1,0\n',
    'id,road,von,nach,km\n1,A1,a,b,2\n2,A2,b,c,3\n3,A3,c,a,\n',
    '<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n~ init_node term_node length ;\n1 2 5 ;\n',
    '{"type":"Feature","properties":{"a":1},"geometry":{"type":"MultiLineString","coordinates":[[[0,0],[0,1]]]}}',
    '{"elements":[{"data":{"id":"a"}},{"data":{"source":"a","target":"a","weight":NaN}}],"data":[["a",1]]}',
    '{"directed":false,"graph":[["a",1]],"nodes":[{"id":0},{"id":1}],"adjacency":[[{"id":1}],[{"id":0}]]}',
    '{"nodes":[{"v":"a","value":{}}],"edges":[{"v":"a","w":"a","value":2}]}',
  ]
  const samples = [
    ...Object.entries(SAMPLES),
    ...more.map((text) => ['konect', text]),
    ['snapshot', readFileSync(path)],
  ]
  const random = seeded(7)
  const outcomes = new Set()
  for (const [name, sample] of samples) {
    for (let round = 0; round < Number(process.env.MUTATIONS ?? 600); round++) {
      const bytes = mutated(Buffer.from(sample), random)
      try {
        const options = round % 2 || name === 'konect' ? { directed: round % 3 === 0 } : { format: name }
        readWarned(bytes, options).graph.dispose()
        outcomes.add('graph')
      } catch (error) {
        const isRefusal =
          error instanceof GraphError && error.code !== 'ERR_INTERNAL' && !/\p{Cc}/u.test(error.message)
        if (!isRefusal) t.fail(`${JSON.stringify(bytes.toString('latin1'))}: ${error.stack}`)
        outcomes.add(error.code)
      }
    }
  }
  t.true(outcomes.has('graph') && outcomes.has('ERR_PARSE'))
})

test('a file that would fill the heap is refused with advice that a reader can follow', (t) => {
  const script = `
    try {
      require('short-digraph').readGraph(Buffer.from('{"edges":[],"nodes":[' + '1,'.repeat(2e6) + '1]}'))
    } catch (error) {
      console.log(error.code, error.message)
    }`
  const { stdout } = spawnSync(process.execPath, ['--max-old-space-size=64', '-e', script])
  t.regex(String(stdout), /^ERR_TOO_LARGE .* are free; raise --max-old-space-size/)
})
