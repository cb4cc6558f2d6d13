import { shortestPathAsync, type Route } from '../distances/path.js'
import { kShortestPathsAsync } from '../routes/alternatives.js'
import type { Command } from './command.js'
import { JSON_FLAG, load, READER_FLAGS, vertexNamed, WEIGHTED_FLAG } from './input.js'
import { step } from './progress.js'
import { labelText } from './table.js'
import { columns, json, print } from './terminal.js'

function describe(route: Route<unknown> | null, remark: string): string {
  return columns([
    ['distance', route ? `${route.distance}${remark}` : 'Infinity'],
    ['path', route?.path.map(labelText).join(' -> ') ?? 'none'],
  ])
}

export const command: Command = {
  operands: ['FILE', 'FROM', 'TO'],
  flags: {
    avoid: { value: 'VERTEX', help: 'keep off this vertex; may be repeated' },
    k: { value: 'N', help: 'up to N paths, shortest first' },
    ...WEIGHTED_FLAG,
    ...JSON_FLAG,
    ...READER_FLAGS,
  },
  async run(args) {
    const k = args.whole('k', 1)
    const { graph } = await load(args)
    const [from, to] = args.operands.slice(1).map((text) => vertexNamed(graph, text))
    const vertices = args.all('avoid')?.map((text) => vertexNamed(graph, text))
    const options = { weighted: args.has('weighted'), avoid: vertices && { vertices } }
    const remark = graph.weighted && !options.weighted ? ' (in edges; --weighted adds up the weights)' : ''
    if (k === undefined) {
      const route = await step('searching', args, (running) =>
        shortestPathAsync(graph, from, to, { ...running, ...options }),
      )
      return print(
        args.has('json') ? `${json(route ?? { distance: null, path: null })}\n` : describe(route, remark),
      )
    }
    const routes = await step('searching', args, (running) =>
      kShortestPathsAsync(graph, from, to, k, { ...running, ...options }),
    )
    if (routes.length === 0) return print(args.has('json') ? '[]\n' : describe(null, remark))
    // All the paths together may be more than one string can hold.
    for (const [i, route] of routes.entries()) {
      if (args.has('json')) await print(`${i === 0 ? '[' : ','}\n${json(route)}`)
      else await print(i === 0 ? describe(route, remark) : `\n${describe(route, '')}`)
    }
    if (args.has('json')) await print('\n]\n')
  },
}
