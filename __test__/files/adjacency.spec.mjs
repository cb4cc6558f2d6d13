// Adjacency matrices and adjacency lists.

import test from 'ava'
import { range, seeded } from '../support/graphs.mjs'
import { edgesOf, read, reads, refuses, shapeOf } from './support.mjs'

const DIRECTED = { directed: true }
const textOf = (rows, mark = ',') => rows.map((row) => row.join(mark)).join('\n')
const arcsOf = (rows) => rows.flatMap((row, i) => row.flatMap((cell, j) => (cell ? [[i, j, cell]] : [])))

function randomMatrix(order, directed, random) {
  const cells = range(order).map(() =>
    range(order).map(() => (random() < 0.3 ? 1 + Math.floor(9 * random()) : 0)),
  )
  return cells.map((row, i) =>
    row.map((cell, j) =>
      i === j
        ? 0
        : i + 1 === j
          ? 7
          : directed || i < j
            ? directed && i === j + 1
              ? 0
              : cell
            : j + 1 === i
              ? 7
              : cells[j][i],
    ),
  )
}

const name = (v) => `v${String(v).padStart(3, '0')}`
const FRAMES = {
  'no labels': [(rows) => rows, Number],
  'labels on both sides': [
    (rows) => [['', ...rows.map((_, v) => name(v))], ...rows.map((row, v) => [name(v), ...row])],
    name,
  ],
  'no corner': [(rows) => [rows.map((_, v) => name(v)), ...rows.map((row, v) => [name(v), ...row])], name],
  'numbers on both sides': [
    (rows) => [['id', ...range(rows.length)], ...rows.map((row, v) => [v, ...row])],
    Number,
  ],
  'labels above': [(rows) => [rows.map((_, v) => name(v)), ...rows], name],
  'numbers above': [(rows) => [range(rows.length), ...rows], Number],
  'labels in front': [(rows) => rows.map((row, v) => [name(v), ...row]), name],
}

for (const [how, [frame, label]] of Object.entries(FRAMES)) {
  test(`a matrix with ${how} is told by its content, and is directed unless symmetric`, (t) => {
    const random = seeded(how.length)
    for (const [order, mark] of [
      [4, ','],
      [9, '\t'],
      [300, ';'],
    ]) {
      for (const directed of [false, true]) {
        const rows = randomMatrix(order, directed, random)
        const edges = rows.flatMap((row, i) =>
          row.flatMap((cell, j) => (cell && (directed || i < j) ? [[label(i), label(j), cell]] : [])),
        )
        const graph = reads(
          t,
          frame(rows)
            .map((row) => row.join(mark))
            .join('\n'),
        )
        t.is(
          JSON.stringify(shapeOf(graph)),
          JSON.stringify({ directed, vertices: range(order).map(label), edges }),
        )
      }
    }
  })
}

test('columns are matched to rows by their labels, and empty cells are no edges', (t) => {
  t.deepEqual(edgesOf(reads(t, ',c,a,b\na,,0,2\nb,inf,NA,0\nc,TRUE,-3,FALSE\n')), [
    ['a', 'b', 2],
    ['c', 'a', -3],
    ['c', 'c', 1],
  ])
})

test('a square that would do as edges stays edges, with a warning whose options both work', (t) => {
  for (const text of [
    '1 2 1 0 0\n2 3 1 0 0\n3 4 0 0 0\n4 5 0 0 0\n5 1 0 0 0',
    '0 1 5 1\n1 0 5 1\n1 2 0 1\n2 1 3 0',
  ]) {
    const rows = text.split('\n').map((row) => row.split(' ').map(Number))
    const ends = rows.map((row) => row.slice(0, 2))
    t.deepEqual(edgesOf(reads(t, text, DIRECTED, /may be an adjacency matrix/)), ends)
    t.deepEqual(edgesOf(reads(t, text, { ...DIRECTED, format: 'edgelist' })), ends)
    t.deepEqual(edgesOf(reads(t, text, { ...DIRECTED, format: 'matrix' })), arcsOf(rows))
  }
  t.is(reads(t, '1 0 0.5 0.3\n2 0 0.2 0.1\n3 1 0.4 0.9\n').size, 3)
})

