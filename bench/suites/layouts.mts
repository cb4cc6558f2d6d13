// The Rust benchmark of three layouts for a weighted graph.

import { execFileSync } from 'node:child_process'
import { isSelected, tabulate } from '../harness/report.mjs'

export default async function layouts(): Promise<void> {
  if (!isSelected('layouts')) return
  const args = ['bench', '--quiet', '--package', 'short-digraph-core', '--bench', 'layouts']
  const stdout = execFileSync('cargo', args, { stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8' })
  for (const line of stdout.matchAll(/^ +(.+): build (.+), (.+), walk (.+), Dijkstra (.+)$/gm)) {
    const [, Layout, Build, Memory, walk, Dijkstra] = line
    tabulate('layouts', { Layout, Build, Memory, 'Walk in random order': walk, Dijkstra })
  }
}
