import { stat } from 'node:fs/promises'
import { hostname } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Job } from 'bullmq'
import { callback, checkOptions, whole } from '../boundary/options.js'
import { threadsOf, type AsyncOptions, type ThreadOptions } from '../boundary/task.js'
import { GraphError, invalid, show } from '../errors.js'
import { pathOf } from '../files/options.js'
import { snapshotChecksum } from '../files/snapshot.js'
import { QUEUE_OPTIONS, refuseRetryLimit, type QueueOptions } from './connection.js'
import { MAX_TIMEOUT, Redis } from './redis.js'
import { encode, JOB_NAME, loadSnapshot, MEASURES, measureShard, type Shard, type Snapshot } from './shard.js'

/** The options of {@link startWorker}. */
export interface WorkerOptions extends QueueOptions, ThreadOptions {
  /** The folder that holds the snapshots. The worker reads nothing outside it. */
  snapshotDir: string | URL
  /** The milliseconds of silence after which a worker counts as dead, and loses its shard. The default is 30,000. */
  stallTimeout?: number
  /** Told of what the worker outlasts: a shard that it failed or refused, or a lost connection. If it throws or rejects, that is ignored. */
  onError?: (error: GraphError) => void
}

/** A running worker. It keeps the process alive until it is closed. */
export interface ShardWorker {
  /** Stops the shard in hand, gives it back to the queue, and disconnects. */
  close(): Promise<void>
}

const OPTIONS = [...QUEUE_OPTIONS, 'snapshotDir', 'threads', 'stallTimeout', 'onError']

/** A shard that has outlived this many workers is probably what kills them. */
const MOST_STALLS = 10

function shardOf(job: Job<Shard>): Shard {
  const { file, measure, start, end } = job.data ?? {}
  const isName = typeof file === 'string' && file === basename(file) && !/^\.{0,2}$|\0/.test(file)
  const isRange = Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start < end
  if (job.name === JOB_NAME && isName && isRange && MEASURES.includes(measure)) return job.data
  throw invalid(`the job ${show(job.id)} is not a shard that this release of short-digraph knows`)
}

/** The snapshots of a folder. The one last used stays in memory. */
class Folder {
  private loaded: Snapshot | undefined

  constructor(private readonly path: string) {}

  async snapshotFor(shard: Shard, options: AsyncOptions): Promise<Snapshot> {
    if (!this.loaded || this.loaded.checksum !== shard.checksum) {
      const path = join(this.path, shard.file)
      const found = await snapshotChecksum(path)
      if (found !== shard.checksum) {
        throw invalid(
          `${show(path)} has the checksum ${found}, and the job is for ${shard.checksum}; give every worker the submitter's snapshot`,
        )
      }
      this.unload()
      this.loaded = await loadSnapshot(path, found, options)
    }
    if (this.loaded.ordering === shard.ordering && shard.end <= this.loaded.sources.length) return this.loaded
    throw invalid('the job orders its sources in another way; run one release of short-digraph everywhere')
  }

  unload(): void {
    this.loaded?.graph.dispose()
    this.loaded = undefined
  }
}

/**
 * Starts to work on the shards that {@link distribute} submits, one at a time on all its `threads`.
 * It resolves once it is connected, and rejects with `ERR_IO` if Redis cannot be reached.
 *
 * @example
 * const worker = await startWorker({ connection: process.env.REDIS_URL, snapshotDir: '/mnt/graphs' })
 * process.once('SIGTERM', () => worker.close())
 */
export async function startWorker(options: WorkerOptions): Promise<ShardWorker> {
  const given = checkOptions('startWorker', options, OPTIONS)
  const directory = resolve(pathOf(given.snapshotDir, 'the path of a folder as snapshotDir')!)
  const threads = threadsOf(given) || undefined
  const stallTimeout = whole('stallTimeout', given.stallTimeout, 100, MAX_TIMEOUT) ?? 30_000
  const onError = callback('onError', given.onError)
  const redis = new Redis(given)
  refuseRetryLimit(given.connection)
  if (!(await stat(directory).catch(() => undefined))?.isDirectory()) {
    throw new GraphError('ERR_IO', `snapshotDir must be a folder, and ${show(directory)} is not one`)
  }

  const { Worker, UnrecoverableError, WaitingError } = redis.bullmq
  const folder = new Folder(directory)
  let closing: Promise<void> | undefined
  let inHand: Promise<string> | undefined

  async function tell(error: GraphError): Promise<void> {
    try {
      await onError?.(error)
    } catch {
      // A logger is apt to be down when Redis is, and there is nobody else to tell.
    }
  }

  async function work(job: Job<Shard>, token?: string, signal?: AbortSignal): Promise<string> {
    try {
      if (closing) worker.cancelJob(job.id!)
      const [shard, running] = [shardOf(job), { threads, signal }]
      return encode(await measureShard(await folder.snapshotFor(shard, running), shard, running))
    } catch (cause) {
      if (signal?.aborted) {
        if (closing) await job.moveToWait(token)
        throw new WaitingError()
      }
      const error = cause instanceof GraphError ? cause : new GraphError('ERR_INTERNAL', String(cause))
      void tell(error)
      // Only the message reaches the submitter.
      const message = `${error.code}: the worker on ${hostname()} failed: ${error.message}`
      throw error.code === 'ERR_INVALID_ARGUMENT' ? new UnrecoverableError(message) : new Error(message)
    }
  }

  const take: typeof work = (job, token, signal) => (inHand = work(job, token, signal))
  const worker = new Worker<Shard, string>(redis.queue, take, {
    connection: redis.connection,
    prefix: redis.prefix,
    autorun: false,
    lockDuration: stallTimeout,
    stalledInterval: Math.ceil(stallTimeout / 2),
    maxStalledCount: MOST_STALLS,
  })
  try {
    await redis.connect(worker)
  } catch (error) {
    redis.stopReconnecting()
    await worker.close(true)
    throw error
  }
  const report = (error: unknown): unknown => closing ?? tell(redis.failure(error))
  worker.on('error', report)
  // The shard is now another worker's, so its result would be thrown away.
  worker.on('lockRenewalFailed', (ids) => ids.forEach((id) => worker.cancelJob(id)))
  worker.run().catch(report)

  async function giveBack(): Promise<void> {
    await worker.pause(true)
    worker.cancelAllJobs()
    // Redis answers in order, so a shard that was on its way is in hand after this.
    await worker.getBackend().getQueueMetaField('version')
    await nextTurn()
    await inHand
  }

  // BullMQ's own graceful close never ends while Redis is away.
  async function close(): Promise<void> {
    // Without Redis the shard cannot be given back; it stalls, and another worker takes it.
    await redis.wait(giveBack()).catch(() => {})
    redis.stopReconnecting()
    await worker.close(true)
    folder.unload()
  }
  return { close: () => (closing ??= close()) }
}
