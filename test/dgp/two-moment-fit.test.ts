import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isFeasible } from '../../src/dgp/feasibility.js';
import { Mixture } from '../../src/dgp/mixture.js';
import { fitTwoMoments } from '../../src/dgp/two-moment-fit.js';
import { times, total } from './statistics.js';

const logUniform = (least, most) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((step) => least * (most / least) ** (step / 1e9));
const means = logUniform(1e-9, 1e6);
const boundary = (mean) => (mean % 1) * (1 - (mean % 1));
const varianceAt = (mean, a) => mean + a * mean * mean;
const check = (property, numRuns = 2000) => fc.assert(property, { seed: 1, numRuns });

/** The mixture's mean and variance, from the textbook moments of its two parts. */
function momentsOfParts({ family, weight, count, first, second }) {
  if (family === 'poisson') return [first, first];
  const geometrics = (number, each) => [number * each, number * each * (1 + each)];
  const parts = {
    binomial: [count, count + 1].map((trials) => [trials * first, trials * first * (1 - first)]),
    'negative-binomial': [geometrics(count, first), geometrics(count + 1, first)],
    geometric: [geometrics(1, first), geometrics(1, second)],
  };
  const [[mean1, variance1], [mean2, variance2]] = parts[family];
  const mix = (one, other) => weight * one + (1 - weight) * other;
  return [mix(mean1, mean2), mix(variance1, variance2) + weight * (1 - weight) * (mean1 - mean2) ** 2];
}

function expectMoments(mean, variance) {
  const mixture = new Mixture().fit(mean, variance);
  const [fittedMean, fittedVariance] = momentsOfParts(mixture);
  expect(mixture.weight >= 0 && mixture.weight <= 1).toBe(true);
  expect(Math.abs(fittedMean - mean)).toBeLessThanOrEqual(1e-12 * mean);
  expect(Math.abs(fittedVariance - variance)).toBeLessThanOrEqual(1e-9 * variance + 1e-13 * mean);
}

describe('for means from 1e-9 to 1e6, the fit returns its mean and variance', () => {
  test('from just above the boundary to a billion times the mean', () => {
    check(
      fc.property(means, logUniform(1e-12, 1e9), (mean, more) => expectMoments(mean, boundary(mean) + more * mean)),
    );
  });

  test('on the feasibility boundary, where all mass is on the two neighbours of the mean', () => {
    const onBoundary = (mean) => {
      expectMoments(mean, boundary(mean));
      const { pmf } = fitTwoMoments(mean, boundary(mean));
      expect(pmf(Math.floor(mean))).toBeCloseTo(1 - (mean % 1), 7);
      expect(pmf(Math.floor(mean) + 1)).toBeCloseTo(mean % 1, 7);
    };
    check(fc.property(fc.oneof(means, means.map(Math.ceil)), onBoundary));
  });

  test('on and beside every border between families, and between counts within a family', () => {
    const count = logUniform(1, 1e9).map(Math.floor);
    const borders = fc.oneof(
      fc.constantFrom(-1, 0, 1),
      count.map((k) => 1 / k),
      count.map((k) => -1 / k),
    );
    const nudges = fc.constantFrom(0, 3e-16, -3e-16, 9e-12, -9e-12, 2e-11, -2e-11, 1e-7, -1e-7);
    const atBorder = (mean, a, nudge) =>
      expectMoments(mean, Math.max(boundary(mean), varianceAt(mean, a) * (1 + nudge)));
    check(fc.property(means, borders, nudges, atBorder), 5000);
  });

  test('when they are summed from the pmf', () => {
    const summed = (mean, dispersion) => {
      const variance = boundary(mean) + dispersion * mean;
      const { pmf } = fitTwoMoments(mean, variance);
      const reach = 14 * Math.sqrt(variance) + 60 * (1 + dispersion);
      const first = Math.max(0, Math.floor(mean - reach));
      const masses = times(Math.ceil(mean + reach) - first, (step) => pmf(first + step));
      const expectation = (of) => total(masses.map((mass, step) => mass * of(first + step)));
      expect(expectation(() => 1)).toBeCloseTo(1, 9);
      expect(expectation((x) => x) / mean).toBeCloseTo(1, 7);
      expect(expectation((x) => (x - mean) ** 2) / variance).toBeCloseTo(1, 6);
    };
    check(fc.property(means, fc.oneof(logUniform(1e-3, 20), logUniform(0.999, 1.001)), summed), 150);
  });
});

/** The formulas as Adan, van Eenige and Resing print them. They are exact enough away from the borders. */
function publishedPmf(m, v, x) {
  const choose = (n, k) => times(k, (index) => (n - index) / (index + 1)).reduce((all, one) => all * one, 1);
  const a = v / m ** 2 - 1 / m;
  const k = Math.floor(1 / Math.abs(a));
  if (a < 0) {
    const q = (1 + a * (1 + k) + Math.sqrt(-a * k * (1 + k) - k)) / (1 + a);
    const p = m / (k + 1 - q);
    const binomial = (n) => choose(n, x) * p ** x * (1 - p) ** (n - x);
    return q * binomial(k) + (1 - q) * binomial(k + 1);
  }
  if (a < 1) {
    const q = ((1 + k) * a - Math.sqrt((1 + k) * (1 - a * k))) / (1 + a);
    const p = m / (k + 1 - q + m);
    const sumOf = (n) => choose(n + x - 1, x) * p ** x * (1 - p) ** n;
    return q * sumOf(k) + (1 - q) * sumOf(k + 1);
  }
  const roots = [1, -1].map((sign) => 1 + a + sign * Math.sqrt(a * a - 1));
  const [one, other] = roots.map((r) => (m * r) / (2 + m * r)).map((p) => (1 - p) * p ** x);
  return one / roots[0] + other * (1 - 1 / roots[0]);
}

