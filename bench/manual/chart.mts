// The README's chart: a bar for each of a few races, on a logarithmic scale.

import { times } from '../harness/report.mjs'
import { fastest, type Race } from '../harness/results.mjs'
import { jobAndGraph } from './races.mjs'

/** How their titles start. They are one or two of each kind of work, with the narrow leads among them. */
const SHOWN = [
  'Wiener index, email-Enron',
  'Wiener index, power',
  'Wiener index, wing',
  'distance matrix, ca-CondMat',
  'distances and predecessors, ca-CondMat',
  'diameter, NY',
  'betweenness by hops, ca-CondMat',
  'betweenness by weights, power',
  'prepare, seattle',
  'a table of 1,000 by 1,000, seattle',
  '1,000 distances between pairs, seattle',
  '1,000 paths, seattle',
  'dijkstra, FLA',
  'triangles, email-Enron',
]
const [LABEL_WIDTH, DECADE, ROW, TOP] = [330, 110, 24, 40]
const DECADES = [1, 10, 100, 1000]

const x = (ratio: number): number => Math.round(LABEL_WIDTH + DECADE * Math.log10(ratio))

function bar(race: Race, y: number): string {
  const [[job, graph], peer] = [jobAndGraph(race), fastest(race)!]
  const ratio = peer.seconds / race.seconds
  const length = Math.max(0, x(ratio) - LABEL_WIDTH)
  return (
    `<text x="${LABEL_WIDTH - 8}" y="${y + 13}" text-anchor="end">${job}, ${graph.split(', ')[0]}</text>` +
    `<rect x="${LABEL_WIDTH}" y="${y}" width="${length}" height="17" fill="#2563a8"/>` +
    `<text x="${LABEL_WIDTH + length + 6}" y="${y + 13}">${times(ratio)} ${peer.name}</text>`
  )
}

export function chartOf(races: Race[]): string {
  const [width, bottom] = [x(1000) + 140, TOP + ROW * SHOWN.length]
  const grid = DECADES.map(
    (ratio) =>
      `<path d="M${x(ratio)} ${TOP - 4}V${bottom}" stroke="#ddd"/>` +
      `<text x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle" fill="#666">${ratio}×</text>`,
  )
  const bars = SHOWN.map((start, i) => {
    const race = races.find(({ title }) => title.startsWith(start))
    if (!race) throw new Error(`the chart lacks ${start}`)
    return bar(race, TOP + ROW * i)
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom + 28}" font-family="sans-serif" font-size="13" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="${LABEL_WIDTH}" y="22" font-weight="bold">Speed against the fastest peer, on two cores</text>`,
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n')
}
