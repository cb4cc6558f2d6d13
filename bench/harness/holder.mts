// A thread that is sent a token, or a process that is sent the path of a snapshot. It takes the graph, finds
// routes on it, and answers with the seconds that taking it took.

import { parentPort } from 'node:worker_threads'
import { Graph, readGraph, shortestPath, type ShareToken } from 'short-digraph'

const reply = (seconds: number): unknown =>
  parentPort ? parentPort.postMessage(seconds) : process.send!(seconds)
const held: Graph<number>[] = []

;(parentPort ?? process).on('message', (message: string | ShareToken<number>) => {
  const start = performance.now()
  const graph =
    typeof message === 'string' ? readGraph<number>(message, { mmap: true }) : Graph.fromShared(message)
  const seconds = (performance.now() - start) / 1000
  held.push(graph)
  const vertex = (i: number): number => (i * 2_654_435_761) % graph.order
  for (let i = 0; i < 1000; i++) shortestPath(graph, vertex(2 * i), vertex(2 * i + 1), { weighted: true })
  reply(seconds)
})
reply(0)
