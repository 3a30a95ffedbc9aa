import { describe, expect, test } from 'vitest';
import {
  baseStock,
  evaluate,
  InventoryEnv,
  lowerBound,
  optimal,
  replayDemand,
  s1a,
  s2,
  tuned,
} from '../../src/index.js';

const poisson = { demand: { mean: 5, sd: Math.sqrt(5), alpha: 0 }, leadTime: 2, periods: 10 };
const ordering = (name, order) => ({ name, act: () => order });
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

describe('gap', () => {
  // No order is worth this fixed cost, but one placed in the warm-up is free in the scored periods.
  const config = { ...poisson, lostSales: true, warmUp: 10, periods: 3, fixedCost: 1000 };
  const stocksUpEarly = { name: 'early', act: ({ periodsLeft }) => (periodsLeft === 6 ? 17 : 0) };

  test('a policy that shifts cost into the warm-up is below the optimum in vsOptimal, and above it in gap', async () => {
    const { policies } = await evaluate(config, [stocksUpEarly, optimal], { episodes: 2000 });
    const [early, best] = policies;
    expect(early.vsOptimal.mean).toBeLessThan(-5 * early.vsOptimal.se);
    expect(early.gap.mean).toBeGreaterThan(5 * early.gap.se);
    expect(early.gap.mean).toBeCloseTo(early.totalCost.mean - best.totalCost.mean, 9);
    expect(early.gap.percent).toBeCloseTo(100 * (early.totalCost.mean / best.totalCost.mean - 1), 9);
    expect(best.gap).toEqual({ mean: 0, se: 0, percent: 0, percentSe: 0 });
  });

  test('in an ongoing problem the optimum minimises the long-run cost, so the gap leaves out the warm-up', async () => {
    const { policies } = await evaluate({ ...poisson, episodeEnd: 'truncate' }, [ordering('five', 5), optimal], {
      episodes: 50,
    });
    expect(policies[0].gap).toEqual(policies[0].vsOptimal);
    expect(policies[0].gap.mean).toBeGreaterThan(0);
  });
});

describe('roles', () => {
  test('a policy that is only named optimal or s2 is no yardstick', async () => {
    const { policies, baseline } = await evaluate(poisson, [s1a, ordering('optimal', 100), ordering('s2', 0), s2], {
      episodes: 20,
    });
    expect(policies.map(({ gap, vsOptimal, excessRemoved }) => gap ?? vsOptimal ?? excessRemoved)).toEqual(
      new Array(4).fill(undefined),
    );
    expect(baseline).toBe('s2 (2)');
  });

  test('the optimum keeps its role under another name', async () => {
    const renamed = { ...optimal(poisson), name: 'best' };
    const { policies } = await evaluate(poisson, [ordering('optimal', 100), renamed], { episodes: 20 });
    expect(policies.map(({ role }) => role)).toEqual([undefined, 'optimum']);
    expect(policies[0].gap.percent).toBeGreaterThan(1000);
  });

  test('the optimum of another setting is no yardstick, unless only the start differs', async () => {
    const solved = optimal(poisson);
    const other = await evaluate({ ...poisson, penaltyCost: 99 }, [s2, solved], { episodes: 20 });
    expect(other.policies[0].gap).toBeUndefined();
    expect(other.notes).toEqual([expect.stringMatching(/^optimal .* another setting/)]);
    const stocked = await evaluate({ ...poisson, startingStock: 9 }, [s2, solved], { episodes: 20 });
    expect(stocked.policies[0].gap).toBeDefined();
  });
});

describe('under a source', () => {
  const config = { ...poisson, episodeEnd: 'truncate' };
  const fifty = { start: () => () => 50 };

  test('references that do not apply are left out with the reason, and a studied optimum gives no gap', async () => {
    const options = { source: fifty, episodes: 4 };
    const left = await evaluate(config, [s2], { ...options, references: [optimal, lowerBound, s1a] });
    expect(left.references.map(({ name }) => name)).toEqual(['s1a']);
    expect(left.notes).toEqual([
      expect.stringMatching(/^optimal is left out.*source/),
      expect.stringMatching(/^lower-bound is left out.*source/),
    ]);
    const studied = await evaluate(config, [s2, optimal], options);
    expect(studied.policies.map(({ gap, vsOptimal }) => gap ?? vsOptimal)).toEqual([undefined, undefined]);
    expect(studied.notes).toEqual([expect.stringMatching(/^optimal .*no yardstick.*source/)]);
  });

  test('rules are tuned on it, whether made before or by the evaluation', async () => {
    const { policies } = await evaluate(config, [baseStock, baseStock(config), tuned], { source: fifty, episodes: 4 });
    // Three periods of demand 50, and so nothing left over and nothing short.
    expect(policies.slice(0, 2).map(({ rule }) => rule)).toEqual(['base-stock:150', 'base-stock:150']);
    expect(policies.map(({ cost }) => cost.mean)).toEqual([0, 0, 0]);
  });

  test('tuning on the recording that is scored is owned up to', async () => {
    const source = replayDemand(new Array(16).fill(3));
    const { notes } = await evaluate(config, [baseStock, baseStock(config, { level: 9 })], { source, episodes: 2 });
    expect(notes).toEqual([expect.stringMatching(/^base-stock was tuned on the very recording/)]);
  });
});

test("the cost's parts are those of the environment's steps, and unitCost is charged when ordering", async () => {
  const config = { ...poisson, holdingCost: 2, fixedCost: 7, unitCost: 3 };
  const policy = { name: 'lumpy', act: ({ inventoryPosition }) => (inventoryPosition < 12 ? 11 : 0) };
  const env = new InventoryEnv(config, { purpose: 'test' });
  const scored = [];
  for (const episode of [0, 1, 2]) {
    for (let step = env.reset({ seed: 0, episode }); !step.terminated; ) {
      step = env.step(policy.act(step.observation));
      expect(step.info.purchaseCost).toBe(3 * step.info.action);
      expect(step.reward).toBe(
        -(step.info.holdingCost + step.info.penaltyCost + step.info.fixedCost + step.info.purchaseCost) + 0,
      );
      if (!step.info.warmUp) scored.push(step.info);
    }
  }
  const [{ costParts }] = (await evaluate(config, [policy], { episodes: 3 })).policies;
  for (const part of ['holding', 'penalty', 'fixed', 'purchase']) {
    expect(costParts[part].mean).toBeGreaterThan(0);
    expect(costParts[part].mean).toBeCloseTo(mean(scored.map((info) => info[`${part}Cost`])), 9);
  }
});
