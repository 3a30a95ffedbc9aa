import { expect, test } from 'vitest';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { ContinuousOrders, DiscreteOrders, FlatObservation } from '../../src/env/network-wrappers.js';
import { VectorInventoryEnv } from '../../src/env/vector-inventory-env.js';
import { ServedEnvs } from '../../src/serve/served-envs.js';

const config = { demand: { mean: 4, sd: 3, alpha: 0.2 }, leadTime: 2, periods: 5, warmUp: 2 };
const bytes = (actions) => new Uint8Array(Float64Array.from(actions).buffer);

/** Reads replies as the client does. */
function open(options) {
  const envs = new ServedEnvs({ config, ...options });
  const { view, rowsAt } = envs.describe().head as { view: { width: number }; rowsAt: number };
  const size = options.numEnvs ?? 1;
  const rowsIn = (body) => {
    const numbers = [...new (options.observation === 'features' ? Float32Array : Float64Array)(body.slice().buffer)];
    return Array.from({ length: numbers.length / view.width }, (_, row) =>
      numbers.slice(row * view.width, (row + 1) * view.width),
    );
  };
  return {
    reset: (reset) => rowsIn(envs.reset(reset).body),
    step(actions) {
      const body = envs.step(bytes(actions)).body.slice();
      const rows = rowsIn(body.subarray(rowsAt));
      const flags = (index) => [...body.subarray((40 + index) * size, (41 + index) * size)];
      const rewards = [...new Float64Array(body.buffer, 0, size)];
      return {
        rows: rows.slice(0, size),
        finalRows: rows.slice(size),
        rewards,
        terminated: flags(0),
        played: flags(3),
      };
    },
  };
}

const rowOf = ({ inventoryPosition, onHand, backorders, forecast, mse, periodsLeft, pipeline }) => [
  ...[inventoryPosition, onHand, backorders, forecast, mse, periodsLeft],
  ...pipeline,
];

test('with resets in the same step, lanes play what VectorInventoryEnv plays', () => {
  const served = open({ numEnvs: 3, autoresetMode: 'SameStep' });
  const vector = new VectorInventoryEnv(config, { size: 3 });
  const lanes = [0, 1, 2];
  vector.reset({ seed: 7 });
  expect(served.reset({ seed: 7 })).toEqual(lanes.map((lane) => rowOf(vector.observe(lane))));
  for (let period = 1; period <= 16; period++) {
    const orders = lanes.map((lane) => (period * 5 + lane) % 9);
    const { rows, finalRows, rewards, terminated } = served.step(orders);
    const expected = vector.step(orders);
    expect(rows).toEqual(lanes.map((lane) => rowOf(vector.observe(lane))));
    expect(rewards).toEqual([...expected.rewards]);
    expect(terminated).toEqual([...expected.terminated]);
    expect(finalRows.map(([position]) => position)).toEqual(
      period % 7 === 0 ? [...expected.finalObservations.inventoryPosition] : [],
    );
  }
});

test('with resets in the next step, that step plays no period and ignores its action', () => {
  const served = open({ numEnvs: 2, autoresetMode: 'NextStep' });
  served.reset({ seed: 7 });
  for (let period = 0; period < 7; period++) served.step([3, 3]);
  expect(served.step([Number.NaN, -1])).toMatchObject({ rewards: [0, 0], terminated: [0, 0], played: [0, 0] });
  const env = new InventoryEnv(config);
  env.reset({ seed: 7, episode: 3 });
  expect(served.step([3, 3]).rows[1]).toEqual(rowOf(env.step(3).observation));
});

test.each([
  ['menu', DiscreteOrders, [23, 0, 12, 5, 20, 1, 9]],
  ['continuous', ContinuousOrders, [1, -1, 0.2, 0.7, -0.3, 0, 0.5]],
])('features and %s actions are those of the wrappers, under lost sales and ranges too', (action, Orders, actions) => {
  for (const [changes, options] of [
    [{}, {}],
    [{ lostSales: true }, { ranges: { leadTime: [0, 4], mean: [2, 50] } }],
  ]) {
    const setting = { ...config, ...changes, warmUp: 0, periods: 7 };
    const served = open({ config: setting, observation: 'features', action, ...options });
    const env = new Orders(new FlatObservation(new InventoryEnv(setting, options)));
    expect(served.reset({ seed: 1 })[0]).toEqual([...env.reset({ seed: 1 }).observation]);
    for (const choice of actions) {
      const { observation, reward } = env.step(choice);
      expect(served.step([choice])).toMatchObject({ rows: [[...observation]], rewards: [reward] });
    }
  }
});

test('one bad action moves no lane', () => {
  const [refused, untouched] = [0, 1].map(() => open({ numEnvs: 2, autoresetMode: 'SameStep' }));
  for (const served of [refused, untouched]) served.reset({ seed: 2 });
  expect(() => refused.step([4, 1.5])).toThrow('The action of environment 1 was 1.5');
  expect(() => refused.step([4])).toThrow('There must be 2 actions');
  expect(refused.step([4, 1])).toEqual(untouched.step([4, 1]));
});

test.each([
  [{ numEnvs: 0 }, '`numEnvs` must be a whole number from 1 to 1,000,000'],
  [{ numEnvs: 1e6, config: { leadTime: 1000 } }, 'passes the limit of 1 GB'],
  [{ choices: 5 }, 'Set `action` to "menu"'],
  [{ obsevation: 'raw' }, 'Did you mean observation?'],
  [{ replay: [1, [2]] }, 'only whole numbers, or only lists'],
  [{ config: [] }, '`config` must be an object'],
])('the options %j are refused', (options, message) => {
  expect(() => new ServedEnvs(options)).toThrow(message);
});

test.each([false, true])('raw rows hold trend and season, with censored %s', (censored) => {
  const demand = { ...config.demand, season: [0.5, 1.5], trend: -0.2 };
  const seasonal = { ...config, demand, lostSales: true, censored };
  const [served, env] = [open({ config: seasonal }), new InventoryEnv(seasonal)];
  served.reset({ seed: 3 });
  env.reset({ seed: 3 });
  const { soldOut, trend, season, ...rest } = env.step(4).observation;
  const row = [...rowOf(rest).toSpliced(5, 0, trend), ...season];
  expect(served.step([4]).rows[0]).toEqual(censored ? row.toSpliced(3, 0, Number(soldOut)) : row);
});
