import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import test from 'ava'
import { harmonicCentrality, readGraph, writeGraph } from 'short-digraph'
import { edgesOf, saved, scratch } from '../files/support.mjs'
import { cycle, range } from '../support/graphs.mjs'

const MAIN = fileURLToPath(new URL('../../dist/lib/cli/main.js', import.meta.url))

const start = (...args) => spawn(process.execPath, [MAIN, ...args])

async function run(args, input = '') {
  const child = start(...args)
  child.stdin.on('error', () => {}).end(input)
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ])
  return { stdout, stderr, status }
}

/** The output of a run that must succeed in silence. */
async function output(t, args, input) {
  const { stdout, ...rest } = await run(args, input)
  t.deepEqual(rest, { stderr: '', status: 0 })
  return args.includes('--json') ? JSON.parse(stdout) : stdout
}

const ring = (order) =>
  range(order)
    .map((v) => `${v} ${(v + 1) % order} 2\n`)
    .join('')
/** A triangle whose direct road from a to c is the long way round, and a tail. */
const ROADS = 'from,to,weight\na,b,1\nb,c,1.5\na,c,9\nc,d,1\n'

test('stats gives the figures of a graph on standard input', async (t) => {
  t.deepEqual(await output(t, ['stats', '-', '--json', '--threads', '1'], gzipSync(ROADS)), {
    format: 'csv',
    gzip: true,
    notes: ["source 'from', target 'to', weight 'weight'"],
    directed: false,
    weighted: true,
    order: 4,
    size: 4,
    components: 1,
    largestComponent: 4,
    triangles: 1,
    metric: 'hops',
    estimate: false,
    sources: 4,
    diameter: 2,
    radius: 1,
    averageDistance: 16 / 12,
    distribution: [
      { distance: 1, pairs: 8, fraction: 8 / 12 },
      { distance: 2, pairs: 4, fraction: 4 / 12 },
    ],
  })
  const weighted = await output(t, ['stats', '-', '--json', '--weighted'], ROADS)
  t.like(weighted, {
    metric: 'weights',
    diameter: 3.5,
    radius: 2.5,
    averageDistance: (1 + 2.5 + 3.5 + 1.5 + 2.5 + 1) / 6,
  })
  t.like(await output(t, ['stats', '-', '--json', '--directed'], ROADS), {
    components: 4,
    diameter: null,
    radius: 2,
  })
  t.like(await output(t, ['stats', '-', '--json']), {
    order: 0,
    diameter: 0,
    averageDistance: null,
    distribution: [],
  })
})

