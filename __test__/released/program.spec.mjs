// What was written against the first release, and by it, keeps working.

import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import test from 'ava'
import * as api from 'short-digraph'
import { folderWithPackage, root } from '../support/installed.mjs'

const fixtures = join(root, '__test__/fixtures/released')
const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: root })).stdout

test('every export of the first release is still there', (t) => {
  const names = readFileSync(join(fixtures, 'exports.txt'), 'utf8').trim().split(/\s+/)
  t.deepEqual(
    names.filter((name) => typeof api[name] !== 'function'),
    [],
  )
})

test('a program for the first release compiles and runs, and opens the snapshots that it wrote then', async (t) => {
  const out = folderWithPackage(t)
  const options = '--ignoreConfig --strict --module node16 --target es2022 --types node'.split(' ')
  const sources = ['types.mts', 'program.mts'].map((name) => join(fixtures, name))
  t.is(
    await node(
      'node_modules/typescript/bin/tsc',
      ...options,
      '--rootDir',
      fixtures,
      '--outDir',
      out,
      ...sources,
    ),
    '',
  )
  t.is(await node(join(out, 'program.mjs'), fixtures), 'done\n')
})
