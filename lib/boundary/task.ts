// The one mechanism behind every algorithm `f` and its `fAsync`.
//
// An algorithm is a task: a function of a `Call`, its options and its arguments, which hands the
// `Call` to the native side and shapes the outcome with `then`. `blocking` and `background` each
// make a public function of it.

import { setTimeout as sleep } from 'node:timers/promises'
import { types } from 'node:util'
import { labelsOf } from '../structure/state.js'
import { native, relabel, type Call, type Outcome } from './native.js'
import { checkOptions, whole } from './options.js'
import { stoppedCallsEnd, supervise, type Supervision } from './supervise.js'

/** The options of every algorithm. */
export interface ThreadOptions {
  /** The most threads to use. The default, and the limit, is one per core. */
  threads?: number
}

/** The options of every `Async` function. */
export interface AsyncOptions extends ThreadOptions, Supervision {}

type Task<O, A extends unknown[], R> = (call: Call, options: O, ...args: A) => Outcome<R>

const declarations = new WeakMap<object, { name: string; options: readonly string[] }>()

/** Gives a task its public name and its option names. Its arguments may have no defaults: they are counted. */
export function task<F extends (...args: never[]) => unknown>(
  name: string,
  options: readonly string[],
  body: F,
): F {
  declarations.set(body, { name, options: [...options, 'threads'] })
  return body
}

/** Whether an outcome is still to come. In a sandbox such as Jest's, the addon's promises are no `instanceof Promise`. */
export function isPending<T>(outcome: Outcome<T>): outcome is Promise<T> {
  return typeof outcome === 'object' && types.isPromise(outcome)
}

/** Applies `finish` to an outcome: now for a blocking call, later for a background one. */
// oxlint-disable-next-line unicorn/no-thenable -- this module is never imported dynamically
export function then<T, R>(outcome: Outcome<T>, finish: (value: T) => Outcome<R>): Outcome<R> {
  return isPending(outcome) ? outcome.then(finish) : finish(outcome)
}

/**
 * What `allocate` makes. If it is refused, a background call tries again once the collector is ready for it:
 * the result of the last `await` cannot be collected in this turn, even if the caller has dropped it,
 * and a call that was just aborted still holds its own.
 */
export function withSecondTry<T>(call: Call, allocate: () => T): Outcome<T> {
  try {
    return allocate()
  } catch (error) {
    if (typeof call === 'number') throw error
    // A timer can fire up to a millisecond early.
    const rest = (): Promise<void> => sleep(Math.ceil(native.collectorRestMs()) + 1)
    return stoppedCallsEnd().then(rest).then(allocate)
  }
}

export function threadsOf(options: ThreadOptions): number {
  return whole('threads', options.threads, 1) ?? 0
}

/** Errors that speak of vertices speak of those of the first argument. */
function inLabels(error: unknown, graph: unknown): unknown {
  const labels = labelsOf(graph)
  return relabel(error, (index) => (labels ? labels.at(index) : index))
}

function named<F>(name: string, fn: F): F {
  return Object.defineProperty(fn, 'name', { value: name })
}

/** The function that runs `body` and returns its result. */
export function blocking<O, A extends unknown[], R>(
  body: Task<O, A, R>,
): (...args: [...args: A, options?: O & ThreadOptions]) => R {
  const { name, options: known } = declarations.get(body)!
  const [run, arity] = [body as unknown as Task<unknown, unknown[], R>, body.length - 2]
  return named(name, (...args) => {
    const options = checkOptions(name, args[arity] as ThreadOptions | undefined, known)
    try {
      return run(threadsOf(options), options, ...args) as R
    } catch (error) {
      throw inLabels(error, args[0])
    }
  })
}

/** For a task whose caller may delete its file as soon as it rejects. After an abort, that waits for the file to be closed. */
export const HOLDS_A_FILE = { lingerMs: 2000 }

/** The function that runs `body` off the event loop. Its arguments are read before it returns. */
export function background<O, A extends unknown[], R>(
  body: Task<O, A, R>,
  { lingerMs } = { lingerMs: 0 },
): (...args: [...args: A, options?: O & AsyncOptions]) => Promise<R> {
  const declared = declarations.get(body)!
  const [name, known] = [`${declared.name}Async`, [...declared.options, 'signal', 'onProgress']]
  const [run, arity] = [body as unknown as Task<unknown, unknown[], R>, body.length - 2]
  return named(name, async (...args) => {
    const options = checkOptions(name, args[arity] as AsyncOptions | undefined, known)
    const ticket = new native.Ticket(threadsOf(options))
    try {
      return await supervise(ticket, options, () => run(ticket, options, ...args), lingerMs)
    } catch (error) {
      throw inLabels(error, args[0])
    }
  })
}
