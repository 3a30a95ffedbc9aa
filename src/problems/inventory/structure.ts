// What solvers and learners may assume of `inventory`.
import { hasSeasonOrTrend } from '../../dgp/demand-config.js';
import type { Structure } from '../../env/problem.js';
import { episodeLength } from '../../env/setting.js';
import type { Config } from './config.js';
import { costRatio } from './order-scale.js';

/**
 * The fields that the optimum, the lower bound and credit on arrival have been checked against. A new field of `Config`
 * does not compile until it is listed here; as `false`, those three step aside wherever it is set.
 */
const UNDERSTOOD: Record<keyof Config, boolean> = {
  problem: true,
  demand: true,
  leadTime: true,
  holdingCost: true,
  penaltyCost: true,
  fixedCost: true,
  unitCost: true,
  lostSales: true,
  censored: false,
  maxOrder: true,
  periods: true,
  warmUp: true,
  episodeEnd: true,
  startingStock: true,
  startingPipeline: true,
};

/** A field that is set here and that `inventory`'s shortcuts know nothing of. */
export const foreignField = (config: Config): string | undefined =>
  (Object.keys(config) as (keyof Config)[]).find((field) => config[field] && !UNDERSTOOD[field]);

export function structure(config: Config): Structure {
  const { demand, leadTime, fixedCost, lostSales, startingPipeline } = config;
  const arrives = leadTime < episodeLength(config) && !foreignField(config);
  return {
    jumps: fixedCost > 0,
    delay: leadTime,
    // Without drift, season, trend or lots, the effect of one order dies away within a few lead times.
    forgets: demand.alpha === 0 && !hasSeasonOrTrend(demand) && fixedCost === 0,
    merges: !lostSales,
    // Under drift, a level that is too high comes down only slowly, since ordering less now gains nothing if the next
    // period tops it up. Under lost sales it is a policy that holds nothing that is the slow one to leave.
    firstOutput: demand.alpha > 0 && !lostSales ? -0.8 : 0,
    // No order changes demand, so stock that is a lead time ahead has the cost that the real stock will have.
    ...(arrives && {
      ahead: {
        setting: { ...config, leadTime: 0, startingPipeline: [] } as Config,
        underWay: Array.from({ length: leadTime }, (_, slot) => startingPipeline[slot] ?? 0),
      },
    }),
  };
}

/** Only ratios of costs matter to a policy, so only those are compared. */
export function measures(config: Config): Record<string, number> {
  const perHolding = (cost: number): number => cost / Math.max(1e-12, config.holdingCost);
  return {
    'lead time': config.leadTime,
    'penalty / holding cost': costRatio(config),
    'fixed / holding cost': perHolding(config.fixedCost),
    'unit / holding cost': perHolding(config.unitCost ?? 0),
    'lost sales': Number(config.lostSales),
    censored: Number(config.censored ?? false),
    'order cap': config.maxOrder ?? 0,
  };
}
