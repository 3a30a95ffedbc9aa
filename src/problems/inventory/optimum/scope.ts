import { drifts, extraDemandFields, hasSeasonOrTrend, hasTrend } from '../../../dgp/demand-config.js';
import { episodeLength } from '../../../env/setting.js';
import type { Config } from '../config.js';
import { whyNoStationaryOptimum } from '../stationary/index.js';
import { foreignField } from '../structure.js';
import { whyNotByPeriod } from './by-period.js';
import { whyNotByPhase } from './by-phase.js';
import { knotsNeeded } from './position-knots.js';
import { finalCharge } from './stages.js';

/** The recursion takes a step for every period, at 10 to 50 ms each. */
const LONGEST_EPISODE = 5000;
const MOST_KNOTS = 250;

/** Whether the optimum is that of the solvers for demand that does not drift. */
export const isStationary = (config: Config): boolean =>
  config.lostSales || (config.fixedCost > 0 && config.episodeEnd === 'truncate' && !drifts(config.demand));

/** Whether the optimum is that of by-period.ts, which takes any distribution in each period. */
export const isByPeriod = (config: Config): boolean =>
  (hasSeasonOrTrend(config.demand) && !drifts(config.demand)) ||
  (config.demand.probabilities !== undefined && config.fixedCost + finalCharge(config) > 0);

function whyNotSeasonal(config: Config): string | undefined {
  const { demand, lostSales, fixedCost, episodeEnd } = config;
  const start = `With \`demand.${extraDemandFields(demand)[0]}\` the optimum is solved only`;
  if (lostSales) return `${start} under backorders. Compare with tuned.`;
  if (episodeEnd === 'truncate') return `${start} for episodes that end. Set \`episodeEnd\` to terminate.`;
  if (!drifts(demand)) return undefined;
  const mend = 'to 0, or compare with tuned.';
  if (demand.seasonAlpha) return `${start} for indices that stay as they are. Set \`demand.seasonAlpha\` ${mend}`;
  const drift = `\`demand.${demand.alpha > 0 ? 'alpha' : 'beta'}\``;
  if (hasTrend(demand))
    return `With a trend the optimum is solved only for demand that does not drift. Set ${drift} ${mend}`;
  if (fixedCost > 0) return `${start} without drift or without a fixed cost. Set ${drift} or \`fixedCost\` ${mend}`;
  return whyNotByPhase(config);
}

/** Why `optimal` would refuse this setting, or undefined when it would not. It solves nothing. */
export function whyNoInventoryOptimum(config: Config): string | undefined {
  const foreign = foreignField(config);
  if (foreign) return `The optimum is not solved with \`${foreign}\`. Leave it out, or compare with tuned.`;
  const seasonal = hasSeasonOrTrend(config.demand) && whyNotSeasonal(config);
  if (seasonal) return seasonal;
  if (isStationary(config)) return whyNoStationaryOptimum(config);
  if (config.holdingCost === 0) return 'With a holding cost of 0 no stock level is high enough. Raise `holdingCost`.';
  if (config.maxOrder !== null) {
    return 'Under backorders the optimum is solved only for orders of any size. Leave out `maxOrder`.';
  }
  if (config.penaltyCost > 0 && finalCharge(config) >= config.penaltyCost) {
    return (
      'When episodes terminate, the optimum is solved only for a unit cost below the penalty cost. ' +
      'Lower `unitCost`, or compare with tuned.'
    );
  }
  if (isByPeriod(config) && config.penaltyCost > 0) return whyNotByPeriod(config);
  const isNewsvendor = !drifts(config.demand) && config.fixedCost === 0 && finalCharge(config) === 0;
  if (isNewsvendor || config.penaltyCost === 0) return undefined;
  if (config.episodeEnd === 'truncate') {
    return (
      'Drifting demand never settles, so the best order depends on the periods left, which truncated episodes hide. ' +
      'Set `episodeEnd` to terminate.'
    );
  }
  if (episodeLength(config) > LONGEST_EPISODE) {
    return (
      `The optimum is solved period by period, for episodes of up to ${LONGEST_EPISODE} periods with their warm-up, ` +
      `not ${episodeLength(config)}. Lower \`periods\`${drifts(config.demand) ? '' : ', or set `episodeEnd` to truncate'}.`
    );
  }
  if (config.fixedCost > 0 && knotsNeeded(config) > MOST_KNOTS) {
    return (
      'A batch would be so much larger than the spread of demand that the grid of the optimum cannot resolve both. ' +
      'Lower `fixedCost`, or compare with the tuned rule forecast-s-S.'
    );
  }
  return undefined;
}
