import { expect, test } from 'vitest';
import { s1b } from '../../src/agents/baselines/index.js';
import { evaluate } from '../../src/benchmark/evaluate.js';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { ContinuousOrders, FlatObservation } from '../../src/env/network-wrappers.js';
import { serveEvaluation } from '../../src/serve/served-evaluation.js';

const config = { demand: { mean: 4, sd: 3, alpha: 0.2 }, leadTime: 2, periods: 10 };
const request = { config, names: ['mine'], against: ['s1b'], episodes: 300, seed: 4 };
const find = async () => [s1b];

/** A client whose policy maps one row to an action. */
function client(Rows, policy) {
  let width = 0;
  let actions = new Float64Array(0);
  return {
    send({ head, body }) {
      width = head.view?.width ?? width;
      if (!head.act) return;
      const rows = new Rows(body.buffer);
      actions = Float64Array.from({ length: rows.length / width }, (_, row) => policy(rows.subarray(row * width)));
    },
    receive: () => ({ body: new Uint8Array(actions.buffer) }),
  };
}

test("a client's policy gets the result that the same policy gets in TypeScript", async () => {
  const channel = client(Float64Array, ([position]) => Math.max(0, 15 - position));
  const mine = { name: 'mine', act: ({ inventoryPosition }) => Math.max(0, 15 - inventoryPosition) };
  const { head } = await serveEvaluation(request, channel, find);
  expect(head.evaluation).toEqual(await evaluate(config, [mine, s1b], { episodes: 300, seed: 4 }));
});

test('features keep the scaling of the setting that the policy was trained on', async () => {
  const trainedOn = { config: { demand: { mean: 1 } }, observation: 'features', action: 'continuous' };
  const network = (features) => Math.tanh(features[0] - 0.5);
  const flat = new FlatObservation(new InventoryEnv({ ...config, demand: { ...config.demand, mean: 1, sd: 2 } }));
  const orders = new ContinuousOrders(new InventoryEnv(config));
  const mine = { name: 'mine', act: (seen) => orders.orderFor(network(flat.observation(seen)), seen) };
  const { head } = await serveEvaluation({ ...request, trainedOn }, client(Float32Array, network), find);
  expect(head.evaluation).toEqual(await evaluate(config, [mine, s1b], { episodes: 300, seed: 4 }));
});

test.each([
  [{}, 'The action of "mine" was -1'],
  [{ trainedOn: { config: { leadTime: 1 } } }, 'hold 1 orders under way, not 2'],
  [{ trainedOn: { config: { lostSales: true } } }, 'has another `lostSales`'],
])('an evaluation with %j is refused', async (changes, message) => {
  const channel = client(Float64Array, () => -1);
  await expect(serveEvaluation({ ...request, ...changes }, channel, find)).rejects.toThrow(message);
});
