// The Rust benchmark that times the planner's choice against each method, by hops and by weights.

import { spawnSync } from 'node:child_process'
import { figure, isSelected } from '../harness/report.mjs'

export default async function planner(): Promise<void> {
  const cargo = ['bench', '--quiet', '--package', 'short-digraph-core', '--bench', 'planner', '--']
  for (const [title, flags] of [
    ['planner, by hops', []],
    ['planner, by weights', ['--weighted', '--order', '6000']],
  ] as const) {
    if (!isSelected(title)) continue
    const { status, stdout } = spawnSync('cargo', [...cargo, ...flags], {
      stdio: ['ignore', 'pipe', 'inherit'],
      encoding: 'utf8',
    })
    // It prints the rows that miss, and then its totals.
    const misses = (stdout ?? '').trimEnd().split('\n')
    const totals = status === 0 ? misses.pop()!.trim() : 'the benchmark failed'
    misses.forEach((row) => console.log(row))
    figure(title, totals, status === 0 && misses.length === 0)
    if (status !== 0) process.exitCode = 1
  }
}
