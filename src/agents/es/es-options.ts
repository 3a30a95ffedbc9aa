import { z } from 'zod';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, wholeIn } from '../../validate.js';
import { commonDefaults, commonFields } from '../training/shared-options.js';

export const esSchema = z.object({
  ...commonFields,
  batchSize: commonFields.batchSize.describe('periods that each network of a pair plays, in whole episodes'),
  pairs: wholeIn(1, 65_536).describe('mirrored pairs of networks in a generation'),
  screening: wholeIn(1, 100).describe('episodes looked at for each that is played; busy ones are played more often'),
  noise: numberIn(1e-6, 1e6).describe('the first sd of the change to each weight'),
  finalNoise: numberIn(1e-6, 1e6).describe('its last'),
});

export type EsSettings = z.output<typeof esSchema>;

export function esDefaults(picker?: SettingPicker): EsSettings {
  const drifts = picker?.extremes.some(({ demand }) => demand.alpha > 0);
  return {
    ...commonDefaults(picker),
    steps: drifts ? 100e6 : 20e6,
    // The gradient's noise grows with the number of weights.
    hidden: [16],
    batchSize: 400,
    pairs: 128,
    screening: drifts ? 4 : 1,
    learningRate: 0.008,
    maxGradientNorm: 20,
    validations: 5,
    // More would lead to a policy that is best when it acts with errors.
    noise: 0.015,
    finalNoise: 0.005,
  };
}
