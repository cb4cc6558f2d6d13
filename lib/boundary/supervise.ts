// Watches over a background call: reports its progress, and cancels it on an abort.

import { clearInterval, clearTimeout, setInterval, setTimeout } from 'node:timers'
import { types } from 'node:util'
import { invalid, show } from '../errors.js'
import { callback } from './options.js'

/** How far a call has come, in steps of its own choosing. Neither number ever falls. */
export interface Progress {
  done: number
  /** Grows in a call that learns of more work as it goes. */
  total: number
}

/** The ways to follow and to stop work in the background. */
export interface Supervision {
  /** Aborting it stops the work, and rejects with `signal.reason`. */
  signal?: AbortSignal
  /** Called about 20 times a second, and last with `done === total`. If it throws, the call stops with that error. */
  onProgress?: (progress: Progress) => void
}

/** Work that can be asked for its progress, and stopped. */
export interface Watched {
  cancel(): void
  progress(): [done: number, total: number]
}

const PROGRESS_INTERVAL_MS = 50

const watchers = new WeakMap<AbortSignal, Set<() => void>>()

function tellWatchers(this: AbortSignal): void {
  watchers.get(this)?.forEach((watcher) => watcher())
}

/**
 * Calls share one listener per signal, since Node warns of a leak at the eleventh. The last call
 * removes it, since Node never collects a signal of `AbortSignal.any` that has one.
 */
function onAbort(signal: AbortSignal, watcher: () => void): () => void {
  const shared = watchers.get(signal) ?? new Set()
  if (shared.size === 0) signal.addEventListener('abort', tellWatchers)
  watchers.set(signal, shared.add(watcher))
  return () => {
    if (shared.delete(watcher) && shared.size === 0) signal.removeEventListener('abort', tellWatchers)
  }
}

/** The ends of the calls that were stopped, and whose threads still hold their memory. */
const stopping = new Set<Promise<void>>()

/** Waits for `event`, which never rejects, or for `limitMs` if that is sooner. */
function atMost(limitMs: number, event: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const limit = setTimeout(resolve, limitMs)
    void event.then(() => resolve(clearTimeout(limit)))
  })
}

/** Waits until the calls that were stopped have let go of their memory, which takes milliseconds as a rule. */
export function stoppedCallsEnd(): Promise<void> {
  return atMost(1000, Promise.all(stopping))
}

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === 'function') return signal
  throw invalid(`signal must be an AbortSignal, not ${show(signal)}`)
}

/**
 * Calls `start` at once, and settles as it does, or when it is stopped. It then waits up to `lingerMs` for the work
 * to end: not for ever, since nothing interrupts a read from a disk that does not answer.
 */
export function supervise<R>(
  work: Watched,
  options: Supervision,
  start: () => R | Promise<R>,
  lingerMs = 0,
): Promise<R> {
  const signal = checkSignal(options.signal)
  const onProgress = callback('onProgress', options.onProgress)
  if (signal?.aborted) return Promise.reject(signal.reason)
  const outcome = Promise.resolve(start())
  if (!signal && !onProgress) return outcome

  return new Promise((resolve, reject) => {
    let ended = false
    const unlisten = signal && onAbort(signal, () => stop(signal.reason))
    const timer = onProgress && setInterval(report, PROGRESS_INTERVAL_MS, false).unref()

    function end(): void {
      ended = true
      unlisten?.()
      clearInterval(timer)
    }
    function stop(reason: unknown): void {
      if (ended) return
      end()
      work.cancel()
      const forget = (): void => void stopping.delete(over)
      const over: Promise<void> = outcome.then(forget, forget)
      stopping.add(over)
      if (lingerMs === 0) reject(reason)
      else void atMost(lingerMs, over).then(() => reject(reason))
    }
    function report(finished: boolean): void {
      if (ended || !onProgress) return
      const [done, known] = work.progress()
      const total = Math.max(known, 1)
      try {
        const returned: unknown = onProgress({ done: finished ? total : done, total })
        // An async callback's rejection would otherwise go unhandled, which ends the process.
        if (types.isPromise(returned)) returned.catch(stop)
      } catch (error) {
        stop(error)
      }
    }

    if (signal?.aborted) stop(signal.reason)
    outcome.then((result) => {
      report(true)
      if (ended) return
      end()
      resolve(result)
    }, stop)
  })
}
