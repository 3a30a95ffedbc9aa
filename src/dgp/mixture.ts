import { logBinomialMass, logNegativeBinomialMass, logPoissonMass } from './masses.js';
import type { RandomStream } from './random.js';
import { drawBinomial, drawGeometric, drawNegativeBinomial, RepeatedPoisson, walkGeometricPair } from './samplers.js';
import { binomialCdf, negativeBinomialCdf, poissonCdf } from './tails.js';

export type Family = 'binomial' | 'poisson' | 'negative-binomial' | 'geometric';

/** A mean this small counts as 0: no draw could show it, and its square would soon underflow. */
const NEGLIGIBLE_MEAN = 1e-100;

/** A variance within this share of the mean is fitted as Poisson. sqrt(5)² is not exactly 5. */
const POISSON_WIDTH = 1e-11;

/** `excess` is variance / mean - 1. */
export const isPoisson = (excess: number): boolean => Math.abs(excess) < POISSON_WIDTH;

/** A pair of geometrics is walked while that is quick on average, and short at the worst. */
const WALK_MEAN = 12;
const WALK_DISPERSION = 1000;

const clampToUnit = (value: number): number => Math.min(1, Math.max(0, value));

/**
 * The two-moment fit of Adan, van Eenige and Resing (1995): a mixture of two distributions of one family.
 * It checks nothing and is refitted in place, for inner loops. `fitTwoMoments` is the checked, public form.
 */
export class Mixture {
  family: Family = 'poisson';
  /** variance / mean² - 1 / mean, which picks the family. */
  a = 0;
  /** The first part's probability. */
  weight = 1;
  /** The first part's trials (binomial) or geometrics (negative binomial). The second part has one more. */
  count = 0;
  /** The first part's success probability (binomial), mean per geometric, or mean (Poisson). */
  first = 0;
  /** The second part's mean (geometric). */
  second = 0;
  // Methods take these from fields, because V8 allocates for each fraction passed to a call that it did not inline.
  mean = 0;
  variance = 0;
  private readonly poisson = new RepeatedPoisson();

  fit(mean: number, variance: number): this {
    this.mean = mean;
    this.variance = variance;
    return this.refit();
  }

  private refit(): this {
    const { mean, variance } = this;
    const excess = mean < NEGLIGIBLE_MEAN ? 0 : variance / mean - 1;
    if (isPoisson(excess)) {
      this.family = 'poisson';
      this.a = 0;
      this.first = mean < NEGLIGIBLE_MEAN ? 0 : mean;
      return this;
    }
    const a = excess / mean;
    this.a = a;
    if (a >= 1) {
      this.family = 'geometric';
      // 1 + a - sqrt(a² - 1) cancels for large a, which every dying path reaches.
      const root = a < 1e8 ? a + Math.sqrt(a * a - 1) : 2 * a;
      this.weight = 1 / (1 + root);
      this.first = 0.5 * mean * (1 + root);
      this.second = 0.5 * mean * (1 + 1 / root);
    } else if (a > 0) this.fitNegativeBinomials();
    else this.fitBinomials();
    return this;
  }

  private fitNegativeBinomials(): void {
    const { mean, a } = this;
    const k = Math.floor(1 / a);
    this.family = 'negative-binomial';
    this.count = k;
    this.weight = clampToUnit(((1 + k) * a - Math.sqrt(Math.max(0, (1 + k) * (1 - a * k)))) / (1 + a));
    this.first = mean / (k + 1 - this.weight);
  }

  private fitBinomials(): void {
    const { mean } = this;
    const a = Math.max(-1, this.a);
    const k = Math.floor(-1 / a);
    this.family = 'binomial';
    this.count = k;
    // The published weight is 0/0 at a = -1. This is the same root with its numerator rationalised.
    const gap = Math.sqrt(Math.max(0, -a * (1 + k) - 1));
    this.weight = clampToUnit(((1 + k) * gap) / (Math.sqrt(k) + gap));
    this.first = mean / (k + 1 - this.weight);
    if (this.first < 1) return;
    // On the boundary all mass is on the mean's two neighbours. Say so exactly, whatever rounding did to k.
    this.first = 1;
    this.count = Math.floor(mean);
    this.weight = 1 - (mean - this.count);
  }

  /**
   * A draw with this mean and variance. The distribution is that of `fit(mean, variance).draw(random)`, but
   * intermittent demand skips the fit, so the fields say nothing afterwards.
   */
  drawWith(mean: number, variance: number, random: RandomStream): number {
    this.mean = mean;
    this.variance = variance;
    return this.drawAnew(random);
  }

  private drawAnew(random: RandomStream): number {
    const { mean, variance } = this;
    const isShortWalk = variance >= mean + mean * mean && variance < WALK_DISPERSION * mean && mean < WALK_MEAN;
    return isShortWalk ? walkGeometricPair(random, this) : this.refit().draw(random);
  }

  draw(random: RandomStream): number {
    if (this.family === 'poisson') return this.poisson.draw(random, this.first);
    const isFirst = random.uniform() < this.weight;
    if (this.family === 'geometric') return drawGeometric(random, isFirst ? this.first : this.second);
    const count = this.count + Number(!isFirst);
    return this.family === 'binomial'
      ? drawBinomial(random, count, this.first)
      : drawNegativeBinomial(random, count, this.first);
  }

  /** log P(D = x) for a whole x >= 0. It stays finite far into the tail, where the mass itself underflows. */
  logPmf(x: number): number {
    if (this.family === 'poisson') return logPoissonMass(x, this.first);
    const first = Math.log(this.weight) + this.ofFirstPart(logBinomialMass, logNegativeBinomialMass, x);
    const second = Math.log1p(-this.weight) + this.ofSecondPart(logBinomialMass, logNegativeBinomialMass, x);
    const larger = Math.max(first, second);
    return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(Math.min(first, second) - larger));
  }

  /** P(D <= x) for a whole x >= 0. */
  cdf(x: number): number {
    if (this.family === 'poisson') return poissonCdf(x, this.first);
    const first = this.ofFirstPart(binomialCdf, negativeBinomialCdf, x);
    const second = this.ofSecondPart(binomialCdf, negativeBinomialCdf, x);
    return clampToUnit(second + this.weight * (first - second));
  }

  private ofFirstPart(binomial: PartFunction, negativeBinomial: PartFunction, x: number): number {
    if (this.family === 'geometric') return negativeBinomial(x, 1, this.first);
    return (this.family === 'binomial' ? binomial : negativeBinomial)(x, this.count, this.first);
  }

  private ofSecondPart(binomial: PartFunction, negativeBinomial: PartFunction, x: number): number {
    if (this.family === 'geometric') return negativeBinomial(x, 1, this.second);
    return (this.family === 'binomial' ? binomial : negativeBinomial)(x, this.count + 1, this.first);
  }
}

type PartFunction = (x: number, count: number, parameter: number) => number;
