import { varianceFactor } from '../../../dgp/smoothing.js';
import type { Config } from '../config.js';

/** Amounts of stock, at the first period's demand, that tell a search where to start and how far to step. */
export interface Scales {
  /** Mean demand over the lead time and one period more. */
  cover: number;
  /** Its standard deviation. */
  spread: number;
  /** The economic order quantity. */
  lot: number;
}

export function scalesOf({ demand, leadTime, fixedCost, holdingCost }: Config): Scales {
  return {
    cover: (leadTime + 1) * demand.mean,
    spread: demand.sd * Math.sqrt(varianceFactor(leadTime + 1, demand.alpha)),
    lot: fixedCost > 0 && holdingCost > 0 ? Math.sqrt((2 * fixedCost * demand.mean) / holdingCost) : 0,
  };
}
