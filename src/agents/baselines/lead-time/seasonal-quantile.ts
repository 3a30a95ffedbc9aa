// The quantile of lead-time demand under season and trend.
import type { SeasonalColumns } from '../../../dgp/demand-columns.js';
import { type DemandConfig, drifts } from '../../../dgp/demand-config.js';
import { Outlook } from '../../../dgp/outlook.js';
import { comingPeriods, quantileBound, quantileOf } from './foreseen.js';
import { leadTimeQuantile, TIE } from './quantile.js';

export type PathFunction = (columns: SeasonalColumns, at: number) => number;

/** Steps of convolution for one state. Demand that needs more is so large that its mean and variance tell its quantile. */
const MOST_WORK = 4e6;
const MOST_REMEMBERED = 10_000;

/** The quantile of the demand without season and trend that has the same alpha, and the same mean and variance in all. */
function matchedQuantile(demand: DemandConfig, periods: number, target: number): PathFunction {
  const quantile = leadTimeQuantile(demand, periods, target);
  const outlook = new Outlook();
  return (columns, at) => {
    outlook.read(columns, at, demand, periods);
    return quantile(outlook.forecast, outlook.mse);
  };
}

/** Without drift all episodes pass through the same few states. */
function remembered(solve: PathFunction): PathFunction {
  const known = new Map<number, { state: number[]; level: number }>();
  return (columns, at) => {
    const { forecast, mse, trend, season, seasonStride: stride } = columns;
    const entry = (index: number): number =>
      Math.fround(index < stride ? season[at * stride + index] : [forecast, mse, trend][index - stride][at]);
    let hash = 0;
    for (let index = 0; index < stride + 3; index++) hash += entry(index) / (index + Math.PI);
    let found = known.get(hash);
    if (!found?.state.every((value, index) => value === entry(index))) {
      if (known.size === MOST_REMEMBERED) known.clear();
      found = { state: Array.from({ length: stride + 3 }, (_, index) => entry(index)), level: solve(columns, at) };
      known.set(hash, found);
    }
    return (found as { level: number }).level;
  };
}

export function seasonalQuantile(demand: DemandConfig, periods: number, target: number): PathFunction {
  const matched = matchedQuantile(demand, periods, target);
  if (drifts(demand)) return matched;
  return remembered((columns, at) => {
    const coming = comingPeriods(columns, at, demand, periods);
    const bound = quantileBound(coming, target);
    return periods * bound * bound > MOST_WORK ? matched(columns, at) : quantileOf(coming, target - TIE, bound);
  });
}
