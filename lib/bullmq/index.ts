// `short-digraph/bullmq`: all-pairs statistics, shared among the workers of a BullMQ queue.

export { distribute, type DistributeOptions, type Statistics } from './distribute.js'
export type { QueueOptions } from './connection.js'
export { startWorker, type ShardWorker, type WorkerOptions } from './worker.js'
