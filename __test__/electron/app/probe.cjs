// Uses the package in whichever of Electron's processes loads this.

const { join } = require('node:path')
const { pathToFileURL } = require('node:url')
const library = require('short-digraph')
const job = require('./job.cjs')

const { readGraph, readGraphAsync } = library
const codeOf = (promise) => promise.then(() => 'read').catch((error) => error.code)

async function probe() {
  await job(library)
  // Only its name says that this is a METIS file.
  const named = join(__dirname, 'triangle.graph')
  const graphs = [
    readGraph(named),
    await readGraphAsync(named),
    await readGraphAsync(new URL(pathToFileURL(named))),
  ]
  const missing = join(__dirname, 'missing.txt')
  return {
    type: process.type,
    sizes: graphs.map(({ order, size }) => [order, size]),
    missing: [await codeOf(readGraphAsync(missing)), await codeOf((async () => readGraph(missing))())],
    mapped: await codeOf(readGraphAsync(join(__dirname, 'cube.sdg'), { mmap: true })),
  }
}

module.exports = probe
if (process.type === 'utility') {
  probe()
    .catch((error) => ({ error: error.stack }))
    .then((seen) => process.parentPort.postMessage(seen))
}
