import { generateDemand } from '../../../src/dgp/generate.js';

/** `count` histories from the process itself. */
export const generated = (demand, count, periods, seed = 0) =>
  Array.from({ length: count }, (_, episode) => ({
    id: `${seed}-${episode}`,
    demand: Array.from(generateDemand(demand, { periods, episode, seed }), (period) => period.demand),
  }));

export const repeated = (values, times) => Array.from({ length: times }, () => values).flat();
