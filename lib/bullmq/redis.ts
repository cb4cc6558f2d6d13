// Reaches Redis through BullMQ. Its clients retry for ever, or give up too soon; here every wait has our own end.

import { clearTimeout, setImmediate, setTimeout } from 'node:timers'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ConnectionOptions, RedisOptions } from 'bullmq'
import { whole } from '../boundary/options.js'
import { GraphError } from '../errors.js'
import { addressOf, isClient, namesOf, refuseKeyPrefix, type QueueOptions } from './connection.js'

export const MAX_TIMEOUT = 2 ** 31 - 1
const RETRY_INTERVAL_MS = 100

/** Redis starts a refusal with a code in capitals. Those named here pass with a restart or a failover. */
const LASTING = /^(?!LOADING|BUSY|CLUSTERDOWN|MASTERDOWN|TRYAGAIN)[A-Z]{3,} |^Connection is closed/

/** What we use of a queue or a worker. */
interface Client {
  on(event: 'error', listener: (error: Error) => void): unknown
  waitUntilReady(): Promise<unknown>
}

/** What ends a wait before `redisTimeout` does. */
export interface Patience {
  signal?: AbortSignal
  milliseconds?: number
}

function loadPeer<T>(load: () => T): T {
  try {
    return load()
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause
    const message = 'short-digraph/bullmq needs two more packages; run `npm install bullmq ioredis`'
    throw new GraphError('ERR_IO', message, { cause })
  }
}

export class Redis {
  readonly bullmq: typeof import('bullmq')
  readonly connection: ConnectionOptions
  readonly queue: string
  readonly prefix: string
  private readonly address: string
  private readonly timeout: number
  private closed = false

  constructor(options: QueueOptions) {
    const { connection } = options
    const { queue, prefix } = namesOf(options)
    this.address = addressOf(connection)
    refuseKeyPrefix(connection)
    const given = typeof connection === 'string' ? { url: connection } : connection
    this.connection = isClient(given) ? given : this.untilClosed(given as RedisOptions)
    this.queue = queue
    this.prefix = prefix
    this.timeout = whole('redisTimeout', options.redisTimeout, 1, MAX_TIMEOUT) ?? 10_000
    this.bullmq = loadPeer(() => require('bullmq'))
    if (!isClient(given) && !this.bullmq.RedisConnection.clientFactory) loadPeer(() => require('ioredis'))
  }

  /** A worker that is closed while Redis is away would otherwise go on reconnecting, and hold the process. */
  private untilClosed(options: RedisOptions): RedisOptions {
    const { retryStrategy = (tries) => Math.min(100 * tries, 2000) } = options
    return {
      maxRetriesPerRequest: null,
      ...options,
      retryStrategy: (tries) => (this.closed ? null : retryStrategy?.(tries)),
    }
  }

  /** Lets no connection that drops from now on be made again. */
  stopReconnecting(): void {
    this.closed = true
  }

  /** `cause` as an error that says which Redis it is about. */
  failure(cause: unknown): GraphError {
    if (cause instanceof GraphError) return cause
    // The error for a name with several addresses has a code, and no message.
    const { message, code } = cause as NodeJS.ErrnoException
    const advice = /^(CROSSSLOT|MOVED) /.test(message)
      ? 'it is a node of a Redis Cluster, which takes a Cluster client of ioredis'
      : 'check that it is running, and that `connection` is right'
    // Not kept as the `cause`: a refused login carries its password.
    return new GraphError('ERR_IO', `Redis at ${this.address} failed (${message || code}); ${advice}`)
  }

  /** The outcome of `request`, or `ERR_IO` if it fails, is late or is no longer wanted. */
  async wait<T>(request: Promise<T>, { signal, milliseconds = Infinity }: Patience = {}): Promise<T> {
    const limit = Math.min(this.timeout, milliseconds)
    let giveUp!: (reason: Error) => void
    const givenUp = new Promise<never>((_, reject) => (giveUp = reject))
    const stop = (): void => giveUp(new Error('the call was stopped'))
    // The extra turn reads an answer that came while the event loop was blocked.
    const timer = setTimeout(() => setImmediate(giveUp, new Error(`no answer in ${limit} ms`)), limit)
    signal?.addEventListener('abort', stop)
    if (signal?.aborted) stop()
    try {
      return await Promise.race([request, givenUp])
    } catch (cause) {
      throw this.failure(cause)
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', stop)
    }
  }

  /**
   * Like `wait`, but sends the request again whenever the client drops it, as a caller's own does after 20 attempts
   * to reconnect. It must do no harm to carry it out twice.
   */
  async ask<T>(send: () => Promise<T>, patience?: Patience): Promise<T> {
    let ended = false
    const insist = async (): Promise<T> => {
      try {
        return await send()
      } catch (error) {
        if (ended || LASTING.test((error as Error).message)) throw error
        await sleep(RETRY_INTERVAL_MS)
        if (ended) throw error
        return insist()
      }
    }
    try {
      return await this.wait(insist(), patience)
    } finally {
      ended = true
    }
  }

  /** Waits for `client` to connect, and fails at its first error. It outlasts later ones by reconnecting. */
  async connect(client: Client, patience?: Patience): Promise<void> {
    const ready = new Promise((resolve, reject) => {
      client.on('error', reject)
      client.waitUntilReady().then(resolve, reject)
    })
    await this.wait(ready, patience)
  }
}
