import { z } from 'zod';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, oneOf, wholeIn } from '../../validate.js';
import { commonDefaults, commonFields, envDefaults, envFields } from '../training/shared-options.js';

export const ppoSchema = z.object({
  ...commonFields,
  ...envFields,
  action: oneOf(['continuous', 'menu']).describe('continuous, or a menu of orders'),
  rolloutSteps: wholeIn(1, 65_536).describe('steps of each environment between updates'),
  epochs: wholeIn(1, 1000).describe('passes over each roll-out'),
  criticInterval: wholeIn(1, 1000).describe('the critic learns from one minibatch in this many'),
  lambda: numberIn(0, 1).describe("GAE's lambda"),
  clip: numberIn(1e-6, 1e6).describe('how far the probability ratio may move from 1'),
  entropy: numberIn(0, 1e6).describe("the entropy bonus's first weight, for a menu"),
  finalEntropy: numberIn(0, 1e6).describe('its last'),
  noise: numberIn(1e-6, 1e6).describe('the first sd of a continuous action, which runs from -1 to 1'),
  finalNoise: numberIn(1e-6, 1e6).describe('its last'),
});

export type PpoSettings = z.output<typeof ppoSchema>;

function hasMenu(picker: SettingPicker): boolean {
  const { problem, base: config } = picker;
  const encoding = problem.encoding({
    config,
    features: problem.featureSpec(picker),
    demandScaling: true,
    orderUpTo: true,
  });
  return encoding.whyNoMenu() === undefined;
}

/** For a problem, or without `picker` for a user's own environment. */
export function ppoDefaults(picker?: SettingPicker): PpoSettings {
  const common = { ...commonDefaults(picker), ...envDefaults(picker), clip: 0.2, finalEntropy: 0 };
  if (!picker) {
    const sizes = { steps: 200_000, rolloutSteps: 64, batchSize: 256, epochs: 4, criticInterval: 1 };
    return { ...common, ...sizes, action: 'menu', lambda: 0.95, entropy: 0.01, noise: 0.5, finalNoise: 0.1 };
  }
  const sizes = { rolloutSteps: 16, batchSize: 2000, epochs: 1, criticInterval: 2 };
  // With less entropy, a menu settles early on a few of its entries.
  const shared = { ...common, ...sizes, entropy: 0.2, noise: 0.3, finalNoise: 0.02 };
  // Under a fixed cost the best order jumps from nothing to a whole lot, which one smooth output cannot do.
  if (picker.problem.structure(picker.base).jumps && hasMenu(picker))
    return { ...shared, action: 'menu', steps: 8e6, learningRate: 0.004, lambda: 0.9 };
  return { ...shared, action: 'continuous', steps: 10e6, learningRate: 0.008, lambda: 0.8 };
}
