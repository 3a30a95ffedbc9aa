import { expect, test } from 'vitest';
import { generateDemand } from '../../src/dgp/generate.js';
import { arimaDemand, replayDemand } from '../../src/dgp/sources.js';
import { expectMean, times, total } from './statistics.js';

const demands = (demand, options) => Array.from(generateDemand(demand, options), (row) => row.demand);

test('a replayed series is smoothed like drawn demand', () => {
  const rows = generateDemand({ mean: 2, sd: 2, alpha: 0.5 }, { periods: 3, source: replayDemand([4, 0, 1]) });
  expect([...rows]).toMatchObject([
    { demand: 4, forecast: 2, mse: 4 },
    { demand: 0, forecast: 3, mse: 4 },
    { demand: 1, forecast: 1.5, mse: 6.5 },
  ]);
});

test('episodes take several series in turn, from a copy made at the call', () => {
  const series = [[1, 2], Int32Array.of(3, 4, 5)];
  const source = replayDemand(series);
  series[0][0] = 9;
  expect(times(3, (episode) => demands({}, { periods: 2, episode, source }).join())).toEqual(['1,2', '3,4', '1,2']);
});

test.each([
  [[], 'no demand to replay'],
  [undefined, 'no demand to replay'],
  [[1, -1], 'Period 2 of series 1 is -1'],
  [[[1], [0.5]], 'Period 1 of series 2 is 0.5'],
  [[null, 1], 'Period 1 of series 1 is null'],
  [[1, '2'], 'is "2"'],
  [[[1], null], 'Series 2 is null'],
])('replaying %j is refused', (recorded, message) => {
  expect(() => replayDemand(recorded)).toThrow(message);
});

test('a series shorter than the episode is refused before the first period', () => {
  expect(() => generateDemand({}, { periods: 3, source: replayDemand([1, 2]) })).toThrow('has 2 periods');
});

test("a user's source gets the episode, its own stream and the SES state", () => {
  const seen = [];
  const source = {
    start({ episode, length, demand, random }) {
      seen.push([episode, length, demand.mean]);
      return (forecast, mse) => 1000 * (forecast + mse) + random.below(1000);
    },
  };
  const run = (seed) => demands({ mean: 3, sd: 2, alpha: 0 }, { periods: 5, episode: 4, seed, source });
  expect(run(1).map((demand) => Math.floor(demand / 1000))).toEqual([7, 7, 7, 7, 7]);
  expect(seen).toEqual([[4, 5, 3]]);
  expect(run(1)).toEqual(run(1));
  expect(run(1)).not.toEqual(run(2));
});

test('a source that breaks its contract is named', () => {
  expect(() => demands({}, { source: [1, 2] })).toThrow('such as replayDemand(series)');
  expect(() => demands({}, { source: { start: () => [1, 2] } })).toThrow('must return a function');
  for (const demand of [-1, 0.5, NaN, undefined]) {
    expect(() => demands({}, { source: { start: () => () => demand } })).toThrow(`The demand source gave ${demand}`);
  }
});

test("far from 0, ARIMA demand has Graves's variance; near 0, the cut biases it upwards", () => {
  const source = arimaDemand();
  const sums = (demand) => times(5000, (episode) => total(demands(demand, { periods: 3, episode, source })));
  const errors = sums({ mean: 1000, sd: 50, alpha: 0.5 }).map((sum) => (sum - 3000) ** 2);
  expectMean(errors, 2500 * (1 + 1.5 ** 2 + 2 ** 2));
  // E max(0, N(0.5, 2²)) is 1.07.
  expect(total(sums({ mean: 0.5, sd: 2, alpha: 0.1 })) / 15_000).toBeGreaterThan(1);
});
