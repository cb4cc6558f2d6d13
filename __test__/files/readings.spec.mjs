// Tables that could be read in more than one way.

import { once } from 'node:events'
import test from 'ava'
import { readGraph, readGraphAsync } from 'short-digraph'
import { range, seeded } from '../support/graphs.mjs'
import { edgesOf, read, reads, refuses, shapeOf } from './support.mjs'

const DIRECTED = { directed: true }
const TOWNS = [
  ['Basel', 'Chur'],
  ['Bern', 'Basel'],
  ['Chur', 'Bern'],
]
const table = (header, row, edges = TOWNS) => [header, ...edges.map(([u, v], i) => row(u, v, i))].join('\n')

test('the ends are found by the words of their names, in any place and language', (t) => {
  const pairs = [
    'start_city,end_city',
    'StartCity,EndCity',
    'Origin Airport,Destination Airport',
    'node_from,node_to',
    'a_node,b_node',
    'Gene1,Gene2',
    'von,nach',
    'Startort,Zielort',
    'ville_départ,ville_arrivée',
    'ciudad origen,ciudad destino',
    'откуда,куда',
    'sender,recipient',
    'from_user,to_account',
    'exporter,importer',
  ]
  for (const pair of pairs) {
    const [source, target] = pair.split(',')
    const tables = [
      table(`road,${pair},km`, (u, v, i) => `A${i},${u},${v},${90 + i}`),
      table(`Roads,,\n,,\nroad,${pair}`, (u, v, i) => `A${i},${u},${v}`),
      table(`road,${pair}`, (u, v, i) => `A${i},${u},${v}`),
      table(`year;${target};note;${source}`, (u, v) => `2020;${v};x;${u}`),
      table(`link_id,origid,${pair}`, (u, v, i) => `${i + 101},7,${u},${v}`),
    ]
    for (const text of tables) t.deepEqual(edgesOf(reads(t, text, DIRECTED)), TOWNS, text)
  }
  t.deepEqual(
    edgesOf(
      reads(
        t,
        table('to_city,from_city', (u, v) => `${v},${u}`),
        DIRECTED,
      ),
    ),
    TOWNS,
  )
  t.deepEqual(
    edgesOf(
      reads(
        t,
        table('source,from,to', (u, v) => `web,${u},${v}`),
        DIRECTED,
      ),
    ),
    TOWNS,
  )
})

test('names of dates and of quantities are not those of ends', (t) => {
  for (const [names, values] of [
    ['start,end', '2020-01-01,2021-03-04'],
    ['from,to', '1.2.2020,3.4.2021'],
    ['start_time,end_time', '5,6'],
    ['score1,score2', '0.5,0.25'],
  ])
    t.deepEqual(
      edgesOf(
        reads(
          t,
          table(`person1,person2,${names}`, (u, v) => `${u},${v},${values}`),
          DIRECTED,
        ),
      ),
      TOWNS,
      names,
    )
})

test('columns that share their values are the ends, where the first only marks the rows', (t) => {
  const doubt = /read from .*, but may be .*`columns: \{ source: 0, target: 1 \}`/
  for (const text of [
    table('linie,hier,dort,km', (u, v, i) => `S${i},${u},${v},4`),
    table('', (u, v, i) => `${i},${u},${v}`),
    table('', (u, v, i) => `2024-05-1${i}\t${u}\t${v}`),
  ])
    t.deepEqual(edgesOf(reads(t, text, DIRECTED, doubt)), TOWNS, text)
})

test('a first column that may be vertices is kept, with a warning whose options both work', (t) => {
  const random = seeded(3)
  const large = range(500)
    .map(() => range(2).map(() => Math.floor(100_000 * random())))
    .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
  const small = [
    [10, 11],
    [11, 12],
    [12, 10],
    [12, 13],
    [13, 14],
  ]
  for (const edges of [small, large]) {
    for (const mark of [(i) => i, (i) => i + 1, (i) => 1_600_000_000 + 20 * (i >> 1)]) {
      const text = table('', (u, v, i) => `${mark(i)} ${u} ${v}`, edges)
      const kept = edgesOf(
        reads(t, text, DIRECTED, /^line 2: .*`columns: \{ source: 1, target: 2 \}`.*target: 1, weight: 2/),
      )
      t.deepEqual(kept.map(String).toSorted(), edges.map((edge, i) => `${mark(i)},${edge}`).toSorted())
      t.deepEqual(
        edgesOf(reads(t, text, { ...DIRECTED, columns: { source: 0, target: 1, weight: 2 } })),
        kept,
      )
      t.deepEqual(edgesOf(reads(t, text, { ...DIRECTED, columns: { source: 1, target: 2 } })), edges)
    }
  }
})

