// Cumulative probabilities, as sums of masses away from the mean. They take a few standard deviations' worth of terms.
import { logBinomialMass, logPoissonMass } from './masses.js';

/** Adds masses from `first`, each `ratio(step)` times the one before, until they no longer count. */
function tailSum(first: number, ratio: (step: number) => number): number {
  let sum = 0;
  for (let step = 0, mass = first; mass > sum * 1e-17; mass *= ratio(step++)) sum += mass;
  return sum;
}

export function poissonCdf(x: number, mean: number): number {
  if (x < mean) return tailSum(Math.exp(logPoissonMass(x, mean)), (step) => (x - step) / mean);
  return 1 - tailSum(Math.exp(logPoissonMass(x + 1, mean)), (step) => mean / (x + 2 + step));
}

export function binomialCdf(x: number, trials: number, p: number): number {
  if (x >= trials) return 1;
  const odds = p / (1 - p);
  if (x < trials * p) {
    return tailSum(Math.exp(logBinomialMass(x, trials, p)), (step) => (x - step) / (trials - x + step + 1) / odds);
  }
  const first = Math.exp(logBinomialMass(x + 1, trials, p));
  return 1 - tailSum(first, (step) => ((trials - x - 1 - step) / (x + 2 + step)) * odds);
}

/** At most x failures come before success number `count` just when the first count + x trials hold at most x failures. */
export function negativeBinomialCdf(x: number, count: number, each: number): number {
  if (count === 1) return -Math.expm1(-(x + 1) * Math.log1p(1 / each));
  if (each < 1) return binomialCdf(x, count + x, each / (1 + each));
  return 1 - binomialCdf(count - 1, count + x, 1 / (1 + each));
}
