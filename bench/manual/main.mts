// `npm run bench:manual` runs every suite, and writes the manual's tables and the README's chart from
// that run. If it is interrupted, the next call goes on with the suites that are left.

import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import type { Results } from '../harness/results.mjs'
import { SUITES } from '../harness/suites.mjs'
import { writeManual } from './pages.mjs'

const MEASURED_CODE = ['Cargo.toml', 'Cargo.lock', 'crates', 'src', 'lib', 'bench/suites', 'bench/peers']

const git = (...args: string[]): string => execFileSync('git', args, { encoding: 'utf8' }).trim()

function fail(message: string): never {
  console.error(message)
  process.exit(1)
}

if (!process.env.GRAPH_DATA) fail('The manual needs the real graphs: set GRAPH_DATA to their folder.')
if (git('status', '--porcelain', '--', ...MEASURED_CODE))
  fail('The manual names the commit that it measures: commit the changes to the code first.')

const commit = git('log', '-1', '--format=%h', '--', ...MEASURED_CODE)
const folder = join('bench', '.peers', `results-${commit}`)
mkdirSync(folder, { recursive: true })

const suites: Record<string, Results> = {}
for (const name of SUITES) {
  const file = join(folder, `${name}.json`)
  // Each has a process of its own, so that none measures the memory that another has left.
  const args = ['--expose-gc', 'bench/dist/main.mjs', name, '--save', file]
  if (!existsSync(file)) spawnSync(process.execPath, args, { stdio: 'inherit' })
  if (!existsSync(file)) fail(`The suite ${name} failed, so the manual is left as it was.`)
  suites[name] = JSON.parse(readFileSync(file, 'utf8')) as Results
}

const flags = readFileSync('/proc/cpuinfo', 'utf8')
const vectors = /\bavx512bw\b/.test(flags) ? ' with AVX-512' : /\bavx2\b/.test(flags) ? ' with AVX2' : ''
const machine = `${cpus().length} cores of ${cpus()[0].model}${vectors}, under Node ${process.versions.node}`
await writeManual(suites, `These figures are from one run of commit \`${commit}\`, on ${machine}.`)
