import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { Int32, tableFromArrays, Table, tableToIPC, vectorFromArray } from 'apache-arrow'
import test from 'ava'
import { dijkstra } from 'short-digraph'
import { graphFromArrow } from '../../examples/arrow-columns.mjs'
import { refusal } from '../support/errors.mjs'
import { inChild } from './support.mjs'

function fileOf(t, name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

test('the distance service answers over HTTP', async (t) => {
  const file = fileOf(t, 'graph.txt', '1 2\n2 3\n3 4\n8 9\n')
  const service = spawn(process.execPath, ['examples/distance-service.mjs', file, '0'])
  t.teardown(() => service.kill())
  const origin = String((await once(service.stdout, 'data'))[0]).trim()
  const get = (path) =>
    fetch(origin + path).then(async (response) => [response.status, await response.json()])
  t.deepEqual(await get('/path?from=4&to=2'), [200, { distance: 2, path: [4, 3, 2] }])
  t.deepEqual(await get('/path?from=1&to=9'), [200, { distance: null, path: null }])
  t.deepEqual(await get('/average-distance'), [200, { averageDistance: (1 + 1 + 1 + 2 + 2 + 3 + 1) / 7 }])
  t.is((await get('/path?from=1&to=elsewhere'))[0], 404)
  t.is((await get('/'))[0], 404)
})

test('the distance service drops jobs of hours when their client leaves, and serves others meanwhile', async (t) => {
  const distance = await inChild(
    async ({ graphs, data: example }) => {
      const { once } = require('node:events')
      const server = (await import(example)).createDistanceService(graphs.cycle(3_000_000))
      await once(server.listen(0, '127.0.0.1'), 'listening')
      const origin = `http://127.0.0.1:${server.address().port}`
      // The second and third requests are queued behind the first.
      const leaving = require('node:net').connect(server.address().port, '127.0.0.1')
      leaving.write('GET /average-distance HTTP/1.1\r\nHost: test\r\n\r\n'.repeat(3))
      await once(server, 'request')
      const other = await (await fetch(`${origin}/path?from=0&to=5`)).json()
      leaving.destroy()
      server.close()
      return other.distance
    },
    { data: new URL('../../examples/distance-service.mjs', import.meta.url) },
  )
  t.is(distance, 5)
})

test('Arrow batches become a graph', async (t) => {
  const batch = (from) =>
    tableFromArrays({
      source: BigInt64Array.of(from, from + 1n),
      target: BigInt64Array.of(from + 1n, from + 2n),
      weight: Float32Array.of(0.5, 2),
    })
  for (const format of ['file', 'stream']) {
    const file = fileOf(t, 'edges.arrow', tableToIPC(batch(0n).concat(batch(2n)), format))
    const graph = await graphFromArrow(file, { directed: true })
    t.deepEqual([...dijkstra(graph, 0).distances.data], [0, 0.5, 2.5, 3, 5])
    const { stdout } = await promisify(execFile)(process.execPath, ['examples/arrow-columns.mjs', file])
    t.is(stdout, 'vertices: 5, edges: 4, components: 1\n')
  }
})

test('a null in an Arrow column is refused, not read as 0', async (t) => {
  const [source, target] = [
    [1, null],
    [2, 3],
  ].map((ids) => vectorFromArray(ids, new Int32()))
  const file = fileOf(t, 'edges.arrow', tableToIPC(new Table({ source, target })))
  await t.throwsAsync(
    graphFromArrow(file, { directed: true }),
    refusal('ERR_INVALID_ARGUMENT', /sources\[1\] is null/),
  )
})
