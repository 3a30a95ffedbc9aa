// The optimum under backorders when every period's distribution is known from the start, as with fixed indices and a
// fixed trend. It is an (s, S) policy for each period (Scarf, 1960), found by going back over all whole positions.
import { comingPeriods, type PeriodDemand, totalOf } from '../../../agents/baselines/lead-time/foreseen.js';
import { seasonalColumns, startDemandState } from '../../../dgp/demand-columns.js';
import { episodeLength } from '../../../env/setting.js';
import type { Config } from '../config.js';
import { convolve, massesOver, newsvendorCosts } from '../stationary/independent-demand.js';
import type { ReorderLevels } from './fixed-cost.js';
import { finalCharge } from './stages.js';

/** Steps of convolution, counted as if no mass were negligible. This many take up to about ten seconds. */
const MOST_WORK = 2e10;
const LONGEST_EPISODE = 5000;

function periodsOf(config: Config): PeriodDemand[] {
  const first = seasonalColumns(1, config.demand.season?.length ?? 1);
  startDemandState(first, 0, config.demand);
  return comingPeriods(first, 0, config.demand, episodeLength(config));
}

/**
 * At the lowest position, a period's backorders cost more than an order. Above the highest, a period costs more than
 * an order and the cheapest period together (Veinott, 1966), the latter by Scarf's bound on the newsvendor.
 */
function positionsOf(config: Config, periods: readonly PeriodDemand[]): { lowest: number; highest: number } {
  const { leadTime, holdingCost, penaltyCost, fixedCost } = config;
  const highest = periods.reduce((most, _, first) => {
    const { mean, sd } = totalOf(periods.slice(first, first + leadTime + 1));
    return Math.max(most, mean + sd * Math.sqrt(penaltyCost / holdingCost) + fixedCost / holdingCost);
  }, 0);
  return { lowest: -Math.ceil(fixedCost / (penaltyCost - finalCharge(config))) - 1, highest: Math.ceil(highest) + 2 };
}

export function whyNotByPeriod(config: Config): string | undefined {
  const length = episodeLength(config);
  if (length > LONGEST_EPISODE)
    return `The optimum is solved period by period, for episodes of up to ${LONGEST_EPISODE} periods with their warm-up, not ${length}. Lower \`periods\`.`;
  const { lowest, highest } = positionsOf(config, periodsOf(config));
  if (length * (config.leadTime + 1) * (highest - lowest) ** 2 <= MOST_WORK) return undefined;
  return `The optimum would be sought among ${highest - lowest} positions in each of ${length} periods, which takes too long. Count demand in larger units, lower \`periods\`, or compare with tuned.`;
}

/** The levels of each period whose order can still arrive, the first period's first. */
export function levelsByPeriod(config: Config): ReorderLevels[] {
  const { leadTime, penaltyCost, fixedCost } = config;
  const periods = periodsOf(config);
  const { lowest, highest } = positionsOf(config, periods);
  const width = highest - lowest + 1;
  const levels: ReorderLevels[] = [];
  const window: Float64Array[] = [];
  // The cost to come by position, less that at the lowest. From there down it is the same, as an order is placed.
  let later = new Float64Array(width);
  for (let period = periods.length - 1; period >= 0; period--) {
    window.unshift(massesOver(periods[period], 1, width - 1));
    if (window.length <= leadTime) continue;
    window.length = leadTime + 1;
    const { mean } = totalOf(periods.slice(period, period + leadTime + 1));
    const own = newsvendorCosts(config, window.reduce(convolve), mean);
    const [masses] = window;
    const charge = levels.length === 0 ? finalCharge(config) : 0;
    const costs = later.map((_, at) => {
      const position = lowest + at;
      let cost = charge * position + (position < 0 ? penaltyCost * (mean - position) : own[position]);
      for (let demand = 0; demand < at; demand++) cost += masses[demand] * later[at - demand];
      return cost;
    });
    const best = costs.reduce((least, cost, at) => (cost < costs[least] ? at : least), 0);
    const ordered = fixedCost + costs[best];
    const idle = costs.findIndex((cost) => cost <= ordered);
    levels[period] = { reorderPoint: lowest + idle - 1, level: lowest + best };
    later = costs.map((cost, at) => (at < idle ? 0 : cost - ordered));
  }
  return levels;
}
