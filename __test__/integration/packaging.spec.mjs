// Installs the package in each of its forms, outside the checkout, and uses it there.

import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import ava from 'ava'

const test = ava.serial
const checkout = resolve('.')
const scratch = mkdtempSync(join(tmpdir(), 'short-digraph-'))
ava.after.always(() => rmSync(scratch, { recursive: true }))

const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
const binary = readdirSync('native').find((name) => name.endsWith('.node'))
const platform = binary.split('.')[1]
const tool = (name) => join(checkout, 'node_modules/.bin', name)

const isRust = (folder) => ['cargo', 'rustc'].some((name) => existsSync(join(folder, name)))
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
)
const withRust = { ...Object.fromEntries(inherited), NO_COLOR: '1' }
const withoutRust = {
  ...withRust,
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !isRust(folder))
    .join(delimiter),
}

async function run(cwd, [command, ...args], env = withoutRust) {
  // Only npm may have Rust to compile.
  const timeout = command === 'npm' ? 540_000 : 60_000
  return (await promisify(execFile)(command, args, { cwd, env, timeout, killSignal: 'SIGKILL' })).stdout
}

/** A new project that has installed `specs`. */
async function project(specs, env) {
  const folder = mkdtempSync(join(scratch, 'project-'))
  cpSync('__test__/integration/consumer', folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  await run(folder, ['npm', 'install', '--no-audit', ...specs], env)
  return folder
}

async function checkUse(t, folder) {
  for (const file of ['import.mjs', 'require.cjs']) t.is(await run(folder, ['node', file]), 'done\n', file)

  writeFileSync(join(folder, 'path.txt'), '0 1\n1 2\n2 3\n')
  t.like(JSON.parse(await run(folder, ['node_modules/.bin/short-digraph', 'stats', 'path.txt', '--json'])), {
    diameter: 3,
  })

  cpSync(join(folder, 'typed.mts'), join(folder, 'typed.cts'))
  const types = ['--typeRoots', join(checkout, 'node_modules/@types'), '--types', 'node']
  const strict = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', ...types]
  t.is(await run(folder, [tool('tsc'), ...strict, 'typed.mts', 'typed.cts']), '')
}

const release = join(scratch, 'release')
const tarballs = {
  local: join(scratch, `short-digraph-${version}.tgz`),
  main: join(release, `short-digraph-${version}.tgz`),
  platform: join(release, 'platforms', `short-digraph-core-${platform}-${version}.tgz`),
}

// The platform packages may not be published yet, and their names are not to be looked up.
const OFFLINE = '--offline'

test.before(async () => {
  await run(checkout, ['npm', 'pack', '--pack-destination', scratch], withRust)
  await run(checkout, ['node', 'scripts/release.mjs', '--only', platform, '--out', release])
})

test('the tarball of npm pack works without Rust', async (t) => {
  await t.throwsAsync(run(scratch, ['cargo', '--version']), { code: 'ENOENT' })
  await checkUse(t, await project([OFFLINE, tarballs.local]))
})

test('the release form works without Rust, and takes its binary from the platform package', async (t) => {
  const folder = await project([OFFLINE, tarballs.main, tarballs.platform])
  const installed = readdirSync(join(folder, 'node_modules'), { recursive: true })
  t.deepEqual(
    installed.filter((path) => path.endsWith('.node')),
    [join(`@short-digraph/core-${platform}`, binary)],
  )
  const manifest = JSON.parse(readFileSync(join(folder, 'node_modules/short-digraph/package.json'), 'utf8'))
  t.is(Object.values(manifest.optionalDependencies).filter((wanted) => wanted === version).length, 8)
  t.is(manifest.dependencies ?? manifest.scripts, undefined)
  await checkUse(t, folder)
})

test('an install from git builds the binary', async (t) => {
  // Optimizing would take most of this suite's time, and shows nothing about the install.
  const unoptimized = { CARGO_PROFILE_RELEASE_OPT_LEVEL: '0', CARGO_TARGET_DIR: join(scratch, 'target') }
  const env = { ...withRust, ...unoptimized }
  const commit = (await run(checkout, ['git', 'rev-parse', 'HEAD'])).trim()
  await checkUse(t, await project([`git+${pathToFileURL(checkout)}#${commit}`], env))
})

test('the release fails if a binary is missing, and packs nothing', async (t) => {
  const out = join(scratch, 'incomplete')
  const { stderr } = await t.throwsAsync(run(checkout, ['node', 'scripts/release.mjs', '--out', out]), {
    code: 1,
  })
  t.is(stderr.match(/\.node is missing/g).length, 7)
  t.false(existsSync(out))
})

test('without a binary that loads, the message says what to do', async (t) => {
  const folder = await project([OFFLINE, tarballs.main])
  const message = (prelude = '') =>
    run(folder, [
      'node',
      '-p',
      `${prelude}; try { require('short-digraph') } catch (error) { error.message }`,
    ])
  t.regex(await message(), /is not installed.*without --omit=optional/)
  const elsewhere = "Object.defineProperty(process, 'platform', { value: 'aix' })"
  t.regex(await message(elsewhere), /none for aix-.*install Rust/)
  writeFileSync(join(folder, 'node_modules/short-digraph/native', binary), 'not a library')
  t.regex(await message(), /does not load \(.*\.node.*install Rust/)
})

test('a bundle that lacks the binary names the setting that mends it, and that does', async (t) => {
  const folder = await project([OFFLINE, tarballs.main, tarballs.platform])
  const bundled = async (flag) => {
    await run(folder, [
      tool('esbuild'),
      'require.cjs',
      '--bundle',
      '--platform=node',
      '--outfile=out/app.cjs',
      flag,
    ])
    return run(folder, ['node', 'out/app.cjs'])
  }
  for (const loader of ['file', 'empty'])
    await t.throwsAsync(bundled(`--loader:.node=${loader}`), {
      message: /serverExternalPackages.*--external:short-digraph/,
    })
  t.is(await bundled('--external:short-digraph'), 'done\n')
})

test('bullmq is not installed with the package, and only its own entry asks for it', async (t) => {
  const folder = await project([OFFLINE, tarballs.local])
  t.deepEqual(
    readdirSync(join(folder, 'node_modules')).filter((name) => name[0] !== '.'),
    ['short-digraph'],
  )
  const start = `require('short-digraph/bullmq').startWorker({ connection: { path: 'none.sock' }, snapshotDir: '.' })
    .catch((error) => console.log(error.message))`
  t.regex(await run(folder, ['node', '-e', start]), /npm install bullmq ioredis/)
  const loaded =
    "require('short-digraph'); Object.keys(require.cache).filter((path) => /bullmq|redis/.test(path)).length"
  t.is(await run(checkout, ['node', '-p', loaded]), '0\n')
})

test('publint and arethetypeswrong find no fault', async (t) => {
  for (const tarball of [tarballs.local, tarballs.main]) {
    await t.notThrowsAsync(run(scratch, [tool('publint'), 'run', '--strict', tarball]))
    await t.notThrowsAsync(run(scratch, [tool('attw'), '--no-definitely-typed', tarball]))
  }
})

const RUNTIMES = {
  Bun: ['@oven/bun-linux-x64/bin/bun', '--no-install'],
  Deno: ['@deno/linux-x64-glibc/deno', 'run', '--allow-read', '--allow-env', '--allow-ffi'],
}

for (const [name, [path, ...args]] of Object.entries(RUNTIMES)) {
  test(`${name} runs the main job`, async (t) => {
    const runtime = join(checkout, '.ci/runtimes/node_modules', path)
    t.true(existsSync(dirname(runtime)), 'run `npm ci --prefix .ci/runtimes --no-bin-links` first')
    const folder = await project([OFFLINE, tarballs.main, tarballs.platform])
    const env = { ...withoutRust, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }
    for (const file of ['import.mjs', 'require.cjs'])
      t.is(await run(folder, [runtime, ...args, file], env), 'done\n', file)
  })
}
