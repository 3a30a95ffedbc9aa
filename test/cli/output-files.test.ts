import { linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkFiles, writeOutput } from '../../src/cli/output-files.js';
import { scratchFolder } from './run-cli.js';

function places() {
  const folder = scratchFolder();
  const at = (path) => `${folder}/${path}`;
  mkdirSync(at('run/deep'), { recursive: true });
  writeFileSync(at('run/agent.json'), '{}');
  symlinkSync('run/deep', at('link'));
  symlinkSync('new.csv', at('dangling'));
  linkSync(at('run/agent.json'), at('hard'));
  return at;
}

test.each([
  ['config', 'run/agent.json', 'run/./agent.json'],
  ['population', 'run/agent.json', 'link/../agent.json'],
  ['config', 'run/agent.json', 'hard'],
  ['policies', 'run', 'run/agent.json'],
  ['report', 'run/deep/new/a', 'link/new/a'],
  ['report', 'dangling', 'new.csv'],
  ['report', 'new', 'new/a.csv'],
  ['csv', 'new/a.csv', 'new'],
])('with %s at %s, traces cannot go to %s', (flag, path, traces) => {
  const at = places();
  const flags = { [flag]: flag === 'policies' ? ['s2', at(path)] : at(path), traces: at(traces), force: true };
  expect(() => checkFiles(flags)).toThrow(/both name|inside/);
  checkFiles({ ...flags, traces: at('run/traces.csv') });
});

test('a file that appears during the work is kept, and so is the result', () => {
  const folder = scratchFolder();
  for (const text of ['first', 'second']) writeOutput(join(folder, 'a.csv'), text, {});
  expect(['a.csv', 'a-2.csv'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['first', 'second']);
});
