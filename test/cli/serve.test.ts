import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLI } from './run-cli.js';

function encode(head, actions = []) {
  const text = Buffer.from(head ? JSON.stringify(head) : '');
  const body = Buffer.from(Float64Array.from(actions).buffer);
  return Buffer.concat([Buffer.from(Uint32Array.of(text.length, body.length).buffer), text, body]);
}

function serve(input) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...CLI, 'serve'], { input, maxBuffer: 1e8 });
  const replies = [];
  for (let at = 0; at < stdout.length; ) {
    const bodyAt = at + 8 + stdout.readUInt32LE(at);
    const end = bodyAt + stdout.readUInt32LE(at + 4);
    replies.push({
      ...JSON.parse(stdout.toString('utf8', at + 8, bodyAt) || '{}'),
      body: stdout.subarray(bodyAt, end),
    });
    at = end;
  }
  return { status, replies, stderr: String(stderr) };
}

test('serve greets, answers in order, outlives a bad action and stops when its input ends in mid-message', () => {
  // Messages of this size pass through the pipes in many pieces.
  const numEnvs = 20_000;
  const config = { demand: { mean: 3, sd: 0, alpha: 0 }, leadTime: 0, holdingCost: 2 };
  const { status, replies } = serve(
    Buffer.concat([
      encode(undefined, [1]),
      encode({ call: 'open', options: { config, numEnvs } }),
      encode({ call: 'reset', options: { seed: 5 } }),
      encode(undefined, new Array(numEnvs).fill(-1)),
      encode(undefined, new Array(numEnvs).fill(10)),
      encode(undefined, [1]).subarray(0, 11),
    ]),
  );
  expect(replies).toMatchObject([
    { protocol: 1 },
    { error: expect.stringContaining('No environment is open') },
    { config },
    { seed: 5, episode: 0 },
    { error: expect.stringContaining('Use max(0, order)') },
    {},
  ]);
  // 10 arrive and 3 are sold, which leaves 7 at a cost of 2 each.
  expect(replies[5].body.readDoubleLE(8 * (numEnvs - 1))).toBe(-14);
  expect(status).toBe(0);
});

test('text on its input is refused in one line', () => {
  const { status, stderr } = serve('{"call": "open"}\n');
  expect(stderr).toMatch(/^error: The input is not a message .*\n$/);
  expect(status).toBe(2);
});
