import { constants } from 'node:os'
import { DROPPABLE, STANDARD_STREAM, WRITE_FORMATS } from '../files/options.js'
import { formatToWrite, writeGraphAsync } from '../files/write.js'
import { prepareAsync } from '../weighted/prepare.js'
import { UsageError, type Command } from './command.js'
import { JSON_FLAG, load, READER_FLAGS } from './input.js'
import { step } from './progress.js'
import { json, print } from './terminal.js'

const STOPS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Runs `write` so that a signal cancels it, which removes its temporary file. A second signal ends the process. */
async function cancellable(write: (signal: AbortSignal) => Promise<void>): Promise<boolean> {
  const controller = new AbortController()
  const release = (): void => STOPS.forEach((name) => process.off(name, stop))
  function stop(name: (typeof STOPS)[number]): void {
    release()
    process.exitCode = 128 + constants.signals[name]
    controller.abort()
  }
  STOPS.forEach((name) => process.on(name, stop))
  try {
    await write(controller.signal)
  } catch (error) {
    if (!controller.signal.aborted) throw error
  } finally {
    release()
  }
  return !controller.signal.aborted
}

export const command: Command = {
  operands: ['FILE', 'OUTPUT'],
  flags: {
    'output-format': { value: 'NAME', help: `${WRITE_FORMATS.join(', ')}; needed if OUTPUT is -` },
    drop: { value: 'LIST', help: `what to leave out, between commas: ${DROPPABLE.join(', ')}` },
    prepare: { help: 'add an index, for fast paths and distances; OUTPUT must be a snapshot' },
    ...JSON_FLAG,
    ...READER_FLAGS,
  },
  async run(args) {
    const [output, asked] = [args.operands[1], args.oneOf('output-format', WRITE_FORMATS)]
    const isPiped = output === '-'
    if (isPiped && !asked) throw new UsageError('standard output needs --output-format')
    if (isPiped && args.has('json'))
      throw new UsageError('standard output holds the graph, so it cannot hold --json too')
    if (isPiped && asked === 'snapshot' && process.stdout.isTTY)
      throw new UsageError('a snapshot is not text; send it to a file or a pipe')
    const format = formatToWrite(output, asked)
    const drop = args
      .all('drop')
      ?.flatMap((list) => list.split(',').map((each) => args.oneOf('drop', DROPPABLE, each)!))
    if (args.has('prepare') && format !== 'snapshot')
      throw new UsageError('only a snapshot holds an index; end the name in .sdg, or leave --prepare out')
    const { graph: read } = await load(args)
    const graph = args.has('prepare')
      ? await step('preparing', args, (running) => prepareAsync(read, running))
      : read
    if (isPiped) {
      return writeGraphAsync(graph, STANDARD_STREAM as never, {
        format,
        drop,
        threads: args.whole('threads', 1),
      })
    }
    const isWritten = await cancellable((signal) =>
      step('writing', args, (running) =>
        writeGraphAsync(graph, output, { ...running, signal, format, drop }),
      ),
    )
    const { order, size, directed, weighted } = graph
    if (isWritten && args.has('json')) await print(`${json({ format, directed, weighted, order, size })}\n`)
  },
}
