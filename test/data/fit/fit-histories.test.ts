import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitHistories } from '../../../src/data/fit/fit-histories.js';
import { likelihoodOf } from '../../../src/data/fit/likelihood.js';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { isFeasible } from '../../../src/dgp/feasibility.js';
import { generateDemand } from '../../../src/dgp/generate.js';
import { InventoryEnv } from '../../../src/env/inventory-env.js';
import { generated, repeated } from './generated.js';

const fitOne = (demand, options = {}) => fitHistories([{ id: 'a', demand }], options).items[0];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const zeros = (count) => repeated([0], count);

describe('recovery', () => {
  test.each([0, 0.05, 0.1, 0.2])('long histories each find their own alpha of %s', (alpha) => {
    const { items } = fitHistories(generated({ mean: 200, sd: 20, alpha }, 15, 400));
    expect(items.every(({ alphaFrom }) => alphaFrom === 'item')).toBe(true);
    expect(Math.abs(median(items.map((item) => item.alpha)) - alpha)).toBeLessThanOrEqual(0.15 * alpha);
  });

  test.each([
    [0.5, 2, 0.1],
    [5, 3, 0.05],
    [20, 5, 0.2],
    [5, 3, 0],
  ])('short histories of mean %s and sd %s find alpha %s together', (mean, sd, alpha) => {
    const fit = fitHistories(generated({ mean, sd, alpha }, 300, 60));
    expect(Math.abs(fit.pooledAlpha - alpha)).toBeLessThan(0.026);
    expect(fit.items.every((item) => item.alphaFrom === 'pool' && item.alpha === fit.pooledAlpha)).toBe(true);
  });

  test('the starting state is near the truth on average, and the current one for each path', () => {
    const demand = { mean: 50, sd: 10, alpha: 0.1 };
    const { items } = fitHistories(generated(demand, 200, 80), { alpha: 0.1 });
    expect(Math.abs(median(items.map(({ start }) => start.mean)) - 50)).toBeLessThan(1);
    // A start that is fitted to the same demand leaves smaller errors than the true one would.
    const meanMse = items.reduce((sum, { start }) => sum + start.sd ** 2, 0) / items.length;
    expect(meanMse).toBeGreaterThan(75);
    expect(meanMse).toBeLessThan(105);
    for (const [episode, { mean, sd }] of items.entries()) {
      const truth = [...generateDemand(demand, { periods: 81, episode })][80];
      expect(mean).toBeCloseTo(truth.forecast, 1);
      expect(sd).toBeCloseTo(Math.sqrt(truth.mse), 1);
    }
  });
});

describe('states', () => {
  test("with alpha 0 both states are the history's mean and sd", () => {
    const expected = { mean: 5, sd: 2 };
    expect(fitOne([2, 4, 4, 4, 5, 5, 7, 9], { alpha: 0 })).toMatchObject({ ...expected, start: expected });
  });

  test('a worked example with alpha 0.5', () => {
    // Weights 8:4:2:1 give a start of 60 / 15. Forecasts run 4, 2, 6, 6, 7, with errors -4, 8, 0, 2.
    const { start, mean, sd } = fitOne([0, 10, 6, 8], { alpha: 0.5 });
    const startingMse = (8 * 16 + 4 * 64 + 4) / 15;
    expect([start.mean, mean]).toEqual([4, 7]);
    expect(start.sd ** 2).toBeCloseTo(startingMse, 10);
    expect(sd ** 2).toBeCloseTo(startingMse / 16 + 16 / 16 + 64 / 8 + 4 / 2, 10);
  });

  test('every history gives feasible states, which an environment accepts', () => {
    const value = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(1e9), fc.integer({ min: 0, max: 1e12 }));
    const runs = fc.array(fc.tuple(value, fc.integer({ min: 1, max: 60 })), { minLength: 1, maxLength: 5 });
    const alphas = fc.constantFrom(undefined, undefined, 0, 0.9, 1);
    const holds = (pairs, alpha) => {
      const demand = pairs.flatMap(([each, times]) => repeated([each], times));
      const population = fitHistories([{ id: 'a', demand }], { alpha });
      const [item] = population.items;
      for (const { mean, sd } of [item, item.start]) expect(isFeasible(mean, sd * sd)).toBe(true);
      expect(new InventoryEnv({}, { population }).reset().observation.forecast).toBe(item.mean);
    };
    fc.assert(fc.property(runs, alphas, holds), { seed: 1, numRuns: 300 });
  });
});

