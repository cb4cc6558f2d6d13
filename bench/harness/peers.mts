// Installs the peers on first use, and runs them in processes of their own.
//
// A peer reads a graph from a folder, builds its own form of it, and prints `ready`. It then times
// the job, printing one line of JSON after the first run and one with the best of all runs.

import { spawn, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import type { Edges } from './graphs.mjs'
import { time } from './measure.mjs'
import type { Answer, Peer, Timing } from './report.mjs'

export const PEER_SOURCES = fileURLToPath(new URL('../../peers/', import.meta.url))
export const HOME = fileURLToPath(new URL('../../.peers/', import.meta.url))

/** A folder for a run's files, which is removed when it ends. */
export const SCRATCH = join(HOME, `run-${process.pid}`)
mkdirSync(SCRATCH, { recursive: true })
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }))

export function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status === 0
}

const tools = new Map<string, string | undefined>()

/** `product`, made by `make` if it is older than `source`; `undefined`, with `advice` printed, if that fails. */
export function tool(
  product: string,
  source: string,
  make: () => boolean,
  advice: string,
): string | undefined {
  if (!tools.has(product)) {
    const isReady = (existsSync(product) && statSync(product).mtimeMs >= statSync(source).mtimeMs) || make()
    if (!isReady) console.log(`  Some peers are left out: ${advice}.`)
    tools.set(product, isReady ? product : undefined)
  }
  return tools.get(product)
}

/** The interpreter of a virtual environment that holds the Python peers. */
export function pythonWithPeers(): string | undefined {
  const [venv, requirements] = [join(HOME, 'venv'), join(PEER_SOURCES, 'requirements.txt')]
  const [interpreter, stamp] = [join(venv, 'bin', 'python'), join(venv, 'installed')]
  const install = (): boolean => {
    const done =
      (existsSync(interpreter) || succeeds('python3', '-m', 'venv', venv)) &&
      succeeds(interpreter, '-m', 'pip', 'install', '-q', '-r', requirements)
    if (done) writeFileSync(stamp, '')
    return done
  }
  return tool(stamp, requirements, install, 'they need python3 with venv and pip') && interpreter
}

/** Installs a Debian package, where we may. */
function installs(name: string): boolean {
  const install = ['install', '-y', '-qq', '--no-install-recommends', name]
  return process.getuid?.() === 0 && succeeds('apt-get', 'update', '-qq') && succeeds('apt-get', ...install)
}

function pythonWithSage(): string | undefined {
  const interpreter = '/usr/bin/python3'
  const hasSage = (): boolean => spawnSync(interpreter, ['-c', 'import sage.all']).status === 0
  const found = tool(
    join(HOME, 'sage'),
    PEER_SOURCES,
    () => hasSage() || installs('python3-sage'),
    'SageMath needs python3-sage',
  )
  return found && interpreter
}

/** The program of `peers/<name>.cpp`, with `more` arguments for the compiler. */
export function compiled(name: string, more: string[] = []): string | undefined {
  const [program, source] = [join(HOME, name), join(PEER_SOURCES, `${name}.cpp`)]
  const compile = (): boolean =>
    succeeds(
      'g++',
      '-std=c++17',
      '-O3',
      '-march=native',
      '-fopenmp',
      '-DNDEBUG',
      '-Wfatal-errors',
      source,
      ...more,
      '-o',
      program,
    )
  return tool(
    program,
    source,
    () => compile() || (installs('libboost-graph-dev') && compile()),
    'they need g++ and libboost-graph-dev',
  )
}

const folders = new WeakMap<Edges, string>()
let folderCount = 0

export function folderOf(edges: Edges): string {
  if (!folders.has(edges)) {
    const folder = join(SCRATCH, String(folderCount++))
    mkdirSync(folder)
    writeFileSync(join(folder, 'shape'), `${edges.order} ${Number(edges.directed)}`)
    for (const name of ['sources', 'targets', 'weights'] as const)
      writeFileSync(join(folder, name), edges[name] ?? '')
    folders.set(edges, folder)
  }
  return folders.get(edges)!
}

/** Runs a program that speaks the protocol above, and stops it if its first run passes `limit` seconds. */
export async function runPeer(command: string, args: string[], limit: number): Promise<Timing | undefined> {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  const closed = new Promise((resolve) => child.on('close', resolve))
  let timing: Timing | undefined
  let timer: NodeJS.Timeout | undefined
  for await (const line of createInterface(child.stdout)) {
    clearTimeout(timer)
    if (line === 'ready')
      timer = setTimeout(() => child.kill('SIGKILL') && (timing = { seconds: limit }), 1000 * limit)
    else if (line.startsWith('{')) timing = JSON.parse(line) as Timing
  }
  clearTimeout(timer)
  await closed
  if (timing && (child.killed || timing.answer !== undefined)) return timing
  throw new Error(`a peer failed: ${command} ${args.join(' ')}`)
}

/** The function `job` of `peers/<library>_jobs.py`. A `variant` is passed to it, and added to the name. */
export function python(
  library: 'SageMath' | 'igraph' | 'NetworKit' | 'rustworkx' | 'SciPy',
  job: string,
  edges: Edges,
  variant?: string,
): Peer {
  return {
    name: variant ? `${library} ${variant}` : library,
    async run(limit) {
      const interpreter = library === 'SageMath' ? pythonWithSage() : pythonWithPeers()
      const args = [
        join(PEER_SOURCES, 'run.py'),
        library.toLowerCase(),
        job,
        folderOf(edges),
        ...(variant ? [variant] : []),
      ]
      return interpreter === undefined ? undefined : runPeer(interpreter, args, limit)
    },
  }
}

/** A job of `peers/<program>.cpp`. */
export function cpp(name: string, program: 'boost' | 'limits', job: string, edges: Edges): Peer {
  return {
    name,
    async run(limit) {
      const path = compiled(program)
      return path === undefined ? undefined : runPeer(path, [job, folderOf(edges)], limit)
    },
  }
}

export const boost = (job: string, edges: Edges): Peer => cpp('Boost', 'boost', job, edges)

/** A job of a program in `peers/crates`, which is compiled for this processor. */
export function rust(
  name: string,
  binary: 'webgraph' | 'graph',
  job: string,
  edges: Edges,
  ...more: string[]
): Peer {
  const [crate, program] = [join(PEER_SOURCES, 'crates'), join(HOME, 'release', binary)]
  const cargo = [
    'cargo',
    'build',
    '-q',
    '--release',
    '--target-dir',
    HOME,
    '--manifest-path',
    join(crate, 'Cargo.toml'),
  ]
  const build = (): boolean => succeeds('env', 'RUSTFLAGS=-C target-cpu=native', ...cargo)
  return {
    name,
    async run(limit) {
      const path = tool(program, join(crate, 'src', 'bin', `${binary}.rs`), build, 'the crates need cargo')
      return path === undefined ? undefined : runPeer(path, [job, folderOf(edges), ...more], limit)
    },
  }
}

class OutOfTime extends Error {}

/** A peer in this process. `prepare` is outside the clock; the job that it returns should call `check` now and then. */
export function javascript(name: string, prepare: () => (check: () => void) => Answer): Peer {
  return {
    name,
    async run(limit) {
      const job = prepare()
      const once = (): Answer => {
        const deadline = performance.now() + 1000 * limit
        return job(() => {
          if (performance.now() > deadline) throw new OutOfTime()
        })
      }
      try {
        return await time(once, (answer) => answer)
      } catch (error) {
        if (error instanceof OutOfTime) return { seconds: limit }
        throw error
      }
    },
  }
}