test('stats draws bars in proportion, and ranges when there are many', async (t) => {
  const report = await output(t, ['stats', '-'], ROADS)
  const [first, second] = report.match(/█+/g)
  t.is(second.length, Math.floor(first.length / 2))
  t.regex(report, /Distances: exact\n.*\n +1 +8 +66\.67% /)
  t.regex(await output(t, ['stats', '-'], ring(1200)), /\n +1-10 +24,000 /)
  t.regex(await output(t, ['stats', '-'], '1 2\n3 4\n'), /Infinity \(not connected.*\nno path +8 /s)
})

test('a sample is marked as an estimate, and is right where all vertices are alike', async (t) => {
  const stats = await output(t, ['stats', '-', '--sample', '7', '--json', '--weighted'], ring(101))
  t.like(stats, { estimate: true, sources: 7, diameter: 100, radius: 100, averageDistance: 51 })
  t.deepEqual(
    stats.distribution.map(({ pairs }) => pairs),
    Array(50).fill(202),
  )
  t.regex(
    await output(t, ['stats', '-', '--sample=7'], ring(101)),
    /at least 50\n.*at most 50\n.*about 25\.5\n\n.*estimate from 7 of 101/,
  )
})

test('path finds vertices as they are written', async (t) => {
  t.is(
    await output(t, ['path', '-', 'a', 'd'], ROADS),
    'distance  2 (in edges; --weighted adds up the weights)\npath      a -> c -> d\n',
  )
  t.is(await output(t, ['path', '-', '1', '2'], '1 2\n'), 'distance  1\npath      1 -> 2\n')
  t.deepEqual(await output(t, ['path', '-', 'a', 'c', '--weighted', '--json'], ROADS), {
    distance: 2.5,
    path: ['a', 'b', 'c'],
  })
  t.deepEqual(await output(t, ['path', '-', '-15', '7', '--json'], '7 -15\n'), {
    distance: 1,
    path: [-15, 7],
  })
  t.deepEqual(await output(t, ['path', '-', '7', '007', '--json', '--directed'], '007 7\n'), {
    distance: null,
    path: null,
  })
})

test('path avoids vertices, and lists the k shortest', async (t) => {
  const path = (...flags) => output(t, ['path', '-', 'a', 'd', '--weighted', ...flags], ROADS)
  const [short, long] = [
    { distance: 3.5, path: [...'abcd'] },
    { distance: 10, path: [...'acd'] },
  ]
  t.deepEqual(await path('--avoid', 'b', '--json'), long)
  t.deepEqual(await path('--avoid', 'b', '--avoid', 'c', '--json'), { distance: null, path: null })
  t.deepEqual(await path('--k', '5', '--json'), [short, long])
  t.deepEqual(await path('--k', '5', '--avoid', 'c', '--json'), [])
  t.is(
    await path('--k', '2'),
    'distance  3.5\npath      a -> b -> c -> d\n\ndistance  10\npath      a -> c -> d\n',
  )
  t.like(await run(['path', '-', 'a', 'd', '--k', '0'], ROADS), { status: 2 })
  t.like(await run(['path', '-', 'a', 'd', '--avoid', 'z'], ROADS), { status: 1 })
})

test('within prints the near vertices, nearest first', async (t) => {
  const within = (...args) => output(t, ['within', '-', ...args], ROADS)
  t.is(await within('d', '2.5', '--weighted'), 'vertex,distance\nd,0\nc,1\nb,2.5\n')
  t.is(await within('b', '1', '--directed', '--reverse'), 'vertex,distance\nb,0\na,1\n')
  t.deepEqual(await within('d', '0', '--from', 'a', '--json'), [
    { vertex: 'd', distance: 0 },
    { vertex: 'a', distance: 0 },
  ])
  for (const limit of ['-1', 'far', '']) t.like(await run(['within', '-', 'a', limit], ROADS), { status: 2 })
})

test('distances, eccentricity and components print tables', async (t) => {
  t.is(
    await output(t, ['distances', '-', '--directed'], '1 2\n'),
    'source,target,distance\n1,1,0\n1,2,1\n2,1,Infinity\n2,2,0\n',
  )
  t.deepEqual(
    await output(
      t,
      ['distances', '-', '--from', 'd', '--from', 'b', '--to', 'a', '--weighted', '--json'],
      ROADS,
    ),
    [
      { source: 'd', target: 'a', distance: 3.5 },
      { source: 'b', target: 'a', distance: 1 },
    ],
  )
  const rows = range(200).flatMap((u) => range(200).map((v) => `${u},${v},${(v - u + 200) % 200}\n`))
  t.true(
    (await output(t, ['distances', '-', '--directed'], ring(200))) ===
      `source,target,distance\n${rows.join('')}`,
  )
  t.is(await output(t, ['eccentricity', '-'], ROADS), 'vertex,eccentricity\na,2\nb,2\nc,1\nd,2\n')
  t.is(await output(t, ['components', '-', '--directed'], '1 2\n'), 'vertex,component\n1,1\n2,0\n')
  t.is(await output(t, ['components', '-', '--directed', '--weak'], '1 2\n'), 'vertex,component\n1,0\n2,0\n')
})

test("convert takes the reader's options, and writes to a file or a pipe", async (t) => {
  const path = join(scratch(t), 'roads.sdg')
  const flags = [
    '--delimiter',
    ':',
    '--encoding',
    'latin1',
    '--source',
    '2',
    '--target',
    'b',
    '--weight',
    'km',
    '--directed',
    '--json',
  ]
  t.like(await output(t, ['convert', '-', path, ...flags], Buffer.from('km:b:a\n5:x:é\n', 'latin1')), {
    format: 'snapshot',
    size: 1,
  })
  t.deepEqual(edgesOf(readGraph(path)), [['é', 'x', 5]])
  t.is(
    await output(t, ['convert', path, '-', '--output-format', 'dimacs', '--drop', 'labels']),
    'p sp 2 1\na 2 1 5\n',
  )
})

test('labels stay text', async (t) => {
  const input = 'source,target\n=1+1,\x1b[2J\x9b\n'
  t.is(await output(t, ['components', '-'], input), "vertex,component\n\\u001b[2J\\u009b,0\n'=1+1,0\n")
  const runs = [
    [['eccentricity', '-', '--json'], input],
    [['path', '-', '=1+1', '\x1b[2J\x9b'], input],
    [['path', '-', '\x1b', 'a'], input],
    [['stats', '-'], 'from,to,\x1b[2J\n1,2,3\n'],
    [['stats', '\x1b[2J']],
  ]
  for (const { stdout, stderr } of await Promise.all(runs.map((each) => run(...each)))) {
    t.regex(stdout + stderr, /\\(u001b|u\{1b\}|x1B)/)
    t.notRegex(stdout + stderr, /[^\P{Cc}\n]/u)
  }
})

test('a failure is one line and a status', async (t) => {
  const folder = scratch(t)
  const cases = [
    [2, /command is missing/, []],
    [2, /no command 'constructor'/, ['constructor']],
    [2, /TO is missing/, ['path', '-', 'a']],
    [2, /no option --wieghted/, ['stats', '-', '--wieghted']],
    [2, /--sample takes a whole number/, ['stats', '-', '--sample', '0']],
    [2, /--threads takes a value/, ['stats', '-', '--threads', '--json']],
    [2, /exclude each other/, ['stats', '-', '--directed', '--undirected']],
    [1, /missing\.txt.*cannot be opened/, ['stats', join(folder, 'missing.txt')]],
    [1, /line 1: .*--header .*--no-header/, ['stats', '-'], '3 2\n0 1\n1 2\n'],
    [1, /'z' is not a vertex/, ['path', '-', 'a', 'z'], ROADS],
    [1, /no weights.*--weight/, ['stats', '-', '--weighted'], '1 2\n'],
    [1, /--drop labels/, ['convert', '-', join(folder, 'a.mtx')], ROADS],
  ]
  for (const [expected, message, ...given] of cases) {
    const { stdout, stderr, status } = await run(...given)
    t.deepEqual([stdout, status], ['', expected], stderr)
    t.regex(stderr, /^short-digraph: .*\n$/)
    t.regex(stderr, message)
  }
})

test('help and version', async (t) => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
  t.is(await output(t, ['--version']), `${version}\n`)
  t.regex(await output(t, ['--help']), /stats.*path.*distances.*eccentricity.*components.*convert/s)
  t.regex(await output(t, ['stats', '-h']), /^Usage: short-digraph stats.*--sample K/s)
  t.true(readFileSync(MAIN, 'utf8').startsWith('#!/usr/bin/env node\n'))
})

