import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rulePolicy } from '../../../../src/agents/tuning/rule-policy.js';
import { evaluate } from '../../../../src/benchmark/evaluate.js';
import { named } from '../../../../src/env/rule.js';
import { inventory } from '../../../../src/problems/inventory/index.js';
import {
  baseStock,
  cappedBaseStock,
  forecastBaseStock,
  forecastCappedBaseStock,
  forecastSS,
  sS,
} from '../../../../src/problems/inventory/rules/index.js';

const at = (inventoryPosition, rest = {}) => ({ inventoryPosition, forecast: 2, mse: 9, periodsLeft: null, ...rest });
const orders = (policy, positions) => positions.map((position) => policy.act(at(position)));

test('the constant rules order as their definitions say', () => {
  expect(orders(baseStock({}, { level: 12 }), [-3, 11, 12, 20])).toEqual([15, 1, 0, 0]);
  expect(orders(cappedBaseStock({}, { level: 20, cap: 6 }), [0, 15, 20])).toEqual([6, 5, 0]);
  expect(orders(sS({}, { reorderPoint: 6, level: 40 }), [-2, 6, 7])).toEqual([42, 34, 0]);
  expect(orders(sS({ maxOrder: 30 }, { reorderPoint: 6, level: 40 }), [6])).toEqual([30]);
});

// L = 4 and alpha = 0, so the spread is 2 sd = 6. The level is 8 + 12 - 9 + 1 = 12, and the economic lot is 10.
const config = { demand: { alpha: 0 }, leadTime: 3, fixedCost: 25 };
const weights = { cover: 1, safety: 2, lumpiness: 2, ending: 1, offset: 1 };

test('the forecast rules order as their formulas say', () => {
  expect(orders(forecastBaseStock(config, weights), [0, 11, 12])).toEqual([12, 1, 0]);
  const capped = forecastCappedBaseStock(config, { ...weights, capForecast: 1, capSd: 1, capOffset: 1 });
  expect(orders(capped, [0, 10])).toEqual([6, 2]);
  const lots = forecastSS(config, { ...weights, lotEconomic: 1, lotSd: 1, lotEnding: 0, lotOffset: 2 });
  expect(orders(lots, [0, 11, 12])).toEqual([27, 16, 0]);
});

test('a forecast rule feels the end of the episode, and places no order that would arrive after it', () => {
  const policy = forecastBaseStock(config, weights);
  expect([12, 4, 3].map((periodsLeft) => policy.act(at(0, { periodsLeft })))).toEqual([15, 18, 0]);
});

test('when demand dies, a forecast rule fills backorders and stocks nothing', () => {
  const policy = forecastBaseStock(config, weights);
  for (const forecast of [0, 1e-320, 1e-9])
    expect([-4, 0].map((position) => policy.act(at(position, { forecast })))).toEqual([4, 0]);
});

test('any weights give a whole order within the cap, in any state', () => {
  const amount = fc.double({ min: 0, max: 1e18, noNaN: true });
  const values = fc.array(fc.double({ min: -1e15, max: 1e15, noNaN: true }), { minLength: 9, maxLength: 9 });
  const forecastRules = fc.constantFrom(...inventory.rules.filter(({ name }) => name.startsWith('forecast')));
  const property = fc.property(
    forecastRules,
    values,
    fc.integer(),
    amount,
    amount,
    (rule, list, position, forecast, mse) => {
      const policy = rulePolicy(
        inventory,
        rule,
        inventory.resolve({ fixedCost: 5, maxOrder: 1000 }),
        named(rule.keys, list),
      );
      const order = policy.act(at(position, { forecast, mse }));
      return Number.isInteger(order) && order >= 0 && order <= 1000;
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('a batch gets the orders that single observations get', async () => {
  const policy = forecastSS({}, { ...weights, lotEconomic: 1, lotSd: 1, lotEnding: 0, lotOffset: 2 });
  const { policies } = await evaluate({}, [policy, { name: 'single', act: policy.act }], { episodes: 50 });
  expect(policies[1].totalCost).toEqual(policies[0].totalCost);
});

test.each([
  [() => baseStock({}, { level: 2.5 }), /`level` must be a whole number/],
  [() => baseStock({}, { levl: 2 }), /Did you mean level/],
  [() => baseStock({}, 12), /parameters of base-stock must be an object/],
  [() => cappedBaseStock({}, { level: 2 }), /`cap` is missing/],
  [() => sS({}, { reorderPoint: 6, level: 6 }), /above the reorder point of 6/],
  [() => forecastBaseStock({}, { ...weights, cover: Number.NaN }), /`cover`/],
  [() => sS({ holdingCost: 0 }), /cannot be tuned/],
])('bad parameters get a clear error: %#', (make, message) => {
  expect(make).toThrow(message);
});
