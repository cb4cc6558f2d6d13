export {
  betweenness,
  betweennessAsync,
  edgeBetweenness,
  edgeBetweennessAsync,
  type BetweennessOptions,
} from './betweenness.js'
export * from './closeness.js'
