// Files inside an ASAR archive, which only Electron's `fs` can open.

import { readFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import process from 'node:process'
import type { Call, Outcome } from '../boundary/native.js'
import { GraphError, invalid } from '../errors.js'

function isInArchive(path: string): boolean {
  return 'electron' in process.versions && /\.asar[\\/]/i.test(path)
}

function refuse(cause: unknown): never {
  throw new GraphError('ERR_IO', `cannot be read from its archive: ${(cause as Error).message}`, { cause })
}

/** The content of the file, if it lies in an archive. A folder can be named like one, and is read in the same way. */
export function archivedBytes(call: Call, path: string, isMapped: boolean): Outcome<Uint8Array> | undefined {
  if (!isInArchive(path)) return undefined
  if (isMapped)
    throw invalid(
      'a file in an ASAR archive cannot be mapped; ship it beside the archive, or leave `mmap` out',
    )
  if (typeof call !== 'number') return readFile(path).catch(refuse)
  try {
    return readFileSync(path)
  } catch (error) {
    return refuse(error)
  }
}
