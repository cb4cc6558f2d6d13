import { inspect } from 'node:util'

/** What a {@link GraphError} is about. */
export type GraphErrorCode =
  | 'ERR_INVALID_ARGUMENT'
  | 'ERR_UNKNOWN_VERTEX'
  | 'ERR_UNSUPPORTED_GRAPH'
  | 'ERR_NOT_CONNECTED'
  | 'ERR_NEGATIVE_WEIGHT'
  | 'ERR_NEGATIVE_CYCLE'
  | 'ERR_TOO_LARGE'
  | 'ERR_NO_CONVERGENCE'
  | 'ERR_PARSE'
  | 'ERR_IO'
  | 'ERR_DISPOSED'
  | 'ERR_INTERNAL'

/** Every failure of this package. Branch on `code`; the message is for people, and may change. */
export class GraphError extends Error {
  /** What the failure is about. */
  readonly code: GraphErrorCode
  /** With `ERR_PARSE`: the line at fault, counted from 1, where there is one. */
  declare readonly line?: number
  /** With `ERR_NO_CONVERGENCE`: the best enclosure that was reached. */
  declare readonly interval?: { lower: number; upper: number }
  /** With `ERR_NEGATIVE_CYCLE`: the labels of the cycle, each once, in the order of its arcs. */
  declare readonly cycle?: unknown[]

  constructor(
    code: GraphErrorCode,
    message: string,
    details: {
      line?: number
      interval?: { lower: number; upper: number }
      cycle?: unknown[]
      cause?: unknown
    } = {},
  ) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined)
    this.code = code
    if (details.line !== undefined) this.line = details.line
    if (details.interval !== undefined) this.interval = details.interval
    if (details.cycle !== undefined) this.cycle = details.cycle
  }

  static {
    this.prototype.name = 'GraphError'
  }
}

const BRIEFLY = { depth: 1, breakLength: Infinity, maxArrayLength: 6, maxStringLength: 80 }

/** A value as it appears in a message: on one line, cut short, with control characters escaped. */
export function show(value: unknown): string {
  let text: string
  try {
    text = inspect(value, BRIEFLY)
  } catch {
    // A value that cannot print itself, such as a proxy of a graph, must not hide the error about it.
    text = inspect(value, { ...BRIEFLY, customInspect: false })
  }
  return text.length > 200 ? `${text.slice(0, 200)}…` : text
}

export function invalid(message: string): GraphError {
  return new GraphError('ERR_INVALID_ARGUMENT', message)
}
