import { statSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { evaluate, preset, presets, pretrained, s2 } from '../../../src/index.js';

test.each(['pretrained', 'pretrained-lost-sales'])('the file of %s is under 200 kB', (name) => {
  expect(statSync(new URL(`../../../agents/${name}.json`, import.meta.url)).size).toBeLessThan(200_000);
});

test.each(['default', 'paper-m0.2-a0.15-l1'])('at %s it costs at least 15% less than S2', async (name) => {
  const { policies } = await evaluate(preset(name), [pretrained, s2], { episodes: 2000 });
  expect(policies[0].vsBaseline.percent).toBeLessThan(-15);
});

test("it is silent on the paper's settings, and warns once outside what it was trained for", () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  for (const { name, config } of presets) if (name.startsWith('paper')) pretrained(config);
  expect(warn).not.toHaveBeenCalled();
  pretrained({ leadTime: 90, periods: 1, warmUp: 0 });
  pretrained({ leadTime: 91, periods: 1, warmUp: 0 });
  expect(warn.mock.calls.map(([message]) => message)).toEqual([expect.stringContaining('lead time is 90')]);
});

test('under lost sales it is silent, and is the same agent however it is reached', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  warn.mockClear();
  const config = { lostSales: true, penaltyCost: 39 };
  const { policies } = await evaluate(config, [pretrained, { ...pretrained(), name: 'moved' }, s2], { episodes: 1000 });
  expect(policies[0].vsBaseline.percent).toBeLessThan(-15);
  expect(policies[1]).toEqual({ ...policies[0], name: 'moved' });
  expect(warn).not.toHaveBeenCalled();
});
