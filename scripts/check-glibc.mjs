// `node scripts/check-glibc.mjs BINARY…` fails if a Linux binary needs a newer glibc than a release may. It needs binutils.

import { execFileSync } from 'node:child_process'

const NEWEST = '2.17'

/** @type {(a: string, b: string) => number} */
const byVersion = new Intl.Collator('en', { numeric: true }).compare

const binaries = process.argv.slice(2)
if (binaries.length === 0) throw new Error('name the binaries to check')
for (const binary of binaries) {
  const needs = execFileSync('readelf', ['--version-info', '--wide', binary], { encoding: 'utf8' })
  const [newest] = Array.from(needs.matchAll(/Name: GLIBC_(\S+)/g), (match) => match[1]).toSorted((a, b) =>
    byVersion(b, a),
  )
  const passes = newest !== undefined && byVersion(newest, NEWEST) <= 0
  console.log(
    `${binary} needs ${newest ? `glibc ${newest}` : 'no glibc'}${passes ? '' : `, and should need glibc ${NEWEST} at most`}`,
  )
  if (!passes) process.exitCode = 1
}
