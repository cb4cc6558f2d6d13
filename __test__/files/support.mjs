// What the tests of files share.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { readGraph } from 'short-digraph'
import { refusal } from '../support/errors.mjs'

/** A folder that is removed when the test ends. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  t.teardown(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export function saved(t, name, content) {
  const path = join(scratch(t), name)
  writeFileSync(path, content)
  return path
}

export const read = (content, options) => readGraph(Buffer.from(content), options)

/** What `work` returns, and the warnings that it emits. */
export function warned(work) {
  const [emit, warnings] = [process.emitWarning, []]
  process.emitWarning = (message) => warnings.push(message)
  try {
    return { graph: work(), warnings }
  } finally {
    process.emitWarning = emit
  }
}

export const readWarned = (source, options) => warned(() => readGraph(source, options))

/** Reads `content`, and asserts that it gives one warning that matches `warning`, or without that none. */
export function reads(t, content, options, warning) {
  const { graph, warnings } = readWarned(Buffer.from(content), options)
  const about = `${String(content).slice(0, 80)}\n${warnings}`
  t.is(warnings.length, warning ? 1 : 0, about)
  if (warning) t.regex(warnings[0] ?? '', warning, about)
  return graph
}

export const edgesOf = (graph) =>
  Array.from(graph.edges(), ({ source, target, weight }) =>
    weight === undefined ? [source, target] : [source, target, weight],
  )

export const shapeOf = (graph) => ({
  directed: graph.directed,
  vertices: graph.vertices(),
  edges: edgesOf(graph),
})

/** Everything that a graph holds. */
export const wholeOf = (graph) => ({
  ...shapeOf(graph),
  weighted: graph.weighted,
  labels: Array.from(graph.edges(), ({ label }) => label),
  vertexData: graph.vertexData,
  edgeData: graph.edgeData,
  data: graph.data,
})

/** Asserts that `content` is refused at `line`, with a message that matches. */
export function refuses(t, content, line, message, options, code = 'ERR_PARSE') {
  const error = t.throws(() => read(content, options), refusal(code, message), String(content).slice(0, 80))
  t.is(error.line, line, error.message)
}

export const utf16 = (text) => Buffer.from(text, 'utf16le')

export const GRAPHML = (body, keys = '', direction = 'undirected') =>
  `<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">${keys}\n<graph edgedefault="${direction}">\n${body}\n</graph></graphml>\n`

/** The path 1 - 2 - 3 - 4 in every text format. The graph6 and sparse6 ones are NetworkX's, and count from 0. */
export const SAMPLES = {
  edgelist: '# a path\n1 2\n2 3\n3 4\n',
  konect: '% sym unweighted\n% 3 4 4\n1 2\n2 3\n3 4\n',
  csv: 'source,target\n1,2\n"2",3\n3,4\n',
  tsv: 'from\tto\n1\t2\n2\t3\n3\t4\n',
  dimacs: 'c a path\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n',
  mtx: '%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 2\n4 3\n',
  metis: '% a path\n4 3\n2\n1 3\n2 4\n3\n',
  graphml: GRAPHML(
    [1, 2, 3, 4].map((id) => `<node id="${id}"/>`).join('\n') +
      [1, 2, 3].map((id) => `\n<edge source="${id}" target="${id + 1}"/>`).join(''),
  ),
  json: JSON.stringify(
    {
      nodes: [1, 2, 3, 4].map((id) => ({ id })),
      links: [1, 2, 3].map((id) => ({ source: id, target: id + 1 })),
    },
    null,
    1,
  ),
  gml: `graph [\n${[1, 2, 3, 4].map((id) => `node [ id ${id} ]\n`).join('')}${[1, 2, 3].map((id) => `edge [ source ${id} target ${id + 1} ]\n`).join('')}]\n`,
  gexf: `<gexf><graph>\n<nodes>${[1, 2, 3, 4].map((id) => `<node id="${id}"/>\n`).join('')}</nodes><edges>${[1, 2, 3].map((id) => `<edge source="${id}" target="${id + 1}"/>\n`).join('')}</edges></graph></gexf>\n`,
  pajek: '*Vertices 4\n1 "a"\n*Edges\n1 2\n2 3\n3 4\n',
  dot: '// a path\ngraph {\n1 -- 2 -- 3\n3 -- 4\n}\n',
  adjlist: '#make.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2\n2 3\n3 4\n4\n',
  graph6: 'Ch\n',
  sparse6: ':Cdv\n',
}
