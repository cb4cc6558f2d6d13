/** Reports a doubt about some input. Node prints it, and passes it to the listeners of `process.on('warning')`. */
export function emitWarning(message: string): void {
  process.emitWarning(message, { type: 'GraphWarning', code: 'SHORT_DIGRAPH_INPUT' })
}
