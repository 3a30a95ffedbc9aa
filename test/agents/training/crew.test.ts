import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { importFile } from '../../../src/files/import-file.js';
import { trainDcl, trainEs } from '../../../src/train.js';
import { scratchFolder } from '../../cli/run-cli.js';
import { source, twoSources } from './two-sources.js';

const module = new URL('./two-sources.ts', import.meta.url);
const ES = { steps: 400_000, hidden: [4], pairs: 60, batchSize: 100, validations: 0 };
const DCL = { steps: 1e6, hidden: [4], generations: 3, scenarios: 10, updates: 10, validations: 0 };
const TINY = { ...ES, steps: 30_000 };

afterEach(() => vi.restoreAllMocks());

/** The agent's file, and what was said of threads. */
async function run(train, setting, options) {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  warn.mockClear();
  const out = scratchFolder();
  await train(setting, { ...options, out });
  return { agent: readFileSync(join(out, 'agent.json'), 'utf8'), said: warn.mock.calls.map(([text]) => text) };
}

test.each([
  ['es over ranges', trainEs, { fixedCost: 5, periods: 20 }, { ...ES, ranges: { leadTime: [0, 3], mean: [1, 4] } }],
  ['es on a problem and a source from a module', trainEs, twoSources({ most: 4 }), { ...ES, source, module }],
  ['DCL', trainDcl, { lostSales: true, leadTime: 2, periods: 20 }, DCL],
])('%s ends in the same agent on one thread and on two', async (_, train, setting, options) => {
  const one = await run(train, setting, { ...options, workers: 1 });
  expect(await run(train, setting, { ...options, workers: 2 })).toEqual({ agent: one.agent, said: [] });
});

test('a problem that was loaded from a file needs no `module`', async () => {
  const { default: problem } = await importFile('examples/random-yield.ts', 'problem file');
  expect((await run(trainEs, problem(), { ...TINY, workers: 2 })).said).toEqual([]);
});

function moduleWith(text) {
  const path = join(scratchFolder(), 'module.mts');
  writeFileSync(path, `export { twoSources } from ${JSON.stringify(module.href)};\n${text}`);
  return path;
}

test.each([
  ['has no module', () => undefined, 'must load the problem "two-sources" and `source` from a file'],
  ['is not in its module', () => moduleWith(''), 'has no export named source'],
  ['is another in its module', () => moduleWith('export const source = { start: () => () => 1 };'), 'other results'],
])('code that %s runs on one thread, with a warning and the same agent', async (_, path, reason) => {
  const one = await run(trainEs, twoSources(), { ...TINY, source, workers: 1 });
  expect(one.said).toEqual([]);
  const two = await run(trainEs, twoSources(), { ...TINY, source, workers: 2, module: path() });
  expect(two).toEqual({ agent: one.agent, said: [expect.stringContaining(reason)] });
});
