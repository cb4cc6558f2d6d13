// Weights in data that other programs wrote, where they can be text, or missing.

import { asWeight, DECIMAL } from '../boundary/columns.js'

export function isMissing(value: unknown): boolean {
  return value === undefined || value === null || value === ''
}

/** `value` as a weight, if it is a finite number or spells one. */
export function looseWeight(value: unknown): number | undefined {
  return asWeight(typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value)
}

/** The warning that `count` edges weigh 1 for want of a weight, of which `first` is one. */
export function lackOfWeights(first: string, count: number): string {
  return count === 1
    ? `${first} has no weight, though others do, and weighs 1`
    : `${first} and ${count - 1} more have no weight, though others do, and weigh 1`
}
