// Globals that a browser replaces, pipes that stay idle, and threads that have nothing to do.

import { execFileSync } from 'node:child_process'
import { createWriteStream, readdirSync, readlinkSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import { readGraph, readGraphAsync, writeGraphAsync } from 'short-digraph'
import { saved, scratch } from '../files/support.mjs'
import { badArgument } from '../support/errors.mjs'
import { cycle, range } from '../support/graphs.mjs'
import { inChild } from './support.mjs'

const onLinux = process.platform === 'linux' ? test : test.skip

function fifo(t) {
  const path = join(scratch(t), 'pipe.txt')
  execFileSync('mkfifo', [path])
  return path
}

test("a browser's timers and URL do no harm, and nor does the lack of Node's globals", async (t) => {
  const found = await inChild(
    async ({ library, support, data: path }) => {
      const { href, protocol } = require('node:url').pathToFileURL(path)
      for (const name of ['setInterval', 'setTimeout', 'clearInterval', 'clearTimeout'])
        globalThis[name] = () => 1
      globalThis.URL = class {
        href = href
        protocol = protocol
      }
      for (const name of ['Buffer', 'setImmediate', 'SharedArrayBuffer']) delete globalThis[name]
      const graph = await library.readGraphAsync(new URL(), { onProgress() {} })
      await library.writeGraphAsync(graph, `${path}.sdg`)
      const controller = new AbortController()
      const { result } = await support.underWay(support.endless, { signal: controller.signal })
      controller.abort('enough')
      return [
        library.Graph.fromShared(library.readGraph(`${path}.sdg`).share()).vertices(),
        await result.catch(String),
      ]
    },
    { data: saved(t, 'graph.txt', '1 5\n5 9\n') },
  )
  t.deepEqual(found, [[1, 5, 9], 'enough'])
})

test('detached bytes are refused, and empty ones are an empty graph', (t) => {
  const bytes = new TextEncoder().encode('1 2\n')
  structuredClone(bytes, { transfer: [bytes.buffer] })
  for (const source of [bytes, bytes.buffer]) t.throws(() => readGraph(source), badArgument(/detached/))
  t.is(readGraph(new ArrayBuffer(0)).order, 0)
})

onLinux('reads of idle pipes hold up no other read, and go on when their writers come', async (t) => {
  const pipes = range(8).map(() => fifo(t))
  const waiting = pipes.map((pipe) => readGraphAsync(pipe))
  t.is((await readGraphAsync(saved(t, 'graph.txt', '1 2\n'))).size, 1)
  for (const pipe of pipes) createWriteStream(pipe).end('1 2\n'.repeat(100_000))
  t.deepEqual(
    (await Promise.all(waiting)).map(({ size }) => size),
    Array(8).fill(100_000),
  )
})

onLinux('an aborted read or write has closed its file when it rejects', async (t) => {
  const target = (descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`)
    } catch {
      return 'closed meanwhile'
    }
  }
  const isOpen = (path) => readdirSync('/proc/self/fd').some((descriptor) => target(descriptor) === path)
  const [pipe, controller] = [fifo(t), new AbortController()]
  const reading = readGraphAsync(pipe, { signal: controller.signal })
  while (!isOpen(pipe)) await sleep(1)
  controller.abort(new Error('enough'))
  await t.throwsAsync(reading, { message: 'enough' })
  t.false(isOpen(pipe))

  await t.throwsAsync(writeGraphAsync(cycle(3), pipe, { signal: AbortSignal.timeout(50) }), {
    name: 'TimeoutError',
    any: true,
  })
  const [, text] = await Promise.all([writeGraphAsync(cycle(50_000), pipe), readFile(pipe, 'utf8')])
  t.is(text.trimEnd().split('\n').length, 50_000)
})

onLinux('a worker that reads an idle pipe can be terminated', async (t) => {
  const status = await inChild(
    async ({ support, data: pipe }) => {
      const read = ({ library, support: own, data }) =>
        own.underWay((options) => library.readGraphAsync(data, options)).then(() => 0)
      return (await support.inWorker(read, pipe)).worker.terminate()
    },
    { data: fifo(t) },
  )
  t.is(status, 1)
})

onLinux('the threads of a burst end once they are idle, and the next call gets a new one', async (t) => {
  const [during, after] = await inChild(async ({ library, graphs }) => {
    const fs = require('node:fs')
    const nameOf = (id) => fs.promises.readFile(`/proc/self/task/${id}/comm`, 'utf8').catch(String)
    const count = async () =>
      (await Promise.all(fs.readdirSync('/proc/self/task').map(nameOf))).filter(
        (name) => name === 'digraph-call\n',
      ).length
    const graph = graphs.cycle(2000)
    await Promise.all(
      ['closeness', 'diameter', 'radius', 'wienerIndex'].flatMap((name) =>
        [0, 1].map(() => library[`${name}Async`](graph)),
      ),
    )
    const threads = await count()
    while ((await count()) > 0) await require('node:timers/promises').setTimeout(50)
    return [threads, await library.diameterAsync(graph)]
  })
  t.true(during > 0)
  t.is(after, 1000)
})
