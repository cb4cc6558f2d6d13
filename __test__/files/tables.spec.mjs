import test from 'ava'
import { Graph, readGraph } from 'short-digraph'
import { refusal } from '../support/errors.mjs'
import { range, seeded } from '../support/graphs.mjs'
import { edgesOf, read, reads, refuses, saved, shapeOf } from './support.mjs'

const ROADS = [
  ['Bern', 'Genève', 1.5],
  ['Bern', 'St. Gallen', 20],
  ['Genève', 'Zürich', 0.25],
]
const rows = (write) => ROADS.map((edge) => `${write(...edge)}\n`).join('')
const plain = rows((...edge) => edge.join(','))
const comma = (weight) => String(weight).replace('.', ',')

const SAVED_AS = {
  'no header': plain,
  'semicolons and decimal commas': `Source;Target;Weight\n${rows((u, v, w) => `${u};${v};${comma(w)}`)}`,
  'semicolons and no header': rows((u, v, w) => `${u};${v};${comma(w)}`),
  "Excel's sep line": `sep=;\n${rows((...edge) => edge.join(';'))}`,
  'quoted fields': `"source","target","weight"\n${rows((u, v, w) => `"${u}","${v}","${comma(w)}"`)}`,
  'stray spaces': ` source , target ,weight \n${rows((u, v, w) => `  ${u} ,\t "${v}" , ${w}\u00a0`)}`,
  'blank and comment lines': `# roads\n\nfrom,to,weight\n,,\n${rows((...edge) => `${edge}\n\n# next, please`)}`,
  'a title above the header': `Swiss roads, 2024\n\nsource,target,weight\n${plain}`,
  'a title padded with commas': `Swiss roads,,\n,,\nsource,target,weight\n${plain}`,
  'columns in another order and case': `WEIGHT,To,FROM\n${rows((u, v, w) => `${w},${v},${u}`)}`,
  'a weight in the fifth column': `id,origin,destination,lanes,weight\n${rows((u, v, w) => `7,${u},${v},2,${w}`)}`,
  'an index column and trailing commas': `,source_id,target_id,weight,\n${rows((...edge) => `0,${edge},`)}`,
  'names of its own above numbers': `town,neighbour,weight\n${plain}`,
  'a header in a comment': `#source,target,weight\n${plain}`,
  'a repeated header': rows((...edge) => `source,target,weight\n${edge}`),
  tabs: rows((...edge) => edge.join('\t')),
  'vertical bars': rows((...edge) => edge.join('|')),
  'quotes between blanks': rows((u, v, w) => `${u}  "${v}" ${w} # a road`),
  'a line break in an unused column': `source,target,note,weight\n${rows((u, v, w) => `${u},${v},"a\n""b"",c",${w}`)}`,
}

for (const [name, text] of Object.entries(SAVED_AS)) {
  test(`a table with ${name} gives the clean graph`, (t) => {
    t.deepEqual(edgesOf(read(text)), ROADS)
    t.deepEqual(edgesOf(readGraph(saved(t, 'roads.csv', text))), ROADS)
  })
}

test('a code page is named by the caller, not guessed', (t) => {
  const bytes = Buffer.from(`source,target,weight\n${plain}`, 'latin1')
  refuses(t, bytes, 2, /not UTF-8.*windows-1252/)
  t.deepEqual(edgesOf(read(bytes, { encoding: 'windows-1252' })), ROADS)
  t.deepEqual(edgesOf(read(Buffer.from('# Zürich\n1 2\n', 'latin1'))), [[1, 2]])
})

test('a header or a title above numbers is never an edge', (t) => {
  const tops = [
    'source target',
    'u v',
    'FromNodeId\tToNodeId',
    'gene partner',
    'Edges',
    'My first little graph',
    'A fine graph\nnode1 node2',
  ]
  for (const top of tops)
    t.deepEqual(
      edgesOf(read(`${top}\n1 2\n2 3\n`)),
      [
        [1, 2],
        [2, 3],
      ],
      top,
    )
  t.deepEqual(edgesOf(read('to from\n1 2\n', { directed: true })), [[2, 1]])
  refuses(t, 'Table 1\n2 3\n3 4\n', 1, /title.*`header: true`/)
})

