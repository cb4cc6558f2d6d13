// Adjacency matrices and adjacency lists.

import test from 'ava'
import { range, seeded } from '../support/graphs.mjs'
import { edgesOf, reads, refuses, shapeOf } from './support.mjs'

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
  refuses(t, `${labelled}Total,1,2,1\n`, 5, /more rows than its 3 columns/)
  refuses(t, labelled.replace('b,1', 'b,#DIV/0!'), 3, /weight '#DIV\/0!'/)
  t.is(reads(t, `${bare}4,6,9,7\n`, {}, /may be an adjacency matrix/).size, 5)
})
