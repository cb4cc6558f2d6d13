import { startWorker } from '../bullmq/index.js'
import { UsageError, type Command } from './command.js'
import { complain } from './terminal.js'

const STOPS = ['SIGINT', 'SIGTERM'] as const

/** Settles at the first signal to stop. A second one ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      STOPS.forEach((name) => process.off(name, stop))
      resolve()
    }
    STOPS.forEach((name) => process.on(name, stop))
  })
}

export const command: Command = {
  operands: [],
  flags: {
    redis: { value: 'URL', help: 'the Redis server, as redis://host:port; required' },
    snapshots: { value: 'DIR', help: 'the folder that holds the snapshots; required' },
    queue: { value: 'NAME', help: 'the queue; the default is short-digraph' },
    prefix: { value: 'TEXT', help: "what the queue's keys start with; the default is bull" },
  },
  async run(args) {
    const [connection, snapshotDir] = [args.text('redis'), args.text('snapshots')]
    if (!connection || !snapshotDir) throw new UsageError('worker needs --redis URL and --snapshots DIR')
    if (!/^rediss?:\/\/./.test(connection))
      throw new UsageError('--redis takes a URL such as redis://host:6379')
    const options = {
      queue: args.text('queue'),
      prefix: args.text('prefix'),
      threads: args.whole('threads', 1),
      onError: complain,
    }
    const worker = await startWorker({ connection, snapshotDir, ...options })
    const stopped = stopSignal()
    process.stderr.write('short-digraph: the worker is ready\n')
    await stopped
    return worker.close()
  },
}
