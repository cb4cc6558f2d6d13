// The utility process, which holds the graph. Each message stops the work at hand, and one with a path starts anew.

const { basename } = require('node:path')
const { distancesDistributionAsync, readGraphAsync } = require('short-digraph')

/**
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {(news: object) => void} tell
 */
async function measure(path, signal, tell) {
  const name = basename(path)
  /** @param {string} step */
  const supervised = (step) => ({
    signal,
    /** @param {import('short-digraph').Progress} progress */
    onProgress: ({ done, total }) => tell({ kind: 'working', step, share: done / total }),
  })
  tell({ kind: 'working', step: `Reading ${name}`, share: 0 })
  const graph = await readGraphAsync(path, supervised(`Reading ${name}`))
  try {
    const counts = await distancesDistributionAsync(graph, supervised(`Searching ${name}`))
    tell({ kind: 'done', name, order: graph.order, size: graph.size, counts })
  } finally {
    graph.dispose()
  }
}

let work = new AbortController()

process.parentPort.on('message', ({ data: { path } }) => {
  work.abort()
  const { signal } = (work = new AbortController())
  /** @param {object} news */
  const tell = (news) => signal.aborted || process.parentPort.postMessage(news)
  if (path) measure(path, signal, tell).catch((error) => tell({ kind: 'failed', message: error.message }))
  else tell({ kind: 'cancelled' })
})
