// The Rust benchmark that times the planner's choice against each method, by hops and by weights.

import { spawnSync } from 'node:child_process'
import { isSelected } from '../harness/report.mjs'

export default async function planner(): Promise<void> {
  const cargo = ['bench', '--quiet', '--package', 'short-digraph-core', '--bench', 'planner', '--']
  for (const [title, flags] of [
    ['planner, by hops', []],
    ['planner, by weights', ['--weighted', '--order', '6000']],
  ] as const) {
    if (isSelected(title) && spawnSync('cargo', [...cargo, ...flags], { stdio: 'inherit' }).status !== 0)
      process.exitCode = 1
  }
}
