export * from './blocks.js'
export * from './extremes.js'
export * from './invariants.js'
export {
  distancesAllPairs,
  distancesAllPairsAsync,
  distancesAndPredecessorsAllPairs,
  distancesAndPredecessorsAllPairsAsync,
  floydWarshall,
  floydWarshallAsync,
  shortestPathAllPairs,
  shortestPathAllPairsAsync,
  type FloydWarshallOptions,
  type FloydWarshallResult,
  type MatrixOptions,
} from './matrix.js'
export type { BigintOption, Integer, SourcesOption, VerticesOption, WeightedOption } from './options.js'
export * from './path.js'
export type { SampleOptions } from './sample.js'
export {
  averageDistance,
  averageDistanceAsync,
  distancesDistribution,
  distancesDistributionAsync,
  wienerIndex,
  wienerIndexAsync,
  type DistanceCount,
} from './sums.js'
