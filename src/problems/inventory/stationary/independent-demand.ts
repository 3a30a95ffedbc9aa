// Exact distributions of demand that does not drift, on 0 to some largest value.

import type { DemandConfig } from '../../../dgp/demand-config.js';
import { massOf } from '../../../dgp/listed.js';
import type { Config } from '../config.js';

/** Smaller masses change no sum, and products of them would be denormal, which is slow. */
const NEGLIGIBLE = 1e-30;

/** It is as long as `first`. */
export function convolve(first: Float64Array, second: Float64Array): Float64Array {
  const sum = new Float64Array(first.length);
  const least = second.findIndex((mass) => mass > NEGLIGIBLE);
  const most = second.findLastIndex((mass) => mass > NEGLIGIBLE);
  for (let x = 0; x < first.length && least >= 0; x++) {
    if (first[x] <= NEGLIGIBLE) continue;
    const last = Math.min(most, sum.length - 1 - x);
    for (let y = least; y <= last; y++) sum[x + y] += first[x] * second[y];
  }
  return sum;
}

/** P(demand over `periods` periods = x), for x from 0 to `largest`. */
export function massesOver(
  demand: Pick<DemandConfig, 'mean' | 'sd' | 'probabilities'>,
  periods: number,
  largest: number,
): Float64Array {
  const massAt = massOf(demand);
  const single = Float64Array.from({ length: largest + 1 }, (_, x) => {
    const mass = massAt(x);
    return mass > NEGLIGIBLE ? mass : 0;
  });
  const power = (count: number): Float64Array => {
    if (count === 1) return single;
    const half = power(Math.floor(count / 2));
    return count % 2 === 0 ? convolve(half, half) : convolve(convolve(half, half), single);
  };
  return power(periods);
}

/** The expected holding and penalty cost when y units face demand with these masses and this mean, for each y. */
export function newsvendorCosts(
  { holdingCost, penaltyCost }: Config,
  masses: Float64Array,
  mean: number,
): Float64Array {
  const costs = new Float64Array(masses.length);
  for (let y = 0, cdf = 0, left = 0; y < masses.length; y++) {
    costs[y] = holdingCost * left + penaltyCost * Math.max(0, left + mean - y);
    cdf += masses[y];
    left += cdf;
  }
  return costs;
}

/** The lowest level with the least of these costs. */
export const cheapestLevel = (costs: Float64Array): number =>
  costs.reduce((best, cost, level) => (cost < costs[best] ? level : best), 0);