test('ordinary edge lists give no warning, whatever follows their ends', (t) => {
  const random = seeded(11)
  const below = (count) => Math.floor(count * random())
  const extras = [
    () => [],
    () => [1 + below(9)],
    () => [random().toFixed(2)],
    () => [below(5), 1_600_000_000 + below(1e6)],
    () => [['red', 'blue'][below(2)], ['red', 'blue'][below(2)]],
  ]
  for (const order of [8, 40, 1000]) {
    const families = [
      range(order).map((v) => [v, (v + 1) % order]),
      range(order).map((v) => [0, v + 1]),
      range(3 * order).map((i) => [Math.floor(i / 3), below(order)]),
    ]
    for (const edges of families) {
      for (const extra of extras) {
        const text = edges.map((ends) => [...ends, ...extra()].join(' ')).join('\n')
        t.deepEqual(
          edgesOf(reads(t, text, DIRECTED))
            .map(([u, v]) => `${u} ${v}`)
            .toSorted(),
          edges.map((ends) => ends.join(' ')).toSorted(),
        )
      }
    }
  }
})

test('two columns that share only two words are categories, even beside a counter', (t) => {
  t.deepEqual(edgesOf(reads(t, '1;0;red;blue\n2;0;blue;red\n', DIRECTED)), [
    [1, 0],
    [2, 0],
  ])
})

test("pandas' numbered header and R's row names are no edges", (t) => {
  for (const text of [
    table(',0,1', (u, v, i) => `${i},${u},${v}`),
    table('0,1', (u, v) => `${u},${v}`),
    table('"from" "to"', (u, v, i) => `"${i + 1}" "${u}" "${v}"`),
    table('from to', (u, v, i) => `${i + 1} ${u} ${v}`),
    table('"V1" "V2"', (u, v, i) => `"${i + 1}" "${u}" "${v}"`),
    table('"","V1","V2"', (u, v, i) => `"${i + 1}","${u}","${v}"`),
  ])
    t.deepEqual(edgesOf(reads(t, text, DIRECTED)), TOWNS, text)
  t.deepEqual(edgesOf(reads(t, '"a" "b" "weight"\n"1" 5 6 0.5\n"2" 6 7 2\n')), [
    [5, 6, 0.5],
    [6, 7, 2],
  ])
  t.deepEqual(edgesOf(reads(t, ',0,1,2\n0,5,6,0.5\n1,6,7,2\n')), [
    [5, 6, 0.5],
    [6, 7, 2],
  ])
  const numbers = '0,1\n10,11\n11,12\n12,10\n'
  t.is(reads(t, numbers, {}, /^line 1: .*pandas.*`header: true`/).size, 4)
  t.deepEqual(
    [true, false].map((header) => reads(t, numbers, { header }).size),
    [3, 4],
  )
})

test('a first row 0,1 is doubted where its edge alone recurs, or its weight alone is whole', (t) => {
  for (const text of [
    '0,1,2\n0,1,0.5\n0,2,1.5\n1,2,2.5\n',
    '0,1\n0,1\n1,2\n2,3\n',
    '0\t1\t2\n1\t2\t0.5\n0\t2\t1.0\n2\t3\t4.0\n',
    '0,1,2,3\n1,2,5,x\n2,0,4,y\n0,3,4,y\n',
  ]) {
    t.is(reads(t, text, {}, /^line 1: .*pandas.*`header: true`/).size, 4)
    t.deepEqual(
      [true, false].map((header) => reads(t, text, { header }).size),
      [3, 4],
    )
  }
  for (const text of ['0,1\n1,0\n1,2\n2,0\n', '0,1\n0,1\n1,2\n1,2\n', '0,1,2\n1,2,0.5\n0,2,3\n2,3,1\n'])
    t.is(reads(t, text).size, 4)
})

