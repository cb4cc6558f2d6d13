// The example service on a prepared road network, on loopback, beside a server that answers a constant.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Graph, prepare, shortestPath, writeGraph } from 'short-digraph'
import { realWeighted } from '../harness/graphs.mjs'
import { count, duration, isSelected, result } from '../harness/report.mjs'

const CONNECTIONS = 16
const [WARM_UP_MS, MEASURED_MS] = [2000, 8000]

/** The same server, but for its answer: `process.argv[1]`. */
const CONSTANT = `require('node:http')
  .createServer((_, response) => response.writeHead(200, { 'content-type': 'application/json' }).end(process.argv[1]))
  .listen(0, '127.0.0.1', function () { console.log('http://127.0.0.1:' + this.address().port) })`

/** Asks again as soon as an answer has ended, until `end`. Node's own client would cost more than the server. */
function keepAsking(
  port: number,
  target: () => string,
  end: number,
  record: (seconds: number) => void,
): Promise<unknown> {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1')
  let [sent, received] = [0, '']
  const ask = (): void => {
    ;[sent, received] = [performance.now(), '']
    if (sent < end) socket.write(`GET ${target()} HTTP/1.1\r\nHost: bench\r\n\r\n`)
    else socket.end()
  }
  socket.on('connect', ask).on('data', (text: string) => {
    received += text
    if (!received.endsWith('\r\n0\r\n\r\n')) return
    if (!received.startsWith('HTTP/1.1 200')) throw new Error(received)
    if (sent > end - MEASURED_MS) record((performance.now() - sent) / 1000)
    ask()
  })
  return once(socket, 'close')
}

async function load(title: string, args: string[], target: () => string): Promise<void> {
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  try {
    const port = Number(new URL(String(await once(server.stdout, 'data'))).port)
    const [times, end] = [[] as number[], performance.now() + WARM_UP_MS + MEASURED_MS]
    await Promise.all(
      Array.from({ length: CONNECTIONS }, () =>
        keepAsking(port, target, end, (seconds) => times.push(seconds)),
      ),
    )
    const p99 = times.toSorted((a, b) => a - b)[Math.floor(0.99 * times.length)]
    result(
      'servers',
      title,
      `${count((1000 * times.length) / MEASURED_MS)} requests per second, p99 ${duration(p99)}`,
    )
  } finally {
    server.kill()
  }
}

export default async function service(): Promise<void> {
  if (!isSelected('service')) return
  const edges = realWeighted('roads/seattle-d.gr.gz')
  if (!edges) return
  const graph = prepare(Graph.fromArrays(edges))
  const folder = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  let turn = 0
  const vertex = (): number => (++turn * 2_654_435_761) % graph.order
  const answers = Array.from({ length: 201 }, () =>
    JSON.stringify(shortestPath(graph, vertex(), vertex(), { weighted: true })),
  )
  const typical = answers.toSorted((a, b) => a.length - b.length)[100]
  console.log(
    `\nservice: random routes on Seattle over ${CONNECTIONS} connections, typically of ${typical.length} bytes`,
  )
  try {
    writeGraph(graph, join(folder, 'roads.sdg'))
    const target = (): string => `/path?from=${vertex()}&to=${vertex()}`
    await load(
      `The example service on Seattle, over ${CONNECTIONS} connections`,
      ['examples/distance-service.mjs', join(folder, 'roads.sdg'), '0'],
      target,
    )
    await load('A server that answers a constant of the same length', ['-e', CONSTANT, typical], target)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
