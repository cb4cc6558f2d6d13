import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import test from 'ava'
import { folderWithPackage, root } from './support/installed.mjs'
import { anchorsOf, examplesOf, linksOf, withAssertions } from './support/markdown.mjs'

const read = (name) => readFileSync(join(root, name), 'utf8').replaceAll('\r\n', '\n')
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md') && existsSync(join(root, name)),
)

/** Runs an example in an empty folder, above which this package is installed. */
async function run(t, code) {
  const home = folderWithPackage(t)
  mkdirSync(join(home, 'empty'))
  writeFileSync(join(home, 'example.mjs'), await withAssertions(code))
  const options = { cwd: join(home, 'empty'), encoding: 'utf8', timeout: 120_000 }
  return spawnSync(process.execPath, [join(home, 'example.mjs')], options)
}

for (const page of pages) {
  for (const { code, line } of examplesOf(read(page))) {
    test.serial(`the example at ${page}:${line} runs, and gives the values that it states`, async (t) => {
      const { status, stderr } = await run(t, code)
      t.is(status, 0, stderr)
    })
  }
}

test('a stated value that is wrong, or that is never checked, fails an example', async (t) => {
  t.is((await run(t, 'const a = 1\nArray.of(\n  a,\n) // => [1]')).status, 0)
  t.regex((await run(t, 'Array.of(1) // => [2]')).stderr, /deep-equal/)
  t.regex((await run(t, 'if (false) 1 // => 1')).stderr, /never reached/)
  await t.throwsAsync(run(t, 'const a = 1 // => 1'), { message: /follows no expression statement/ })
})

test('every relative link leads to a file, and to a heading if it names one', (t) => {
  const isBroken = (page, link) => {
    const [path, anchor] = link.split('#')
    const target = path ? join(dirname(page), path) : page
    if (!existsSync(join(root, target))) return true
    return anchor !== undefined && target.endsWith('.md') && !anchorsOf(read(target)).includes(anchor)
  }
  const links = pages.flatMap((page) => linksOf(read(page)).map((link) => [page, link]))
  t.not(links.length, 0)
  t.deepEqual(
    links.filter(([page, link]) => isBroken(page, link)),
    [],
  )
})

test('every export is mentioned in the docs, but for Async forms, which one rule covers', (t) => {
  const code = pages.flatMap((page) => read(page).match(/```[^]*?```|`[^`]+`/g) ?? [])
  const words = new Set(code.join(' ').match(/\w+/g))
  const names = Object.keys(createRequire(import.meta.url)('short-digraph'))
  const isAsyncForm = (name) => name.endsWith('Async') && names.includes(name.slice(0, -'Async'.length))
  t.deepEqual(
    names.filter((name) => !words.has(name) && !isAsyncForm(name)),
    [],
  )
})