test('years and pages under `from` and `to` stay the ends, with a warning whose options both work', (t) => {
  const doubt =
    /^line 1: .*`columns: \{ source: 0, target: 1 \}` for those, or `columns: \{ source: 2, target: 3 \}`/
  const random = seeded(5)
  const page = () => 1 + Math.floor(9 * random())
  for (const [header, rows] of [
    ['person,friend,from,to', TOWNS.map((ends, i) => [...ends, 2001 + i, 2007 + i])],
    ['person,company,from,to', range(3).map((i) => [1 + (i >> 1), 7 + i, 2001 + 4 * i, 2005 + 4 * i])],
    ['author,paper,page_from,page_to', range(60).map((i) => [`a${i % 7}`, `p${i % 11}`, page(), page()])],
  ]) {
    const text = [header, ...rows].join('\n')
    const pairs = (options, warning) =>
      edgesOf(reads(t, text, { ...DIRECTED, ...options }, warning))
        .map(String)
        .toSorted()
    const columns = (first) => rows.map((row) => String(row.slice(first, first + 2))).toSorted()
    t.deepEqual(pairs({}, doubt), columns(2))
    for (const source of [0, 2])
      t.deepEqual(pairs({ columns: { source, target: source + 1 } }), columns(source))
  }
  for (const text of [
    'street,owner,from,to\nHigh,ann,1,2\nLow,bob,2,3\nMill,cy,3,4\n',
    'street,owner,from_node,to_node\nHigh,ann,10,20\nLow,bob,20,30\nMill,cy,30,40\n',
    'street,owner,from,to\nHigh,ann,10,20\nLow,bob,20,30\nMill,cy,30,10\n',
  ])
    t.is(reads(t, text).size, 3)
})

test('numbers under a name that only begins with `weight` are ignored with a warning', (t) => {
  const text = 'source,target,Weight (km)\na,b,4\n'
  t.false(reads(t, text, {}, /'Weight \(km\)' is ignored.*`columns: \{ weight: 2 \}`/).weighted)
  t.deepEqual(edgesOf(reads(t, text, { columns: { weight: 2 } })), [['a', 'b', 4]])
  t.false(reads(t, text, { columns: { weight: null } }).weighted)
})

test('ids that spell one number stay apart with a warning, until `numericIds` settles it', (t) => {
  const text = 'source,target\n1,2.0\n2,3.0\n3,1.0\n'
  t.is(reads(t, text, {}, /'1' and '1\.0'.*`numericIds: true`/).order, 6)
  t.is(reads(t, text, { numericIds: false }).order, 6)
  t.deepEqual(reads(t, text, { numericIds: true }).vertices(), [1, 2, 3])
  t.deepEqual(reads(t, '1.000000e+00 007\n', { numericIds: true }).vertices(), [1, 7])
})

test('an id in brackets is one field', (t) => {
  for (const mark of [' ', ',', '\t', ';']) {
    for (const [u, v] of [
      ['(0, 0)', '(0, 1)'],
      ['(0,0)', '(0,1)'],
      ["('a)', (1, 2))", '[3, 4]'],
    ]) {
      t.deepEqual(edgesOf(reads(t, `${u}${mark}${v}\n`)), [[u, v]])
      t.deepEqual(edgesOf(reads(t, `${u}${mark}${v}${mark}{'weight': 2}\n`)), [[u, v, 2]])
    }
  }
  t.deepEqual(edgesOf(reads(t, 'from,to\nAyr (UK),:-(\n')), [[':-(', 'Ayr (UK)']])
  refuses(t, '(1, 2)\n(2, 3)\n', 1, /one id in brackets/)
})

test("NetworkX's dictionaries give the weights", (t) => {
  const text = `a b {'note': "it's {'weight': 9}", 'weight': 1.5, 'km': np.float64(7.0)}\nb c {'km': 8, 'Weight': 2}\n`
  t.deepEqual(edgesOf(reads(t, text)), [
    ['a', 'b', 1.5],
    ['b', 'c', 2],
  ])
  t.deepEqual(edgesOf(reads(t, text, { columns: { weight: 'km' } })), [
    ['a', 'b', 7],
    ['b', 'c', 8],
  ])
  for (const columns of [{ weight: null }, { source: 0, target: 1 }])
    t.false(reads(t, text, { columns }).weighted)
  refuses(t, text, 1, /no edge has a weight in 'miles'/, { columns: { weight: 'miles' } })
  refuses(t, "a b {}\nb c {'weight': 'heavy'}\n", 2, /not a finite number/)
})

