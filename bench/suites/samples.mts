// How far estimates lie from the exact values, and how long the estimators of others take for the same error.

import {
  averageDistance,
  betweenness,
  closeness,
  Graph,
  harmonicCentrality,
  type SampleOptions,
} from 'short-digraph'
import { real, realWhole, type Edges } from '../harness/graphs.mjs'
import { time } from '../harness/measure.mjs'
import { python, rust } from '../harness/peers.mjs'
import { count, duration, isSelected, tabulate, times, type Peer } from '../harness/report.mjs'
import { results } from '../harness/results.mjs'

const SEEDS = Array.from({ length: 10 }, (_, seed) => seed)

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)
const mean = (values: number[]): number => sum(values) / values.length
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]
const percent = (share: number): string => `${(100 * share).toPrecision(2)}%`
const offBy = (estimate: number, exact: number): number => Math.abs(estimate / exact - 1)
const topTen = (values: Float64Array): number[] =>
  [...values.keys()].toSorted((u, v) => values[v] - values[u]).slice(0, 10)

/** The error of the median vertex among those whose exact value is not 0. */
function typical(estimates: Float64Array, exact: Float64Array): number {
  return median([...exact.keys()].filter((v) => exact[v] > 0).map((v) => offBy(estimates[v], exact[v])))
}

function errors(name: string, edges: Edges | undefined): void {
  if (!edges || !isSelected(`errors, ${name}`)) return
  console.log(`\nerrors, ${name}, ${edges.order} vertices: relative, as the mean over ten seeds`)
  const graph = Graph.fromArrays(edges)
  const all = (options: SampleOptions) => ({
    average: averageDistance(graph, options),
    close: closeness(graph, options).data,
    harmonic: harmonicCentrality(graph, options).data,
    between: betweenness(graph, options).data,
  })
  const exact = all({})
  const ten = topTen(exact.between)
  for (const sample of [64, 512, 4096]) {
    const runs = SEEDS.map((seed) => all({ sample, seed }))
    const over = (error: (run: typeof exact) => number): string => percent(mean(runs.map(error)))
    const found = mean(runs.map(({ between }) => topTen(between).filter((v) => ten.includes(v)).length))
    tabulate('errors', {
      Graph: `${name}, ${count(edges.order)} vertices`,
      k: count(sample),
      'Average distance': over(({ average }) => offBy(average, exact.average)),
      Closeness: over(({ close }) => typical(close, exact.close)),
      Harmonic: over(({ harmonic }) => typical(harmonic, exact.harmonic)),
      Betweenness: over(({ between }) => typical(between, exact.between)),
      'Of its top ten': over(({ between }) => mean(ten.map((v) => offBy(between[v], exact.between[v])))),
      'Of those, found': String(found),
    })
  }
}

/** Times the smallest sample, a power of two, whose error over ten seeds is no more than that of `peer`. */
async function race(
  title: string,
  edges: Edges,
  peer: Peer,
  ours: (graph: Graph<number>, options: SampleOptions) => number[],
  errorOf: (answers: number[]) => number,
): Promise<void> {
  const theirs = await peer.run(600)
  if (!theirs?.answer) return
  const [allowed, graph] = [errorOf([theirs.answer].flat()), Graph.fromArrays(edges)]
  const errorAt = (sample: number): number => errorOf(SEEDS.flatMap((seed) => ours(graph, { sample, seed })))
  let sample = 16
  while (sample < edges.order && errorAt(sample) > allowed) sample *= 2
  const { seconds } = await time(
    (fresh: Graph<number>) => ours(fresh, { sample }),
    String,
    () => Graph.fromArrays(edges),
  )
  const cells = {
    Estimate: title,
    Peer: peer.name,
    'Its error and time': `${percent(allowed)}, ${duration(theirs.seconds)}`,
    Ours: `${percent(errorAt(sample))}, ${duration(seconds)}`,
    Sources: count(sample),
    Ratio: times(theirs.seconds / seconds),
  }
  tabulate('estimates', cells, ['1×', seconds < theirs.seconds])
  results.races.push({
    title,
    seconds,
    peers: [{ name: peer.name, seconds: theirs.seconds, stopped: false }],
  })
}

async function races(name: string, edges: Edges | undefined): Promise<void> {
  if (!edges || !isSelected(`at equal error, ${name}`)) return
  console.log(`\nat equal error, ${name}`)
  const graph = Graph.fromArrays(edges)
  const [average, between] = [averageDistance(graph), betweenness(graph).data]
  for (const bits of [6, 9]) {
    const title = `average distance, ${name}`
    const errorOf = (answers: number[]): number => mean(answers.map((answer) => offBy(answer, average)))
    await race(
      title,
      edges,
      rust(`HyperBall, ${2 ** bits} registers`, 'webgraph', 'hyperball', edges, String(bits)),
      (own, options) => [averageDistance(own, options)],
      errorOf,
    )
  }
  // KADABRA has a scale of its own, so the ten are compared by their shares of their sum.
  const ten = topTen(between)
  const shares = (values: number[]): number[] => values.map((value) => value / sum(values))
  const exact = shares(ten.map((v) => between[v]))
  const errorOf = (answers: number[]): number =>
    mean(
      SEEDS.flatMap((run) =>
        shares(answers.slice(10 * run, 10 * run + 10)).map((share, i) => offBy(share, exact[i])),
      ),
    )
  const ofTen = (own: Graph<number>, options: SampleOptions): number[] => {
    const { data } = betweenness(own, options)
    return ten.map((v) => data[v])
  }
  for (const allowed of [0.01, 0.005]) {
    const kadabra = python('NetworKit', 'kadabra', edges, [allowed, ...ten].join(' '))
    const peer = { ...kadabra, name: `KADABRA within ${allowed}` }
    await race(`top ten by betweenness, ${name}`, edges, peer, ofTen, errorOf)
  }
}

export default async function samples(): Promise<void> {
  const [enron, bremen] = [real('email-Enron.txt.gz', false), real('roads/bremen-t.gr.gz', true)]
  errors('email-Enron', enron)
  errors('Bremen', bremen)
  errors('wiki-Vote, directed', realWhole('wiki-Vote.txt', true))
  await races('email-Enron', enron)
  // KADABRA takes no digraph.
  await races('Bremen, undirected', real('roads/bremen-t.gr.gz', false))
}
