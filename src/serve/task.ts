// What a client asks for: the problem, and the form of its observations and actions.

import { z } from 'zod';
import { type DemandSource, replayDemand } from '../dgp/sources.js';
import { choicesSchema } from '../env/network-wrappers.js';
import { episodeOptionFields, type SettingPicker } from '../env/setting-picker.js';
import { InputError } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import { type ConfigInput, resolveConfig, varyConfig } from '../problems/inventory/config.js';
import { preset } from '../problems/inventory/presets.js';
import { pickerFor } from '../problems/problem-of.js';
import { oneOf, such } from '../validate.js';

export const taskSchema = z.strictObject({
  config: z.looseObject({ demand: z.looseObject({}).optional() }).optional(),
  preset: z.string().optional(),
  population: episodeOptionFields.population,
  ranges: episodeOptionFields.ranges,
  replay: such<number[] | number[][]>('a list of demands, or a list of such lists', Array.isArray).optional(),
  observation: oneOf(['raw', 'flat', 'features']).default('raw'),
  action: oneOf(['order', 'menu', 'continuous']).default('order'),
  choices: choicesSchema.optional(),
});

/** A field of the config, given beside it, would otherwise be reported as a misspelt option. */
export function assertNoLooseFields(options: unknown): void {
  const defaults = resolveConfig();
  for (const field of Object.keys(options ?? {})) {
    if (Object.hasOwn(defaults, field))
      throw new InputError(`\`${field}\` is a field of the config. Put it in \`config\`.`);
    if (Object.hasOwn(defaults.demand, field)) {
      throw new InputError(`\`${field}\` is a field of the config's demand. Put it in \`config.demand\`.`);
    }
  }
}

export type Task = z.output<typeof taskSchema>;

export function settingsFor({ config, preset: name, population, ranges }: Task): SettingPicker<Config> {
  const given = (config ?? {}) as ConfigInput;
  const base = name === undefined ? resolveConfig(given) : varyConfig(preset(name), given);
  return pickerFor(base, { population, ranges });
}

export function sourceFor({ replay }: Task): DemandSource | undefined {
  if (replay === undefined) return undefined;
  if (replay.some((entry) => Array.isArray(entry) !== Array.isArray(replay[0]) || entry === null)) {
    throw new InputError('`replay` must hold only whole numbers, or only lists of them.');
  }
  return replayDemand(replay);
}
