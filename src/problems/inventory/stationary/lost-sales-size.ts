// How much of the lost-sales state space must be solved, and whether that is affordable.

import { episodeLength } from '../../../env/setting.js';
import type { Config } from '../config.js';
import { scalesOf } from '../rules/scales.js';
import { cheapestLevel, massesOver, newsvendorCosts } from './independent-demand.js';
import { stepCount } from './pipeline-states.js';

const HIGHEST_BOUND = 5000;
/** Steps over all sweeps. Zipkin's largest instance takes about a tenth of it. */
export const MOST_WORK = 4e9;

/**
 * No optimal order lifts the position above this. A unit at position y waits at least y / mean - leadTime - 1 periods
 * on the shelf on average, and can save only one penalty.
 */
export const sureBound = ({ demand, leadTime, penaltyCost, holdingCost }: Config): number =>
  Math.floor(demand.mean * (leadTime + 1 + penaltyCost / holdingCost) + 1e-9);

/**
 * Without a fixed cost or a cap, the optimal position never passes the best level under backorders (Morton, 1969).
 * With them it is a first guess: an order of more than √2 economic lots is cheaper split in two.
 */
export function firstBound(config: Config): number {
  const { cover, spread, lot } = scalesOf(config);
  // Cantelli's inequality puts the level below this.
  const above = Math.ceil(cover + spread * Math.sqrt(config.penaltyCost / config.holdingCost));
  const masses = massesOver(config.demand, config.leadTime + 1, Math.min(above, HIGHEST_BOUND + 1));
  const level = cheapestLevel(newsvendorCosts(config, masses, cover));
  return Math.min(sureBound(config), level + (isBoundProven(config) ? 0 : 1 + Math.ceil(1.5 * lot)));
}

export const isBoundProven = ({ fixedCost, maxOrder }: Config): boolean => fixedCost === 0 && maxOrder === null;

/** A sweep has some cost however few the states. */
export const sweepWork = (config: Config, bound: number): number =>
  200 + stepCount(config.leadTime, bound, config.maxOrder);

/** A rough count: values settle once full stock has drained and order cycles have fallen out of step. */
function likelySweeps(config: Config, bound: number): number {
  if (bound === 0) return 1;
  const { mean, sd } = config.demand;
  const sweeps =
    30 + (4 * bound) / mean + (4 * sd * sd) / mean ** 2 + scalesOf(config).lot ** 2 / (sd * sd + 0.1 * mean ** 2);
  return config.episodeEnd === 'terminate' ? Math.min(sweeps, episodeLength(config)) : sweeps;
}

export function whyTooLarge(config: Config, bound: number, mostWork = MOST_WORK): string | undefined {
  const start = 'The lost-sales optimum is too large to solve here:';
  const mend = 'Lower `demand.mean` or `leadTime`, or compare with a tuned rule such as capped-base-stock.';
  if (bound > HIGHEST_BOUND) return `${start} stock may pass the limit of ${HIGHEST_BOUND} units. ${mend}`;
  const work = sweepWork(config, bound) * likelySweeps(config, bound);
  if (work <= mostWork) return undefined;
  const [needed, limit] = [work, mostWork].map((steps) => steps.toExponential(1).replace('+', ''));
  return `${start} positions up to ${bound} take about ${needed} steps, and the limit is ${limit}. ${mend}`;
}
