import { z } from 'zod';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, wholeIn } from '../../validate.js';
import { commonDefaults, commonFields } from '../training/shared-options.js';

export const esSchema = z.object({
  ...commonFields,
  batchSize: commonFields.batchSize.describe('periods that each network of a pair plays, in whole episodes'),
  pairs: wholeIn(1, 65_536).describe('mirrored pairs of networks in a generation'),
  noise: numberIn(1e-6, 1e6).describe('the first sd of the change to each weight'),
  finalNoise: numberIn(1e-6, 1e6).describe('its last'),
});

export type EsSettings = z.output<typeof esSchema>;

export function esDefaults(picker?: SettingPicker): EsSettings {
  return {
    ...commonDefaults(picker),
    steps: 100e6,
    // The gradient's noise grows with the number of weights.
    hidden: [16],
    batchSize: 400,
    pairs: 128,
    learningRate: 0.01,
    noise: 0.04,
    finalNoise: 0.015,
  };
}
