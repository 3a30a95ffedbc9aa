import { expect, onTestFinished, test, vi } from 'vitest';
import { evaluate, optimal, preset, replayDemand } from '../../../src/index.js';
import { trainPathwise } from '../../../src/train.js';
import { backend, probe } from '../learned/probes.js';
import { depot, newsvendor } from './problems.js';

const QUICK = { backend, steps: 30_000, batchSize: 200, hidden: [8], validations: 0, learningRate: 0.02 };
const FIRST = { last: 0, forecast: 5, mse: 9, periodsLeft: 10 };

test("it finds the newsvendor's order", async () => {
  expect((await trainPathwise(newsvendor(), QUICK)).act(FIRST)).toEqual({ order: 8 });
});

test('a policy that starts by ordering nothing learns to order, but not without exploration', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const setting = newsvendor({ decode: ([output]) => ({ order: 25 * (output - 0.4) }) });
  expect((await trainPathwise(setting, QUICK)).act(FIRST)).toEqual({ order: 8 });
  expect((await trainPathwise(setting, { ...QUICK, steps: 4000, exploration: 0 })).act(FIRST)).toEqual({ order: 0 });
});

test('in a long run cut into windows, it comes within 2% of the optimum', async () => {
  const config = preset('zipkin-poisson-p9-l2');
  const options = { ...QUICK, steps: 100_000, batchSize: 600, window: 100 };
  const agent = await trainPathwise({ ...config, periods: 5000 }, options);
  expect(agent.training.steps).toBeLessThan(100_600);
  const { policies } = await evaluate(config, [agent, optimal], { episodes: 100 });
  expect(policies[0].gap.percent).toBeLessThan(2);
});

test('with several quantities under a limit, it costs a fifth less than it began with', async () => {
  const first = await trainPathwise(depot(), { ...QUICK, name: 'first', onProgress: () => false });
  const agent = await trainPathwise(depot(), QUICK);
  const { policies } = await evaluate(depot(), [agent, first], { episodes: 300, baseline: 'first' });
  expect(policies[0].vsBaseline.percent).toBeLessThan(-20);
});

test('it learns from a source, and not from the process', async () => {
  const config = { demand: { mean: 5, sd: 3, alpha: 0 }, leadTime: 0, periods: 10, warmUp: 0 };
  const agent = await trainPathwise(config, { ...QUICK, source: replayDemand(new Array(10).fill(3)) });
  const empty = { inventoryPosition: 0, onHand: 0, backorders: 0, pipeline: [] };
  expect(agent.act({ ...empty, forecast: 5, mse: 9, periodsLeft: 10 })).toBe(3);
});

test('a cost that jumps is refused, with es as the mend', async () => {
  await expect(trainPathwise({ fixedCost: 10 }, QUICK)).rejects.toThrow(/jumps.*Train es/);
  const step = (_, { order }) => ({ state: { last: order }, costs: { setUp: order > 0 ? 5 : 0 } });
  await expect(trainPathwise(newsvendor({ step }), QUICK)).rejects.toThrow(/jumps.*Train es/);
});

test("a user's own environment is refused, with ppo as the mend", async () => {
  await expect(trainPathwise(probe({ length: 4, reward: () => 0 }), QUICK)).rejects.toThrow('Train ppo');
});

test('a step that rounds its quantity gets a warning', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const step = (_, { order }) => ({ state: { last: 0 }, costs: { miss: Math.abs(Math.round(order) - 8) } });
  await trainPathwise(newsvendor({ step }), { ...QUICK, steps: 600 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('rounds'), { code: 'NO_GRADIENT' }]]);
});

test('a batch too large for the memory is refused', async () => {
  const config = { lostSales: true, leadTime: 1000, periods: 90_000 };
  await expect(trainPathwise(config, { ...QUICK, window: 100_000 })).rejects.toThrow('Lower `batchSize` or `window`');
});
