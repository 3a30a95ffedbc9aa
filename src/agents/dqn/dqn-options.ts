import { z } from 'zod';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, trueOrFalse, wholeIn } from '../../validate.js';
import { commonDefaults, commonFields, envDefaults, envFields } from '../training/shared-options.js';

export const dqnSchema = z.object({
  ...commonFields,
  ...envFields,
  replaySize: wholeIn(1, 1e7).describe('transitions kept for replay'),
  learningStarts: wholeIn(0, 1e13).describe('steps before the first update'),
  trainInterval: wholeIn(1, 1e9).describe('environment steps for each update'),
  targetInterval: wholeIn(1, 1e9).describe('updates between copies to the target network'),
  keepBest: trueOrFalse.describe('end with the weights that cost least on validation, however narrowly'),
  doubleQ: trueOrFalse.describe('let the online network pick the next action'),
  epsilon: numberIn(0, 1).describe('the first chance of an exploring action'),
  finalEpsilon: numberIn(0, 1).describe('its last'),
  explorationShare: numberIn(1e-9, 1).describe('the share of training over which it falls'),
  explorationSpread: numberIn(0, 1024).describe(
    'sd of exploring actions around the best, in menu entries; 0 for uniform',
  ),
});

export type DqnSettings = z.output<typeof dqnSchema>;

/** For a problem, or without `picker` for a user's own environment. */
export function dqnDefaults(picker?: SettingPicker): DqnSettings {
  const common = { ...commonDefaults(picker), ...envDefaults(picker), doubleQ: true, keepBest: false };
  if (!picker) {
    const sizes = { steps: 100_000, batchSize: 128, replaySize: 50_000 };
    const rhythm = { learningStarts: 1000, trainInterval: 16, targetInterval: 50 };
    const exploration = { epsilon: 1, finalEpsilon: 0.05, explorationShare: 0.3, explorationSpread: 0 };
    return { ...common, ...sizes, ...rhythm, ...exploration };
  }
  return {
    ...common,
    steps: 9e6,
    // Its cost swings by some percent to the very end, which is more than the error of a validation.
    keepBest: true,
    validations: 25,
    gamma: Math.min(common.gamma, 0.997),
    hidden: [32, 32, 32],
    choices: 16,
    learningRate: 0.004,
    batchSize: 1000,
    // Rare large demands decide what stock is worth, and a short memory holds too few of them.
    replaySize: 500_000,
    learningStarts: 16_000,
    trainInterval: 1000,
    targetInterval: 4,
    epsilon: 0.5,
    finalEpsilon: 0.2,
    explorationShare: 1,
    explorationSpread: 3,
  };
}
