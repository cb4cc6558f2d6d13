// The package in each of Electron's processes, and the example app; from a folder, and from an ASAR archive.

import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { createPackageWithOptions } from '@electron/asar'
import test from 'ava'
import { writeGraph } from 'short-digraph'
import { cycle, hypercube } from '../support/graphs.mjs'

const electron = process.env.ELECTRON_BINARY ?? createRequire(import.meta.url)('electron')
const scratch = mkdtempSync(join(tmpdir(), 'short-digraph-'))
const APPS = { 'a folder': join(scratch, 'app'), 'an archive': join(scratch, 'app.asar') }
const DIMENSION = 12

test.before(async () => {
  const app = APPS['a folder']
  const put = (from, to = '') =>
    cpSync(from, join(app, to), { recursive: true, filter: (path) => !path.endsWith('node_modules') })
  put('examples/electron')
  put('__test__/electron/app')
  put('__test__/integration/consumer/job.cjs', 'job.cjs')
  for (const part of ['package.json', 'dist', 'native']) put(part, join('node_modules/short-digraph', part))
  writeFileSync(
    join(app, 'package.json'),
    '{ "name": "under-test", "version": "1.0.0", "main": "drive.cjs" }',
  )
  writeFileSync(join(app, 'triangle.graph'), '3 3\n2 3\n1 3\n1 2\n')
  for (const name of ['cube.txt', 'cube.sdg']) writeGraph(hypercube(DIMENSION), join(app, name))
  writeGraph(cycle(2_000_000), join(scratch, 'long.txt'))
  await createPackageWithOptions(app, APPS['an archive'], { unpack: '*.node' })
})
test.after.always(() => rmSync(scratch, { recursive: true }))

async function run(app, scenario) {
  const seen = join(scratch, 'seen.json')
  rmSync(seen, { force: true })
  // Chromium's sandbox does not start for root, nor where user namespaces are restricted, as on CI runners.
  const flags = ['--no-sandbox', `--user-data-dir=${join(scratch, 'profile')}`]
  const env = { ...process.env, SCENARIO: scenario, FOLDER: scratch }
  await promisify(execFile)(electron, [app, ...flags], { env, timeout: 90_000, killSignal: 'SIGKILL' })
  return JSON.parse(readFileSync(seen, 'utf8'))
}

const binomial = (n, k) => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k)

for (const [form, app] of Object.entries(APPS)) {
  for (const [scenario, type] of Object.entries({
    main: 'browser',
    utility: 'utility',
    renderer: 'renderer',
  })) {
    test.serial(`the package works in the ${scenario} process, from ${form}`, async (t) => {
      t.deepEqual(await run(app, scenario), {
        type,
        sizes: Array.from({ length: 3 }, () => [3, 3]),
        missing: ['ERR_IO', 'ERR_IO'],
        mapped: form === 'a folder' ? 'read' : 'ERR_INVALID_ARGUMENT',
      })
    })
  }

  test.serial(`the example shows progress, cancels, reports an error and draws, from ${form}`, async (t) => {
    const { error, working, cancelled, failed, done } = await run(app, 'example')
    t.is(error, undefined)
    t.true(working.share < 1)
    t.deepEqual(cancelled, { status: 'Cancelled.', share: 0, bars: [] })
    t.regex(failed.status, /missing <b>\.txt/)
    t.regex(done.status, /^cube\.txt: 4096 vertices and 24576 edges/)
    const pairsAt = (_, at) => `${2 ** DIMENSION * binomial(DIMENSION, at + 1)} pairs`
    t.deepEqual(done.bars, Array.from({ length: DIMENSION }, pairsAt))
  })
}
