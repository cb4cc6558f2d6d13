export * from './dijkstra.js'
export * from './prepare.js'
export type { PathTree } from './tree.js'
