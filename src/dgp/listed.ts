// Demand whose probabilities are listed, and the masses of any demand that does not drift.
import type { DemandConfig } from './demand-config.js';
import { Mixture } from './mixture.js';
import type { RandomStream } from './random.js';

const cumulatives = new WeakMap<readonly number[], Float64Array>();

function cumulativeOf(probabilities: readonly number[]): Float64Array {
  let total = 0;
  const possible = probabilities.slice(0, probabilities.findLastIndex((probability) => probability > 0) + 1);
  const cumulative = Float64Array.from(possible, (probability) => (total += probability));
  cumulatives.set(probabilities, cumulative);
  return cumulative;
}

export function drawListed(probabilities: readonly number[], random: RandomStream): number {
  const cumulative = cumulatives.get(probabilities) ?? cumulativeOf(probabilities);
  const uniform = random.uniform();
  let low = 0;
  for (let high = cumulative.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (uniform < cumulative[middle]) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** P(D = x) in a period with this mean and sd, or with these probabilities. */
export function massOf(demand: Pick<DemandConfig, 'mean' | 'sd' | 'probabilities'>): (x: number) => number {
  const { mean, sd, probabilities } = demand;
  if (probabilities) return (x) => probabilities[x] ?? 0;
  const mixture = new Mixture().fit(mean, sd * sd);
  return (x) => Math.exp(mixture.logPmf(x));
}
