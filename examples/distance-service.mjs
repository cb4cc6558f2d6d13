// An HTTP service that answers questions about one graph, and stops working for a client that leaves.
//
//   node examples/distance-service.mjs FILE [PORT]
//   curl 'http://127.0.0.1:8080/path?from=1&to=2'
//   curl 'http://127.0.0.1:8080/average-distance'

import { createServer } from 'node:http'
import { pathToFileURL } from 'node:url'
import { averageDistanceAsync, GraphError, readGraphAsync, shortestPathAsync } from 'short-digraph'

/** @type {Partial<Record<import('short-digraph').GraphErrorCode, number>>} */
const STATUSES = { ERR_UNKNOWN_VERTEX: 404, ERR_TOO_LARGE: 503 }

/** @param {import('short-digraph').Graph<string | number>} graph */
export function createDistanceService(graph) {
  /**
   * A query holds only text, and a graph's labels may be numbers.
   * @param {string | null} text
   */
  const vertex = (text) => (text && graph.hasVertex(Number(text)) ? Number(text) : (text ?? ''))

  /**
   * @param {string} target
   * @param {AbortSignal} signal
   * @returns {Promise<[status: number, body: object]>}
   */
  async function answer(target, signal) {
    const { pathname, searchParams } = new URL(target, 'http://127.0.0.1')
    if (pathname === '/average-distance') {
      return [200, { averageDistance: await averageDistanceAsync(graph, { signal }) }]
    }
    if (pathname !== '/path') return [404, { error: 'ask for /path?from=U&to=V or /average-distance' }]
    const [from, to] = [vertex(searchParams.get('from')), vertex(searchParams.get('to'))]
    const found = await shortestPathAsync(graph, from, to, { signal, weighted: graph.weighted })
    return [200, found ?? { distance: null, path: null }]
  }

  /**
   * One signal for all requests of a connection. A response that is queued behind another gets no 'close'.
   * @type {WeakMap<object, AbortSignal>}
   */
  const signals = new WeakMap()

  const server = createServer(async (request, response) => {
    const signal = /** @type {AbortSignal} */ (signals.get(request.socket))
    const [status, body] = await answer(request.url ?? '/', signal).catch((error) => {
      const status = (error instanceof GraphError && STATUSES[error.code]) || 500
      return /** @type {const} */ ([status, { error: error.message }])
    })
    if (signal.aborted) return
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
  })
  return server.on('connection', (socket) => {
    const client = new AbortController()
    signals.set(socket, client.signal)
    socket.once('close', () => client.abort())
  })
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  const [file, port = 8080] = process.argv.slice(2)
  const server = createDistanceService(await readGraphAsync(file))
  server.listen(Number(port), '127.0.0.1', () => {
    const address = /** @type {import('node:net').AddressInfo} */ (server.address())
    console.log(`http://127.0.0.1:${address.port}`)
  })
}
