export * from './dijkstra.js'
export * from './prepare.js'
