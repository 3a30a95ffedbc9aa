import { z } from 'zod';
import { episodeLength } from '../../env/setting.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, wholeIn } from '../../validate.js';
import { commonDefaults, commonFields } from '../training/shared-options.js';

export const pathwiseSchema = z.object({
  ...commonFields,
  batchSize: commonFields.batchSize.describe('periods in a gradient step, over all its episodes'),
  noise: numberIn(0, 10).describe("the first sd of a shift in each episode's outputs, which fades to 0"),
  window: wholeIn(2, 100_000).describe('the most periods that a gradient goes back through'),
  tail: wholeIn(0, 100_000).describe('periods before a cut whose actions are not learnt from'),
  evenness: numberIn(0, 1).describe('0 weighs states by their cost, and 1 weighs busy and quiet ones alike'),
});

export type PathwiseSettings = z.output<typeof pathwiseSchema>;

export function pathwiseDefaults(picker?: SettingPicker): PathwiseSettings {
  const settings = picker?.extremes ?? [];
  const delay = settings.reduce((most, each) => Math.max(most, picker?.problem.structure(each).delay ?? 0), 0);
  const length = picker ? episodeLength(picker.base) : 1;
  return {
    ...commonDefaults(picker),
    steps: 3e6,
    batchSize: 4096,
    learningRate: 0.01,
    validations: 5,
    validationEpisodes: Math.max(10, Math.min(1000, Math.floor(60_000 / length))),
    noise: 0.1,
    window: 400 + 4 * delay,
    tail: 20 + delay,
    evenness: 0.5,
  };
}