test("R's names for the columns of a matrix are no ends, and need not be those of the rows", (t) => {
  for (const order of [3, 4, 5, 8]) {
    const path = range(order).map((i) => range(order).map((j) => Number(Math.abs(i - j) === 1)))
    const names = range(order).map((v) => `"V${v + 1}"`)
    const named = path.map((row, v) => [`"${v + 1}"`, ...row])
    for (const [text, label] of [
      [textOf([['""', ...names], ...named]), (v) => v + 1],
      [textOf([names, ...named], ' '), (v) => v + 1],
      [textOf([names, ...path]), (v) => `V${v + 1}`],
    ])
      t.deepEqual(
        edgesOf(reads(t, text)),
        range(order - 1).map((v) => [label(v), label(v + 1), 1]),
        text,
      )
  }
  t.deepEqual(edgesOf(reads(t, '"","V1","V2","V3"\n"1",1,2,5\n"2",2,3,6\n"3",3,1,7\n', DIRECTED)), [
    [1, 2],
    [2, 3],
    [3, 1],
  ])
})

test('a small square of correlations or probabilities is a matrix', (t) => {
  for (const text of [
    '1 .5 .2 .1\n.5 1 .3 .4\n.2 .3 1 .6\n.1 .4 .6 1',
    '0.5,0.25,0.25\n0.1,0.8,0.1\n0.3,0.3,0.4',
  ]) {
    const rows = text.split('\n').map((row) => row.split(/[ ,]/).map(Number))
    t.deepEqual(edgesOf(reads(t, text, DIRECTED)), arcsOf(rows))
  }
  t.deepEqual(reads(t, '1.1 1.2 5\n1.2 1.3 4\n1.3 1.1 2\n', {}, /may be an adjacency matrix/).vertices(), [
    '1.1',
    '1.2',
    '1.3',
  ])
})

test('a matrix may stand below its order', (t) => {
  const cycle = range(4).map((i) => range(4).map((j) => (i + j) % 2))
  for (const count of [[4], [4, 4]])
    for (const options of [{}, { header: true }, { format: 'matrix' }])
      t.deepEqual(
        edgesOf(reads(t, textOf([count, ...cycle], ' '), { ...DIRECTED, ...options })),
        arcsOf(cycle),
      )
  const triangle = '3\n0 1 1\n1 0 2\n1 2 0\n'
  refuses(t, triangle, 1, /`header: true`, or pass `format: 'matrix'`/)
  t.deepEqual(edgesOf(reads(t, triangle, { format: 'matrix' })), [
    [0, 1, 1],
    [0, 2, 1],
    [1, 2, 2],
  ])
})

test('a cross-table is read by its labels', (t) => {
  const cells = [
    [1, 0, 2],
    [0, 1, 0],
    [0, 0, 1],
  ]
  for (const labels of [[...'abcd'], [1, 2, 3, 4], [0, 1, 2, 3]]) {
    const text = textOf([['source', ...labels.slice(1)], ...cells.map((row, v) => [labels[v], ...row])])
    const edges = arcsOf(cells).map(([row, column, count]) => [labels[row], labels[column + 1], count])
    for (const options of [{}, { format: 'matrix' }])
      t.deepEqual(shapeOf(reads(t, text, options)), { directed: true, vertices: labels, edges })
  }
  const costs = ',x,y,z\na,5,7,9\n'
  reads(t, costs, {}, /`format: 'matrix'`/)
  t.deepEqual(edgesOf(reads(t, costs, { format: 'matrix' })), [
    ['a', 'x', 5],
    ['a', 'y', 7],
    ['a', 'z', 9],
  ])
})

test('a rectangle of 0 and 1 is a bipartite graph, and is refused without labels on both sides', (t) => {
  const event = (v) => `x${name(v)}`
  for (const [height, width] of [
    [4, 3],
    [6, 2],
    [18, 14],
    [14, 18],
    [12, 12],
    [400, 6],
  ]) {
    const random = seeded(height)
    const rows = range(height).map(() => range(width).map(() => Number(random() < 0.5)))
    const [events, named] = [range(width).map(event), rows.map((row, v) => [name(v), ...row])]
    for (const corner of width > 2 ? ['', 'person'] : [''])
      t.deepEqual(shapeOf(reads(t, textOf([[corner, ...events], ...named]))), {
        directed: false,
        vertices: [...range(height).map(name), ...events],
        edges: arcsOf(rows).map(([row, column]) => [name(row), event(column), 1]),
      })
    if (width < 4 || width === height) continue
    const numbered = [['', ...range(width)], ...rows.map((row, v) => [v, ...row])]
    for (const table of [rows, named, [events, ...rows], numbered])
      t.throws(() => read(textOf(table)), { message: /not square needs names/ })
  }
  const counts = range(20).map((i) => range(8).map((j) => ((i + j) % 4 ? 0 : 2 + j)))
  refuses(t, textOf(counts), 9, /not square needs names/)
})

