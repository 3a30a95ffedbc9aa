// A sweep as independent jobs, each named by all that decides its result.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { whyNoOptimum } from '../../agents/optimal.js';
import type { LearnerName } from '../../agents/training/run-plan.js';
import type { Config } from '../../problems/inventory/config.js';
import { planOf, type Sweep } from './spec.js';

/** The code that a job runs, the package's own included: where it starts, and a digest of all that it imports. */
export interface Code {
  roots: string[];
  digest: string;
}

/** A policy as the caller has found it. */
export interface PolicySource {
  spec: string;
  /** For a file, a digest of its content. */
  content?: string;
  code: Code;
}

export interface Job extends Omit<PolicySource, 'spec'> {
  /** Its folder under jobs/. Names play no part in it, so renaming loses no work. */
  id: string;
  /** The package's version. Results of 0.1.0 have neither this nor `code` and `content`. */
  release?: string;
  setting: string;
  name: string;
  config: Config;
  episodes: number;
  testSeed: number;
  work: { policy: string } | { learner: LearnerName; seed: number; options: Record<string, unknown> };
}

export const { version: RELEASE } = createRequire(import.meta.url)('../../../package.json') as Record<string, string>;

const sortedKeys = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
    : value;

export const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 20);

export const digestOf = (data: unknown): string => digest(JSON.stringify(data, sortedKeys));

/** Training comes first, since it takes longest. The optimum is left out where it does not apply. */
export function jobsOf(sweep: Sweep, policies: readonly PolicySource[], learnerCode: Code): Job[] {
  const { episodes, testSeed } = sweep;
  const idOf = (kind: string, config: Config, code: Code, work: unknown): string =>
    `${kind}-${digestOf([RELEASE, code.digest, config, episodes, testSeed, work])}`;
  const sources = sweep.policies.map((name, index) => ({ name, ...policies[index] }));
  const training: Job[] = [];
  const playing: Job[] = [];
  for (const setting of sweep.settings) {
    const { config } = setting;
    const shared = { release: RELEASE, setting: setting.name, config, episodes, testSeed };
    for (const entry of sweep.learners) {
      const { name, learner, options } = entry;
      for (const seed of sweep.seeds) {
        const id = idOf(learner, config, learnerCode, [planOf(setting, entry, seed), options.backend === 'native']);
        training.push({ ...shared, id, name, code: learnerCode, work: { learner, seed, options } });
      }
    }
    for (const { name, spec, content, code } of sources) {
      if (/^optimal(:|$)/i.test(spec) && whyNoOptimum(config)) continue;
      playing.push({
        ...shared,
        id: idOf('policy', config, code, content ?? spec),
        name,
        content,
        code,
        work: { policy: spec },
      });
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
