import { show } from '../errors.js'
import { verticesWithinAsync } from '../routes/within.js'
import { UsageError, type Command } from './command.js'
import { JSON_FLAG, load, READER_FLAGS, vertexNamed, WEIGHTED_FLAG } from './input.js'
import { step } from './progress.js'
import { Table } from './table.js'

function limitOf(text: string): number {
  if (/^((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|Infinity)$/.test(text)) return Number(text)
  throw new UsageError(`LIMIT must be a number from 0 up, not ${show(text)}`)
}

export const command: Command = {
  operands: ['FILE', 'FROM', 'LIMIT'],
  flags: {
    from: { value: 'VERTEX', help: 'one more source; may be repeated' },
    reverse: { help: 'measure from each vertex to the source' },
    ...WEIGHTED_FLAG,
    ...JSON_FLAG,
    ...READER_FLAGS,
  },
  async run(args) {
    const limit = limitOf(args.operands[2])
    const { graph } = await load(args)
    const sources = [args.operands[1], ...(args.all('from') ?? [])].map((text) => vertexNamed(graph, text))
    const options = { weighted: args.has('weighted'), reverse: args.has('reverse') }
    const near = await step('searching', args, (running) =>
      verticesWithinAsync(graph, sources, limit, { ...running, ...options }),
    )
    const table = new Table(args, ['vertex', 'distance'])
    for (const [vertex, distance] of near) {
      if (table.add(table.cell(0, vertex), distance)) await table.flush()
    }
    return table.end()
  },
}
