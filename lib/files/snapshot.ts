// A snapshot's labels and data. The native side reads and writes the rest of the file.

import { Buffer } from 'node:buffer'
import { createReadStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { pipeline } from 'node:stream/promises'
import { createGunzip } from 'node:zlib'
import { native, type Handle } from '../boundary/native.js'
import { isRecord } from '../boundary/options.js'
import { GraphError } from '../errors.js'
import type { Labels } from '../labels/labels.js'
import { labelsFromStored, storedLabels } from '../labels/stored.js'
import { checkedAttachments } from '../structure/derive.js'
import { GraphState, type Attachments } from '../structure/state.js'
import { located } from './options.js'
import { damaged, decodeValue, encodeValue } from './values.js'

const MAGIC = Buffer.from('\x89SDG\r\n\x1a\n', 'latin1')
const CHECKSUM_BYTES = 16

export function encodeSnapshot(labels: Labels<unknown>, attached: Attachments): Uint8Array {
  const { edgeLabels, vertexData, edgeData, data } = attached
  const advice = "use strings or numbers as labels, or pass `drop: ['labels']`"
  const stored = storedLabels(labels, (what) => `a snapshot cannot hold ${what}; ${advice}`)
  return encodeValue([stored, edgeLabels, vertexData, edgeData, data])
}

export function fromSnapshot(handle: Handle, directed: boolean, encoded: Uint8Array): GraphState<unknown> {
  try {
    const parts = decodeValue(encoded)
    if (!Array.isArray(parts) || parts.length !== 5) throw damaged('its labels and data are not five parts')
    const [labels, edgeLabels, vertexData, edgeData, data] = parts
    const attached = { edgeLabels, vertexData, edgeData, data }
    const restored = labelsFromStored(labels, native.orderOf(handle))
    if (!restored) throw damaged('its labels do not fit its vertices')
    const state = new GraphState(handle, restored, directed, attached, native.isPrepared(handle))
    if (edgeLabels !== undefined && (!Array.isArray(edgeLabels) || edgeLabels.length !== state.size)) {
      throw damaged('its edge labels do not fit its edges')
    }
    state.attached = checkedAttachments(state)
    return state
  } catch (error) {
    native.dispose(handle)
    const isMisfit =
      isRecord(error) && ['ERR_INVALID_ARGUMENT', 'ERR_STRING_TOO_LONG'].includes(error.code as string)
    throw isMisfit ? damaged(error.message as string) : error
  }
}

/** The first and the last bytes of a file, gunzipped if need be. */
async function endsOf(path: string): Promise<[head: Buffer, tail: Buffer]> {
  let [head, tail] = [Buffer.alloc(MAGIC.length), Buffer.alloc(CHECKSUM_BYTES)]
  const file = await open(path)
  try {
    const { size } = await file.stat()
    await file.read(head, 0, head.length, 0)
    await file.read(tail, 0, tail.length, Math.max(0, size - tail.length))
  } finally {
    await file.close()
  }
  if (head.readUInt16BE() !== 0x1f8b) return [head, tail]
  head = tail = Buffer.alloc(0)
  await pipeline(createReadStream(path), createGunzip(), async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) {
      if (head.length < MAGIC.length) head = Buffer.concat([head, chunk]).subarray(0, MAGIC.length)
      tail = Buffer.concat([tail, chunk.subarray(-CHECKSUM_BYTES)]).subarray(-CHECKSUM_BYTES)
    }
  })
  return [head, tail]
}

/**
 * The checksum that a snapshot states, as 32 hexadecimal digits. It covers the whole graph, and is
 * not verified here: loading does that. Unless the file is gzipped, only its ends are read.
 */
export async function snapshotChecksum(path: string): Promise<string> {
  const [head, tail] = await endsOf(path).catch((cause: NodeJS.ErrnoException) => {
    const code = cause.code?.startsWith('Z_') ? 'ERR_PARSE' : 'ERR_IO'
    throw located(new GraphError(code, `the file cannot be read: ${cause.code}`), path)
  })
  if (!head.equals(MAGIC)) throw located(new GraphError('ERR_PARSE', 'the file is not a snapshot'), path)
  return tail.toString('hex')
}
