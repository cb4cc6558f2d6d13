#!/usr/bin/env node
// The `short-digraph` command.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { show } from '../errors.js'
import { COMMON_FLAGS, helpOf, parse, UsageError, type Command } from './command.js'
import { columns, complain, print } from './terminal.js'

/** Each command's summary, and its module, which is loaded only when it is wanted. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<{ command: Command }>]> = {
  stats: ['counts, components, diameter, and the distribution of distances', () => import('./stats.js')],
  path: ['a shortest path between two vertices', () => import('./path.js')],
  within: ['the vertices within a distance, nearest first, as CSV', () => import('./within.js')],
  distances: ['the distance of every pair, as CSV', () => import('./distances.js')],
  eccentricity: ['the eccentricity of every vertex, as CSV', () => import('./eccentricity.js')],
  centrality: [
    'closeness, harmonic or betweenness, as MEASURE says, of every vertex, as CSV',
    () => import('./centrality.js'),
  ],
  components: ['the component of every vertex, as CSV', () => import('./components.js')],
  convert: ['save a graph in another format', () => import('./convert.js')],
  worker: ['work on the shards of a BullMQ queue', () => import('./worker.js')],
}

function overview(): string {
  const commands = columns(Object.entries(COMMANDS).map(([name, [summary]]) => [`  ${name}`, summary]))
  const more = "short-digraph COMMAND --help lists a command's options, and --version prints the version."
  return `Usage: short-digraph COMMAND [options] [arguments]\n\nCommands:\n${commands}\n${more}\n`
}

function version(): string {
  const manifest = readFileSync(join(__dirname, '../../../package.json'), 'utf8')
  return `${(JSON.parse(manifest) as { version: string }).version}\n`
}

async function run([name, ...rest]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return print(version())
  if (name === '--help' || name === '-h' || name === 'help') {
    return rest.length > 0 && name === 'help' ? run([rest[0], '--help']) : print(overview())
  }
  if (name === undefined || !Object.hasOwn(COMMANDS, name)) {
    const problem = name === undefined ? 'a command is missing' : `there is no command ${show(name)}`
    throw new UsageError(`${problem}; begin with one of ${Object.keys(COMMANDS).join(', ')}, or --help`)
  }
  const [summary, load] = COMMANDS[name]
  const { command: own } = await load()
  const command = { ...own, flags: { ...own.flags, ...COMMON_FLAGS } }
  const args = parse(name, command, rest)
  if (args.has('help')) return print(helpOf(name, summary, command))
  return args.has('version') ? print(version()) : command.run(args)
}

function fail(error: unknown): void {
  complain(error)
  process.exitCode = error instanceof UsageError ? 2 : 1
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader of a pipe, such as `head`, has all that it wants. Windows can report that as EOF.
  if (error.code !== 'EPIPE' && error.code !== 'EOF') fail(error)
  process.exit()
})
process.stderr.on('error', () => {})

run(process.argv.slice(2)).catch(fail)