test('a closed pipe ends the command quietly', async (t) => {
  const path = saved(t, 'ring.txt', ring(100_000))
  for (const args of [
    ['distances', path],
    ['convert', path, '-', '--output-format', 'csv'],
  ]) {
    const child = start(...args)
    child.stdout.once('data', () => child.stdout.destroy())
    t.deepEqual(await Promise.all([text(child.stderr), once(child, 'close')]), ['', [0, null]])
  }
})

test('a write that fails with EOF, as on Windows, is a closed pipe, and any other failure is reported', (t) => {
  const failingWith = (code) => {
    const error = `Object.assign(new Error('${code}'), { code: '${code}' })`
    const preload = saved(t, 'fail.cjs', `process.stdout._write = (chunk, encoding, done) => done(${error})`)
    const args = ['--require', preload, MAIN, 'distances', saved(t, 'ring.txt', ring(5))]
    const { stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8' })
    return [stderr, status]
  }
  t.deepEqual(failingWith('EOF'), ['', 0])
  t.deepEqual(failingWith('ENOSPC'), ['short-digraph: ENOSPC\n', 1])
})

const testOnPosix = process.platform === 'win32' ? test.skip : test

testOnPosix('Ctrl-C ends a command that waits for its input', async (t) => {
  const child = start('stats', '-')
  // More than a pipe holds, so the command has begun to read.
  await new Promise((resolve) => child.stdin.write(ring(100_000), resolve))
  child.kill('SIGINT')
  t.deepEqual(await once(child, 'close'), [null, 'SIGINT'])
})

testOnPosix('Ctrl-C during convert leaves no file behind', async (t) => {
  const path = join(scratch(t), 'ring.sdg')
  writeGraph(cycle(5_000_000, true), path)
  const child = start('convert', path, `${path}.csv.gz`)
  while (readdirSync(dirname(path)).length === 1 && child.exitCode === null) await new Promise(setImmediate)
  child.kill('SIGINT')
  t.deepEqual(await once(child, 'close'), [130, null])
  t.deepEqual(readdirSync(dirname(path)), ['ring.sdg'])
})

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0
const testOnTerminal = hasScript ? test : test.skip

testOnTerminal('a terminal gets a progress bar, which Ctrl-C wipes (needs the script command)', async (t) => {
  const path = saved(t, 'ring.txt', ring(1_000_000))
  const env = { ...process.env, TERM: 'xterm', NODE: process.execPath, MAIN, FILE: path, SHELL: '/bin/sh' }
  const child = spawn('script', ['-qec', 'exec "$NODE" "$MAIN" stats "$FILE" --threads 1', '/dev/null'], {
    env,
  })
  let shown = ''
  child.stdout.on('data', (chunk) => {
    const hadBar = shown.includes('%')
    shown += chunk
    if (!hadBar && shown.includes('%')) child.stdin.write('\x03')
  })
  t.deepEqual(await once(child, 'close'), [130, null])
  t.regex(shown, /\[[# ]+\] \d+%/)
  t.true(shown.endsWith('\r\x1b[K'))
})

test('convert --prepare writes a snapshot with an index, which path and distances read', async (t) => {
  const [input, snapshot] = [saved(t, 'roads.txt', 'a b 1\nb c 2\na c 7\n'), join(scratch(t), 'roads.sdg')]
  await output(t, ['convert', input, snapshot, '--prepare'])
  t.true(readGraph(snapshot).prepared)
  const route = await output(t, ['path', snapshot, 'a', 'c', '--weighted', '--json'])
  t.deepEqual(route, { distance: 3, path: ['a', 'b', 'c'] })
  t.regex(await output(t, ['distances', snapshot, '--from', 'a', '--to', 'c', '--weighted']), /a\Wc\W3/)
  t.regex(
    (await run(['convert', input, join(scratch(t), 'roads.csv'), '--prepare'])).stderr,
    /only a snapshot/,
  )
})

test('every command warns of a doubtful file on standard error, and names the flags that settle it', async (t) => {
  const file = '0,10,11\n1,11,12\n2,12,10\n3,12,13\n4,13,14\n'
  const commands = [
    ['stats'],
    ['path', '1', '11'],
    ['distances'],
    ['eccentricity'],
    ['components'],
    ['convert', '-', '--output-format', 'csv'],
  ]
  for (const [name, ...rest] of commands) {
    const { stdout, stderr, status } = await run([name, '-', ...rest], file)
    t.regex(stderr, /^short-digraph: warning: line 1: .* pass --source 1 --target 2 for those[^\n]*\n$/)
    t.true(status === 0 && stdout !== '')
  }
  await output(t, ['stats', '-', '--source', '1', '--target', '2'], file)
})

test('--labels, --decimal and --numeric-ids reach the reader', async (t) => {
  const converted = (file, ...flags) =>
    output(t, ['convert', '-', '-', '--output-format', 'edgelist', '--drop', 'data', ...flags], file)
  t.is(await converted('graph { 1 [n=a]; 2 [n=b]; 1 -- 2 }', '--labels', 'n'), 'a b\n')
  t.is(await converted('1.0 2 1,234\n', '--decimal', '.', '--numeric-ids'), '1 2 1234\n')
})

test('centrality prints a measure for every vertex, or for the highest', async (t) => {
  const of = (...args) => output(t, ['centrality', '-', ...args], ROADS)
  t.is(await of('betweenness'), 'vertex,betweenness\na,0\nb,0\nc,2\nd,0\n')
  t.is(await of('betweenness', '--weighted', '--top', '3'), 'vertex,betweenness\nb,2\nc,2\na,0\n')
  t.deepEqual(await of('closeness', '--top', '1', '--json'), [{ vertex: 'c', closeness: 1 }])
  t.is(await of('harmonic', '--top', '9'), 'vertex,harmonic\nc,3\na,2.5\nb,2.5\nd,2\n')
  const estimates = harmonicCentrality(readGraph(Buffer.from(ROADS)), { sample: 2, seed: 5 })
  t.deepEqual(
    await of('harmonic', '--sample', '2', '--seed', '5', '--json'),
    Array.from(estimates, ([vertex, harmonic]) => ({ vertex, harmonic })),
  )
  t.like(await run(['centrality', 'betweenness', 'roads.csv']), { status: 2, stdout: '' })
})