test('the totals of a cross-table are no vertex', (t) => {
  const rows = [
    [0, 1, 0, 2],
    [1, 0, 1, 0],
    [0, 1, 0, 1],
    [2, 0, 1, 0],
  ]
  const sum = (cells) => cells.reduce((a, b) => a + b)
  const named = rows.map((row, v) => [name(v), ...row])
  const columns = ['', ...range(4).map(name)]
  const edges = arcsOf(rows).map(([u, v, weight]) => [name(u), name(v), weight])
  const withSums = (table, label) => table.map((row, i) => [...row, i ? sum(row.slice(1)) : label])
  for (const table of [
    withSums([columns, ...named], 'All'),
    withSums([columns, ...named], 'Yhteensä'),
    [columns, ...named, ['Total', ...rows.map(sum)]],
    withSums([columns, ...named, ['All', ...rows.map(sum)]], 'All'),
  ])
    t.deepEqual(edgesOf(reads(t, textOf(table), DIRECTED)), edges)
  t.is(
    reads(t, textOf([columns, ...named, ['All', 9, 9, 9, 9]]), {}, /last row, 'All', is read as a vertex/)
      .order,
    5,
  )
})

test('a labelled matrix that may be misspelled or cut off is read with a warning', (t) => {
  const misspelled = ',New.York,Oslo,Rome\nNew York,0,1,2\nOslo,1,0,3\nRome,2,3,0\n'
  t.deepEqual(reads(t, misspelled, {}, /taken for the same vertices/).vertices(), [
    'New York',
    'Oslo',
    'Rome',
  ])
  t.is(reads(t, ',a,b,c,d\na,0,1,0,0\nb,1,0,1,0\n', {}, /before a row for 'c', and may be cut off/).size, 3)
})

test('three rows of three stay edges, with a warning whose options both work', (t) => {
  const text = '0 1 1\n1 0 2\n1 2 0\n'
  t.is(reads(t, text, {}, /may be an adjacency matrix.*`format: 'matrix'`.*`format: 'edgelist'`/).order, 3)
  t.deepEqual(edgesOf(reads(t, text, { format: 'matrix' })), [
    [0, 1, 1],
    [0, 2, 1],
    [1, 2, 2],
  ])
  t.deepEqual(edgesOf(reads(t, text, { format: 'edgelist' })), [
    [0, 1, 1],
    [0, 1, 2],
    [1, 2, 0],
  ])
})

test('`directed` overrules a matrix, unless its two triangles disagree', (t) => {
  const matrix = (directed) => ({ format: 'matrix', directed })
  t.deepEqual(edgesOf(reads(t, '0 4\n4 0\n', matrix(true))), [
    [0, 1, 4],
    [1, 0, 4],
  ])
  t.deepEqual(edgesOf(reads(t, '0 0\n4 0\n', matrix(false))), [[0, 1, 4]])
  refuses(
    t,
    ',a,b\na,0,4\nb,5,0\n',
    undefined,
    /from 'a' to 'b' and back; pass `directed: true`/,
    matrix(false),
  )
})

test('a bad matrix is refused with its line', (t) => {
  const matrix = { format: 'matrix' }
  refuses(t, '0 1 0\n1 0 1\n', 2, /ends after 2 rows of 3 columns/, matrix)
  refuses(t, '0 1\n1 0\n1 1\n1 1\n', 3, /more rows than its 2 columns/, matrix)
  refuses(t, '0 1 0\n1 0\n0 1 0\n', 2, /2 cells/, matrix)
  refuses(t, '0 1 0\n1 0 x\n0 1 0\n', 2, /weight 'x'/, matrix)
  refuses(t, ',a,a\na,0,1\na,1,0\n', undefined, /label 'a' .* repeated/, matrix)
})

