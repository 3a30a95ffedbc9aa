import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveDemand } from '../../src/dgp/demand-config.js';
import { DemandLanes } from '../../src/dgp/demand-lanes.js';
import { InfeasibleDemandError, isFeasible } from '../../src/dgp/feasibility.js';
import { generateDemand } from '../../src/dgp/generate.js';
import { smooth, varianceFactor } from '../../src/dgp/smoothing.js';
import { fitTwoMoments } from '../../src/dgp/two-moment-fit.js';
import { expectMean, times, total } from './statistics.js';

const path = (demand, options) => [...generateDemand(demand, options)];
const boundary = (mean) => (mean % 1) * (1 - (mean % 1));

test('SES updates the MSE and the forecast, both from the old forecast', () => {
  expect(smooth({ forecast: 2, mse: 8 }, 6, 0.25)).toEqual({ forecast: 3, mse: 10 });
  expect(smooth({ forecast: 2, mse: 8 }, 6, 0.25, 0.5)).toEqual({ forecast: 3, mse: 12 });
  expect(smooth({ forecast: 0.1, mse: 8 }, 3, 1).forecast).toBe(3);
  expect(() => smooth({ forecast: 2, mse: 8 }, 6)).toThrow('alpha to be a number from 0 to 1');
  expect(() => smooth({ forecast: 2, mse: 8 }, NaN, 0.1)).toThrow('demand to be a number');
});

test('each row of a path holds the state from before its demand', () => {
  const rows = path({ mean: 10, sd: 5, alpha: 0.1, beta: 0.05 }, { periods: 50 });
  expect(rows).toHaveLength(50);
  expect(rows[0]).toMatchObject({ forecast: 10, mse: 25 });
  rows.slice(1).forEach((row, before) => {
    const { demand, forecast, mse } = rows[before];
    expect(row.forecast).toBeCloseTo(0.1 * demand + 0.9 * forecast, 12);
    expect(row.mse).toBeCloseTo(0.05 * (demand - forecast) ** 2 + 0.95 * mse, 12);
  });
});

test('with beta = alpha, feasibility survives any run of demands, likely or not', () => {
  const unit = fc.double({ min: 0, max: 1, noNaN: true });
  const share = fc.oneof(
    unit,
    fc.nat(1000).map((step) => step / 1000),
  );
  const demands = fc.array(fc.oneof(fc.nat(1), fc.nat(5), fc.nat(1e6)), { minLength: 1, maxLength: 200, size: 'max' });
  const survives = (whole, fraction, slack, alpha, steps, nearby) => {
    let state = { forecast: whole + fraction, mse: boundary(whole + fraction) + slack };
    return steps.every((step) => {
      state = smooth(state, nearby ? whole + (step % 2) : step, alpha);
      return state.forecast === 0 || isFeasible(state.forecast, state.mse);
    });
  };
  const wholes = fc.oneof(fc.nat(3), fc.nat(1e6));
  const slacks = fc.constantFrom(0, 0, 1e-6, 3);
  fc.assert(fc.property(wholes, share, slacks, share, demands, fc.boolean(), survives), { seed: 1, numRuns: 2000 });
});

describe("the paper's counterexample: Bernoulli(p) demand, and then a zero", () => {
  const demand = { mean: 0.2, sd: 0.4, alpha: 0.1, beta: 0.5 };
  const seed = times(20, (index) => index).find((seed) => path(demand, { periods: 1, seed })[0].demand === 0);

  test('leaves (alpha p)² + (alpha - beta)(p - 2p²) of variance to spare, which can be negative', () => {
    for (const [p, alpha, beta] of [
      [0.2, 0.1, 0.5],
      [0.9, 0.1, 0.01],
      [0.2, 0.1, 0.1],
    ]) {
      const { forecast, mse } = smooth({ forecast: p, mse: p * (1 - p) }, 0, alpha, beta);
      expect(mse - boundary(forecast)).toBeCloseTo((alpha * p) ** 2 + (alpha - beta) * (p - 2 * p * p), 14);
      expect(isFeasible(forecast, mse)).toBe(alpha === beta);
    }
  });

  test('raises an error that gives the state and the cause', () => {
    const run = () => path(demand, { periods: 2, seed });
    expect(run).toThrow(InfeasibleDemandError);
    expect(run).toThrow(expect.objectContaining({ forecast: expect.closeTo(0.18), mse: expect.closeTo(0.1) }));
    expect(run).toThrow(/beta differs from alpha.*liftVariance/);
  });

  test('goes on from the boundary under liftVariance, which counts each lift', () => {
    const rows = path({ ...demand, liftVariance: true }, { periods: 500, seed });
    expect(rows[0].lifts).toBe(0);
    expect(rows[1]).toMatchObject({ mse: expect.closeTo(0.18 * 0.82, 14), lifts: 1 });
    expect(rows.every(({ forecast, mse }) => isFeasible(forecast, mse))).toBe(true);
    const raised = rows.slice(1).filter((row, at) => row.mse > smooth(rows[at], rows[at].demand, 0.1, 0.5).mse);
    expect(rows.at(-1).lifts).toBe(raised.length);
  });
});