describe('awkward histories', () => {
  test('zeros alone have mean 0, and borrow the pooled alpha without moving it', () => {
    const others = generated({ mean: 5, sd: 3, alpha: 0.2 }, 50, 60);
    const fit = fitHistories([{ id: 'idle', demand: zeros(200) }, ...others]);
    const alpha = fitHistories(others).pooledAlpha;
    expect(fit.items[0]).toMatchObject({ mean: 0, sd: 0, demandClass: 'no demand', alphaFrom: 'pool', alpha });
  });

  test('one value is taken as Poisson, and a long constant run as constant', () => {
    expect(fitOne([9], { alpha: 0 })).toMatchObject({ mean: 9, sd: 3 });
    expect(fitOne(repeated([7], 150))).toMatchObject({ mean: 7, sd: 0, alpha: 0.1, alphaFrom: 'default' });
  });

  test('the likelihood is that of the process', () => {
    // Mean 1 and variance 1 make Poisson(1), with P(0) = 1 / e and P(2) = 1 / 2e.
    expect(likelihoodOf([0, 2, 0, 2], 0, 1).logLikelihood).toBeCloseTo(-4 - 2 * Math.LN2, 10);
  });

  test('a demand of probability zero is counted, and leaves the likelihood finite', () => {
    const demand = [...repeated([0, 1], 100), 3, ...repeated([0, 1], 100)];
    const { logLikelihood, surprises } = likelihoodOf(demand, 0.05, 0.5);
    expect(surprises).toBe(1);
    expect(logLikelihood).toBeGreaterThan(-400);
    expect(fitOne(demand)).toMatchObject({ alpha: 0, surprises: 1 });
  });

  test('zeros before a launch are left out, but not those of a slow mover', () => {
    const launched = fitOne([...zeros(40), ...repeated([4, 6], 10)], { alpha: 0 });
    expect(launched).toMatchObject({ periods: 60, mean: 5, demandClass: 'smooth', start: { period: 41 } });
    const slow = fitOne([...zeros(38), 4, 0], { alpha: 0 });
    expect(slow).toMatchObject({ mean: 0.1, demandClass: 'intermittent', start: { period: 1 } });
  });

  test('a forecast that has decayed to nothing becomes exactly 0', () => {
    expect(fitOne([3, 5, ...zeros(2000)], { alpha: 0.5 })).toMatchObject({ mean: 0, sd: 0 });
  });
});

test.each([
  ['smooth', [5, 6, 0, 5, 4]],
  ['erratic', [1, 20, 2, 1]],
  ['intermittent', [5, 0, 6, 5]],
  ['lumpy', [1, 0, 0, 20]],
])('the class %s', (demandClass, demand) => {
  expect(fitOne(demand).demandClass).toBe(demandClass);
});

test('pool says which items take the common alpha', () => {
  const demand = { mean: 50, sd: 10, alpha: 0.1 };
  const histories = [...generated(demand, 1, 100), ...generated(demand, 1, 99, 1)];
  const sources = (pool) => fitHistories(histories, { pool }).items.map(({ alphaFrom }) => alphaFrom);
  expect(['short', 'all', 'none'].map(sources).join(' ')).toBe('item,pool pool,pool item,item');
});

test('fitPeriods counts on the common calendar', () => {
  const histories = [0, 2, 3].map((start) => ({ id: `from ${start}`, start, demand: [1, 10, 100, 1000] }));
  expect(fitHistories(histories, { fitPeriods: 3 })).toMatchObject({
    items: [
      { periods: 3, totalDemand: 111 },
      { periods: 1, totalDemand: 1 },
    ],
    leftOut: ['from 3'],
  });
});

test.each([
  [[], {}, /list of at least one/],
  [[{ id: 'a', demand: [] }], {}, /demand` must be a list/],
  [[{ id: 'a', demand: [1, 2.5] }], {}, /Period 2 of item "a" is 2.5/],
  [[{ id: 'a', demand: [2e12] }], {}, /larger units/],
  [[{ id: 'a', demand: [1], start: 5 }], { fitPeriods: 2 }, /Raise `fitPeriods`/],
  [[{ id: 'a', demand: [1] }], { alhpa: 1 }, /Did you mean alpha/],
])('bad input %j with %j is refused', (histories, options, message) => {
  expect(() => fitHistories(histories, options)).toThrow(message);
});

test('a saved fit of version 1 still serves as a population', () => {
  const population = JSON.parse(readFileSync(new URL('../../fixtures/formats/fit-v1.json', import.meta.url), 'utf8'));
  const { observation } = new InventoryEnv({}, { population }).reset();
  expect(observation).toMatchObject({ forecast: 5, mse: 4, pipeline: [0, 0] });
});

test('all car parts fit, with their total', async ({ skip }) => {
  const folder = process.env.INVENTORY_GYM_DATA;
  skip(!folder, 'Set INVENTORY_GYM_DATA to the folder of real histories.');
  const { items } = fitHistories((await readHistories(join(folder, 'carparts.csv'))).items);
  expect(items.filter(({ mean, sd }) => isFeasible(mean, sd * sd))).toHaveLength(2674);
  expect(items.reduce((sum, { totalDemand }) => sum + totalDemand, 0)).toBe(66_194);
}, 60_000);
