// Checks where the shards queue, before anything connects.

import { URL } from 'node:url'
import type { ConnectionOptions } from 'bullmq'
import { isRecord } from '../boundary/options.js'
import { invalid, show } from '../errors.js'

/** Where the shards queue. A submitter and its workers must agree on `connection`, `queue` and `prefix`. */
export interface QueueOptions {
  /** A `redis://` or `rediss://` URL, BullMQ's connection options, or a client. There is no default. */
  connection: string | ConnectionOptions
  /** The name of the queue. The default is `'short-digraph'`. */
  queue?: string
  /** What the queue's keys start with. The default is `'bull'`. On a Redis Cluster it becomes a hash tag. */
  prefix?: string
  /** The milliseconds that Redis may take to answer, before `ERR_IO`. The default is 10,000. */
  redisTimeout?: number
}

export const QUEUE_OPTIONS = ['connection', 'queue', 'prefix', 'redisTimeout']

/** Matches a key that Redis Cluster places by the text in its first braces. */
const HASH_TAG = /^[^{]*\{[^}]+\}/

const fieldsOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {})

export function isClient(connection: unknown): boolean {
  return typeof fieldsOf(connection).duplicate === 'function'
}

/** Where `connection` leads, without its password. Left to itself, BullMQ would fall back on localhost. */
export function addressOf(connection: unknown): string {
  if (isClient(connection)) return "the client's address"
  const { url, host, port = 6379, path, sentinels } = isRecord(connection) ? connection : { url: connection }
  if (typeof url === 'string' && URL.canParse(url)) {
    const parsed = new URL(url)
    if (/^rediss?:$/.test(parsed.protocol) && parsed.host) return parsed.host
  } else if (url === undefined) {
    if (path && typeof path === 'string') return path
    if (Array.isArray(sentinels)) return 'its sentinels'
    if (host && typeof host === 'string') return `${host}:${String(port)}`
  }
  throw invalid(
    "connection must be a URL such as 'redis://host:6379', options with a `host`, or a Redis client",
  )
}

/** ioredis adds it to the keys that a script is given, and not to those that the script makes. */
export function refuseKeyPrefix(connection: unknown): void {
  const options = fieldsOf(isClient(connection) ? fieldsOf(connection).options : connection)
  const url = typeof connection === 'string' ? connection : options.url
  const inUrl =
    typeof url === 'string' && URL.canParse(url) ? new URL(url).searchParams.getAll('keyPrefix') : []
  if ([options.keyPrefix, fieldsOf(options.redisOptions).keyPrefix, ...inUrl].some(Boolean)) {
    throw invalid('BullMQ cannot work with a keyPrefix; take it out of `connection`, and pass `prefix`')
  }
}

/** BullMQ refuses such a client too, but only after it has opened a copy that nobody can close. */
export function refuseRetryLimit(connection: unknown): void {
  if (!isClient(connection)) return
  const { options, isCluster } = fieldsOf(connection)
  if (fieldsOf(isCluster ? fieldsOf(options).redisOptions : options).maxRetriesPerRequest) {
    throw invalid("a worker's client must wait for Redis; make it with `maxRetriesPerRequest: null`")
  }
}

export function namesOf(options: QueueOptions): { queue: string; prefix: string } {
  const { connection, queue = 'short-digraph', prefix = 'bull' } = options
  if (typeof queue !== 'string' || !/^[^:]+$/.test(queue)) {
    throw invalid(`queue must be a name without a colon, not ${show(queue)}`)
  }
  if (typeof prefix !== 'string' || prefix === '') {
    throw invalid(`prefix must be a string that is not empty, not ${show(prefix)}`)
  }
  // A script's keys must all lie in one slot of a cluster.
  const needsTag = fieldsOf(connection).isCluster === true && !HASH_TAG.test(`${prefix}:${queue}`)
  return { queue, prefix: needsTag ? `{${prefix}}` : prefix }
}
