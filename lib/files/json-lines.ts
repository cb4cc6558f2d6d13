// Finds a value of a JSON file again, since `JSON.parse` keeps no positions.

import { Buffer } from 'node:buffer'

/** The line on which item `position` of the top-level array `name` begins. `bytes` is well-formed JSON. */
export function lineOfItem(bytes: Uint8Array, name: string, position: number): number | undefined {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  let [line, depth, item] = [1, 0, 0]
  let [isNamed, isItemNext] = [false, false]
  let found: number | undefined
  for (let at = 0; at < text.length; at++) {
    const letter = String.fromCharCode(text[at])
    if (letter === '\r' || (letter === '\n' && text[at - 1] !== 0x0d)) line++
    if (letter <= ' ') continue
    // Of two arrays with one name the last counts, as in `JSON.parse`.
    if (isItemNext && item++ === position) found = line
    if (letter === '"') {
      const start = ++at
      while (at < text.length && text[at] !== 0x22) at += text[at] === 0x5c ? 2 : 1
      if (depth === 1) [isNamed, item] = [text.toString('latin1', start, at) === name, 0]
    } else if (letter === '[' || letter === '{') depth++
    else if (letter === ']' || letter === '}') depth--
    isItemNext = isNamed && depth === 2 && (letter === '[' || letter === ',')
  }
  return found
}
