import { expect, test } from 'vitest';
import { Mixture } from '../../src/dgp/mixture.js';
import { RandomStream } from '../../src/dgp/random.js';
import { drawPoisson, RepeatedPoisson } from '../../src/dgp/samplers.js';
import { fitTwoMoments } from '../../src/dgp/two-moment-fit.js';
import { chiSquareScore, expectMean, times } from './statistics.js';

const DRAWS = 100_000;
const CUTS = [0.001, 0.01, ...times(19, (step) => (step + 1) / 20), 0.98, 0.99, 0.999, 0.9998];

/** How far draws stray from a distribution, over bins that reach into both tails. */
function score(draw, { quantile, cdf }) {
  const edges = [...new Set(CUTS.map(quantile))].filter((edge) => cdf(edge) < 1 - 1e-4);
  const counts = times(edges.length + 1, () => 0);
  const random = new RandomStream(7);
  for (let drawn = 0; drawn < DRAWS; drawn++) {
    const x = draw(random);
    let bin = 0;
    while (x > edges[bin]) bin++;
    counts[bin]++;
  }
  const below = [0, ...edges.map(cdf), 1];
  return chiSquareScore(
    counts,
    counts.map((_, bin) => DRAWS * (below[bin + 1] - below[bin])),
  );
}

// Each family stands on both sides of every switch between methods of drawing.
test.each([
  ['binomial', 0.3, 0.21],
  ['binomial', 7.25, 0.1875],
  ['binomial', 3, 2],
  ['binomial', 20, 19.99],
  ['binomial', 100, 10],
  ['binomial', 50, 25.5],
  ['binomial', 1e6, 1e5],
  ['binomial', 1000, 999.99999],
  ['poisson', 0.01, 0.01],
  ['poisson', 23.9, 23.9],
  ['poisson', 24, 24],
  ['poisson', 1e6, 1e6],
  ['negative-binomial', 0.5, 0.6],
  ['negative-binomial', 10, 61],
  ['negative-binomial', 20, 20.01],
  ['negative-binomial', 100, 9000],
  ['negative-binomial', 1000, 1000.00001],
  ['negative-binomial', 1e6, 1e10],
  ['geometric', 0.01, 0.09],
  ['geometric', 0.5, 4],
  ['geometric', 5, 30],
  ['geometric', 11.9, 11_000],
  ['geometric', 12, 400],
  ['geometric', 2, 5000],
  ['geometric', 1e6, 1e13],
])('samples match the pmf of the %s fit with mean %d and variance %d', (family, mean, variance) => {
  const fit = fitTwoMoments(mean, variance);
  expect(fit.family).toBe(family);
  expect(score(fit.sample, fit)).toBeLessThan(4);
});

test('a fitted pair of geometrics draws the same distribution as the walk that skips the fit', () => {
  const mixture = new Mixture().fit(0.5, 4);
  expect(score((random) => mixture.draw(random), fitTwoMoments(0.5, 4))).toBeLessThan(4);
});

test('the score notices a variance that is 10% off', () => {
  expect(score(fitTwoMoments(3, 7.7).sample, fitTwoMoments(3, 7))).toBeGreaterThan(6);
});

test('constant demand draws its constant', () => {
  const random = new RandomStream();
  for (const mean of [0, 1, 3, 1e6, 1e9]) {
    expect(new Set(times(100, () => fitTwoMoments(mean, 0).sample(random)))).toEqual(new Set([mean]));
  }
});

test.each([0.5, 1, 3, 4e9])('a draw with mean 1e9 and %d times that variance takes a few random numbers', (ratio) => {
  const random = new RandomStream();
  const uniform = random.uniform.bind(random);
  let used = 0;
  random.uniform = () => {
    used++;
    return uniform();
  };
  const draws = times(20_000, () => fitTwoMoments(1e9, ratio * 1e9).sample(random));
  expect(used / draws.length).toBeLessThan(10);
  expect(draws.every(Number.isSafeInteger)).toBe(true);
  expectMean(draws, 1e9);
  expectMean(
    draws.map((x) => (x - 1e9) ** 2),
    ratio * 1e9,
    0.1 * ratio * 1e9,
  );
});

test('a repeated Poisson mean gives the same draws as the plain sampler, also after the mean changes', () => {
  const [repeated, one, other] = [new RepeatedPoisson(), new RandomStream(3), new RandomStream(3)];
  for (const mean of [0, 5, 0.001, 23.9, 24, 5]) {
    expect(times(20_000, () => repeated.draw(one, mean))).toEqual(times(20_000, () => drawPoisson(other, mean)));
  }
});