test("the keys of NetworkX's multigraphs are passed over, and its labels with spaces are noticed", (t) => {
  t.deepEqual(edgesOf(reads(t, "0 1 0 {'weight': 2}\n0 1 1 {'weight': 3}\n")), [
    [0, 1, 2],
    [0, 1, 3],
  ])
  refuses(t, 'New York Boston {}\nBoston Chicago {}\n', 1, /ids have spaces, put them in double quotes/)
  refuses(t, 'Boston Chicago {}\nNew York Boston {}\n', 2, /ids have spaces/)
  t.deepEqual(reads(t, '"New York" Boston {}\nBoston Chicago {}\n').vertices(), [
    'Boston',
    'Chicago',
    'New York',
  ])
  t.deepEqual(edgesOf(reads(t, 'ann bob friend {}\n', {}, /ids have spaces/)), [['ann', 'bob']])
  t.is(reads(t, 'ann bob friend {}\n', { columns: { source: 0, target: 1 } }).size, 1)
})

test('an edge without a weight, among weighted ones, weighs 1', (t) => {
  const expected = [
    [1, 2, 1],
    [2, 3, 5],
    [3, 4, 1],
  ]
  for (const [text, line] of [
    ['1 2\n2 3 5\n3 4\n', 1],
    ['from,to,weight\n1,2,\n2,3,5\n3,4\n', 2],
    ["1 2 {}\n2 3 {'weight': 5}\n3 4 {}\n", 1],
    ['% sym weighted\n1 2\n2 3 5\n3 4\n', 2],
  ]) {
    t.deepEqual(
      edgesOf(reads(t, text, {}, new RegExp(`^line ${line}: this edge and 1 more have no weight`))),
      expected,
    )
    t.false(reads(t, text, { columns: { weight: null } }).weighted)
  }
  const late = `${'7 8 2\n'.repeat(200_000)}8 9\n`
  for (const threads of [1, 2]) t.is(edgesOf(reads(t, late, { threads }, /^line 200001: /)).at(-1)[2], 1)
  const lateWeight = `${'7 8\n'.repeat(300)}8 9 2\n`
  refuses(t, lateWeight, 301, /`columns: \{ weight: 2 \}`/)
  t.is(edgesOf(reads(t, lateWeight, { columns: { weight: 2 } }, /and 299 more/)).at(-1)[2], 2)
  t.false(reads(t, 'from,to,weight\n1,2,\n').weighted)
})

test('thousands are read where the decimal mark is sure, and `decimal` settles the rest', (t) => {
  const weights = (words, options) =>
    edgesOf(reads(t, `from,to,weight\n${words.map((word) => `a,b,"${word}"\n`).join('')}`, options)).map(
      (edge) => edge[2],
    )
  t.deepEqual(weights(['1,234', '1,200.25', '3.5']), [1234, 1200.25, 3.5])
  t.deepEqual(weights(['1.234', '-1.200,25', '3,5']), [1234, -1200.25, 3.5])
  t.deepEqual(weights(["1'200.25", '1 000', '2,000,000']), [1200.25, 1000, 2e6])
  refuses(t, 'from,to,weight\na,b,"1,234"\n', 2, /`decimal: ','`/)
  t.deepEqual(
    [',', '.'].flatMap((decimal) => weights(['1,234'], { decimal })),
    [1.234, 1234],
  )
  refuses(t, 'from,to,weight\na,b,1.5\n', 2, /decimal mark ','/, { decimal: ',' })
})

test("Neo4j's export has rows of vertices, and is directed", (t) => {
  const vertices = range(300)
    .map((v) => `"${v}",":P","N${v}",,,\n`)
    .join('')
  const graph = reads(t, `"_id","_labels","name","_start","_end","_type"\n${vertices},,,"2","1","KNOWS"\n`)
  t.deepEqual(shapeOf(graph), { directed: true, vertices: range(300), edges: [[2, 1]] })
})

