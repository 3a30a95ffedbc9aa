// A sweep as independent jobs, each named by all that decides its result.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { whyNoOptimum } from '../../agents/baselines/index.js';
import type { LearnerName } from '../../agents/training/run-plan.js';
import { DYNAMICS_VERSION } from '../../env/stock-lanes.js';
import type { Config } from '../../problems/inventory/config.js';
import { planOf, type Sweep } from './spec.js';

/** A policy as the caller has found it. */
export interface PolicySource {
  spec: string;
  /** The spec, or for a file a digest of its content. */
  identity: string;
}

export interface Job {
  /** Its folder under jobs/. Names play no part in it, so renaming loses no work. */
  id: string;
  setting: string;
  name: string;
  config: Config;
  episodes: number;
  testSeed: number;
  work: { policy: string } | { learner: LearnerName; seed: number; options: Record<string, unknown> };
}

const { version } = createRequire(import.meta.url)('../../../package.json') as Record<string, string>;

const sortedKeys = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
    : value;

export const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 20);

/** Training comes first, since it takes longest. The optimum is left out where it does not apply. */
export function jobsOf(sweep: Sweep, locate: (spec: string) => PolicySource): Job[] {
  const { episodes, testSeed } = sweep;
  const idOf = (kind: string, config: Config, work: unknown): string =>
    `${kind}-${digest(JSON.stringify([version, DYNAMICS_VERSION, config, episodes, testSeed, work], sortedKeys))}`;
  const sources = sweep.policies.map((name) => ({ name, ...locate(name) }));
  const training: Job[] = [];
  const playing: Job[] = [];
  for (const setting of sweep.settings) {
    const { config } = setting;
    const shared = { setting: setting.name, config, episodes, testSeed };
    for (const entry of sweep.learners) {
      const { name, learner, options } = entry;
      for (const seed of sweep.seeds) {
        const id = idOf(learner, config, [planOf(setting, entry, seed), options.backend === 'native']);
        training.push({ ...shared, id, name, work: { learner, seed, options } });
      }
    }
    for (const { name, spec, identity } of sources) {
      if (/^optimal(:|$)/i.test(spec) && whyNoOptimum(config)) continue;
      playing.push({ ...shared, id: idOf('policy', config, identity), name, work: { policy: spec } });
    }
  }
  return [...training, ...playing];
}

export const labelOf = ({ name, setting, work }: Job): string =>
  `${name}${'seed' in work ? `, seed ${work.seed},` : ''} on ${setting}`;

/** Shard `index` of `count`, from 1. Entries that differ in name alone are one job. */
export function shardOf(jobs: readonly Job[], index = 1, count = 1): Job[] {
  const distinct = new Map(jobs.map((job) => [job.id, job]));
  return [...distinct.values()].filter((_, position) => position % count === index - 1);
}
