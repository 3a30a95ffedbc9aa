import type { DemandClass } from './demand-class.js';

export const FIT_FORMAT = { format: 'inventory-gym fit', version: 1 } as const;

export interface FittedItem {
  id: string;
  /** The periods given to the fit, and their demand. */
  periods: number;
  totalDemand: number;
  /** How many of them were out of stock, if any. The fit passes over those. */
  outOfStock?: number;
  /** The forecast after the last period. At 0 the process never sells again. */
  mean: number;
  /** The root of the MSE after the last period. */
  sd: number;
  alpha: number;
  /** 'default' is 0.1, for when no history says anything about alpha. */
  alphaFrom: 'item' | 'pool' | 'given' | 'default';
  /** The state before the item's period number `period`, which is 1 unless periods before a launch or out of stock were left out. */
  start: { period: number; mean: number; sd: number };
  demandClass: DemandClass;
  /** Periods to which the fitted process gives no probability, or next to none. */
  surprises: number;
  leadTime?: number;
  price?: number;
  /** Each policy's order-up-to level for the next period, after `withLevels`. */
  levels?: Record<string, number>;
}

/** Plain data, and a population for environments, `evaluate` and the learners. */
export interface Fit {
  format: string;
  version: number;
  /** Present when only the calendar's first periods were fitted. */
  fitPeriods?: number;
  /** The alpha of all histories together, when some item took it. */
  pooledAlpha?: number;
  items: FittedItem[];
  /** The ids of items that begin after `fitPeriods`. */
  leftOut: string[];
}