test.each([
  ['binomial', 0.4, 0.3],
  ['binomial', 3.3, 1.7],
  ['binomial', 20, 13],
  ['negative-binomial', 3, 7],
  ['negative-binomial', 10, 61],
  ['geometric', 0.5, 4],
  ['geometric', 7, 300],
])('the %s fit of mean %d and variance %d has the published masses', (family, mean, variance) => {
  const fit = fitTwoMoments(mean, variance);
  expect(fit.family).toBe(family);
  expect(fit.a).toBeCloseTo(variance / mean ** 2 - 1 / mean, 12);
  for (let x = 0; x < 60; x++) expect(fit.pmf(x)).toBeCloseTo(publishedPmf(mean, variance, x), 12);
});

test('(5, 5) is Poisson, even when the variance comes from squaring a root, and (5, 30) is geometric', () => {
  const poisson = fitTwoMoments(5, Math.sqrt(5) ** 2);
  expect(poisson.family).toBe('poisson');
  expect(poisson.pmf(3)).toBeCloseTo((Math.exp(-5) * 125) / 6, 14);
  const geometric = fitTwoMoments(5, 30);
  for (const x of [0, 1, 7, 40]) expect(geometric.pmf(x)).toBeCloseTo((1 / 6) * (5 / 6) ** x, 14);
});

test('Bernoulli, constant and zero demand are fitted exactly', () => {
  expect(times(3, fitTwoMoments(0.5, 0.25).pmf)).toEqual([0.5, 0.5, 0].map((mass) => expect.closeTo(mass, 15)));
  expect(times(5, fitTwoMoments(3, 0).pmf)).toEqual([0, 0, 0, 1, 0]);
  expect(times(5, fitTwoMoments(3, 0).cdf)).toEqual([0, 0, 0, 1, 1]);
  expect(times(2, fitTwoMoments(0, 0).pmf)).toEqual([1, 0]);
  expect(fitTwoMoments(0, 0).quantile(0.999)).toBe(0);
});

test('the cdf is the running sum of the pmf', () => {
  const runningSum = (mean, dispersion) => {
    const { pmf, cdf } = fitTwoMoments(mean, boundary(mean) + dispersion * mean);
    let sum = 0;
    for (let x = 0; x < 2 * mean + 10; x++) {
      sum += pmf(x);
      expect(cdf(x)).toBeCloseTo(sum, 10);
    }
  };
  check(fc.property(logUniform(1e-4, 200), logUniform(1e-3, 1e3), runningSum), 200);
});

test('a quantile is the least value whose cdf reaches the probability', () => {
  const isLeast = (mean, dispersion, tail) => {
    const { cdf, quantile } = fitTwoMoments(mean, boundary(mean) + dispersion * mean);
    const x = quantile(1 - tail);
    expect(cdf(x)).toBeGreaterThanOrEqual(1 - tail);
    expect(cdf(x - 1)).toBeLessThan(1 - tail);
  };
  check(fc.property(means, logUniform(1e-3, 1e6), logUniform(1e-9, 0.999), isLeast), 300);
  // Poisson(15) has cdf 0.875 at 19 and 0.917 at 20.
  expect(fitTwoMoments(15, 15).quantile(0.9)).toBe(20);
  expect(fitTwoMoments(0.5, 0.25).quantile(0.5)).toBe(0);
});

test('values that demand cannot take have no mass', () => {
  const { pmf, cdf } = fitTwoMoments(3, 7);
  expect([-1, 1.5, Infinity].map(pmf)).toEqual([0, 0, 0]);
  expect([-Infinity, -0.5, 1.5, Infinity].map(cdf)).toEqual([0, 0, cdf(1), 1]);
});

test('a mean and variance are feasible just when the variance is at least d(1 - d)', () => {
  const atBoundary = (mean) => {
    expect(isFeasible(mean, boundary(mean))).toBe(true);
    expect(isFeasible(mean, Math.sqrt(boundary(mean)) ** 2)).toBe(true);
    expect(isFeasible(mean, 0.999 * boundary(mean))).toBe(mean % 1 === 0);
  };
  check(fc.property(means, atBoundary));
  expect([isFeasible(0, 0), isFeasible(0, 1), isFeasible(-1, 1), isFeasible(1, NaN)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('bad input is refused by name', () => {
  expect(() => fitTwoMoments(0.5, 0.2)).toThrow('variance must be at least 0.25');
  expect(() => fitTwoMoments(0, 1)).toThrow('variance must be 0');
  expect(() => fitTwoMoments(NaN, 1)).toThrow('The mean must be a number');
  expect(() => fitTwoMoments(1, -1)).toThrow('The variance must be a number');
  expect(() => fitTwoMoments(1, 1).quantile(1)).toThrow('below 1');
  expect(() => fitTwoMoments(1, 1).quantile('0.5')).toThrow('not "0.5"');
  expect(() => fitTwoMoments(1, 1).pmf(NaN)).toThrow('not NaN');
  expect(() => fitTwoMoments(1, 1).sample()).toThrow('new RandomStream(seed)');
});