describe('the forecast and MSE keep their means, and L periods have mean L f and variance MSE Σ (1 + j alpha)²', () => {
  const factor = (periods, alpha) => total(times(periods, (j) => (1 + j * alpha) ** 2));

  test.each([
    [0.5, 0.8, 0.1],
    [2, 1, 0.3],
    [1, 1, 0.2],
  ])('exactly, over all paths of three periods from mean %d, variance %d and alpha %d', (mean, variance, alpha) => {
    const sums = [0, 0, 0, 0];
    const visit = (state, chance, demanded, left) => {
      if (left === 0) {
        const values = [state.forecast, state.mse, demanded, (demanded - 3 * mean) ** 2];
        for (const [index, value] of values.entries()) sums[index] += chance * value;
        return;
      }
      const { pmf } = fitTwoMoments(state.forecast, state.mse);
      for (let x = 0; x < state.forecast || chance * pmf(x) > 1e-16; x++) {
        visit(smooth(state, x, alpha), chance * pmf(x), demanded + x, left - 1);
      }
    };
    visit({ forecast: mean, mse: variance }, 1, 0, 3);
    const expected = [mean, variance, 3 * mean, variance * factor(3, alpha)];
    expect(sums).toEqual(expected.map((value) => expect.closeTo(value, 4)));
  });

  test.each([
    { mean: 0.5, sd: 2, alpha: 0.1 },
    { mean: 10, sd: 2, alpha: 0.3 },
    { mean: 200, sd: 60, alpha: 0.05 },
  ])('on simulated paths of 12 periods from %o', (demand) => {
    const lanes = new DemandLanes(1);
    const config = resolveDemand(demand);
    const paths = times(100_000, (episode) => {
      lanes.start(0, config, 0, 'test', episode, 12);
      let sum = 0;
      for (let period = 0; period < 12; period++) sum += lanes.next(0);
      return [lanes.forecast[0], lanes.mse[0], sum, (sum - 12 * demand.mean) ** 2];
    });
    const expected = [demand.mean, demand.sd ** 2, 12 * demand.mean, demand.sd ** 2 * factor(12, demand.alpha)];
    for (const [index, value] of expected.entries()) {
      expectMean(
        paths.map((values) => values[index]),
        value,
        0.08 * value,
      );
    }
  });

  test('and the closed form of that sum agrees', () => {
    for (const periods of [1, 2, 6, 21]) expect(varianceFactor(periods, 0.15)).toBeCloseTo(factor(periods, 0.15), 10);
  });
});

test.each([
  { mean: 0.5, sd: 2, alpha: 0.1 },
  { mean: 1e-9, sd: 1e9, alpha: 0.5 },
  { mean: 1e6, sd: 1e3, alpha: 0.001 },
  { mean: 1e9, sd: 1e9, alpha: 0.9 },
  { mean: 1e12, sd: 1e12, alpha: 0.9 },
  { mean: 7.5, sd: 0.5, alpha: 0.01 },
  { mean: 5, sd: 3, alpha: 0.3, beta: 0 },
  { mean: 5, sd: 3, alpha: 0.001, beta: 1, liftVariance: true },
])('a million periods from %o give no NaN and no negative', (demand) => {
  let sound = 0;
  for (const { demand: drawn, forecast, mse } of generateDemand(demand, { periods: 1e6 })) {
    if (Number.isSafeInteger(drawn) && drawn >= 0 && forecast >= 0 && mse >= 0 && forecast + mse < Infinity) sound++;
  }
  expect(sound).toBe(1e6);
});

test('with alpha 1, demand is 0 for ever after its first 0', () => {
  const demands = path({ mean: 2, sd: 2, alpha: 1 }, { periods: 300 }).map(({ demand }) => demand);
  expect(demands).toContain(0);
  expect(total(demands.slice(demands.indexOf(0)))).toBe(0);
});

test('with alpha 0 the state never moves, and constant demand stays constant at any alpha', () => {
  expect(path({ mean: 5, sd: 3, alpha: 0 }).at(-1)).toMatchObject({ forecast: 5, mse: 9 });
  expect(path({ mean: 7, sd: 0, alpha: 0.3 }).at(-1)).toMatchObject({ demand: 7, forecast: 7, mse: 0 });
});

test('a path depends on its seed, purpose and episode, and a longer one starts the same', () => {
  const demand = { mean: 20, sd: 8 };
  const first = path(demand, { periods: 20 });
  expect(path(demand, { periods: 40, seed: 0, episode: 0, purpose: 'test' }).slice(0, 20)).toEqual(first);
  for (const other of [{ seed: 1 }, { episode: 1 }, { purpose: 'training' }, { purpose: 'validation' }]) {
    expect(path(demand, { periods: 20, ...other })).not.toEqual(first);
  }
});

test('bad input is refused at the call, before any period is asked for', () => {
  expect(() => generateDemand({ mean: 0.5, sd: 0.3 })).toThrow('sd must be at least 0.5');
  expect(() => generateDemand({ mean: 0, sd: 1 })).toThrow('sd must be 0');
  expect(() => generateDemand({ alhpa: 0.1 })).toThrow('Did you mean alpha?');
  expect(() => generateDemand({}, { periods: 0 })).toThrow('`periods` must be a whole number from 1');
});

test('the sd that an error suggests is feasible', () => {
  for (const mean of [1e-9, 0.001, 0.3, 0.5, 7.77, 999_999.999]) {
    let message = '';
    try {
      resolveDemand({ mean, sd: 0 });
    } catch (error) {
      message = error.message;
    }
    const sd = Number(/at least (\S+)\. /.exec(message)[1]);
    expect([isFeasible(mean, sd * sd), isFeasible(mean, (0.99 * sd) ** 2)]).toEqual([true, false]);
  }
});
