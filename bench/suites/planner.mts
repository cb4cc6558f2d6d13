// The Rust benchmark that times the planner's choice against each method, by hops and by weights.

import { execFileSync } from 'node:child_process'
import { count, isSelected, tabulate } from '../harness/report.mjs'

const TOTALS = /(\d+) rows .* on (\d+) .* median (\S+×), 95th percentile (\S+×), worst (\S+×) .* worst (\S+×)/

export default async function planner(): Promise<void> {
  const cargo = ['bench', '--quiet', '--package', 'short-digraph-core', '--bench', 'planner', '--']
  for (const [Metric, flags] of [
    ['hops', []],
    ['weights', ['--weighted', '--order', '6000']],
  ] as const) {
    if (!isSelected(`planner, by ${Metric}`)) continue
    const stdout = execFileSync('cargo', [...cargo, ...flags], {
      stdio: ['ignore', 'pipe', 'inherit'],
      encoding: 'utf8',
    })
    // It prints the rows that miss, and then its totals.
    const misses = stdout.trimEnd().split('\n')
    const [, rows, order, median, high, worst, plain] = TOTALS.exec(misses.pop()!)!
    misses.forEach((row) => console.log(row))
    const cells = {
      Metric,
      Vertices: count(Number(order)),
      Requests: rows,
      Median: median,
      '95th percentile': high,
      Worst: worst,
      'Worst, to plain searches': plain,
    }
    tabulate('planner', cells, ['2× the best and 1.5× plain searches', misses.length === 0])
  }
}
