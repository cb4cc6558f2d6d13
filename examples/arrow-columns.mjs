// Builds a graph from the columns `source`, `target` and, if it is there, `weight` of an Arrow file,
// as DuckDB, Polars and pandas write them. Only one record batch is in JavaScript's memory at a time.
//
//   npm install apache-arrow
//   node examples/arrow-columns.mjs FILE

import { open } from 'node:fs/promises'
import { pathToFileURL } from 'node:url'
import { RecordBatchReader } from 'apache-arrow'
import { connectedComponentsAsync, GraphBuilder } from 'short-digraph'

/**
 * The ids are vertex indices, of any integer type. Columns go in as they are, without a loop over rows.
 * @param {string} path
 * @param {{ directed: boolean }} options
 */
export async function graphFromArrow(path, { directed }) {
  const builder = new GraphBuilder({ directed })
  const file = await open(path)
  try {
    for await (const batch of await RecordBatchReader.from(file.createReadStream())) {
      const [sources, targets] = [batch.getChild('source'), batch.getChild('target')]
      if (!sources || !targets) throw new Error(`${path} needs the columns source and target`)
      builder.addEdges(sources, targets, batch.getChild('weight') ?? undefined)
    }
    return builder.build()
  } finally {
    builder.dispose()
    await file.close()
  }
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  const graph = await graphFromArrow(process.argv[2], { directed: false })
  const { count } = await connectedComponentsAsync(graph)
  console.log(`vertices: ${graph.order}, edges: ${graph.size}, components: ${count}`)
}
