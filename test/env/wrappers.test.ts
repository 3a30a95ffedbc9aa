import { expect, test } from 'vitest';
import { checkEnv } from '../../src/env/check-env.js';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { ContinuousOrders, DiscreteOrders, FlatObservation } from '../../src/env/network-wrappers.js';
import { Wrapper } from '../../src/env/wrapper.js';
import { times } from '../dgp/statistics.js';
import { POPULATION, play, RANGES, started, VARIANTS } from './episodes.js';

const SHORT = { demand: { mean: 3, sd: 3 }, leadTime: 2, periods: 20 };

test.each([
  ...VARIANTS.map((variant) => [variant, {}]),
  [{ leadTime: 0, episodeEnd: 'truncate' }, {}],
  [{ demand: { mean: 0, sd: 0 }, holdingCost: 0, penaltyCost: 0 }, {}],
  [{ demand: { mean: 1e9, sd: 1e9, alpha: 1 }, fixedCost: 1e12 }, {}],
  [{ lostSales: true }, { population: POPULATION }],
  [{ lostSales: true }, { ranges: RANGES }],
])('the environment keeps the contract, bare and under wrappers in either order: %j %j', (changes, options) => {
  const make = () => new InventoryEnv({ ...SHORT, ...changes }, options);
  expect(() => checkEnv(make)).not.toThrow();
  expect(() => checkEnv(() => new DiscreteOrders(new FlatObservation(make())))).not.toThrow();
  expect(() => checkEnv(() => new FlatObservation(new ContinuousOrders(make())))).not.toThrow();
});

test("a user's wrapper changes only what it overrides", () => {
  class Halved extends Wrapper {
    reward(inner) {
      return inner / 2;
    }
  }
  const inner = new InventoryEnv(SHORT);
  const wrapped = started(new Wrapper(new Halved(inner)));
  const plain = started(new InventoryEnv(SHORT));
  expect(play(wrapped, 40)).toEqual(play(plain, 40).map((step) => ({ ...step, reward: step.reward / 2 })));
  expect(wrapped.unwrapped).toBe(inner);
  expect(wrapped.render()).toBe(plain.render());
});

test('FlatObservation gives the features of the plain observation, and the same rewards', () => {
  const flat = started(new FlatObservation(new InventoryEnv(SHORT)));
  const plain = play(started(new InventoryEnv(SHORT)), 30);
  expect(play(flat, 30)).toEqual(plain.map((step) => ({ ...step, observation: flat.observation(step.observation) })));
});

test('under lost sales the features tell apart any two places in the pipeline', () => {
  const inner = new InventoryEnv({ ...SHORT, leadTime: 4, lostSales: true });
  const flat = new FlatObservation(inner);
  const start = { ...inner.reset().observation, onHand: 50, inventoryPosition: 56 };
  const pipelines = times(4, (place) => times(4, (slot) => (slot === place ? 6 : 0)));
  expect(new Set(pipelines.map((pipeline) => flat.observation({ ...start, pipeline }).join())).size).toBe(4);
});

test.each(VARIANTS)('actions mean rising orders within the cap, and are the orders placed, with %o', (variant) => {
  const inner = new InventoryEnv({ ...SHORT, ...variant });
  const menu = new DiscreteOrders(inner, { choices: 9 });
  const continuous = new ContinuousOrders(inner);
  for (const [wrapper, actions] of [
    [menu, times(9, (choice) => choice)],
    [continuous, times(9, (step) => step / 4 - 1)],
  ]) {
    const { observation } = inner.reset({ seed: 0 });
    const orders = actions.map((action) => wrapper.orderFor(action, observation));
    expect(orders).toEqual(orders.toSorted((one, other) => one - other));
    expect(orders.every((order) => inner.actionSpace.contains(order))).toBe(true);
    expect(orders[8]).toBeGreaterThan(3);
    expect(actions.map((action) => started(wrapper).step(action).observation.pipeline[1])).toEqual(orders);
  }
  expect(menu.orderFor(0, inner.reset().observation)).toBe(0);
});

test('an action outside the space is refused and leaves the state as it was', () => {
  const inner = started(new InventoryEnv());
  const before = inner.saveState();
  const menu = new DiscreteOrders(inner, { choices: 4 });
  for (const choice of [-1, 4, 0.5, NaN]) expect(() => menu.step(choice)).toThrow('a whole number from 0 to 3');
  for (const action of [1.01, NaN, [0]]) expect(() => new ContinuousOrders(inner).step(action)).toThrow('from -1 to 1');
  expect(inner.saveState()).toEqual(before);
});

test('a wrapper says what it needs under it', () => {
  expect(() => new Wrapper()).toThrow('needs an environment');
  expect(() => new Wrapper(InventoryEnv)).toThrow('needs an environment');
  expect(() => new FlatObservation({ reset() {}, step() {} })).toThrow(
    'FlatObservation needs an InventoryEnv under it',
  );
  expect(() => new DiscreteOrders(new InventoryEnv(), { choices: 1 })).toThrow('`choices` must be a whole number');
  const twice = new FlatObservation(new FlatObservation(new InventoryEnv()));
  expect(() => twice.reset()).toThrow('Pass one that an InventoryEnv gave');
});

test('a second wrapper of actions is refused, as it would read orders as actions', () => {
  const menu = new FlatObservation(new DiscreteOrders(new InventoryEnv()));
  expect(() => new ContinuousOrders(menu)).toThrow('takes orders');
  expect(() => new DiscreteOrders(menu)).toThrow('takes orders');
});
