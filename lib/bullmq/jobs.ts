// Runs the shards of one call as BullMQ jobs.
//
// A job's id follows from its data, and BullMQ ignores a job whose id it has. So a call adds only what is
// missing, which is all that a restart needs, and calls with the same question share their jobs.
//
// The jobs have no parent. BullMQ adds and removes the children of a flow in one command, during which Redis
// serves no one else; here each command is about one job.

import { setTimeout as sleep } from 'node:timers/promises'
import type { Job, Queue } from 'bullmq'
import { GraphError, type GraphErrorCode } from '../errors.js'
import type { Patience, Redis } from './redis.js'
import { idOf, JOB_NAME, type Shard } from './shard.js'

const POLL_INTERVAL_MS = 100
/** The most unfinished shards that a call has in Redis. It bounds the work of an abort. */
const WINDOW = 2048
/** The most jobs in one round trip, and the most sources whose results one may bring. */
const [PAGE, PAGE_SOURCES] = [256, 2 ** 19]
/** How long a call that is ending waits for each answer. */
const PARTING: Patience = { milliseconds: 1000 }

const SHARD_OPTIONS = { attempts: 3, backoff: { type: 'fixed', delay: 500 } }

type Take = (shard: Shard, result: string) => void

/** A worker's failure, from the text that BullMQ keeps of it. */
function failureOf(reason: string): GraphError {
  const [, code, message] = /^(ERR_[A-Z_]+): (.*)$/s.exec(reason) ?? []
  return new GraphError((code as GraphErrorCode) ?? 'ERR_IO', message ?? `a shard failed: ${reason}`)
}

const hasResult = (job: Job | undefined): job is Job<Shard, string> => typeof job?.returnvalue === 'string'

export class Jobs {
  private readonly queue: Queue<Shard, string>
  private readonly page: number
  /** The shards before this one have been looked for in Redis. */
  private next = 0
  /** Those of them whose results have not been handed over, oldest first. */
  private readonly pending = new Set<Shard>()
  /** Those whose jobs were made after this call began. The failure of any other may have been put right since. */
  private readonly fresh = new Set<Shard>()

  /** `shards` are not empty, and none is larger than the first. */
  constructor(
    private readonly redis: Redis,
    private readonly shards: Shard[],
    private readonly signal: AbortSignal,
  ) {
    const { connection, prefix, bullmq } = redis
    this.page = Math.min(PAGE, Math.ceil(PAGE_SOURCES / (shards[0].end - shards[0].start)))
    // Each event of a finished shard holds a copy of its result.
    this.queue = new bullmq.Queue(redis.queue, { connection, prefix, streams: { events: { maxLen: 100 } } })
  }

  /**
   * Hands each shard's result to `take`, exactly once, and then removes the jobs from Redis. If it is
   * stopped or a shard fails, it withdraws the shards that wait, and leaves the finished ones.
   */
  async run(take: Take): Promise<void> {
    try {
      await this.redis.connect(this.queue, { signal: this.signal })
      await this.submit(take)
      while (this.pending.size > 0) {
        await sleep(POLL_INTERVAL_MS, undefined, { signal: this.signal })
        await this.collect(take)
        await this.submit(take)
      }
      await this.clear().catch(() => {})
    } catch (error) {
      await this.withdraw().catch(() => {})
      throw error
    } finally {
      // Forced, since a polite close waits for Redis.
      await Promise.allSettled([this.queue.getBackend().close(true)])
    }
  }

  private async ask<T>(send: () => Promise<T>): Promise<T> {
    if (this.signal.aborted) throw this.signal.reason
    return this.redis.ask(send, { signal: this.signal })
  }

  private read(shards: Shard[]): Promise<(Job | undefined)[]> {
    return Promise.all(shards.map((shard) => this.queue.getJob(idOf(shard))))
  }

  /** BullMQ leaves a job that a worker holds. */
  private remove(shards: Shard[]): Promise<unknown> {
    return Promise.all(shards.map((shard) => this.queue.remove(idOf(shard))))
  }

  /** Fills the window. */
  private async submit(take: Take): Promise<void> {
    while (this.next < this.shards.length && this.pending.size < WINDOW) {
      const page = this.shards.slice(this.next, this.next + Math.min(this.page, WINDOW - this.pending.size))
      this.next += page.length
      page.forEach((shard) => this.pending.add(shard))
      await this.settle(page, take)
    }
  }

  /** Workers take the oldest job first, so there is little to find behind one that none has begun. */
  private async collect(take: Take): Promise<void> {
    const shards = [...this.pending]
    for (let at = 0, size = 1; at < shards.length; at += size, size = Math.min(2 * size, this.page)) {
      const jobs = await this.settle(shards.slice(at, at + size), take)
      if (jobs.some((job) => job && !job.processedOn)) return
    }
  }

  /** Hands over the results of `shards`, and adds the jobs that are missing. Returns the jobs as it found them. */
  private async settle(shards: Shard[], take: Take): Promise<(Job | undefined)[]> {
    const jobs = await this.ask(() => this.read(shards))
    const [missing, stale]: Shard[][] = [[], []]
    for (const [i, shard] of shards.entries()) {
      const job = jobs[i]
      // It is new, or Redis has lost it, or another call has removed it.
      if (!job) missing.push(shard)
      else if (hasResult(job)) await this.handOver(shard, job.returnvalue, take)
      else if (job.finishedOn && this.fresh.has(shard)) throw failureOf(job.failedReason)
      else if (job.finishedOn) stale.push(shard)
    }
    if (stale.length > 0) await this.ask(() => this.remove(stale))
    await this.add([...stale, ...missing])
    return jobs
  }

  private async add(shards: Shard[]): Promise<void> {
    if (shards.length === 0) return
    const jobs = shards.map((data) => ({
      name: JOB_NAME,
      data,
      opts: { ...SHARD_OPTIONS, jobId: idOf(data) },
    }))
    await this.ask(() => this.queue.addBulk(jobs))
    shards.forEach((shard) => this.fresh.add(shard))
  }

  private async handOver(shard: Shard, result: string, take: Take): Promise<void> {
    try {
      take(shard, result)
    } catch (error) {
      // A damaged result would fail every later call too.
      await this.ask(() => this.remove([shard]))
      throw error
    }
    this.pending.delete(shard)
  }

  /** Removes all the jobs, and the copies of their results among the queue's events. */
  private async clear(): Promise<void> {
    for (let at = 0; at < this.shards.length; at += PAGE) {
      await this.ask(() => this.remove(this.shards.slice(at, at + PAGE)))
    }
    await this.ask(() => this.queue.trimEvents(0))
  }

  /** Removes the jobs that have no result, unless Redis is away. */
  private async withdraw(): Promise<void> {
    const { redis, queue } = this
    if (this.pending.size === 0) return
    const { status } = await queue.getBackend().client
    if (status !== 'ready' && status !== 'connect') return
    // Redis looks for a waiting job from the newest on.
    const shards = [...this.pending].toReversed()
    for (let at = 0; at < shards.length; at += PAGE) {
      const page = shards.slice(at, at + PAGE)
      const jobs = await redis.wait(this.read(page), PARTING)
      await redis.wait(this.remove(page.filter((_, i) => jobs[i] && !hasResult(jobs[i]))), PARTING)
    }
    await redis.wait(queue.trimEvents(0), PARTING)
  }
}