test('a first row that may be a header is refused until `header` settles it', (t) => {
  for (const text of ['owner,pet\nann,rex\n', 'user1 user2\nuser7 user9\n', 'node1,node2\nnode3,node4\n']) {
    refuses(t, text, 1, /may be a header or an edge/)
    t.is(read(text, { header: true }).size, 1)
    t.is(read(text, { header: false }).size, 2)
  }
  for (const text of ['ann,bob\nbob,cy\n', 'a,b\nc,d\n', 'ann bob\ncy di\n', 'u v\nv w\n', 'a 1\n1 2\n'])
    t.is(read(text).size, 2, text)
})

test('unknown words that never recur, and a comment that would move the ends, need `header` too', (t) => {
  refuses(t, 'hier dort\nbern basel\nbasel genf\n', 1, /may be a header or an edge/)
  const text = '# time from to\n9 1 2\n'
  refuses(t, text, 1, /may name the columns/)
  t.deepEqual(edgesOf(read(text, { header: true })), [[1, 2]])
  t.deepEqual(edgesOf(read(text, { header: false })), [[1, 9, 2]])
})

test('an arrow is not a vertex', (t) => {
  refuses(t, '1 -> 2\n', 1, /arrow/)
  t.deepEqual(edgesOf(read('1 -> 2\n', { columns: { source: 0, target: 2 } })), [[1, 2]])
})

test('a count line is never silently an edge', (t) => {
  for (const text of ['4 2\n0 1\n2 3\n', '3 2\n10 20\n20 30\n', '3 2\na b\nb c\n', '4 4 2\n1 2 5\n3 4 6\n']) {
    refuses(t, text, 1, /may count the vertices and edges/)
    t.is(read(text, { header: true }).size, 2)
    t.is(read(text, { header: false }).size, 3)
  }
  t.deepEqual(edgesOf(read('3 2\n1 2 0.5\n2 3 4\n')), [
    [1, 2, 0.5],
    [2, 3, 4],
  ])
  refuses(t, '3 5\n1 2 0.5\n2 3 4\n', 1, /declares 5 edges, and there are 2/)
  refuses(t, '# from to\n4 2\n0 1\n2 3\n', 2, /may count.*make it a comment/)
  refuses(t, '3\n1 2\n2 3\n', 1, /if it is a count/)
  t.is(read('1 2\n2 3\n3 1\n').size, 3)
})

test('only a bare third number, or a column so named, is a weight', (t) => {
  t.deepEqual(edgesOf(read('1 2 0,5\n2 3 -1e3\n')), [
    [1, 2, 0.5],
    [2, 3, -1000],
  ])
  for (const text of [
    'from,to,year\n1,2,1999\n',
    '# from to time\n1 2 1999\n',
    '1 2 3 4\n',
    '1 2 red\n',
    '1 2 {}\n',
    '% sym unweighted\n1 2 1 1999\n',
  ]) {
    t.deepEqual(edgesOf(read(text)), [[1, 2]], text)
  }
  t.deepEqual(edgesOf(read('1 2 3\n', { columns: { weight: null } })), [[1, 2]])
})

test('columns are chosen by name or by position', (t) => {
  const text = 'km,b,a\n5,x,y\n'
  for (const columns of [
    { source: 'a', target: 'B', weight: 'km' },
    { source: 2, target: 1, weight: 0 },
  ]) {
    t.deepEqual(edgesOf(read(text, { columns, header: true, directed: true })), [['y', 'x', 5]])
  }
  refuses(t, text, 1, /no column 'miles'.*'km', 'b', 'a'/, { columns: { weight: 'miles' } })
  refuses(t, '1 2\n', 1, /no column 2/, { columns: { weight: 2 } })
  refuses(t, 'source,weight\nann,2.5\nbob,3\n', 1, /not clear which/)
  refuses(t, 'source,target,Source\n1,2,3\n', 1, /both named/)
})

test('a line that may be a comment or an edge is refused until `comments` settles it', (t) => {
  const text = 'source,target\n#rust,#node\na,b\n'
  refuses(t, text, 2, /may be a comment or an edge/)
  t.is(read(text, { comments: true }).size, 1)
  t.deepEqual(edgesOf(read(text, { comments: false, directed: true })), [
    ['#rust', '#node'],
    ['a', 'b'],
  ])
})

