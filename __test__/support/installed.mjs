import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** A folder for the length of a test, in which this checkout is installed as `short-digraph`. */
export function folderWithPackage(t) {
  const folder = mkdtempSync(join(tmpdir(), 'short-digraph-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(root, join(folder, 'node_modules', 'short-digraph'), 'junction')
  return folder
}
