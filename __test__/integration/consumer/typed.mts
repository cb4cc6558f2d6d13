import {
  Graph,
  GraphError,
  closenessAsync,
  distancesAllPairs,
  shortestPath,
  wienerIndex,
} from 'short-digraph'

export async function use(signal: AbortSignal): Promise<unknown[]> {
  const graph: Graph<string> = Graph.fromEdges([['a', 'b']], { directed: false })
  const distance: number = distancesAllPairs(graph).get('a', 'b')
  const path: string[] | undefined = shortestPath(graph, 'a', 'b')?.path
  const index: bigint = wienerIndex(graph, { bigint: true })
  const values: Map<string, number> = (await closenessAsync(graph, { signal, threads: 2 })).toMap()
  // @ts-expect-error: the labels are strings.
  distancesAllPairs(graph).get(1, 2)
  // @ts-expect-error: only the Async forms take a signal.
  wienerIndex(graph, { signal })
  return [distance, path, index, values, GraphError]
}