test('a bad row is refused with its line', (t) => {
  refuses(t, 'source,target\n1,2\n,3\n', 3, /source is empty/)
  refuses(t, 'source,target\r1,2\r\r3,""\r', 4, /target is empty/)
  refuses(t, '1\t2\t5\n2\t3\t5\n3\t\t5\n', 3, /2 fields where 3|target is empty/)
  refuses(t, '1 2\n3\n4 5\n', 2, /needs a source and a target/)
  refuses(t, '1 2\n2 3\n3 4 x\n', 3, /3 fields where 2/)
  for (const weight of ['abc', 'inf', '1e999', '0x10', '1.2.3'])
    refuses(t, `1 2 1\r\n2 3 ${weight}\r\n`, 2, /not a finite number/)
  refuses(t, 'source,target\n"a\nb",c\nd,"e\n', 4, /never closed/)
  refuses(t, 'source,target\n"a"b,c\n', 2, /closing quote/)
  refuses(t, 'from,to,weight\na,b,"1,234"\n', 2, /decimals or thousands/)
  refuses(t, 'from;to;weight\na;b;1.234\nb;c;0,5\n', 3, /decimal mark/)
  refuses(t, 'source,target,type\na,b,Directed\nb,c,Undirected\n', 3, /`directed: true`/)
})

test('ids stay as written', (t) => {
  t.deepEqual(read('9007199254740992 9007199254740993\n').vertices(), [
    '9007199254740992',
    '9007199254740993',
  ])
  t.deepEqual(read('9007199254740991 -5\n0 4294967296\n').vertices(), [-5, 0, 4294967296, 9007199254740991])
  t.deepEqual(read('007 7\n-0 0\n+7 7.0\n', { numericIds: false }).vertices(), [
    '+7',
    '-0',
    '0',
    '007',
    '7',
    '7.0',
  ])
  t.deepEqual(read('4294967295 1\n').vertices(), [1, 4294967295])
  const labels = ['\u{1f600}', '\uff21', '__proto__', 'é']
  t.deepEqual(read(`${labels[0]} ${labels[1]}\n${labels[2]} ${labels[3]}\n`).vertices(), labels.toSorted())
})

test('edges listed both ways are parallel unless simplified', (t) => {
  const text = '1 2 5\n2 1 3\n2 2 1\n'
  t.is(read(text).size, 3)
  t.deepEqual(edgesOf(read(text, { simplify: true })), [[1, 2, 3]])
})

const ID_KINDS = {
  dense: (k) => k + 1,
  sparse: (k) => 37 * k,
  'far apart': (k) => 200_003 * k,
  large: (k) => 123_456_789_012 * k - 5,
  text: (k) => (k % 3 ? `v${k}` : `a "long",\r\nawkward label ${k}`),
}

for (const [kind, idOf] of Object.entries(ID_KINDS)) {
  test(`a file of many blocks with ${kind} ids gives the graph of its edges, on any number of threads`, (t) => {
    const random = seeded(kind.length)
    const id = () => idOf(Math.floor(random() * 20_000))
    const edges = range(90_000).map((i) => [id(), id(), i % 2 ? i : random()])
    const field = (value) => (typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : value)
    const text = `source,target,weight\r\n${edges.map((edge) => `${edge.map(field)}\r\n`).join('')}`
    const expected = Graph.fromEdges(edges, { directed: true })
    for (const threads of [1, 2]) {
      const graph = read(text, { directed: true, threads })
      t.is(graph.vertices().join(), expected.vertices().join())
      const [found, wanted] = [graph, expected].map((each) =>
        Object.values(each.forwardStar()).map((array) => Buffer.from(array.buffer)),
      )
      t.true(found.every((array, i) => array.equals(wanted[i])))
      refuses(t, `${text}1,2,x\n${text}`, text.split('\n').length, /weight 'x'/, { threads })
    }
  })
}

test('a quoted field may be longer than a block', (t) => {
  const long = 'a""\n'.repeat(700_000)
  const graph = read(`source,target\n1,2\n"${long}",1\n2,3\n`)
  t.true(graph.size === 3 && graph.hasEdge('1', long.replaceAll('""', '"')))
})

