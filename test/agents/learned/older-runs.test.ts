import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InventoryEnv, loadAgent } from '../../../src/index.js';
import { trainPpo } from '../../../src/train.js';
import { scratchFolder } from '../../cli/run-cli.js';
import { backend } from './probes.js';

const CONFIG = { leadTime: 1, periods: 10 };
const OPTIONS = { backend, steps: 512, envs: 8, hidden: [4], batchSize: 32, validations: 0 };

/** Makes the data look as if it were written before these fields existed. */
function forget({ config, options = {} }) {
  delete config.holdingCost;
  delete config.demand.liftVariance;
  delete options.clip;
}

async function olderRun(change = forget) {
  const out = scratchFolder();
  await trainPpo(CONFIG, { ...OPTIONS, out, onProgress: ({ steps }) => steps < 256 });
  const path = join(out, 'checkpoint.bin');
  const [header, line, ...arrays] = readFileSync(path, 'latin1').split('\n');
  const state = JSON.parse(line);
  change(state.plan);
  const body = [JSON.stringify(state), ...arrays].join('\n');
  const sha256 = createHash('sha256').update(body, 'latin1').digest('hex');
  writeFileSync(path, `${JSON.stringify({ ...JSON.parse(header), sha256 })}\n${body}`, 'latin1');
  return out;
}

const agentIn = (out) => JSON.parse(readFileSync(join(out, 'agent.json'), 'utf8'));

test.each([{}, { clip: 0.2 }])(
  'a run from before a field or an option existed resumes at its default: %o',
  async (given) => {
    const [whole, out] = [scratchFolder(), await olderRun()];
    await trainPpo(CONFIG, { ...OPTIONS, out: whole });
    await trainPpo(CONFIG, { ...given, backend, out, resume: true });
    expect(agentIn(out)).toEqual(agentIn(whole));
  },
);

test('it does not resume at another value', async () => {
  const resume = { backend, out: await olderRun(), resume: true };
  await expect(trainPpo({ ...CONFIG, holdingCost: 2 }, resume)).rejects.toThrow('`holdingCost` 1, not 2');
  await expect(trainPpo(CONFIG, { ...resume, clip: 0.1 })).rejects.toThrow('`clip` 0.2, not 0.1');
});

test.each([
  ['field', (plan) => Object.assign(plan.config, { teleport: true })],
  ['option', (plan) => Object.assign(plan.options, { teleport: true })],
])('a run with a later release’s %s is refused, and not resumed without it', async (_, change) => {
  const out = await olderRun(change);
  await expect(trainPpo(CONFIG, { backend, out, resume: true })).rejects.toThrow(/teleport/);
});

test('an agent from before a field existed loads with its default', async () => {
  const out = scratchFolder();
  const { config } = await trainPpo(CONFIG, { ...OPTIONS, out });
  const stored = agentIn(out);
  forget({ config: stored.inventory.config, options: stored.training.options });
  writeFileSync(join(out, 'agent.json'), JSON.stringify(stored));
  expect(loadAgent(join(out, 'agent.json')).config).toEqual(config);
});

test("an environment's state from before a field existed is restored", () => {
  const [first, second] = [new InventoryEnv(CONFIG), new InventoryEnv(CONFIG)];
  first.reset({ seed: 1 });
  first.step(3);
  const state = structuredClone(first.saveState());
  forget(state);
  second.restoreState(state);
  expect(second.step(2)).toEqual(first.step(2));
});
