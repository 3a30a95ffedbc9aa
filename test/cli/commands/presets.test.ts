import { expect, test } from 'vitest';
import { runCli } from '../run-cli.js';

test('the table has a row for each name that contains the text', () => {
  const rows = runCli('presets p9-l2').stdout.match(/^zipkin.*/gm);
  expect(rows.map((row) => row.split(/ {2,}/))).toEqual([
    ['zipkin-poisson-p9-l2', 'lost sales', '5', '2.24', '0', '2', '9', '0', '60 + 240'],
    ['zipkin-geometric-p9-l2', 'lost sales', '5', '5.48', '0', '2', '9', '0', '60 + 240'],
  ]);
});

test('--json gives every whole setting with its source', () => {
  const { presets } = JSON.parse(runCli('presets --json').stdout);
  expect(presets).toHaveLength(1 + 24 + 32 + 24);
  expect(presets.at(-1)).toMatchObject({ source: 'Zheng and Federgruen (1991)', config: { fixedCost: 64 } });
});

test('text that matches nothing is bad input', () => {
  expect(runCli('presets nothing')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('zipkin') });
});
