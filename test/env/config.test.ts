import { expect, test } from 'vitest';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { InputError } from '../../src/errors.js';
import { resolveConfig, serviceTarget, varyConfig } from '../../src/problems/inventory/config.js';

test('an empty config is the default setting', () => {
  expect(resolveConfig()).toEqual({
    demand: { mean: 0.5, sd: 2, alpha: 0.1, beta: 0.1, liftVariance: false },
    leadTime: 5,
    holdingCost: 1,
    penaltyCost: 9,
    fixedCost: 0,
    unitCost: 0,
    lostSales: false,
    maxOrder: null,
    periods: 100,
    warmUp: 12,
    episodeEnd: 'terminate',
    startingStock: 0,
    startingPipeline: [],
  });
  expect(serviceTarget(resolveConfig())).toBe(0.9);
});

test('a resolved config is frozen, survives JSON, and shares nothing with its input', () => {
  const input = { startingPipeline: [1, 2], demand: { alpha: 0.3 } };
  const config = resolveConfig(input);
  input.startingPipeline.push(3);
  expect(config.startingPipeline).toEqual([1, 2]);
  expect([config, config.demand, config.startingPipeline].every(Object.isFrozen)).toBe(true);
  expect(resolveConfig(JSON.parse(JSON.stringify(config)))).toEqual(config);
});

test('in a varied config, beta and the warm-up follow alpha and the lead time unless they were set', () => {
  const changes = { demand: { alpha: 0.3 }, leadTime: 1 };
  expect(varyConfig(resolveConfig(), changes)).toMatchObject({ demand: { beta: 0.3 }, warmUp: 4 });
  const set = resolveConfig({ demand: { beta: 0.05 }, warmUp: 7 });
  expect(varyConfig(set, changes)).toMatchObject({ demand: { beta: 0.05 }, warmUp: 7 });
});

test.each([
  [{ leadtime: 3 }, 'Unknown field "leadtime" in the config. Did you mean leadTime?'],
  [{ demand: { maen: 3 } }, 'Unknown field "demand.maen"'],
  [{ mean: 3 }, 'Choose from demand, leadTime'],
  [{ demand: { mean: 0.5, sd: 0.3 } }, 'sd must be at least 0.5. Raise `demand.sd`.'],
  [{ demand: { mean: 0 } }, 'sd must be 0'],
  [{ demand: { mean: 2e12 } }, '`demand.mean` must be a number from 0 to 1,000,000,000,000'],
  [{ demand: { alpha: 1.1 } }, '`demand.alpha` must be a number from 0 to 1, not 1.1'],
  [{ demand: 5 }, '`demand` must be an object, not 5'],
  [{ leadTime: 1001 }, 'from 0 to 1,000, not 1001'],
  [{ leadTime: 1.5 }, 'a whole number'],
  [{ leadTime: '5' }, 'not "5"'],
  [{ periods: 1e9 }, 'from 1 to 100,000,000'],
  [{ holdingCost: NaN }, 'not NaN'],
  [{ fixedCost: -1 }, '`fixedCost` must be a number from 0'],
  [{ maxOrder: 0 }, '`maxOrder` must be a whole number from 1'],
  [{ lostSales: 'yes' }, 'true or false'],
  [{ episodeEnd: 'stop' }, 'one of terminate, truncate'],
  [{ lostSales: true, startingStock: -1 }, 'Lost sales leave no backorders'],
  [{ leadTime: 1, startingPipeline: [1, 2] }, 'only 1 can be under way'],
  [{ startingPipeline: [1, -2] }, '`startingPipeline.1` must be a whole number'],
  [null, 'The config must be an object, not null'],
])('the config %j is refused', (config, message) => {
  expect(() => new InventoryEnv(config)).toThrow(InputError);
  expect(() => new InventoryEnv(config)).toThrow(message);
});
