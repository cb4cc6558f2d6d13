// Installs and builds whatever is missing or out of date, so that `npm start`, `npm test` and an
// install from git each work alone on a fresh clone. Its arguments go to `napi build`.

import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'))

/**
 * Runs a tool with its output on standard error, which leaves standard output to the product.
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  const shell = process.platform === 'win32' && command === 'npm'
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell })
  if (status !== 0) process.exit(status ?? 1)
}

/**
 * When a file, or anything in a folder, last changed; 0 if it is missing.
 * @param {string} path
 * @returns {number}
 */
function changed(path) {
  if (!existsSync(path)) return 0
  const stats = statSync(path)
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => changed(join(path, name))) : []
  return Math.max(stats.mtimeMs, ...inside)
}

/**
 * Calls `make` if `product` is older than any of `sources`.
 * @param {string} product
 * @param {string[]} sources
 * @param {() => void} make
 */
function update(product, sources, make) {
  if (changed(product) >= Math.max(...sources.map(changed))) return
  const started = new Date()
  make()
  // A source that is saved while the build runs must count as newer.
  utimesSync(product, started, started)
}

const napi = 'node_modules/@napi-rs/cli/dist/cli.js'
const tsc = 'node_modules/typescript/bin/tsc'

if (!existsSync(napi) || !existsSync(tsc)) run('npm', ['ci', '--ignore-scripts', '--include=dev'])

// The loader names the packages in npm/, and their version.
const crates = readdirSync('crates').flatMap((name) => [`crates/${name}/Cargo.toml`, `crates/${name}/src`])
const rust = ['npm', 'Cargo.toml', 'Cargo.lock', 'build.rs', 'src', ...crates]
if (process.argv.length > 2) rmSync('native/binding.js', { force: true })
update('native/binding.js', rust, () => {
  if (spawnSync('cargo', ['--version']).status !== 0) {
    console.error('Building short-digraph from source needs Rust (cargo) on the PATH: https://rustup.rs')
    process.exit(1)
  }
  const names = ['--output-dir', 'native', '--js', 'binding.js', '--dts', 'binding.d.ts']
  run(process.execPath, [napi, 'build', '--platform', '--release', ...names, ...process.argv.slice(2)])
})

update('dist/index.js', ['index.ts', 'lib', 'native/binding.d.ts', 'tsconfig.json'], () => {
  rmSync('dist', { recursive: true, force: true })
  run(process.execPath, [tsc, '--noEmitOnError'])
  // A consumer whose `moduleResolution` is `node` cannot follow the `imports` of package.json.
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.d.ts')) continue
    const [path, up] = [join('dist', name), '../'.repeat(name.split(sep).length)]
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll("'#native'", `'${up}native/binding.js'`))
  }
})
