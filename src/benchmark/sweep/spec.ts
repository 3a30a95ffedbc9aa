// The JSON that names a sweep's settings, learners and seeds.
import { z } from 'zod';
import type { RunPlan } from '../../agents/training/run-folder.js';
import { freshPlan, LEARNERS, type LearnerName, splitOptions } from '../../agents/training/run-plan.js';
import { seedSchema } from '../../dgp/seeds.js';
import { InputError, show } from '../../errors.js';
import { inFile } from '../../files/read-json.js';
import { type Config, type ConfigInput, resolveConfig, varyConfig } from '../../problems/inventory/config.js';
import { preset } from '../../problems/inventory/presets.js';
import { such, suggest, validate, wholeIn } from '../../validate.js';

export interface SweepSetting {
  name: string;
  config: Config;
}

export interface SweepLearner {
  name: string;
  learner: LearnerName;
  /** Hyperparameters, `ranges` and `backend`, as given. */
  options: Record<string, unknown>;
}

export interface Sweep {
  settings: SweepSetting[];
  learners: SweepLearner[];
  seeds: number[];
  /** Played beside the learners, each as in --policies. */
  policies: string[];
  baseline?: string;
  episodes: number;
  testSeed: number;
}

/** As the baseline, it stands for each setting's cheapest policy that is neither the optimum nor a bound. */
export const CHEAPEST = 'cheapest';

const MOST_JOBS = 20_000;
const SET_BY_SWEEP = ['seed', 'out', 'resume', 'force', 'onProgress', 'signal', 'source', 'population'];

type Entry = string | Record<string, unknown>;
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);
const entries = z.array(such<Entry>('a name or an object', (value) => typeof value === 'string' || isObject(value)));
const text = z.string({ error: 'text' }).min(1, { error: 'at least one character' });

const specSchema = z.strictObject({
  settings: entries.min(1, { error: 'a list of at least one setting' }).default(['default']),
  learners: entries.default([]),
  seeds: z.array(seedSchema).min(1, { error: 'a list of at least one seed' }).default([0]),
  policies: z.array(text).default(['s2', 'optimal']),
  baseline: text.optional(),
  episodes: wholeIn(2, 1e6).default(10_000),
  testSeed: seedSchema.default(0),
});

/** Such as "alpha=0.05 leadTime=10". */
const spelt = (fields: object): string[] =>
  Object.entries(fields).flatMap(([key, value]) => (isObject(value) ? spelt(value) : `${key}=${value}`));

function settingIn(entry: Entry): SweepSetting {
  const {
    name,
    preset: start,
    ...fields
  }: Exclude<Entry, string> = typeof entry === 'string' ? { preset: entry } : entry;
  const words = [...(start === undefined ? [] : [validate(text, start, '`preset`')]), ...spelt(fields)];
  // Merging would hide a demand that is not an object.
  if (fields.demand !== undefined && !isObject(fields.demand)) resolveConfig(fields);
  return {
    name: validate(text, name ?? (words.join(' ') || 'default'), '`name`'),
    config: varyConfig(preset((start as string | undefined) ?? 'default'), fields as ConfigInput),
  };
}

function learnerIn(entry: Entry): SweepLearner {
  const {
    name,
    learner: kind,
    ...options
  }: Exclude<Entry, string> = typeof entry === 'string' ? { learner: entry } : entry;
  const learner = validate(text, kind, '`learner`').toLowerCase() as LearnerName;
  if (!Object.hasOwn(LEARNERS, learner))
    throw new InputError(`There is no learner ${show(kind)}. ${suggest(learner, Object.keys(LEARNERS))}`);
  const taken = SET_BY_SWEEP.find((option) => option in options);
  if (taken) throw new InputError(`A sweep does not take \`${taken}\` for a learner. Leave it out.`);
  splitOptions(learner, options);
  return { name: validate(text, name ?? [learner, ...spelt(options)].join(' '), '`name`'), learner, options };
}

/** All that decides the agent, defaults included. It throws if the options do not suit the setting. */
export function planOf({ config }: SweepSetting, { learner, options }: SweepLearner, seed: number): RunPlan {
  const { run, given } = splitOptions(learner, { ...options, seed });
  return freshPlan(learner, config, run, given);
}

function assertDistinct(values: readonly unknown[], what: string, mend: string): void {
  const seen = new Set();
  for (const value of values) {
    if (seen.has(value)) throw new InputError(`${show(value)} is among the ${what} twice. ${mend}`);
    seen.add(value);
  }
}

export function resolveSweep(input: unknown): Sweep {
  const spec = validate(specSchema, input, 'the sweep');
  const { seeds, policies, baseline } = spec;
  const jobs = spec.settings.length * (spec.learners.length * seeds.length + policies.length);
  if (jobs === 0) throw new InputError('There is nothing to run. List some `learners` or `policies`.');
  if (jobs > MOST_JOBS) throw new InputError(`That makes ${jobs} jobs, and the limit is 20,000. Split the sweep.`);
  const settings = spec.settings.map((entry, index) => inFile(`setting ${index + 1}`, () => settingIn(entry)));
  const learners = spec.learners.map((entry, index) => inFile(`learner ${index + 1}`, () => learnerIn(entry)));
  const names = [...policies, ...learners.map(({ name }) => name)];
  const rename = 'Remove one, or give it another `name`.';
  assertDistinct(
    settings.map(({ name }) => name),
    'settings',
    rename,
  );
  assertDistinct(names, 'learners and policies', rename);
  assertDistinct(seeds, 'seeds', 'Remove one.');
  if (baseline !== undefined && baseline !== CHEAPEST && !names.includes(baseline)) {
    throw new InputError(
      `\`baseline\` is ${show(baseline)}, which is not listed. ${suggest(baseline, [...names, CHEAPEST])}`,
    );
  }
  for (const setting of settings) {
    for (const learner of learners) inFile(`${learner.name} on ${setting.name}`, () => planOf(setting, learner, 0));
  }
  return { ...spec, settings, learners };
}
