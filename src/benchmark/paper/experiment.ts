import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { seedSchema } from '../../dgp/seeds.js';
import { DYNAMICS_VERSION } from '../../env/simulator.js';
import { oneOf, trueOrFalse, validate, wholeIn } from '../../validate.js';
import { workerPool } from '../../worker-pool.js';
import { RESULT_VERSION } from '../result.js';
import type { DemandStudies } from './demand-studies.js';
import { type Group, groups, READINGS, type Reading } from './design.js';
import type { GroupTask, SettingResult } from './play-group.js';

export interface Experiment {
  version: number;
  dynamicsVersion: number;
  seed: number;
  episodes: number;
  reading: Reading;
  settings: SettingResult[];
  demand: DemandStudies;
}

/** Each worker holds its own tables and 1 kB for each episode, which is why there are limits. */
const optionsSchema = z.strictObject({
  episodes: wholeIn(2, 500_000).default(10_000),
  seed: seedSchema.default(0),
  reading: oneOf(READINGS).default('cv'),
  optimal: trueOrFalse.default(false),
  workers: wholeIn(1, 256).default(Math.min(8, availableParallelism())),
});

export type ExperimentOptions = z.output<typeof optionsSchema>;

export const resolveExperiment = (input: unknown): ExperimentOptions => validate(optionsSchema, input, 'the options');

/** No task depends on another or on its thread, so the number of workers does not change the result. */
export async function runExperiment(
  { episodes, seed, reading, optimal, workers }: ExperimentOptions,
  onProgress?: (share: number) => void,
  chosen: readonly Group[] = groups(reading),
): Promise<Experiment> {
  const pool = workerPool(new URL('./tasks', import.meta.url), Math.min(workers, chosen.length));
  const results: SettingResult[][] = [];
  let done = 0;
  try {
    // The longest go first, so that no worker is left alone with one at the end.
    const playing = chosen
      .toSorted((one, other) => other.leadTime - one.leadTime)
      .map(async (group) => {
        const task: GroupTask = { group, seed, episodes, withOptimal: optimal };
        results[chosen.indexOf(group)] = await pool.run(task, { name: 'playGroup' });
        onProgress?.(++done / chosen.length);
      });
    const studying: Promise<DemandStudies> = pool.run({ seed, episodes }, { name: 'demandStudies' });
    const [demand] = await Promise.all([studying, ...playing]);
    const versions = { version: RESULT_VERSION, dynamicsVersion: DYNAMICS_VERSION };
    return { ...versions, seed, episodes, reading, settings: results.flat(), demand };
  } finally {
    await pool.destroy();
  }
}
