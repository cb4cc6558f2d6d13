// The route planners that we are compared with. Each builds its hierarchy once per graph, and times all its jobs on it.

import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Edges } from './graphs.mjs'
import { compiled, folderOf, HOME, PEER_SOURCES, succeeds, tool } from './peers.mjs'
import type { Peer, Timing } from './report.mjs'

export type Job = 'prepare' | 'pairs' | 'paths' | 'table' | 'customize'

const CRATE = join(PEER_SOURCES, 'fast-paths')
const MANIFEST = ['--manifest-path', join(CRATE, 'Cargo.toml')]
const ROUTINGKIT_PARTS =
  'contraction_hierarchy customizable_contraction_hierarchy bit_vector bit_select id_mapper graph_util timer vector_io'

function fastPaths(): string | undefined {
  const build = (): boolean =>
    succeeds('cargo', 'build', '-q', '--release', '--target-dir', HOME, ...MANIFEST)
  return tool(
    join(HOME, 'release', 'fast-paths-peer'),
    join(CRATE, 'src', 'main.rs'),
    build,
    'fast_paths needs cargo',
  )
}

function routingKit(): string | undefined {
  const { stdout } = spawnSync('cargo', ['metadata', '--format-version=1', ...MANIFEST], {
    maxBuffer: 2 ** 26,
  })
  const packages: { name: string; manifest_path: string }[] =
    JSON.parse(String(stdout) || '{}').packages ?? []
  const crate = packages.find(({ name }) => name === 'routingkit-cch')
  const root = join(dirname(crate?.manifest_path ?? '.'), 'RoutingKit')
  const sources = ROUTINGKIT_PARTS.split(' ').map((part) => join(root, 'src', `${part}.cpp`))
  return compiled('routingkit', ['-w', '-I', join(root, 'include'), ...sources])
}

/** RoutingKit and fast_paths on `edges`, for the pairs or the table of `sources` and `targets`. */
export function specialists(edges: Edges, sources: number[], targets: number[]): (job: Job) => Peer[] {
  const peer = (name: string, program: () => string | undefined): ((job: Job) => Peer) => {
    let timings: Partial<Record<Job, Timing>> | undefined
    const runAll = (): Partial<Record<Job, Timing>> => {
      const [path, folder] = [program(), folderOf(edges)]
      if (path === undefined) return {}
      writeFileSync(join(folder, 'ends'), Uint32Array.from([...sources, ...targets]))
      const { status, stdout } = spawnSync(path, [folder], { stdio: ['ignore', 'pipe', 'inherit'] })
      if (status !== 0) throw new Error(`a peer failed: ${path}`)
      return JSON.parse(String(stdout))
    }
    return (job) => ({ name, run: async () => (timings ??= runAll())[job] })
  }
  const peers = [peer('RoutingKit', routingKit), peer('fast_paths', fastPaths)]
  return (job) => peers.slice(0, job === 'prepare' || job === 'paths' ? 2 : 1).map((of) => of(job))
}
