// Exact draws whose cost does not grow with the mean.
import { logBinomialMass, logPoissonMass } from './masses.js';
import { nextWord, type RandomStream, uniformOf } from './random.js';

interface Moments {
  mean: number;
  variance: number;
}

/** Below this mean, walking up the cdf is quicker than rejection, which needs a mean of at least 10. */
export const SMALL_MEAN = 24;
const SMALL_COUNT = 256;

/** Inverts the cdf of a distribution with P(0) = `mass` and P(x + 1) / P(x) = (base + slope x) / (x + 1). */
function walkUp(u: number, mass: number, base: number, slope: number): number {
  let x = 0;
  for (let left = u - mass, next = mass; left > 0; left -= next) {
    next *= (base + slope * x) / (x + 1);
    if (!(next > 0)) break;
    x++;
  }
  return x;
}

/** (1 + odds)^-count. Squaring is quicker than a logarithm and an exponential, but its error grows with the count. */
function chanceOfNone(count: number, odds: number): number {
  if (count >= SMALL_COUNT) return Math.exp(-count * Math.log1p(odds));
  let power = 1;
  for (let bits = count, square = 1 + odds; bits > 0; bits >>= 1, square *= square) power *= bits & 1 ? square : 1;
  return 1 / power;
}

export function drawGeometric(random: RandomStream, mean: number): number {
  const u = random.uniform();
  return u * (1 + mean) >= mean ? 0 : Math.floor(-Math.log(u) / Math.log1p(1 / mean));
}

/**
 * The fit's mixture of two geometrics, whose means add up to `total` = mean + variance / mean - 1 and multiply to
 * mean × total / 2. Its tail P(D > x) follows a linear recurrence in these, so inverting it takes no root and no
 * logarithm. It takes as many steps as the demand is large.
 */
export function walkGeometricPair(random: RandomStream, { mean, variance }: Moments): number {
  const u = random.uniform();
  const total = mean + (variance / mean - 1);
  const product = 0.5 * mean * total;
  const scale = 1 / (1 + total + product);
  let x = 0;
  for (let before = 1, tail = (mean + product) * scale; u < tail; x++) {
    const next = ((total + 2 * product) * tail - product * before) * scale;
    before = tail;
    tail = next;
  }
  return x;
}

export function drawPoisson(random: RandomStream, mean: number): number {
  return mean < SMALL_MEAN ? walkUp(random.uniform(), Math.exp(-mean), mean, 0) : rejectPoisson(random, mean);
}

/** A slice is the first 11 bits of a word. */
const SLICES = 2048;

/**
 * `drawPoisson`, draw for draw, but quicker where the mean stays the same, as in the test beds. It remembers the
 * outcome for each slice of the uniform draw that has only one.
 */
export class RepeatedPoisson {
  private mean = 0;
  private repeats = 0;
  private outcomes?: Int16Array;

  draw(random: RandomStream, mean: number): number {
    if (mean !== this.mean || !this.outcomes) {
      this.count(mean, 1);
      return drawPoisson(random, mean);
    }
    const u = random.uniform();
    const outcome = this.outcomes[(u * SLICES) | 0];
    return outcome >= 0 ? outcome : walkUp(u, Math.exp(-mean), mean, 0);
  }

  /** A draw from each of a range of streams that lie side by side in `words`, for a mean below SMALL_MEAN. */
  drawAll(words: Int32Array, mean: number, draws: Float64Array, from: number, to: number): void {
    if (mean !== this.mean || !this.outcomes) {
      this.count(mean, to - from);
      for (let at = from; at < to; at++)
        draws[at] = walkUp(uniformOf(nextWord(words, 4 * at)), Math.exp(-mean), mean, 0);
      return;
    }
    const { outcomes } = this;
    for (let at = from; at < to; at++) {
      const word = nextWord(words, at << 2);
      const outcome = outcomes[word >>> 21];
      draws[at] = outcome >= 0 ? outcome : walkUp(uniformOf(word), Math.exp(-mean), mean, 0);
    }
  }

  private count(mean: number, draws: number): void {
    if (mean !== this.mean) {
      this.mean = mean;
      this.repeats = 0;
      this.outcomes = undefined;
    }
    this.repeats += draws;
    if (this.repeats >= SLICES && mean < SMALL_MEAN) this.tabulate();
  }

  private tabulate(): void {
    const { mean } = this;
    const mass = Math.exp(-mean);
    const outcomes = new Int16Array(SLICES);
    for (let slice = 0, low = 0; slice < SLICES; slice++) {
      const high = walkUp((slice + 1) / SLICES, mass, mean, 0);
      outcomes[slice] = high === low ? low : -1;
      low = high;
    }
    this.outcomes = outcomes;
  }
}

/** Hörmann, "The transformed rejection method for generating Poisson random variables" (1993), algorithm PTRS. */
function rejectPoisson(random: RandomStream, mean: number): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const edge = 0.5 - Math.abs(u);
    const x = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return x;
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
    if (x >= 0 && Math.log(height) <= logPoissonMass(x, mean)) return x;
  }
}

export function drawBinomial(random: RandomStream, trials: number, p: number): number {
  const rarer = Math.min(p, 1 - p);
  const odds = rarer / (1 - rarer);
  const x =
    trials * rarer < SMALL_MEAN
      ? Math.min(trials, walkUp(random.uniform(), chanceOfNone(trials, odds), trials * odds, -odds))
      : rejectBinomial(random, trials, rarer);
  return p > 0.5 ? trials - x : x;
}

/** Hörmann, "The generation of binomial random variates" (1993), algorithm BTRS. */
function rejectBinomial(random: RandomStream, trials: number, p: number): number {
  const sd = Math.sqrt(trials * p * (1 - p));
  const b = 1.15 + 2.53 * sd;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const edge = 0.5 - Math.abs(u);
    const x = Math.floor(((2 * a) / edge + b) * u + trials * p + 0.5);
    if (x < 0 || x > trials) continue;
    if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return x;
    const height = (v * (2.83 + 5.1 / b) * sd) / (a / (edge * edge) + b);
    const mode = Math.floor((trials + 1) * p);
    if (Math.log(height) <= logBinomialMass(x, trials, p) - logBinomialMass(mode, trials, p)) return x;
  }
}

/** Marsaglia and Tsang, "A simple method for generating gamma variables" (2000), for shapes of 1 and more. */
function drawGamma(random: RandomStream, shape: number): number {
  const d = shape - 1 / 3;
  for (;;) {
    const z = random.normal();
    const step = z / Math.sqrt(9 * d);
    if (step <= -1) continue;
    const growth = step * (3 + step * (3 + step));
    const u = random.uniform();
    const squeezed = u < 1 - 0.0331 * z * z * z * z;
    if (squeezed || Math.log(u) < 0.5 * z * z + d * (Math.log1p(growth) - growth)) return d * (1 + growth);
  }
}

/** The sum of `count` geometrics of mean `each`. */
export function drawNegativeBinomial(random: RandomStream, count: number, each: number): number {
  if (count * each >= SMALL_MEAN) {
    return count === 1 ? drawGeometric(random, each) : drawPoisson(random, each * drawGamma(random, count));
  }
  const p = each / (1 + each);
  return walkUp(random.uniform(), chanceOfNone(count, each), count * p, p);
}