test('dense Matrix Market goes column by column', (t) => {
  const dense = (symmetry, ...lines) => `%%MatrixMarket matrix array real ${symmetry}\n${lines.join('\n')}\n`
  t.deepEqual(shapeOf(reads(t, dense('general', '2 2', 0, 3, 5, 0))), {
    directed: true,
    vertices: [1, 2],
    edges: [
      [1, 2, 5],
      [2, 1, 3],
    ],
  })
  t.deepEqual(edgesOf(reads(t, dense('symmetric', '3 3', 0, 2, 0, 9, 4, 0))), [
    [1, 2, 2],
    [2, 2, 9],
    [2, 3, 4],
  ])
  t.deepEqual(edgesOf(reads(t, dense('skew-symmetric', '3 3', 0, 2, 0))), [
    [1, 3, -2],
    [3, 1, 2],
  ])
  refuses(t, dense('general', '2 2', 0, 3, 5), 5, /before row 2 of column 2/)
  refuses(t, dense('general', '1 1', 0, 3), 4, /more cells/)
})

const NETWORKX = '#make.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n'

test('an adjacency list gives each edge once, and keeps isolated vertices', (t) => {
  const expected = {
    directed: false,
    vertices: ['a', 'b', 'c', 'd', 'e'],
    edges: [
      ['a', 'b'],
      ['b', 'c'],
      ['b', 'd'],
    ],
  }
  for (const text of [
    `${NETWORKX}a b\nb c d\nc\nd\ne\n`,
    `${NETWORKX}a,b\nb,c,d\nc\nd\ne\n`,
    `${NETWORKX}a 1\nb {}\nb 2\nc {}\nd {}\nc 0\nd 0\ne 0\n`,
    'a b\nb c d\nc\nd\ne\n',
    'a b\nb a c d\nc b\nd b\ne\n',
    'a: b\nb: a, c, d\nc: b\nd: b\ne:\n',
    'a : b\nb : c d\ne :\n',
  ])
    t.deepEqual(shapeOf(reads(t, text)), expected, text)
})

test('an adjacency list in which only some vertices list each other is directed', (t) => {
  const rows = '0 1 2\n1 2 3\n2 3 0\n3 0 1\n'
  const arcs = [
    [0, 1],
    [0, 2],
    [1, 2],
    [1, 3],
    [2, 0],
    [2, 3],
    [3, 0],
    [3, 1],
  ]
  t.deepEqual(edgesOf(reads(t, NETWORKX + rows)), arcs)
  t.is(reads(t, NETWORKX + rows, { directed: false }).size, 6)
  t.is(reads(t, rows, {}, /may be an adjacency list.*`format: 'adjlist'`/).size, 4)
  t.deepEqual(edgesOf(reads(t, rows, { format: 'adjlist' })), arcs)
})

test('a vertex of an adjacency list may have more neighbours than a table has columns', (t) => {
  const leaves = range(20_000)
    .map((v) => v + 1)
    .join(' ')
  for (const [text, options] of [
    [`${NETWORKX}0 ${leaves}\n`],
    [`0: ${leaves}\n`],
    [`0 ${leaves}\n`, { format: 'adjlist' }],
  ])
    t.like(reads(t, text, options), { order: 20_001, size: 20_000 })
  refuses(t, `0 ${leaves}\n`, 1, /`format: 'adjlist'`/)
})

test('rows of many lengths, and a multiline list that is cut off, are refused', (t) => {
  refuses(t, '1 0\n2 6 7\n3 5 6 7\n', 2, /`format: 'adjlist'`/)
  refuses(t, `${NETWORKX}a 2\nb {}\n`, 5, /last neighbours of 'a'/)
})

test('a matrix below a title is read, and one with a fault is never silently edges', (t) => {
  const labelled = ',a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n'
  const bare = '0,4,0,0\n4,0,2,0\n0,2,0,7\n0,0,7,0\n'
  t.deepEqual(
    [labelled, bare].map((text) => reads(t, `Distances,,,\n\n${text}`).size),
    [2, 3],
  )
  refuses(t, labelled.replace('b,1', 'b,#DIV/0!'), 3, /weight '#DIV\/0!'/)
  t.is(reads(t, `${bare}4,6,9,7\n`, {}, /may be an adjacency matrix/).size, 5)
})
