export type { LevelPolicy } from './order-up-to.js';
export { s1a, s1b } from './s1.js';
export { lowerBound, s2 } from './s2.js';
export { type S2SampledOptions, s2Sampled } from './s2-sampled.js';