test('one text id at the end of a long file makes all ids text', (t) => {
  const graph = read(
    `${range(100_000)
      .map((i) => `${i} ${i + 1}\n`)
      .join('')}100000 end\n`,
  )
  t.is(graph.order, 100_002)
  t.deepEqual(graph.outNeighbors('100000'), ['99999', 'end'])
})

test("KONECT's first line gives direction and weights, and keeps two sides apart", (t) => {
  t.deepEqual(shapeOf(read('% asym posweighted\n% 1 3 3\n2 1  .5 1999\n')), {
    directed: true,
    vertices: [1, 2, 3],
    edges: [[2, 1, 0.5]],
  })
  t.deepEqual(edgesOf(read('% bip unweighted\n1 1\n2 1\n')), [
    ['L1', 'R1'],
    ['L2', 'R1'],
  ])
  refuses(t, '% sym unweighted\n0 1\n', 2, /no vertex 0/)
  refuses(t, '% sym unweighted\n% 2 3 3\n1 2\n', 3, /1 of the 2 entries/)
  refuses(t, '% asym dynamic\n1 2 -1 5\n', 1, /dynamic/)
})

test('bad options are refused', (t) => {
  const bad = [
    { format: 'xlsx' },
    { decimal: ';' },
    { numericIds: 1 },
    { labels: 0 },
    { directed: 1 },
    { colums: {} },
    { columns: { from: 0 } },
    { columns: { source: -1 } },
    { columns: { source: 1 } },
    { delimiter: ',,' },
    { encoding: 'klingon' },
    { index: 1 },
    { simplify: 'yes' },
  ]
  for (const options of bad)
    t.throws(() => read('1 2\n', options), refusal('ERR_INVALID_ARGUMENT'), JSON.stringify(options))
  t.throws(
    () => read('p tw 2 1\n1 2\n', { header: true }),
    refusal('ERR_INVALID_ARGUMENT', /this file is dimacs/),
  )
})

test('a count line whose number of edges is wrong is not an edge either', (t) => {
  const path = range(29).map((v) => `${v} ${v + 1}\n`)
  const texts = [
    '4 5\n1 2\n2 3\n3 4\n',
    '6 9\n0 1\n1 2\n2 3\n',
    '4 2\na b\nb c\nc d\n',
    `30 28\n${path.join('')}`,
  ]
  for (const text of texts) {
    refuses(t, text, 1, /may count the vertices and edges, though \d+ edges follow/)
    t.is(read(text, { header: false }).size, read(text, { header: true }).size + 1)
  }
  for (const top of ['4 1', '1 5', '2 4', '100 200']) t.is(read(`${top}\n1 2\n2 3\n3 4\n`).size, 4, top)
})

test('a missing weight does not make the first edge a header', (t) => {
  for (const weight of ['NA', 'NaN', 'null', '#N/A', '\\N'])
    t.deepEqual(edgesOf(reads(t, `ann,bob,${weight}\ncy,dee,3\n`, {}, /^line 1: this edge has no weight/)), [
      ['ann', 'bob', 1],
      ['cy', 'dee', 3],
    ])
})

test('a header that looks like its ids is told by its words above numbers', (t) => {
  for (const text of ['a,b,km\nx,y,2\n', 'g1,g2,score,p\ng5,g6,1,2\n']) {
    refuses(t, text, 1, /words above numbers.*`header: true`/)
    t.is(read(text, { header: true }).size, 1)
  }
})

test('the first two columns are not taken for the ends when others seem to be', (t) => {
  t.deepEqual(edgesOf(read('from_city,to_city,to_zip\n2,1,9\n', { directed: true })), [[2, 1]])
  refuses(t, 'ann knows bob\nbob knows cy\n', 1, /third column/)
  t.is(read('ann bob knows\nbob cy knows\n').size, 2)
  refuses(t, 'e 1 2\ne 2 3\n', 1, /DIMACS without its problem line/)
})

test("KONECT's count is that of the rows, even where they have multiplicities", (t) => {
  t.deepEqual(read('% sym positive\n% 1 3 3\n1 2 5\n').vertices(), [1, 2, 3])
  refuses(t, '% sym positive\n% 2 3 3\n1 2 5\n', 3, /1 of the 2 entries/)
})
