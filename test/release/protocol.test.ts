import { spawn } from 'node:child_process';
import { afterAll, expect, test } from 'vitest';
import { CLI, expectAsReleased } from './released.js';

const CONFIG = { demand: { mean: 2, sd: 2, alpha: 0.1 }, leadTime: 1, periods: 2, warmUp: 1 };
const server = spawn(process.execPath, [...CLI, 'serve'], { stdio: ['pipe', 'pipe', 'inherit'] });
const chunks = server.stdout[Symbol.asyncIterator]();
let pending = Buffer.alloc(0);

async function receive() {
  while (pending.length < 8 || pending.length < 8 + pending.readUInt32LE(0) + pending.readUInt32LE(4)) {
    const { value, done } = await chunks.next();
    if (done) throw new Error('The server has gone.');
    pending = Buffer.concat([pending, value]);
  }
  const bodyAt = 8 + pending.readUInt32LE(0);
  const end = bodyAt + pending.readUInt32LE(4);
  const message = {
    head: JSON.parse(pending.toString('utf8', 8, bodyAt) || '{}'),
    body: pending.subarray(bodyAt, end),
  };
  pending = pending.subarray(end);
  return message;
}

function exchange(head, actions = []) {
  const text = Buffer.from(head ? JSON.stringify(head) : '');
  const body = Buffer.from(Float64Array.from(actions).buffer);
  server.stdin.write(Buffer.concat([Buffer.from(Uint32Array.of(text.length, body.length).buffer), text, body]));
  return receive();
}

const greeting = await receive();
afterAll(() => server.stdin.end());

test('the server greets with the protocol that the released client knows', () => {
  expect(greeting.head).toMatchObject({ protocol: 1, dynamicsVersion: 1 });
});

test.each([
  ['raw orders', { config: CONFIG }, [3]],
  [
    'a menu',
    { config: CONFIG, observation: 'features', action: 'menu', choices: 7, autoresetMode: 'SameStep' },
    [6, 2],
  ],
  ['ranges', { config: CONFIG, ranges: { leadTime: [0, 2] }, observation: 'features', action: 'continuous' }, [0.25]],
  ['a replay', { config: CONFIG, replay: [4, 0, 9], observation: 'flat', autoresetMode: 'NextStep' }, [3, 0]],
  ['a preset', { preset: 'zipkin-poisson-p4-l1', config: { periods: 2, warmUp: 0 }, purpose: 'test' }, [5]],
  ['a population', { config: CONFIG, population: { items: [{ mean: 5, sd: 3, alpha: 0.2, leadTime: 2 }] } }, [5]],
])('the released client gets the same bytes for %s', async (name, options, actions) => {
  const replies = [
    await exchange({ call: 'open', options: { ...options, numEnvs: actions.length } }),
    await exchange({ call: 'reset', options: { seed: 5, episode: 1 } }),
    await exchange(undefined, Array(actions.length).fill(-7)),
  ];
  for (let step = 0; step < 5; step++) replies.push(await exchange(undefined, actions));
  const transcript = replies.map(({ head, body }) => ('error' in head ? 'error' : [head, body.toString('base64')]));
  expectAsReleased('protocol', name, transcript);
});

test.each([
  ['against the defaults', { episodeCosts: true }],
  ['as trained elsewhere', { against: ['s1b', 'base-stock:6'], baseline: 's1b', trainedOn: { config: CONFIG } }],
])("a client's policy is evaluated %s", async (name, options) => {
  const request = { config: CONFIG, names: ['mine'], episodes: 5, seed: 2, ...options };
  const { view } = (await exchange({ call: 'evaluate', options: request })).head;
  let { head, body } = await receive();
  while (!head.evaluation) {
    expect(head.error).toBeUndefined();
    const orders = Array.from({ length: body.length / (8 * view.width) }, (_, row) =>
      Math.max(0, 6 - Math.round(body.readDoubleLE(8 * view.width * row))),
    );
    ({ head, body } = await (head.act === 'mine' ? exchange(undefined, orders) : receive()));
  }
  expectAsReleased('protocol', name, { view, evaluation: head.evaluation, table: typeof head.table });
});
