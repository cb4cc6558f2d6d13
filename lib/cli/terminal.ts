// Output that is safe to show: no label or file name reaches a terminal as a control sequence.

import { GraphError } from '../errors.js'

/** Control characters, line separators, and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu

/** `text` on one line, with what a terminal would act on written as a JSON escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** `value` as JSON, in which `Infinity` and `NaN` are `null` and a bigint is a string. */
export function json(value: unknown): string {
  return printable(
    JSON.stringify(value ?? null, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part)),
  )
}

/** Writes to standard output, and waits for a slow reader. A failure ends the process. */
export function print(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()))
}

/** Lines of two columns. */
export function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([name]) => name.length))
  return rows.map(([name, value]) => `${name.padEnd(width)}  ${value}\n`).join('')
}

const FLAGS: [RegExp, string][] = [
  [/`directed: false`/g, '--undirected'],
  [/`(directed|header|comments): true`/g, '--$1'],
  [/`(header|comments): false`/g, '--no-$1'],
  [/`columns: \{ weight: null \}`/g, '--no-weight'],
  [/`columns: \{ source: (\d+), target: (\d+) \}`/g, '--source $1 --target $2'],
  [/`columns: \{ source: (\d+), target: (\d+), weight: (\d+) \}`/g, '--source $1 --target $2 --weight $3'],
  [/`columns: \{ weight: (\d+) \}`/g, '--weight $1'],
  [/`numericIds: true`/g, '--numeric-ids'],
  [/`numericIds: false`/g, '--no-numeric-ids'],
  [/`numericIds`/g, '--numeric-ids'],
  [/`connection`/g, '--redis'],
  [/`prefix`/g, '--prefix'],
  [/^snapshotDir/, '--snapshots'],
  [/`columns`/g, '--source, --target and --weight'],
  [/`(format|encoding|decimal): '([\w.,-]+)'`/g, '--$1 $2'],
  [/`(directed|header|comments|delimiter|decimal|labels|index)`/g, '--$1'],
  [/; hasVertex tells which are$/, ''],
  [/; give them when it is built, or add them with `withWeights`$/, '; name their column with --weight'],
  [/; bellmanFord and floydWarshall allow that$/, ''],
]

/** A message of the library, with its options spelled as flags. */
export function inFlags(message: string): string {
  const dropped = message.replace(
    /`drop: \[([\w', ]+)\]`/,
    (_, list: string) => `--drop ${list.replace(/[' ]/g, '')}`,
  )
  return FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), dropped)
}

/** Writes a warning of the library as one line on standard error. */
export function warn(message: string): void {
  process.stderr.write(`short-digraph: warning: ${printable(inFlags(message))}\n`)
}

/** Writes an error as one line on standard error. */
export function complain(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error)
  process.stderr.write(
    `short-digraph: ${printable(error instanceof GraphError ? inFlags(message) : message)}\n`,
  )
}
