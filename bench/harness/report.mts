// Runs one job on us and on the peers, and prints how they compare.

import { time } from './measure.mjs'
import { fastest, results, type Cells, type Race } from './results.mjs'

export type Answer = number | number[]

export interface Timing {
  seconds: number
  /** Absent if the peer was stopped, in which case `seconds` is a lower bound. */
  answer?: Answer
  /** Threads, conversions inside the time, and the like. */
  note?: string
}

export interface Peer {
  name: string
  /** Gives up after `limit` seconds. `undefined` means that the peer is not installed. */
  run(limit: number): Promise<Timing | undefined>
}

export interface Comparison<T, P> {
  /** The job, a comma, and the graph. */
  title: string
  ours(options: { threads?: number }, prepared: P): T | Promise<T>
  /** Runs before each of our runs, outside the clock. */
  prepare?(): P
  /** The figure that all must agree on. It is worked out outside the clock. */
  answer(result: T): Answer
  /** The likely fastest first, since the rest are stopped once they cannot beat it. */
  peers: Peer[]
  /** The ratio to reach against `fastest`, or against peers whose names start with a key. Those run to their end. */
  targets?: Record<string, number>
  /** How many times as fast all cores must be as one. */
  fromThreads?: number
  /** The ratio to reach against the fastest peer on one thread. */
  aloneTarget?: number
  /** False if our job has no use for a second thread. */
  threaded?: boolean
}

const LEAST_LIMIT_SECONDS = 2
const LONGEST_SECONDS = 600

let filter = ''
const misses: string[] = []

/** Leaves out the rows whose titles lack `text`. */
export function select(text = ''): void {
  filter = text
}

export function isSelected(title: string): boolean {
  return title.includes(filter)
}

function digits(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 })
}

export function duration(seconds: number): string {
  if (seconds >= 1) return `${digits(seconds)} s`
  return seconds >= 1e-3 ? `${digits(seconds * 1e3)} ms` : `${digits(seconds * 1e6)} µs`
}

export const count = (value: number): string => Math.round(value).toLocaleString('en-US')
/** A rise that is too small to show can measure below 0. */
export const megabytes = (bytes: number): string => `${digits(Math.max(0, bytes) / 1e6)} MB`
export const times = (ratio: number): string => `${digits(ratio)}×`

/** Prints a figure. With `met`, it is a target, and a miss is listed at the end. */
export function figure(title: string, text: string, met?: boolean): void {
  console.log(`  ${title}: ${text}${met === undefined ? '' : met ? ' (met)' : ' (MISSED)'}`)
  if (met === false) misses.push(`${title}: ${text}`)
}

/** What a figure should reach, in words, and whether it does. */
export type Target = [text: string, met: boolean]

/** Prints a row, and keeps it for the manual's `table`, which shows no target. */
export function tabulate(table: string, cells: Cells, target?: Target): void {
  ;(results.tables[table] ??= []).push(cells)
  const [[, title], ...rest] = Object.entries(cells)
  const parts = rest.map(([heading, cell]) => (rest.length > 1 ? `${heading}: ${cell}` : cell))
  figure(title, [...parts, ...(target ? [`target ${target[0]}`] : [])].join('; '), target?.[1])
}

/** As `tabulate`, for a table of unlike figures. */
export function result(table: string, title: string, text: string, target?: Target): void {
  tabulate(table, { Measure: title, Result: text }, target)
}

function agree(a: Answer, b: Answer): boolean {
  const [ours, theirs] = [[a].flat(), [b].flat()]
  // Whole numbers must be equal; sums of weights may round differently.
  const same = (x: number, y: number): boolean =>
    x === y || (!(Number.isInteger(x) && Number.isInteger(y)) && Math.abs(x - y) <= 1e-9 * Math.abs(x))
  return ours.length === theirs.length && ours.every((x, i) => same(x, theirs[i]))
}

function checkAnswer(title: string, name: string, ours: Answer, theirs: Answer | undefined): void {
  if (theirs === undefined || agree(ours, theirs)) return
  console.log(`  WRONG: ${name} answers ${theirs} where we answer ${ours}`)
  misses.push(`${title}: the answer differs from that of ${name}`)
  process.exitCode = 1
}

/** Returns our time on all cores; `undefined` if the row was left out. */
export async function compare<T, P = undefined>(job: Comparison<T, P>): Promise<number | undefined> {
  const { title, targets = {} } = job
  if (!isSelected(title)) return undefined
  const measure = (options: { threads?: number }) =>
    time((prepared: P) => job.ours(options, prepared), job.answer, job.prepare)
  const ours = await measure({})
  const alone = job.threaded === false ? undefined : await measure({ threads: 1 })
  console.log(
    `\n${title} (answer ${[ours.answer].flat().slice(0, 3).join(', ')}${[ours.answer].flat().length > 3 ? ', …' : ''})`,
  )
  figure('short-digraph', duration(ours.seconds) + (alone ? `; one thread ${duration(alone.seconds)}` : ''))
  checkAnswer(title, 'one thread', ours.answer, alone?.answer)
  if (alone && job.fromThreads) {
    const gain = alone.seconds / ours.seconds
    figure(
      `=> ${title}, all cores`,
      `${times(gain)} one, target ${times(job.fromThreads)}`,
      gain >= job.fromThreads,
    )
  }

  const race: Race = { title, seconds: ours.seconds, alone: alone?.seconds, peers: [] }
  results.races.push(race)
  for (const peer of job.peers) {
    const rival = fastest(
      race,
      Object.keys(targets).find((key) => peer.name.startsWith(key)),
    )
    const timing = await peer.run(
      rival ? Math.max(1.05 * rival.seconds, LEAST_LIMIT_SECONDS) : LONGEST_SECONDS,
    )
    if (!timing) continue
    const bound = timing.answer === undefined ? 'over ' : ''
    figure(
      peer.name,
      `${bound}${duration(timing.seconds)}, ${bound}${times(timing.seconds / ours.seconds)}${timing.note ? ` (${timing.note})` : ''}`,
    )
    checkAnswer(title, peer.name, ours.answer, timing.answer)
    race.peers.push({ name: peer.name, seconds: timing.seconds, stopped: timing.answer === undefined })
  }
  for (const [key, target] of Object.entries(targets)) {
    const rival = fastest(race, key === 'fastest' ? '' : key)
    const ratio = rival ? rival.seconds / ours.seconds : NaN
    const text = rival ? `${times(ratio)} ${rival.name}, target ${times(target)}` : `${key} gave no time`
    figure(`=> ${title}`, text, ratio >= target)
  }
  const best = fastest(race)
  if (alone && job.aloneTarget && best) {
    const ratio = best.seconds / alone.seconds
    figure(
      `=> ${title}, one thread`,
      `${times(ratio)}, target ${times(job.aloneTarget)}`,
      ratio >= job.aloneTarget,
    )
  }
  return ours.seconds
}

export function summarise(): void {
  console.log(
    misses.length > 0
      ? `\nMissed:\n${misses.map((miss) => `  ${miss}`).join('\n')}`
      : '\nNo target was missed.',
  )
}
