// The options that turn a result into an estimate.

import { whole } from '../boundary/options.js'

/** Asks for an estimate from some vertices at random, which takes about their share of the time. */
export interface SampleOptions {
  /** How many vertices to search from. With the graph's order or more, the result is exact. */
  sample?: number
  /** A whole number that chooses the sample; 0 by default. */
  seed?: number
}

export const SAMPLE_OPTIONS = ['sample', 'seed']

/** The sample to draw, or `undefined` if the result is to be exact. */
export function sampleOf(options: SampleOptions, order: number): { count: number; seed: number } | undefined {
  const most = Number.MAX_SAFE_INTEGER
  const count = options.sample === Infinity ? undefined : whole('sample', options.sample, 1, most)
  const seed = whole('seed', options.seed, -most, most) ?? 0
  return count !== undefined && count < order ? { count, seed } : undefined
}
