export type { LevelPolicy } from './order-up-to.js';
export { s1a, s1b } from './s1.js';
