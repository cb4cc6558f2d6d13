import { allocate } from '../boundary/native.js'
import { betweennessAsync } from '../centrality/betweenness.js'
import { closenessAsync, harmonicCentralityAsync } from '../centrality/closeness.js'
import { show } from '../errors.js'
import { UsageError, type Command } from './command.js'
import { JSON_FLAG, load, READER_FLAGS, WEIGHTED_FLAG } from './input.js'
import { step } from './progress.js'
import { printByVertex } from './table.js'

const MEASURES = {
  closeness: closenessAsync,
  harmonic: harmonicCentralityAsync,
  betweenness: betweennessAsync,
}
const NAMES = Object.keys(MEASURES) as (keyof typeof MEASURES)[]

/** The indices of the `count` highest values, highest first. Equal ones keep their order. */
function highest(values: Float64Array, count: number): Uint32Array {
  const least = values.toSorted()[Math.max(values.length - count, 0)]
  const indices = allocate(Uint32Array, values.length).map((_, v) => v)
  const candidates = indices.filter((v) => values[v] >= least)
  return candidates.toSorted((u, v) => values[v] - values[u] || u - v).subarray(0, count)
}

export const command: Command = {
  operands: ['FILE', 'MEASURE'],
  flags: {
    top: { value: 'K', help: 'only the K highest, highest first' },
    sample: { value: 'K', help: 'estimate from K vertices at random' },
    seed: { value: 'N', help: 'which sample; the default is 0' },
    ...WEIGHTED_FLAG,
    ...JSON_FLAG,
    ...READER_FLAGS,
  },
  async run(args) {
    const measure = NAMES.find((name) => name === args.operands[1])
    if (!measure) {
      throw new UsageError(
        `MEASURE, which follows FILE, is one of ${NAMES.join(', ')}, not ${show(args.operands[1])}`,
      )
    }
    const top = args.whole('top', 1)
    const options = {
      sample: args.whole('sample', 1),
      seed: args.whole('seed', 0),
      weighted: args.has('weighted'),
    }
    const { graph } = await load(args)
    const { data } = await step(measure, args, (running) =>
      MEASURES[measure](graph, { ...running, ...options }),
    )
    return printByVertex(args, graph, measure, data, top === undefined ? undefined : highest(data, top))
  },
}