test("the headers of Neo4j's import files have types, and id spaces that are kept apart", (t) => {
  const acted = (rows) => `:START_ID(Person),role,:END_ID(Movie),weight:float,:TYPE\n${rows}`
  const shared = acted('1,Neo,1,0.5,ACTED\n2,Tri,1,2,ACTED\n')
  t.deepEqual(edgesOf(reads(t, shared, DIRECTED)), [
    ['Person:1', 'Movie:1', 0.5],
    ['Person:2', 'Movie:1', 2],
  ])
  t.deepEqual(reads(t, shared, { columns: { source: 0, target: 2 } }).vertices(), [1, 2])
  t.deepEqual(edgesOf(reads(t, acted('1,Neo,7,3,ACTED\n'))), [[1, 7, 3]])
  t.deepEqual(edgesOf(reads(t, 'b:END_ID(P),a:START_ID(P)\n2,1\n3,2\n', DIRECTED)), [
    [1, 2],
    [2, 3],
  ])
})

test("Cytoscape's edge table is refused as what it is", (t) => {
  refuses(
    t,
    'SUID,interaction,name\n101,pp,a (pp) b\n102,pp,b (pp) c\n',
    1,
    /Cytoscape's edge table.*GraphML/,
  )
  t.deepEqual(edgesOf(reads(t, 'SUID,interaction,source,target\n101,pp,a,b\n')), [['a', 'b']])
})

test('a table of vertices, or of two long rows, is refused with a way to read it', (t) => {
  for (const text of [
    'Id,Label\n1,Ann\n2,Bob\n',
    'node;name;x;y\na;Ayr;1;2\nb;Bude;3;4\n',
    'Node\tX\tY\t;\n1\t50000\t510000\t;\n2\t510000\t50000\t;\n',
    'personId:ID(Person),name,:LABEL\n1,Ann,P\n2,Bob,P\n',
    'id,lat,lon\n1,47.5,8.25\n2,46.5,7.5\n',
  ]) {
    refuses(t, text, 1, /table of vertices.*`columns`/)
    t.is(read(text, { header: true, columns: { source: 0, target: 1 } }).size, 2)
  }
  t.is(reads(t, 'id,group\n1,red\n2,red\n', {}, /may head a table of vertices/).size, 2)
  t.is(reads(t, 'id,parent\n2,1\n3,1\n4,2\n').size, 3)
  t.is(reads(t, '0 1 2 3 4 5\n1 2 3 4 5 0\n', {}, /two rows, save the transpose/).size, 2)
  const tolls = 'foo,bar,toll,lanes\na,x,1,2\nb,y,2,3\nc,z,3,1\nd,w,1,3\n'
  t.deepEqual(edgesOf(reads(t, tolls, { header: true }, /may be 'toll' and 'lanes'/))[0], ['a', 'x'])
  for (const width of [13, 500, 20_000])
    refuses(
      t,
      [0, 1]
        .map((shift) =>
          range(width)
            .map((v) => (v + shift) % width)
            .join(' '),
        )
        .join('\n'),
      1,
      /two rows, save the transpose/,
    )
})

test('counts on two lines, and a remark among the comments, are no edges', (t) => {
  t.deepEqual(edgesOf(reads(t, '3\n2\n0 1\n1 2\n')), [
    [0, 1],
    [1, 2],
  ])
  refuses(t, '3\n5\n0 1\n1 2\n', 2, /declares 5 edges, and there are 2/)
  t.is(reads(t, '3\n5\n0 1\n1 2\n', { header: true }).size, 2)
  const remarked =
    '# Signs:\n  -1 (the first owes the second)\n#  1 (the reverse)\n1\t2\t-1\n2\t3\t1\n3\t1\t1\n'
  t.deepEqual(reads(t, remarked, {}, /^line 2: .*remark/).vertices(), [1, 2, 3])
})

test.serial('a warning is a GraphWarning of the process, from both forms of readGraph', async (t) => {
  for (const readIt of [readGraph, readGraphAsync]) {
    const warning = once(process, 'warning')
    await readIt(Buffer.from('1 2 5\n2 3\n'))
    t.like((await warning)[0], { name: 'GraphWarning', code: 'SHORT_DIGRAPH_INPUT' })
  }
})
