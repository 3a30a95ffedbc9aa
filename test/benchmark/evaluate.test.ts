import { expect, test } from 'vitest';
import { evaluate, InventoryEnv, replayDemand, s1a, s1b } from '../../src/index.js';

const ordering = (name, order) => ({ name, act: () => order });

test('two recorded episodes give the measures worked out by hand', async () => {
  // Ordering 2 a period leaves 1, 0 on the first series and -1, -2 on the second.
  const source = replayDemand([
    [1, 3],
    [3, 3],
  ]);
  const config = { leadTime: 0, periods: 2, warmUp: 0 };
  const { policies, baseline } = await evaluate(config, [ordering('three', 3), ordering('two', 2)], {
    source,
    episodes: 2,
  });
  expect(baseline).toBe('three');
  expect(policies[0].cost).toEqual({ mean: 1, se: 1 });
  expect(policies[1]).toMatchObject({ cost: { mean: 7, se: 6.5 }, fillRate: 0.7, inStockRate: 0.5, onHand: 0.25 });
  expect(policies[1].vsBaseline).toMatchObject({ mean: 6, se: 7.5, percent: 600 });
});

test("an episode's cost and trace are those of InventoryEnv on the test demand", async () => {
  const policy = s1b();
  const { policies } = await evaluate({}, [policy], { episodes: 5, seed: 3, episodeCosts: true, traces: 5 });
  const env = new InventoryEnv({}, { purpose: 'test' });
  let { observation } = env.reset({ seed: 3, episode: 4 });
  const costs = Array.from({ length: 112 }, () => {
    const step = env.step(policy.act(observation));
    observation = step.observation;
    return step.info.cost;
  });
  expect(policies[0].trace.filter(({ episode }) => episode === 4).map(({ cost }) => cost)).toEqual(costs);
  expect(policies[0].episodeCosts[4]).toBe(costs.slice(12).reduce((sum, cost) => sum + cost) / 100);
});

test("a policy's result depends neither on its company nor on its batch form", async () => {
  const plain = { name: 'plain', act: s1b().act };
  const together = await evaluate({}, [s1a, s1b, plain], { episodes: 300, baseline: 's1b' });
  const alone = await evaluate({}, [s1b], { episodes: 300 });
  expect(together.policies[1].cost).toEqual(alone.policies[0].cost);
  expect(together.policies[2].vsBaseline).toMatchObject({ mean: 0, se: 0 });
});

test.each([
  [[ordering('half', 0.5)], {}, /"half" ordered 0.5.*Round it/],
  [[ordering('back', -1)], {}, /"back" ordered -1/],
  [[], {}, /at least one/],
  [[s1a], { baseline: 's1b' }, /not among the policies/],
  [[s1a], { episodes: 1 }, /episodes/],
])('bad input %# is refused', async (policies, options, message) => {
  await expect(evaluate({}, policies, { episodes: 5, ...options })).rejects.toThrow(message);
});
