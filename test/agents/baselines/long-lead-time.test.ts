import { expect, test, vi } from 'vitest';
import { s2 } from '../../../src/index.js';

// The real table would take a minute.
vi.mock('../../../src/agents/baselines/lead-time/quantile.js', async (original) => ({
  ...(await original()),
  leadTimeQuantile: () => () => 0,
}));

test('s2 warns once past a lead time of 600, if demand drifts', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  s2({ leadTime: 600 });
  s2({ leadTime: 1000, demand: { alpha: 0 } });
  expect(warn).not.toHaveBeenCalled();
  s2({ leadTime: 601 });
  s2({ leadTime: 1000 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('up to 600'), { code: 'LONG_LEAD_TIME' }]]);
});
