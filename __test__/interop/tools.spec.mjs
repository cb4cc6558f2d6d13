import { execFileSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'
import { Graph, writeGraph } from 'short-digraph'
import { range, seeded } from '../support/graphs.mjs'
import { readWarned, scratch, shapeOf } from '../files/support.mjs'

const here = (name) => fileURLToPath(new URL(name, import.meta.url))
const python = here(process.platform === 'win32' ? '.python/Scripts/python' : '.python/bin/python')
const tools = (...args) =>
  execFileSync(python, ['-W', 'ignore', here('tools.py'), ...args], { encoding: 'utf8' })

test.before(() => {
  execFileSync('python3', ['-m', 'venv', here('.python')])
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '--requirement', here('requirements.txt')])
})

/** A ring with chords, so that every vertex has an edge. A digraph also has some arcs both ways. */
function example(directed, weighted, label) {
  const [random, order] = [seeded(5), 12]
  const pairs = range(order).flatMap((v) => [
    [v, (v + 1) % order],
    ...(random() < 0.5 ? [[v, (v + 5) % order]] : []),
  ])
  if (directed) pairs.push([1, 0], [4, 3])
  const edges = pairs.map((ends) => [...ends.map(label), ...(weighted ? [Math.ceil(40 * random()) / 4] : [])])
  return { directed, vertices: range(order).map(label), edges }
}

/** A graph in a form that depends on neither the order of its parts nor the types of its labels. */
function canonical({ directed, vertices, edges }, weightOf = (weight) => weight) {
  const ends = (edge) => (directed ? edge.slice(0, 2).map(String) : edge.slice(0, 2).map(String).toSorted())
  const lines = edges.map((edge) => JSON.stringify([...ends(edge), weightOf(edge[2])]))
  return { directed, vertices: vertices.map(String).toSorted(), edges: lines.toSorted() }
}

/** The files that do not say whether they are directed, that hold no weights, and that number the vertices from 0 or 1. */
const SILENT_ON_DIRECTION = /edgelist|weighted|ncol|edges|pandas(-semicolons|-unnamed|-records)?\./
const WITHOUT_WEIGHTS = /adjlist|edges/
const FIRST_NUMBERS = [
  [/edges|igraph-matrix|numbered|numpy/, 0],
  [/scipy/, 1],
]
/** The attribute that has the labels, where the ids are only numbers. */
const LABELS = [
  [/networkx\.(gml|net)|igraph\.net/, 'label'],
  [/igraph\.(gml|graphml|dot)/, 'name'],
]
const lookUp = (table, name) => table.find(([pattern]) => pattern.test(name))?.[1]

const LABELLINGS = { numbers: (v) => v, words: (v) => `Town${'abcdefghijkl'[v]}` }

for (const [directed, weighted] of [
  [false, false],
  [false, true],
  [true, false],
  [true, true],
]) {
  for (const [labelling, label] of Object.entries(LABELLINGS)) {
    const graph = example(directed, weighted, label)
    const kind = `${weighted ? 'a weighted' : 'an unweighted'} ${directed ? 'digraph' : 'graph'} on ${labelling}`

    test(`we read what other tools write of ${kind}`, (t) => {
      const folder = scratch(t)
      writeFileSync(join(folder, 'graph.json'), JSON.stringify(graph))
      tools('write', folder)
      const names = readdirSync(folder).filter((name) => name !== 'graph.json')
      t.is(names.length, 29)
      for (const name of names) {
        const options = {
          labels: lookUp(LABELS, name),
          directed: SILENT_ON_DIRECTION.test(name) ? directed : undefined,
        }
        const { graph: read, warnings } = readWarned(join(folder, name), options)
        const [found, first] = [shapeOf(read), lookUp(FIRST_NUMBERS, name)]
        if (first !== undefined) {
          found.vertices = found.vertices.map((v) => label(v - first))
          found.edges = found.edges.map(([u, v, weight]) => [label(u - first), label(v - first), weight])
        }
        const weightOf = (weight = 1) => (WITHOUT_WEIGHTS.test(name) ? 1 : weight)
        t.deepEqual(canonical(found, weightOf), canonical(graph, weightOf), name)
        t.deepEqual(warnings, [], name)
      }
    })

    test(`other tools read what we write of ${kind}`, (t) => {
      const [folder, ours] = [scratch(t), Graph.fromEdges(graph.edges, { directed })]
      const names = ['ours.graphml', 'ours.gexf', 'ours.csv']
      if (!directed) names.push('ours.txt')
      if (!directed && !weighted && labelling === 'numbers') names.push('numbered.txt')
      for (const name of names) writeGraph(ours, join(folder, name))
      writeGraph(ours, join(folder, 'ours.json'), { format: 'node-link' })
      const found = Object.entries(JSON.parse(tools('read', folder)))
      t.true(found.length > names.length)
      for (const [name, theirs] of found) t.deepEqual(canonical(theirs), canonical(graph), name)
    })
  }
}
