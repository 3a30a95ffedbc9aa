import { describe, expect, test } from 'vitest';
import { ContinuousOrders, DiscreteOrders, FlatObservation, InventoryEnv, Wrapper } from '../../src/index.js';

const CONFIG = { demand: { mean: 20, sd: 10 }, leadTime: 1 };

/** Shows a higher forecast every time. */
class Hopeful extends Wrapper {
  shown = [];

  observation(inner) {
    this.shown.push({ ...inner, forecast: inner.forecast + 100 * (this.shown.length + 1) });
    return this.shown.at(-1);
  }
}

describe.each([
  [DiscreteOrders, 12],
  [ContinuousOrders, 0.5],
])('%o', (Orders, action) => {
  test.each([
    ['directly', (env) => env],
    ['through features', (env) => new FlatObservation(env)],
  ])('orders at the observation that a wrapper under it showed, %s', (_, between) => {
    const inventory = new InventoryEnv(CONFIG);
    const hopeful = new Hopeful(inventory);
    const env = new Orders(between(hopeful));
    env.reset({ seed: 0 });
    const start = inventory.saveState();
    for (let period = 0; period < 4; period++) {
      if (period === 3) inventory.restoreState(start);
      env.step(action);
      expect(inventory.observe().pipeline).toEqual([env.orderFor(action, hopeful.shown.at(-2))]);
    }
    expect(hopeful.shown).toHaveLength(6);
  });
});
