// What the worker threads run.
export { demandStudies } from './demand-studies.js';
export { playGroup } from './play-group.js';
