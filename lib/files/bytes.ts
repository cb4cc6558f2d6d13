// A file, or a part of one, as it is put together outside the JavaScript heap.

import { Buffer } from 'node:buffer'
import { allocate } from '../boundary/native.js'
import { GraphError } from '../errors.js'

/** Lengths are written in 32 bits. */
const MAX_BYTES = 2 ** 32 - 1

export class ByteWriter {
  length = 0
  private buffer: Buffer = Buffer.alloc(256)

  /** Adds `count` bytes, which `write` fills in from `at`. */
  put(count: number, write: (buffer: Buffer, at: number) => void): void {
    const end = this.length + count
    if (end > this.buffer.length) {
      if (end > MAX_BYTES)
        throw new GraphError(
          'ERR_TOO_LARGE',
          'the labels and data take 4 GiB or more, which is past the limit',
        )
      const larger = allocate(Uint8Array, Math.min(2 * end, MAX_BYTES), 'the labels and data')
      larger.set(this.buffer)
      this.buffer = Buffer.from(larger.buffer)
    }
    write(this.buffer, this.length)
    this.length = end
  }

  text(text: string, encoding: 'utf8' | 'utf16le' = 'utf8'): void {
    const count = Buffer.byteLength(text, encoding)
    this.put(count, (buffer, at) => buffer.write(text, at, count, encoding))
  }

  /** What has been written, without a copy. */
  view(): Buffer {
    return this.buffer.subarray(0, this.length)
  }
}

/** Whether UTF-8 cannot hold `text`. */
export function hasLoneSurrogate(text: string): boolean {
  return /\p{Surrogate}/u.test(text)
}
