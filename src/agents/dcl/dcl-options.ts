import { z } from 'zod';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, trueOrFalse, wholeIn } from '../../validate.js';
import { commonDefaults, commonFields } from '../training/shared-options.js';

export const dclSchema = z.object({
  ...commonFields,
  generations: wholeIn(1, 100).describe('rounds of policy iteration'),
  growth: numberIn(1, 10).describe('how many times more steps each generation gets than the one before'),
  scenarios: wholeIn(1, 100_000).describe('demand paths for each state, over all rounds of halving'),
  horizon: wholeIn(1, 100_000).describe('periods of a roll-out after the order has arrived'),
  updates: wholeIn(1, 1e6).describe("gradient steps in each generation's fit"),
  parallel: trueOrFalse.describe('give each episode its own random numbers, so that threads can share the roll-outs'),
});

export type DclSettings = z.output<typeof dclSchema>;

export function dclDefaults(picker?: SettingPicker): DclSettings {
  const structure = picker?.problem.structure(picker.base);
  const forgets = structure?.forgets && !picker?.varies;
  // A step takes three times as long where few states repeat.
  const lasting =
    structure?.merges === false
      ? { steps: 130e6, generations: 8, growth: 1.4 }
      : { steps: 220e6, generations: 12, growth: 1.25 };
  return {
    ...commonDefaults(picker),
    ...(forgets ? { steps: 50e6, generations: 5, growth: 1.4 } : lasting),
    batchSize: 256,
    // Costs are skewed, so with few scenarios the order that wins most often is not the cheapest on average.
    scenarios: 200,
    horizon: forgets ? 25 : 120,
    updates: 700,
    parallel: true,
  };
}
