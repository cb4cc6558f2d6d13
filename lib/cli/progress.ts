// A progress bar on standard error, if that is a terminal.

import type { Progress } from '../boundary/supervise.js'
import type { AsyncOptions } from '../boundary/task.js'
import type { Arguments } from './command.js'

const QUIET_MS = 300
const REDRAW_MS = 50
const BAR_WIDTH = 24

class Bar {
  private due = performance.now() + QUIET_MS
  private isShown = false

  constructor(private readonly title: string) {}

  draw({ done, total }: Progress): void {
    if (performance.now() < this.due) return
    this.due = performance.now() + REDRAW_MS
    if (!this.isShown) process.once('SIGINT', this.interrupt)
    this.isShown = true
    // Where the total only keeps up with what is done, as on a pipe, there is no share to show.
    const filled = Math.floor((BAR_WIDTH * done) / total)
    const bar =
      done < total ? `[${'#'.repeat(filled).padEnd(BAR_WIDTH)}] ${Math.floor((100 * done) / total)}%` : '...'
    process.stderr.write(`\r${`${this.title} ${bar}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K')
    process.off('SIGINT', this.interrupt)
    this.isShown = false
  }

  /** Ctrl-C ends the process at once by default. This only wipes the bar first. */
  private readonly interrupt = (): void => {
    this.clear()
    if (process.listenerCount('SIGINT') === 0) process.kill(process.pid, 'SIGINT')
  }
}

/** Runs one step of a command, with the options that give it its threads and its bar. */
export async function step<T>(
  title: string,
  args: Arguments,
  work: (options: AsyncOptions) => Promise<T>,
): Promise<T> {
  const bar = process.stderr.isTTY && process.env.TERM !== 'dumb' ? new Bar(title) : undefined
  try {
    return await work({
      threads: args.whole('threads', 1),
      onProgress: bar && ((progress) => bar.draw(progress)),
    })
  } finally {
    bar?.clear()
  }
}
