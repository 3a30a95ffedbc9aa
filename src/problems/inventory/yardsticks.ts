// The policies that come with `inventory`.

import { s1a, s1b } from '../../agents/baselines/s1.js';
import { lowerBound, s2 } from '../../agents/baselines/s2.js';
import { s2Sampled } from '../../agents/baselines/s2-sampled.js';
import { hasSeasonOrTrend } from '../../dgp/demand-config.js';
import type { Optimum, Yardstick } from '../../env/problem.js';
import { episodeLength } from '../../env/setting.js';
import { type Config, START_FIELDS } from './config.js';
import { inventoryOptimum } from './optimum/optimal.js';
import { whyNoInventoryOptimum } from './optimum/scope.js';

/** The tables of s2 and the optimum grow a period at a time. This many periods take up to about half a minute. */
const MOST_TABLE_PERIODS = 600;

/** Settings with one alpha share a table. */
const slowBy =
  (periodsOf: (config: Config) => number) =>
  (configs: readonly Config[]): boolean => {
    const periodsByAlpha = new Map<number, number>();
    for (const config of configs) {
      const { alpha } = config.demand;
      if (alpha > 0) periodsByAlpha.set(alpha, Math.max(periodsOf(config), periodsByAlpha.get(alpha) ?? 0));
    }
    return [...periodsByAlpha.values()].reduce((sum, periods) => sum + periods, 0) > MOST_TABLE_PERIODS;
  };

/** Under season or trend, settings share nothing unless they are the same. */
const isSlowBySeason = (configs: readonly Config[]): boolean =>
  configs.filter(({ demand }) => hasSeasonOrTrend(demand)).length > 2;

export const yardsticks: Record<string, Yardstick<Config>> = {
  s1a: { make: s1a, shown: 'listed' },
  s1b: { make: s1b, shown: 'listed' },
  s2: { make: s2, shown: 'reference', isSlow: slowBy(({ leadTime }) => leadTime + 1) },
  's2-sampled': { make: s2Sampled },
  'lower-bound': { make: lowerBound },
};

export const optimum: Optimum<Config> = {
  make: inventoryOptimum,
  whyNot: whyNoInventoryOptimum,
  isSlow: (configs) => slowBy(episodeLength)(configs) || isSlowBySeason(configs),
  isFinal: true,
  ignores: START_FIELDS,
};
