// Checks of arguments and options. Numbers are checked here because Node-API would turn -1 into
// 4294967295, 1.5 into 1 and NaN into 0.

import { invalid, show } from '../errors.js'

/** The most vertices, and the most arcs, that a graph can have. */
export const MAX_COUNT = 2 ** 32 - 2

const NO_OPTIONS = Object.freeze({})

/** Refuses what is not an object, and option names that `subject` does not know. */
export function checkOptions<T extends object>(
  subject: string,
  options: T | undefined,
  known: readonly string[],
): T {
  if (options === undefined) return NO_OPTIONS as T
  if (typeof options !== 'object' || options === null || Symbol.iterator in options) {
    throw invalid(`${subject} takes an object of options, not ${show(options)}`)
  }
  for (const name in options) {
    if (known.includes(name)) continue
    const hint = name === 'signal' || name === 'onProgress' ? ' (only the Async functions take it)' : ''
    throw invalid(`${subject} has no option ${show(name)}${hint}; its options are ${known.join(', ')}`)
  }
  return options
}

/** A boolean. Without a `fallback` it is required. */
export function flag(name: string, value: unknown, fallback?: boolean): boolean {
  const given = value === undefined ? fallback : value
  if (typeof given !== 'boolean') throw invalid(`${name} must be true or false, not ${show(value)}`)
  return given
}

/** A whole number from `least` to `most`, or `undefined`. */
export function whole(name: string, value: unknown, least: number, most = MAX_COUNT): number | undefined {
  if (value === undefined) return undefined
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value
  throw invalid(`${name} must be a whole number from ${least} to ${most}, not ${show(value)}`)
}

/** One of `choices`, or `undefined`. */
export function choice<T extends string>(name: string, value: unknown, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined
  throw invalid(`${name} must be one of ${choices.map(show).join(', ')}, not ${show(value)}`)
}

/** A function, or `undefined`. */
export function callback<F extends (...args: never[]) => unknown>(name: string, value?: F): F | undefined {
  if (value === undefined || typeof value === 'function') return value
  throw invalid(`${name} must be a function, not ${show(value)}`)
}

/** Anything iterable but a string, which would be taken apart letter by letter. */
export function iterable<T>(name: string, value: Iterable<T>): Iterable<T> {
  if (typeof value === 'object' && value !== null && Symbol.iterator in value) return value
  throw invalid(`${name} must be an array or another iterable, not ${show(value)}`)
}

/** An object whose properties are its content: no array, `Map` or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value)
}

/** An object of no class but `Object`, from any realm. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null
}
