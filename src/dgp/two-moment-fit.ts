import { InputError, show } from '../errors.js';
import { isFeasible, leastVariance } from './feasibility.js';
import { type Family, Mixture } from './mixture.js';
import { RandomStream } from './random.js';

/** A distribution on 0, 1, 2, ... */
export interface DemandDistribution {
  readonly mean: number;
  readonly variance: number;
  readonly family: Family;
  /** variance / mean² - 1 / mean: negative for binomial, 0 for Poisson, 1 and more for geometric. */
  readonly a: number;
  pmf(x: number): number;
  cdf(x: number): number;
  /** The least x with cdf(x) >= probability, for a probability from 0 up to but not including 1. */
  quantile(probability: number): number;
  sample(random: RandomStream): number;
}

function assertWithin(name: string, value: number, least: number, most: number): void {
  if (typeof value === 'number' && value >= least && value <= most) return;
  throw new InputError(`The ${name} must be a number from ${least} to ${most}, not ${show(value)}.`);
}

function quantile(mixture: Mixture, probability: number): number {
  if (!(typeof probability === 'number' && probability >= 0 && probability < 1)) {
    throw new InputError(`A quantile needs a probability of at least 0 and below 1, not ${show(probability)}.`);
  }
  const reaches = (x: number): boolean => x >= Number.MAX_SAFE_INTEGER || mixture.cdf(x) >= probability;
  let below = -1;
  let above = 0;
  while (!reaches(above)) [below, above] = [above, 2 * above + 1];
  while (above - below > 1) {
    const middle = below + Math.floor((above - below) / 2);
    if (reaches(middle)) above = middle;
    else below = middle;
  }
  return above;
}

/** The whole-number distribution with this mean and variance, by Adan, van Eenige and Resing (1995). */
export function fitTwoMoments(mean: number, variance: number): DemandDistribution {
  assertWithin('mean', mean, 0, 1e12);
  assertWithin('variance', variance, 0, 1e24);
  if (!isFeasible(mean, variance)) {
    const needed = mean === 0 ? '0' : `at least ${Number(leastVariance(mean).toPrecision(12))}`;
    throw new InputError(
      `No whole-number demand has mean ${mean} and variance ${variance}: with that mean, the variance must be ${needed}.`,
    );
  }
  const mixture = new Mixture().fit(mean, variance);
  return {
    mean,
    variance,
    family: mixture.family,
    a: mixture.a,
    pmf(x) {
      assertWithin('demand', x, -Infinity, Infinity);
      return Number.isInteger(x) && x >= 0 ? Math.exp(mixture.logPmf(x)) : 0;
    },
    cdf(x) {
      assertWithin('demand', x, -Infinity, Infinity);
      return x < 0 ? 0 : mixture.cdf(Math.min(Math.floor(x), Number.MAX_SAFE_INTEGER));
    },
    quantile: (probability) => quantile(mixture, probability),
    sample(random) {
      if (random instanceof RandomStream) return mixture.drawWith(mean, variance, random);
      throw new InputError(`sample() needs a stream, not ${show(random)}. Pass one made by new RandomStream(seed).`);
    },
  };
}
