// Demand that does not drift. Its periods are independent, each with a distribution that is known from the start.
import {
  copyDemandState,
  liftVariance,
  passOver,
  type SeasonalColumns,
  seasonalColumns,
} from '../../../dgp/demand-columns.js';
import type { DemandConfig } from '../../../dgp/demand-config.js';
import { convolve, massesOver } from '../../../problems/inventory/stationary/independent-demand.js';

export type PeriodDemand = Pick<DemandConfig, 'mean' | 'sd' | 'probabilities'>;

/** The next `count` periods of path `at`. */
export function comingPeriods(
  columns: SeasonalColumns,
  at: number,
  demand: DemandConfig,
  count: number,
): PeriodDemand[] {
  if (demand.probabilities) return new Array<PeriodDemand>(count).fill(demand);
  const path = seasonalColumns(1, columns.seasonStride);
  copyDemandState(path, 0, columns, at);
  return Array.from({ length: count }, () => {
    liftVariance(path, 0);
    const period = { mean: path.forecast[0], sd: path.forecast[0] > 0 ? Math.sqrt(path.mse[0]) : 0 };
    passOver(path, 0, demand);
    return period;
  });
}

/** The mean and sd of their sum. */
export const totalOf = (periods: readonly PeriodDemand[]): PeriodDemand => ({
  mean: periods.reduce((sum, { mean }) => sum + mean, 0),
  sd: Math.sqrt(periods.reduce((sum, { sd }) => sum + sd * sd, 0)),
});

/** By Cantelli's inequality the quantile of their sum is no higher than this. */
export function quantileBound(periods: readonly PeriodDemand[], target: number): number {
  const { mean, sd } = totalOf(periods);
  const bound = Math.ceil(mean + (sd && sd * Math.sqrt(target / (1 - target))));
  return Math.min(bound, periods.length * (periods[0].probabilities?.length ?? Infinity));
}

/** The least S up to `bound` with P(their sum <= S) >= `goal`. */
export function quantileOf(periods: readonly PeriodDemand[], goal: number, bound: number): number {
  const masses = periods.every((period) => period === periods[0])
    ? massesOver(periods[0], periods.length, bound)
    : periods.map((period) => massesOver(period, 1, bound)).reduce(convolve);
  let level = 0;
  for (let cdf = masses[0]; cdf < goal && level < bound; ) cdf += masses[++level];
  return level;
}
