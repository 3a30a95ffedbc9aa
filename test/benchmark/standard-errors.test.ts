import { expect, test } from 'vitest';
import { interval } from '../../src/benchmark/estimate.js';
import { evaluate, replayDemand } from '../../src/index.js';

const ONE_PERIOD = { leadTime: 0, periods: 1, warmUp: 0 };
const ordering = (order) => ({ name: `order ${order}`, act: () => order });
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const spread = (values) => {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
};

async function secondOn(demands, orders) {
  const source = replayDemand(demands.map((demand) => [demand]));
  return (await evaluate(ONE_PERIOD, orders.map(ordering), { source, episodes: demands.length })).policies[1];
}

test('a policy that always costs twice as much is 100% dearer with no error, however costs vary', async () => {
  // The first period leaves 6, 5 and 2 in stock. In the scored one, one policy keeps that and the other doubles it.
  const source = replayDemand([
    [0, 0],
    [1, 0],
    [4, 0],
  ]);
  const after = (name, times) => ({
    name,
    act: ({ periodsLeft, onHand }) => (periodsLeft === 2 ? 6 : (times - 1) * onHand),
  });
  const config = { ...ONE_PERIOD, warmUp: 1 };
  const { policies } = await evaluate(config, [after('keep', 1), after('double', 2)], { source, episodes: 3 });
  expect(policies[1].vsBaseline).toMatchObject({ percent: 100, percentSe: 0 });
  expect(policies[1].vsBaseline.se).toBeGreaterThan(1);
});

test("a percentage's error is that of a ratio of means, by the textbook's variances and covariance", async () => {
  // The costs are 3, 1, 9, 27 and 5, 3, 1, 9: means 10 and 4.5, variances 140 and 35 / 3, covariance 30.
  const { vsBaseline } = await secondOn([0, 2, 4, 6], [3, 5]);
  const variance = (35 / 3 - 2 * 0.45 * 30 + 0.45 ** 2 * 140) / 4 / 10 ** 2;
  expect(vsBaseline.percent).toBeCloseTo(-55, 9);
  expect(vsBaseline.percentSe).toBeCloseTo(100 * Math.sqrt(variance), 9);
  expect(vsBaseline.se).toBeCloseTo(Math.sqrt((140 + 35 / 3 - 2 * 30) / 4), 9);
});

test('against a policy that costs nothing, a percentage is null unless both do', async () => {
  expect((await secondOn([3, 3], [3, 5])).vsBaseline).toEqual({ mean: 2, se: 0, percent: null, percentSe: null });
  const { policies } = await evaluate(ONE_PERIOD, [ordering(3)], { source: replayDemand([[3], [3]]), episodes: 2 });
  expect(policies[0].vsBaseline).toEqual({ mean: 0, se: 0, percent: 0, percentSe: 0 });
});

test('each stated error is the spread of its estimate over seeds', async () => {
  const config = { ...ONE_PERIOD, demand: { mean: 5, sd: 3, alpha: 0 } };
  const results = [];
  for (let seed = 0; seed < 300; seed++) {
    results.push((await evaluate(config, [ordering(2), ordering(7)], { seed, episodes: 200 })).policies[1]);
  }
  for (const read of [
    ({ cost }) => [cost.mean, cost.se],
    ({ totalCost }) => [totalCost.mean, totalCost.se],
    ({ vsBaseline }) => [vsBaseline.mean, vsBaseline.se],
    ({ vsBaseline }) => [vsBaseline.percent, vsBaseline.percentSe],
  ]) {
    const pairs = results.map(read);
    // The spread of 300 estimates is itself known to about 4%.
    const ratio = mean(pairs.map(([, se]) => se)) / spread(pairs.map(([estimate]) => estimate));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.13);
  }
});

test('an interval holds 95% of a normal distribution', () => {
  expect(interval({ mean: 10, se: 2 })).toEqual([expect.closeTo(10 - 3.92, 2), expect.closeTo(10 + 3.92, 2)]);
});
